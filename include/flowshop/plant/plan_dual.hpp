#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <flowshop/bound/capacity_dual.hpp>
#include <flowshop/plant/plan_bound.hpp>

namespace flowshop::detail {

/// The `capacity_dual` of a plant, for the sum of the jobs' costs and the rejection costs. Equal
/// lines share their multipliers, as machines that take so many jobs at once. A job takes the kind
/// of line on which it pays least, or its rejection cost.
template <class Cost>
class plan_dual {
 public:
  static bool applies(const plan_model<Cost>& model) {
    constexpr std::size_t most_operations = 200'000;
    const plain_vector<std::size_t> kinds = kinds_of_lines(model);
    const instance& shop = model.shop();
    return kinds.size() * shop.job_count() * shop.machine_count() <= most_operations &&
           std::all_of(kinds.begin(), kinds.end(), [&](std::size_t l) {
             const auto& own = model.lines[l].own;
             return own != nullptr && own->costs.jobs != nullptr && duals_apply(own->traits);
           });
  }

  /// The `guide` has the completions of a good plan. With several stages, a machine of their
  /// relaxed line takes as many jobs at once as its stage has machines.
  plan_dual(const plan_model<Cost>& model, dual_guide<Cost> guide)
      : model_(model), kinds_(kinds_of_lines(model_)) {
    for (const ticks end : guide.ends) guide.last = std::max(guide.last, end);
    for (const std::size_t l : kinds_) {
      for (job_id j = 0; j < model_.fees.size(); ++j) {
        guide.last = std::max(guide.last, model_.rules.line_at(l).earliest(j));
      }
    }
    for (const std::size_t l : kinds_) {
      guide.capacities.assign(
          model_.shop().stage_count(),
          std::ranges::count(model_.lines, l, &plan_model<Cost>::line_models::kind));
      for (std::size_t k = 0; model_.has_stages() && k < guide.capacities.size(); ++k) {
        guide.capacities[k] = static_cast<ticks>(model_.stages.rules->stages[k].machines.size());
      }
      lines_.push_back(evaluator_of(model_.lines[l].own));
      duals_.emplace_back(lines_.back(), guide);
    }
  }

  [[nodiscard]] bool can_gain() const {
    return duals_[0].steps() < capacity_dual<Cost>::most_steps;
  }

  /// Whether it has done enough to be judged.
  [[nodiscard]] bool is_warm() const { return duals_[0].steps() >= steps_to_warm; }

  /// Steps for about `effort` nanoseconds, and returns the bound.
  Cost raise(std::size_t effort, const interruption& interrupted) {
    const auto may_run = [&](job_id job, std::size_t kind) {
      return model_.rules.may_run(job, kinds_[kind]);
    };
    const job_choices<Cost> choices{may_run, model_.fees.data()};
    const std::size_t to_certify = effort / 4;
    for (std::size_t spent = to_certify; spent < effort && can_gain() && !interrupted();) {
      capacity_dual<Cost>::step_together(duals_, lines_, &choices, interrupted);
      spent += duals_.size() * duals_[0].step_effort();
    }
    return capacity_dual<Cost>::certify_together(duals_, lines_, &choices, to_certify, interrupted);
  }

 private:
  static constexpr std::size_t steps_to_warm = 128;

  const plan_model<Cost>& model_;
  plain_vector<std::size_t> kinds_;
  std::vector<any_evaluator<Cost>> lines_;  // By kind, as are the duals.
  std::vector<capacity_dual<Cost>> duals_;
};

}  // namespace flowshop::detail
