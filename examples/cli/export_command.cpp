#include <string>

#include <flowshop/io/positional_milp.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/write_milp.hpp>

#include "papers.hpp"
#include "problem.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

void run_export(const arguments& given) {
  const std::string path = given.text("--output").value();
  const std::string name = detail::lower(path);
  if (!name.ends_with(".lp") && !name.ends_with(".mps") && name != "-") {
    throw invalid_input("--output is " + path + ", and must end in .lp or .mps");
  }
  const problem task = load_problem(given);
  milp_model model = positional_milp(task.evaluator);
  const double scale = cost_scale(task);
  for (milp_model::variable& each : model.variables) each.cost /= scale;
  model.notes.insert(
      model.notes.begin(),
      {task.model.flags(),
       "done_p_k: when position p ends on machine k, in units of " + task.file.units.time(1)});
  write_file(path, name.ends_with(".mps") ? to_mps(model) : to_lp(model));
}

}  // namespace

command export_command() {
  const option output{.name = "--output",
                      .value = "F",
                      .help = "F.lp or F.mps; - writes LP to standard output.",
                      .required = true};
  return {.name = "export",
          .summary = "Write the problem as an LP or MPS file.",
          .options = joined({problem_options(), {output}}),
          .footer = R"(Examples:
  flowshop export jobs.csv --output jobs.lp
  flowshop export jobs.csv --objective earliness-tardiness --idle --output jobs.mps)",
          .run = run_export};
}

}  // namespace flowshop::cli
