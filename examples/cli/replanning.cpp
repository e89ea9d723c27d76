#include "replanning.hpp"

#include <limits>

#include <flowshop/running/quote.hpp>

#include "terminal.hpp"

namespace flowshop::cli {
namespace {

// Breaking ties wanders among plans with needless waits. A second round takes those out.
plan break_ties_promptly(const plan_evaluator<cost>& model, const plan& first,
                         const plan_measure& second, solve_options<cost, plan> limits) {
  if (limits.time_limit) *limits.time_limit /= 2;
  const plan best = break_ties(model, first, second, limits);
  const auto total_completion = [&, least = second(best)](const plan& given) {
    if (second(given) > least) return std::numeric_limits<double>::infinity();
    double sum = 0;
    for (const scheduled_job& row : model.timetable(given))
      sum += static_cast<double>(row.end.back());
    return sum;
  };
  return break_ties(model, best, total_completion, limits);
}

}  // namespace

std::vector<option> replanning_options() {
  return {{"--continue", "PLAN",
           "Keep what has begun in a timetable that --output wrote, and plan the rest anew."},
          {"--now", "T", "With --continue: the time or date. What starts before it has begun."},
          {"--quote", "JOB",
           "With --continue: the earliest completion for this new order that makes no other late, "
           "or later."},
          {"--then",
           "NAME",
           "Of plans that cost the same, prefer the one with less of this.",
           {"setups", "makespan"}}};
}

problem open_part(const problem& task) {
  problem part = task;
  if (!task.running) return part;
  part.evaluator = task.running->rest().evaluator_at(0);
  if (task.plant) part.plant = task.running->rest();
  return part;
}

outcome search_and_break_ties(
    const arguments& given, const problem& task, solve_options<cost, plan> options,
    const std::function<outcome(const problem&, const solve_options<cost, plan>&)>& search) {
  if (!task.running && !given.has("--then")) return search(task, options);
  if (task.running && task.running->open_jobs().empty()) return {};
  const problem part = open_part(task);
  const plan_evaluator<cost> model = part.as_plant();
  plan_measure second;
  if (const auto name = given.text("--then")) {
    second = *name == "setups" ? total_setup(model.rules()) : last_completion(model);
  }
  if (task.running) {
    options.start = task.running->old_order();
    options.jobs = task.running->open_jobs();
  }
  const detail::tie_limits<cost> for_ties(options, model.shop());
  outcome best = search(part, options);
  if (task.running) {
    best.sequence = task.running->nearest(best.sequence, for_ties.after(best.elapsed), second);
  } else if (best.missed.empty()) {
    best.sequence = break_ties_promptly(model, best.sequence, second, for_ties.after(best.elapsed));
    best.cost = plan_evaluator<cost>(model).cost(best.sequence);
    if (best.cost == best.lower_bound) best.status = status::optimal;
  }
  return best;
}

timed_outcome answer_quote(const arguments& given, const problem& task,
                           const solve_options<cost, plan>& options) {
  const std::string name = *given.text("--quote");
  const model_choice completion{"flowtime", "linear", task.model.timing};
  const auto make = [&](const instance& shop) {
    return make_evaluator(task.file, shop, completion);
  };
  quotation found = detail::quote(plant_for(task.file, task.model), task.old.value(),
                                  job_named(task, "--quote", name), make, options);
  timed_outcome whole = task.running.value().assess(std::move(found.table));
  whole.stopped_by = found.stopped_by;
  inform("quote: " + printable(name) + " can be complete at " +
         detail::when_text(found.completion, task.file.units, task.file.calendar) +
         (found.is_earliest ? ", and no sooner" : ", the earliest that was found"));
  inform(
      "its plan keeps the other promises, and need not be the cheapest; --continue alone seeks "
      "that");
  return whole;
}

}  // namespace flowshop::cli
