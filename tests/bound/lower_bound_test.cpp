#include <doctest/doctest.h>

#include <cstdint>
#include <vector>

#include <flowshop/bound/lower_bound.hpp>
#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/generate/taillard.hpp>

#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

TEST_CASE("the lower bound never exceeds the enumerated optimum, and is exact for one job") {
  random_source random(61);
  for (const model_spec& spec : all_models()) {
    for (std::size_t round = 0; round < 10; ++round) {
      const instance shop = random_shop(random, {1 + (round % 5), 1 + random.below(4)});
      INFO(describe(spec), ", round ", round);
      const std::int64_t optimum = reference_optimum(shop, spec);
      const std::int64_t bound = lower_bound(make_evaluator(shop, spec));
      CHECK(bound <= optimum);
      if (shop.job_count() == 1 && spec.objective != objective_kind::earliness_tardiness) {
        CHECK(bound == optimum);
      }
    }
  }
}

TEST_CASE("with double costs the lower bound stays below the optimum despite rounding") {
  random_source random(62);
  for (const model_spec& spec : real_models(penalty_kind::inexact)) {
    for (std::size_t round = 0; round < 40; ++round) {
      const instance shop = random_shop(random, {1 + (round % 5), 1 + random.below(4)});
      INFO(describe(spec), ", round ", round);
      CHECK(lower_bound(make_real_evaluator(shop, spec)) <= reference_optimum<double>(shop, spec));
    }
  }
}

TEST_CASE("the makespan bound of two machines is the optimum") {
  random_source random(63);
  for (int round = 0; round < 30; ++round) {
    const instance shop = taillard_instance(6, 2, random.between(1, 1'000'000'000));
    const model_spec spec{.objective = objective_kind::makespan};
    CHECK(lower_bound(make_evaluator(shop, spec)) == reference_optimum(shop, spec));
  }
}

TEST_CASE("the makespan bounds of Taillard's first instance are close to the published optima") {
  const instance shop = taillard_instance(20, 5, 873654221);
  const auto standard = make_evaluator(shop, {.objective = objective_kind::makespan});
  CHECK(detail::quick_lower_bound(standard) == 1232);  // Taillard's own bound.
  CHECK(lower_bound(standard) == 1278);
  const std::int64_t rigid = lower_bound(make_evaluator(
      shop, {.objective = objective_kind::makespan, .timing = timing_kind::no_wait}));
  CHECK(rigid <= 1486);
  CHECK(rigid >= 1486 * 97 / 100);
}

TEST_CASE("the lower bound counts earliness") {
  // Each job could be on time, but they are 10 apart at best: 10 + 0 + 10.
  const instance shop(std::vector<job>(3, {.times = {1, 10}, .due = 100}));
  const model_spec spec{.objective = objective_kind::earliness_tardiness, .idle = true};
  CHECK(lower_bound(make_evaluator(shop, spec)) == 20);
}

TEST_CASE("the bound on the flowtime of 20,000 equal jobs is the optimum") {
  constexpr std::int64_t count = 20'000;
  const instance shop(std::vector<job>(count, {.times = {2, 5, 3}, .tardiness_weight = 2}));
  const auto model = make_evaluator(shop, {.objective = objective_kind::flowtime});
  const std::int64_t optimum = 2 * ((5 * count * (count + 1) / 2) + (5 * count));
  CHECK(detail::quick_lower_bound(model) == optimum);
  CHECK(lower_bound(model) == optimum);
}
