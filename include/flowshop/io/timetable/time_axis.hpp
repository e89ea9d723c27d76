#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/notation/dates.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>

namespace flowshop::detail {

/// Where a chart puts the times from 0 to `span`. With a calendar, nights and weekends would take
/// most of it, so each long break of all machines is drawn as one hour.
class time_axis {
 public:
  struct tick {
    ticks time;
    std::string label;
    std::string day;  ///< Where it differs from the last one's.
  };

  time_axis(std::span<const machine* const> machines, ticks span, const units& unit,
            const std::optional<calendar>& dates)
      : span_(span), unit_(unit), dates_(dates) {
    if (!dates) return;
    per_second_ = static_cast<double>(power_of_ten(unit.time_decimals)) /
                  std::chrono::duration<double>(dates->unit).count();
    std::vector<time_span> common{{0, span}};
    for (const machine* each : machines) {
      const std::vector<time_span> open = between_breaks({0, span}, breaks_before(*each, span));
      for (const time_span closed : std::exchange(common, {})) {
        for (const time_span part : between_breaks(closed, open)) common.push_back(part);
      }
    }
    for (const time_span each : common) {
      if (static_cast<double>(each.to - each.from) < 4 * hour()) continue;
      gap_places_.push_back(place(each.from));
      gaps_.push_back(each);
    }
  }

  [[nodiscard]] ticks span() const { return span_; }
  [[nodiscard]] bool has_gaps() const { return !gaps_.empty(); }

  /// The length of the axis up to `time`, in ticks.
  [[nodiscard]] double place(ticks time) const {
    time = std::clamp<ticks>(time, 0, span_);
    const auto next = std::partition_point(gaps_.begin(), gaps_.end(),
                                           [&](time_span each) { return each.from < time; });
    if (next == gaps_.begin()) return static_cast<double>(time);
    const auto [from, to] = next[-1];
    const double share =
        static_cast<double>(std::min(time, to) - from) / static_cast<double>(to - from);
    return gap_places_[static_cast<std::size_t>(next - gaps_.begin()) - 1] + (share * hour()) +
           static_cast<double>(std::max<ticks>(time - to, 0));
  }

  /// Round times, for an axis that is `width` pixels long.
  [[nodiscard]] std::vector<tick> round_times(double width) const {
    const double pixel = place(span_) / width;
    if (dates_) return clock_times(pixel);
    ticks step = 1;
    for (int i = 0; static_cast<double>(step) < 80 * pixel; ++i) {
      step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    }
    std::vector<tick> all;
    for (ticks at = 0; at <= span_; at += step) all.push_back({at, unit_.time(at), ""});
    return all;
  }

 private:
  [[nodiscard]] double hour() const { return 3600 * per_second_; }

  // The beginning of each working period, and the round times within it that leave room.
  [[nodiscard]] std::vector<tick> clock_times(double pixel) const {
    const double room = 36 * pixel;
    const std::chrono::seconds step = clock_step(std::max(room, 1.0) / per_second_);
    std::vector<tick> all;
    double free_from = 0;
    double day_free_from = 0;
    std::string last_day;
    const auto add = [&](ticks time) {
      if (place(time) < free_from) return;
      free_from = place(time) + room;
      const local_seconds moment = dates_->moment(time, unit_);
      all.push_back({time, clock_text(moment), ""});
      if (place(time) < day_free_from || day_text(moment) == last_day) return;
      day_free_from = place(time) + (2.6 * room);
      all.back().day = weekday_text(moment) + " " + (last_day = day_text(moment));
    };
    for (const time_span period : between_breaks({0, span_}, gaps_)) {
      add(period.from);
      const double end = place(period.to) + (period.to == span_ ? 0 : hour() - room);
      const local_seconds begin = dates_->moment(period.from, unit_);
      const local_seconds last = dates_->moment(period.to, unit_);
      for (local_seconds at = begin + step - (begin.time_since_epoch() % step); at <= last;
           at += step) {
        const double exact = static_cast<double>((at - dates_->start).count()) * per_second_;
        const auto time = static_cast<ticks>(std::llround(exact));
        if (place(time) <= end) add(time);
      }
    }
    return all;
  }

  static std::chrono::seconds clock_step(double least) {
    for (const int step : {1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10'800, 21'600, 43'200}) {
      if (step >= least) return std::chrono::seconds(step);
    }
    return std::chrono::days(std::llround(std::min(std::ceil(least / 86'400), 1e8)));
  }

  static std::string weekday_text(local_seconds moment) {
    std::string name(weekday_names[std::chrono::weekday(day_of(moment)).iso_encoding() - 1], 0, 3);
    name[0] = static_cast<char>(name[0] - 'a' + 'A');
    return name;
  }

  ticks span_;
  units unit_;
  std::optional<calendar> dates_;
  double per_second_ = 1;  // In ticks.
  std::vector<time_span> gaps_;
  std::vector<double> gap_places_;
};

}  // namespace flowshop::detail
