#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include <flowshop/io/instance_builder.hpp>
#include <flowshop/io/table/job_rows.hpp>
#include <flowshop/io/table/operation_rows.hpp>
#include <flowshop/io/table/predecessors.hpp>
#include <flowshop/io/table/table_fields.hpp>

namespace flowshop::detail {

/// Sorting a sheet as text puts M10 before M2.
inline void doubt_machine_order(instance_builder& shop) {
  std::optional<numbered_name> before;
  for (const machine& each : shop.machines) {
    const std::optional<numbered_name> here = split_number(each.name);
    if (before && here && here->stem == before->stem && here->number < before->number) {
      return shop.warnings.push_back("the line is in the table's order, in which " +
                                     in_quotes(each.name) + " follows a higher number");
    }
    before = here;
  }
}

/// A spreadsheet counts days from 1900, and saves 46447 for a date whose format was lost.
inline void doubt_due_dates(instance_builder& shop) {
  const ticks one = power_of_ten(shop.time_decimals());
  ticks work = 0;
  for (const job& each : shop.jobs) {
    const ticks due = each.due.value_or(0) / one;
    if (!(due > 43'000 && due < 55'000) && !(due > 20'100'000 && due < 20'600'000)) return;
    for (const ticks time : each.times) add_time(work, time);
    if (work / one > 20'000) return;
  }
  shop.warnings.emplace_back(
      "the due dates look like calendar dates, but count as times from the start of the plan; "
      "if they are dates, format them as dates");
}

/// "Oak" beside "oak." is more likely a slip than a changeover.
inline void doubt_families(instance_builder& shop) {
  std::unordered_map<std::string, std::string_view> spellings;
  for (const job& each : shop.jobs) {
    if (each.family.empty()) continue;
    const header name(each.family);
    const std::string_view first =
        spellings.emplace(name.joined + name.unit, each.family).first->second;
    if (first == each.family) continue;
    return shop.warnings.push_back(in_quotes(first) + " and " + in_quotes(each.family) +
                                   " are read as two families; if they are one, spell them alike");
  }
}

inline instance_builder read_table(cell_grid grid, const read_options& options) {
  instance_builder shop;
  table_fields fields(std::move(grid), options, shop);
  if (fields.roles.per_operation()) {
    operation_rows(fields).read();
  } else {
    job_rows(fields).read();
  }
  fields.table.check_sizes(shop.jobs.size(), shop.machines.size(), options);
  read_predecessors(fields);
  doubt_machine_order(shop);
  doubt_families(shop);
  const std::optional<std::size_t> due = fields.roles.find(column_role::due);
  if (due && fields.roles.has_values(*due)) doubt_due_dates(shop);
  return shop;
}

}  // namespace flowshop::detail
