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

#include <flowshop/io/notation/dates.hpp>
#include <flowshop/io/read_sequence.hpp>
#include <flowshop/io/reading/instance_builder.hpp>
#include <flowshop/model/running_plan.hpp>

namespace flowshop {

/// A timetable as a file has it, with its times as they are written.
struct written_timetable {
  struct operation {
    std::string job;
    std::string line;
    std::string machine;
    std::string start;
    std::string end;
  };

  std::vector<operation> operations;
  std::string start;  ///< Of its calendar, if it has one.
  std::string unit;
};

/// Gives the timetable in a JSON result, as `json_timetable_reader` does.
using json_times_reader = written_timetable (*)(std::string_view text);

namespace detail {

/// A table with a row per operation, or with the columns "start MACHINE" and "end MACHINE".
inline written_timetable timetable_in_table(std::string_view text) {
  const cell_grid grid(text);
  const auto jobs = find_job_header(grid);
  if (!jobs)
    throw invalid_input("it has no column \"job\"; give a file that was written as a timetable");
  const auto find = [&](const std::string& title) {
    std::size_t at = 0;
    while (at < grid.reach(jobs->first) && lower(grid.cell(jobs->first, at)) != lower(title)) ++at;
    return at < grid.reach(jobs->first) ? std::optional(at) : std::nullopt;
  };
  const std::optional<std::size_t> lines = find("line");
  const std::optional<std::size_t> machines = find("machine");
  written_timetable found;
  for (std::size_t at = 0; at < grid.reach(jobs->first); ++at) {
    const std::string_view title = grid.cell(jobs->first, at);
    if (machines ? lower(title) != "start" : !lower(title).starts_with("start ")) continue;
    const std::string_view rest = title.substr(std::string_view("start").size());
    const std::optional<std::size_t> ends = find("end" + std::string(rest));
    for (std::size_t row = jobs->first + 1; row < grid.row_count(); ++row) {
      const auto cell = [&](std::optional<std::size_t> column) {
        return std::string(column ? name_in_cell(grid.cell(row, *column)) : "");
      };
      if (cell(at).empty() && cell(ends).empty()) continue;
      found.operations.push_back({cell(jobs->second), cell(lines),
                                  machines ? cell(machines) : std::string(trim(rest)), cell(at),
                                  cell(ends)});
    }
    if (machines) break;
  }
  return found;
}

/// Turns written times into those of a file, whose unit it makes as fine as they need.
class time_reader {
 public:
  time_reader(const instance_file& file, const read_options& options)
      : shop(file), dates_(file.calendar), units_(file.units), options_(options) {}

  /// Numbers then count from that start.
  void follow(const written_timetable& old) {
    if (!dates_) return;
    if (old.start.empty()) return refuse_serial_dates(old);
    const auto unit = unit_named(lower(old.unit));
    if (!unit) throw invalid_input("its \"unit\" is none of time");
    const calendar own{read_moment(old.start, day_edge::beginning, options_), *unit};
    if (own != *dates_) origin_ = own;
  }

  ticks operator()(std::string text, callback<std::string()> place) {
    const auto describe = [&] { return place() + " " + in_quotes(text); };
    std::optional<decimal> value = parse_decimal(text);
    if (!value && !parse_date(text)) {
      std::replace(text.begin(), text.end(), ',', '.');
      value = parse_decimal(text);
    }
    if (value && origin_) {
      value = time_of(origin_->moment(value->digits, {value->places, 0}));
    } else if (!value && parse_date(text)) {
      if (!dates_) throw invalid_input(describe() + " is a date; " + start_advice(options_));
      value = time_of(read_moment(text, day_edge::beginning, options_));
    }
    if (!value)
      throw invalid_input(describe() + " is neither a number nor a date such as 2027-03-09T10:00");
    if (value->digits < 0) throw invalid_input(describe() + " is before the plan's start, time 0");
    return shop.scaled(value, quantity::time, describe);
  }

  instance_builder shop;

 private:
  // A spreadsheet's count of days would put the whole plan into the future.
  void refuse_serial_dates(const written_timetable& old) const {
    using namespace std::chrono;
    constexpr double days_off_the_start = 366;
    const double start =
        duration<double, days::period>(dates_->start - local_days(1899y / December / 30)).count();
    const auto is_serial = [&](const written_timetable::operation& each) {
      const std::string_view whole =
          std::string_view(each.start).substr(0, each.start.find_first_of(".,"));
      const std::optional<decimal> value = parse_decimal(whole);
      return value && std::abs(static_cast<double>(value->digits) - start) < days_off_the_start;
    };
    if (!std::ranges::all_of(old.operations, is_serial)) return;
    throw invalid_input(
        "starts such as " + old.operations[0].start +
        " look like a spreadsheet's numbers for dates; format those cells as dates");
  }

  // Dates are written to the second, so a time that gives this one is what it stands for.
  decimal time_of(local_seconds moment) {
    const double units = std::chrono::duration<double>(moment - dates_->start) / dates_->unit;
    const ticks nearest =
        std::llround(units * static_cast<double>(power_of_ten(units_.time_decimals)));
    if (dates_->moment(nearest, units_) == moment) return simplified(nearest, units_.time_decimals);
    return shop.time_of(moment, rounding::down);
  }

  std::optional<calendar> dates_;
  std::optional<calendar> origin_;
  units units_;
  const read_options& options_;
};

inline written_timetable timetable_in_file(std::string_view bytes, json_times_reader json) {
  const std::string text = decode(bytes).text;
  if (looks_like_json(text) && json == nullptr) {
    throw invalid_input("this is JSON; pass json_timetable_reader from <flowshop/ext/json.hpp>");
  }
  written_timetable found = looks_like_json(text) ? json(text) : timetable_in_table(text);
  if (found.operations.empty())
    throw invalid_input("it has no starts; give a file that was written as a timetable");
  return found;
}

}  // namespace detail

/// The timetable at `path`, as this library writes it in CSV or JSON, perhaps with actual starts
/// typed over the planned ones. An operation without a start has not begun. `now` is a time or a
/// date. If those have more decimals than `today`, that gets finer units. Of `options` it takes
/// `date_order` and `spell`. Throws `invalid_input`.
[[nodiscard]] inline running_plan read_running_plan(instance_file& today, const std::string& path,
                                                    const std::string& now,
                                                    json_times_reader json = nullptr,
                                                    const read_options& options = {}) {
  detail::time_reader time_of(today, options);
  const auto name_of_now = [&] { return detail::option_text(options, "now"); };
  running_plan found{{}, time_of(now, name_of_now)};
  const int decimals_of_now = time_of.shop.time_decimals();
  const auto now_in_unit = [&] {
    return time_of.shop.scaled(detail::decimal{found.now, decimals_of_now}, detail::quantity::time,
                               name_of_now);
  };
  detail::parse_file(path, [&](std::string_view bytes) {
    const written_timetable old = detail::timetable_in_file(bytes, json);
    time_of.follow(old);
    for (int decimals = -1; std::exchange(decimals, time_of.shop.time_decimals()) < decimals;) {
      found.operations.clear();
      for (const written_timetable::operation& each : old.operations) {
        const auto place = [&] { return "job " + each.job + " on " + each.machine + ": the time"; };
        found.operations.push_back(
            {each.job, each.line, each.machine,
             each.start.empty() ? now_in_unit() : time_of(each.start, place)});
        if (!each.end.empty()) found.operations.back().end = time_of(each.end, place);
      }
    }
  });
  found.now = now_in_unit();
  today = std::move(time_of.shop).finish(today.format);
  return found;
}

}  // namespace flowshop
