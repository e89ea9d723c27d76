#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// The least time between the job's operations on machine `k` and on the one before.
inline ticks lag_before(const line& rules, job_id j, machine_id k) {
  const std::vector<ticks>& least = rules.shop().jobs()[j].min_lags;
  return std::max(rules.pause_before(j, k), k == 0 || least.empty() ? 0 : least[k - 1]);
}

/// By position and machine, the time in which an operation, or its set-up, could have started,
/// given those before it. The earliest timetable has none, whatever made its operations wait.
inline std::vector<std::vector<time_span>> inserted_idle(const line& rules, const schedule& table) {
  const instance& shop = rules.shop();
  std::vector<std::vector<time_span>> idle(table.size(),
                                           std::vector<time_span>(shop.machine_count()));
  std::vector<job_id> sequence;
  sequence.reserve(table.size());
  for (const scheduled_job& row : table) sequence.push_back(row.job);
  const auto same_times = [](const scheduled_job& a, const scheduled_job& b) {
    return a.start == b.start;
  };
  if (std::ranges::equal(table, rules.timetable(sequence), same_times)) return idle;

  std::vector<ticks> front(rules.empty_front().begin(), rules.empty_front().end());
  for (std::size_t i = 0; i < table.size(); ++i) {
    const scheduled_job& row = table[i];
    const auto set_up_at = [&](machine_id k) {
      return std::max(front[k] + rules.setup(row.job, k), setup_of(row, k).to);
    };
    ticks held = row.start[0] - shop.release(row.job);
    for (machine_id k = 0; k < front.size(); ++k) {
      held = std::min(held, row.start[k] - set_up_at(k));
    }
    for (machine_id k = 0; k < front.size(); ++k) {
      const ticks arrival =
          k == 0 ? shop.release(row.job) : row.end[k - 1] + lag_before(rules, row.job, k);
      const ticks could =
          rules.has(capability::rigid) ? row.start[k] - held : std::max(arrival, set_up_at(k));
      const ticks setup = rules.setup(row.job, k);
      idle[i][k] = {could - setup, row.start[k] - setup};
    }
    front = row.leave;
  }
  return idle;
}

}  // namespace flowshop::detail
