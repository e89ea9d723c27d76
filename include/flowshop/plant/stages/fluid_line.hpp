#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/plant/stages/related_shops.hpp>

namespace flowshop::detail {

/// The part of the time that the machines of a stage work together, as a number of machines.
inline double working_machines(const stage_rules& rules, std::size_t k) {
  double count = 0;
  for (const machine_group& group : rules.groups_at(k)) {
    ticks closed = 0;
    ticks end = 1;
    for (const time_span each : std::span(group.breaks.data(), group.breaks.size() - 1)) {
      closed += std::max<ticks>(each.to, 0) - std::max<ticks>(each.from, 0);
      end = std::max(end, each.to);
    }
    const double span = std::max(static_cast<double>(end),
                                 rules.mean_time * static_cast<double>(rules.jobs) /
                                     static_cast<double>(rules.stages[k].machines.size()));
    constexpr double least = 0.05;
    count += static_cast<double>(group.count) *
             std::max(1 - (static_cast<double>(closed) / span), least);
  }
  return count;
}

/// Gives one machine the mean set-ups of a stage, shortened by `speed`.
inline void pool_setups(const stage_rules& rules, std::size_t k, double speed, machine& into) {
  const std::size_t rows =
      std::ranges::max_element(rules.groups_at(k), {}, &machine_group::families)->families;
  into.setups.assign(rows, std::vector<ticks>(rows));
  for (std::size_t i = 0; i < rows * rows; ++i) {
    double sum = 0;
    for (const machine_group& group : rules.groups_at(k)) {
      sum +=
          static_cast<double>(group.count) * static_cast<double>(group.setup(i / rows, i % rows));
    }
    into.setups[i / rows][i % rows] =
        std::llround(sum / speed / static_cast<double>(rules.stages[k].machines.size()));
  }
}

/// A plain line that stands in for a shop of stages, to find a good list. Each stage is one
/// machine, as fast as all of its own together. That makes a job shorter, so its dates move up as
/// much.
inline instance fluid_line(const stage_rules& rules) {
  instance_parts parts(relaxed_line(rules));
  const bool calendar = shared_clock(rules).has_value();
  std::vector<ticks> gained(rules.jobs);
  for (std::size_t k = 0; k < rules.stages.size(); ++k) {
    const stage_rules::stage& stage = rules.stages[k];
    const double speed =
        calendar ? static_cast<double>(stage.machines.size()) : working_machines(rules, k);
    if (calendar) parts.machines[k].breaks = rules.data_of(0).breaks;
    if (stage.has_setups) pool_setups(rules, k, speed, parts.machines[k]);
    for (job_id j = 0; j < rules.jobs; ++j) {
      ticks& time = parts.jobs[j].times[k];
      const ticks share = std::min(std::llround(static_cast<double>(time) / speed),
                                   static_cast<long long>(limits::value));
      gained[j] += std::exchange(time, share) - share + stage.lags[j];
    }
  }
  for (job_id j = 0; j < rules.jobs; ++j) {
    for (std::optional<ticks>* date : {&parts.jobs[j].due, &parts.jobs[j].deadline}) {
      if (*date) *date = std::clamp(**date - gained[j], -limits::value, limits::value);
    }
  }
  return std::move(parts).joined();
}

}  // namespace flowshop::detail
