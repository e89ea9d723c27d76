#pragma once

#include <functional>
#include <string>
#include <vector>

#include <flowshop/search/options.hpp>
#include <flowshop/search/result.hpp>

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
};

std::vector<named_search> heuristic_searches();
std::vector<named_search> exact_searches();
std::vector<named_search> paper_searches();

/// The limits, the seed, the threads and the start: what every search takes.
std::vector<option> limit_options();

/// Those options' values. The time limit is what is left of it, less the time to write the result.
solve_options<cost> read_limits(const arguments& given, const problem& task);

}  // namespace flowshop::cli
