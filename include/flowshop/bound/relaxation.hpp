#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/recurrence.hpp>

// What all bounds share: the view from one machine, and the least that one job can cost.

namespace flowshop::detail {

/// Asked now and then by work that can take long, which ends early once it returns true.
using interruption = callback<bool()>;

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

/// Each job's stay on `machine` if it goes first. O(jobs x machines).
inline std::vector<visit> visits_to(const line& rules, machine_id machine) {
  std::vector<visit> stays(rules.shop().job_count());
  for (job_id j = 0; j < stays.size(); ++j) {
    follow_route(rules, rules.empty_front().first(machine + 1), j,
                 [&](machine_id /*k*/, const visit& stay) { stays[j] = stay; });
  }
  return stays;
}

/// Every sequence has a cheapest timetable that ends by then. O(jobs^2) for rigid jobs,
/// for which it is far below the evaluator's horizon.
template <class Cost>
ticks latest_completion(const any_evaluator<Cost>& model) {
  const line& rules = model.line();
  const std::size_t count = rules.shop().job_count();
  const bool rigid = rules.waits() == waiting::never;
  ticks opening = 0;
  ticks chain = 0;
  for (job_id j = 0; j < count; ++j) {
    opening = std::max({opening, rules.earliest(j), model.traits().idle ? model.target(j) : 0});
    ticks longest = model.separation(j, j);
    for (job_id i = 0; rigid && i < count; ++i) longest = std::max(longest, model.separation(i, j));
    chain += longest;
  }
  return std::min(model.horizon(), std::max(opening + chain, rigid ? 0 : rules.horizon()));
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
