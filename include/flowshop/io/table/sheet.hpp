#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/table/cell_grid.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/table/table_frame.hpp>

namespace flowshop::detail {

/// A table's body, turned if its rows are machines, so that its columns always have the roles.
/// Places in messages are the file's own.
class sheet {
 public:
  sheet(std::string_view text, const read_options& options, instance_builder& log)
      : grid_(text), frame_(grid_, options, log), label_(find_label_column()) {
    turned_ = has_machine_rows(options);
    if (turned_) find_job_columns(log);
    if (row_count() == 0) throw invalid_input("no jobs were found: there is no row of numbers");
    // Each machine may have a lag, and a few columns hold other things.
    if (column_count() > (2 * limits::machines) + 100) check_size(1, column_count());
  }
  sheet(const sheet&) = delete;
  sheet& operator=(const sheet&) = delete;
  ~sheet() = default;

  [[nodiscard]] char separator() const { return grid_.separator(); }
  [[nodiscard]] bool turned() const { return turned_; }
  /// Whether the file's first row holds names and no values.
  [[nodiscard]] bool has_header() const { return frame_.has_header; }
  [[nodiscard]] bool has_titles() const { return has_header() || turned_; }
  [[nodiscard]] std::size_t column_count() const {
    return turned_ ? frame_.lines.size() : frame_.reach;
  }
  [[nodiscard]] std::size_t row_count() const {
    return turned_ ? job_columns_.size() : frame_.lines.size() - body();
  }

  [[nodiscard]] std::string title(std::size_t column) const {
    if (turned_) return std::string(grid_.cell(frame_.lines[column], label_));
    return has_header() ? frame_.title(column) : "";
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

  [[nodiscard]] std::string row_place(std::size_t row) const {
    const auto [line, at] = locate(row, 0);
    return turned_ ? "column " + std::to_string(at + 1) : grid_.place(line);
  }

  [[nodiscard]] std::string column_place(std::size_t column) const {
    const std::string name = title(column);
    return (turned_ ? grid_.place(frame_.lines[column]) : "column " + std::to_string(column + 1)) +
           (name.empty() ? "" : " (" + printable(name, 40) + ")");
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

  [[nodiscard]] std::optional<column_role> role_above(std::size_t at) const {
    const header words(grid_.cell(frame_.lines[0], at));
    return has_header() && words.joined.size() > 1 ? words.usual_role() : std::nullopt;
  }

  // The column that would name the machines, if they are rows.
  [[nodiscard]] std::size_t find_label_column() const {
    for (std::size_t at = 0; at < frame_.reach; ++at) {
      if (role_above(at) == column_role::machine) return at;
    }
    std::size_t at = 0;
    while (grid_.cell(frame_.lines.back(), at).empty()) ++at;
    return at;
  }

  static bool stem_is(std::string_view name, std::string_view stems) {
    const std::optional<numbered_name> parts = split_number(name);
    return parts && is_one_of(parts->stem, stems);
  }

  // The header of a turned table has jobs, and so none of the usual words.
  [[nodiscard]] bool header_has_roles() const {
    for (std::size_t at = 0; at < frame_.reach; ++at) {
      const std::optional<column_role> role = role_above(at);
      if (at != label_ && role && role != column_role::ignore &&
          !names_ready_times(grid_.cell(frame_.lines[0], at))) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool has_machine_rows(const read_options& options) const {
    for (const auto& [name, role] : options.columns) {
      if (role == column_role::machine || role == column_role::step) return false;
    }
    if (header_has_roles()) return false;
    const std::optional<column_role> corner = role_above(label_);
    if (corner == column_role::machine) return true;
    if (has_header() && stem_is(grid_.cell(frame_.lines[0], label_ + 1), "job|j|order"))
      return true;
    for (std::size_t i = body(); i < std::min(frame_.lines.size(), 2 * limits::machines); ++i) {
      const std::string_view name = grid_.cell(frame_.lines[i], label_);
      if (i == body() && corner != column_role::job && stem_is(name, "machine|m|stage"))
        return true;
      const std::optional<column_role> role = header(name).usual_role();
      const bool of_jobs = role == column_role::due || role == column_role::tardiness_weight;
      if (i > body() && name.size() > 2 && of_jobs) return true;
    }
    return false;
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
      if (at == label_ || (!filled[at] && name.empty())) continue;
      const bool index = at < label_ && name.empty();
      const bool words = filled[at] && !valued[at] && frame_.lines.size() > 2;
      if (index || words || (has_header() && names_a_total(name))) {
        log.warnings.push_back("column " + std::to_string(at + 1) + " (" + printable(name, 40) +
                               ") is ignored: it holds no job's times");
      } else {
        job_columns_.push_back(at);
      }
    }
  }

  cell_grid grid_;
  table_frame frame_;
  std::size_t label_;
  std::vector<std::size_t> job_columns_;
  bool turned_ = false;
};

}  // namespace flowshop::detail
