// Evaluators for some of the jobs, and for new costs.

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/flowshop.hpp>
#include <flowshop/io/gantt.hpp>

#include "support/models.hpp"
#include "support/neighbourhoods.hpp"
#include "support/own_policies.hpp"
#include "support/real_lines.hpp"

using namespace flowshop;
using namespace support;

namespace {

std::vector<job_id> some_jobs(random_source& random, std::size_t of, std::size_t most) {
  std::vector<job_id> jobs = random_sequence(random, of);
  jobs.resize(1 + random.below(most));
  return jobs;
}

template <class Cost>
void check_part_by_enumeration(any_evaluator<Cost> model, random_source& random) {
  std::vector<job_id> jobs = some_jobs(random, model.shop().job_count(), 5);
  const result<Cost> found = solve(model, {.jobs = jobs});
  REQUIRE(std::ranges::is_permutation(found.sequence, jobs));
  std::ranges::sort(jobs);
  Cost best = model.cost(jobs);
  while (std::next_permutation(jobs.begin(), jobs.end())) best = std::min(best, model.cost(jobs));
  REQUIRE(found.status == status::optimal);
  REQUIRE(static_cast<double>(found.cost) == doctest::Approx(static_cast<double>(best)));
  REQUIRE(static_cast<double>(model.cost(found.sequence)) ==
          doctest::Approx(static_cast<double>(best)));
}

}  // namespace

TEST_CASE("the optimum of some of the jobs is that of enumeration, with every rule") {
  random_source random(1);
  int infeasible = 0;
  for (int round = 0; round < 400; ++round) {
    const real_case given = any_real_case(random, {7, 1 + random.below(3), 6});
    INFO(round, ": ", given.text());
    const std::vector<job_id> jobs = some_jobs(random, 7, 5);
    any_evaluator<ticks> model = evaluator_for(given, some_isa(random));
    const plain_outcome best = plain_optimum(given, jobs);
    const result<ticks> found = solve(model, {.jobs = jobs});
    REQUIRE(std::ranges::is_permutation(found.sequence, jobs));
    const plain_outcome own = plain_outcome_of(given, found.sequence);
    REQUIRE(own.in_order);
    REQUIRE(own.missed == best.missed);
    REQUIRE(found.status == (best.missed > 0 ? status::infeasible : status::optimal));
    REQUIRE(find_fault(model.line(), model.timetable(found.sequence), jobs).has_value() ==
            (best.missed > 0));
    for (const job_id job : found.missed) REQUIRE(given.shop.jobs()[job].deadline);
    if (best.missed == 0) REQUIRE(found.cost == best.cost);
    infeasible += best.missed > 0 ? 1 : 0;
  }
  CHECK(infeasible > 10);
}

TEST_CASE("a user's functions see the caller's ids when some of the jobs are solved") {
  random_source random(2);
  for (const model_spec& spec : all_models()) {
    check_part_by_enumeration(make_evaluator(random_shop(random, {12, 3, 9}), spec), random);
  }
  for (const model_spec& spec : real_models()) {
    check_part_by_enumeration(make_real_evaluator(random_shop(random, {12, 3, 9}), spec), random);
  }
  const auto by_id = [](job_id job, ticks late) { return late * (1 + (job % 5)); };
  for (const quirk rule : {quirk::changeover, quirk::learning, quirk::gates, quirk::twin}) {
    const instance shop = random_shop(random, {12, 3, 9});
    check_part_by_enumeration<ticks>(evaluator{shop, tardiness{by_id}, quirky(rule)}, random);
    check_part_by_enumeration<ticks>(evaluator{shop, not_tardiness{}}, random);
  }
}

TEST_CASE("the start, the observer and the errors of a part speak of the caller's jobs") {
  random_source random(3);
  evaluator model{random_shop(random, {30, 3, 9}), flowtime{}};
  const std::vector<job_id> jobs{29, 4, 17, 8};
  const std::vector<job_id> start{8, 29, 17, 4};
  std::vector<std::vector<job_id>> seen;
  const auto watch = [&](const result<ticks>& best) { seen.push_back(best.sequence); };
  const auto found =
      solve(model, iterated_greedy{},
            {.iteration_limit = 20, .start = start, .observer = watch, .jobs = jobs});
  CHECK(seen.front() == start);
  CHECK(seen.back() == found.sequence);
  CHECK_THROWS_WITH(solve(model, {.jobs = {3, 3}}), "the sequence holds job 4 twice");
  CHECK_THROWS_AS(solve(model, {.jobs = {30}}), invalid_input);
  CHECK_THROWS_WITH(solve(model, {.start = {4, 8, 17}, .jobs = jobs}),
                    "the sequence leaves out job 30");
  CHECK_THROWS_WITH(solve(model, {.start = {0}, .jobs = jobs}),
                    "the sequence holds job 1, which is not among the chosen jobs");

  const schedule table = model.timetable(start);
  CHECK_FALSE(find_fault(model.line(), table, jobs));
  CHECK(find_fault(model.line(), table).value_or("") == "the sequence leaves out job 1");
  CHECK(gantt_svg(model.line(), table).find("30 on 3") != std::string::npos);
}

TEST_CASE("an evaluator with new costs is the same as one that is built anew") {
  random_source random(4);
  const auto check = [&](const real_case& given, const auto& timing) {
    const evaluator first{given.shop, flowtime{}, timing, some_isa(random)};
    std::vector<job> jobs(given.shop.jobs().begin(), given.shop.jobs().end());
    // A date far in the past needs wider lanes.
    jobs[1].due = random.below(2) == 0 ? -100'000 : 17;
    jobs[4].tardiness_weight = 9;
    jobs[4].earliness_weight = 7;
    const instance changed(jobs, {given.shop.machines().begin(), given.shop.machines().end()},
                           {given.shop.families().begin(), given.shop.families().end()});
    const std::vector<job_change> changes{{.job = 1, .due = jobs[1].due},
                                          {.job = 4, .tardiness_weight = 9, .earliness_weight = 7}};
    const auto under = [&](const auto& objective) {
      std::vector<any_evaluator<ticks>> models{first.with_costs(objective, changes)};
      evaluator anew{changed, objective, timing};
      REQUIRE(models[0].shop() == changed);
      std::vector<job_id> sequence = random_sequence(random, jobs.size());
      check_round(random, models, sequence, [&](sequence_view any) { return anew.cost(any); });
    };
    under(tardiness{quadratic{}});
    under(earliness_tardiness{});
    under(makespan{});
  };
  for (int round = 0; round < 40; ++round) {
    INFO(round);
    const shop_shape shape{12, 1 + random.below(4), 9};
    const real_case plain = random_real_case(random, shape, rule::deadlines);
    check(plain, standard{});
    check(plain, idle_inserted{no_wait{}});
    check(plain, no_idle{});
    check(random_real_case(random, shape, static_cast<unsigned>(random.below(32))), real_line{});
    real_case shifts = random_real_case(random, shape, rule::breaks | rule::setups, true);
    check(with_shared_calendar(shifts), idle_inserted{real_line{}});
  }
}

TEST_CASE("new costs share the tables, outlive their origin and may be of another type") {
  random_source random(5);
  const instance shop = random_shop(random, {10, 3, 9});
  const std::vector<job_id> order = random_sequence(random, 10);
  const auto halves = [](job_id, ticks late) { return 0.5 * static_cast<double>(late); };
  auto later = [&] {
    const evaluator first{shop, makespan{}};
    auto next = first.with_costs(tardiness{halves});
    CHECK(detail::model_of(next).cells.of<std::uint16_t>(0) ==
          detail::model_of(first).cells.of<std::uint16_t>(0));
    return next;
  }();
  CHECK(later.cost(order) == evaluator(shop, tardiness{halves}).cost(order));
  CHECK_THROWS_WITH(static_cast<void>(later.with_costs(makespan{}, {{.job = 10}})),
                    "a change is for job id 10, but ids run from 0 to 9");
  CHECK_THROWS_WITH(static_cast<void>(shop.changed({{.job = 2, .tardiness_weight = -1}})),
                    "job 3: the tardiness weight is -1, and must not be negative");
}
