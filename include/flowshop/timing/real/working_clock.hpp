#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// A clock that stands still during breaks. Where all machines share those and resume after them,
/// the line has no breaks by this clock. Up to time 0 it shows the real time.
class working_clock {
 public:
  /// The breaks are in order, apart, and end after time 0.
  explicit working_clock(std::span<const time_span> breaks) {
    for (const time_span& each : breaks) {
      const ticks from = std::max<ticks>(each.from, 0);
      starts_.push_back(from);
      stops_.push_back(from - paused_.back());
      paused_.push_back(paused_.back() + each.to - from);
    }
  }

  /// The working times at which the clock stands still.
  [[nodiscard]] std::span<const ticks> stops() const { return stops_; }

  /// What the clock shows at a real time. O(log breaks).
  [[nodiscard]] ticks worked(ticks real) const {
    const std::size_t begun = count_below(starts_, real);
    return begun == 0 ? real : std::max(stops_[begun - 1], real - paused_[begun]);
  }
  /// The real time at which it first shows `work`, and so at which work ends. O(log breaks).
  [[nodiscard]] ticks end(ticks work) const { return work + paused_[count_below(stops_, work)]; }
  /// The least working time that ends at `real` or later.
  [[nodiscard]] ticks reaching(ticks real) const { return worked(real - 1) + 1; }

 private:
  static std::size_t count_below(std::span<const ticks> times, ticks time) {
    return static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), time) -
                                    times.begin());
  }

  plain_vector<ticks> starts_;
  plain_vector<ticks> stops_;
  plain_vector<ticks> paused_{0};  // After 0, 1, 2, ... breaks.
};

/// Whether every job must complete at the first real time of some working time. One with no work on
/// the last machine could complete within a break, if anything may hold it there.
inline bool completes_with_work(const line& rules, const working_clock& clock, bool idle) {
  const instance& shop = rules.shop();
  bool holds = idle || real_rules_of(rules)->has(feature::buffers);
  for (const machine& each : shop.machines()) {
    holds = holds || clock.end(clock.worked(each.ready)) != each.ready;
  }
  for (job_id j = 0; j < shop.job_count(); ++j) {
    if (shop.time(j, shop.machine_count() - 1) == 0 && (holds || rules.length(j) == 0))
      return false;
  }
  return true;
}

/// The clock by which the line has no breaks, or null. Lags run on through a break, so it needs a
/// line without any.
[[gnu::cold]] inline std::shared_ptr<const working_clock> shared_calendar(const line& rules,
                                                                          bool idle) {
  const real_rules* real = real_rules_of(rules);
  if (real == nullptr || !real->has(feature::breaks) ||
      real->has(feature::least_lags | feature::most_lags)) {
    return nullptr;
  }
  for (machine_id k = 0; k < real->machines; ++k) {
    if (!real->stations[k].resumes || real->breaks[k] != real->breaks[0]) return nullptr;
  }
  auto clock = std::make_shared<const working_clock>(real->breaks[0]);
  return completes_with_work(rules, *clock, idle) ? clock : nullptr;
}

/// The same instance by that clock.
[[gnu::cold]] inline instance in_working_time(const instance& shop, const working_clock& clock) {
  instance_parts parts(shop);
  for (job& each : parts.jobs) {
    each.release = clock.worked(each.release);
    if (each.due) each.due = clock.worked(*each.due);
    if (each.deadline) each.deadline = clock.worked(*each.deadline);
  }
  for (machine& each : parts.machines) {
    each.ready = clock.worked(each.ready);
    each.breaks.clear();
  }
  return std::move(parts).joined();
}

/// The same line by that clock. The timing model's functions still see the instance as it is.
[[gnu::cold]] inline line in_working_time(const instance& shop, line_source source,
                                          const working_clock& clock) {
  source.breaks.ask = nullptr;
  source.on_alone = nullptr;
  return {in_working_time(shop, clock), source};
}

/// The same from a line that is `working` already, and differs only in due dates and weights.
[[gnu::cold]] inline line in_working_time(const instance& shop, const line& working,
                                          const working_clock& clock) {
  std::vector<job_change> changes(shop.job_count());
  for (job_id j = 0; j < changes.size(); ++j) {
    const job& data = shop.jobs()[j];
    changes[j] = {j, data.due, data.tardiness_weight, data.earliness_weight};
    if (data.due) changes[j].due = clock.worked(*data.due);
  }
  return line_access<>::on_instance(working, working.shop().changed(changes));
}

}  // namespace flowshop::detail
