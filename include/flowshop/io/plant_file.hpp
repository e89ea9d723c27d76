#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/decimal.hpp>
#include <flowshop/io/reading/option_text.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/model/plant.hpp>

namespace flowshop {

/// The plant that a file describes; of one line if it has no `lines`. Its rejection costs have so
/// many decimals, as `units::cost_decimals` gives them: by default those of a linear penalty.
/// Throws `invalid_input` if that is too few, and as `plant` does.
[[nodiscard]] inline plant plant_of(const instance_file& file,
                                    std::optional<int> cost_decimals = std::nullopt) {
  const auto [time, weight] = file.units;
  const int shift = cost_decimals.value_or(weight + time) - weight;
  std::vector<plant_job> jobs = file.plant_jobs;
  for (std::size_t j = 0; j < std::min(jobs.size(), file.shop.job_count()); ++j) {
    std::optional<std::int64_t>& cost = jobs[j].rejection_cost;
    const auto place = [&] { return "job " + file.shop.jobs()[j].name + ": the rejection cost"; };
    for (int i = 0; cost && i < std::abs(shift); ++i) {
      detail::check_value(*cost, place);
      if (shift < 0 && *cost % 10 != 0) {
        throw invalid_input(place() + " has more decimals than the other costs");
      }
      *cost = shift < 0 ? *cost / 10 : *cost * 10;
    }
  }
  plant made(file.shop, file.lines.empty() ? std::vector<plant_line>(1) : file.lines,
             std::move(jobs));
  if (file.overtaking) made.allow_overtaking();
  return made;
}

namespace detail {

/// Whether a number would say all about them.
inline bool are_numbered(std::span<const plant_line> lines) {
  for (std::size_t l = 0; l < lines.size(); ++l) {
    const bool named = !lines[l].name.empty() && lines[l].name != std::to_string(l + 1);
    if (named || !lines[l].machines.empty()) return false;
  }
  return true;
}

/// The lines that a cell names: none for a word that allows all. A name may hold spaces.
inline std::vector<std::string> line_names_in(std::string_view text) {
  std::vector<std::string> names;
  if (is_one_of(lower(text), "all|any|both|*")) return names;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(",;|/+&\n"), text.size());
    if (const std::string_view name = trim(text.substr(0, end)); !name.empty()) {
      names.emplace_back(name);
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return names;
}

/// Gives the file the lines of the options, and checks its plant.
inline instance_file with_lines_settled(instance_file file, const read_options& options) {
  if (options.lines) {
    if (!are_numbered(file.lines)) {
      throw invalid_input(option_text(options, "lines") +
                          " makes equal lines, but the file has lines of its own");
    }
    check_line_count(*options.lines);
    file.lines.assign(*options.lines, {});
  }
  if (!file.is_plant()) return file;
  if (!options.plants && !options.lines) {
    throw invalid_input(
        "this file has several lines, rejection costs, parallel machines, skipped stages or "
        "overtaking; set " +
        option_text(options, "plants") + ", and solve what plant_of gives");
  }
  const plant checked = plant_of(file, file.units.weight_decimals);
  if (!file.lines.empty()) file.lines = checked.lines();
  return file;
}

}  // namespace detail
}  // namespace flowshop
