#include <doctest/doctest.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <vector>

#include <flowshop/running.hpp>

#include "support/running.hpp"

using namespace flowshop;
using namespace support;

TEST_CASE("every chain adds up to its completion, and its work is in the timetable") {
  random_source random(5);
  std::set<cause> seen;
  for (int round = 0; round < 450; ++round) {
    const bool any_rule = round % 2 == 0;
    const running_case given = random_running_case(
        random, 2 + random.below(6), static_cast<std::size_t>(round % 3), true, any_rule);
    INFO(round, ": ", given.model.text());
    const continuation<ticks> next = given.continued();
    const schedule table = solve(next, {.iteration_limit = 1}).table;
    const detail::shown_lines lines(next.rules());
    for (const scheduled_job& row : table) {
      ticks reached = 0;
      for (const chain_step& step : explain(next.rules(), table, row.job, given.old.now).chain) {
        REQUIRE(step.time.from == reached);
        reached = step.time.to;
        seen.insert(step.cause);
        const machine& data = lines.machine_data(step.machine);
        const bool waits_for_a_gap = !data.resumes && !data.breaks.empty();
        if (!any_rule && !waits_for_a_gap) REQUIRE(step.cause != cause::held);
        if (step.cause != cause::work) continue;
        const scheduled_job& own = *std::ranges::find(table, step.job, &scheduled_job::job);
        const std::size_t k = lines.stage_of(step.machine);
        REQUIRE(lines.machine_of(own, k) == step.machine);
        REQUIRE((own.start[k] <= step.time.from && step.time.to <= own.end[k]));
        REQUIRE(plain_work(data, step.time.from, step.time.to - step.time.from, true).end ==
                step.time.to);
      }
      REQUIRE(reached == row.end.back());
    }
  }
  CHECK(seen.size() == static_cast<std::size_t>(cause::held) + 1);
}

TEST_CASE("a chain and the figures of a small plan") {
  const instance shop(
      {{.times = {2, 5}, .due = 7, .release = 1, .name = "A"},
       {.times = {1, 2}, .due = 9, .name = "B"}},
      {{.name = "Saw"}, {.name = "Paint", .setups = {{0, 3}, {3, 0}}, .breaks = {{5, 7}}}});
  evaluator model{shop, tardiness{}, real_line{}};
  const schedule table = model.timetable(std::vector<job_id>{0, 1});
  const explanation why = explain(model.line(), table, 1);
  std::vector<std::tuple<cause, job_id, ticks>> steps;
  steps.reserve(why.chain.size());
  for (const chain_step& step : why.chain) steps.emplace_back(step.cause, step.job, step.time.to);
  using enum cause;
  CHECK(steps == decltype(steps){{release, 0, 1},
                                 {work, 0, 3},
                                 {work, 0, 5},
                                 {pause, 0, 7},
                                 {work, 0, 10},
                                 {setup, 1, 13},
                                 {work, 1, 15}});
  CHECK(why.waits == std::vector<ticks>{3, 9});

  const plan_summary sums = summarise(model.line(), table);
  CHECK(std::tuple(sums.late_jobs, sums.total_tardiness, sums.most_tardiness) ==
        std::tuple(2U, 9, 6));
  const machine_load& paint = sums.machines[1];
  CHECK(std::tuple(paint.work, paint.setup, paint.idle, paint.changeovers) ==
        std::tuple(7, 3, 3, 1U));
  CHECK(sums.bottleneck == 1);
}
