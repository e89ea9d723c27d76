#include <flowshop/bound/sorted_bounds.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/bound/taillard_bound.hpp>
#include <flowshop/generate/taillard.hpp>

#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

constexpr model_spec lags_with_idle{objective_kind::earliness_tardiness, penalty_kind::linear,
                                    timing_kind::exact_lags, true};

TEST_CASE(
    "the sorted tardiness bound is never above the optimum, and is refused where it could be") {
  random_source random(31);
  int above_zero = 0;
  for (int round = 0; round < 100; ++round) {
    const instance shop = random_shop(random, {random.below(4) + 1, random.below(3) + 1});
    for (const model_spec& spec : all_models()) {
      INFO(describe(spec));
      const auto model = make_evaluator(shop, spec);
      if (spec.objective == objective_kind::makespan || spec.penalty > penalty_kind::quadratic) {
        CHECK_THROWS_AS(static_cast<void>(sorted_tardiness_bound(model)), unsupported);
      } else {
        CHECK(sorted_tardiness_bound(model) <= reference_optimum(shop, spec));
        above_zero += sorted_tardiness_bound(model) > 0 ? 1 : 0;
      }
    }
  }
  CHECK(above_zero > 500);
}

TEST_CASE("the sorted tardiness bound counts the busiest machine and the shortest lags") {
  const instance shop({{.times = {2, 5}, .due = 9, .lags = {3}},
                       {.times = {4, 3}, .due = 4, .lags = {1}},
                       {.times = {3, 6}, .due = 20, .lags = {2}}});
  // The positions complete no earlier than 6, 11 and 17.
  CHECK(sorted_tardiness_bound(make_evaluator(shop, lags_with_idle)) == 2 + 2 + 0);
}

TEST_CASE("LB2 is an estimate that can exceed the optimum") {
  const instance shop({{.times = {1, 1}, .due = 10}, {.times = {1, 1}, .due = 20}});
  const auto model = make_evaluator(shop, lags_with_idle);
  CHECK(earliness_estimate(model) == 9);
  CHECK(earliness_tardiness_estimate(model) == 9);
  CHECK(reference_optimum(shop, lags_with_idle) == 0);
  CHECK_THROWS_AS(static_cast<void>(earliness_estimate(make_evaluator(shop, {}))), unsupported);
}

TEST_CASE("Taillard's bound gives his published values") {
  CHECK(taillard_bound(line(taillard_instance(20, 5, 873654221), standard{})) == 1232);
  CHECK(taillard_bound(line(taillard_instance(20, 5, 379008056), standard{})) == 1290);
}

TEST_CASE("Taillard's bound is never above the best way to go on from a prefix") {
  random_source random(32);
  for (int round = 0; round < 300; ++round) {
    const instance shop = random_shop(random, {random.below(5) + 1, random.below(4) + 1});
    std::vector<job_id> order = random_sequence(random, shop.job_count());
    const std::size_t length = random.below(order.size() + 1);
    const auto rest = order.begin() + static_cast<std::ptrdiff_t>(length);
    std::sort(rest, order.end());
    for (const model_spec& spec : all_models()) {
      if (spec.objective != objective_kind::makespan) continue;
      std::int64_t best = reference_cost(shop, spec, order);
      while (std::next_permutation(rest, order.end()))
        best = std::min(best, reference_cost(shop, spec, order));
      const ticks bound =
          taillard_bound(make_evaluator(shop, spec).line(), sequence_view(order).first(length));
      CHECK(bound <= best);
      if (rest == order.end()) CHECK(bound == best);
    }
  }
}

TEST_CASE("Taillard's bound waits for a machine that is still busy") {
  const line rules(instance({{.times = {1, 9, 1}}, {.times = {2, 3, 4}}, {.times = {3, 2, 5}}}),
                   standard{});
  CHECK(taillard_bound(rules) == 1 + 14 + 1);
  CHECK(taillard_bound(rules, std::vector<job_id>{0}) == 11 + 9);
}

}  // namespace
