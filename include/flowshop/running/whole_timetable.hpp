#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <flowshop/running/past.hpp>

namespace flowshop::detail {

/// Puts the past of a job in front of its `row` of the remaining problem, which may be empty.
inline void join_stages(const old_plan& old, const settled_past& past, scheduled_job& row) {
  for (std::vector<ticks>* times : {&row.start, &row.end}) times->resize(old.stages);
  row.places.resize(old.stages);
  for (std::size_t k = 0; k < old.stages; ++k) {
    if (old.has_begun(row.job, k)) {
      row.start[k] = past.rows[row.job].start[k];
      row.end[k] = past.rows[row.job].end[k];
      row.places[k] = past.rows[row.job].places[k];
    } else if (old.visits(row.job, k)) {
      row.places[k].position += past.sequences[row.places[k].machine].size();
    } else {
      row.start[k] = row.end[k] = k == 0 ? old.lines.shop().release(row.job) : row.end[k - 1];
    }
  }
  row.leave = row.end;
}

/// Each set-up follows the job before at once, but one that was not planned waits for now.
inline void place_setups(const old_plan& old, const settled_past& past, schedule& table) {
  const std::vector<std::vector<job_id>> rows = old.lines.rows_by_machine(table);
  for (scheduled_job& row : table)
    row.setup.assign(old.lines.shop(row.line).has_setups() ? old.stages : 0, {});
  for (std::size_t m = 0; m < rows.size(); ++m) {
    const machine_group& rule = past.rules[m];
    machine_state state = rule.first_state();
    for (std::size_t i = 0; i < rows[m].size() && !table[rows[m][i]].setup.empty(); ++i) {
      scheduled_job& row = table[rows[m][i]];
      if (i == past.sequences[m].size() && old.successors[m] != row.job) {
        machine_group::advance(state, state.family, std::max(state.free, past.opens[m]));
      }
      const std::size_t family = old.lines.shop().family(row.job);
      row.setup[rule.stage] = rule.setting_up(state, family);
      machine_group::advance(state, family, row.leave[rule.stage]);
    }
  }
}

/// The past, and a timetable of the problem that it leaves.
inline schedule whole_timetable(const old_plan& old, const settled_past& past, schedule rest) {
  schedule table;
  if (old.lines.stages() == nullptr) {
    for (std::size_t l = 0; l < old.lines.count(); ++l) {
      for (const job_id job : past.sequences[l * old.stages]) table.push_back(past.rows[job]);
      std::ranges::copy_if(rest, std::back_inserter(table),
                           [&](const scheduled_job& row) { return row.line == l; });
    }
  } else {
    for (job_id j = 0; j < past.rows.size(); ++j) {
      if (past.is_settled(j)) rest.emplace_back().job = j;
    }
    for (scheduled_job& row : rest) join_stages(old, past, row);
    const auto sooner = [&](job_id a, job_id b) { return rest[a].end.back() < rest[b].end.back(); };
    for (const job_id i : ordered_by(rest.size(), sooner)) table.push_back(std::move(rest[i]));
  }
  place_setups(old, past, table);
  return table;
}

}  // namespace flowshop::detail
