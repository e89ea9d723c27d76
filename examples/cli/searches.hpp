#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/plant.hpp>

#include "command.hpp"
#include "problem.hpp"

namespace flowshop::cli {

/// A value of --search.
struct named_search {
  std::string name;
  std::string help;
  /// Its tuning flags. Searches may share one; with any other search it is refused.
  std::vector<option> options;
  /// Calls `solve(task.evaluator, policy, options)`.
  std::function<result<cost>(const arguments& given, const problem& task,
                             const solve_options<cost>& options)>
      run;
  /// The same on `*task.plant`. Empty if the search is for one line.
  std::function<result<cost, plan>(const arguments& given, const problem& task,
                                   const solve_options<cost, plan>& options)>
      run_on_plant{};  // NOLINT(readability-redundant-member-init)
};

/// A search of lines and plants, whose policy `make(given)` gives.
template <class Make>
named_search general_search(std::string name, std::string help, std::vector<option> options,
                            Make make) {
  return {
      std::move(name), std::move(help), std::move(options),
      [make](const arguments& given, const problem& task, const solve_options<cost>& limits) {
        return solve(task.evaluator, make(given), limits);
      },
      [make](const arguments& given, const problem& task, const solve_options<cost, plan>& limits) {
        return solve(task.plant.value(), make(given), limits);
      }};
}

std::vector<named_search> heuristic_searches();
std::vector<named_search> exact_searches();
std::vector<named_search> paper_searches();

/// The limits, the seed, the threads and the start: what every search takes.
std::vector<option> limit_options();

/// Those options' values. The time limit is what is left of it, less the time to write the result.
template <class Solution>
solve_options<cost, Solution> read_limits(const arguments& given, const problem& task);

}  // namespace flowshop::cli
