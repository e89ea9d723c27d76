#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <flowshop/io/table/table_fields.hpp>

namespace flowshop::detail {

/// Reads a table with a row per job and a column per machine.
class job_rows {
 public:
  explicit job_rows(const table_fields& fields)
      : in_(fields),
        names_(fields.roles.find(column_role::job)),
        times_(fields.roles.all(column_role::time)),
        lags_(fields.roles.all(column_role::lag)) {}

  void read() {
    const std::size_t rows = in_.table.row_count();
    check_size(rows - (names_ && is_ready_row(rows - 1) ? 1 : 0), times_.size());
    add_machines();
    place_lags();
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
    for (const std::size_t at : times_) {
      const std::string& name = in_.roles.name(at);
      const auto [first, fresh] = machine_ids_.emplace(name, in_.shop.machines.size());
      if (!fresh && !name.empty()) {
        throw invalid_input(in_.table.column_place(at) + " has the same name as " +
                            in_.table.column_place(times_[first->second]) + "; rename one");
      }
      in_.shop.machines.push_back({.name = name});
    }
  }

  // The machine that a lag's header names: "lag: Saw", "Wait after Saw", "Lag Saw-Drill".
  [[nodiscard]] std::optional<machine_id> machine_named_in(std::size_t at) const {
    const std::string& name = in_.roles.name(at);
    if (const auto found = machine_ids_.find(name); !name.empty() && found != machine_ids_.end()) {
      return found->second;
    }
    const header lag(name);
    std::optional<machine_id> best;
    for (machine_id k = 0; k < machine_words_.size(); ++k) {
      if (machine_words_[k].size() < 2 || !contains("|" + lag.words, machine_words_[k])) continue;
      // "Saw 2" beats "Saw"; of two different machines the lag follows the first.
      if (!best || contains(machine_words_[k], machine_words_[*best])) best = k;
    }
    if (best && lag.has_word("before")) return *best == 0 ? times_.size() : *best - 1;
    return best;
  }

  [[nodiscard]] machine_id machine_before_lag(std::size_t i, std::size_t first_number) const {
    if (const std::optional<machine_id> named = machine_named_in(lags_[i])) return *named;
    const std::optional<numbered_name> parts = split_number(in_.roles.name(lags_[i]));
    if (lags_.front() < times_.back() && lags_.front() > times_.front()) {
      const auto next = std::lower_bound(times_.begin(), times_.end(), lags_[i]);
      return static_cast<machine_id>(next - times_.begin()) - 1;
    }
    if (parts && static_cast<std::size_t>(parts->number) < times_.size()) {
      return static_cast<std::size_t>(parts->number) - first_number;
    }
    return lags_.size() + 1 >= times_.size() ? i : times_.size();
  }

  void place_lags() {
    if (lags_.empty()) return;
    if (lags_.size() * times_.size() <= 100'000) {  // Past that, names must be exact.
      for (const std::size_t at : times_) {
        machine_words_.push_back("|" + header(in_.roles.name(at)).words);
      }
    }
    const auto is_zero = [&](std::size_t at) {
      const std::optional<numbered_name> parts = split_number(in_.roles.name(at));
      return parts && parts->number == 0;
    };
    const std::size_t first_number = std::any_of(lags_.begin(), lags_.end(), is_zero) ? 0 : 1;
    std::vector<bool> taken(times_.size());
    std::string note;
    for (std::size_t i = 0; i < lags_.size(); ++i) {
      const machine_id k = machine_before_lag(i, first_number);
      if (k >= times_.size() || taken[k]) {
        throw invalid_input(in_.table.column_place(lags_[i]) +
                            ": it is not clear after which machine this lag comes; head it " +
                            "\"lag: MACHINE\", or give it another role with " +
                            option_text(in_.options, "columns"));
      }
      taken[k] = true;
      lag_machines_.push_back(k);
      note += (i == 0 ? "" : ", ") + in_.table.column_place(times_[k]);
    }
    in_.shop.notes.push_back("the lags follow " + note);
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
      in_.shop.machines[k].ready = in_.number(row, times_[k], quantity::time);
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
      added.times[k] = in_.number(row, times_[k], quantity::time);
    }
    for (std::size_t i = 0; i < lags_.size(); ++i) {
      if (in_.given(row, lags_[i])) in_.set_lag(added, lag_machines_[i], row, lags_[i]);
    }
    for (const std::size_t at : in_.job_fields) {
      const column_role role = in_.roles.role_of(at);
      if (in_.given(row, at)) {
        in_.set_field(added, row, at);
      } else if (!unweighted_ && is_weight(role)) {
        unweighted_ = in_.table.place(row, at);
      }
    }
  }

  const table_fields& in_;
  std::optional<std::size_t> names_;
  std::vector<std::size_t> times_;
  std::vector<std::size_t> lags_;
  std::vector<machine_id> lag_machines_;
  std::vector<std::string> machine_words_;
  std::unordered_map<std::string_view, machine_id> machine_ids_;
  std::unordered_map<std::string_view, std::size_t> job_rows_;
  std::optional<std::string> unweighted_;
};

}  // namespace flowshop::detail
