// A plan is running when a rush order comes in. What can be promised, what is the best plan from
// now on, and why does the order end when it does?

#include <cstdio>
#include <vector>

#include <flowshop/running.hpp>

int main() {
  std::vector<flowshop::job> jobs{
      {.times = {4, 6}, .due = 10, .name = "door"},  {.times = {5, 3}, .due = 13, .name = "frame"},
      {.times = {3, 7}, .due = 21, .name = "desk"},  {.times = {6, 2}, .due = 23, .name = "bench"},
      {.times = {2, 5}, .due = 32, .name = "crate"},
  };
  const std::vector<flowshop::machine> machines{{.name = "saw"}, {.name = "paint"}};
  const flowshop::tardiness objective{flowshop::linear{}};
  const flowshop::plan_evaluator morning(flowshop::plant(flowshop::instance(jobs, machines), 1),
                                         objective);
  const flowshop::schedule table = morning.timetable(flowshop::solve(morning).sequence);

  const flowshop::running_plan old = flowshop::running_at(morning.rules(), table, /*now=*/6);
  jobs.push_back({.times = {2, 2}, .due = 16, .tardiness_weight = 10, .name = "rush"});
  const flowshop::job_id rush = 5;
  const flowshop::plant today(flowshop::instance(jobs, machines), 1);
  const flowshop::continuation next(today, old, objective);
  const auto best = flowshop::solve(next);

  std::printf("without harm to others: %jd\n", flowshop::quote(today, old, rush).completion);
  std::printf("the best plan costs %jd\n", best.cost);
  for (const auto& change : next.changes(best.table).completions) {
    std::printf("%s: %jd, was %jd\n", jobs[change.job].name.c_str(), change.now, change.before);
  }
  for (const auto& step : flowshop::explain(next.rules(), best.table, rush, old.now).chain) {
    std::printf("until %jd: %s on %s\n", step.time.to, jobs[step.job].name.c_str(),
                machines[step.machine].name.c_str());
  }
}

// Prints:
//   without harm to others: 24
//   the best plan costs 2
//   desk: 22, was 20
//   bench: 24, was 22
//   crate: 29, was 27
//   until 4: door on saw
//   until 10: door on paint
//   until 13: frame on paint
//   until 15: rush on paint
