#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/table/cell_grid.hpp>
#include <flowshop/io/table/cell_reader.hpp>
#include <flowshop/io/table/headers.hpp>

namespace flowshop::detail {

/// A matrix of set-ups: a row for what went before, a column for what follows. It may hold more
/// families than the jobs have.
class changeover_table {
 public:
  /// `labels` are the families or, without those, the jobs, which a matrix of bare numbers follows.
  changeover_table(cell_grid grid, const std::vector<std::string>& labels,
                   const read_options& options, instance_builder& shop)
      : grid_(std::move(grid)), cells_(options, shop, grid_.separator()) {
    find_frame();
    bare_ ? number_edges(labels) : read_edges();
    if (unit_.length && !shop.unit_length) {
      shop.warnings.push_back("the changeovers are in " + unit_name(*unit_.length) +
                              ", and so the other times are taken to be");
      shop.unit_length = unit_.length;
    }
    if (bare_)
      shop.warnings.emplace_back("the changeovers have no labels, so they follow the file's order");
    for (const auto& [from, row] : rows_) {
      for (const auto& [to, column] : columns_) cells_.survey(grid_.cell(row, column));
    }
    for (const char* name : {"start", "first", "initial"}) {
      const auto is_family = [&](const std::string& label) { return lower(label) == name; };
      if (std::any_of(labels.begin(), labels.end(), is_family)) continue;
      if (const auto found = find(turned_ ? columns_ : rows_, name)) first_ = found;
    }
  }

  /// The line that holds the set-ups after `label`, or those before it.
  [[nodiscard]] std::size_t from(const std::string& label) const { return need(label, !turned_); }
  [[nodiscard]] std::size_t to(const std::string& label) const { return need(label, turned_); }
  /// The line for the first job, if there is one.
  [[nodiscard]] std::optional<std::size_t> first() const { return first_; }

  /// That of its plain numbers, if it names one.
  [[nodiscard]] std::optional<milliseconds> unit() const { return unit_.length; }

  /// As `instance_builder::scaled`. Only a cell that `may_be_empty` counts as 0 then.
  ticks setup(std::size_t from, std::size_t to, bool may_be_empty, instance_builder& shop) {
    const std::size_t row = turned_ ? to : from;
    const std::size_t column = turned_ ? from : to;
    const std::string_view text = grid_.cell(row, column);
    const auto place = [&] { return grid_.place(row) + ", column " + std::to_string(column + 1); };
    if (means_nothing(text) || lower(text) == "x") {
      if (may_be_empty) return 0;
      throw invalid_input(place() + ": the set-up is missing; write 0 where there is none");
    }
    const auto describe = [&] { return place() + ": " + in_quotes(text); };
    return shop.scaled(cells_.duration({text, describe, unit_, {}}), quantity::time, describe);
  }

 private:
  using edge_lines = std::map<std::string, std::size_t, std::less<>>;

  // The top row is the first of the widest that has no gap before its last cell, as a title may.
  void find_frame() {
    std::size_t widest = 0;
    for (std::size_t row = 0; row < grid_.row_count(); ++row) {
      const std::size_t reach = grid_.reach(row);
      if (reach <= widest || (reach > 2 && grid_.cell(row, reach - 2).empty())) continue;
      if (widest > 1 && holds_value(grid_.cell(row, reach - 2))) break;
      widest = reach;
      top_ = row;
    }
    // The side's labels are the first cells of the last row of numbers.
    std::size_t last = grid_.row_count() - 1;
    while (last > top_ && grid_.reach(last) + 1 < std::max<std::size_t>(widest, 3)) --last;
    while (grid_.cell(last, side_).empty()) ++side_;
    if (last == top_ && side_ > 0) --side_;
    bare_ = holds_value(grid_.cell(top_, side_));
    for (std::size_t row = 0; row <= top_; ++row) {
      const header words(grid_.cell(row, row == top_ ? side_ : 0));
      for (const std::string& unit : {words.unit, words.joined}) {
        if (column_unit(unit).length) unit_ = column_unit(unit);
      }
      if (row == top_) turned_ = words.words.starts_with("to|") && words.has_word("from");
    }
  }

  void number_edges(const std::vector<std::string>& labels) {
    std::vector<std::string_view> distinct;
    for (const std::string& label : labels) {
      if (!rows_.emplace(label, top_ + distinct.size()).second) continue;
      columns_.emplace(label, side_ + distinct.size());
      distinct.push_back(label);
    }
    for (std::size_t row = top_; row < grid_.row_count(); ++row) {
      const std::size_t height = grid_.row_count() - top_;
      const std::size_t width = std::max(grid_.reach(row), side_) - side_;
      if (height == distinct.size() && width == height) continue;
      fail<invalid_input>({grid_.place(row), ": the matrix has ", count_of(height, "row"), " and ",
                           count_of(width, "column"), ", but needs ", distinct.size(),
                           " of each: one per family or, without families, per job"});
    }
  }

  void read_edges() {
    const auto add = [&](edge_lines& lines, std::size_t row, std::size_t column, std::size_t line) {
      const std::string_view label = name_in_cell(grid_.cell(row, column));
      if (label.empty() || lines.emplace(label, line).second) return;
      throw invalid_input(grid_.place(row) + ", column " + std::to_string(column + 1) + ": " +
                          in_quotes(label) + " stands twice; " + layout_advice);
    };
    for (std::size_t at = side_ + 1; at < grid_.reach(top_); ++at) add(columns_, top_, at, at);
    for (std::size_t row = top_ + 1; row < grid_.row_count(); ++row) {
      add(rows_, row, side_, row);
      if (grid_.reach(row) <= grid_.reach(top_)) continue;
      throw invalid_input(grid_.place(row) + " is longer than " + grid_.place(top_) + "; " +
                          layout_advice);
    }
  }

  // As it is written, else in any case.
  static std::optional<std::size_t> find(const edge_lines& lines, const std::string& label) {
    if (const auto found = lines.find(label); found != lines.end()) return found->second;
    for (const auto& [name, line] : lines) {
      if (lower(name) == lower(label)) return line;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::size_t need(const std::string& label, bool row) const {
    if (const auto found = find(row ? rows_ : columns_, label)) return *found;
    throw invalid_input(std::string(row ? "no row" : "no column") + " is named " +
                        in_quotes(label) + "; " + layout_advice);
  }

  static constexpr const char* layout_advice =
      "changeovers need a corner, and a row and a column for each family or, if no column of the "
      "jobs holds families, for each job";

  cell_grid grid_;
  cell_reader cells_;
  column_unit unit_;
  std::size_t top_ = 0;
  std::size_t side_ = 0;
  bool bare_ = false;
  bool turned_ = false;
  edge_lines rows_;
  edge_lines columns_;
  std::optional<std::size_t> first_;
};

}  // namespace flowshop::detail
