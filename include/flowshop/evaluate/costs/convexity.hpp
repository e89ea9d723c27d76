#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include <flowshop/model/error.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// Throws `invalid_input` if costs that are declared convex are seen not to be. From the target of
/// up to 256 jobs it goes outwards in steps that grow by a quarter. A step's mean slope must be at
/// least that of the step before.
template <class Cost>
void check_convexity(const job_costs<Cost>& costs, const line& rules, ticks horizon) {
  const auto jobs = static_cast<job_id>(rules.shop().job_count());
  for (job_id j = 0; j < jobs && rules.knows_earliest(); j += (jobs + 255) / 256) {
    const ticks turn = std::clamp(costs.terms()[j].target, rules.earliest(j), horizon);
    for (const ticks end : {rules.earliest(j), horizon}) {
      const ticks sign = end < turn ? -1 : 1;
      Cost before = costs(j, turn);
      double slope = 0;
      for (ticks from = 0, to = 1; to <= sign * (end - turn); from = to, to += 1 + (to / 4)) {
        const Cost cost = costs(j, turn + (sign * to));
        const auto length = static_cast<double>(to - from);
        const double next = static_cast<double>(cost - before) / length;
        const double rounding =
            1e-12 * (std::is_integral_v<Cost> ? slope : static_cast<double>(cost));
        if (next < slope - rounding) {
          fail<invalid_input>({"job ", rules.shop().jobs()[j].name,
                               ": its penalty is declared convex, but rises by ", slope,
                               " a tick up to time ", turn + (sign * from), " and then by only ",
                               next});
        }
        slope = next;
        before = cost;
      }
    }
  }
}

}  // namespace flowshop::detail
