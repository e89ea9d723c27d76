#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <flowshop/plant.hpp>

#include "support/allocations.hpp"
#include "support/neighbourhoods.hpp"
#include "support/stages.hpp"

using namespace flowshop;
using namespace support;

namespace {

// First come, first served on equal machines, by a sort at each stage.
ticks served_in_turn(const instance& shop, sequence_view list) {
  std::vector<std::pair<ticks, job_id>> queue;
  for (const job_id job : list) queue.emplace_back(shop.release(job), job);
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    std::vector<ticks> free(shop.machines()[k].count, shop.machines()[k].ready);
    for (auto& [time, job] : queue) {
      ticks& first = *std::ranges::min_element(free);
      time = first = std::max(first, time) + shop.time(job, k);
    }
    std::ranges::sort(queue);
  }
  return queue.back().first;
}

std::vector<any_evaluator<ticks>> lists_on_every_set(const stage_case& given, list_rule rule) {
  std::vector<any_evaluator<ticks>> all;
  for (const isa set : {isa::baseline, isa::avx2, isa::avx512}) {
    if (is_supported(set)) all.push_back(given.evaluator(set).lists(rule));
  }
  return all;
}

}  // namespace

TEST_CASE("the vector decoder serves equal machines as a plain loop does, in any unit of time") {
  random_source random(1);
  for (int round = 0; round < 60; ++round) {
    const ticks longest = round % 3 == 0 ? ticks{1} << (10 + (round / 3)) : 9;
    stage_case given =
        random_stages(random, {1 + random.below(30), 1 + random.below(5), longest}, 6, true);
    given.model = {given.model.shop, base_timing::standard, goal::makespan};
    CAPTURE(round);
    auto lists = lists_on_every_set(given, list_rule::by_arrival);
    std::vector<job_id> list = random_sequence(random, given.choices.size());
    for (int step = 0; step < 5; ++step) {
      check_round(random, lists, list,
                  [&](sequence_view each) { return served_in_turn(given.model.shop, each); });
    }
  }
}

TEST_CASE("a list costs what its plan does, with every rule") {
  random_source random(2);
  for (int round = 0; round < 200; ++round) {
    stage_case given =
        random_stages(random, {1 + random.below(20), 2 + random.below(3), 9}, 3, round % 5 == 0);
    for (plant_job& each : given.choices) each.rejection_cost = 0;
    INFO(round, ": ", given.model.text());
    const list_rule rule = round % 3 == 0 ? list_rule::by_priority : list_rule::by_arrival;
    auto lists = lists_on_every_set(given, rule);
    plan_evaluator model = given.evaluator();
    std::vector<job_id> list = random_sequence(random, given.choices.size());
    list.resize(list.size() - random.below((list.size() + 3) / 4));
    for (int step = 0; step < 3; ++step) {
      check_round(random, lists, list,
                  [&](sequence_view each) { return model.cost(model.decode(each, rule)); });
    }
    const plan decoded = model.decode(list, rule);
    const plain_outcome plain = given.outcome(decoded);
    const schedule table = model.timetable(decoded);
    REQUIRE(model.misses_deadline(model.cost(decoded)) == (plain.missed > 0));
    REQUIRE(find_fault(model.rules(), table).has_value() == (plain.missed > 0));
    if (plain.missed == 0) REQUIRE(model.cost(decoded) == plain.cost);
    const std::span<const ticks> ends = lists[0].completions(list);
    for (std::size_t i = 0; i < list.size(); ++i) {
      REQUIRE(std::ranges::find(table, list[i], &scheduled_job::job)->end.back() == ends[i]);
    }
  }
}

TEST_CASE("a list that is decoded backwards keeps its makespan") {
  random_source random(3);
  for (int round = 0; round < 40; ++round) {
    stage_case given = random_stages(random, {12, 4, 9}, 3);
    detail::instance_parts parts(given.model.shop);
    for (job& each : parts.jobs) each = {.times = each.times, .min_lags = each.min_lags};
    for (machine& each : parts.machines) each = {.stage = each.stage, .count = each.count};
    given.model = {instance(parts.jobs, parts.machines), base_timing::standard, goal::makespan};
    auto lists = lists_on_every_set(given, list_rule::backwards);
    const plan_evaluator model = given.evaluator();
    std::vector<job_id> list = random_sequence(random, 12);
    check_round(random, lists, list, [&](sequence_view each) {
      return given.outcome(model.decode(each, list_rule::backwards)).cost;
    });
  }
  const instance released({{.times = {1, 2}, .release = 3}}, {{.count = 2}, {}});
  CHECK_THROWS_AS(
      static_cast<void>(plan_evaluator(plant(released), makespan{}).lists(list_rule::backwards)),
      unsupported);
}

TEST_CASE("a machine takes the job that arrives, is listed or is due first") {
  // B and C wait while A is on the second machine.
  const instance shop(
      {{.times = {1, 9}, .due = 5}, {.times = {3, 8}, .due = 7}, {.times = {1, 1}, .due = 8}},
      {{.count = 2}, {}});
  const plan_evaluator model(plant(shop), tardiness{});
  const std::vector<job_id> list{0, 1, 2};
  CHECK(model.decode(list).lines[2] == std::vector<job_id>{0, 2, 1});
  CHECK(model.decode(list, list_rule::by_priority).lines[2] == list);
  CHECK(solve(model, edd{}).sequence.lines[2] == list);
  CHECK(solve(model, mdd{}).sequence.lines[2] == std::vector<job_id>{2, 0, 1});
  CHECK_THROWS_WITH(static_cast<void>(model.lists().timetable(list)), doctest::Contains("decode"));
}

TEST_CASE("lists and plans of stages are costed without allocating") {
  random_source random(4);
  for (int round = 0; round < 20; ++round) {
    stage_case given = random_stages(random, {15, 3, 9}, 3);
    if (given.model.objective == goal::fees) given.model.objective = goal::both_sides;
    plan_evaluator model = given.evaluator();
    any_evaluator lists = model.lists();
    const std::vector<job_id> list = random_sequence(random, 15);
    const plan decoded = model.decode(list);
    const std::size_t before = allocation_count();
    lists.best_move(list, 3, 2);
    lists.swaps(list, 7);
    model.cost(decoded);
    REQUIRE(allocation_count() == before);
  }
}
