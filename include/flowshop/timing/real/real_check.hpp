#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <flowshop/model/limits.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/timing/real/real_rules.hpp>

// The rules of a real line as conditions on a timetable. They do not use the recurrence.

namespace flowshop::detail {

/// How much of the time from `from` to `to` is no break.
inline ticks working_time(std::span<const time_span> breaks, ticks from, ticks to) {
  ticks time = to - from;
  auto next = std::partition_point(breaks.begin(), breaks.end(),
                                   [&](const time_span& each) { return each.to <= from; });
  for (; from < to && next != breaks.end() && next->from < to; ++next) {
    time -= std::min(next->to, to) - std::max(next->from, from);
  }
  return time;
}

inline const char* work_fault(std::span<const time_span> breaks, bool resumes, ticks time,
                              time_span work) {
  const auto [start, end] = work;
  if (end > 4 * limits::total_time || end < start || working_time(breaks, start, end) != time) {
    return "does not last for its time";
  }
  if (end - start == time) return nullptr;
  if (time == 0 || !resumes) return "runs into a break, and cannot resume";
  const bool inside =
      working_time(breaks, start, start + 1) + working_time(breaks, end - 1, end) < 2;
  return inside ? "starts or ends within a break" : nullptr;
}

/// When the job at `index` of the table frees machine `k`.
inline ticks time_of_leaving(const real_rules& rules, const schedule& table, std::size_t index,
                             machine_id k) {
  const scheduled_job& row = table[index];
  const std::size_t places = rules.stations[k].places;
  if (places > index) return row.end[k];
  const ticks transit = places == 0 ? rules.cell(row.job, k + 1, field::transit) : 0;
  return std::max(row.end[k], table[index - places].start[k + 1] - transit);
}

/// The rule that the job at `index` breaks on machine `k`, which is free from `free` on, or null.
inline const char* real_fault(const real_rules& rules, const schedule& table, std::size_t index,
                              machine_id k, ticks free) {
  const scheduled_job& row = table[index];
  const std::size_t before = index == 0 ? rules.nobody() : rules.family[table[index - 1].job];
  if (const char* fault =
          work_fault(rules.breaks[k], rules.stations[k].resumes,
                     rules.cell(row.job, k, field::time), {row.start[k], row.end[k]})) {
    return fault;
  }
  if (working_time(rules.breaks[k], free, row.start[k]) < rules.setup(before, row.job, k)) {
    return "starts before the machine is free and set up";
  }
  if (k > 0) {
    const ticks lag = row.start[k] - row.end[k - 1];
    if (lag < rules.cell(row.job, k, field::least)) return "starts before the job has arrived";
    if (lag > rules.cell(row.job, k, field::most)) return "makes the job wait too long";
  }
  return row.leave[k] == time_of_leaving(rules, table, index, k)
             ? nullptr
             : "does not free the machine when the buffer allows";
}

}  // namespace flowshop::detail
