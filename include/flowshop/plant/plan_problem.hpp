#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/model/plan.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/search/problem.hpp>

namespace flowshop::detail {

/// The choice of a plan for all jobs. The members are those of the problem of one sequence.
template <class Cost>
class search_problem<Cost, plan> {
 public:
  using model_type = plan_evaluator<Cost>;
  using view = const plan&;

  explicit search_problem(model_type given) : model(std::move(given)) {}
  search_problem(const model_type& whole, std::vector<job_id> jobs);

  void reserve(plan& solution) const;
  static void copy(view from, plan& to);
  [[nodiscard]] plan any_solution() const;

  void take_start(plan& start);
  /// It only checks that the plan has every job. One that breaks a rule is never kept.
  view mend(view offered) const;

  static bool run_interruptibly(callback<bool()> /*interrupts*/, callback<void()> work) {
    work();
    return true;
  }

  void confirm(view solution, Cost cost);
  void show(result<Cost, plan>& shown);
  [[nodiscard]] bool shows_as_it_is(const result<Cost, plan>& best) const {
    return !whole_ && !model.misses_deadline(best.cost);
  }
  [[nodiscard]] Cost less_rounding(Cost bound) const;

  model_type model;

 private:
  // If the model is of some jobs only: the caller's instance, and its ids of those.
  std::optional<instance> whole_;
  std::vector<job_id> ids_;
};

}  // namespace flowshop::detail

#ifndef FLOWSHOP_COMPILED
#include <flowshop/plant/plan_problem.ipp>
#endif
