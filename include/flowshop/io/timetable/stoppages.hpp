#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/units.hpp>

namespace flowshop::detail {

/// By machine, the parts of its breaks before `end` that do not come every week, such as a
/// breakdown or a day off. The last week with breaks is taken for an ordinary one, so there are
/// none unless that lies past `end`, as it does under shifts.
inline std::vector<std::vector<time_span>> stoppages(std::span<const machine* const> machines,
                                                     ticks end, const units& unit,
                                                     const std::optional<calendar>& dates) {
  std::vector<std::vector<time_span>> found(machines.size());
  if (!dates) return found;
  const ticks week =
      std::llround(std::chrono::duration<double>(std::chrono::weeks(1)) / dates->unit *
                   static_cast<double>(power_of_ten(unit.time_decimals)));
  ticks last = 0;
  for (const machine* each : machines) {
    for (const time_span span : each->breaks) last = std::max(last, span.to);
  }
  for (std::size_t m = 0; week > 0 && last - week >= end && m < machines.size(); ++m) {
    const std::vector<time_span> breaks = breaks_before(*machines[m], last);
    const std::vector<time_span> shifts = between_breaks({last - week, last}, breaks);
    for (ticks back = (last - 1) / week * week; last - week - back < end; back -= week) {
      for (const time_span shift : shifts) {
        const time_span usual{std::max<ticks>(shift.from - back, 0),
                              std::min(shift.to - back, end)};
        if (usual.from >= usual.to) continue;
        for (const time_span lost : between_breaks(usual, between_breaks(usual, breaks))) {
          found[m].push_back(lost);
        }
      }
    }
  }
  return found;
}

}  // namespace flowshop::detail
