#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/bound/relaxation.hpp>

namespace flowshop::detail {

inline constexpr auto never_interrupted = [] { return false; };

/// What the order that `lawler_bound` leaves needs to be of use.
inline constexpr capability lawler_needs = capability::maximum | capability::regular |
                                           capability::unimodal | capability::line_is_relaxation;

struct queued_job {
  job_id job = 0;
  visit stay;
};

/// The least that the dearest of some jobs costs, given only one machine: whichever is cheapest at
/// the end of its load goes last, and so on backwards (Lawler 1973, "Optimal Sequencing of a Single
/// Machine Subject to Precedence Constraints"). It leaves `queue` in that order, which on a line of
/// one machine without releases is optimal. Needs `unimodal` and `line_is_relaxation`. O(jobs^2).
///
/// Given by job how many of its successors are in the queue, it keeps the precedence too.
template <class Cost>
Cost lawler_bound(const any_evaluator<Cost>& model, std::span<queued_job> queue,
                  std::span<std::size_t> successors = {},
                  const interruption& interrupted = never_interrupted) {
  visit total = visit::none();
  for (const queued_job& each : queue) total.add(each.stay);
  ticks end = total.head + total.load;
  Cost bound = 0;
  for (std::size_t left = queue.size(); left > 0 && !interrupted(); --left) {
    std::size_t cheapest = 0;
    Cost least = infinite_cost<Cost>;
    for (std::size_t i = left; i-- > 0 && least > bound;) {
      if (!successors.empty() && successors[queue[i].job] > 0) continue;
      const ticks completion = std::min(end + queue[i].stay.tail, model.horizon());
      const Cost cost = least_cost(model, queue[i].job, completion, model.horizon());
      if (cost < least) cheapest = i;
      least = std::min(least, cost);
    }
    bound = std::max(bound, least);
    end -= queue[cheapest].stay.load;
    std::rotate(&queue[cheapest], &queue[cheapest] + 1, queue.data() + left);
    if (successors.empty()) continue;
    for (const job_id before : model.shop().predecessors(queue[left - 1].job)) --successors[before];
  }
  return bound;
}

}  // namespace flowshop::detail
