#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <flowshop/io/benchmark/number_lines.hpp>
#include <flowshop/io/benchmark/readers.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/decimal.hpp>

// Detection looks at shapes and asks for no perfect fit, so that a damaged file reaches the reader
// that can say what is wrong with it.
namespace flowshop::detail {

inline bool looks_like_json(std::string_view text) {
  text = trim(text);
  if (take(text, "{")) return true;
  if (take(text, "//") || take(text, "/*")) return contains(text, "{");
  return take(text, "[") && trim(text).find_first_of("[{\"]") == 0;
}

/// The modelling language whose data the text is, or nothing. They have no fixed names for things,
/// so they cannot be read.
inline std::string_view modelling_language(std::string_view text) {
  std::string_view rest = trim(text);
  while (true) {
    if (take(rest, "/*")) {
      rest.remove_prefix(std::min(rest.size(), std::min(rest.find("*/"), rest.size()) + 2));
    } else if (take(rest, "%") || take(rest, "//") || take(rest, "#")) {
      take_until(rest, '\n');
    } else {
      break;
    }
    rest = trim(rest);
  }
  if (!contains(rest, ";")) return {};
  const std::string start = lower(rest.substr(0, 80));
  std::string_view words = start;
  if (is_one_of(take_word(words), "param|param:|set|data;") && contains(rest, ":=")) return "AMPL";
  const std::size_t end = start.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_: \t");
  const bool assigns = end != 0 && end != std::string::npos && start[end] == '=';
  if (!assigns || start.starts_with("sep=") ||
      !(contains(rest, "];") || contains(rest, "]);") || contains(rest, "]#;") ||
        contains(rest, ">};") || contains(rest, "[|")))
    return {};
  if (contains(rest, "[|") || contains(rest, "array2d") || trim(text).starts_with('%'))
    return "MiniZinc";
  const std::size_t open = rest.find('[');
  return trim(rest.substr(open + 1)).starts_with('[') || contains(text, "//") ? "OPL"
                                                                              : "OPL or MiniZinc";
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

/// The same, where a bare matrix may follow too. Unlike those two, it has rows of one width.
inline file_format after_two_sizes(const number_lines& rows, shop_size size) {
  const std::size_t width = rows.width();
  const std::size_t height = count_rows(rows, width);
  number_lines after = rows;
  for (std::size_t i = 0; i < height; ++i) after.next_line();
  if (after.at_end() && width == size.jobs && height == size.machines) return file_format::taillard;
  if (width != size.machines) return vallada_or_sch(rows, size);
  const bool sch = width == 3 && height == 3 && (after.width() == 1 || size.jobs == 1);
  return sch || width == size.jobs ? vallada_or_sch(rows, size) : file_format::taillard;
}

/// Whether the rows under the sizes have labels or a header, which only a table can.
inline bool has_labels(const number_lines& rows) {
  std::string_view line = rows.line();
  return rows.width() > 1 && !rows.starts_with_number() && !means_nothing(take_word(line)) &&
         !lower(rows.line().substr(0, 40)).starts_with("processing times");
}

/// Whether a row per job is followed by rows as wide as there are jobs. One such row more may be
/// Vallada's due dates.
inline bool has_setup_rows(number_lines rows, shop_size size) {
  const std::size_t height = count_rows(rows, size.machines);
  if (size.jobs == size.machines) return size.jobs > 1 && height >= 2 * size.jobs;
  if (height != size.jobs || size.jobs == 1) return false;
  for (std::size_t i = 0; i < height; ++i) rows.next_line();
  if (rows.width() == 1 && lower(rows.line()).starts_with('m')) rows.next_line();
  return count_rows(rows, size.jobs) > 1;
}

/// Whether one number stands alone above rows of pairs.
inline bool has_line_count(number_lines rows, shop_size size) {
  if (rows.width() != 1 || !rows.starts_with_number()) return false;
  rows.next_line();
  return rows.width() == 2 * size.machines;
}

/// Whether a row of small counts, one for each stage, stands above a row per stage.
inline bool has_machine_counts(number_lines rows, shop_size size) {
  const std::vector<std::int64_t> counts = whole_numbers(rows.line(), size.machines + 1);
  const auto is_count = [&](std::int64_t count) {
    return count >= 1 && static_cast<std::size_t>(count) <= std::max<std::size_t>(size.jobs, 10);
  };
  if (counts.size() != size.machines || !std::ranges::all_of(counts, is_count)) return false;
  rows.next_line();
  const std::size_t height = count_rows(rows, size.jobs);
  return size.jobs == size.machines ? height == size.machines : height > 0;
}

inline file_format detect_by_shape(number_lines lines) {
  if (lines.starts_with_number() && has_setup_section(lines)) return file_format::sdst;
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
    if (rectangular || has_labels(lines)) return file_format::csv;
    return has_setup_rows(lines, size) ? file_format::sdst : after_two_sizes(lines, size);
  }
  if (has_labels(lines)) return file_format::csv;
  if (width == 2 && has_line_count(lines, size)) return file_format::distributed;
  if (width == 2 && !rectangular && has_machine_counts(lines, size)) return file_format::hybrid;
  if (width == 2 && !rectangular && has_setup_rows(lines, size)) return file_format::sdst;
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
  if (const std::string_view language = modelling_language(text); !language.empty()) {
    throw invalid_input("this is " + std::string(language) +
                        " data, which cannot be read; save the times as a table with a row per job "
                        "and a column per machine");
  }
  if (looks_like_json(text)) return file_format::json;
  number_lines lines(text);
  if (has_taillard_text(lines)) return file_format::taillard;
  if (lines.starts_with_number()) return detect_by_shape(lines);
  if (const std::string head = lower(text.substr(0, 2000));
      contains(head, "problem size:") && contains(head, "process times:")) {
    return file_format::wtsds;
  }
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
