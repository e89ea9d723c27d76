#include <algorithm>
#include <type_traits>

#include <flowshop/support/cores.hpp>

#include "monitor.hpp"
#include "replanning.hpp"
#include "report.hpp"
#include "searches.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

std::vector<named_search> all_searches() {
  std::vector<named_search> all;
  for (const auto& list : {heuristic_searches(), exact_searches(), paper_searches()}) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

bool has_option(const std::vector<option>& options, const std::string& name) {
  return std::any_of(options.begin(), options.end(),
                     [&](const option& each) { return each.name == name; });
}

std::vector<option> tuning_options(const std::vector<named_search>& searches) {
  std::vector<option> options;
  for (const named_search& search : searches) {
    for (const option& each : search.options) {
      if (!has_option(options, each.name)) options.push_back(each);
    }
  }
  return options;
}

named_search choose_search(const arguments& given) {
  const std::vector<named_search> searches = all_searches();
  const std::string name = given.text("--search").value_or("auto");
  const auto chosen = std::find_if(searches.begin(), searches.end(),
                                   [&](const named_search& each) { return each.name == name; });
  if (chosen == searches.end()) throw unsupported("there is no search named " + name);
  for (const option& tuning : tuning_options(searches)) {
    if (!given.has(tuning.name) || has_option(chosen->options, tuning.name)) continue;
    std::vector<std::string> takers;
    for (const named_search& each : searches) {
      if (has_option(each.options, tuning.name)) takers.push_back(each.name);
    }
    throw invalid_input(tuning.name + " is not for --search " + name + ", but for " +
                        listed(takers));
  }
  return *chosen;
}

// A sequence is given as a plan of one line.
solve_options<cost, plan> limits_for_plans(const arguments& given, const problem& task) {
  if (task.plant) return read_limits<plan>(given, task);
  const solve_options<cost> own = read_limits<std::vector<job_id>>(given, task);
  solve_options<cost, plan> options{.time_limit = own.time_limit,
                                    .iteration_limit = own.iteration_limit,
                                    .seed = own.seed,
                                    .threads = own.threads};
  if (!own.start.empty()) options.start.lines = {own.start};
  return options;
}

void refuse_mixtures(const arguments& given) {
  if (given.has("--quote") && !given.has("--continue"))
    throw invalid_input("--quote needs --continue and --now");
  for (const auto& [one, other] :
       {std::pair("--continue", "--start-from"), {"--quote", "--search"}, {"--quote", "--then"}}) {
    if (given.has(one) && given.has(other))
      detail::fail<invalid_input>({one, " does not go with ", other});
  }
}

outcome search_attended(const named_search& search, const arguments& given, const problem& task) {
  solve_options<cost, plan> options = limits_for_plans(given, task);
  const monitor attendant(given, task, options);
  const auto run = [&](const problem& part, const solve_options<cost, plan>& limits) {
    if (part.plant) return search.run_on_plant(given, part, limits);
    solve_options<cost> own = detail::for_one_line(limits);
    own.observer = [&](const result<cost>& best) { limits.observer(as_outcome(best)); };
    return as_outcome(search.run(given, part, own));
  };
  return search_and_break_ties(given, task, options, run);
}

timed_outcome quote_attended(const arguments& given, const problem& task) {
  solve_options<cost, plan> options = limits_for_plans(given, task);
  const monitor attendant(given, task, options);
  return answer_quote(given, task, options);
}

void run_solve(const arguments& given) {
  const named_search search = choose_search(given);
  check_report_options(given);
  refuse_mixtures(given);
  const problem task = load_problem(given);
  check_report_options(given, task);
  if (given.has("--quote")) return report(given, task, quote_attended(given, task));
  if (!search.run_on_plant) task.require_one_line("--search " + search.name);
  const outcome best = search_attended(search, given, task);
  inform("search: " + search.name + ", " + seconds_text(best.elapsed) + " s, " +
         std::to_string(best.iterations) + (best.iterations == 1 ? " iteration" : " iterations") +
         (best.nodes == 0 ? "" : ", " + std::to_string(best.nodes) + " nodes") + " (" +
         std::string(to_string(best.stopped_by)) + ")");
  if (given.has("--methods")) {
    for (const std::string& line : methods_table(task, best)) inform(line);
  }
  report(given, task, timed(task, best));
}

}  // namespace

std::vector<option> limit_options() {
  return {
      {"--time-limit", "S",
       "End after S seconds, reading and writing included. Without a limit each search has an "
       "end of its own. Ctrl-C also gives the best schedule so far."},
      {"--iterations", "N", "End after N iterations of the search."},
      {"--seed", "N", "With --iterations as the only limit, one seed gives one result."},
      {"--threads", "N", "By default all usable cores, or one if --iterations is the only limit."},
      {"--start-from", "A,B,C|F",
       "Start from this sequence, or from the sequence or plan in a file that --output wrote."}};
}

template <class Solution>
solve_options<cost, Solution> read_limits(const arguments& given, const problem& task) {
  const instance& shop = task.file.shop;
  solve_options<cost, Solution> options;
  options.iteration_limit = given.whole("--iterations");
  options.seed = given.whole("--seed").value_or(0);
  // Who counts iterations instead of seconds wants the same result again, which takes one thread.
  const bool reproducible = given.has("--iterations") && !given.has("--time-limit");
  const unsigned threads = reproducible ? 1 : std::min(detail::usable_cores(), limits::threads);
  options.threads =
      static_cast<unsigned>(given.whole("--threads", 1, limits::threads).value_or(threads));
  if (given.has("--start-from")) {
    if constexpr (std::is_same_v<Solution, plan>) {
      options.start = load_plan(given, "--start-from", task.file);
    } else {
      options.start = load_sequence(given, "--start-from", shop);
    }
  }
  if (const auto limit = given.number("--time-limit")) {
    const int texts = 1 + (given.has("--output") ? 1 : 0) + (given.has("--gantt") ? 8 : 0) +
                      (given.has("--work-list") ? 8 : 0);
    const auto operations = static_cast<double>(shop.job_count() * (shop.machine_count() + 2));
    // The time that reading took tells how fast this machine is, unless it waited for a pipe.
    const seconds writing_an_operation =
        std::clamp(0.7 * program_time() / operations, seconds(450e-9), seconds(1.3e-6));
    const seconds left =
        seconds(*limit) - program_time() - writing_an_operation * operations * texts;
    options.time_limit = std::max(left, seconds(0));
  }
  return options;
}

template solve_options<cost> read_limits(const arguments&, const problem&);
template solve_options<cost, plan> read_limits(const arguments&, const problem&);

command solve_command() {
  const std::vector<named_search> searches = all_searches();
  option search{"--search", "NAME", "The method, auto by default; see below."};
  std::string footer = "Searches:\n";
  for (const named_search& each : searches) {
    search.choices.push_back(each.name);
    footer += help_row(each.name, each.help);
  }
  return {.name = "solve",
          .summary = "Find a good sequence, and print its timetable.",
          .options = joined({problem_options(),
                             {search},
                             limit_options(),
                             replanning_options(),
                             report_options(),
                             {{"--methods", "", "Say what each method spent and found."}},
                             tuning_options(searches)}),
          .footer = footer + R"(
Examples:
  flowshop solve jobs.csv --time-limit 5 --output plan.csv --gantt plan.svg
  flowshop solve jobs.csv --objective earliness-tardiness --idle --start-from plan.csv
  flowshop solve jobs.csv --grace 2 --fee 100 --rate 20 --cap 300
  flowshop solve jobs.csv --lines 3
  flowshop solve jobs.csv --continue plan.csv --now 480 --explain plan
  flowshop solve jobs.csv --column "Batch=ignore" --column "Ship=due"
  flowshop solve tai20_5.txt --index 3 --search branch-and-bound --json)",
          .run = run_solve};
}

}  // namespace flowshop::cli
