#include "report.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <flowshop/io/gantt.hpp>
#include <flowshop/io/write_csv.hpp>
#include <flowshop/io/write_json.hpp>
#include <flowshop/timing/check.hpp>

#include "terminal.hpp"
#include "terms.hpp"

namespace flowshop::cli {
namespace {

// The timetable, checked against the rules and costed again from its own times.
schedule verified_timetable(problem& task, const outcome& best) {
  any_evaluator<cost>& model = task.evaluator;
  schedule table =
      task.plant ? task.plant->timetable(best.sequence) : model.timetable(best.sequence.lines[0]);
  const auto fault = task.plant ? detail::find_timing_fault(task.plant->rules(), table)
                                : detail::find_timing_fault(model.line(), table);
  if (fault) throw std::logic_error(*fault);
  if (table.size() + best.sequence.rejected.size() != model.shop().job_count()) {
    throw std::logic_error("the timetable has lost a job");
  }
  if (best.missed.empty() == detail::find_missed_deadline(model.shop(), table).has_value()) {
    throw std::logic_error("the timetable and the result disagree on the deadlines");
  }
  // The lines of a file have one objective.
  cost total = 0;
  for (const scheduled_job& row : table) {
    const cost own = model.plain_cost(row.job, row.end.back());
    total = model.traits().has(capability::maximum) ? std::max(total, own) : total + own;
  }
  total += model.last_cost(detail::latest_end(table));
  for (const job_id job : best.sequence.rejected) total += task.plant.value().rejection_cost(job);
  if (total != best.cost) {
    throw std::logic_error("the timetable costs " + task.cost_text(total) + ", not " +
                           task.cost_text(best.cost));
  }
  return table;
}

std::string misses_text(const problem& task, const outcome& best, const schedule& table) {
  constexpr std::size_t most_named = 20;
  std::vector<std::string> names;
  for (const scheduled_job& row : table) {
    const job& data = task.file.shop.jobs()[row.job];
    const ticks miss = row.end.back() - data.deadline.value_or(row.end.back());
    if (miss > 0 && names.size() < most_named) {
      names.push_back(data.name + " by " + task.file.units.time(miss));
    }
  }
  if (best.missed.size() > most_named) {
    names.push_back("and " + std::to_string(best.missed.size() - most_named) + " more");
  }
  return std::string(best.status == status::infeasible
                         ? "no schedule can keep all deadlines"
                         : "no schedule was found that keeps all deadlines") +
         "; this one misses " + listed(names);
}

// Past the last of the breaks that stand for the shifts, the machines would seem to run all day.
std::optional<std::string> outruns_shifts(const problem& task, const schedule& table) {
  const instance_file& file = task.file;
  for (const scheduled_job& row : table) {
    if (file.shifts_until && row.end.back() > *file.shifts_until) return misfit_text(file, row.job);
  }
  return std::nullopt;
}

std::string as_json(const problem& task, const outcome& best, const schedule& table) {
  std::vector<std::pair<std::string, std::string>> labels{{"model", task.model.flags()}};
  if (!task.model.terms.empty()) labels.emplace_back("terms", terms_text(task.model.terms));
  for (const auto& label : detail::calendar_labels(task.file.calendar)) labels.push_back(label);
  return task.plant ? result_json(*task.plant, best, table, task.result_units(), labels)
                    : result_json(task.evaluator, best, table, task.result_units(), labels);
}

std::string as_output(const std::string& path, const problem& task, const outcome& best,
                      const schedule& table) {
  return extension(path) == ".csv"
             ? detail::timetable_table(task.lines(), table, task.file.units, task.file.calendar)
             : as_json(task, best, table);
}

std::string as_chart(const problem& task, const outcome& best, const schedule& table) {
  const model_choice& model = task.model;
  const std::string title =
      (model.penalty == "linear" ? "" : model.penalty + " ") + model.objective +
      (model.terms.empty() ? "" : " (" + terms_text(model.terms) + ")") + ", " + model.timing +
      " timing" + (model.idle ? " with idle time" : "") +
      (model.makespan_weight.empty() ? "" : ", plus " + model.makespan_weight + " x makespan") +
      ": cost " + task.cost_text(best.cost) + (best.status == status::optimal ? " (optimal)" : "");
  const gantt_options options{title, task.file.units, task.file.calendar};
  return task.plant ? gantt_svg(task.plant->rules(), table, options)
                    : gantt_svg(task.evaluator.line(), table, options);
}

}  // namespace

outcome as_outcome(const result<cost>& best) {
  plan one_line;
  if (!best.sequence.empty()) one_line.lines = {best.sequence};
  return {std::move(one_line),     best.cost,    best.lower_bound, best.status,
          best.stopped_by,         best.elapsed, best.iterations,  best.nodes,
          best.complete_schedules, best.missed,  best.methods};
}

std::vector<option> report_options() {
  return {{"--output", "F",
           "Write the timetable to F: as CSV if its name ends in .csv, else as JSON. A search "
           "rewrites it as it improves."},
          {"--gantt", "F.svg", "Draw the timetable as a Gantt chart."},
          {"--json", "", "Print JSON in place of the table."}};
}

void check_report_options(const arguments& given) {
  const auto refuse = [&](const std::string& name, const std::vector<std::string>& endings,
                          const std::string& remedy) {
    const std::string ending = extension(given.text(name).value_or(""));
    if (std::find(endings.begin(), endings.end(), ending) != endings.end()) {
      throw invalid_input(name + " cannot write " + ending + " files; end the name in " + remedy);
    }
  };
  refuse("--output", {".xlsx", ".xls", ".ods", ".tsv", ".svg", ".pdf"}, ".csv or .json");
  refuse("--gantt", {".png", ".jpg", ".jpeg", ".pdf", ".csv", ".json"}, ".svg");
  const auto printed = [&](const char* name) {
    return given.has(name) && is_standard_output(*given.text(name));
  };
  if (printed("--output") && printed("--gantt")) {
    throw invalid_input("--output and --gantt are both standard output; name a file for one");
  }
}

void save(const arguments& given, problem& task, const outcome& best) {
  const std::string path = *given.text("--output");
  const schedule table = verified_timetable(task, best);
  if (!outruns_shifts(task, table)) write_file(path, as_output(path, task, best, table));
}

void report(const arguments& given, problem& task, const outcome& best) {
  const schedule table = verified_timetable(task, best);
  if (const auto fault = outruns_shifts(task, table)) throw invalid_input(*fault);
  std::string failures;
  bool printed = false;
  const auto write = [&](const std::string& path, const std::string& content) {
    try {
      write_file(path, content);
      printed = printed || is_standard_output(path);
    } catch (const error& failure) {
      failures += (failures.empty() ? "" : "; ") + std::string(failure.what());
    }
  };
  if (const auto path = given.text("--output")) write(*path, as_output(*path, task, best, table));
  if (const auto path = given.text("--gantt")) write(*path, as_chart(task, best, table));
  if (!printed) {
    write("-", given.has("--json") ? as_json(task, best, table) : result_table(task, best, table));
  }
  if (!failures.empty()) throw error(failures);
  if (!best.missed.empty()) throw missed_deadlines(misses_text(task, best, table));
}

}  // namespace flowshop::cli
