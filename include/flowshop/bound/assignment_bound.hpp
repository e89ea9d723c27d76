#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <flowshop/bound/earliest_ends.hpp>
#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/matching.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Bounds what the jobs after a front cost, under any penalty, by the cheapest assignment of jobs
/// to positions at their `earliest_ends`. Needs a sum, `unimodal` and `line_is_relaxation`.
template <class Cost>
class assignment_bound {
 public:
  /// For up to `most` jobs at a time.
  assignment_bound(std::size_t most, std::size_t machines)
      : ends_(most, machines), costs_(most * most), matcher_(most) {
    state_.reset(most);
  }

  /// The bound, or `ceiling` if that is less. O(jobs^2 x (jobs + machines)).
  Cost solve(const any_evaluator<Cost>& model, std::span<const ticks> front, sequence_view jobs,
             Cost ceiling) {
    const std::size_t count = jobs.size();
    scale_ = fixed_point<Cost>(ceiling);
    ends_.find(model.line(), front, jobs);
    const ticks horizon = model.horizon();
    state_.reset(count);
    for (std::uint32_t i = 0; i < count; ++i) {
      const ticks best = std::min(model.target(jobs[i]), horizon);
      for (std::size_t at = 0; at < count; ++at) {
        const ticks end = std::max(ends_.at(i, at), best);
        costs_[(i * count) + at] = scale_.scale(model.job_cost(jobs[i], end));
      }
      if (!matcher_.assign(state_, costs_.data(), i, fixed_point<Cost>::most)) return ceiling;
    }
    return scale_.restore(state_.total);
  }

  /// After a `solve` that stayed below its ceiling: the bound when the i-th job goes first.
  [[nodiscard]] Cost with_first(std::size_t i) const {
    const plain_vector<matching::slot>& slots = state_.slots;
    return scale_.restore(state_.total + costs_[i * slots.size()] - slots[i].row_dual -
                          slots[0].column_dual);
  }

 private:
  earliest_ends ends_;
  scratch<std::int64_t> costs_;
  fixed_point<Cost> scale_{0};
  matching state_;
  matcher matcher_;
};

}  // namespace flowshop::detail
