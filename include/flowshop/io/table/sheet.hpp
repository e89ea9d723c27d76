#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/cell_grid.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/table/orientation.hpp>
#include <flowshop/io/table/table_frame.hpp>

namespace flowshop::detail {

/// A table's body, turned if its rows are machines, so that its columns always have the roles.
/// Places in messages are the file's own.
class sheet {
 public:
  sheet(cell_grid grid, const read_options& options, instance_builder& log)
      : grid_(std::move(grid)),
        frame_(grid_, options, log),
        way_(grid_, frame_, options),
        turned_(way_.rows == row_kind::machines) {
    if (way_.doubtful) log.warnings.push_back(rows_guess(options, way_.rows));
    if (turned_ && way_.headed) {
      log.warnings.push_back(
          grid_.place(frame_.lines[0]) +
          " is read as the jobs' names, but looks like the header of a table with a row per job");
    }
    if (turned_) find_job_columns(log);
    if (row_count() == 0) throw invalid_input("no jobs were found: there is no row of numbers");
    // A few columns hold other things than the machines' times.
    if (column_count() > ((1 + side_times.size()) * limits::machines) + 100)
      check_size(1, column_count());
  }
  sheet(const sheet&) = delete;
  sheet& operator=(const sheet&) = delete;
  ~sheet() = default;

  [[nodiscard]] char separator() const { return grid_.separator(); }
  [[nodiscard]] bool turned() const { return turned_; }
  /// Whether the file's first row holds names and no values.
  [[nodiscard]] bool has_header() const { return frame_.has_header; }
  [[nodiscard]] bool has_titles() const { return turned_ ? way_.labels.has_value() : has_header(); }
  /// Whether the layout alone makes this column the jobs' names, whatever its header says.
  [[nodiscard]] bool names_jobs(std::size_t column) const {
    if (turned_) return has_header() && column == 0;
    return !way_.headed && column == way_.labels && way_.corner == column_role::machine;
  }
  [[nodiscard]] std::size_t column_count() const {
    return turned_ ? frame_.lines.size() : frame_.reach;
  }
  [[nodiscard]] std::size_t row_count() const {
    return turned_ ? job_columns_.size() : frame_.lines.size() - body();
  }

  [[nodiscard]] std::string title(std::size_t column) const {
    if (!has_titles()) return "";
    if (!turned_) return frame_.title(column);
    std::string_view label = grid_.cell(frame_.lines[column], *way_.labels);
    if (label.ends_with(':')) label.remove_suffix(1);
    return std::string(label);
  }

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    const auto [line, at] = locate(row, column);
    return grid_.cell(line, at);
  }

  /// Calls `visit(column, cell)` for each cell that is not empty, in time linear in the file's size
  /// however ragged its rows are.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (std::size_t i = turned_ ? 0 : body(); i < frame_.lines.size(); ++i) {
      const std::size_t line = frame_.lines[i];
      const std::size_t count = std::min(grid_.reach(line), turned_ ? row_count() : SIZE_MAX);
      for (std::size_t at = 0; at < count; ++at) {
        const std::string_view text = grid_.cell(line, turned_ ? job_columns_[at] : at);
        if (!text.empty()) visit(turned_ ? i : at, text);
      }
    }
  }

  /// Whether the file's row ends before this cell.
  [[nodiscard]] bool lacks(std::size_t row, std::size_t column) const {
    const auto [line, at] = locate(row, column);
    return at >= grid_.width(line);
  }

  [[nodiscard]] const char* if_cut_off(std::size_t row, std::size_t column) const {
    return grid_.if_cut_off(locate(row, column).first);
  }

  /// Throws unless the sizes above the table, if it has any, are those of what was read. With the
  /// user's word on the rows, a lone count may be that of the machines.
  void check_sizes(std::size_t jobs, std::size_t machines, const read_options& options) const {
    const std::vector<std::size_t>& sizes = frame_.sizes;
    if (sizes.empty()) return;
    const bool lone = sizes.size() == 1;
    if (sizes[0] == jobs && (lone || sizes[1] == machines)) return;
    if (sizes[0] == machines && (lone ? options.rows || turned_ : sizes[1] == jobs)) return;
    throw invalid_input(grid_.place(frame_.sizes_line) + " is taken for the number" +
                        (lone ? " of jobs" : "s of jobs and machines") + ", but the table has " +
                        count_of(jobs, "job") + " on " + count_of(machines, "machine") +
                        "; correct it, or give " + option_text(options, "rows") + " or " +
                        option_text(options, "columns"));
  }

  [[nodiscard]] std::string row_place(std::size_t row) const {
    const auto [line, at] = locate(row, 0);
    return turned_ ? "column " + std::to_string(at + 1) : grid_.place(line);
  }

  [[nodiscard]] std::string column_place(std::size_t column) const {
    const std::string name = title(column);
    return (turned_ ? grid_.place(frame_.lines[column]) : "column " + std::to_string(column + 1)) +
           (name.empty() ? "" : " (" + shown(name, 40) + ")");
  }

  [[nodiscard]] std::string place(std::size_t row, std::size_t column) const {
    return turned_ ? column_place(column) + ", " + row_place(row)
                   : row_place(row) + ", " + column_place(column);
  }

 private:
  [[nodiscard]] std::size_t body() const { return has_header() ? 1 : 0; }

  [[nodiscard]] std::pair<std::size_t, std::size_t> locate(std::size_t row,
                                                           std::size_t column) const {
    if (turned_) return {frame_.lines[column], job_columns_[row]};
    return {frame_.lines[row + body()], column};
  }

  void find_job_columns(instance_builder& log) {
    std::vector<bool> filled(frame_.reach);
    std::vector<bool> valued(frame_.reach);
    for (std::size_t i = body(); i < frame_.lines.size(); ++i) {
      for (std::size_t at = 0; at < grid_.reach(frame_.lines[i]); ++at) {
        const std::string_view text = grid_.cell(frame_.lines[i], at);
        filled[at] = filled[at] || !means_nothing(text);
        valued[at] = valued[at] || holds_value(text);
      }
    }
    for (std::size_t at = 0; at < frame_.reach; ++at) {
      const std::string_view name = grid_.cell(frame_.lines[0], at);
      if (at == way_.labels || (!filled[at] && name.empty())) continue;
      const bool index = at < way_.labels.value_or(0) && name.empty();
      const bool words = filled[at] && !valued[at] && frame_.lines.size() > 2;
      if (index || words || (has_header() && names_a_total(name))) {
        log.warnings.push_back("column " + std::to_string(at + 1) + " (" + shown(name, 40) +
                               ") is ignored: it holds no job's times");
      } else {
        job_columns_.push_back(at);
      }
    }
  }

  cell_grid grid_;
  table_frame frame_;
  orientation way_;
  bool turned_;
  std::vector<std::size_t> job_columns_;
};

}  // namespace flowshop::detail
