#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/result.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

/// All that a `search_context` knows of a kind of solution. Another kind needs the members of the
/// one below, and a model with `cost` and `misses_deadline`. A solution is `empty()` until it is
/// set.
template <class Cost, class Solution>
class search_problem;

/// A bound, less what rounding may have added to it where costs come to `scale`. Sums of doubles
/// depend on their order, and one that should be 0 may keep a trace of its terms.
template <class Cost>
Cost without_rounding(Cost bound, [[maybe_unused]] Cost scale) {
  if constexpr (std::is_floating_point_v<Cost>) {
    constexpr double of_the_sum = 1e-9;
    constexpr double of_a_term = 1e-15;
    return (bound * (1 - of_the_sum)) - (of_a_term * scale);
  }
  return bound;
}

/// States a result that misses deadlines, and that the objective alone gives that `cost`.
template <class Cost, class Solution>
void state_misses(result<Cost, Solution>& shown, Cost cost, bool proved) {
  shown.cost = cost;
  shown.status = proved ? status::infeasible : status::unknown;
  shown.lower_bound = proved ? 0 : std::min(shown.lower_bound, cost);
}

/// The choice of one sequence of all jobs.
template <class Cost>
class search_problem<Cost, std::vector<job_id>> {
 public:
  using model_type = any_evaluator<Cost>;
  using view = sequence_view;

  explicit search_problem(model_type given)
      : model(std::move(given)), guard_(model.shop()), order_(model.shop()) {}

  /// Of `jobs` alone, unless there are none.
  search_problem(const model_type& whole, std::vector<job_id> jobs);

  /// Makes room, so that `copy` does not allocate.
  void reserve(std::vector<job_id>& solution) const { solution.reserve(model.shop().job_count()); }
  static void copy(view from, std::vector<job_id>& to) { to.assign(from.begin(), from.end()); }
  [[nodiscard]] std::vector<job_id> any_solution() const;

  /// Turns the caller's ids into the model's. Throws `invalid_input` unless it has every job once,
  /// and keeps the precedence.
  void take_start(std::vector<job_id>& start);
  /// The same check, but a job that stands too early is put off until it may come.
  view mend(view offered);

  /// Calls `work`. Returns false if it was ended in the middle of a slow call of the model, or of a
  /// copy made since the first call of this, because `interrupts` said so.
  bool run_interruptibly(callback<bool()> interrupts, callback<void()> work);

  /// Throws `invalid_input` unless the user's own functions give it that cost.
  void confirm(view solution, Cost cost);
  /// Gives a result the caller's ids, and takes the penalty for missed deadlines out of it.
  void show(result<Cost>& shown);
  [[nodiscard]] bool shows_as_it_is(const result<Cost>& best) const {
    return !whole_ && !model.misses_deadline(best.cost);
  }
  /// A bound, less what rounding may have added to it.
  [[nodiscard]] Cost less_rounding(Cost bound) const;

  model_type model;

 private:
  sequence_guard guard_;
  order_guard order_;
  std::shared_ptr<stop_request> request_;
  // If the model is of some jobs only: the caller's instance, and its ids of those.
  std::optional<instance> whole_;
  std::vector<job_id> ids_;
};

}  // namespace flowshop::detail

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/problem.ipp>
#endif
