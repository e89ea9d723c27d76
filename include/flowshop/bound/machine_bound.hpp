#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>

#include <flowshop/model/types.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/recurrence.hpp>

// The line as one machine sees it: heads, loads and tails. Bounds that are built on these need
// `capability::line_is_relaxation`.

namespace flowshop::detail {

/// A job's stay on one machine, under the loosest timing: one with buffers. It may also stand for
/// several jobs, with their least head, total load and least tail.
struct visit {
  ticks head = 0;  ///< The machine cannot turn to the job earlier.
  ticks load = 0;  ///< Its set-up and its time.
  ticks tail = 0;  ///< The least time from there to its completion.

  /// Of no jobs yet.
  static constexpr visit none() {
    return {.head = std::numeric_limits<ticks>::max(), .tail = std::numeric_limits<ticks>::max()};
  }
  void add(const visit& other) {
    *this = {std::min(head, other.head), load + other.load, std::min(tail, other.tail)};
  }
  /// The machine bound: the last of the jobs completes no earlier.
  [[nodiscard]] ticks span() const { return head + load + tail; }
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
[[gnu::noinline]] inline plain_vector<visit> visits_to(const line& rules, machine_id machine) {
  plain_vector<visit> stays(rules.shop().job_count());
  for (job_id j = 0; j < stays.size(); ++j) {
    follow_route(rules, rules.empty_front().first(machine + 1), j,
                 [&](machine_id /*k*/, const visit& stay) { stays[j] = stay; });
  }
  return stays;
}

/// Per machine, the stay of all jobs. O(jobs x machines).
[[gnu::noinline]] inline plain_vector<visit> machine_totals(const line& rules) {
  plain_vector<visit> totals(rules.shop().machine_count(), visit::none());
  for (job_id j = 0; j < rules.shop().job_count(); ++j) {
    follow_route(rules, rules.empty_front(), j,
                 [&](machine_id k, const visit& stay) { totals[k].add(stay); });
  }
  return totals;
}

/// The last of the machines with the longest span.
inline machine_id busiest(std::span<const visit> totals) {
  machine_id found = 0;
  for (machine_id k = 0; k < totals.size(); ++k) {
    if (totals[k].span() >= totals[found].span()) found = k;
  }
  return found;
}

}  // namespace flowshop::detail
