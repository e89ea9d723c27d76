#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/plant.hpp>
#include <flowshop/plant/stages/stage_methods.hpp>

#include "support/allocations.hpp"
#include "support/stages.hpp"

using namespace flowshop;
using namespace support;

namespace {

plain_outcome check_result(const stage_case& given, const result<ticks, plan>& found) {
  const plan_evaluator model = given.evaluator();
  const schedule table = model.timetable(found.sequence);
  const plain_outcome plain = given.outcome(found.sequence);
  REQUIRE(table.size() + found.sequence.rejected.size() == given.choices.size());
  REQUIRE(find_fault(model.rules(), table).has_value() == (plain.missed > 0));
  REQUIRE(found.missed.empty() == (plain.missed == 0));
  if (plain.missed == 0 || !given.model.idle) REQUIRE(found.cost == plain.cost);
  REQUIRE(found.lower_bound <= found.cost);
  return plain;
}

instance two_ovens() {
  return instance({{.times = {4, 9, 6, 3}, .name = "A"},
                   {.times = {2, cannot_run, 5, cannot_run}, .name = "B"}},
                  {{.name = "Saw"},
                   {.name = "Old", .stage = "Oven"},
                   {.name = "New", .stage = "Oven"},
                   {.name = "Pack", .count = 2}});
}

}  // namespace

TEST_CASE("optima, infeasibility and bounds of stages are those of enumeration, with every rule") {
  random_source random(1);
  int infeasible = 0;
  for (int round = 0; round < 500; ++round) {
    const std::size_t stages = 1 + random.below(3);
    const std::size_t jobs = 1 + random.below(round % 4 == 0 && stages < 3 ? 4 : 3);
    const stage_case given = random_stages(random, {jobs, stages, 6}, jobs + stages < 6 ? 3 : 2);
    INFO(round, ": ", given.model.text());
    const plain_outcome best = given.optimum();
    const plan_evaluator model = given.evaluator();
    // The portfolio has no heuristic, and so leaves all to the tree.
    const auto found = round % 4 == 1 ? solve(model) : solve(model, portfolio{branch_and_bound{}});
    REQUIRE(found.status == (best.missed > 0 ? status::infeasible : status::optimal));
    REQUIRE(check_result(given, found).missed == best.missed);
    infeasible += best.missed > 0 ? 1 : 0;
    if (best.missed > 0) continue;
    REQUIRE(found.cost == best.cost);
    if (round % 3 == 0) REQUIRE(lower_bound(model) <= best.cost);
  }
  CHECK(infeasible > 10);
}

TEST_CASE("the heuristics keep every rule of stages, and nearly always find a small optimum") {
  random_source random(2);
  int optimal = 0;
  constexpr int rounds = 100;
  for (int round = 0; round < rounds; ++round) {
    stage_case given = random_stages(random, {5, 2 + random.below(2), 9}, 2);
    if (round % 3 == 0) given.model = {given.model.shop, base_timing::standard, goal::makespan};
    INFO(round, ": ", given.model.text());
    plan_evaluator model = given.evaluator();
    const auto found = solve(model, iterated_greedy{}, {.iteration_limit = 300});
    const auto proved = solve(model, branch_and_bound{});
    check_result(given, found);
    check_result(given, proved);
    REQUIRE(model.cost(proved.sequence) <= model.cost(found.sequence));
    optimal += model.cost(proved.sequence) == model.cost(found.sequence) ? 1 : 0;
  }
  CHECK(optimal >= rounds * 9 / 10);
}

TEST_CASE("the portfolio keeps every rule of a larger shop of stages, also for some of its jobs") {
  random_source random(3);
  for (int round = 0; round < 30; ++round) {
    const stage_case given =
        random_stages(random, {30, 1 + random.below(4), 9}, 1 + random.below(4));
    INFO(round, ": ", given.model.text());
    plan_evaluator model = given.evaluator();
    check_result(given, solve(model, {.iteration_limit = 40}));
    const auto part = solve(model, {.jobs = {17, 3, 25}});
    REQUIRE(model.timetable(part.sequence).size() + part.sequence.rejected.size() == 3);
    if (part.missed.empty()) REQUIRE(model.cost(part.sequence) == part.cost);
  }
}

TEST_CASE("overtaking beats the best permutation of a plain line") {
  // The example of Conway, Maxwell and Miller 1967, "Theory of Scheduling".
  const instance shop({{.times = {4, 1, 1, 4}}, {.times = {1, 4, 4, 1}}});
  plant line(shop);
  CHECK(solve(plan_evaluator(line, makespan{})).cost == 14);
  line.allow_overtaking();
  CHECK(solve(plan_evaluator(line, makespan{}), iterated_greedy{}, {.iteration_limit = 200}).cost ==
        12);
}

TEST_CASE("the bounds see the machines of a stage") {
  std::vector<job> jobs;
  ticks loads[3] = {};
  ticks flow = 0;
  for (ticks j = 0; j < 30; ++j) {
    jobs.push_back({.times = {10 + j, 2}});
    flow += 2 + (loads[j % 3] += 10 + j);  // Shortest first and in turn is optimal.
  }
  const plant shop(instance(jobs, {{.count = 3}, {.count = 30}}));
  CHECK(lower_bound(plan_evaluator(shop, makespan{})) == 2 + (735 / 3));
  const ticks bound = lower_bound(plan_evaluator(shop, flowtime{}));
  CHECK(bound <= flow);
  CHECK(bound > flow * 9 / 10);
}

TEST_CASE("a user's penalty in doubles plans stages, with idle time") {
  const auto third = [](job_id job, ticks by) { return static_cast<double>(by * (job + 1)) / 3; };
  const instance due = two_ovens().changed({{.job = 0, .due = 11}, {.job = 1, .due = 40}});
  const auto found = solve(plan_evaluator(plant(due), earliness_tardiness{third}, standard{}));
  // B is sawn first, and A overtakes it at the new oven. A is 4 late, and B 23 early.
  CHECK(found.status == status::optimal);
  CHECK(found.cost == doctest::Approx((4.0 / 3) + (2 * 23.0 / 3)));
  const instance all({{.times = {2, 3}, .due = 20}, {.times = {2, 3}, .due = 21}},
                     {{.count = 2}, {}});
  CHECK(solve(plan_evaluator(plant(all), earliness_tardiness{third}, idle_inserted{standard{}}))
            .cost == doctest::Approx(2.0 / 3));
}

TEST_CASE("what a shop of stages cannot be or do is refused with the cause") {
  using doctest::Contains;
  CHECK_THROWS_WITH(instance({{.times = {1, 1, 1}}}, {{.stage = "X"}, {}, {.stage = "X"}}),
                    Contains("stage X is split"));
  CHECK_THROWS_WITH(instance({{.times = {cannot_run}, .name = "A"}}),
                    Contains("job A: it has no operation"));
  CHECK_THROWS_WITH(evaluator(two_ovens(), makespan{}), Contains("plan_evaluator"));
  CHECK_THROWS_AS(plant(two_ovens(), 2), unsupported);
  CHECK_THROWS_WITH(plan_evaluator(plant(two_ovens()), makespan{}, no_wait{}),
                    Contains("standard timing"));
  CHECK_THROWS_WITH(
      plan_evaluator(plant(two_ovens()), earliness_tardiness{}, idle_inserted{standard{}}),
      Contains("every job visits the last stage"));
  const plant buffered(instance({{.times = {1, 1}}}, {{.buffer = 1, .count = 2}, {}}));
  CHECK_THROWS_WITH(plan_evaluator(buffered, makespan{}), Contains("buffers"));

  plan_evaluator model(plant(two_ovens()), makespan{});
  const plan good{{{1, 0}, {}, {1, 0}, {}, {0}}};
  CHECK(model.cost(good) == 16);
  CHECK(model.cost({{{1, 0}, {1}, {0}, {}, {0}}}) == infinite_cost<ticks>);
  CHECK_THROWS_WITH(model.cost({{{1, 0}, {}, {1}, {}, {0}}}),
                    "job A is on no machine of stage Oven");
  CHECK_THROWS_WITH(model.cost({{{1, 0}, {0}, {1, 0}, {}, {0}}}),
                    "job A stands twice at stage Oven");
  CHECK_THROWS_AS(model.take_out(0), unsupported);

  const auto fault_after = [&](const auto& change) {
    schedule table = model.timetable(good);
    change(table[1]);
    table[1].leave = table[1].end;
    return doctest::String(find_fault(model.rules(), table).value_or("").c_str());
  };
  CHECK(fault_after([](scheduled_job&) {}) == "");
  CHECK(fault_after([](scheduled_job& a) { --a.start[1], --a.end[1]; }) ==
        Contains("before the machine is free"));
  CHECK(fault_after([](scheduled_job& a) { --a.start[2], --a.end[2]; }) ==
        Contains("before it has arrived"));
  CHECK(fault_after([](scheduled_job& a) { a.places[1].machine = 1; }) ==
        Contains("does not last"));
  CHECK(fault_after([](scheduled_job& a) { a.places[1] = {}; }) == Contains("no machine"));
}

TEST_CASE("the searches of a plan of stages allocate only when they begin") {
  random_source random(5);
  for (const goal objective : {goal::makespan, goal::tardiness}) {
    stage_case given = random_stages(random, {25, 6, 30}, 3, true);
    given = {{given.model.shop, base_timing::standard, objective}, {}};
    const auto allocations = [&](std::uint64_t iterations) {
      search_context<ticks, plan> context(given.evaluator(), {.iteration_limit = iterations});
      const std::size_t before = allocation_count();
      detail::anneal_stages(context, 1e9);
      return allocation_count() - before;
    };
    CHECK(allocations(5) == allocations(100));
  }
}

TEST_CASE("threads share the best plan of stages" * doctest::test_suite("threads")) {
  random_source random(6);
  for (const goal objective : {goal::makespan, goal::tardiness}) {
    stage_case given = random_stages(random, {22, 3, 9}, 3, true);
    given = {{given.model.shop, base_timing::standard, objective}, std::vector<plant_job>(22)};
    check_result(given, solve(given.evaluator(), {.iteration_limit = 40, .threads = 3}));
  }
}
