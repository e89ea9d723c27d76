#include <string>

#include <flowshop/bound/lower_bound.hpp>
#include <flowshop/bound/sorted_bounds.hpp>
#include <flowshop/bound/taillard_bound.hpp>
#include <flowshop/plant.hpp>
#ifdef FLOWSHOP_CLI_COIN_OR
#include <flowshop/ext/coin_or.hpp>
#endif

#include "papers.hpp"
#include "problem.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

cost compute(const std::string& method, const any_evaluator<cost>& model) {
  if (method == "taillard") {
    if (model.traits().objective != objective_kind::makespan) {
      throw unsupported("--method taillard bounds only --objective makespan");
    }
    return taillard_bound(model.line());
  }
  if (method == "lbt") return sorted_tardiness_bound(model);
  if (method == "lbe") return earliness_estimate(model);
  if (method == "lb2") return earliness_tardiness_estimate(model);
  if (method == "lp") {
#ifdef FLOWSHOP_CLI_COIN_OR
    return lp_bound(model);
#else
    refuse_without_coin_or("--method lp");
#endif
  }
  return lower_bound(model);
}

void run_bound(const arguments& given) {
  const problem task = load_problem(given);
  const std::string method = given.text("--method").value_or("auto");
  if (method != "auto") task.require_one_line("--method " + method);
  const cost bound = task.plant ? lower_bound(*task.plant) : compute(method, task.evaluator);
  if (method == "auto" &&
      (task.plant ? task.plant->misses_deadline(bound) : task.evaluator.misses_deadline(bound))) {
    if (given.has("--json"))
      print(R"({"format": "flowshop-bound/1", "status": "infeasible"})"
            "\n");
    throw missed_deadlines("no schedule can keep all deadlines");
  }
  const std::string value = task.cost_text(bound);
  const bool estimate = method == "lbe" || method == "lb2";
  if (given.has("--json")) {
    print(R"({"format": "flowshop-bound/1", "method": ")" + method + R"(", ")" +
          (estimate ? "estimate" : "lower_bound") + R"(": )" + value + "}\n");
  } else {
    print((estimate ? "estimate, which may exceed the optimum: " : "lower bound: ") + value + "\n");
  }
}

}  // namespace

command bound_command() {
  const option method{"--method",
                      "NAME",
                      "auto by default; see below.",
                      {"auto", "lp", "taillard", "lbt", "lbe", "lb2"}};
  return {.name = "bound",
          .summary = "Give a cost that no schedule can beat.",
          .options = joined({problem_options(), {method, {"--json", "", "Print JSON."}}}),
          .footer = R"(Methods:
  auto      The best of the cheap bounds, for any model.
  lp        The linear relaxation of the MILP, with COIN-OR Clp.
  taillard  Taillard's machine bound, for makespan.
  lbt       Sorted times against sorted due dates.
  lbe       An estimate of the cost of earliness. It is no bound.
  lb2       lbt plus lbe: an estimate too.

Examples:
  flowshop bound jobs.csv
  flowshop bound jobs.csv --objective earliness-tardiness --idle --method lp --json)",
          .run = run_bound};
}

}  // namespace flowshop::cli
