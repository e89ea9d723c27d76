#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <flowshop/model/plan.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/real/real_check.hpp>

// The rules of a shop of stages as conditions on a timetable. They do not use those that time it.

namespace flowshop::detail {

/// By machine, the indices of its rows in the order of their operations. The rows' places must be
/// the shop's.
inline std::vector<std::vector<job_id>> rows_by_machine(const stage_rules& rules,
                                                        const schedule& table) {
  std::vector<std::vector<job_id>> rows(rules.machine_count());
  for (job_id i = 0; i < table.size(); ++i) {
    for (const machine_place& place : table[i].places) {
      if (place.machine != machine_place::skipped) rows[place.machine].push_back(i);
    }
  }
  for (std::size_t m = 0; m < rows.size(); ++m) {
    const std::size_t k = rules.group_of(m).stage;
    const auto key = [&](job_id i) {
      const scheduled_job& row = table[rows[m][i]];
      return std::tie(row.start[k], row.end[k], row.places[k].position);
    };
    std::vector<job_id> order =
        ordered_by(rows[m].size(), [&](job_id a, job_id b) { return key(a) < key(b); });
    for (job_id& i : order) i = rows[m][i];
    rows[m] = std::move(order);
  }
  return rows;
}

/// When a job can start at stage `k`, after its operations before that.
inline ticks arrival_at(const stage_rules& rules, const scheduled_job& row, std::size_t k) {
  const job& data = rules.shop.jobs()[row.job];
  while (k > 0 && !rules.visits(row.job, k - 1)) --k;
  if (k == 0) return data.release;
  return row.end[k - 1] + (data.min_lags.empty() ? 0 : data.min_lags[k - 1]);
}

/// What is wrong with the way of one job through the stages.
inline std::optional<std::string> find_route_fault(const stage_rules& rules,
                                                   const scheduled_job& row) {
  const job& data = rules.shop.jobs()[row.job];
  const std::size_t stages = rules.stages.size();
  if (row.places.size() != stages || row.start.size() != stages || row.end.size() != stages ||
      row.leave != row.end) {
    return message({"job ", data.name, " needs one place, start and end per stage, and leaves ",
                    "when it ends"});
  }
  for (std::size_t k = 0; k < stages; ++k) {
    const std::size_t m = row.places[k].machine;
    const index_range own = rules.stages[k].machines;
    const auto fault = [&](const char* cause) {
      return message({"job ", data.name, " at stage ", rules.shop.stage_name(k), ": ", cause});
    };
    if (m == machine_place::skipped && !rules.visits(row.job, k)) {
      if (row.end[k] == (k == 0 ? data.release : row.end[k - 1])) continue;
      return fault("a stage that it skips must end when the one before does");
    }
    if (m < own.first || m >= own.end || !rules.group_of(m).takes(row.job)) {
      return fault("it is on no machine that can take it there");
    }
    if (row.start[k] < arrival_at(rules, row, k)) return fault("it starts before it has arrived");
    if (row.start[k] > row.end[k] || row.end[k] > 4 * limits::total_time) {
      return fault("the operation lies outside the range of times");
    }
  }
  return std::nullopt;
}

/// What is wrong with an operation on machine `m`, which is `free` after a job of family `before`.
inline std::optional<std::string> find_operation_fault(const stage_rules& rules, std::size_t m,
                                                       ticks free, std::size_t before, job_id job,
                                                       time_span own) {
  const machine_group& group = rules.group_of(m);
  const std::span<const time_span> breaks(group.breaks.data(), group.breaks.size() - 1);
  const char* fault = work_fault(breaks, group.resumes, group.times[job], own);
  if (working_time(breaks, free, own.from) < group.setup(before, rules.families[job])) {
    fault = "starts before the machine is free and set up";
  }
  if (fault == nullptr) return std::nullopt;
  return message({"job ", rules.shop.jobs()[job].name, " on machine ", rules.names[m],
                  ": the operation at ", own.from, " ", fault});
}

/// The first rule of timing that the rows break. Their jobs are known, and none stands twice.
inline std::optional<std::string> find_stage_fault(const stage_rules& rules,
                                                   const schedule& table) {
  for (const scheduled_job& row : table) {
    if (auto fault = find_route_fault(rules, row)) return fault;
  }
  const std::vector<std::vector<job_id>> rows = rows_by_machine(rules, table);
  for (std::size_t m = 0; m < rows.size(); ++m) {
    const machine_group& group = rules.group_of(m);
    ticks free = group.ready;
    std::size_t before = group.families;
    for (const job_id i : rows[m]) {
      const job_id j = table[i].job;
      const time_span own{table[i].start[group.stage], table[i].end[group.stage]};
      if (auto fault = find_operation_fault(rules, m, free, before, j, own)) return fault;
      free = own.to;
      before = rules.families[j];
    }
  }
  return std::nullopt;
}

}  // namespace flowshop::detail
