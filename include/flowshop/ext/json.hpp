#pragma once

// Reading JSON, with nlohmann-json 3.9 or later. Writing it (io/write_json.hpp) needs no library.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/ext/json/instance.hpp>
#include <flowshop/ext/json/result.hpp>
#include <flowshop/ext/json/timetable.hpp>

namespace flowshop {

/// The reader of "flowshop/1" instances, for `read_options::json`.
[[nodiscard]] inline instance_file json_reader(std::string_view text) {
  detail::json_format_check("flowshop").run(text);
  return detail::json_instance().read(text);
}

/// The job names in the "sequence" of a "flowshop-result/1" file, for `read_sequence`.
[[nodiscard]] inline std::vector<std::string> json_sequence_reader(std::string_view text) {
  detail::json_format_check("flowshop-result").run(text);
  detail::json_result reader;
  reader.run(text);
  if (reader.sequence.empty()) throw invalid_input("\"sequence\" is missing or empty");
  return std::move(reader.sequence);
}

/// The "plan" and the "rejected" jobs of such a file, for `read_plan`. The "sequence" of a file
/// without a plan is that of a line without a name.
[[nodiscard]] inline named_plan json_plan_reader(std::string_view text) {
  detail::json_format_check("flowshop-result").run(text);
  detail::json_result reader;
  reader.run(text);
  if (reader.plan.lines.empty() && !reader.sequence.empty()) {
    reader.plan.lines.emplace_back("", std::move(reader.sequence));
  }
  return std::move(reader.plan);
}

/// The operations in such a file, for `read_running_plan`.
[[nodiscard]] inline written_timetable json_timetable_reader(std::string_view text) {
  detail::json_format_check("flowshop-result").run(text);
  return detail::json_timetable().read(text);
}

}  // namespace flowshop

#pragma pop_macro("max")
#pragma pop_macro("min")
