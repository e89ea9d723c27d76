#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <flowshop/search/papers/common_due_date.hpp>
#include <flowshop/search/papers/dispatch_rules.hpp>
#include <flowshop/search/papers/johnson.hpp>
#include <flowshop/search/papers/lexicographic.hpp>
#include <flowshop/search/papers/neighbour_swaps.hpp>
#include <flowshop/search/papers/partition_beam.hpp>
#include <flowshop/search/papers/partition_search.hpp>
#include <flowshop/search/papers/permutation_search.hpp>
#include <flowshop/search/solve.hpp>
#ifdef FLOWSHOP_CLI_COIN_OR
#include <flowshop/ext/coin_or.hpp>
#endif

#include "papers.hpp"
#include "searches.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

// Any policy, so that `solve` and the passes are compiled once.
struct any_search {
  template <class Search>
  static any_search of(const Search& search) {
    return {[search](search_context<cost>& context) { search.run(context); }};
  }

  std::function<void(search_context<cost>&)> run;
};

using configure = any_search (*)(const arguments&);

template <class Search>
any_search untuned(const arguments& /*given*/) {
  return any_search::of(Search{});
}

template <class Rule>
any_search with_threshold(const arguments& given) {
  return any_search::of(Rule{given.number("--threshold-weight").value_or(Rule{}.threshold_weight)});
}

template <class Search>
any_search with_problems(const arguments& given) {
  return any_search::of(Search{given.whole("--problems", 1)});
}

any_search beam_with_width(const arguments& given) {
  return any_search::of(
      partition_beam{given.whole("--width", 1, 100'000).value_or(partition_beam{}.width)});
}

any_search milp_if_built([[maybe_unused]] const arguments& given) {
#ifdef FLOWSHOP_CLI_COIN_OR
  return untuned<milp>(given);
#else
  refuse_without_coin_or("--search milp");
#endif
}

named_search entry(std::string name, std::string help, configure make,
                   std::vector<option> tuning = {}) {
  const auto run = [make](const arguments& given, const problem& task,
                          const solve_options<cost>& options) {
    any_search search = make(given);
    const std::optional<std::string> pass = given.text("--improve");
    if (pass == "block-swaps") search = any_search::of(block_swaps{search});
    if (pass == "adjacent-exchange") search = any_search::of(adjacent_exchange{search});
    return solve(task.evaluator, search, options);
  };
  return {std::move(name), std::move(help), std::move(tuning), run};
}

// A rule that also dispatches at each stage of parallel machines.
template <class Rule>
named_search stage_rule(std::string name, std::string help, const option& improve) {
  named_search search = entry(std::move(name), std::move(help), untuned<Rule>, {improve});
  search.run_on_plant = [](const arguments& given, const problem& task,
                           const solve_options<cost, plan>& options) {
    if (given.has("--improve")) task.require_one_line("--improve");
    return solve(task.plant.value(), Rule{}, options);
  };
  return search;
}

result<cost> run_lexicographic(const arguments& given, const problem& task,
                               const solve_options<cost>& options) {
  const lexicographic search{
      .tolerance = given.number("--tolerance").value_or(0) * cost_scale(task),
      .trial_solution = !given.has("--no-trial")};
  result<cost> best = solve(task.evaluator, any_search::of(search), options);
  inform("complete schedules generated: " + std::to_string(best.complete_schedules));
  return best;
}

}  // namespace

std::vector<named_search> paper_searches() {
  const option improve{"--improve",
                       "PASS",
                       "After a rule, one pass that swaps neighbours: the promising ones, or all.",
                       {"block-swaps", "adjacent-exchange"}};
  const option threshold{"--threshold-weight", "W",
                         "For lin1 and lin2, the share of the remaining time, 0 to 1, from which "
                         "slack counts as much."};
  const option problems{"--problems", "K",
                        "For cds and gupta, solve at most K two-machine problems."};
  const option width{"--width", "N", "The width of the beam."};
  const option tolerance{"--tolerance", "H",
                         "For lexicographic, accept a cost up to H above the optimum."};
  const option no_trial{"--no-trial", "", "For lexicographic, start without a trial solution."};
  return {
      {"lexicographic",
       "Exact, in dictionary order. Not for earliness.",
       {tolerance, no_trial},
       run_lexicographic},
      entry("common-due-date", "Exact, for one or two machines and one due date.",
            untuned<common_due_date>),
      entry("partition-beam", "Beam search on which jobs are early, for the same problems.",
            beam_with_width, {width}),
      entry("partition-search", "Local search on which jobs are early, for the same problems.",
            untuned<partition_search>),
      entry("permutation-search", "Local search by random shifts and swaps.",
            untuned<permutation_search>),
      entry("milp", "Exact, with COIN-OR Cbc. For linear sums, without breaks or deadlines.",
            milp_if_built),
      entry("johnson", "Johnson's rule for two machines.", untuned<johnson>, {improve}),
      entry("cds", "Campbell, Dudek and Smith: Johnson's rule on groups of machines.",
            with_problems<cds>, {improve, problems}),
      entry("gupta", "As cds, with Gupta's rule for ties.", with_problems<gupta>,
            {improve, problems}),
      stage_rule<edd>("edd", "Earliest due date first.", improve),
      stage_rule<mdd>("mdd", "Modified due date: the later of due date and completion.", improve),
      entry("slk", "Least slack first.", untuned<slk>, {improve}),
      entry("slkp", "Least slack per time in the line first.", untuned<slkp>, {improve}),
      entry("lin1", "Late jobs shortest first, jobs with much slack longest first.",
            with_threshold<lin1>, {improve, threshold}),
      entry("lin2", "Late jobs shortest first, jobs with much slack as slkp.", with_threshold<lin2>,
            {improve, threshold}),
      entry("sspt", "Shortest sum of times and lags first.", untuned<sspt>, {improve}),
  };
}

}  // namespace flowshop::cli
