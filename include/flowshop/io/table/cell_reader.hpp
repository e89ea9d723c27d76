#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/dates.hpp>
#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

inline constexpr const char* formula_advice =
    " is a formula or its error; mend it, and save the values";

/// What a header says of the times under it.
struct column_unit {
  std::optional<milliseconds> length;
  bool minutes_first = false;  ///< Its 1:30 is 90 seconds.

  column_unit() = default;
  /// From "min", "days from now" or "mm:ss".
  explicit column_unit(std::string_view text)
      : length(unit_named(text.substr(0, text.find(' ')))),
        minutes_first(is_one_of(text, "m:ss|mm:ss|min:s|min:sec")) {}
};

/// A cell, with what its messages need.
struct table_cell {
  std::string_view text;
  callback<std::string()> describe;
  column_unit unit;
  std::optional<std::size_t> column;  ///< If the user can give that another role.
};

/// Reads the numbers, durations and dates of one table, in the plan's unit. `survey` must have seen
/// them all, since one cell may show how another is meant.
class cell_reader {
 public:
  cell_reader(const read_options& options, instance_builder& shop, char separator)
      : options_(options), shop_(shop), separator_(separator) {}

  void survey(std::string_view text) {
    if (all_digits(text)) return;
    const readings both(text);
    point_ = point_ || (both.point && !both.comma);
    comma_ = comma_ || (both.comma && !both.point);
    if (both.ambiguous()) (contains(text, ",") ? unsure_comma_ : unsure_point_) = true;
    if (const std::optional<written_date> date = both.either() ? std::nullopt : parse_date(text)) {
      day_first_ = day_first_ || date->shown_order() == date_order::dmy;
      month_first_ = month_first_ || date->shown_order() == date_order::mdy;
      daytime_ = daytime_ || date->time != std::chrono::seconds(0);
    }
  }

  [[nodiscard]] decimal number(const table_cell& cell) const {
    const std::optional<decimal> value = plain(cell.text, cell);
    if (!value) refuse(cell);
    return *value;
  }

  decimal duration(const table_cell& cell, rounding way = rounding::down) {
    if (const std::optional<decimal> value = plain(cell.text, cell)) {
      const bool same = !cell.unit.length || cell.unit.length == shop_.unit_length;
      return same ? *value : shop_.in_unit(*value, *cell.unit.length, cell.describe, way);
    }
    const std::optional<decimal> length = milliseconds_in(cell);
    if (!length) refuse(cell);
    if (!shop_.unit_length) {
      throw invalid_input(cell.describe() + " is a duration, but " + unit_advice(options_));
    }
    if (!cell.unit.minutes_first && std::count(cell.text.begin(), cell.text.end(), ':') == 1 &&
        cell.unit.length.value_or(std::chrono::hours(1)) < std::chrono::hours(1)) {
      warn_once(said_clock_, cell, " is read as hours and minutes; else head it \"(mm:ss)\"");
    }
    return shop_.in_unit(*length, milliseconds(1), cell.describe, way);
  }

  /// A date, or the time from the start. A beginning before the start counts as 0.
  decimal moment(const table_cell& cell, day_edge edge) {
    const rounding way = edge == day_edge::end ? rounding::up : rounding::down;
    if (all_digits(cell.text)) return duration(cell, way);
    const std::optional<written_date> date = parse_date(cell.text);
    if (!shop_.start && kind_of(cell.text) == cell_kind::date) {
      throw invalid_input(cell.describe() + " is a calendar date; " + start_advice(options_));
    }
    if (!date) {
      const std::string text = lower(cell.text);
      if (std::string_view rest = text; shop_.start && take_clock(rest, false) && rest.empty()) {
        throw invalid_input(cell.describe() +
                            " may be a time of day or the time from the start; write a date before "
                            "it or a unit behind it");
      }
      if (shop_.start && kind_of(cell.text) == cell_kind::text) {
        throw invalid_input(cell.describe() + " is no number, and no date such as 2027-03-04");
      }
      return duration(cell, way);
    }
    const local_seconds when = resolve(*date, edge, cell);
    return shop_.time_of(edge == day_edge::end ? when : std::max(when, *shop_.start), way);
  }

 private:
  // By the cells that can be read in one way only; failing that, by the separator's custom.
  [[nodiscard]] std::optional<char> decimal_mark() const {
    if (options_.decimal_mark) return options_.decimal_mark;
    if (point_ != comma_) return point_ ? '.' : ',';
    if (point_) return std::nullopt;
    if (separator_ == ';') return unsure_point_ ? std::nullopt : std::optional(',');
    return unsure_comma_ || separator_ == '\t' ? std::nullopt : std::optional('.');
  }

  // `text` is all or part of the cell.
  [[nodiscard]] std::optional<decimal> plain(std::string_view text, const table_cell& cell) const {
    const readings both(text);
    if (!both.ambiguous()) return both.either();
    const std::optional<char> mark = decimal_mark();
    if (!mark || (text != cell.text && !options_.decimal_mark && !point_ && !comma_)) {
      throw invalid_input(cell.describe() +
                          " may have a decimal mark or a mark of thousands; give " +
                          option_text(options_, "decimal_mark", "point") + " or " +
                          option_text(options_, "decimal_mark", "comma"));
    }
    return *mark == ',' ? both.comma : both.point;
  }

  // Terms in falling units: "14 min", "1,5 h", "1h30", "1:30:15", "2 days, 4:00".
  [[nodiscard]] std::optional<decimal> milliseconds_in(const table_cell& cell) const {
    const std::string text = lower(cell.text);
    std::string_view rest = text;
    if (rest.empty() || rest.size() > 60 || rest.ends_with(':')) return std::nullopt;
    decimal total;
    milliseconds last = milliseconds::max();
    bool clock = false;
    while (!rest.empty()) {
      const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789.,"));
      if (clock && (std::min(digits.find_first_of(".,"), digits.size()) != 2 || digits[0] > '5'))
        return std::nullopt;
      rest = trim(rest.substr(digits.size()));
      const std::optional<milliseconds> unit = take_unit(rest, last, clock, cell.unit);
      const std::optional<decimal> count = plain(digits, cell);
      if (!unit || *unit >= last || !count) return std::nullopt;
      const std::optional<decimal> term = converted(*count, *unit, milliseconds(1));
      if (!term || term->places > 0 || term->digits > limits::value) return std::nullopt;
      total.digits += term->digits;
      last = *unit;
      skip_any(rest, ". ,");
    }
    return total;
  }

  // The unit of the term that ends here. One that names none has the sixtieth of the `last`.
  static std::optional<milliseconds> take_unit(std::string_view& rest, milliseconds last,
                                               bool& clock, const column_unit& column) {
    using std::chrono::hours;
    using std::chrono::minutes;
    const bool sixtieth = last == hours(1) || last == minutes(1);
    if (take(rest, ":")) {
      if (std::exchange(clock, true)) return sixtieth ? std::optional(last / 60) : std::nullopt;
      const bool two_parts = !contains(rest, ":");
      return two_parts && (column.minutes_first || contains(rest, "min")) ? minutes(1) : hours(1);
    }
    const std::string_view word = rest.substr(0, rest.find_first_of("0123456789., "));
    rest.remove_prefix(word.size());
    const std::optional<milliseconds> named =
        is_one_of(word, "m|'") ? minutes(1) : unit_named(word);
    if (!word.empty() && !(clock && named >= minutes(1) && named <= hours(1))) return named;
    return sixtieth ? std::optional(last / 60) : std::nullopt;
  }

  local_seconds resolve(const written_date& date, day_edge edge, const table_cell& cell) {
    std::optional<date_order> order = options_.date_order;
    if (!order && day_first_ != month_first_) {
      order = day_first_ ? date_order::dmy : date_order::mdy;
    }
    const local_seconds when = moment_of(date, order, edge, options_, cell.describe);
    if (date.zoned) warn_once(said_zone_, cell, " is taken as written, without its time zone");
    if (edge == day_edge::end && !daytime_) {
      warn_once(said_midnight_, cell,
                " is the beginning of that day; a date without a time of day is its end");
    }
    if (when + std::chrono::years(1) < *shop_.start) {
      warn_once(said_past_, cell, " is more than a year before the start");
    }
    return when;
  }

  void warn_once(bool& said, const table_cell& cell, const char* words) {
    if (!std::exchange(said, true)) shop_.warnings.push_back(cell.describe() + words);
  }

  [[noreturn]] void refuse(const table_cell& cell) const {
    throw invalid_input(cell.describe() + remedy(cell));
  }

  [[nodiscard]] std::string remedy(const table_cell& cell) const {
    if (means_nothing(cell.text)) return std::string(" is not a number") + skip_advice;
    switch (kind_of(cell.text)) {
      case cell_kind::date:
        return " looks like a calendar date; only a due date, a release or a deadline may be one, "
               "and it needs a day, a month and a year";
      case cell_kind::with_unit:
        return " has a unit or a clock time that cannot be read here; write a plain number or, for "
               "a time, the likes of 1:30 or 14 min";
      case cell_kind::formula:
        return formula_advice;
      default:
        if (!cell.column) return " is not a number";
        return " is not a number; correct it, or leave the column out with " +
               column_option(options_, *cell.column, "ignore");
    }
  }

  const read_options& options_;
  instance_builder& shop_;
  char separator_;
  // What some cell shows.
  bool point_ = false;
  bool comma_ = false;
  bool unsure_point_ = false;
  bool unsure_comma_ = false;
  bool day_first_ = false;
  bool month_first_ = false;
  bool daytime_ = false;  // A date that is not at 00:00.
  bool said_clock_ = false;
  bool said_zone_ = false;
  bool said_midnight_ = false;
  bool said_past_ = false;
};

}  // namespace flowshop::detail
