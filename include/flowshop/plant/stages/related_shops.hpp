#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/timing/real/working_clock.hpp>

// Instances that follow from a shop of stages.

namespace flowshop::detail {

/// A plain line with one machine for each stage, and each job at its least time there. No job
/// completes later on it alone than in any plan. It carries the objective.
inline instance relaxed_line(const stage_rules& rules) {
  instance_parts parts(rules.shop);
  parts.machines.assign(rules.stages.size(), {});
  for (std::size_t k = 0; k < rules.stages.size(); ++k) {
    if (!rules.stages[k].skippers.empty()) continue;
    parts.machines[k].ready = std::ranges::min(rules.groups_at(k), {}, &machine_group::ready).ready;
  }
  for (job_id j = 0; j < rules.jobs; ++j) {
    job& own = parts.jobs[j];
    own.min_lags.clear();
    own.max_lags.clear();
    own.times.clear();
    for (const stage_rules::stage& each : rules.stages) {
      own.times.push_back(std::max<ticks>(each.least[j], 0));
    }
  }
  return std::move(parts).joined();
}

/// A group of a shop of one stage, as a line of one machine.
inline instance line_of_group(const stage_rules& rules, const machine_group& group) {
  instance_parts parts(rules.shop);
  parts.machines = {rules.shop.machines()[group.entry]};
  parts.machines[0].count = 1;
  for (job_id j = 0; j < rules.jobs; ++j)
    parts.jobs[j].times = {std::max<ticks>(group.times[j], 0)};
  return std::move(parts).joined();
}

inline instance with_only(const instance& shop, sequence_view chosen) {
  sequence_guard(shop).check(chosen);
  instance_parts parts(shop);
  const auto choose = [&](auto& by_job) {
    if (by_job.empty()) return;
    const auto all = std::exchange(by_job, {});
    for (const job_id j : chosen) by_job.push_back(all[j]);
  };
  choose(parts.jobs);
  for (std::size_t k = 0; parts.families.empty() && k < parts.machines.size(); ++k) {
    choose(parts.machines[k].first_setups);
    choose(parts.machines[k].setups);
    std::ranges::for_each(parts.machines[k].setups, choose);
  }
  return std::move(parts).joined();
}

/// Whether a plan has the same makespan when time runs backwards.
inline bool is_reversible(const stage_rules& rules) {
  return !rules.shop.has_releases() && !rules.shop.has_setups() && !rules.shop.has_breaks() &&
         std::ranges::all_of(rules.groups,
                             [](const machine_group& each) { return each.ready == 0; });
}

/// The shop from its last machine to its first. Needs `is_reversible`.
inline instance mirrored(const stage_rules& rules) {
  instance_parts parts(rules.shop);
  std::ranges::reverse(parts.machines);
  const std::size_t last = rules.stages.size() - 1;
  for (job_id j = 0; j < rules.jobs; ++j) {
    job& own = parts.jobs[j];
    std::ranges::reverse(own.times);
    ticks lag = 0;
    for (std::size_t k = 1; k <= last && !own.min_lags.empty(); ++k) {
      if (rules.visits(j, k - 1)) lag = rules.stages[k - 1].lags[j];
      own.min_lags[last - k] = lag;
    }
  }
  return std::move(parts).joined();
}

/// The clock by which the shop has no breaks, if there is one; see `shared_calendar`.
inline std::optional<working_clock> shared_clock(const stage_rules& rules) {
  const plain_vector<time_span>& breaks = rules.groups[0].breaks;
  const auto shares = [&](const machine_group& each) {
    return each.resumes && std::ranges::equal(each.breaks, breaks);
  };
  if (breaks.size() < 2 || !std::ranges::all_of(rules.groups, shares) ||
      std::ranges::any_of(rules.stages, &stage_rules::stage::has_lags)) {
    return std::nullopt;
  }
  return working_clock({rules.groups[0].state_at(0, 0).next_break, breaks.end() - 1});
}

}  // namespace flowshop::detail
