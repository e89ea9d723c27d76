#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <type_traits>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/recurrence.hpp>

// What all bounds share: the view from one machine, and the least that one job can cost.

namespace flowshop::detail {

/// A job's stay on one machine, under the loosest timing: one with buffers.
struct visit {
  ticks head = 0;  ///< The machine cannot turn to the job earlier.
  ticks load = 0;  ///< Its set-up and its time.
  ticks tail = 0;  ///< The least time from there to its completion.
};

/// Calls `each(machine, visit)` for the route of job `j`, when it comes directly after `front`.
template <class Each>
void follow_route(const line& rules, std::span<const ticks> front, job_id j, const Each& each) {
  const ticks* times = rules.shop().jobs()[j].times.data();
  ticks clock = rules.shop().release(j);
  ticks tail = rules.length(j);
  for (machine_id k = 0; k < front.size(); ++k) {
    const ticks pause = rules.pause_before(j, k);
    const ticks setup = rules.setup(j, k);
    ticks free = front[k];
    recurrence<false, true>::operate(clock, free, free, times[k], pause, setup);
    tail -= pause + times[k];
    each(k, visit{.head = clock - times[k] - setup, .load = setup + times[k], .tail = tail});
  }
}

/// The least that job `j` costs if it completes from `first` to `last`. Every cost falls up to the
/// job's target and rises after it.
template <class Cost>
Cost least_cost(const any_evaluator<Cost>& model, job_id j, ticks first, ticks last) {
  return model.job_cost(j, std::max(first, std::min(model.target(j), last)));
}

/// Under a penalty with a degree, what the job's first tick of lateness costs.
template <class Cost>
Cost late_weight(const any_evaluator<Cost>& model, job_id j) {
  return model.job_cost(j, model.target(j) + 1);
}

/// Lowers a sum of `terms` doubles by more than its rounding, so that it stays at or below the same
/// sum taken in another order.
template <class Cost>
Cost below_rounding(Cost sum, [[maybe_unused]] std::size_t terms) {
  if constexpr (std::is_floating_point_v<Cost>) {
    return sum * (1 - (static_cast<Cost>(4 * (terms + 2)) * std::numeric_limits<Cost>::epsilon()));
  } else {
    return sum;
  }
}

}  // namespace flowshop::detail
