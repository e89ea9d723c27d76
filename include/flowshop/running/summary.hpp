#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/running/explain.hpp>

namespace flowshop {

/// How a machine spends its working time, from when it is ready to the end of the whole plan.
struct machine_load {
  ticks work = 0;
  ticks setup = 0;
  ticks idle = 0;  ///< Breaks do not count.
  std::size_t changeovers = 0;
};

/// The figures of a timetable.
struct plan_summary {
  std::size_t late_jobs = 0;
  ticks total_tardiness = 0;  ///< Without weights.
  ticks most_tardiness = 0;
  ticks makespan = 0;
  std::vector<machine_load> machines;  ///< Counted over all lines or stages.
  std::size_t bottleneck = 0;          ///< The machine that is idle for the least part of its time.
};

/// `rules` is a `line` or a `plant_rules`.
template <class Rules>
[[nodiscard]] plan_summary summarise(const Rules& rules, const schedule& table) {
  const detail::shown_lines lines = detail::checked_lines(rules, table);
  plan_summary found{.makespan = detail::latest_end(table), .machines = {}};
  for (const scheduled_job& row : table) {
    const ticks late =
        std::max<ticks>(row.end.back() - lines.data(row).due.value_or(row.end.back()), 0);
    found.late_jobs += late > 0 ? 1U : 0U;
    found.total_tardiness += late;
    found.most_tardiness = std::max(found.most_tardiness, late);
  }
  double busiest = 0;
  const std::vector<std::vector<job_id>> rows = lines.rows_by_machine(table);
  for (std::size_t m = 0; m < rows.size(); ++m) {
    const std::size_t k = lines.stage_of(m);
    const std::vector<time_span> breaks =
        detail::breaks_before(lines.machine_data(m), found.makespan);
    machine_load& own = found.machines.emplace_back();
    for (const job_id i : rows[m]) {
      const time_span span = detail::setup_of(table[i], k);
      const ticks setup = detail::working_time(breaks, span.from, span.to);
      own.work += lines.time(table[i], k);
      own.setup += setup;
      own.changeovers += setup > 0 ? 1U : 0U;
    }
    const ticks open = std::max<ticks>(
        detail::working_time(breaks, lines.machine_data(m).ready, found.makespan), 0);
    own.idle = open - own.work - own.setup;
    const double share =
        static_cast<double>(own.work + own.setup) / static_cast<double>(std::max<ticks>(open, 1));
    if (share > busiest) found.bottleneck = m;
    busiest = std::max(busiest, share);
  }
  return found;
}

}  // namespace flowshop
