#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <flowshop/io/benchmark_readers.hpp>
#include <flowshop/io/decimal.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/number_lines.hpp>

// Detection looks at shapes and asks for no perfect fit, so that a damaged file reaches the reader
// that can say what is wrong with it.
namespace flowshop::detail {

inline bool looks_like_json(std::string_view text) {
  text = trim(text);
  if (take(text, "{")) return true;
  if (take(text, "//") || take(text, "/*")) return contains(text, "{");
  return take(text, "[") && trim(text).find_first_of("[{\"]") == 0;
}

/// The first `most` words of a line, or none unless they are all whole numbers.
inline std::vector<std::int64_t> whole_numbers(std::string_view line, std::size_t most) {
  std::vector<std::int64_t> numbers;
  while (numbers.size() < most && !trim(line).empty()) {
    const std::optional<decimal> number = parse_decimal(take_word(line));
    if (!number || number->places > 0) return {};
    numbers.push_back(number->digits);
  }
  return numbers;
}

/// How many lines in a row, from the current one, have `width` words.
inline std::size_t count_rows(number_lines lines, std::size_t width) {
  std::size_t rows = 0;
  for (; !lines.at_end() && lines.width() == width; lines.next_line()) ++rows;
  return rows;
}

inline bool all_rows_have(number_lines lines, std::size_t width) {
  while (!lines.at_end() && lines.width() == width) lines.next_line();
  return lines.at_end();
}

/// Twenty numbers a line, and 40, 50 or 100 times up to 100 followed by as many weights up to 10.
inline bool looks_like_wt(number_lines lines) {
  if (lines.width() != 20) return false;
  std::vector<std::int64_t> first;
  for (int row = 0; row < 15; ++row, lines.next_line()) {
    for (const std::int64_t number : whole_numbers(lines.line(), 20)) first.push_back(number);
  }
  const auto fits = [&](std::ptrdiff_t jobs) {
    if (std::ssize(first) < 2 * jobs) return false;
    const std::int64_t time = *std::max_element(first.begin(), first.begin() + jobs);
    const std::int64_t weight = *std::max_element(first.begin() + jobs, first.begin() + (2 * jobs));
    return time > 50 && time <= 100 && weight <= 10;
  };
  return fits(40) || fits(50) || fits(100);
}

/// After `n m`. Twenty jobs on ten machines give rows of twenty numbers in either layout.
inline file_format matrix_or_pairs(const number_lines& rows, shop_size size) {
  if (rows.width() != 2 * size.machines) return file_format::taillard;
  if (size.jobs != 2 * size.machines || count_rows(rows, size.jobs) > size.machines) {
    return file_format::vrf;
  }
  const std::vector<std::int64_t> row = whole_numbers(rows.line(), size.jobs);
  bool numbered = row.size() > 4 && (row[0] == 0 || row[0] == 1);
  for (std::size_t i = 2; i < row.size(); i += 2) numbered = numbered && row[i] == row[i - 2] + 1;
  return numbered ? file_format::vrf : file_format::taillard;
}

/// After two lines with a number each.
inline file_format vallada_or_sch(number_lines rows, shop_size size) {
  if (rows.width() != 3) return file_format::vallada;
  if (size.jobs != 3) return file_format::sch;
  rows.next_line();
  if (size.machines != 1 && size.machines != 3 && rows.width() != 3) return file_format::vallada;
  return count_rows(rows, size.machines) == 3 && all_rows_have(rows, size.machines)
             ? file_format::vallada
             : file_format::sch;
}

inline file_format detect_by_shape(number_lines lines) {
  std::vector<std::int64_t> head = whole_numbers(lines.line(), 6);
  const std::size_t width = head.size();
  const bool rectangular = all_rows_have(lines, lines.width());
  const bool tabs = contains(lines.line(), "\t");
  if (looks_like_wt(lines)) return file_format::wt;
  lines.next_line();
  if (width == 1 && lines.width() == 1)
    head.resize(2, parse_decimal(lines.line()).value_or(decimal{}).digits);
  if (head.size() < 2 || width > 5) return file_format::csv;
  const shop_size size{static_cast<std::size_t>(head[0]), static_cast<std::size_t>(head[1])};
  if (width == 1) {
    lines.next_line();
    return rectangular ? file_format::csv : vallada_or_sch(lines, size);
  }
  // A table without a header, unless its first row happens to describe the rest.
  if (rectangular) {
    const std::size_t rows = count_rows(lines, width);
    const bool described = (size.jobs == width && size.machines == rows) ||
                           (width == 2 && size.jobs == rows && size.machines <= 2);
    const bool maybe_cut = width == 2 && (rows == 0 || (size.machines == 2 && !tabs));
    if (!described && !maybe_cut) return file_format::csv;
  }
  if (width == 2) return matrix_or_pairs(lines, size);
  return lines.width() == size.jobs ? file_format::taillard : file_format::csv;
}

inline bool has_taillard_text(number_lines lines) {
  const bool begins = lower(lines.line().substr(0, 40)).starts_with("number of jobs, number of");
  lines.next_line();
  lines.next_line();
  return begins || lower(lines.line().substr(0, 40)).starts_with("processing times :");
}

inline file_format detect_format(std::string_view text) {
  if (looks_like_json(text)) return file_format::json;
  number_lines lines(text);
  if (has_taillard_text(lines)) return file_format::taillard;
  if (lines.starts_with_number()) return detect_by_shape(lines);
  if (number_lines title = lines; contains(text, "instance") && find_orlib_title(title)) {
    title.skip_prose();
    if (title.width() == 2 || contains(text, "+++")) return file_format::orlib;
  }
  // A title above a benchmark. Above rows of one width it is more likely the header of a table.
  lines.next_line();
  if (lines.width() > 2 || all_rows_have(lines, lines.width())) return file_format::csv;
  return detect_by_shape(lines);
}

}  // namespace flowshop::detail
