#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <type_traits>

#include <flowshop/plant/plan_state.hpp>
#include <flowshop/plant/plan_tuning.hpp>

namespace flowshop::detail {

/// What the walk minimises in place of a plan's cost. For a sum they are the same. But a makespan
/// or a maximum is blind to all lines but the worst. So there each line counts with what the plan
/// would cost if that line were the worst: in full above a target, and a little below it. Every
/// line then works towards the target, and makes room for the jobs of the others.
template <class Cost>
class plan_score {
 public:
  explicit plan_score(plan_state<Cost>& state)
      : state_(state), model_(state.model()), by_lines_(model_.by_maximum || model_.has_spans) {}

  void aim_at(double target) { target_ = target; }

  /// Of the plan as it stands, with `fee` for one more rejected job.
  double operator()(Cost fee = 0) { return with(state_.nowhere, {}, fee); }

  /// Of the plan if one line came to that outcome.
  double with(std::size_t line, const line_outcome<Cost>& outcome, Cost fee = 0) {
    const double paid = static_cast<double>(state_.paid()) + static_cast<double>(fee);
    const auto outcome_of = [&](std::size_t l) { return l == line ? outcome : state_.outcome(l); };
    const Cost all =
        by_lines_ && !model_.has_spans ? 0 : model_.joined(state_.others(line), outcome).own;
    if (!by_lines_) return static_cast<double>(all) + paid;
    double sum = 0;
    for (std::size_t l = 0; l < state_.line_count(); ++l) {
      sum += weigh(if_worst(outcome_of(l), all) + paid);
    }
    return sum;
  }

  /// An insertion that takes the line's own cost this far raises the score by `room` or more. With
  /// spans, that takes for granted that the line ends no sooner.
  Cost limit(std::size_t line, double room) {
    const auto paid = static_cast<double>(state_.paid());
    auto own = static_cast<double>(state_.outcome(line).own);
    if (model_.has_spans) {
      const Cost all = state_.others(state_.nowhere).own;
      double slope = 0;
      for (std::size_t l = 0; l < state_.line_count(); ++l) {
        slope += slope_below + (if_worst(state_.outcome(l), all) + paid >= target_ ? 1 : 0);
      }
      own = (model_.by_maximum ? static_cast<double>(all) : own) + (room / slope);
    } else {
      own = by_lines_ ? unweigh(weigh(own + paid) + room) - paid : own + room;
    }
    if (own >= static_cast<double>(cost_limit<Cost>)) return infinite_cost<Cost>;
    return static_cast<Cost>(std::is_integral_v<Cost> ? std::ceil(std::max(own, 0.0)) : own);
  }

 private:
  static constexpr double slope_below = plan_tuning::slope_below_target;

  // Without the rejection costs. `all` is what the jobs of all lines cost.
  [[nodiscard]] double if_worst(const line_outcome<Cost>& line, Cost all) const {
    return static_cast<double>(model_.has_spans ? model_.total({all, line.last}, 0) : line.own);
  }

  // The maxima keep a compiler from fusing a product into a sum, as only some would.
  [[nodiscard]] double weigh(double cost) const {
    return std::max(slope_below * cost, 0.0) + std::max(cost - target_, 0.0);
  }
  [[nodiscard]] double unweigh(double weight) const {
    return std::min(weight / slope_below, (weight + target_) / (1 + slope_below));
  }

  plan_state<Cost>& state_;
  const plan_model<Cost>& model_;
  bool by_lines_;
  double target_ = 0;
};

}  // namespace flowshop::detail
