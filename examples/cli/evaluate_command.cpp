#include <flowshop/search/solve.hpp>

#include "report.hpp"

namespace flowshop::cli {
namespace {

// No search at all, so that `solve` only adds the lower bound.
struct keep_start {
  void run(search_context<cost>& /*context*/) const {}
};

void run_evaluate(const arguments& given) {
  check_report_options(given);
  problem task = load_problem(given);
  const std::vector<job_id> sequence = load_sequence(given, "--sequence", task.file.shop);
  report(given, task, solve(task.evaluator, keep_start{}, {.start = sequence}));
}

}  // namespace

command evaluate_command() {
  const option sequence{.name = "--sequence",
                        .value = "A,B,C|F",
                        .help =
                            "All jobs by name, or a file of them, such as --output writes. A "
                            "name with a comma goes in double quotes.",
                        .required = true};
  return {.name = "evaluate",
          .summary = "Print the timetable and the cost of a given sequence.",
          .options = joined({problem_options(), {sequence}, report_options()}),
          .footer = R"(Examples:
  flowshop evaluate jobs.csv --sequence 'A,"Smith, J.",C' --timing blocking
  flowshop evaluate jobs.csv --sequence plan.json --gantt plan.svg)",
          .run = run_evaluate};
}

}  // namespace flowshop::cli
