#include "report.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <flowshop/io/gantt.hpp>
#include <flowshop/io/write_csv.hpp>
#include <flowshop/io/write_json.hpp>
#include <flowshop/io/write_work_list.hpp>
#include <flowshop/timing/check.hpp>

#include "terminal.hpp"
#include "terms.hpp"

namespace flowshop::cli {
namespace {

// Checks the timetable against the rules, and costs it again from its own times.
void verify(const problem& task, const timed_outcome& best) {
  const any_evaluator<cost>& model = task.evaluator;
  const schedule& table = best.table;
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
  const auto [jobs, last] = detail::cost_of_timetable(model, table);
  cost total = jobs + last;
  for (const job_id job : best.sequence.rejected) total += task.plant.value().rejection_cost(job);
  if (total != best.cost) {
    throw std::logic_error("the timetable costs " + task.cost_text(total) + ", not " +
                           task.cost_text(best.cost));
  }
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
  if (task.running)
    labels.emplace_back(
        "now", detail::when_text(task.running->now(), task.file.units, task.file.calendar));
  return task.plant ? result_json(*task.plant, best, table, task.result_units(), labels)
                    : result_json(task.evaluator, best, table, task.result_units(), labels);
}

std::string as_output(const std::string& path, const problem& task, const outcome& best,
                      const schedule& table) {
  return extension(path) == ".csv"
             ? detail::timetable_table(task.lines(), table, task.file.units, task.file.calendar)
             : as_json(task, best, table);
}

std::string as_chart(const arguments& given, const problem& task, const outcome& best,
                     const schedule& table) {
  const model_choice& model = task.model;
  const std::string title =
      (model.penalty == "linear" ? "" : model.penalty + " ") + model.objective +
      (model.terms.empty() ? "" : " (" + terms_text(model.terms) + ")") + ", " + model.timing +
      " timing" + (model.idle ? " with idle time" : "") +
      (model.makespan_weight.empty() ? "" : ", plus " + model.makespan_weight + " x makespan") +
      ": cost " + task.cost_text(best.cost) + (best.status == status::optimal ? " (optimal)" : "");
  const gantt_options options{title, task.file.units, task.file.calendar,
                              task.running ? std::optional(task.running->now()) : std::nullopt,
                              given.text("--colour") == "family"};
  return task.plant ? gantt_svg(task.plant->rules(), table, options)
                    : gantt_svg(task.evaluator.line(), table, options);
}

}  // namespace

timed_outcome timed(const problem& task, const outcome& best) {
  if (task.running) return task.running->whole(best);
  return {best, task.plant ? task.plant->timetable(best.sequence)
                           : any_evaluator<cost>(task.evaluator).timetable(best.sequence.lines[0])};
}

std::vector<option> report_options() {
  return {
      {"--output", "F",
       "Write the timetable to F: as CSV if its name ends in .csv, else as JSON. A search "
       "rewrites it as it improves."},
      {"--gantt", "F.svg", "Draw the timetable as a Gantt chart."},
      {"--colour",
       "NAME",
       "What the chart's colours tell apart; jobs by default.",
       {"job", "family"}},
      {"--work-list", "F.csv",
       "Write each machine's operations in order, with the order book's other columns."},
      {.name = "--explain",
       .value = "JOB|plan",
       .help =
           "Say what fixes a job's completion, or give the figures of the plan. May be repeated.",
       .repeats = true},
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
  refuse("--work-list", {".xlsx", ".xls", ".ods", ".tsv", ".svg", ".pdf", ".json"}, ".csv");
  if (given.has("--colour") && !given.has("--gantt")) throw invalid_input("--colour needs --gantt");
  const auto printed = [&](const char* name) {
    return given.has(name) && is_standard_output(*given.text(name));
  };
  std::vector<std::string> names;
  std::ranges::copy_if(output_flags, std::back_inserter(names), printed);
  if (names.size() > 1) {
    throw invalid_input(names[0] + " and " + names[1] +
                        " are both standard output; name a file for one");
  }
}

void check_report_options(const arguments& given, const problem& task) {
  static_cast<void>(to_explain(given, task));
  if (given.text("--colour") == "family" && task.file.shop.families().empty()) {
    throw invalid_input("--colour family: the file has no families");
  }
}

void save(const arguments& given, const problem& task, const timed_outcome& best) {
  const std::string path = *given.text("--output");
  verify(task, best);
  const schedule& table = best.table;
  if (!outruns_shifts(task, table)) write_file(path, as_output(path, task, best, table));
}

void report(const arguments& given, const problem& task, const timed_outcome& best) {
  verify(task, best);
  const schedule& table = best.table;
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
  if (const auto path = given.text("--gantt")) write(*path, as_chart(given, task, best, table));
  if (const auto path = given.text("--work-list")) {
    write(*path, task.plant ? work_list_csv(task.plant->rules(), table, task.file)
                            : work_list_csv(task.evaluator.line(), table, task.file));
  }
  const std::string words = explanations(given, task, best);
  if (printed || given.has("--json")) {
    for (std::string_view rest = words; !rest.empty();)
      inform(std::string(detail::take_until(rest, '\n')));
    if (!printed) write("-", as_json(task, best, table));
  } else {
    write("-", result_table(task, best, table) + words);
  }
  if (!failures.empty()) throw error(failures);
  if (!best.missed.empty()) throw missed_deadlines(misses_text(task, best, table));
}

}  // namespace flowshop::cli
