#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include <flowshop/generate/taillard.hpp>
#include <flowshop/plant.hpp>

#include "support/allocations.hpp"
#include "support/own_policies.hpp"
#include "support/plants.hpp"

using namespace flowshop;
using namespace support;

namespace {

// What every search must say of its plan.
plain_outcome check_plan(const plant_case& given, const result<ticks, plan>& found) {
  const plain_outcome plain = given.outcome(found.sequence);
  std::size_t jobs = found.sequence.rejected.size();
  for (const std::vector<job_id>& line : found.sequence.lines) jobs += line.size();
  REQUIRE(jobs == given.lines[0].shop.job_count());
  REQUIRE(plain.in_order);
  REQUIRE(found.missed.empty() == (plain.missed == 0));
  REQUIRE((found.status >= status::unknown) == (plain.missed > 0));
  if (plain.missed == 0 || !given.lines[0].idle) REQUIRE(found.cost == plain.cost);
  REQUIRE(found.lower_bound <= found.cost);
  return plain;
}

// The least cost of all plans of two lines, by the evaluator.
template <class Cost>
Cost enumerated_plans(plan_evaluator<Cost> model, std::vector<job_id> jobs) {
  Cost best = infinite_cost<Cost>;
  std::ranges::sort(jobs);
  do {
    for (auto one = jobs.begin(); one <= jobs.end(); ++one) {
      for (auto two = one; two <= jobs.end(); ++two) {
        best = std::min(best, model.cost({{{jobs.begin(), one}, {one, two}}, {two, jobs.end()}}));
        if (two == jobs.end()) break;
      }
      if (one == jobs.end()) break;
    }
  } while (std::next_permutation(jobs.begin(), jobs.end()));
  return best;
}

struct reject_all {
  void run(search_context<ticks, plan>& context) const {
    context.offer({{{}, {}}, detail::all_jobs(context.evaluator().shop().job_count())});
  }
};

}  // namespace

TEST_CASE("optima, infeasibility and bounds of plants are those of enumeration, with every rule") {
  random_source random(1);
  int infeasible = 0;
  for (int round = 0; round < 600; ++round) {
    const plant_case given =
        random_plant(random, {1 + random.below(5), 1 + random.below(3), 6}, 1 + random.below(3));
    INFO(round, ": ", given.lines[0].text(), " on ", given.lines.size());
    const plain_outcome best = given.optimum();
    const plan_evaluator model = given.evaluator();
    // The portfolio has no heuristic, and so leaves all to the programme.
    const auto found = round % 3 == 0 ? solve(model) : solve(model, portfolio{branch_and_bound{}});
    REQUIRE(found.status == (best.missed > 0 ? status::infeasible : status::optimal));
    REQUIRE(check_plan(given, found).missed == best.missed);
    infeasible += best.missed > 0 ? 1 : 0;
    if (best.missed > 0) continue;
    REQUIRE(found.cost == best.cost);
    if (round % 2 == 0) REQUIRE(lower_bound(model) <= best.cost);
  }
  CHECK(infeasible > 10);
}

TEST_CASE(
    "iterated greedy keeps every rule of a plant, and nearly always finds a small one's optimum") {
  random_source random(2);
  int optimal = 0;
  constexpr int rounds = 120;
  for (int round = 0; round < rounds; ++round) {
    const plant_case given = random_plant(random, {8, 1 + random.below(3), 6}, 1 + random.below(3));
    INFO(round, ": ", given.lines[0].text(), " on ", given.lines.size());
    plan_evaluator model = given.evaluator();
    const auto found = solve(model, iterated_greedy{}, {.iteration_limit = 300});
    const auto proved = solve(model, branch_and_bound{});
    check_plan(given, found);
    check_plan(given, proved);
    REQUIRE(model.cost(proved.sequence) <= model.cost(found.sequence));
    optimal += model.cost(proved.sequence) == model.cost(found.sequence) ? 1 : 0;
  }
  CHECK(optimal >= rounds * 9 / 10);
}

TEST_CASE("the searches of long lines keep every rule of a plant") {
  random_source random(3);
  for (int round = 0; round < 16; ++round) {
    const plant_case given = random_plant(random, {130, 2, 6}, 1 + random.below(2));
    INFO(round, ": ", given.lines[0].text(), " on ", given.lines.size());
    plan_evaluator model = given.evaluator();
    const auto found = solve(model, {.iteration_limit = 30});
    const ticks cost = model.cost(found.sequence);
    REQUIRE(find_fault(model.rules(), model.timetable(found.sequence)).has_value() ==
            model.misses_deadline(cost));
    if (found.missed.empty()) REQUIRE(found.cost == cost);
  }
}

TEST_CASE("a user's penalties, objectives and timing models work on plants, for some jobs too") {
  random_source random(4);
  const auto check = [&](const auto& objective, const auto& timing) {
    std::vector<plant_job> choices(9);
    for (plant_job& each : choices) {
      if (random.below(2) == 0) each.rejection_cost = random.between(0, 30);
      if (random.below(4) == 0) each.times_on = {{"2", {}}};
    }
    plan_evaluator model(plant(random_shop(random, {9, 3, 9}), 2, choices), objective, timing);
    std::vector<job_id> jobs = random_sequence(random, 9);
    jobs.resize(5);
    const auto found = solve(model, {.jobs = jobs});
    const auto best = static_cast<double>(enumerated_plans(model, jobs));
    CHECK(found.status == status::optimal);
    CHECK(static_cast<double>(found.cost) == doctest::Approx(best));
    CHECK(static_cast<double>(model.cost(found.sequence)) == doctest::Approx(best));
  };
  const auto by_id = [](job_id job, ticks by) { return static_cast<double>(by) / (1 + job); };
  for (const quirk rule : {quirk::changeover, quirk::learning, quirk::gates, quirk::twin}) {
    check(tardiness{by_id}, quirky(rule));
    check(earliness_tardiness{by_id}, idle_inserted{no_wait{}});
    check(plus_makespan{tardiness{by_id}, 0.3}, blocking{});
    check(squared_makespan{}, quirky(rule));
    check(midway{}, standard{});
    check(tardiness_and_makespan{}, no_idle{});
  }
}

TEST_CASE(
    "Taillard's first instance on two lines gets its published optimum, and a bound near it") {
  plan_evaluator model(plant(taillard_instance(20, 5, 873654221), 2), makespan{});
  const auto found = solve(model, {.iteration_limit = 30'000});
  CHECK(found.cost == 746);
  CHECK(found.lower_bound > 660);
  CHECK(solve(model, {.iteration_limit = 500}).sequence ==
        solve(model, {.iteration_limit = 500}).sequence);
}

TEST_CASE("the bound on a sum sees the number of lines") {
  // On one machine, shortest first and in turn is optimal for flowtime.
  std::vector<job> jobs;
  ticks loads[3] = {};
  ticks optimum = 0;
  for (ticks j = 0; j < 30; ++j) {
    jobs.push_back({.times = {10 + j}});
    optimum += loads[j % 3] += 10 + j;
  }
  const ticks bound = lower_bound(plan_evaluator(plant(instance(jobs), 3), flowtime{}));
  CHECK(bound <= optimum);
  CHECK(bound > optimum * 9 / 10);
}

TEST_CASE("a search of plans takes a start, an observer, a policy and methods to leave out") {
  random_source random(5);
  const std::vector<plant_job> optional(20, {.rejection_cost = 50});
  plan_evaluator model(plant(random_shop(random, {20, 3, 9}), 2, optional), flowtime{});
  const auto none = solve(model, reject_all{});
  CHECK(none.cost == 20 * 50);
  std::vector<ticks> seen;
  const auto watch = [&](const result<ticks, plan>& best) { seen.push_back(best.cost); };
  const auto found = solve(model, automatic{.without = {"neh"}},
                           {.iteration_limit = 50, .start = none.sequence, .observer = watch});
  CHECK(seen.front() == none.cost);
  CHECK(seen.back() == found.cost);
  CHECK(found.cost < none.cost);
  CHECK(std::ranges::count(found.methods, "neh", &method_report<ticks>::name) == 0);
  CHECK_THROWS_WITH(solve(model, automatic{.without = {"tree"}}),
                    doctest::Contains("single_lines"));

  const auto allocations = [&](std::uint64_t iterations) {
    search_context<ticks, plan> context(model,
                                        {.iteration_limit = iterations, .start = none.sequence});
    const std::size_t before = allocation_count();
    iterated_greedy{}.run(context);
    return allocation_count() - before;
  };
  CHECK(allocations(20) == allocations(400));
}

TEST_CASE("threads share the best plan" * doctest::test_suite("threads")) {
  random_source random(6);
  const plant_case given = random_plant(random, {20, 2, 6}, 3);
  check_plan(given, solve(given.evaluator(), {.iteration_limit = 60, .threads = 3}));
}
