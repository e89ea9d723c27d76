#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/decimal.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/units.hpp>

namespace flowshop::detail {

/// What a cell's format says about its number (ECMA-376, part 1, 18.8.30 and 18.8.31).
struct number_format {
  bool date = false;
  bool clock = false;
  bool percent = false;
  int decimals = 6;        ///< For a number that has too many, as a third has.
  std::size_t digits = 0;  ///< With leading zeros, as in order 00042.
  std::string unit;        ///< A unit of time that it shows behind the number.

  number_format() = default;

  explicit number_format(std::string_view code) {
    std::string plain;  // The first section, without text, colours and locales.
    std::string shown;  // That text.
    while (!code.empty() && code.front() != ';') {
      if (take(code, "\"")) {
        shown += take_until(code, '"');
      } else if (take(code, "[")) {
        const std::string inner = lower(take_until(code, ']'));
        clock = clock || (!inner.empty() && inner.find_first_not_of("hms") == std::string::npos);
      } else {
        const bool literal = take(code, "\\");
        const bool escape = literal || take(code, "_") || take(code, "*");
        if (!escape) plain += code.front();
        if (literal && !code.empty()) shown += code.front();
        code.remove_prefix(code.empty() ? 0 : 1);
      }
    }
    plain = lower(plain);
    if (const auto length = unit_named(lower(trim(shown)))) unit = " " + unit_name(*length);
    if (contains(plain, "general")) return;
    const auto has = [&](const char* letters) {
      return plain.find_first_of(letters) != std::string::npos;
    };
    clock = clock || has("hs");
    date = has("dy") || (has("m") && !clock);
    percent = has("%");
    if (has("0#") && !has("e?")) {
      const std::string_view fraction =
          std::string_view(plain).substr(std::min(plain.find('.'), plain.size()));
      const auto is_place = [](char c) { return c == '0' || c == '#'; };
      decimals = static_cast<int>(std::min<std::ptrdiff_t>(
          std::count_if(fraction.begin(), fraction.end(), is_place), limits::decimals));
    }
    if (plain.size() < 20 && plain.find_first_not_of('0') == std::string::npos)
      digits = plain.size();
  }

  /// One of those that a workbook names only by a number.
  static number_format built_in(std::size_t id) {
    const auto within = [&](std::size_t low, std::size_t high) { return id >= low && id <= high; };
    if (id == 22) return number_format("d h");
    if (within(18, 21) || within(32, 35) || within(45, 47)) return number_format("h");
    if (within(14, 17) || within(27, 36) || within(50, 58)) return number_format("d");
    if (within(9, 10)) return number_format("0%");
    if (within(1, 4)) return number_format(id % 2 == 0 ? "0.00" : "0");
    return {};
  }
};

/// A count of days as a date, a date and a time, or a duration; nothing past the year 9999. The
/// system of 1900 counts a 29 February that there never was.
inline std::optional<std::string> serial_text(decimal value, const number_format& format,
                                              bool from_1904) {
  using namespace std::chrono_literals;
  const double count = static_cast<double>(value.digits) / std::pow(10.0, value.places);
  if (count < 0 || count > 2'950'000) return std::nullopt;
  const std::int64_t thousandths = std::llround(count * 86'400'000);
  const std::chrono::seconds time((thousandths + 500) / 1000);
  // No plan is due in the first weeks of the count: "d h:mm" shows a duration.
  if (!format.date || (format.clock && count < 61)) {
    const std::string last = decimal_text(thousandths % 60'000, 3);
    return zero_padded(thousandths / 3'600'000, 1) + ":" +
           zero_padded(thousandths / 60'000 % 60, 2) +
           (thousandths % 60'000 < 10'000 ? ":0" : ":") + last;
  }
  const local_days first =
      from_1904 ? local_days(1904y / 1 / 1) : local_days(1899y / 12 / (count < 61 ? 31 : 30));
  const local_seconds moment = first + time;
  return format.clock || moment != day_of(moment) ? moment_text(moment) : day_text(moment);
}

/// Text that a table reads as that number under either decimal mark.
inline std::string number_text(decimal value, const number_format& format) {
  if (format.percent)
    return decimal_text(value.digits, value.places - 2) +
           std::string(static_cast<std::size_t>(std::max(2 - value.places, 0)), '0') + "%";
  if (value.places == 0 && value.digits >= 0) return zero_padded(value.digits, format.digits);
  const std::string text = decimal_text(value.digits, value.places);
  return value.places == 3 && readings(text).ambiguous() ? text + "0" : text;
}

constexpr decimal rounded_to(decimal value, int places) {
  if (value.places <= places) return value;
  if (value.places - places > 18) return {};
  const std::int64_t step = power_of_ten(value.places - places);
  return simplified((value.digits + ((value.digits < 0 ? -step : step) / 2)) / step, places);
}

}  // namespace flowshop::detail
