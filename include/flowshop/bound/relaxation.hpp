#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/timing/line.hpp>

// What all bounds share: the least that one job can cost, and rounding.

namespace flowshop::detail {

/// Asked now and then by work that can take long, which ends early once it returns true.
using interruption = callback<bool()>;

/// Whether `capacity_relaxation` and `positional_dual` hold for the sum of the jobs' costs.
inline bool duals_apply(const model_traits& traits) {
  using enum capability;
  return traits.has(unimodal | line_is_relaxation) && !traits.has(maximum) &&
         !traits.has(makespan) && (traits.has(regular) || traits.has(declarative));
}

/// The binary digits of a time that is not negative.
inline int bits_of(ticks time) { return 64 - std::countl_zero(static_cast<std::uint64_t>(time)); }

/// Every sequence has a cheapest timetable that ends by then. O(jobs^2) for rigid jobs,
/// for which it is far below the evaluator's horizon. Needs `declarative`.
template <class Cost>
ticks latest_completion(const any_evaluator<Cost>& model) {
  const line& rules = model.line();
  const std::size_t count = rules.shop().job_count();
  const bool rigid = rules.has(capability::rigid);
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

/// The least that job `j` costs if it completes from `first` to `last`. Needs `unimodal`.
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
