#include <doctest/doctest.h>

#include <algorithm>
#include <optional>
#include <vector>

#include <flowshop/plant.hpp>

#include "support/allocations.hpp"
#include "support/plants.hpp"

using namespace flowshop;
using namespace support;

namespace {

const instance two_jobs({{.times = {4, 3}, .due = 5, .name = "A"},
                         {.times = {2, 6}, .due = 5, .name = "B"}});

template <class Visit>
void for_each_place(const plan& given, std::size_t more, const Visit& visit) {
  for (std::size_t l = 0; l < given.lines.size(); ++l) {
    for (std::size_t at = 0; at < given.lines[l].size() + more; ++at) visit(l, at);
  }
}

}  // namespace

TEST_CASE("a plant's lines have their own machines and times") {
  const plant works(
      two_jobs, {{"North"}, {"South", {{.name = "Saw", .ready = 60}, {}}}},
      {{.times_on = {{"South", {5, 5}}}}, {.times_on = {{"North", {}}}, .rejection_cost = 90}});
  plan_evaluator model(works, tardiness{});
  CHECK(model.cost({{{0}, {1}}}) == 2 + 63);
  CHECK(model.cost({{{}, {0}}, {1}}) == 65 + 90);
  CHECK(model.cost({{{1}, {0}}}) == infinite_cost<ticks>);
  CHECK(model.cost({{{}, {1}}, {0}}) == infinite_cost<ticks>);
  CHECK(plan_evaluator(works, makespan{}).cost({{{0}, {1}}}) == 68);
  CHECK(plan_evaluator(works, plus_makespan{max_tardiness{}, 0.5}).cost({{{0}, {1}}}) == 63 + 34);

  schedule table = model.timetable({{{0}, {1}}});
  CHECK(table[1].line == 1);
  CHECK(table[1].start == std::vector<ticks>{60, 62});
  CHECK_FALSE(find_fault(model.rules(), table));
  CHECK_FALSE(find_fault(model.rules(), {table[0]}));
  CHECK(find_fault(model.rules(), {table[1]}).value_or("") ==
        "job A is left out, but must be accepted");
  table[0].line = 1;
  CHECK(find_fault(model.rules(), table)
            .value_or("")
            .starts_with("line South: job A on machine Saw"));
  CHECK_THROWS_WITH(static_cast<void>(model.timetable({{{0, 1}, {}}})),
                    "job B cannot run on line North");
}

TEST_CASE("a plant that makes no sense is refused with the cause") {
  const auto with = [](const instance& shop, const std::vector<plant_job>& jobs) {
    return plan_evaluator(plant(shop, 2, jobs), tardiness{});
  };
  CHECK_THROWS_WITH(with(two_jobs, {{}, {.times_on = {{"West", {}}}}}),
                    "job B: no line is named \"West\"; the lines are 1, 2");
  CHECK_THROWS_WITH(with(two_jobs, {{}, {.times_on = {{"2", {1}}}}}),
                    "line 2: job B: 1 times for 2 machines");
  CHECK_THROWS_WITH(with(two_jobs, {{.times_on = {{"1", {}}, {"2", {}}}}, {}}),
                    doctest::Contains("no line can take job A;"));
  const instance linked({{.times = {1}, .name = "A"}, {.times = {1}, .name = "B", .after = {"A"}}});
  CHECK_THROWS_WITH(
      with(linked, {{.times_on = {{"1", {}}}, .rejection_cost = 1}, {.times_on = {{"2", {}}}}}),
      doctest::Contains("no line can take job A together with job B"));
  CHECK_THROWS_AS(plant(two_jobs, 0), invalid_input);
  CHECK_THROWS_AS(plant(two_jobs, limits::lines + 1), limit_exceeded);
  CHECK_THROWS_AS(
      plan_evaluator(plant(two_jobs, 2), plus_makespan{earliness_tardiness{}, 1}, idle_inserted{}),
      unsupported);
  const std::vector<any_evaluator<ticks>> unlike{evaluator{two_jobs, makespan{}},
                                                 evaluator{two_jobs, tardiness{}}};
  CHECK_THROWS_WITH(plan_evaluator{unlike}, doctest::Contains("line 2 differs from the first"));

  plan_evaluator model = with(two_jobs, {});
  CHECK_THROWS_WITH(model.cost({{{0}, {0}}}), "the sequence holds job A twice");
  CHECK_THROWS_WITH(model.cost({{{0, 1}}}), doctest::Contains("sequences for 1 lines"));
  model.cost({{{0}, {}}});
  CHECK_THROWS_WITH(model.insert(0, 1, 0), "job A is in the plan; take it out first");
  CHECK_THROWS_WITH(model.insert(1, 1, 1), "position 1 is not on a line of 0 jobs");
  CHECK_THROWS_WITH(model.exchange(0, 1), "job B is not in the plan");
  CHECK_THROWS_WITH(solve(model, {.start = {{{0}, {}}}}), "the sequence leaves out job B");
}

TEST_CASE("plans cost what the reference says, and their timetables keep the rules") {
  random_source random(1);
  int valid = 0;
  for (int round = 0; round < 300; ++round) {
    const plant_case given =
        random_plant(random, {1 + random.below(7), 1 + random.below(3), 6}, 1 + random.below(3));
    INFO(round, ": ", given.lines[0].text());
    plan_evaluator model = given.evaluator();
    for (int draw = 0; draw < 4; ++draw) {
      const plan chosen = random_plan(random, given);
      const plain_outcome plain = given.outcome(chosen);
      const ticks cost = model.cost(chosen);
      REQUIRE((cost != infinite_cost<ticks>) == plain.in_order);
      if (!plain.in_order) continue;
      ++valid;
      REQUIRE(model.misses_deadline(cost) == (plain.missed > 0));
      REQUIRE(find_fault(model.rules(), model.timetable(chosen)).has_value() == (plain.missed > 0));
      if (plain.missed == 0) REQUIRE(cost == plain.cost);
    }
  }
  CHECK(valid > 600);
}

TEST_CASE("the best moves in a plan are the best of all, and allocate nothing") {
  random_source random(2);
  for (int round = 0; round < 200; ++round) {
    const std::size_t jobs = 2 + random.below(round % 10 == 0 ? 50 : 8);
    const plant_case given =
        random_plant(random, {jobs, 1 + random.below(3), 6}, 1 + random.below(3));
    INFO(round, ": ", given.lines[0].text());
    plan_evaluator model = given.evaluator();
    plan_evaluator afresh = model;
    model.cost(solve(model, neh{}).sequence);
    for (int step = 0; step < 5; ++step) {
      const auto job = static_cast<job_id>(random.below(jobs));
      const plan whole = model.current();
      ticks swapped = infinite_cost<ticks>;
      for_each_place(whole, 0, [&](std::size_t l, std::size_t at) {
        if (whole.lines[l][at] == job) return;
        afresh.cost(whole);
        afresh.exchange(job, whole.lines[l][at]);
        swapped = std::min(swapped, plan_evaluator(model).cost(afresh.current()));
      });
      const std::size_t before = allocation_count();
      const auto exchange = model.best_exchange(job);
      model.take_out(job);
      const auto best = model.best_insertion(job);
      const bool is_tight = !best || (!model.best_insertion(job, best->cost) &&
                                      model.best_insertion(job, best->cost + 1) == best);
      if (!given.lines[0].idle) REQUIRE(allocation_count() == before);
      REQUIRE(is_tight);
      REQUIRE((exchange ? exchange->cost : infinite_cost<ticks>) == swapped);
      const plan rest = model.current();
      ticks inserted = infinite_cost<ticks>;
      for_each_place(rest, 1, [&](std::size_t l, std::size_t at) {
        plan trial = rest;
        trial.lines[l].insert(trial.lines[l].begin() + static_cast<std::ptrdiff_t>(at), job);
        inserted = std::min(inserted, afresh.cost(trial));
      });
      REQUIRE((best ? best->cost : infinite_cost<ticks>) == inserted);
      best ? model.insert(job, best->line, best->position) : model.reject(job);
      if (best) REQUIRE(model.cost() == best->cost);
    }
  }
}

TEST_CASE("two lines exchange their tails") {
  random_source random(3);
  plan_evaluator model(plant(random_shop(random, {6, 3, 9}), 2), flowtime{});
  model.cost({{{0, 1, 2, 3}, {4, 5}}});
  model.exchange_tails(0, 1, 1, 1);
  const plan wanted{{{0, 5}, {4, 1, 2, 3}}};
  CHECK(model.current() == wanted);
  any_evaluator line = model.evaluator_at(0);
  CHECK(model.cost() == line.cost(wanted.lines[0]) + line.cost(wanted.lines[1]));
  CHECK(model.best_exchange(1).has_value());
}
