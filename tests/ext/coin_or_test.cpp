#include <flowshop/ext/coin_or.hpp>

#include <cstdint>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/generate/recipes.hpp>

#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"
#include "support/stopping.hpp"

using namespace flowshop;
using namespace support;

namespace {

bool is_linear(const model_spec& spec) {
  return spec.penalty == penalty_kind::linear || spec.penalty == penalty_kind::step;
}

// With no incumbent to cut it off, so that a model that is too tight shows as well.
double optimum_by_cbc(const milp_model& model) {
  OsiClpSolverInterface solver;
  detail::load_milp(solver, model);
  CbcModel tree(solver);
  tree.setLogLevel(0);
  tree.branchAndBound();
  REQUIRE(tree.isProvenOptimal());
  return tree.getObjValue();
}

TEST_CASE("the MILP's optimum equals enumeration, and its relaxation is no higher") {
  random_source random(41);
  for (int round = 0; round < 12; ++round) {
    const instance shop = random_shop(random, {random.below(4) + 1, random.below(3) + 1});
    for (const model_spec& spec : all_models()) {
      if (!is_linear(spec)) continue;
      INFO(describe(spec), ", round ", round);
      const auto model = make_evaluator(shop, spec);
      const std::int64_t optimum = reference_optimum(shop, spec);
      CHECK(optimum_by_cbc(positional_milp(model)) ==
            doctest::Approx(static_cast<double>(optimum)));
      CHECK(lp_bound(model) <= optimum);
      const auto found = solve(model, milp{});
      CHECK(found.cost == optimum);
      CHECK(found.status == status::optimal);
    }
  }
}

TEST_CASE("the relaxation of equal jobs is exact") {
  const instance shop(std::vector<job>(4, job{.times = {2, 3}, .due = 6}));
  CHECK(lp_bound(make_evaluator(shop, {})) == 0 + 2 + 5 + 8);
}

TEST_CASE("the MILP search obeys its limits, and leaves a valid bound") {
  constexpr model_spec spec{objective_kind::earliness_tardiness, penalty_kind::linear,
                            timing_kind::exact_lags, true};
  check_stops(make_evaluator(generate(exact_lags_recipe{30, 5}, 1), spec), milp{});
  const auto model = make_evaluator(generate(exact_lags_recipe{10, 3}, 1), spec);
  const auto found = solve(model, milp{}, {.iteration_limit = 3});
  CHECK(found.stopped_by == stop_reason::iteration_limit);
  CHECK(found.status == status::feasible);
  CHECK(found.lower_bound >= lp_bound(model));
}

TEST_CASE("times too long for the solvers' tolerances are refused") {
  const auto model = make_evaluator(instance({job{.times = {2'000'000}}}), {});
  CHECK_THROWS_AS(solve(model, milp{}), limit_exceeded);
}

}  // namespace
