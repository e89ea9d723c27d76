#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/cell_grid.hpp>
#include <flowshop/io/cell_values.hpp>
#include <flowshop/io/headers.hpp>
#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/instance_file.hpp>

namespace flowshop::detail {

/// The table inside a grid: without titles, comments and totals, and turned if its rows are
/// machines, so that its columns always have the roles. Places in messages are the file's own.
class sheet {
 public:
  sheet(std::string_view text, const read_options& options, instance_builder& log) : grid_(text) {
    const std::size_t top = find_top();
    if (top > 0) log.notes.push_back("skipped as a title: " + in_quotes(first_cell(0)));
    has_header_ = is_header(top, options);
    const bool has_units = has_header_ && is_units_row(top + 1);
    if (has_units) units_row_ = top + 1;
    keep_rows(top, log);
    turned_ = has_machine_rows(options);
    if (row_count() == 0) throw invalid_input("the table has a header, but no jobs");
    if (column_count() > (2 * limits::machines) + 100) check_size(1, column_count());
    check_widths();
  }

  [[nodiscard]] char separator() const { return grid_.separator(); }
  [[nodiscard]] bool turned() const { return turned_; }
  /// Whether the file's first row holds names and no values.
  [[nodiscard]] bool has_header() const { return has_header_; }
  [[nodiscard]] bool has_titles() const { return has_header_ || turned_; }
  [[nodiscard]] std::size_t column_count() const { return turned_ ? rows_.size() : reach_; }
  [[nodiscard]] std::size_t row_count() const {
    return (turned_ ? reach_ : rows_.size()) - (has_titles() ? 1 : 0);
  }

  [[nodiscard]] std::string title(std::size_t column) const {
    if (!has_titles()) return {};
    if (turned_) return std::string(grid_.cell(rows_[column], 0));
    std::string text(grid_.cell(rows_[0], column));
    const std::string_view unit = units_row_ ? bare(grid_.cell(*units_row_, column)) : "";
    return unit.empty() ? text : text + " (" + std::string(unit) + ")";
  }

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    const auto [line, at] = locate(row, column);
    return grid_.cell(line, at);
  }

  /// Calls `visit(column, cell)` for each cell that is not empty, in time linear in the file's size
  /// however ragged its rows are.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (std::size_t i = has_header_ && !turned_ ? 1 : 0; i < rows_.size(); ++i) {
      for (std::size_t at = turned_ ? 1 : 0; at < grid_.reach(rows_[i]); ++at) {
        const std::string_view text = grid_.cell(rows_[i], at);
        if (!text.empty()) visit(turned_ ? i : at, text);
      }
    }
  }

  /// Whether the file's row ends before this cell.
  [[nodiscard]] bool lacks(std::size_t row, std::size_t column) const {
    const auto [line, at] = locate(row, column);
    return at >= grid_.width(line);
  }

  [[nodiscard]] std::string row_place(std::size_t row) const {
    return turned_ ? "column " + std::to_string(row + 2) : line_place(locate(row, 0).first);
  }

  [[nodiscard]] std::string column_place(std::size_t column) const {
    const std::string name = title(column);
    return (turned_ ? line_place(rows_[column]) : "column " + std::to_string(column + 1)) +
           (name.empty() ? "" : " (" + printable(name, 40) + ")");
  }

  [[nodiscard]] std::string place(std::size_t row, std::size_t column) const {
    return turned_ ? column_place(column) + ", " + row_place(row)
                   : row_place(row) + ", " + column_place(column);
  }

 private:
  static constexpr std::size_t rows_sampled = 50;

  struct census {
    std::size_t filled = 0;
    std::size_t values = 0;
  };

  static std::string_view bare(std::string_view unit) {
    const bool bracketed = unit.size() > 2 && contains("([", unit.substr(0, 1));
    return bracketed ? unit.substr(1, unit.size() - 2) : unit;
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> locate(std::size_t row,
                                                           std::size_t column) const {
    if (turned_) return {rows_[column], row + 1};
    return {rows_[row + (has_header_ ? 1 : 0)], column};
  }

  [[nodiscard]] std::string line_place(std::size_t line) const {
    return "row " + std::to_string(grid_.row_number(line));
  }

  [[nodiscard]] std::string_view first_cell(std::size_t line) const {
    std::size_t at = 0;
    while (grid_.cell(line, at).empty()) ++at;
    return grid_.cell(line, at);
  }

  [[nodiscard]] census count(std::size_t line) const {
    census found;
    for (std::size_t at = 0; line < grid_.row_count() && at < grid_.reach(line); ++at) {
      found.filled += grid_.cell(line, at).empty() ? 0U : 1U;
      found.values += holds_value(grid_.cell(line, at)) ? 1U : 0U;
    }
    return found;
  }

  [[nodiscard]] bool is_comment(std::size_t line) const {
    const std::string_view first = grid_.cell(line, 0);
    if (!first.starts_with('#') || (first == "#" && grid_.reach(line) > 1)) return false;
    return count(line).values == 0 || first.starts_with("# ");  // "#12" may name an order.
  }

  [[nodiscard]] bool is_units_row(std::size_t line) const {
    if (line >= grid_.row_count() || count(line).values > 0) return false;
    std::size_t units = 0;
    for (std::size_t at = 0; at < grid_.reach(line); ++at) {
      units += time_unit(lower(bare(grid_.cell(line, at)))).empty() ? 0U : 1U;
    }
    return 2 * units > count(line).filled;
  }

  // The header is the last row of words above the values. Without a header, only rows with no
  // value can be titles, so that no job is ever taken for one.
  [[nodiscard]] std::size_t find_top() const {
    const std::size_t sample = std::min(grid_.row_count(), rows_sampled);
    std::size_t fullest = 0;
    for (std::size_t line = 0; line < sample; ++line) {
      if (count(line).values > 0) fullest = std::max(fullest, count(line).filled);
    }
    std::optional<std::size_t> words;
    std::optional<std::size_t> values;
    for (std::size_t line = 0; line < sample; ++line) {
      const census row = count(line);
      const bool wide = 2 * row.filled > fullest || row.filled + 1 == fullest;
      if (is_comment(line) && (words || grid_.reach(line) < fullest)) continue;
      if (row.values == 0) {
        if (wide && !is_units_row(line) && !(words && names_roles(*words))) words = line;
      } else if (words || row.filled > 2 || row.filled == fullest || row.values == row.filled) {
        return words.value_or(names_roles(line) ? line : values.value_or(line));
      } else if (!values) {
        values = line;  // "Week,12", if a header follows.
      }
    }
    return words.value_or(values.value_or(0));
  }

  // Two of a header's usual words.
  [[nodiscard]] bool names_roles(std::size_t line) const {
    std::size_t known = 0;
    for (std::size_t at = 0; at < grid_.reach(line) && known < 2; ++at) {
      const std::optional<column_role> role = header(grid_.cell(line, at)).usual_role();
      known += role && role != column_role::ignore ? 1U : 0U;
    }
    return known == 2;
  }

  [[nodiscard]] bool is_header(std::size_t line, const read_options& options) const {
    if (count(line).values == 0) return true;
    const std::size_t next = std::min(line + 1, grid_.row_count() - 1);
    std::size_t at = 0;
    while (grid_.cell(line, at).empty() && grid_.cell(next, at).empty()) ++at;
    const std::string_view corner = grid_.cell(line, at);
    if (holds_value(corner)) return false;
    const header words(corner);
    const auto given = [&](const auto& column) { return lower(column.first) == lower(corner); };
    return corner.empty() || names_roles(line) || (words.joined.size() > 1 && words.usual_role()) ||
           std::any_of(options.columns.begin(), options.columns.end(), given);
  }

  void keep_rows(std::size_t top, instance_builder& log) {
    std::size_t end = grid_.row_count();
    const bool several_columns = grid_.reach(top) > 1;
    // Notes under the table: after an empty row, and each a single cell of words.
    std::size_t notes = end;
    while (notes > top + 2 && count(notes - 1).filled == 1 && count(notes - 1).values == 0) --notes;
    while (notes < end && grid_.row_number(notes) == grid_.row_number(notes - 1) + 1) ++notes;
    if (notes < end && several_columns) {
      log.warnings.push_back(line_place(notes) + " and all below it are ignored as notes: " +
                             in_quotes(first_cell(notes)));
      end = notes;
    }
    while (end > top + 2 && names_a_total(first_cell(end - 1))) {
      --end;
      log.warnings.push_back(line_place(end) + " is ignored: " + in_quotes(first_cell(end)));
    }
    for (std::size_t line = top; line < end; ++line) {
      if (line > top && (line == units_row_ || is_comment(line))) continue;
      rows_.push_back(static_cast<std::uint32_t>(line));
      reach_ = std::max(reach_, grid_.reach(line));
    }
  }

  void check_widths() const {
    const std::size_t width = grid_.width(rows_[0]);
    for (const std::size_t line : rows_) {
      const std::size_t reach = grid_.reach(line);
      if (reach <= width) continue;
      throw invalid_input(line_place(line) + ", column " + std::to_string(reach) + ": " +
                          in_quotes(grid_.cell(line, reach - 1)) + " lies beyond the " +
                          count_of(width, "column") + " of " + line_place(rows_[0]) +
                          "; put a name or a number with a comma in double quotes");
    }
  }

  [[nodiscard]] bool has_machine_rows(const read_options& options) const {
    for (const auto& [name, role] : options.columns) {
      if (role == column_role::machine || role == column_role::step) return false;
    }
    const auto stem_is = [](std::string_view name, std::string_view stems) {
      const std::optional<numbered_name> parts = split_number(name);
      return parts && is_one_of(parts->stem, stems);
    };
    const std::size_t top = rows_[0];
    const std::optional<column_role> corner = header(grid_.cell(top, 0)).usual_role();
    if (has_header_) {
      for (std::size_t at = 1; at < grid_.reach(top); ++at) {
        const header words(grid_.cell(top, at));
        const bool usual = words.joined.size() > 1 && words.usual_role();
        if (usual && words.usual_role() != column_role::ignore && !names_ready_times(words.name)) {
          return false;
        }
      }
      if (corner == column_role::machine || stem_is(grid_.cell(top, 1), "job|j|order")) return true;
    }
    for (std::size_t i = 0; i < std::min(rows_.size(), 2 * limits::machines); ++i) {
      const std::string_view name = grid_.cell(rows_[i], 0);
      if (i < 2 && corner != column_role::job && stem_is(name, "machine|m|stage")) return true;
      const std::optional<column_role> role = header(name).usual_role();
      const bool of_jobs = role == column_role::due || role == column_role::tardiness_weight;
      if (i > 0 && name.size() > 2 && of_jobs) return true;
    }
    return false;
  }

  cell_grid grid_;
  std::vector<std::uint32_t> rows_;  // Of the grid: the header, if there is one, and the body.
  std::optional<std::size_t> units_row_;
  std::size_t reach_ = 0;
  bool has_header_ = false;
  bool turned_ = false;
};

}  // namespace flowshop::detail
