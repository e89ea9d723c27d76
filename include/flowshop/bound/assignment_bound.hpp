#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/matching.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Bounds what the jobs after a front cost, under any penalty: a job in a position completes no
/// earlier than the shortest loads before it allow on any machine, and the cheapest assignment of
/// jobs to positions pays for that. Needs a sum, `unimodal` and `line_is_relaxation`.
template <class Cost>
class assignment_bound {
 public:
  /// For up to `most` jobs at a time.
  assignment_bound(std::size_t most, std::size_t machines)
      : visits_(most * machines),
        queue_(most + 1),
        ends_(most * most),
        costs_(most * most),
        matcher_(most) {
    state_.reset(most);
  }

  /// The bound, or `ceiling` if that is less. O(jobs^2 x (jobs + machines)).
  Cost solve(const any_evaluator<Cost>& model, std::span<const ticks> front, sequence_view jobs,
             Cost ceiling) {
    const std::size_t count = jobs.size();
    scale_ = fixed_point<Cost>(ceiling);
    for (std::size_t i = 0; i < count; ++i) {
      follow_route(model.line(), front, jobs[i],
                   [&](machine_id k, const visit& stay) { visits_[(k * count) + i] = stay; });
    }
    std::fill_n(ends_.data(), count * count, 0);
    for (machine_id k = 0; k < front.size(); ++k) queue_at({&visits_[k * count], count});
    const ticks horizon = model.horizon();
    state_.reset(count);
    for (std::uint32_t i = 0; i < count; ++i) {
      const ticks best = std::min(model.target(jobs[i]), horizon);
      for (std::size_t cell = i * count; cell < (i + 1) * count; ++cell) {
        costs_[cell] = scale_.scale(model.job_cost(jobs[i], std::max(ends_[cell], best)));
      }
      if (!matcher_.assign(state_, costs_.data(), i, fixed_point<Cost>::most)) return ceiling;
    }
    return scale_.restore(state_.total);
  }

  /// After a `solve` that stayed below its ceiling: the bound when the i-th job goes first.
  [[nodiscard]] Cost with_first(std::size_t i) const {
    const std::vector<matching::slot>& slots = state_.slots;
    return scale_.restore(state_.total + costs_[i * slots.size()] - slots[i].row_dual -
                          slots[0].column_dual);
  }

 private:
  // Raises each job's completion in each position to what one machine allows.
  void queue_at(std::span<const visit> stays) {
    const std::size_t count = stays.size();
    ticks* queue = queue_.data();
    queue[0] = std::numeric_limits<ticks>::max();
    for (std::size_t i = 0; i < count; ++i) {
      queue[0] = std::min(queue[0], stays[i].head);
      std::size_t at = i + 1;
      for (; at > 1 && queue[at - 1] > stays[i].load; --at) queue[at] = queue[at - 1];
      queue[at] = stays[i].load;
    }
    for (std::size_t i = 0; i < count; ++i) queue[i + 1] += queue[i];
    ticks* end = ends_.data();
    for (const visit stay : stays) {
      for (std::size_t at = 0; at < count; ++at, ++end) {
        const ticks leaves = std::max(std::max(queue[at], stay.head) + stay.load, queue[at + 1]);
        *end = std::max(*end, leaves + stay.tail);
      }
    }
  }

  scratch<visit> visits_;  // By machine, then job.
  scratch<ticks> queue_;
  scratch<ticks> ends_;  // By job, then position.
  scratch<std::int64_t> costs_;
  fixed_point<Cost> scale_{0};
  matching state_;
  matcher matcher_;
};

}  // namespace flowshop::detail
