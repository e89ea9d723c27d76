#include <array>

#include <flowshop/running/summary.hpp>
#include <flowshop/search/automatic.hpp>

#include "aligned_cells.hpp"
#include "replanning.hpp"

namespace flowshop::cli {
namespace {

std::string machine_text(const detail::shown_lines& lines, std::size_t machine) {
  return (lines.count() > 1 ? printable(lines.plant->name(lines.line_of(machine)), 20) + ": "
                            : "") +
         printable(lines.machine_name(machine), 20);
}

// `call` on the rules of the plant or the line.
template <class Call>
auto with_rules_of(const problem& task, const Call& call) {
  return task.plant ? call(task.plant->rules()) : call(task.evaluator.line());
}

std::string job_explanation(const problem& task, const schedule& table, job_id job) {
  constexpr std::array causes{"not released", "not ready", "before now", "work",     "set-up",
                              "lag",          "break",     "blocked",    "held back"};
  const instance_file& file = task.file;
  const auto name = [&](job_id j) { return printable(file.shop.jobs()[j].name, 40); };
  const auto when = [&](ticks time) { return detail::when_text(time, file.units, file.calendar); };
  const auto row = std::ranges::find(table, job, &scheduled_job::job);
  if (row == table.end()) return "\n" + name(job) + " is declined\n";
  const explanation why = with_rules_of(task, [&](const auto& rules) {
    return explain(rules, table, job, task.running ? task.running->now() : 0);
  });
  const detail::shown_lines lines = task.lines();
  aligned_cells cells({"cause", "job", "machine", "from", "length"});
  for (const chain_step& step : why.chain) {
    const bool shown = step.cause != cause::past;
    cells.add_row({causes.at(static_cast<std::size_t>(step.cause)), shown ? name(step.job) : "",
                   shown ? machine_text(lines, step.machine) : "", when(step.time.from),
                   file.units.time(step.time.to - step.time.from)});
  }
  std::vector<std::string> waits;
  for (std::size_t k = 0; k < why.waits.size(); ++k) {
    if (why.waits[k] == 0) continue;
    waits.push_back(file.units.time(why.waits[k]) + " for " +
                    machine_text(lines, lines.machine_of(*row, k)));
  }
  const ticks late = row->end.back() - lines.data(*row).due.value_or(row->end.back());
  return "\n" + name(job) + " completes at " + when(row->end.back()) +
         (late > 0 ? ", " + file.units.time(late) + " late" : "") + ", after this chain:\n" +
         cells.text("waited    " + (waits.empty() ? "nowhere" : listed(waits)) + "\n");
}

std::string due_date_order_text(const problem& task) {
  solve_options<cost, plan> options;
  if (task.running) options.jobs = task.running->open_jobs();
  timed_outcome plain;
  if (!task.running || !options.jobs.empty())
    plain = {solve(open_part(task).as_plant(), edd{}, options), {}};
  if (task.running) plain = task.running->assess(task.running->timetable(plain.sequence));
  return task.cost_text(plain.cost) + " in due-date order" +
         (plain.missed.empty()
              ? ""
              : ", which misses " + detail::count_of(plain.missed.size(), "deadline"));
}

std::string plan_explanation(const problem& task, const timed_outcome& best) {
  const instance_file& file = task.file;
  const plan_summary sums =
      with_rules_of(task, [&](const auto& rules) { return summarise(rules, best.table); });
  const detail::shown_lines lines = task.lines();
  const auto time = [&](ticks length) { return file.units.time(length); };
  aligned_cells cells({"machine", "work", "set-up", "changeovers", "idle", ""});
  for (std::size_t m = 0; m < sums.machines.size(); ++m) {
    const machine_load& own = sums.machines[m];
    cells.add_row({machine_text(lines, m), time(own.work), time(own.setup),
                   std::to_string(own.changeovers), time(own.idle),
                   m == sums.bottleneck ? "bottleneck" : ""});
  }
  std::string text = "end       " + detail::when_text(sums.makespan, file.units, file.calendar);
  if (file.shop.has_due_dates()) {
    text += detail::message(
        {"\nlate      ", sums.late_jobs, " of ", detail::count_of(best.table.size(), "job")});
    if (sums.late_jobs > 0) {
      text += ", by " + time(sums.total_tardiness) + " in all and " + time(sums.most_tardiness) +
              " at most";
    }
    text += "\ncost      " + task.cost_text(best.cost) + ", and " + due_date_order_text(task);
  }
  return "\n" + cells.text(text + "\n");
}

// The first few, and how many more.
template <class Item, class Text>
std::string some_of(const char* label, const std::vector<Item>& items, const Text& text) {
  constexpr std::size_t most_named = 30;
  constexpr std::size_t width = 100;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(items.size(), most_named); ++i)
    names.push_back(text(items[i]));
  if (items.size() > most_named)
    names.push_back(detail::message({"and ", items.size() - most_named, " more"}));
  const std::string_view start = label;
  return label +
         wrapped(names.empty() ? "none" : listed(names), width - start.size(), start.size()) + "\n";
}

std::string changes_text(const problem& task, const continuation<cost>& running,
                         const schedule& table) {
  const instance_file& file = task.file;
  const plan_changes changes = running.changes(table);
  const auto name = [&](job_id j) { return printable(file.shop.jobs()[j].name, 40); };
  const auto shift = [&](const plan_changes::completion& each) {
    return name(each.job) + (each.now > each.before ? " +" : " ") +
           file.units.time(each.now - each.before);
  };
  return "\nnow       " + detail::when_text(running.now(), file.units, file.calendar) + "\n" +
         some_of("added     ", changes.added, name) +
         (changes.dropped.empty() ? "" : some_of("dropped   ", changes.dropped, name)) +
         (changes.removed.empty()
              ? ""
              : some_of("removed   ", changes.removed,
                        [](const std::string& gone) { return printable(gone, 40); })) +
         some_of("moved     ", changes.moved, name) +
         some_of("ends      ", changes.completions, shift);
}

}  // namespace

job_id job_named(const problem& task, const std::string& flag, const std::string& name) {
  const auto jobs = task.file.shop.jobs();
  const auto found = std::ranges::find(jobs, name, &job::name);
  if (found == jobs.end())
    throw invalid_input(flag + ": no job is named " + detail::in_quotes(name));
  return static_cast<job_id>(found - jobs.begin());
}

std::vector<std::optional<job_id>> to_explain(const arguments& given, const problem& task) {
  std::vector<std::optional<job_id>> all;
  for (const std::string& name : given.all("--explain")) {
    all.push_back(name == "plan" ? std::nullopt
                                 : std::optional(job_named(task, "--explain", name)));
  }
  return all;
}

std::string explanations(const arguments& given, const problem& task, const timed_outcome& best) {
  std::string text = task.running ? changes_text(task, *task.running, best.table) : "";
  for (const std::optional<job_id> job : to_explain(given, task)) {
    text += job ? job_explanation(task, best.table, *job) : plan_explanation(task, best);
  }
  return text;
}

}  // namespace flowshop::cli
