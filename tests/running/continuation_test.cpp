#include <doctest/doctest.h>

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <flowshop/running.hpp>

#include "support/running.hpp"

using namespace flowshop;
using namespace support;

namespace {

void check_past(const running_case& given, const continuation<ticks>& next, const schedule& table) {
  REQUIRE(detail::find_timing_fault(next.rules(), table).value_or("") == "");
  const auto past = [&](const running_plan& all) {
    std::vector<std::tuple<std::string, std::string, std::string, ticks>> begun;
    for (const planned_operation& each : all.operations) {
      if (each.start < all.now) begun.emplace_back(each.job, each.line, each.machine, each.start);
    }
    return begun;
  };
  REQUIRE(past(running_at(next.rules(), table, given.old.now)) == past(given.old));
}

// The rest is planned as if the past had no last completion and no worst job.
bool rest_may_mislead(const running_case& given) {
  const bool optional = std::ranges::any_of(
      given.choices, [](const plant_job& each) { return each.rejection_cost.has_value(); });
  const goal aim = given.model.objective;
  return given.model.makespan_weight > 0 ||
         (optional && (aim == goal::makespan || aim == goal::worst));
}

instance bakery(ticks proving = 3) {
  return instance({{.times = {2, proving}, .due = 5, .name = "A"},
                   {.times = {2, 3}, .due = 30, .name = "B"},
                   {.times = {2, 3}, .due = 30, .name = "C"},
                   {.times = {2, 3}, .due = 30, .name = "D"},
                   {.times = {1, 1}, .due = 9, .name = "Rush"}},
                  {{.name = "Mix"}, {.name = "Bake"}});
}

// A, B, D, C.
running_plan morning(ticks now) {
  const plan_evaluator model(plant(bakery(), 1), tardiness{});
  return running_at(model.rules(), model.timetable({.lines = {{0, 1, 3, 2}}}), now);
}

}  // namespace

TEST_CASE("a continued plan keeps the past and has the optimum of enumeration") {
  random_source random(1);
  int proved = 0;
  constexpr int rounds = 600;
  for (int round = 0; round < rounds; ++round) {
    const auto lines = static_cast<std::size_t>(round % 3);
    const running_case given =
        random_running_case(random, 2 + random.below(lines == 1 ? 4 : 3), lines, true);
    INFO(round, ": ", given.model.text());
    std::optional<ticks> least;
    given.for_each_way([&](const std::vector<ticks>& completions) {
      const plain_outcome own = given.outcome(completions);
      if (own.missed == 0) least = std::min(least.value_or(own.cost), own.cost);
    });
    const continuation<ticks> next = given.continued();
    const continued_result<ticks> best = solve(next);
    check_past(given, next, best.table);
    REQUIRE((best.status == status::infeasible) == !least);
    if (!least) continue;
    REQUIRE(best.missed.empty());
    REQUIRE(best.lower_bound <= *least);
    REQUIRE(best.cost >= *least);
    if (!rest_may_mislead(given)) REQUIRE(best.status == status::optimal);
    if (best.status == status::optimal) REQUIRE(best.cost == *least);
    proved += best.status == status::optimal ? 1 : 0;
  }
  CHECK(proved > 3 * rounds / 4);
}

TEST_CASE("an unchanged book is no worse, under every rule and with any limit") {
  random_source random(2);
  for (int round = 0; round < 600; ++round) {
    const running_case given = random_running_case(
        random, 2 + random.below(6), static_cast<std::size_t>(round % 3), false, true);
    INFO(round, ": ", given.model.text());
    const continuation<ticks> next = given.continued();
    const continued_result<ticks> best = solve(next, {.iteration_limit = 1 + random.below(3)});
    check_past(given, next, best.table);
    if (given.cost == infinite_cost<ticks>) continue;
    REQUIRE(best.missed.empty());
    REQUIRE(best.cost <= given.cost);
  }
}

TEST_CASE("of equally good plans the nearest is kept, and the changes are told") {
  const continuation next(plant(bakery(), 1), morning(3), tardiness{});
  const continued_result best = solve(next);
  CHECK(best.cost == 0);
  CHECK(best.sequence.lines[0] == std::vector<job_id>{0, 1, 4, 3, 2});
  const plan_changes changes = next.changes(best.table);
  CHECK(changes.added == std::vector<job_id>{4});
  CHECK(changes.moved.empty());
  REQUIRE(changes.completions.size() == 2);
  CHECK(changes.completions[0].before == 11);
  CHECK(changes.completions[0].now == 12);
  CHECK(next.changes(next.timetable({.lines = {{2, 3, 4}}})).moved.size() == 1);
}

TEST_CASE("an operation that has begun lasts as long as the book now says") {
  const continued_result best = solve(continuation(plant(bakery(10), 1), morning(3), tardiness{}));
  CHECK(best.table[0].end.back() == 12);
  CHECK(best.cost == 7 + 7);
}

TEST_CASE("a past that contradicts the book is refused, by its operation") {
  const auto refused = [](const instance& shop, const running_plan& old, const char* cause) {
    CHECK_THROWS_WITH_AS(continuation(plant(shop, 1), old, tardiness{}), doctest::Contains(cause),
                         invalid_input);
  };
  refused(bakery(10), morning(6), "job B on machine Bake");
  running_plan old = morning(3);
  old.operations[0].job = "Z";
  refused(bakery(), old, "job Z has begun on machine Mix, but the file has no such job");
  old = morning(3);
  old.operations[0].start = 20;
  refused(bakery(), old, "job A has begun on machine Bake, but not at Mix");
  old = morning(3);
  old.operations[0].machine = "Knead";
  refused(bakery(), old, "no such machine");
}

TEST_CASE("a quote is the earliest completion of enumeration that makes no other job later") {
  random_source random(3);
  int earlier = 0;
  for (int round = 0; round < 240; ++round) {
    const running_case given =
        random_running_case(random, 2 + random.below(3), static_cast<std::size_t>(round % 3), true);
    INFO(round, ": ", given.model.text());
    const instance& shop = given.model.shop;
    const auto order = static_cast<job_id>(shop.job_count() - 1);
    std::vector<ticks> promises(order, -1);
    for (const scheduled_job& row : given.table) {
      const ticks due = shop.due(row.job);
      promises[row.job] =
          std::max(row.end.back(), std::min(due, shop.jobs()[row.job].deadline.value_or(due)));
    }
    std::vector<ticks> offers;
    given.for_each_way([&](const std::vector<ticks>& ends) {
      bool kept = ends[order] >= 0;
      for (job_id j = 0; j < order; ++j)
        kept = kept && ends[j] <= promises[j] && (ends[j] < 0) == (promises[j] < 0);
      if (kept) offers.push_back(ends[order]);
    });
    const quotation found = quote(given.today(), given.old, order, real_line{});
    REQUIRE(found.is_earliest);
    REQUIRE(found.completion == std::ranges::min(offers));
    earlier += found.completion < std::ranges::max(offers) ? 1 : 0;
  }
  CHECK(earlier > 50);
  CHECK_THROWS_WITH_AS(static_cast<void>(quote(plant(bakery(), 1), morning(3), 2)),
                       doctest::Contains("in the old plan already"), invalid_input);
}

TEST_CASE("breaking ties finds the least set-up time of the plans that are on time") {
  random_source random(4);
  for (std::size_t lines = 0; lines < 3; ++lines) {
    const std::vector<std::string> families{"a", "b", "c", "d"};
    std::vector<job> jobs(24);
    for (std::size_t j = 0; j < jobs.size(); ++j) {
      jobs[j] = {.times = {random.between(1, 9), random.between(1, 9)},
                 .due = 1000,
                 .family = families[j % 4]};
    }
    const machine painter{.name = "Paint",
                          .setups = {{0, 5, 5, 5}, {5, 0, 5, 5}, {5, 5, 0, 5}, {5, 5, 5, 0}}};
    plant shop(instance(jobs, {{.name = "Saw"}, painter}, families),
               std::max<std::size_t>(lines, 1));
    if (lines == 0) shop.allow_overtaking();
    plan_evaluator model(shop, tardiness{}, real_line{});
    const plan_measure setups = total_setup(model.rules());
    const plan first = solve(model, edd{}).sequence;
    const plan best = break_ties(model, first, setups, {.iteration_limit = 300});
    CHECK(setups(first) > 40);
    CHECK(setups(best) == (lines == 2 ? 10 : 15));
    CHECK(model.cost(best) == 0);
  }
}
