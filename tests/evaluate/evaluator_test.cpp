#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/penalty/piecewise_linear.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/check.hpp>

#include "support/allocations.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

using jobs = std::vector<job_id>;

instance three_jobs() {
  return instance(
      {{.times = {2, 3}, .due = 4}, {.times = {4, 1}, .due = 9}, {.times = {1, 1}, .due = 2}});
}

}  // namespace

TEST_CASE("a prefix and its children cost what their sequences do") {
  random_source random(1);
  for (const model_spec& spec : all_models()) {
    INFO(describe(spec));
    const instance shop = random_shop(random, {6, 3});
    auto model = make_evaluator(shop, spec);
    const jobs order = random_sequence(random, 6);
    prefix start = model.empty_prefix();
    for (std::size_t placed = 0; placed < order.size(); ++placed) {
      const sequence_view rest = sequence_view(order).subspan(placed);
      const std::span<const std::int64_t> children = model.children(start, rest);
      for (std::size_t i = 0; i < rest.size(); ++i) {
        jobs child(start.jobs().begin(), start.jobs().end());
        child.push_back(rest[i]);
        CHECK(children[i] == reference_cost(shop, spec, child));
      }
      const std::int64_t cost = model.append(start, order[placed]);
      CHECK(cost == reference_cost(shop, spec, start.jobs()));
      CHECK(start.front().back() == reference_earliest(shop, spec, start.jobs()).back());
    }
  }
}

TEST_CASE("a timetable is feasible, and costs what the evaluator says") {
  random_source random(2);
  for (int round = 0; round < 10; ++round) {
    for (const model_spec& spec : all_models()) {
      INFO(describe(spec));
      const instance shop = random_shop(random, {1 + random.below(12), 1 + random.below(4)});
      auto model = make_evaluator(shop, spec);
      const jobs order = random_sequence(random, shop.job_count());
      const schedule table = model.timetable(order);
      REQUIRE(find_fault(model.line(), table) == std::nullopt);
      std::int64_t cost = 0;
      for (const scheduled_job& row : table)
        cost += reference_job_cost(shop, spec, row.job, row.end.back());
      if (spec.objective == objective_kind::makespan) cost = table.back().end.back();
      CHECK(cost == reference_cost(shop, spec, order));
      CHECK(cost == model.cost(order));
      CHECK(table.back().end.back() <= model.horizon());
    }
  }
}

TEST_CASE("after set-up an evaluator allocates nothing") {
  random_source random(3);
  for (const model_spec& spec : all_models()) {
    INFO(describe(spec));
    auto model = make_evaluator(random_shop(random, {35, 3, 4}), spec);
    const jobs order = random_sequence(random, 35);
    const sequence_view rest = sequence_view(order).subspan(2);
    const prefix empty = model.empty_prefix();
    prefix start = empty;
    const std::size_t before = allocation_count();
    model.completions(order);
    model.insertions(rest, order[0]);
    model.best_insertion(rest, sequence_view(order).first(2));
    model.best_move(order, 20, 2, {.below = model.cost(order)});
    model.swaps(order, 7);
    model.best_swap(order, 30);
    model.append(start, order[0]);
    model.children(start, rest);
    start = empty;
    const std::size_t after = allocation_count();
    CHECK(after == before);
    CHECK(model.timetable(order).size() == 35);
    CHECK(allocation_count() > after);  // The counter does count.
  }
}

#ifdef FLOWSHOP_TESTS_WRAP_MALLOC
TEST_CASE("the allocation counter sees scratch space") {
  const std::size_t before = allocation_count();
  const detail::scratch<int> zeroed(4);
  const std::size_t between = allocation_count();
  const detail::raw_scratch<int> raw(4);
  const std::size_t after = allocation_count();
  CHECK(before < between);
  CHECK(between < after);
}
#endif

TEST_CASE("an evaluator outlives its instance and its original") {
  std::optional original = make_evaluator(three_jobs(), {});
  auto copy = *original;
  CHECK(original->cost(jobs{0, 1, 2}) == 7);
  original.reset();
  CHECK(copy.cost(jobs{2, 0, 1}) == 2);
}

TEST_CASE("unknown and repeated jobs and positions are refused, and do no harm") {
  auto model = make_evaluator(three_jobs(), {});
  CHECK_THROWS_WITH_AS(model.cost(jobs{0, 3}),
                       "the sequence holds job id 3, but ids run from 0 to 2", invalid_input);
  CHECK_THROWS_WITH_AS(model.insertions(jobs{0, 1}, 1), "the sequence holds job 2 twice",
                       invalid_input);
  CHECK_THROWS_AS(model.insertions(jobs{0, 1}, jobs{}), invalid_input);
  CHECK_THROWS_AS(model.swaps(jobs{0, 1}, 2), invalid_input);
  CHECK_THROWS_AS(model.best_move(jobs{0, 1, 2}, 2, 2), invalid_input);
  prefix start = model.empty_prefix();
  model.append(start, 1);
  CHECK_THROWS_AS(model.append(start, 1), invalid_input);
  CHECK_THROWS_AS(model.append(start, 3), invalid_input);
  CHECK(model.cost(jobs{2, 0, 1}) == 2);
  CHECK(model.cost(jobs{}) == 0);
}

TEST_CASE("an evaluator is still right after its penalty has thrown") {
  bool broken = false;
  const auto penalty = [&](job_id, ticks late) {
    return broken ? throw std::range_error("no") : late;
  };
  evaluator model{three_jobs(), tardiness{penalty}};
  CHECK(model.cost(jobs{0, 1, 2}) == 7);
  broken = true;
  CHECK_THROWS_AS(model.cost(jobs{2, 0, 1}), std::range_error);
  broken = false;
  CHECK(model.cost(jobs{2, 0, 1}) == 2);
}

TEST_CASE("costs that could overflow, or that break the contract, are refused at once") {
  const instance huge({{.times = {limits::value}, .due = 0}, {.times = {limits::value}, .due = 0}});
  CHECK(make_evaluator(huge, {}).cost(jobs{0, 1}) == 3 * limits::value);
  CHECK_THROWS_AS(make_evaluator(huge, {.penalty = penalty_kind::quadratic}), limit_exceeded);
  const instance heavy({{.times = {10'000}, .due = 0, .tardiness_weight = limits::value}});
  CHECK_THROWS_AS(make_evaluator(heavy, {}), limit_exceeded);

  using function = double (*)(job_id, ticks);
  const auto build = [](function penalty) { return evaluator(three_jobs(), tardiness{penalty}); };
  CHECK_THROWS_AS(build([](job_id, ticks) { return -1.0; }), invalid_input);
  CHECK_THROWS_AS(build([](job_id, ticks late) { return late == 0 ? 1.0 : 0.0; }), invalid_input);
  CHECK_THROWS_AS(build([](job_id, ticks) { return std::nan(""); }), invalid_input);
  CHECK_THROWS_AS(build([](job_id, ticks) { return infinite_cost<double>; }), limit_exceeded);
}

TEST_CASE("a shop of 100,000 jobs, and one of 1,000 machines, cost what the reference says") {
  random_source random(4);
  for (const shop_shape shape : {shop_shape{100'000, 2}, shop_shape{20, 1000}}) {
    const instance shop = random_shop(random, shape);
    const jobs order = random_sequence(random, shape.jobs);
    for (const timing_kind timing : {timing_kind::standard, timing_kind::exact_lags}) {
      const model_spec spec{.timing = timing};
      auto model = make_evaluator(shop, spec);
      CHECK(model.cost(order) == reference_cost(shop, spec, order));
      const auto move = model.best_move(order, 3, 1, {.last = 9});
      REQUIRE(move);
      jobs moved = order;
      detail::move_block(moved, 3, 1, move->position);
      CHECK(move->cost == reference_cost(shop, spec, moved));
    }
  }
}
