#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/plan_start.hpp>
#include <flowshop/io/table/cell_reader.hpp>
#include <flowshop/io/table/column_review.hpp>
#include <flowshop/io/table/column_units.hpp>
#include <flowshop/io/table/columns.hpp>
#include <flowshop/io/table/sheet.hpp>

namespace flowshop::detail {

/// A sheet with its roles, which turns cells into names and numbers for either layout.
class table_fields {
 public:
  table_fields(cell_grid grid, const read_options& settings, instance_builder& into)
      : options(settings),
        shop(into),
        table(std::move(grid), options, into),
        roles(table, options, into),
        cells_(options, into, table.separator()) {
    column_review(table, roles, options, into).run();
    units_ = settle_units(table, roles, options, into);
    set_calendar(options, into);
    std::vector<bool> numeric(table.column_count());
    for (std::size_t at = 0; at < table.column_count(); ++at) {
      const column_role role = roles.role_of(at);
      numeric[at] = is_timed(role) || is_job_field(role);
      if (is_job_field(role) || role == column_role::family || role == column_role::after) {
        job_fields.push_back(at);
      }
    }
    table.for_each_cell([&](std::size_t at, std::string_view text) {
      if (numeric[at]) cells_.survey(text);
    });
  }

  const read_options& options;
  instance_builder& shop;
  const sheet table;
  const column_roles roles;
  /// The columns with one value for a whole job.
  std::vector<std::size_t> job_fields;
  /// The jobs that name predecessors, each with the row in which it does.
  std::vector<std::pair<std::size_t, std::size_t>> after_rows;

  [[nodiscard]] std::string describe(std::size_t row, std::size_t at) const {
    return table.place(row, at) + ": " + in_quotes(table.cell(row, at));
  }

  /// Throws if the row ends before it.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t at) const {
    if (table.lacks(row, at)) {
      throw invalid_input(table.place(row, at) +
                          ": the row ends before this column; fill in what is missing" +
                          table.if_cut_off(row, at));
    }
    return table.cell(row, at);
  }

  [[nodiscard]] bool given(std::size_t row, std::size_t at) const {
    const std::string_view text = cell(row, at);
    const column_role role = roles.role_of(at);
    if (role == column_role::family) return !text.empty() && text != "-";  // "NA" may be one.
    return !means_nothing(text) &&
           !(role == column_role::max_lag && is_one_of(lower(text), "inf|\xE2\x88\x9E|unlimited"));
  }

  [[nodiscard]] std::string_view name(std::size_t row, std::size_t at) const {
    if (cell(row, at).empty()) {
      throw invalid_input(table.place(row, at) +
                          ": the name is empty; give one, or delete the row");
    }
    return name_in_cell(cell(row, at));
  }

  /// In the plan's unit, if it is a time.
  decimal exact(std::size_t row, std::size_t at, column_role role) {
    const auto place = [&] { return describe(row, at); };
    const table_cell here{cell(row, at), place, units_[at], at};
    if (here.text.empty()) {
      throw invalid_input(table.place(row, at) + ": the cell is empty" + skip_advice);
    }
    if (is_moment(role)) {
      return cells_.moment(here,
                           role == column_role::release ? day_edge::beginning : day_edge::end);
    }
    return is_timed(role) ? cells_.duration(here) : cells_.number(here);
  }

  /// The cell as a value in `role`, which `instance_builder::scaled` gives.
  std::int64_t number(std::size_t row, std::size_t at, column_role role) {
    quantity kind = is_weight(role) ? quantity::weight : quantity::time;
    if (role == column_role::due || role == column_role::hard_deadline) kind = quantity::due;
    return shop.scaled(exact(row, at, role), kind, [&] { return describe(row, at); });
  }

  /// Whether two rows agree in column `at` of `job_fields`.
  bool agree(std::size_t row, std::size_t other, std::size_t at) {
    const column_role role = roles.role_of(at);
    return cell(row, at) == cell(other, at) ||
           (is_job_field(role) && exact(row, at, role) == exact(other, at, role));
  }

  /// Sets what column `at` of `job_fields` holds.
  void set_field(job& into, std::size_t row, std::size_t at) {
    const column_role role = roles.role_of(at);
    if (const term_field* term = find_term(role)) {
      shop.set_term(into, *term, exact(row, at, role), [&] { return describe(row, at); });
    }
    if (role == column_role::due) into.due = number(row, at, role);
    if (role == column_role::hard_deadline) into.deadline = number(row, at, role);
    if (role == column_role::release) into.release = number(row, at, role);
    if (role == column_role::tardiness_weight) into.tardiness_weight = number(row, at, role);
    if (role == column_role::earliness_weight) into.earliness_weight = number(row, at, role);
    if (role == column_role::family) {
      if (kind_of(cell(row, at)) == cell_kind::formula) {
        throw invalid_input(describe(row, at) + formula_advice);
      }
      into.family = name(row, at);
    }
    if (role == column_role::after) after_rows.emplace_back(index_of(into), row);
  }

  /// Sets one of the `side_times` of the job's operation on machine `k`.
  void set_side_time(job& into, machine_id k, std::size_t row, std::size_t at) {
    if (!given(row, at)) return;
    const column_role role = roles.role_of(at);
    const ticks time = number(row, at, role);
    const auto put = [&](auto& times, std::size_t count) {
      times.resize(count);
      times[k] = time;
    };
    const std::size_t gaps = shop.machines.size() - 1;
    if (role == column_role::setup) {
      shop.own_setups.resize(shop.jobs.size());
      return put(shop.own_setups[index_of(into)], gaps + 1);
    }
    if (k < gaps) {
      if (role == column_role::max_lag) return put(into.max_lags, gaps);
      return put(role == column_role::lag ? into.lags : into.min_lags, gaps);
    }
    if (time == 0) return;
    throw invalid_input(describe(row, at) +
                        " is a lag after the last machine; a lag is the pause after an operation");
  }

 private:
  [[nodiscard]] std::size_t index_of(const job& one) const {
    return static_cast<std::size_t>(&one - shop.jobs.data());
  }

  cell_reader cells_;
  std::vector<column_unit> units_;
};

}  // namespace flowshop::detail
