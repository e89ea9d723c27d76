#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/ext/xlsx/number_format.hpp>
#include <flowshop/ext/xlsx/package.hpp>
#include <flowshop/io/dates.hpp>
#include <flowshop/io/encoding.hpp>
#include <flowshop/io/workbook.hpp>

namespace flowshop::detail {

/// What the sheets of a workbook share.
struct xlsx_context {
  std::vector<std::string> strings;
  std::vector<number_format> styles;
  bool from_1904 = false;
  /// Its writer leaves the formulas to whoever opens it, and may have stored 0 for each.
  bool never_computed = false;
};

/// As a text file would give it: valid UTF-8, with `_x000D_` and its like as characters.
inline std::string xlsx_text(std::string_view raw) {
  std::string text;
  while (!raw.empty()) {
    unsigned code = 0;
    if (raw.starts_with("_x") && raw.size() >= 7 && raw[6] == '_' &&
        std::from_chars(&raw[2], &raw[6], code, 16).ptr == &raw[6]) {
      append_character(text, code == 0 || (code >= 0xD800 && code < 0xE000) ? no_character : code);
      raw.remove_prefix(7);
    } else {
      append_character(text, take_character(raw));
    }
  }
  unify_line_ends(text);
  return text;
}

/// A shared or an inline string: plain, or in runs. Phonetic guides are left out.
inline std::string rich_text(pugi::xml_node string) {
  std::string raw = child_named(string, "t").child_value();
  for_each_child(string, "r",
                 [&](pugi::xml_node run) { raw += child_named(run, "t").child_value(); });
  return xlsx_text(raw);
}

/// A row from 1 and a column from 0.
struct cell_address {
  std::size_t row = 0;
  std::size_t column = 0;

  static cell_address parse(std::string_view text) {
    std::string_view rest = text;
    std::size_t column = 0;
    for (; !rest.empty() && rest[0] >= 'A' && rest[0] <= 'Z' && column < 1000;
         rest.remove_prefix(1)) {
      column = (26 * column) + static_cast<std::size_t>(rest[0] - 'A') + 1;
    }
    const std::optional<unsigned> row = take_count(rest, 1, 7);
    if (column == 0 || !row || !rest.empty()) refuse_damaged(in_quotes(text) + " is no cell");
    return {*row, column - 1};
  }

  [[nodiscard]] std::string text() const {
    std::string letters;
    for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
      letters.insert(letters.begin(), static_cast<char>('A' + ((rest - 1) % 26)));
    }
    return "cell " + letters + std::to_string(row);
  }
};

/// Turns the XML of one worksheet into its grid.
class worksheet_reader {
 public:
  explicit worksheet_reader(const xlsx_context& book) : book_(book) {}

  /// A tree takes six times the room of its text, so the rows are parsed a few at a time.
  sheet_cells read(std::string_view xml, const std::string& path) && {
    const auto [begin, end] = find_rows(xml);
    const xml_tree frame(std::string(xml.substr(0, begin)).append(xml.substr(end)), path);
    const pugi::xml_node sheet = frame.root();
    for_each_child(child_named(sheet, "mergeCells"), "mergeCell", [&](pugi::xml_node merge) {
      std::string_view range = attribute_of(merge, "ref");
      const cell_address first = cell_address::parse(take_until(range, ':'));
      const cell_address last = range.empty() ? first : cell_address::parse(range);
      if (last.row > first.row) merged_to_[{first.row, first.column}] = last.row;
    });
    const pugi::xml_node data = child_named(sheet, "sheetData");
    read_rows(data);
    const std::string_view tag = data.name();
    const std::string row_end = "</" + std::string(tag.substr(0, tag.find(':') + 1)) + "row>";
    for (std::string_view rows = xml.substr(begin, end - begin); !rows.empty();) {
      const std::size_t last = std::min(rows.find(row_end, 1U << 16U), rows.size());
      const std::string_view piece = rows.substr(0, last + row_end.size());
      read_rows(xml_tree(std::string("<rows>").append(piece).append("</rows>"), path).root());
      rows.remove_prefix(piece.size());
    }
    if (hidden_rows_ > 0) {
      warn(count_of(hidden_rows_, "hidden row") + ", from row " + std::to_string(first_hidden_) +
           " on: read like the others; delete what is not to be planned");
    }
    for_each_child(child_named(sheet, "cols"), "col", [&](pugi::xml_node columns) {
      const std::size_t first = columns.attribute("min").as_uint();
      if (columns.attribute("hidden").as_bool() && first <= width_) {
        warn("column " + std::to_string(first) + " is hidden, but read like the others");
      }
    });
    return std::move(result_);
  }

 private:
  struct merged_cell {
    std::size_t last_row;
    std::string text;
  };

  void warn(std::string words) { result_.warnings.push_back(std::move(words)); }

  // What lies between the tags of `sheetData`, or nothing if they are written in an unusual way.
  static std::pair<std::size_t, std::size_t> find_rows(std::string_view xml) {
    constexpr std::string_view tag = "sheetData>";
    const std::size_t first = xml.find(tag);
    const std::size_t last = xml.rfind(tag);
    const std::size_t end = xml.rfind("</", last);
    if (first == last || end == std::string_view::npos || end < first) return {0, 0};
    return {first + tag.size(), end};
  }

  void read_rows(pugi::xml_node parent) {
    for_each_child(parent, "row", [&](pugi::xml_node row) { read_row(row); });
  }

  void read_row(pugi::xml_node row) {
    const std::size_t number = row.attribute("r").as_uint(static_cast<unsigned>(at_.row + 1));
    if (number <= at_.row) refuse_damaged("row " + std::to_string(number) + " is out of order");
    at_ = {number, 0};
    cells_.clear();
    bool numbers = false;
    for_each_child(row, "c", [&](pugi::xml_node cell) {
      if (const pugi::xml_attribute name = cell.attribute("r"); !name.empty()) {
        const std::size_t column = cell_address::parse(name.value()).column;
        if (column < at_.column) refuse_damaged(std::string(name.value()) + " is out of order");
        at_.column = column;
      }
      if (std::string text = text_of(cell); !text.empty()) {
        numbers = numbers || is_digit(text.front());
        count_bytes(text.size());
        cells_.emplace_back(at_.column, std::move(text));
      }
      ++at_.column;
    });
    fill_down(numbers);
    if (cells_.empty()) return;
    width_ = std::max(width_, cells_.back().first + 1);
    count_bytes(4 * (cells_.back().first + 1));
    for (const auto& [column, text] : cells_) result_.grid.put(number, column, text);
    if (row.attribute("hidden").as_bool() && hidden_rows_++ == 0) first_hidden_ = number;
  }

  // A cell that is merged over several jobs holds for each. A title or a header stands only once.
  void fill_down(bool numbers) {
    std::erase_if(merged_, [&](const auto& each) { return each.second.last_row < at_.row; });
    if (!numbers) return;
    std::erase_if(cells_, [&](const auto& each) { return merged_.contains(each.first); });
    const std::size_t own = cells_.size();
    for (const auto& [column, cell] : merged_) {
      count_bytes(cell.text.size());
      cells_.emplace_back(column, cell.text);
    }
    for (std::size_t i = 0; i < own; ++i) {
      const auto merge = merged_to_.find({at_.row, cells_[i].first});
      if (merge != merged_to_.end()) merged_[cells_[i].first] = {merge->second, cells_[i].second};
    }
    if (cells_.size() > own) std::sort(cells_.begin(), cells_.end());
  }

  // Shared strings, merged cells and empty columns take more room in a grid than in the file.
  void count_bytes(std::size_t more) {
    bytes_ += more;
    if (bytes_ > limits::workbook_bytes) {
      throw limit_exceeded("row " + std::to_string(at_.row) +
                           ": the cells are past the limit of 256 MiB");
    }
  }

  std::string text_of(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_node stored = child_named(cell, "v");
    const std::string_view value = trim(stored.child_value());
    if (type == "inlineStr") return rich_text(child_named(cell, "is"));
    if (const pugi::xml_node formula = child_named(cell, "f"); !formula.empty()) {
      const bool missing = stored.empty() || (value.empty() && type != "str");
      if (missing || (value == "0" && book_.never_computed)) return uncomputed(formula);
    }
    if (value.empty()) return {};
    if (type == "s") {
      std::string_view rest = value;
      const std::optional<unsigned> index = take_count(rest, 1, 9);
      if (!index || *index >= book_.strings.size()) refuse_damaged(at_.text() + " has no string");
      return book_.strings[*index];
    }
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    const std::size_t style = cell.attribute("s").as_uint();
    const number_format format =
        style < book_.styles.size() ? book_.styles[style] : number_format();
    if (type == "d" && !format.clock &&
        value.substr(std::min<std::size_t>(10, value.size())).find_first_not_of("T0:.Z") ==
            std::string_view::npos) {
      return xlsx_text(value.substr(0, 10));
    }
    const std::optional<decimal> number =
        type.empty() || type == "n" ? parse_decimal(value) : std::nullopt;
    if (!number || number->places > 400 ||
        std::abs(number->digits) / power_of_ten(std::min(number->places, 3)) > limits::value)
      return xlsx_text(value);
    return formatted(*number, format) + (format.date || format.clock ? "" : format.unit);
  }

  std::string formatted(decimal value, const number_format& format) {
    if (format.date || format.clock) {
      if (std::optional<std::string> text = serial_text(value, format, book_.from_1904))
        return *text;
      return "#NUM!";
    }
    if (value.places <= limits::decimals) return number_text(value, format);
    // A spreadsheet counts with 15 digits, and a difference may have lost some of those.
    const decimal near = rounded_to(value, limits::decimals);
    if (near.places <= 6 || format.percent) return number_text(near, format);
    const std::string text = number_text(rounded_to(value, format.decimals), format);
    if (!std::exchange(rounded_, true)) {
      warn(at_.text() + " has more than 9 decimals and is read as " + text +
           "; such numbers are rounded as their formats show them, else to 6 decimals");
    }
    return text;
  }

  std::string uncomputed(pugi::xml_node formula) {
    if (result_.uncomputed.empty()) {
      result_.uncomputed = at_.text() +
                           " holds a formula with no stored value; open the workbook in a "
                           "spreadsheet program, recalculate it and save it";
    }
    return "=" + xlsx_text(formula.child_value());
  }

  const xlsx_context& book_;
  sheet_cells result_;
  cell_address at_;
  std::vector<std::pair<std::size_t, std::string>> cells_;                // Of this row, by column.
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> merged_to_;  // The last rows.
  std::map<std::size_t, merged_cell> merged_;                             // By column.
  std::size_t bytes_ = 0;
  std::size_t width_ = 0;
  std::size_t hidden_rows_ = 0;
  std::size_t first_hidden_ = 0;
  bool rounded_ = false;
};

}  // namespace flowshop::detail
