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
  explicit operation_rows(table_fields& fields)
      : in_(fields),
        names_(*fields.roles.find(column_role::job)),
        machines_(*fields.roles.find(column_role::machine)),
        times_(*fields.roles.find(column_role::time)),
        steps_(fields.roles.find(column_role::step)) {
    for (const column_role role : side_times) {
      if (const std::optional<std::size_t> at = fields.roles.find(role)) sides_.push_back(*at);
    }
  }

  void read() {
    group_rows();
    if (const std::optional<std::size_t> column = find_order_column()) sort_by(*column);
    for (std::size_t j = 0; j < routes_.size(); ++j) refuse_second_visit(j);
    refuse_detours();
    for (std::size_t j = 0; j < routes_.size(); ++j) check_complete(j);
    for (const std::size_t at : in_.roles.all(column_role::ignore)) refuse_hidden_routes(at);
    std::vector<machine> line;
    for (const operation& each : routes_[0]) line.push_back(in_.shop.machines[each.machine]);
    in_.shop.machines = std::move(line);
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

  [[nodiscard]] std::string job_name(std::size_t j) const {
    return "job " + in_quotes(in_.shop.jobs[j].name);
  }

  void refuse_second_visit(std::size_t j) const {
    std::unordered_map<machine_id, std::size_t> rows;
    for (const operation& each : routes_[j]) {
      const auto [earlier, fresh] = rows.emplace(each.machine, each.row);
      if (fresh) continue;
      throw invalid_input(in_.describe(each.row, machines_) + " also has " + job_name(j) + " in " +
                          in_.table.row_place(earlier->second) +
                          "; a job visits each machine once");
    }
  }

  void check_complete(std::size_t j) const {
    if (routes_[j].size() == in_.shop.machines.size()) return;
    std::vector<bool> visited(in_.shop.machines.size());
    for (const operation& each : routes_[j]) visited[each.machine] = true;
    machine_id k = 0;
    while (visited[k]) ++k;
    const std::size_t row = routes_[j].back().row;
    throw invalid_input(in_.table.row_place(row) + ": " + job_name(j) + " has no row for machine " +
                        in_quotes(in_.shop.machines[k].name) +
                        "; add one with the time 0 if it skips it" +
                        in_.table.if_cut_off(row, machines_));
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

  [[noreturn]] void refuse_job_shop(std::size_t row, std::size_t at, std::size_t other,
                                    const std::string& remedy) const {
    throw invalid_input(
        in_.describe(row, at) + " comes at another step than for " + job_name(other) +
        ", so this is a job shop; in a flow shop all jobs take one route. If they do, " + remedy);
  }

  // Every route must keep the order of the longest.
  void refuse_detours() const {
    const auto longest =
        std::max_element(routes_.begin(), routes_.end(),
                         [](const route& a, const route& b) { return a.size() < b.size(); });
    std::vector<std::optional<std::size_t>> position(in_.shop.machines.size());
    for (std::size_t k = 0; k < longest->size(); ++k) position[(*longest)[k].machine] = k;
    for (const route& each : routes_) {
      const operation* before = nullptr;
      for (const operation& here : each) {
        if (!position[here.machine]) continue;
        if (before != nullptr && position[here.machine] < position[before->machine]) {
          refuse_job_shop(
              before->row, machines_, static_cast<std::size_t>(longest - routes_.begin()),
              steps_ ? "correct the steps" : "sort the rows by it or add a column \"step\"");
        }
        before = &here;
      }
    }
  }

  // A column under an unknown header may hold the real machines, or the real steps: a few values,
  // none of them twice in a job. Then all jobs must have them in one order.
  void refuse_hidden_routes(std::size_t at) const {
    if (in_.roles.stated(at) || header(in_.table.title(at)).role() == column_role::ignore) return;
    std::unordered_map<std::string_view, std::size_t> last_job;
    std::optional<std::size_t> detour;
    for (std::size_t j = 0; j < routes_.size(); ++j) {
      for (std::size_t k = 0; k < routes_[j].size(); ++k) {
        const std::string_view value = in_.table.cell(routes_[j][k].row, at);
        const auto [seen, fresh] = last_job.emplace(value, j);
        if (value.empty() || (!fresh && std::exchange(seen->second, j) == j)) return;
        if (!detour && value != in_.table.cell(routes_[0][k].row, at)) detour = routes_[j][k].row;
      }
    }
    const std::size_t values = last_job.size();
    if (!detour || 2 * values > in_.table.row_count() || values >= 2 * routes_[0].size()) return;
    refuse_job_shop(*detour, at, 0, "give " + column_option(in_.options, at, "ignore"));
  }

  void read_job(job& into, const route& operations) const {
    into.times.resize(operations.size());
    for (machine_id k = 0; k < operations.size(); ++k) {
      const std::size_t row = operations[k].row;
      into.times[k] = in_.number(row, times_, column_role::time);
      for (const std::size_t at : sides_) in_.set_side_time(into, k, row, at);
    }
    for (const std::size_t at : in_.job_fields) {
      std::optional<std::size_t> first;
      for (const operation& each : operations) {
        if (!in_.given(each.row, at)) continue;
        if (!first) first = each.row;
        if (in_.agree(each.row, *first, at)) continue;
        throw invalid_input(in_.describe(each.row, at) + " differs from " +
                            in_.table.row_place(*first) + " of the same job; give it one value");
      }
      if (first) in_.set_field(into, *first, at);
    }
  }

  table_fields& in_;
  std::size_t names_;
  std::size_t machines_;
  std::size_t times_;
  std::optional<std::size_t> steps_;
  std::vector<std::size_t> sides_;
  std::vector<route> routes_;
};

}  // namespace flowshop::detail
