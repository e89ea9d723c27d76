#include <optional>
#include <string>

#include <flowshop/io/write_csv.hpp>
#include <flowshop/io/write_json.hpp>
#include <flowshop/io/write_milp.hpp>
#include <flowshop/milp/positional.hpp>
#include <flowshop/milp/scaling.hpp>

#include "problem.hpp"
#include "terminal.hpp"
#include "terms.hpp"

namespace flowshop::cli {
namespace {

void export_instance(const arguments& given, const std::string& path, bool as_csv) {
  for (const char* flag : {"--objective", "--penalty", "--timing", "--idle", "--makespan-weight"}) {
    if (given.has(flag)) throw invalid_input(path + " holds no model; leave out " + flag);
  }
  if (same_file(path, given.text("FILE").value())) {
    throw invalid_input("--output would overwrite FILE, " + path + "; choose another name");
  }
  const instance_file file = load_file(given);
  for (const std::string& note : file.notes) inform(note);
  for (const std::string& warning : file.warnings) warn(warning);
  write_file(path, as_csv ? instance_file_csv(file) : instance_file_json(file));
}

void warn_of_tolerances(const problem& task, const milp_model& model) {
  std::optional<std::string> risk = unsafe_range(model);
  // A binary variable within 1e-5 of 0 lets a job be late, for nothing, by that part of the
  // horizon.
  if (!risk && task.evaluator.traits().degree == 0 && task.evaluator.horizon() > 100'000) {
    risk = "a job is tardy if it is late by " + task.file.units.time(1) + " in " +
           task.file.units.time(task.evaluator.horizon());
  }
  if (!risk) return;
  warn(*risk +
       ", so a solver's tolerances may give a wrong optimum; round the data or change their units, "
       "and check its sequence with `flowshop evaluate`");
}

void export_milp(const arguments& given, const std::string& path, bool as_mps) {
  const problem task = load_problem(given);
  task.require_one_line("the MILP");
  refuse_terms(task.model, "the MILP");
  milp_model model =
      in_file_units(positional_milp(task.evaluator), task.file.units, task.evaluator.traits());
  model.notes.insert(
      model.notes.begin(),
      {task.model.flags(), "done_p_k: when position p ends on machine k, in the file's units"});
  warn_of_tolerances(task, model);
  write_file(path, as_mps ? to_mps(model) : to_lp(model));
}

void run_export(const arguments& given) {
  const std::string path = given.text("--output").value();
  const std::string kind = extension(path);
  if (kind == ".json" || kind == ".csv") {
    export_instance(given, path, kind == ".csv");
  } else if (kind == ".lp" || kind == ".mps" || (kind.empty() && is_standard_output(path))) {
    export_milp(given, path, kind == ".mps");
  } else {
    throw invalid_input("--output is " + path + ", and must end in .lp, .mps, .json or .csv");
  }
}

}  // namespace

command export_command() {
  const option output{.name = "--output",
                      .value = "F",
                      .help =
                          "F.lp or F.mps for the MILP, F.json or F.csv for the instance as it was "
                          "read; - writes LP to standard output.",
                      .required = true};
  return {.name = "export",
          .summary = "Write the problem as LP or MPS, or the instance as JSON or CSV.",
          .options = joined({problem_options(), {output}}),
          .footer = R"(Examples:
  flowshop export jobs.csv --output jobs.lp
  flowshop export jobs.csv --objective earliness-tardiness --idle --output jobs.mps
  flowshop export tai20_5.txt --index 3 --output ta003.json)",
          .run = run_export};
}

}  // namespace flowshop::cli
