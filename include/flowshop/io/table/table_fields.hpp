#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/table/cell_values.hpp>
#include <flowshop/io/table/column_review.hpp>
#include <flowshop/io/table/columns.hpp>
#include <flowshop/io/table/sheet.hpp>

namespace flowshop::detail {

/// A sheet with its roles, which turns cells into names and numbers for either layout.
class table_fields {
 public:
  table_fields(std::string_view text, const read_options& settings, instance_builder& into)
      : options(settings), shop(into), table(text, options, into), roles(table, options, into) {
    column_review(table, roles, options, into).run();
    for (std::size_t at = 0; at < table.column_count(); ++at) {
      if (is_job_field(roles.role_of(at))) job_fields.push_back(at);
    }
    mark_ = options.decimal_mark ? options.decimal_mark : find_decimal_mark();
  }

  const read_options& options;
  instance_builder& shop;
  const sheet table;
  const column_roles roles;
  /// The columns of due dates, releases, weights and contract terms.
  std::vector<std::size_t> job_fields;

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
    return !means_nothing(cell(row, at));
  }

  [[nodiscard]] std::string_view name(std::size_t row, std::size_t at) const {
    if (cell(row, at).empty()) {
      throw invalid_input(table.place(row, at) +
                          ": the name is empty; give one, or delete the row");
    }
    return name_in_cell(cell(row, at));
  }

  [[nodiscard]] decimal exact(std::size_t row, std::size_t at) const {
    const std::string_view text = cell(row, at);
    if (text.empty()) {
      throw invalid_input(table.place(row, at) + ": the cell is empty" + skip_advice);
    }
    const readings both(text);
    if (!both.either()) {
      throw invalid_input(describe(row, at) +
                          remedy_for(text, column_option(options, at, "ignore")));
    }
    if (!both.ambiguous()) return *both.either();
    if (!mark_) {
      throw invalid_input(describe(row, at) +
                          " may have a decimal mark or a mark of thousands; give " +
                          option_text(options, "decimal_mark", "point") + " or " +
                          option_text(options, "decimal_mark", "comma"));
    }
    return *mark_ == ',' ? *both.comma : *both.point;
  }

  /// As `instance_builder::scaled`.
  [[nodiscard]] std::int64_t number(std::size_t row, std::size_t at, quantity kind) const {
    return shop.scaled(exact(row, at), kind, [&] { return describe(row, at); });
  }

  /// Sets what column `at` of `job_fields` holds.
  void set_field(job& into, std::size_t row, std::size_t at) const {
    const column_role role = roles.role_of(at);
    if (const term_field* term = find_term(role)) {
      shop.set_term(into, *term, exact(row, at), [&] { return describe(row, at); });
    }
    if (role == column_role::due) into.due = number(row, at, quantity::due);
    if (role == column_role::release) into.release = number(row, at, quantity::time);
    if (role == column_role::tardiness_weight) {
      into.tardiness_weight = number(row, at, quantity::weight);
    }
    if (role == column_role::earliness_weight) {
      into.earliness_weight = number(row, at, quantity::weight);
    }
  }

  void set_lag(job& into, machine_id after, std::size_t row, std::size_t at) const {
    const ticks lag = number(row, at, quantity::time);
    if (after + 1 < shop.machines.size()) {
      into.lags.resize(shop.machines.size() - 1);
      into.lags[after] = lag;
    } else if (lag != 0) {
      throw invalid_input(
          describe(row, at) +
          " is a lag after the last machine; a lag is the pause after an operation");
    }
  }

 private:
  // By the cells that can be read in one way only; failing that, by the separator's custom.
  [[nodiscard]] std::optional<char> find_decimal_mark() const {
    bool point = false;
    bool comma = false;
    bool unsure_point = false;
    bool unsure_comma = false;
    table.for_each_cell([&](std::size_t at, std::string_view text) {
      const column_role role = roles.role_of(at);
      if (role != column_role::time && role != column_role::lag && !is_job_field(role)) return;
      if (all_digits(text)) return;
      const readings both(text);
      if (both.point && !both.comma) point = true;
      if (both.comma && !both.point) comma = true;
      if (both.ambiguous()) (contains(text, ",") ? unsure_comma : unsure_point) = true;
    });
    if (point != comma) return point ? '.' : ',';
    if (point) return std::nullopt;
    if (table.separator() == ';') return unsure_point ? std::nullopt : std::optional(',');
    return unsure_comma || table.separator() == '\t' ? std::nullopt : std::optional('.');
  }

  std::optional<char> mark_;
};

}  // namespace flowshop::detail
