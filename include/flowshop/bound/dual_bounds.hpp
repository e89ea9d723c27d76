#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <flowshop/bound/capacity_dual.hpp>
#include <flowshop/bound/positional_dual.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/bound/time_indexed_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>

namespace flowshop::detail {

/// The Lagrangian bounds on the sum of the jobs' costs, in a race. Which is best depends on the
/// weights, the due dates and the line, so each is tried, and goes on while its last gain gives it
/// a chance to lead. Needs `duals_apply`.
template <class Cost>
class dual_bounds {
 public:
  explicit dual_bounds(const any_evaluator<Cost>& model) {
    const instance& shop = model.shop();
    const bool rigid = model.traits().has(capability::rigid);
    runners_[by_time].live = time_indexed_bound<Cost>::pays(model);
    runners_[by_capacity].live = shop.job_count() * shop.machine_count() <= most_operations;
    runners_[by_position].live = !rigid && shop.machine_count() > 1 && shop.job_count() <= 500;
  }

  [[nodiscard]] Cost best() const { return best_; }

  /// Works for about `effort` nanoseconds, which should double from call to call. `guide` is a good
  /// sequence. Returns whether a further call could pay.
  bool improve(any_evaluator<Cost>& model, sequence_view guide, std::size_t effort,
               const interruption& interrupted) {
    const Cost goal = model.cost(guide);
    if (best_ >= goal) return false;
    // The costliest go first, and leave their share to the others while it is too small to use.
    if (runners_[by_time].live) effort -= run_time_indexed(model, guide, effort, interrupted);
    if (runners_[by_position].live) effort -= run_positional(model, guide, effort, interrupted);
    if (runners_[by_capacity].live && effort > 0) run_capacity(model, guide, effort, interrupted);
    bool goes_on = false;
    for (runner& each : runners_) {
      const Cost lead = each.gain - ((best_ - each.value) / 2);
      if (each.warm && lead <= (goal - best_) / 256) each.live = false;
      goes_on = goes_on || each.live;
    }
    return goes_on && best_ < goal;
  }

 private:
  static constexpr std::size_t by_time = 0;
  static constexpr std::size_t by_position = 1;
  static constexpr std::size_t by_capacity = 2;
  static constexpr std::size_t most_operations = 200'000;

  struct runner {
    bool live = false;
    bool warm = false;  // It has done enough to be judged.
    Cost value = 0;
    Cost gain = 0;
  };

  void record(runner& own, Cost value, bool warm) {
    own.gain = std::max(value, own.value) - own.value;
    own.value += own.gain;
    own.warm = warm;
    best_ = std::max(best_, value);
  }

  [[nodiscard]] std::size_t share_of(std::size_t effort, std::size_t own) const {
    std::size_t live = 1;
    for (std::size_t i = own + 1; i < runners_.size(); ++i) live += runners_[i].live ? 1U : 0U;
    return effort / live;
  }

  // These two return the effort that they have used.
  std::size_t run_time_indexed(any_evaluator<Cost>& model, sequence_view guide, std::size_t effort,
                               const interruption& interrupted) {
    if (!model.traits().has(capability::rigid)) effort = share_of(effort, by_time);
    runners_[by_time].live = time_indexed_.tighten(model, guide, effort, interrupted);
    if (!time_indexed_.ready()) return 0;
    record(runners_[by_time], time_indexed_.overall(), true);
    return effort;
  }

  std::size_t run_positional(any_evaluator<Cost>& model, sequence_view guide, std::size_t effort,
                             const interruption& interrupted) {
    const std::size_t each = positional_dual<Cost>::step_effort(model.shop());
    const std::size_t steps = std::min<std::size_t>(share_of(effort, by_position) / each, 500);
    if (steps < 32) return 0;
    if (!positional_) positional_.emplace(model, guide);
    runner& own = runners_[by_position];
    if (!own.warm) record(own, positional_->ascend(steps / 2, interrupted), false);
    record(own, positional_->ascend(own.warm ? steps : steps / 2, interrupted), true);
    return steps * each;
  }

  void run_capacity(any_evaluator<Cost>& model, sequence_view guide, std::size_t effort,
                    const interruption& interrupted) {
    if (!capacity_) capacity_.emplace(model, guide);
    if (capacity_->step_effort() > effort) return;
    runner& own = runners_[by_capacity];
    own.live = capacity_->ascend(model, effort - (effort / 4), interrupted);
    if (capacity_->steps() < 16) return;
    record(own, capacity_->certify(model, effort / 4, interrupted), capacity_->steps() >= 128);
  }

  std::array<runner, 3> runners_;
  time_indexed_bound<Cost> time_indexed_;
  std::optional<positional_dual<Cost>> positional_;
  std::optional<capacity_dual<Cost>> capacity_;
  Cost best_ = 0;
};

}  // namespace flowshop::detail
