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
#include <flowshop/io/timetable/parts.hpp>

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
        weeks_(stations_.size()),
        days_off_(stations_.size()),
        extra_shifts_(stations_.size()) {}

  /// Each line is for all machines or, behind `MACHINE=`, for one. Its own replace the others.
  void add_shifts(std::string_view text, const read_options& options) {
    working_week common;
    while (!text.empty()) {
      std::string_view line = take_until(text, '\n');
      const std::vector<machine_id> own = take_machines(line, "shifts");
      std::string weekly;
      bool dated = false;
      while (!line.empty()) {
        const std::string_view part = take_until(line, ';');
        const bool extra = add_extra_shift(trim(part), own, options);
        if (!extra) weekly.append(weekly.empty() ? "" : ";").append(part);
        dated = dated || extra;
      }
      if (dated && trim(weekly).empty()) continue;
      if (own.empty()) common.add(weekly);
      for (const machine_id k : own) weeks_[k].add(weekly);
    }
    if (common.spans().empty()) common.add("00:00-24:00");
    for (working_week& week : weeks_) {
      if (week.spans().empty()) week = common;
    }
  }

  /// The lines are as for the shifts, but a machine's own add to the others.
  void add_days_off(std::string_view text, const read_options& options) {
    while (!text.empty()) {
      std::string_view line = take_until(text, '\n');
      const std::vector<machine_id> own = take_machines(line, "days off");
      const char separator = contains(line, ";") ? ';' : ',';
      while (!line.empty()) {
        const std::string_view entry = trim(take_until(line, separator));
        if (entry.empty()) continue;
        const auto [from, to] = read_period(entry, options, &shop_.warnings);
        add_span(days_off_, own, {(from - *shop_.start).count(), (to - *shop_.start).count()});
      }
    }
  }

  instance_file finish() && {
    const auto is_empty = [](const std::vector<time_span>& spans) { return spans.empty(); };
    const auto is_open = [](const working_week& week) {
      return week.total() == working_week::length;
    };
    if (!std::ranges::all_of(extra_shifts_, is_empty) && std::ranges::all_of(days_off_, is_empty) &&
        std::ranges::all_of(weeks_, is_open)) {
      throw invalid_input("a shift with a date adds to the weekly shifts; give those too");
    }
    for (machine_id k = 0; k < weeks_.size(); ++k) refuse_misfits(k);
    const ticks end = weeks_needed() * working_week::length;
    shop_.shifts_until = time_at(end, rounding::down);
    for (machine_id k = 0; k < weeks_.size(); ++k) {
      std::vector<time_span>& breaks = stations_[k]->breaks;
      for (const time_span each : closed_spans(k, end)) {
        time_span& added = breaks.emplace_back();
        added.from = time_at(each.from, rounding::up);
        added.to = time_at(each.to, rounding::down);
      }
      breaks = united(std::move(breaks));
    }
    return std::move(shop_).finish(format_);
  }

 private:
  // Takes `MACHINE=` off the line. Without it there are none.
  std::vector<machine_id> take_machines(std::string_view& line, const char* what) {
    std::vector<machine_id> found;
    if (!contains(line, "=")) return found;
    const std::string_view name = trim(take_until(line, '='));
    if (contains(name, ";") || contains(line, "=")) {
      fail<invalid_input>(
          {"give each machine's ", what, " on their own, apart from those for all"});
    }
    for (const machine* each : shop_.machines_named(name)) {
      found.push_back(
          static_cast<machine_id>(std::ranges::find(stations_, each) - stations_.begin()));
    }
    return found;
  }

  // To those machines, or else to all.
  static void add_span(std::vector<std::vector<time_span>>& spans,
                       const std::vector<machine_id>& own, time_span span) {
    for (std::size_t i = 0; i < (own.empty() ? spans.size() : own.size()); ++i) {
      spans[own.empty() ? i : own[i]].push_back(span);
    }
  }

  // "2027-03-13 06:00-12:00". False if it does not begin with a date.
  bool add_extra_shift(std::string_view text, const std::vector<machine_id>& own,
                       const read_options& options) {
    const std::string_view date = text.substr(0, text.find_first_of(" T"));
    if (date.empty() || !is_digit(date[0]) || contains(date, ":") || !parse_date(date))
      return false;
    std::string hours(text.substr(std::min(date.size() + 1, text.size())));
    if (const std::size_t joint = hours.find(".."); joint != std::string::npos)
      hours.replace(joint, 2, "-");
    working_week day;
    with_place("the shift of " + std::string(date), [&] {
      if (trim(hours).empty() || !is_digit(trim(hours)[0]))
        throw invalid_input("it needs hours, as in 06:00-14:00");
      day.add("Mon " + hours);
    });
    const ticks midnight =
        (read_moment(date, day_edge::beginning, options, &shop_.warnings) - *shop_.start).count();
    for (const time_span each : day.spans())
      add_span(extra_shifts_, own, {midnight + each.from, midnight + each.to});
    return true;
  }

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

  [[nodiscard]] std::vector<time_span> closed_spans(machine_id k, ticks end) const {
    const local_days today = day_of(*shop_.start);
    const local_days monday = today - (std::chrono::weekday(today) - std::chrono::Monday);
    std::vector<time_span> closed;
    const auto close = [&](time_span span) {
      span = {std::max<ticks>(span.from, 0), std::min(span.to, end)};
      if (span.from < span.to) closed.push_back(span);
    };
    ticks from = 0;
    for (ticks at = (monday - *shop_.start).count(); at < end; at += working_week::length) {
      for (const time_span shift : weeks_[k].spans()) {
        close({from, at + shift.from});
        from = at + shift.to;
      }
    }
    close({from, end});
    for (const time_span each : days_off_[k]) close(each);
    if (extra_shifts_[k].empty()) return closed;
    const std::vector<time_span> extra = united(extra_shifts_[k]);
    for (const time_span each : std::exchange(closed, {})) {
      for (const time_span part : between_breaks(each, extra)) closed.push_back(part);
    }
    return closed;
  }

  void refuse_misfits(machine_id k) const {
    const machine& station = *stations_[k];
    // In a plant, the job may have another line or machine, or be rejected.
    if (station.resumes || k >= shop_.machines.size() || !shop_.plant_jobs.empty() ||
        !station.stage.empty() || !extra_shifts_[k].empty())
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
      for (const auto* dated : {&days_off_[k], &extra_shifts_[k]}) {
        for (const time_span each : *dated) latest = std::max(latest, static_cast<double>(each.to));
      }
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
  // By those.
  std::vector<working_week> weeks_;
  std::vector<std::vector<time_span>> days_off_;
  std::vector<std::vector<time_span>> extra_shifts_;
};

}  // namespace detail

/// Makes all time outside `shifts`, such as "Mon-Fri 06:00-14:00; Sat 6-10", a break
/// of the machines, and so the `days_off`, such as "2027-03-08, 2027-12-24..2027-12-31". Either may
/// be empty. A further line such as "Oven=daily 0-24" gives one machine shifts or days off of its
/// own. A shift with a date, "2027-03-13 6-12", is an extra one, also on a day off. Of `options` it
/// takes `date_order` and `spell`. Throws `invalid_input`, also if the file has no `calendar`.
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
  for (std::string_view rest = days_off; !rest.empty();) {
    file.notes.push_back("days off: " + detail::shown(detail::take_until(rest, '\n'), 200));
  }
  detail::shift_layout layout(std::move(file));
  layout.add_shifts(shifts, options);
  detail::with_place("days off", [&] { layout.add_days_off(days_off, options); });
  return std::move(layout).finish();
}

}  // namespace flowshop
