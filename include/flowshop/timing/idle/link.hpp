#pragma once

#include <algorithm>

#include <flowshop/model/types.hpp>

// Under every timing model, inserting idle time is one problem: choose completions on a chain,
// each within a window and at least a gap after the one before, at the least cost. Its solvers for
// linear, piecewise linear, convex and arbitrary costs share one interface, and allocate only when
// they are built:
//
//   clear(direction)    an empty chain
//   push(link)          appends a job
//   cost()              the optimum so far
//   bound()             the same or less, in O(1)
//   completions(out)    the earliest optimal completions of a forward chain that was never restored
//   save(), restore()   try further jobs, and take them back

namespace flowshop::detail {

/// A backward chain takes the last job first, with time negated, and so gives the optimum of every
/// suffix. The value is the factor that turns chain time into real time.
enum class direction : signed char { forward = 1, backward = -1 };

/// One job on a chain. From link to link, both ends of the window grow by `gap` at least.
struct chain_link {
  job_id job = 0;
  ticks gap = 0;
  ticks low = 0;
  ticks high = 0;

  /// The link after this one; after a default link, the first, whose gap is 0. No job gains from
  /// completing later than both its target and what its predecessors force, which gives `high`.
  [[nodiscard]] chain_link then(job_id next, ticks distance, ticks earliest, ticks target) const {
    const ticks least = std::max(earliest, low + distance);
    return {next, distance, least, std::max(std::max(least, target), high + distance)};
  }

  /// This link on a backward chain, where `distance` leads to the job that follows in real time.
  [[nodiscard]] chain_link mirrored(ticks distance) const { return {job, distance, -high, -low}; }
};

}  // namespace flowshop::detail
