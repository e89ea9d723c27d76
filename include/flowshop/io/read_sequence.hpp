#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <flowshop/io/notation/encoding.hpp>
#include <flowshop/io/read.hpp>
#include <flowshop/io/reading/detect_format.hpp>
#include <flowshop/io/table/cell_grid.hpp>
#include <flowshop/io/table/header.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/sequence.hpp>

namespace flowshop {

/// Gives the job names in a JSON result, as `json_sequence_reader` does.
using json_names_reader = std::vector<std::string> (*)(std::string_view text);

namespace detail {

inline std::vector<job_id> ids_of(const instance& shop, const std::vector<std::string>& names) {
  std::unordered_map<std::string_view, job_id> ids;
  for (job_id j = 0; j < shop.job_count(); ++j) ids.emplace(shop.jobs()[j].name, j);
  std::vector<job_id> sequence;
  for (const std::string& name : names) {
    const auto found = ids.find(name);
    if (found != ids.end()) {
      sequence.push_back(found->second);
      continue;
    }
    std::string known;
    for (const job& each : shop.jobs().first(std::min<std::size_t>(shop.job_count(), 5))) {
      known += (known.empty() ? "" : ", ") + in_quotes(each.name);
    }
    const bool commas = std::any_of(shop.jobs().begin(), shop.jobs().end(),
                                    [](const job& each) { return contains(each.name, ","); });
    throw invalid_input("no job is named " + in_quotes(name) + "; the jobs are " + known +
                        (shop.job_count() > 5 ? ", ..." : "") +
                        (commas ? " (put a name with a comma in double quotes)" : ""));
  }
  return sequence;
}

/// The same for names that must be each job once.
inline std::vector<job_id> find_jobs(const instance& shop, const std::vector<std::string>& names) {
  std::vector<job_id> sequence = ids_of(shop, names);
  sequence_guard(shop).check_complete(sequence);
  return sequence;
}

inline std::vector<std::string> names_in_list(std::string_view text) {
  std::vector<std::string> names;
  for (cell_scanner scanner(text, ','); !scanner.at_end();) {
    check_size(names.size(), 1);
    scanner.take_cell(names.emplace_back());
    if (scanner.fault() != nullptr) {
      throw invalid_input("name " + std::to_string(names.size()) + ": " + scanner.fault());
    }
    if (names.back().empty()) names.pop_back();
  }
  return names;
}

/// The row and the column of the header of a table's jobs.
inline std::optional<std::pair<std::size_t, std::size_t>> find_job_header(const cell_grid& grid) {
  for (std::size_t row = 0; row + 1 < grid.row_count() && row < 5; ++row) {
    for (std::size_t column = 0; column < grid.reach(row); ++column) {
      if (header(grid.cell(row, column)).job_rank() <= header::order) return {{row, column}};
    }
  }
  return std::nullopt;
}

/// The job column of a table or, if it has none, every name in the text.
inline std::vector<std::string> names_in_table(std::string_view text) {
  const cell_grid grid(text);
  const auto found = find_job_header(grid);
  if (!found) return names_in_list(text);
  std::vector<std::string> names;
  for (std::size_t row = found->first + 1; row < grid.row_count(); ++row) {
    names.emplace_back(name_in_cell(grid.cell(row, found->second)));
  }
  return names;
}

inline std::vector<job_id> sequence_in_file(const instance& shop, std::string_view bytes,
                                            json_names_reader json) {
  const std::string text = decode(bytes).text;
  if (!looks_like_json(text)) return find_jobs(shop, names_in_table(text));
  if (json == nullptr) {
    throw invalid_input("this is JSON; pass json_sequence_reader from <flowshop/ext/json.hpp>");
  }
  return find_jobs(shop, json(text));
}

}  // namespace detail

/// The jobs named in a list such as `A,B,"Smith, J."`. Throws `invalid_input` unless it names each
/// job of `shop` once.
[[nodiscard]] inline std::vector<job_id> parse_sequence(const instance& shop,
                                                        std::string_view list) {
  return detail::find_jobs(shop, detail::names_in_list(list));
}

/// The sequence in a file, or on standard input for "-": a list of names, a table with a column
/// "job" or, given `json_sequence_reader` from <flowshop/ext/json.hpp>, a JSON result.
[[nodiscard]] inline std::vector<job_id> read_sequence(const instance& shop,
                                                       const std::string& path,
                                                       json_names_reader json = nullptr) {
  return detail::parse_file(
      path, [&](std::string_view bytes) { return detail::sequence_in_file(shop, bytes, json); });
}

}  // namespace flowshop
