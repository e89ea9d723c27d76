#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/real/real_check.hpp>

namespace flowshop {
namespace detail {

/// The rule that one operation breaks, or null. It does not use the recurrence that it checks.
inline const char* operation_fault(const line& rules, const schedule& table, std::size_t index,
                                   machine_id k) {
  const scheduled_job& row = table[index];
  const ticks machine_free = index == 0 ? rules.empty_front()[k] : table[index - 1].leave[k];
  const job_id j = row.job;
  const ticks start = row.start[k];
  if (start < 0 || start > 4 * limits::total_time) return "lies outside the range of times";
  if (k == 0 && start < rules.shop().release(j)) return "starts before the job's release";
  if (const real_rules* real = real_rules_of(rules)) {
    return real_fault(*real, table, index, k, machine_free);
  }
  if (row.end[k] != start + rules.shop().time(j, k)) return "does not last for its time";
  if (start < machine_free + rules.setup(j, k)) return "starts before the machine is free";
  if (index > 0 && rules.never_idles(k) && start > machine_free) {
    return "leaves a machine idle that must not be";
  }
  if (k > 0) {
    const ticks departure = start - rules.pause_before(j, k);
    if (departure < row.end[k - 1]) return "starts before the job has arrived";
    if (rules.waits() == waiting::never && departure != row.end[k - 1]) {
      return "makes a job wait that must not";
    }
    if (row.leave[k - 1] != (rules.waits() == waiting::on_machine ? departure : row.end[k - 1])) {
      return "does not fit the time at which the job leaves the machine before";
    }
  }
  if (k + 1 == row.end.size() && row.leave[k] != row.end[k]) return "does not leave when it ends";
  return nullptr;
}

/// The same under a stepwise model, whose only known rule is its step.
inline const char* step_fault(const scheduled_job& right, const scheduled_job& row, machine_id k) {
  const bool same = row.start[k] == right.start[k] && row.end[k] == right.end[k] &&
                    row.leave[k] == right.leave[k];
  return same ? nullptr : "is not where the timing model's step puts it";
}

/// `find_fault` for the jobs that the table has, deadlines aside.
inline std::optional<std::string> find_timing_fault(const line& rules, const schedule& table) {
  const instance& shop = rules.shop();
  std::vector<job_id> sequence;
  sequence.reserve(table.size());
  for (const scheduled_job& row : table) sequence.push_back(row.job);
  try {
    sequence_guard(shop).check(sequence);
    order_guard(shop).require(sequence);
  } catch (const invalid_input& fault) {
    return fault.what();
  }
  const std::size_t machines = shop.machine_count();
  const schedule stepped = is_stepwise(rules) ? rules.timetable(sequence) : schedule();
  for (std::size_t index = 0; index < table.size(); ++index) {
    fetch_ahead(shop, index, table.size(), [&](std::size_t at) { return sequence[at]; });
    const scheduled_job& row = table[index];
    const std::string& name = shop.jobs()[row.job].name;
    if (row.start.size() != machines || row.end.size() != machines ||
        row.leave.size() != machines) {
      return message({"job ", name, " needs one start, end and leave time per machine"});
    }
    for (machine_id k = 0; k < machines; ++k) {
      const char* fault = stepped.empty() ? operation_fault(rules, table, index, k)
                                          : step_fault(stepped[index], row, k);
      if (fault != nullptr) {
        return message({"job ", name, " on machine ", shop.machines()[k].name,
                        ": the operation at ", row.start[k], " ", fault});
      }
    }
  }
  return std::nullopt;
}

inline std::optional<std::string> find_missed_deadline(const instance& shop,
                                                       std::span<const scheduled_job> table) {
  for (const scheduled_job& row : table) {
    const job& data = shop.jobs()[row.job];
    if (!data.deadline || row.end.back() <= *data.deadline) continue;
    return message({"job ", data.name, " completes at ", row.end.back(), ", after its deadline of ",
                    *data.deadline});
  }
  return std::nullopt;
}

}  // namespace detail

/// The first rule that `table` breaks, in words, or nothing if it is a feasible timetable of just
/// these jobs, in any order. Idle time breaks no rule, but for those of a stepwise model and of
/// `no_idle`. O(jobs x machines).
[[nodiscard]] inline std::optional<std::string> find_fault(const line& rules, const schedule& table,
                                                           sequence_view jobs) {
  std::vector<job_id> sequence(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) sequence[i] = table[i].job;
  try {
    detail::sequence_guard(rules.shop()).check_same_jobs(sequence, jobs);
  } catch (const invalid_input& fault) {
    return fault.what();
  }
  if (auto fault = detail::find_timing_fault(rules, table)) return fault;
  return detail::find_missed_deadline(rules.shop(), table);
}

/// The same for a timetable of all the jobs.
[[nodiscard]] inline std::optional<std::string> find_fault(const line& rules,
                                                           const schedule& table) {
  return find_fault(rules, table, detail::all_jobs(rules.shop().job_count()));
}

}  // namespace flowshop
