#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include <flowshop/io/table/cell_grid.hpp>
#include <flowshop/io/table/table_fields.hpp>

namespace flowshop::detail {

inline std::vector<std::string> split_names(std::string_view text, char separator) {
  std::vector<std::string> names;
  for (cell_scanner scanner(text, separator); !scanner.at_end();) {
    scanner.take_cell(names.emplace_back());
    if (scanner.fault() != nullptr) return {std::string(text)};
    if (names.back().empty()) names.pop_back();
  }
  return names;
}

/// Reads the column `after`, once all names are known. The separator within a cell is the first
/// that leaves only jobs' names, so that a name may hold any of them.
inline void read_predecessors(table_fields& in) {
  if (in.after_rows.empty()) return;
  const std::size_t at = *in.roles.find(column_role::after);
  in.shop.fill_in_names();
  std::unordered_set<std::string_view> known;
  for (const job& each : in.shop.jobs) known.insert(each.name);
  const auto is_unknown = [&](const std::string& name) { return !known.contains(name); };
  for (const auto& [j, row] : in.after_rows) {
    const std::string_view text = in.cell(row, at);
    if (text == "0" && !known.contains(text)) continue;
    std::vector<std::string>& names = in.shop.jobs[j].after;
    std::optional<std::string> unknown;
    for (const char separator : {',', '\n', ';', '|', '+', '&', ' '}) {
      names = split_names(text, separator);
      const auto found = std::find_if(names.begin(), names.end(), is_unknown);
      if (found == names.end()) {
        unknown.reset();
        break;
      }
      if (!unknown || (separator != ' ' && found->size() < unknown->size())) unknown = *found;
    }
    if (!unknown) continue;
    throw invalid_input(in.table.place(row, at) + ": no job is named " + in_quotes(*unknown) +
                        "; correct it, or leave the column out with " +
                        column_option(in.options, at, "ignore"));
  }
}

}  // namespace flowshop::detail
