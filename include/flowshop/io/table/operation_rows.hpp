#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <flowshop/io/table/table_fields.hpp>

namespace flowshop::detail {

/// Reads a table with a row per operation: job, machine and time.
class operation_rows {
 public:
  explicit operation_rows(const table_fields& fields)
      : in_(fields),
        names_(*fields.roles.find(column_role::job)),
        machines_(*fields.roles.find(column_role::machine)),
        times_(*fields.roles.find(column_role::time)),
        steps_(fields.roles.find(column_role::step)),
        lags_(fields.roles.find(column_role::lag)) {}

  void read() {
    group_rows();
    for (std::size_t j = 0; j < routes_.size(); ++j) check_complete(j);
    order_machines();
    for (std::size_t j = 0; j < routes_.size(); ++j) read_job(in_.shop.jobs[j], routes_[j]);
    std::string note;
    for (const machine& each : in_.shop.machines) {
      note += (note.empty() ? "the line: " : ", ") + in_quotes(each.name);
    }
    in_.shop.notes.push_back(note);
  }

 private:
  struct operation {
    std::size_t row;
    machine_id machine;  // By first appearance.
    std::int64_t step = 0;
  };
  using route = std::vector<operation>;

  void group_rows() {
    std::unordered_map<std::string_view, std::size_t> job_ids;
    std::unordered_map<std::string_view, machine_id> machine_ids;
    std::string_view name;
    for (std::size_t row = 0; row < in_.table.row_count(); ++row) {
      // Merged cells leave the name in the job's first row only.
      if (row == 0 || !in_.cell(row, names_).empty()) name = in_.name(row, names_);
      const std::string_view station = in_.name(row, machines_);
      const std::size_t j = job_ids.emplace(name, job_ids.size()).first->second;
      const machine_id k = machine_ids.emplace(station, machine_ids.size()).first->second;
      check_size(job_ids.size(), machine_ids.size());
      if (j == routes_.size()) {
        in_.shop.add_job().name = name;
        routes_.emplace_back();
      }
      if (k == in_.shop.machines.size())
        in_.shop.machines.push_back({.name = std::string(station)});
      routes_[j].push_back({row, k});
    }
  }

  void check_complete(std::size_t j) const {
    const auto job_name = [&] { return "job " + in_quotes(in_.shop.jobs[j].name); };
    std::vector<std::optional<std::size_t>> rows(in_.shop.machines.size());
    for (const operation& each : routes_[j]) {
      if (const std::optional<std::size_t> earlier = rows[each.machine]) {
        throw invalid_input(in_.describe(each.row, machines_) + " also has " + job_name() + " in " +
                            in_.table.row_place(*earlier) + "; a job visits each machine once");
      }
      rows[each.machine] = each.row;
    }
    for (machine_id k = 0; k < rows.size(); ++k) {
      if (rows[k]) continue;
      throw invalid_input(in_.table.row_place(routes_[j].back().row) + ": " + job_name() +
                          " has no row for machine " + in_quotes(in_.shop.machines[k].name) +
                          "; add one with the time 0 if it skips it, or is the file cut off?");
    }
  }

  // The column whose numbers give the order: the steps, or machines that are called stages.
  [[nodiscard]] std::optional<std::size_t> find_order_column() const {
    if (steps_ && split_number(in_.cell(0, *steps_))) return steps_;
    const bool staged = header(in_.roles.name(machines_)).has_word("stage|step|operation|op|seq");
    const std::optional<numbered_name> first = split_number(in_.shop.machines.front().name);
    const auto alike = [&](const machine& each) {
      const std::optional<numbered_name> parts = split_number(each.name);
      return parts && first && parts->stem == first->stem;
    };
    if (!staged || !std::all_of(in_.shop.machines.begin(), in_.shop.machines.end(), alike)) {
      return std::nullopt;
    }
    return machines_;
  }

  void sort_by(std::size_t column) {
    for (route& operations : routes_) {
      for (operation& each : operations) {
        const std::string_view text = in_.cell(each.row, column);
        const std::optional<decimal> plain = readings(text).either();
        const std::optional<numbered_name> parts = plain ? std::nullopt : split_number(text);
        if (plain ? plain->places > 0 : !parts) {
          throw invalid_input(in_.describe(each.row, column) + " must be a step's whole number");
        }
        each.step = plain ? plain->digits : parts->number;
      }
      std::sort(operations.begin(), operations.end(), [](const operation& a, const operation& b) {
        return std::pair(a.step, a.row) < std::pair(b.step, b.row);
      });
    }
  }

  // The first operation at which a job leaves the first job's route.
  [[nodiscard]] std::optional<operation> find_detour() const {
    for (const route& each : routes_) {
      for (machine_id k = 0; k < each.size(); ++k) {
        if (each[k].machine != routes_[0][k].machine) return each[k];
      }
    }
    return std::nullopt;
  }

  // By the steps, else by the order of each job's rows. Rows that differ from job to job may be
  // a job shop's routes, so they are refused.
  void order_machines() {
    if (const std::optional<std::size_t> column = find_order_column()) sort_by(*column);
    if (const std::optional<operation> detour = find_detour()) {
      throw invalid_input(in_.describe(detour->row, machines_) +
                          " comes at another step than for the first job; in a flow shop all jobs "
                          "take one route, so sort the rows by it or add a column \"step\"");
    }
    std::vector<machine> line;
    for (const operation& each : routes_[0]) line.push_back(in_.shop.machines[each.machine]);
    in_.shop.machines = std::move(line);
  }

  void read_job(job& into, const route& operations) const {
    into.times.resize(operations.size());
    for (machine_id k = 0; k < operations.size(); ++k) {
      const std::size_t row = operations[k].row;
      into.times[k] = in_.number(row, times_, quantity::time);
      if (lags_ && in_.given(row, *lags_)) in_.set_lag(into, k, row, *lags_);
    }
    for (const std::size_t at : in_.job_fields) {
      std::optional<std::size_t> first;
      for (const operation& each : operations) {
        if (!in_.given(each.row, at)) continue;
        if (!first) first = each.row;
        if (in_.exact(each.row, at) == in_.exact(*first, at)) continue;
        throw invalid_input(in_.describe(each.row, at) + " differs from " +
                            in_.table.row_place(*first) + " of the same job; give it one value");
      }
      if (first) in_.set_field(into, *first, at);
    }
  }

  const table_fields& in_;
  std::size_t names_;
  std::size_t machines_;
  std::size_t times_;
  std::optional<std::size_t> steps_;
  std::optional<std::size_t> lags_;
  std::vector<route> routes_;
};

}  // namespace flowshop::detail
