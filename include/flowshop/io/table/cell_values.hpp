#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <flowshop/io/dates.hpp>
#include <flowshop/io/decimal.hpp>
#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/text.hpp>

namespace flowshop::detail {

/// Removes what may stand between groups of thousands when the decimal mark is `mark`.
constexpr bool take_group_mark(std::string_view& text, char mark) {
  return take(text, mark == '.' ? "," : ".") || take(text, " ") || take(text, "'") ||
         take(text, "\xC2\xA0") || take(text, "\xE2\x80\xAF") || take(text, "\xE2\x80\x99");
}

/// A number with `mark` before its decimals, and maybe with its thousands in groups.
inline std::optional<decimal> parse_marked(std::string_view text, char mark) {
  text = trim(text);
  std::string plain = take_sign(text) ? "-" : "+";
  const std::string_view first = take_digits(text);
  plain += first;
  while (take_group_mark(text, mark)) {
    const std::string_view group = take_digits(text);
    if (first.empty() || first.size() > 3 || first[0] == '0' || group.size() != 3) return {};
    plain += group;
  }
  plain += text;
  std::replace(plain.begin(), plain.end(), mark, '.');
  return parse_decimal(plain);
}

/// A cell under either decimal mark. The two differ only for the likes of 1,250.
struct readings {
  std::optional<decimal> point;
  std::optional<decimal> comma;

  explicit readings(std::string_view text) {
    if (all_digits(text)) {
      point = comma = parse_decimal(text);
    } else {
      point = parse_marked(text, '.');
      comma = parse_marked(text, ',');
    }
  }

  [[nodiscard]] bool ambiguous() const { return point && comma && point != comma; }
  [[nodiscard]] std::optional<decimal> either() const { return point ? point : comma; }
};

enum class cell_kind : std::uint8_t { empty, number, with_unit, date, formula, text };

/// "2027-03-01", "1/3/27", "1-Mar", "March 1, 2027", each maybe with a time of day.
inline bool looks_like_date(std::string_view text) {
  std::string_view rest = text;
  if (!take_digits(rest).empty() && rest.size() > 1 && contains("-/.", rest.substr(0, 1))) {
    const std::string mark(rest.substr(0, 1));
    if (take(rest, mark) && !take_digits(rest).empty() && take(rest, mark)) return true;
  }
  if (text.size() > 40 || std::none_of(text.begin(), text.end(), is_digit)) return false;
  return parse_date(text) ||
         header(text).has_word(
             "jan|feb|mar|apr|may|jun|jul|aug|sep|sept|oct|nov|dec|january|february|march|april|"
             "june|july|august|september|october|november|december");
}

/// "5 min", "1h30", "1:30".
inline bool looks_like_duration(std::string_view text) {
  if (!is_digit(text.front())) return false;
  text = trim(text.substr(std::min(text.find_first_not_of("0123456789.,"), text.size())));
  if (take(text, ":")) return !take_digits(text).empty();
  const std::string unit = lower(text.substr(0, text.find_first_of("0123456789., ")));
  return unit_named(unit) || unit == "m" || unit == "'";
}

inline cell_kind kind_of(std::string_view cell) {
  cell = trim(cell);
  if (cell.empty()) return cell_kind::empty;
  if (readings(cell).either()) return cell_kind::number;
  if (looks_like_date(cell)) return cell_kind::date;
  if (looks_like_duration(cell)) return cell_kind::with_unit;
  const bool failed = is_one_of(cell, "#N/A|#REF!|#VALUE!|#DIV/0!|#NAME?|#NUM!");
  return failed || cell.starts_with('=') ? cell_kind::formula : cell_kind::text;
}

/// Whether the cell was meant for a number.
inline bool holds_value(std::string_view cell) {
  if (all_digits(cell)) return !cell.empty();
  const cell_kind kind = kind_of(cell);
  return kind == cell_kind::number || kind == cell_kind::with_unit;
}

/// "M2" as "m" and 2.
struct numbered_name {
  std::string stem;
  std::int64_t number = 0;
};

inline std::optional<numbered_name> split_number(std::string_view name) {
  const std::size_t cut = name.find_last_not_of("0123456789") + 1;
  const std::optional<decimal> number = parse_decimal(name.substr(cut));
  if (!number) return std::nullopt;
  return numbered_name{header(name.substr(0, cut)).joined, number->digits};
}

}  // namespace flowshop::detail
