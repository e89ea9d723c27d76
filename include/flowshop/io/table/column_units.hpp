#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/option_text.hpp>
#include <flowshop/io/table/cell_reader.hpp>
#include <flowshop/io/table/columns.hpp>

namespace flowshop::detail {

/// Each column's unit. Sets the plan's: the user's, else the finest that a header names.
inline std::vector<column_unit> settle_units(const sheet& table, const column_roles& roles,
                                             const read_options& options, instance_builder& shop) {
  std::vector<column_unit> units(table.column_count());
  std::optional<std::size_t> finest;
  std::optional<std::size_t> coarsest;
  std::optional<std::size_t> bare;
  for (std::size_t at = 0; at < units.size(); ++at) {
    if (!is_timed(roles.role_of(at))) continue;
    units[at] = column_unit(roles.words(at).unit);
    if (!roles.has_values(at)) continue;
    if (const std::optional<milliseconds> length = units[at].length) {
      if (!finest || length < units[*finest].length) finest = at;
      if (!coarsest || length > units[*coarsest].length) coarsest = at;
    } else if (!bare) {
      bare = at;
    }
  }
  const auto is_in = [&](std::size_t at) {
    return table.column_place(at) + " is in " + unit_name(*units[at].length);
  };
  shop.unit_length = options.unit || !finest ? options.unit : units[*finest].length;
  if (finest &&
      (units[*finest].length != shop.unit_length || units[*coarsest].length != shop.unit_length)) {
    const std::string unit = unit_name(*shop.unit_length);
    if (bare && !options.unit) {
      throw invalid_input(
          is_in(*finest) + ", " + is_in(*coarsest) + ", and " + table.column_place(*bare) +
          " names no unit; put it in the header, or give " + option_text(options, "unit"));
    }
    shop.notes.push_back("all times are converted to " + unit);
    if (bare) shop.warnings.push_back(table.column_place(*bare) + " is read in " + unit);
    if (units[*coarsest].length >= std::chrono::days(1) ||
        shop.unit_length >= std::chrono::days(1)) {
      shop.warnings.emplace_back("a day is converted as 24 hours, and a week as 7 days");
    }
  }
  if (const std::optional<std::size_t> rate = roles.find(column_role::rate)) {
    const std::optional<milliseconds> per = unit_named(divisor_of(roles.words(*rate).unit));
    if (per && shop.unit_length && per != shop.unit_length) {
      throw invalid_input("the times are in " + unit_name(*shop.unit_length) + ", but " +
                          table.column_place(*rate) + " in " + unit_name(*per) + "; give " +
                          option_text(options, "unit", unit_name(*per)) + ", or convert the rates");
    }
  }
  return units;
}

}  // namespace flowshop::detail
