#pragma once

#include <string>

#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/timetable/operations_csv.hpp>
#include <flowshop/timing/check.hpp>

namespace flowshop {

/// What each machine has to do, as CSV: a row for each operation, machine by machine and in their
/// order, with the file's units, calendar and `other_columns`. `rules` is a `line` or a
/// `plant_rules`. Throws `invalid_input` for a timetable that breaks those.
template <class Rules>
[[nodiscard]] std::string work_list_csv(const Rules& rules, const schedule& table,
                                        const instance_file& file) {
  if (const auto fault = detail::find_timing_fault(rules, table)) throw invalid_input(*fault);
  return detail::operations_table(detail::shown_lines(rules), table, file.units, file.calendar,
                                  file.other_columns);
}

}  // namespace flowshop
