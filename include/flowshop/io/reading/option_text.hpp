#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/text.hpp>

// How messages name the members of `read_options`.
namespace flowshop::detail {

/// `member`, and its `value` if that is not empty, in C++ or as `read_options::spell` has them.
inline std::string option_text(const read_options& options, std::string_view member,
                               std::string_view value = {}) {
  if (options.spell != nullptr) return options.spell(member, value);
  if (member == "now") return "read_running_plan's now";
  std::string name = "read_options::" + std::string(member);
  if (value.empty()) return name;
  if (member == "decimal_mark") return name + (value == "comma" ? " = ','" : " = '.'");
  if (member == "rows") return name + " = row_kind::" + std::string(value);
  if (member == "format") return name + " = file_format::" + std::string(value);
  if (member == "date_order") return name + " = date_order::" + std::string(value);
  if (member != "columns") return name + " (" + std::string(value) + ")";
  const std::string column(take_until(value, '='));
  std::string role(value);
  std::replace(role.begin(), role.end(), '-', '_');
  return name + " = {{\"" + column + "\", column_role::" + role + "}}";
}

/// How to give the start that a date needs.
inline std::string start_advice(const read_options& options) {
  return "say when the plan begins, as in " + option_text(options, "start", "2027-03-04T06:00");
}

inline std::string unit_advice(const read_options& options) {
  return "nothing names the unit of time; give " + option_text(options, "unit", "minutes") +
         " or the like, or put it in the headers";
}

/// What a row was taken for, and how to say otherwise.
inline std::string rows_guess(const read_options& options, row_kind taken) {
  const bool jobs = taken == row_kind::jobs;
  const std::string other(to_string(jobs ? row_kind::machines : row_kind::jobs));
  return std::string("each row is read as a ") + (jobs ? "job" : "machine") + "; if the rows are " +
         other + ", give " + option_text(options, "rows", other);
}

}  // namespace flowshop::detail
