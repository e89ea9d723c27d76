#pragma once

#include <algorithm>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>

// What the writers show of a timetable besides its starts and ends.
namespace flowshop::detail {

/// The machine's breaks that reach into the time from 0 to `end`, in their order.
inline std::vector<time_span> breaks_before(const machine& station, ticks end) {
  std::vector<time_span> found;
  for (const time_span each : station.breaks) {
    if (each.to > 0 && each.from < end) found.push_back(each);
  }
  std::sort(found.begin(), found.end(), [](time_span a, time_span b) { return a.from < b.from; });
  return found;
}

/// By how much the job misses its deadline; 0 if it does not.
inline ticks missed_by(const instance& shop, const scheduled_job& row) {
  const ticks end = row.end.back();
  return std::max<ticks>(0, end - shop.jobs()[row.job].deadline.value_or(end));
}

/// 0 for no jobs.
inline ticks latest_end(const schedule& table) {
  ticks latest = 0;
  for (const scheduled_job& row : table) latest = std::max(latest, row.end.back());
  return latest;
}

inline bool has_blocking(const schedule& table) {
  return std::any_of(table.begin(), table.end(),
                     [](const scheduled_job& row) { return row.leave != row.end; });
}

/// Of length 0 where there is none.
inline time_span setup_of(const scheduled_job& row, machine_id k) {
  return k < row.setup.size() ? row.setup[k] : time_span{};
}

/// For how long breaks interrupt an operation on one line. A released program calls it.
inline ticks paused_time(const instance& shop, const scheduled_job& row, machine_id k) {
  return row.end[k] - row.start[k] - shop.time(row.job, k);
}

/// The parts of `whole` that lie outside `breaks`, which are in their order.
inline std::vector<time_span> between_breaks(time_span whole,
                                             const std::vector<time_span>& breaks) {
  std::vector<time_span> parts;
  auto next = std::partition_point(breaks.begin(), breaks.end(),
                                   [&](time_span each) { return each.to <= whole.from; });
  for (; next != breaks.end() && next->from < whole.to; ++next) {
    if (whole.from < next->from) parts.push_back({whole.from, next->from});
    whole.from = next->to;
  }
  if (whole.from < whole.to) parts.push_back(whole);
  return parts;
}

}  // namespace flowshop::detail
