#pragma once

#include <functional>
#include <vector>

#include "report.hpp"

namespace flowshop::cli {

/// --continue, --now, --quote and --then.
std::vector<option> replanning_options();

/// What a search works on: all of `task`, or what its running plan leaves.
problem open_part(const problem& task);

/// Runs `search` on that within `options`, and then breaks ties.
outcome search_and_break_ties(
    const arguments& given, const problem& task, solve_options<cost, plan> options,
    const std::function<outcome(const problem&, const solve_options<cost, plan>&)>& search);

/// The plan for --quote.
timed_outcome answer_quote(const arguments& given, const problem& task,
                           const solve_options<cost, plan>& options);

}  // namespace flowshop::cli
