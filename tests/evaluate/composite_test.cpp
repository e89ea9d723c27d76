// `sum_of`, `worst_of` and `black_box`.

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/flowshop.hpp>

#include "support/allocations.hpp"
#include "support/enumeration.hpp"
#include "support/models.hpp"
#include "support/neighbourhoods.hpp"
#include "support/real_lines.hpp"

using namespace flowshop;
using namespace support;

namespace {

// Several models of jobs with the same precedence, each with its own times, rules and objective.
struct scenarios {
  scenarios(random_source& random, const shop_shape& shape) : worst(random.below(2) == 0) {
    for (std::size_t left = 1 + random.below(3); left > 0; --left) {
      real_case next = any_real_case(random, shape);
      std::vector<job> jobs(next.shop.jobs().begin(), next.shop.jobs().end());
      for (job_id j = 0; !cases.empty() && j < jobs.size(); ++j) {
        jobs[j].after = cases[0].shop.jobs()[j].after;
      }
      next.shop = instance(jobs, {next.shop.machines().begin(), next.shop.machines().end()},
                           {next.shop.families().begin(), next.shop.families().end()});
      cases.push_back(next);
      parts.push_back(evaluator_for(next, some_isa(random)));
      weights.push_back(random.between(1, 4));
    }
  }

  [[nodiscard]] any_evaluator<ticks> whole() const {
    return worst ? worst_of(parts, weights) : sum_of(parts, weights);
  }

  [[nodiscard]] plain_outcome outcome(sequence_view sequence) const {
    plain_outcome all;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const plain_outcome own = plain_outcome_of(cases[i], sequence);
      all.in_order = own.in_order;
      all.missed += own.missed;
      all.cost =
          worst ? std::max(all.cost, weights[i] * own.cost) : all.cost + (weights[i] * own.cost);
    }
    return all;
  }

  bool worst;
  std::vector<real_case> cases;
  std::vector<any_evaluator<ticks>> parts;
  std::vector<ticks> weights;
};

// No line could give these costs.
ticks scrambled(sequence_view sequence) {
  std::uint64_t state = 0;
  for (const job_id job : sequence) state = random_source(state + job).bits();
  return static_cast<ticks>(1 + (state % 100'000));
}

// A black box with the neighbourhoods of an evaluator, which are wrong by `error`.
struct fast_box {
  ticks operator()(sequence_view sequence) { return model.cost(sequence); }
  void insertions(sequence_view sequence, sequence_view block, const move_filter<ticks>& filter,
                  std::span<ticks> costs) {
    ++*scans;
    const auto all = model.insertions(sequence, block);
    for (std::size_t at = filter.first; at <= filter.last; ++at) {
      if (all[at] < filter.below) costs[at] = all[at] + error;
    }
  }
  void swaps(sequence_view sequence, std::size_t position, const move_filter<ticks>& /*filter*/,
             std::span<ticks> costs) {
    std::ranges::copy(model.swaps(sequence, position), costs.begin());
  }

  any_evaluator<ticks> model;
  int* scans;
  ticks error = 0;
};

}  // namespace

TEST_CASE("a combination costs sequences and their neighbours as its parts do") {
  random_source random(1);
  for (int round = 0; round < 250; ++round) {
    const std::size_t jobs = 2 + random.below(round % 8 == 0 ? 40 : 8);
    const scenarios given(random, {jobs, 1 + random.below(3), 6});
    INFO(round, ": ", given.cases[0].text());
    any_evaluator<ticks> whole = given.whole();
    std::vector<job_id> sequence = detail::mended(whole.shop(), random_sequence(random, jobs));
    if (jobs < 10) {
      const plain_outcome plain = given.outcome(sequence);
      REQUIRE(whole.misses_deadline(whole.cost(sequence)) == (plain.missed > 0));
      if (plain.missed == 0) REQUIRE(whole.cost(sequence) == plain.cost);
    }
    std::vector<any_evaluator<ticks>> copies{whole};
    for (int step = 0; step < 3; ++step) {
      check_round(random, copies, sequence, [&](sequence_view any) { return whole.cost(any); });
    }
  }
}

TEST_CASE("optima and bounds of combinations are those of enumeration, for some jobs too") {
  random_source random(2);
  int infeasible = 0;
  for (int round = 0; round < 150; ++round) {
    const scenarios given(random, {6, 1 + random.below(3), 6});
    INFO(round, ": ", given.cases[0].text());
    std::vector<job_id> jobs = random_sequence(random, 6);
    jobs.resize(round % 4 == 0 ? 6 : 4);
    any_evaluator<ticks> whole = given.whole();
    if (round % 3 == 0) whole = sum_of(std::vector{whole});
    const auto found = solve(whole, {.jobs = jobs.size() < 6 ? jobs : std::vector<job_id>()});
    std::ranges::sort(jobs);
    ticks best = infinite_cost<ticks>;
    do {
      const plain_outcome next = given.outcome(jobs);
      if (next.in_order && next.missed == 0) best = std::min(best, next.cost);
    } while (std::next_permutation(jobs.begin(), jobs.end()));
    const bool feasible = best != infinite_cost<ticks>;
    REQUIRE(found.status == (feasible ? status::optimal : status::infeasible));
    REQUIRE(found.missed.empty() == feasible);
    if (feasible) REQUIRE(found.cost == best);
    if (feasible && jobs.size() == 6) REQUIRE(lower_bound(whole) <= best);
    infeasible += feasible ? 0 : 1;
  }
  CHECK(infeasible > 5);
}

TEST_CASE("a combination takes weights that are fractions, and bounds by its parts") {
  random_source random(3);
  for (const model_spec& spec : real_models()) {
    std::vector<any_evaluator<double>> parts;
    while (parts.size() < 3) parts.push_back(make_real_evaluator(random_shop(random, {6}), spec));
    const any_evaluator<double> mean = sum_of(parts, {0.2, 0.3, 0.5});
    const result<double> found = solve(mean);
    CHECK(found.status == status::optimal);
    CHECK(found.cost == doctest::Approx(enumerated(mean)));
    CHECK(lower_bound(mean) ==
          doctest::Approx((0.2 * lower_bound(parts[0])) + (0.3 * lower_bound(parts[1])) +
                          (0.5 * lower_bound(parts[2]))));
  }
}

TEST_CASE("parts that do not fit together are refused") {
  const auto of = [](const instance& shop) -> any_evaluator<ticks> {
    return evaluator{shop, makespan{}};
  };
  const job a{.times = {3}, .name = "A"};
  const job b{.times = {4}, .name = "B"};
  const job after{.times = {4}, .name = "B", .after = {"A"}};
  const auto sum = [&](const instance& other, std::vector<ticks> weights = {}) {
    static_cast<void>(sum_of(std::vector{of(instance({a, b})), of(other)}, std::move(weights)));
  };
  CHECK_THROWS_WITH(sum(instance({a})), "part 2 has 1 jobs, and the first has 2");
  CHECK_THROWS_WITH(sum(instance({b, a})), "part 2 has job B where the first has job A");
  CHECK_THROWS_WITH(sum(instance({a, after})), doctest::Contains("that B comes after"));
  CHECK_THROWS_WITH(sum(instance({a, b}), {1}), "there are 1 weights for 2 parts");
  CHECK_THROWS_WITH(sum(instance({a, b}), {1, 0}), doctest::Contains("weight of part 2 is 0"));
  CHECK_THROWS_AS(sum(instance({a, b}), {1, limits::cost}), limit_exceeded);
  CHECK_THROWS_AS(static_cast<void>(sum_of(std::vector<any_evaluator<ticks>>())), invalid_input);
}

TEST_CASE("a black box is solved as by enumeration, within the precedence") {
  random_source random(4);
  for (int round = 0; round < 20; ++round) {
    const real_case given = random_real_case(random, {7, 2, 6}, round % 2 == 0 ? 127 : 0);
    any_evaluator<ticks> box = black_box(given.shop, scrambled);
    const auto cost_of = [&](sequence_view any) {
      return plain_outcome_of(given, any).in_order ? scrambled(any) : infinite_cost<ticks>;
    };
    std::vector<job_id> sequence = random_sequence(random, 7);
    std::vector<any_evaluator<ticks>> copies{box};
    check_round(random, copies, sequence, cost_of);
    sequence.resize(round < 4 ? 7 : 5);
    const result<ticks> found = solve(box, {.jobs = sequence});
    std::ranges::sort(sequence);
    ticks best = infinite_cost<ticks>;
    do {
      best = std::min(best, cost_of(sequence));
    } while (std::next_permutation(sequence.begin(), sequence.end()));
    CHECK(found.status == status::optimal);
    CHECK(found.cost == best);
    CHECK(scrambled(found.sequence) == best);
  }
}

TEST_CASE("a black box that breaks its contract is found out") {
  random_source random(5);
  const instance shop = random_shop(random, {20, 3, 9});
  const solve_options<ticks> brief{.iteration_limit = 5};
  CHECK_THROWS_WITH(solve(black_box(shop, [](sequence_view) { return -1; }), brief),
                    doctest::Contains("the black box gives -1"));
  const auto drifting = [calls = 0](sequence_view) mutable { return ++calls; };
  CHECK_THROWS_WITH(solve(black_box(shop, drifting), brief), doctest::Contains("has changed"));
  CHECK_THROWS_AS(static_cast<void>(black_box(shop, scrambled).timetable({})), unsupported);
  int scans = 0;
  CHECK_THROWS_WITH(
      static_cast<void>(black_box(shop, fast_box{evaluator{shop, flowtime{}}, &scans, 1})),
      doctest::Contains("the black box's insertions gives"));
  CHECK(solve(black_box(shop, scrambled), brief).status == status::feasible);
}

TEST_CASE("a black box's own neighbourhoods are used, and no inner loop allocates") {
  random_source random(6);
  const instance shop = random_shop(random, {24, 3, 9});
  any_evaluator<ticks> plain = evaluator{shop, flowtime{}};
  int scans = 0;
  std::vector<any_evaluator<ticks>> boxes{black_box(shop, fast_box{plain, &scans})};
  std::vector<job_id> sequence = random_sequence(random, 24);
  scans = 0;
  check_round(random, boxes, sequence, [&](sequence_view any) { return plain.cost(any); });
  CHECK(scans > 0);
  boxes.push_back(black_box(shop, scrambled));
  boxes.push_back(evaluator{shop, flowtime{}, no_idle{}});
  boxes.push_back(worst_of(boxes));
  boxes.push_back(sum_of(std::vector{plain, boxes[2]}));
  for (const any_evaluator<ticks>& model : boxes) {
    const auto allocations = [&](std::uint64_t iterations) {
      search_context<ticks> context(model, {.iteration_limit = iterations, .start = sequence});
      const std::size_t before = allocation_count();
      iterated_greedy{}.run(context);
      return allocation_count() - before;
    };
    CHECK(allocations(10) == allocations(40));
  }
}

TEST_CASE("each thread has its own copy of a black box" * doctest::test_suite("threads")) {
  random_source random(7);
  const instance shop = random_shop(random, {15, 3, 9});
  any_evaluator<ticks> plain = evaluator{shop, flowtime{}};
  const auto box = black_box(shop, [plain](sequence_view any) mutable { return plain.cost(any); });
  const auto found = solve(sum_of(std::vector{box, plain}), {.iteration_limit = 30, .threads = 2});
  CHECK(found.cost == 2 * plain.cost(found.sequence));
}
