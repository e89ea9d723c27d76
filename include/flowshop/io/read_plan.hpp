#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/read_sequence.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/model/plant.hpp>

namespace flowshop {

/// A plan as a file has it: the names of each line and its jobs, and of the rejected jobs.
struct named_plan {
  std::vector<std::pair<std::string, std::vector<std::string>>> lines;
  std::vector<std::string> rejected;
};

/// Gives the plan in a JSON result, as `json_plan_reader` does.
using json_plan_names_reader = named_plan (*)(std::string_view text);

namespace detail {

/// A table with the columns "job" and "line" or "machine", and maybe "declined". Without the
/// second, it is a sequence of a line that has no name.
inline named_plan plan_in_table(std::string_view text) {
  const cell_grid grid(text);
  const auto jobs = find_job_header(grid);
  const auto column = [&](std::string_view title) -> std::optional<std::size_t> {
    for (std::size_t at = 0; jobs && at < grid.reach(jobs->first); ++at) {
      if (lower(grid.cell(jobs->first, at)) == title) return at;
    }
    return std::nullopt;
  };
  const std::optional<std::size_t> lines = column("line") ? column("line") : column("machine");
  const std::optional<std::size_t> declined = column("declined");
  if (!jobs || !lines) return {{{"", names_in_table(text)}}, {}};
  named_plan found;
  for (std::size_t row = jobs->first + 1; row < grid.row_count(); ++row) {
    const std::string job(name_in_cell(grid.cell(row, jobs->second)));
    const std::string_view line = name_in_cell(grid.cell(row, *lines));
    const bool marked = declined && !is_one_of(lower(grid.cell(row, *declined)), "no|false|0") &&
                        !grid.cell(row, *declined).empty();
    if (marked && !line.empty()) {
      throw invalid_input("job " + in_quotes(job) + " is declined, and also on line " +
                          in_quotes(line) + "; empty one of the two cells");
    }
    if (line.empty()) {
      found.rejected.push_back(job);
      continue;
    }
    auto own =
        std::ranges::find(found.lines, line, [](const auto& each) -> auto& { return each.first; });
    if (own == found.lines.end()) {
      check_line_count(found.lines.size() + 1);
      own = found.lines.insert(own, {std::string(line), {}});
    }
    own->second.push_back(job);
  }
  return found;
}

inline plan find_plan(const plant& whole, const named_plan& given) {
  std::vector<std::string> names;
  for (const auto& each : given.lines)
    names.insert(names.end(), each.second.begin(), each.second.end());
  names.insert(names.end(), given.rejected.begin(), given.rejected.end());
  if (names.empty()) throw invalid_input("it holds no plan");
  const instance& shop = whole.shop();
  const std::vector<job_id> ids =
      whole.has_overtaking() ? ids_of(shop, names) : find_jobs(shop, names);
  const std::string kind = whole.has_overtaking() ? "machine" : "line";
  std::vector<std::string> known;
  for (const plant_line& each : whole.lines()) known.push_back(each.name);
  if (whole.has_overtaking()) known = machine_names(shop);
  plan found{.lines = std::vector<std::vector<job_id>>(known.size())};
  auto next = ids.begin();
  for (const auto& [name, jobs] : given.lines) {
    const std::vector<job_id> own(next, next + std::ssize(jobs));
    next += std::ssize(jobs);
    if (name.empty() && whole.lines().size() == 1 && !shop.has_stages()) {
      std::ranges::fill(found.lines, own);
      continue;
    }
    if (name.empty()) {
      throw invalid_input(
          message({"it holds one sequence, and the plant has ", known.size(), " ", kind, "s"}));
    }
    const auto index = static_cast<std::size_t>(std::ranges::find(known, name) - known.begin());
    if (index == known.size()) throw invalid_input("no " + kind + " is named " + in_quotes(name));
    if (!found.lines[index].empty())
      throw invalid_input(kind + " " + in_quotes(name) + " stands twice");
    found.lines[index] = own;
  }
  found.rejected.assign(next, ids.end());
  return found;
}

inline plan plan_in_file(const plant& whole, std::string_view bytes, json_plan_names_reader json) {
  const std::string text = decode(bytes).text;
  if (!looks_like_json(text)) return find_plan(whole, plan_in_table(text));
  if (json == nullptr) {
    throw invalid_input("this is JSON; pass json_plan_reader from <flowshop/ext/json.hpp>");
  }
  return find_plan(whole, json(text));
}

}  // namespace detail

/// The plan in a file, or on standard input for "-": a table with the columns "job" and "line" or
/// "machine", in which a job without one is rejected, or, given `json_plan_reader` from
/// <flowshop/ext/json.hpp>, a JSON result. Throws `invalid_input` for an unknown name, and on lines
/// unless it names each job once.
[[nodiscard]] inline plan read_plan(const plant& whole, const std::string& path,
                                    json_plan_names_reader json = nullptr) {
  return detail::parse_file(
      path, [&](std::string_view bytes) { return detail::plan_in_file(whole, bytes, json); });
}

}  // namespace flowshop
