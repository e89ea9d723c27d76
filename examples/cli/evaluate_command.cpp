#include <flowshop/plant.hpp>

#include "report.hpp"

namespace flowshop::cli {
namespace {

// No search at all, so that `solve` only adds the lower bound.
struct keep_start {
  template <class Solution>
  void run(search_context<cost, Solution>& /*context*/) const {}
};

void run_evaluate(const arguments& given) {
  if (given.has("--sequence") == given.has("--plan")) {
    throw invalid_input(given.has("--plan") ? "give --sequence or --plan, not both"
                                            : "--sequence is required, or for a plant --plan");
  }
  check_report_options(given);
  const problem task = load_problem(given);
  check_report_options(given, task);
  if (task.plant) {
    if (!given.has("--plan")) throw invalid_input("a plant needs --plan in place of --sequence");
    const plan start = load_plan(given, "--plan", task.file);
    return report(given, task, timed(task, solve(*task.plant, keep_start{}, {.start = start})));
  }
  const std::vector<job_id> sequence =
      load_sequence(given, given.has("--plan") ? "--plan" : "--sequence", task.file.shop);
  report(given, task,
         timed(task, as_outcome(solve(task.evaluator, keep_start{}, {.start = sequence}))));
}

}  // namespace

command evaluate_command() {
  const std::vector<option> own{
      {"--sequence", "A,B,C|F",
       "All jobs by name, or a file of them, such as --output writes. A name with a comma goes in "
       "double quotes."},
      {"--plan", "F",
       "In its place, for several lines, parallel machines or declined jobs: a file that --output "
       "wrote."}};
  return {.name = "evaluate",
          .summary = "Print the timetable and the cost of a given sequence or plan.",
          .options = joined({problem_options(), own, report_options()}),
          .footer = R"(Examples:
  flowshop evaluate jobs.csv --sequence 'A,"Smith, J.",C' --timing blocking
  flowshop evaluate jobs.csv --sequence plan.json --gantt plan.svg)",
          .run = run_evaluate};
}

}  // namespace flowshop::cli
