#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <flowshop/io/table/side_columns.hpp>
#include <flowshop/io/table/table_fields.hpp>

namespace flowshop::detail {

/// Reads a table with a row per job and a column per machine.
class job_rows {
 public:
  explicit job_rows(table_fields& fields)
      : in_(fields),
        names_(fields.roles.find(column_role::job)),
        times_(fields.roles.all(column_role::time)) {}

  void read() {
    const std::size_t rows = in_.table.row_count();
    check_size(rows - (names_ && is_ready_row(rows - 1) ? 1 : 0), times_.size());
    add_machines();
    sides_ = side_columns(in_).found;
    doubt_machines();
    for (std::size_t row = 0; row < rows; ++row) {
      if (names_ && is_ready_row(row)) {
        read_ready_times(row);
      } else {
        read_job(row);
      }
    }
    if (unweighted_) {
      in_.shop.warnings.push_back(*unweighted_ + ": weights that are not given count as 1");
    }
  }

 private:
  void add_machines() {
    std::unordered_map<std::string_view, machine_id> ids;
    for (const std::size_t at : times_) {
      const std::string& name = in_.roles.name(at);
      const auto [first, fresh] = ids.emplace(name, in_.shop.machines.size());
      if (!fresh && !name.empty()) {
        throw invalid_input(in_.table.column_place(at) + " has the same name as " +
                            in_.table.column_place(times_[first->second]) + "; rename one");
      }
      in_.shop.machines.push_back({.name = name});
    }
  }

  // A machine is any column of numbers that nothing else claims, so the odd ones get a warning.
  void doubt_machines() const {
    for (const std::size_t at : in_.roles.odd_machines()) {
      in_.shop.warnings.push_back(in_.table.column_place(at) +
                                  " is read as a machine, but is unlike the others (" +
                                  column_option(in_.options, at, "ignore") + " if it is none)");
    }
    if (!in_.table.has_titles() && !in_.table.turned() && in_.table.separator() == ' ' && !names_ &&
        in_.options.columns.empty()) {
      in_.shop.warnings.push_back("with no header, each column is read as a machine (" +
                                  option_text(in_.options, "columns") +
                                  " can give it another role)");
    }
  }

  [[nodiscard]] bool is_ready_row(std::size_t row) const {
    const auto filled = [&](std::size_t at) { return !in_.table.cell(row, at).empty(); };
    return names_ready_times(in_.table.cell(row, *names_)) &&
           std::none_of(in_.job_fields.begin(), in_.job_fields.end(), filled);
  }

  void refuse_repeat(std::string_view name, std::size_t row) {
    const auto [first, fresh] = job_rows_.emplace(name, row);
    if (fresh) return;
    throw invalid_input(in_.describe(row, *names_) + " also stands in " +
                        in_.table.row_place(first->second) +
                        "; give each job a name of its own, or say which column has them with " +
                        option_text(in_.options, "columns", "HEADER=job"));
  }

  void read_ready_times(std::size_t row) {
    refuse_repeat("", row);
    in_.shop.notes.push_back("the machines' ready times: " + in_.table.row_place(row));
    for (machine_id k = 0; k < times_.size(); ++k) {
      if (!in_.given(row, times_[k])) continue;
      in_.shop.machines[k].ready = in_.number(row, times_[k], column_role::release);
    }
  }

  void read_job(std::size_t row) {
    job& added = in_.shop.add_job();
    if (names_) {
      added.name = in_.name(row, *names_);
      refuse_repeat(in_.name(row, *names_), row);
      if (names_a_total(in_.cell(row, *names_))) {
        in_.shop.warnings.push_back(in_.describe(row, *names_) + " is read as a job");
      }
    }
    added.times.resize(times_.size());
    for (machine_id k = 0; k < times_.size(); ++k) {
      added.times[k] = in_.number(row, times_[k], column_role::time);
    }
    for (const side_column side : sides_) in_.set_side_time(added, side.machine, row, side.at);
    for (const std::size_t at : in_.job_fields) {
      const column_role role = in_.roles.role_of(at);
      if (in_.given(row, at)) {
        in_.set_field(added, row, at);
      } else if (!unweighted_ && is_weight(role)) {
        unweighted_ = in_.table.place(row, at);
      }
    }
  }

  table_fields& in_;
  std::optional<std::size_t> names_;
  std::vector<std::size_t> times_;
  std::vector<side_column> sides_;
  std::unordered_map<std::string_view, std::size_t> job_rows_;
  std::optional<std::string> unweighted_;
};

}  // namespace flowshop::detail
