#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/dates.hpp>
#include <flowshop/io/notation/working_week.hpp>
#include <flowshop/io/reading/instance_builder.hpp>

namespace flowshop {

/// The largest inputs that are accepted.
namespace limits {
/// The breaks that `with_shifts` lays out, over all machines.
inline constexpr std::size_t shift_breaks = 2'000'000;
}  // namespace limits

namespace detail {

/// Turns working weeks and days off into the machines' breaks.
class shift_layout {
 public:
  explicit shift_layout(instance_file file)
      : format_(file.format),
        shop_(std::move(file)),
        stations_(shop_.all_machines()),
        weeks_(stations_.size()) {}

  /// Each line is for all machines or, behind `MACHINE=`, for one. Its own replace the others.
  void add_shifts(std::string_view text) {
    working_week common;
    while (!text.empty()) {
      std::string_view hours = take_until(text, '\n');
      if (!contains(hours, "=")) {
        common.add(hours);
        continue;
      }
      const std::string_view name = trim(take_until(hours, '='));
      if (contains(name, ";") || contains(hours, "=")) {
        throw invalid_input("give each machine's shifts on their own, apart from those for all");
      }
      for (const machine* each : shop_.machines_named(name)) {
        const auto found = std::find(stations_.begin(), stations_.end(), each);
        weeks_[static_cast<std::size_t>(found - stations_.begin())].add(hours);
      }
    }
    if (common.spans().empty()) common.add("00:00-24:00");
    for (working_week& week : weeks_) {
      if (week.spans().empty()) week = common;
    }
  }

  void add_days_off(std::string_view text, const read_options& options) {
    const char separator = contains(text, ";") ? ';' : ',';
    while (!text.empty()) {
      const std::string_view entry = trim(take_until(text, separator));
      if (entry.empty()) continue;
      const auto [from, to] = read_period(entry, options, &shop_.warnings);
      days_off_.push_back({(from - *shop_.start).count(), (to - *shop_.start).count()});
    }
  }

  instance_file finish() && {
    for (machine_id k = 0; k < weeks_.size(); ++k) refuse_misfits(k);
    const ticks end = weeks_needed() * working_week::length;
    shop_.shifts_until = time_at(end, rounding::down);
    for (machine_id k = 0; k < weeks_.size(); ++k) {
      std::vector<time_span>& breaks = stations_[k]->breaks;
      for (const time_span each : closed_spans(weeks_[k], end)) {
        time_span& added = breaks.emplace_back();
        added.from = time_at(each.from, rounding::up);
        added.to = time_at(each.to, rounding::down);
      }
      breaks = united(std::move(breaks));
    }
    return std::move(shop_).finish(format_);
  }

 private:
  // Spans and ends count seconds from the start.
  ticks time_at(ticks second, rounding way) {
    const local_seconds moment = *shop_.start + std::chrono::seconds(second);
    return shop_.scaled(shop_.time_of(moment, way), quantity::due,
                        [&] { return "the shifts' time " + moment_text(moment); });
  }

  [[nodiscard]] double seconds_in(ticks time) const {
    return static_cast<double>(time) * std::chrono::duration<double>(*shop_.unit_length).count() /
           static_cast<double>(power_of_ten(shop_.time_decimals()));
  }

  [[nodiscard]] std::vector<time_span> closed_spans(const working_week& week, ticks end) const {
    const local_days today = day_of(*shop_.start);
    const local_days monday = today - (std::chrono::weekday(today) - std::chrono::Monday);
    std::vector<time_span> closed;
    const auto close = [&](time_span span) {
      span = {std::max<ticks>(span.from, 0), std::min(span.to, end)};
      if (span.from < span.to) closed.push_back(span);
    };
    ticks from = 0;
    for (ticks at = (monday - *shop_.start).count(); at < end; at += working_week::length) {
      for (const time_span shift : week.spans()) {
        close({from, at + shift.from});
        from = at + shift.to;
      }
    }
    close({from, end});
    for (const time_span each : days_off_) close(each);
    return closed;
  }

  void refuse_misfits(machine_id k) const {
    const machine& station = *stations_[k];
    // In a plant, the job may have another line or machine, or be rejected.
    if (station.resumes || k >= shop_.machines.size() || !shop_.plant_jobs.empty() ||
        !station.stage.empty())
      return;
    const auto longest = static_cast<double>(weeks_[k].longest());
    for (const job& each : shop_.jobs) {
      if (seconds_in(each.times[k]) <= longest + 1e-3) continue;
      throw invalid_input("job " + in_quotes(each.name) + " takes longer on " +
                          in_quotes(station.name) + " than any shift, and must not be interrupted");
    }
  }

  // After the last given date, one machine at a time could do all the work in the shortest week.
  // Where a job may have to wait for a shift that suits it, each job and machine adds a week.
  [[nodiscard]] ticks weeks_needed() const {
    constexpr auto week = static_cast<double>(working_week::length);
    constexpr double farthest = 520 * week;  // A later date more likely stands for "never".
    double latest = 0;
    double work = 0;
    bool waits = false;
    for (const time_span each : days_off_) latest = std::max(latest, static_cast<double>(each.to));
    for (const job& each : shop_.jobs) {
      latest = std::max(
          {latest, seconds_in(each.release), std::min(seconds_in(each.due.value_or(0)), farthest)});
      for (const std::vector<ticks>* times : {&each.times, &each.lags, &each.min_lags}) {
        for (const ticks time : *times) work += seconds_in(std::max<ticks>(time, 0) + 1);
      }
      waits = waits || !each.lags.empty() || !each.max_lags.empty();
    }
    for (const plant_job& each : shop_.plant_jobs) {
      for (const line_times& own : each.times_on) {
        for (const ticks time : own.times) work += seconds_in(time);
      }
    }
    double shortest = week;
    std::size_t spans = 0;
    for (machine_id k = 0; k < weeks_.size(); ++k) {
      const machine& station = *stations_[k];
      ticks setup = 0;
      for (const ticks time : station.first_setups) setup = std::max(setup, time);
      for (const std::vector<ticks>& row : station.setups) {
        for (const ticks time : row) setup = std::max(setup, time);
      }
      work += seconds_in(setup) * static_cast<double>(shop_.jobs.size());
      latest = std::max(latest, seconds_in(station.ready));
      for (const time_span each : station.breaks) latest = std::max(latest, seconds_in(each.to));
      waits = waits || !station.resumes || weeks_[k].spans() != weeks_[0].spans();
      shortest = std::min(shortest, static_cast<double>(weeks_[k].total()));
      spans += weeks_[k].spans().size();
    }
    const auto waiting = static_cast<double>(waits ? shop_.jobs.size() + weeks_.size() : 0);
    const double most = static_cast<double>(limits::shift_breaks) / static_cast<double>(spans);
    return std::llround(std::min({2 + (latest / week) + (work / shortest) + waiting, most, 4e5}));
  }

  file_format format_;
  instance_builder shop_;
  std::vector<machine*> stations_;
  std::vector<working_week> weeks_;  // By those.
  std::vector<time_span> days_off_;
};

}  // namespace detail

/// Makes all time outside `shifts`, such as "Mon-Fri 06:00-14:00; Sat 6-10", a break
/// of the machines, and so the `days_off`, such as "2027-03-08, 2027-12-24..2027-12-31". Either may
/// be empty. A further line such as "Oven=daily 0-24" gives one machine shifts of its own. Of
/// `options` it takes `date_order` and `spell`. Throws `invalid_input`, also if the file has no
/// `calendar`.
///
/// The breaks reach to `shifts_until`, which is far past the end of any plan that can keep them. A
/// timetable that ends later is not valid. O(breaks x log breaks).
[[nodiscard]] inline instance_file with_shifts(instance_file file, std::string_view shifts,
                                               std::string_view days_off = {},
                                               const read_options& options = {}) {
  if (!file.calendar) {
    throw invalid_input("shifts and days off need a calendar; " + detail::start_advice(options));
  }
  for (std::string_view rest = shifts; !rest.empty();) {
    file.notes.push_back("shifts: " + detail::shown(detail::take_until(rest, '\n'), 200));
  }
  if (!days_off.empty()) file.notes.push_back("days off: " + detail::shown(days_off, 200));
  detail::shift_layout layout(std::move(file));
  layout.add_shifts(shifts);
  detail::with_place("days off", [&] { layout.add_days_off(days_off, options); });
  return std::move(layout).finish();
}

}  // namespace flowshop
