#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/timing/check.hpp>

#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

// Tries every start of every operation, and keeps what the checker accepts.
template <class Cost>
struct brute_force {
  const line& rules;
  model_spec spec;
  ticks latest;
  schedule table;
  Cost best = infinite_cost<Cost>;

  void place(std::size_t position, machine_id k) {
    const instance& shop = rules.shop();
    if (k == shop.machine_count()) {
      place(position + 1, 0);
    } else if (position < table.size()) {
      scheduled_job& row = table[position];
      const ticks free = position == 0 ? 0 : table[position - 1].end[k];
      for (row.start[k] = std::max(free, k == 0 ? 0 : row.end[k - 1]); row.start[k] <= latest;
           ++row.start[k]) {
        row.leave[k] = row.end[k] = row.start[k] + shop.time(row.job, k);
        place(position, k + 1);
      }
    } else {
      Cost cost = 0;
      for (const scheduled_job& row : table)
        cost += reference_job_cost<Cost>(shop, spec, row.job, row.end.back());
      if (cost < best && !find_fault(rules, table)) best = cost;
    }
  }
};

template <class Cost>
void check_idle_insertion(any_evaluator<Cost> model, const model_spec& spec) {
  INFO(describe(spec));
  const std::vector<job_id> order = detail::all_jobs(model.shop().job_count());
  const schedule earliest = model.line().timetable(order);
  ticks latest = 0;
  for (const job_id j : order) latest = std::max(latest, model.shop().due(j));
  brute_force<Cost> all{model.line(), spec, latest + earliest.back().end.back(), earliest};
  all.place(0, 0);
  CHECK(model.cost(order) == all.best);
}

}  // namespace

TEST_CASE("idle insertion equals brute force over all timetables") {
  random_source random(1);
  for (const shop_shape shape : {shop_shape{4, 1, 3}, shop_shape{3, 2, 2}, shop_shape{2, 3, 2}}) {
    for (int round = 0; round < 3; ++round) {
      for (const model_spec& spec : all_models()) {
        if (spec.idle) check_idle_insertion(make_evaluator(random_shop(random, shape), spec), spec);
      }
      for (const model_spec& spec : real_models()) {
        if (spec.idle)
          check_idle_insertion(make_real_evaluator(random_shop(random, shape), spec), spec);
      }
    }
  }
}

TEST_CASE("idle insertion equals the reference on long chains") {
  random_source random(2);
  for (int round = 0; round < 8; ++round) {
    for (const model_spec& spec : all_models()) {
      if (!spec.idle) continue;
      INFO(describe(spec));
      const instance shop = random_shop(random, {40, 1 + random.below(2)});
      const std::vector<job_id> order = random_sequence(random, 40);
      CHECK(make_evaluator(shop, spec).cost(order) == reference_cost(shop, spec, order));
    }
  }
}

TEST_CASE("convex idle insertion past 500 jobs equals the reference, in moves too") {
  random_source random(3);
  for (const model_spec& spec : all_models()) {
    if (!spec.idle ||
        (spec.penalty != penalty_kind::quadratic && spec.penalty != penalty_kind::bowl))
      continue;
    INFO(describe(spec));
    const instance shop = random_shop(random, {501, 2, 3});
    auto model = make_evaluator(shop, spec);
    std::vector<job_id> order = random_sequence(random, 501);
    for (const std::size_t length : {0U, 1U, 2U, 7U, 30U, 100U}) {
      const sequence_view part = sequence_view(order).subspan(length, length);
      CHECK(model.cost(part) == reference_cost(shop, spec, part));
    }
    const placement move = model.best_move(order, 250, 2, {.first = 245, .last = 255}).value();
    detail::move_block(order, 250, 2, move.position);
    CHECK(move.cost == reference_cost(shop, spec, order));
    const schedule table = model.timetable(order);
    CHECK(find_fault(model.line(), table) == std::nullopt);
    std::int64_t cost = 0;
    for (const scheduled_job& row : table)
      cost += reference_job_cost(shop, spec, row.job, row.end.back());
    CHECK(cost == move.cost);
  }
}

TEST_CASE("of equally cheap timetables, idle insertion takes the earliest") {
  const instance shop({{.times = {2}, .due = 20}, {.times = {6}, .due = 20}});
  const auto first_end = [&](penalty_kind penalty) {
    auto model = make_evaluator(shop, {objective_kind::earliness_tardiness, penalty, {}, true});
    return model.completions(std::vector<job_id>{0, 1})[0];
  };
  CHECK(first_end(penalty_kind::linear) == 14);
  CHECK(first_end(penalty_kind::quadratic) == 17);
  CHECK(first_end(penalty_kind::bowl) == 16);
  CHECK(first_end(penalty_kind::staircase) == 16);
}

TEST_CASE("a job waits for a far due date, whether or not its penalty is convex") {
  const instance shop({{.times = {1}, .due = 1'000'000'000}});
  const auto build = [&](penalty_kind penalty) {
    return make_evaluator(shop, {objective_kind::earliness_tardiness, penalty, {}, true});
  };
  CHECK(build(penalty_kind::bowl).cost(std::vector<job_id>{0}) == 0);
  CHECK(build(penalty_kind::staircase).cost(std::vector<job_id>{0}) == 0);
}

TEST_CASE("the checker names the rule that a timetable breaks") {
  const instance shop(
      {{.times = {2, 5}, .release = 1, .name = "A"}, {.times = {1, 1}, .name = "B"}},
      {{.name = "Saw"}, {.name = "Paint"}});
  const line buffered(shop, standard{});
  const schedule good = buffered.timetable(std::vector<job_id>{0, 1});
  const auto moved = [&](std::size_t position, machine_id k, ticks by) {
    schedule table = good;
    table[position].start[k] += by;
    table[position].leave[k] = table[position].end[k] += by;
    return table;
  };
  const auto fault = [](const line& rules, const schedule& table) {
    return find_fault(rules, table).value_or("none");
  };
  CHECK(fault(buffered, good) == "none");
  CHECK(fault(buffered, moved(1, 1, 7)) == "none");
  CHECK(fault(buffered, moved(0, 0, -1)) ==
        "job A on machine Saw: the operation at 0 starts before the job's release");
  CHECK(fault(buffered, moved(0, 1, -1)).ends_with("starts before the job has arrived"));
  CHECK(fault(buffered, moved(1, 1, -1)).ends_with("starts before the machine is free"));
  CHECK(fault(line(shop, no_wait{}), good).ends_with("makes a job wait that must not"));
  CHECK(fault(line(shop, blocking{}), good).ends_with("leaves the machine before"));
  CHECK(fault(buffered, {good[0]}) == "the sequence leaves out job B");
  schedule broken = good;
  ++broken[1].end[0];
  CHECK(fault(buffered, broken).ends_with("does not last for its time"));
  broken[1].end.clear();
  CHECK(fault(buffered, broken) == "job B needs one start, end and leave time per machine");
}
