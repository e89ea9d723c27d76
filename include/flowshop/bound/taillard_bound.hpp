#pragma once

#include <flowshop/model/types.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {
namespace detail {

template <class = void>
ticks taillard_bound(const line& rules, sequence_view scheduled);

}  // namespace detail

/// No sequence that begins with `scheduled` has a lower makespan: the machine bound of Taillard
/// (1993), as Schaller and Valente adapt it to busy machines. Needs a declarative line. O(jobs x
/// machines) when nothing is scheduled, and at worst that again for each scheduled job.
[[nodiscard]] inline ticks taillard_bound(const line& rules, sequence_view scheduled = {}) {
  return detail::taillard_bound(rules, scheduled);
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/bound/taillard_bound.ipp>
#endif
