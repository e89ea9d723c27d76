#include <flowshop/ext/coin_or.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/generate/recipes.hpp>

#include "support/models.hpp"
#include "support/real_lines.hpp"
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

TEST_CASE("the MILP states set-ups, lags, buffers, precedence and a makespan weight exactly") {
  random_source random(42);
  for (int round = 0; round < 150; ++round) {
    const bool idle = round % 5 == 0;
    const unsigned allowed = rule::setups | rule::min_lags | rule::precedence |
                             (idle ? 0U : rule::max_lags | rule::buffers);
    real_case given = random_real_case(random, {2 + random.below(3), 1 + random.below(3)},
                                       allowed & static_cast<unsigned>(random.below(128)), idle);
    if (given.objective != goal::makespan)
      given.objective = idle ? goal::both_sides : goal::tardiness;
    INFO(round, ": ", given.text());
    const std::int64_t optimum = plain_optimum(given).cost;
    const any_evaluator<std::int64_t> model = evaluator_for(given);
    CHECK(optimum_by_cbc(positional_milp(model)) == doctest::Approx(static_cast<double>(optimum)));
    if (round % 4 == 0) CHECK(solve(model, milp{}).cost == optimum);
  }
  const instance breaks({{.times = {1}}}, {{.breaks = {{0, 1}}}});
  CHECK_THROWS_WITH_AS(solve(evaluator{breaks, makespan{}, real_line{}}, milp{}),
                       doctest::Contains("breaks"), unsupported);
  const instance deadline({{.times = {1}, .deadline = 1}});
  CHECK_THROWS_WITH_AS(solve(evaluator{deadline, makespan{}}, milp{}),
                       doctest::Contains("deadlines"), unsupported);
}

template <class Evaluator>
void check_against_enumeration(Evaluator model) {
  using cost = typename Evaluator::cost_type;
  std::vector<job_id> sequence = detail::all_jobs(model.shop().job_count());
  cost optimum = model.cost(sequence);
  while (std::next_permutation(sequence.begin(), sequence.end())) {
    optimum = std::min(optimum, model.cost(sequence));
  }
  const auto found = solve(model, milp{});
  CHECK(found.status == status::optimal);
  CHECK(found.cost - optimum <= (std::is_integral_v<cost> ? 0 : optimum / 1'000'000'000'000));
  CHECK(lp_bound(model) <= optimum);
}

// Nine digits, at 10^`power` or, if `mixed`, at any power of ten from -9 to that one.
double draw_weight(random_source& random, std::int64_t power, bool mixed) {
  const auto exponent = static_cast<double>(mixed ? random.between(-9, power) : power);
  return static_cast<double>(random.between(1, 1'000'000'000)) * std::pow(10.0, exponent - 9);
}

TEST_CASE("the MILP proves the optimum under large whole weights and uneven times") {
  random_source random(42);
  for (const model_spec& spec : all_models()) {
    for (int round = 0; is_linear(spec) && round < 6; ++round) {
      INFO(describe(spec), ", round ", round);
      const instance drawn = random_shop(random, {5, 2, round < 4 ? 20'000 : 9});
      std::vector<job> jobs(drawn.jobs().begin(), drawn.jobs().end());
      const auto weight = [&] {
        return std::llround(draw_weight(random, round < 4 ? 11 : 15, round % 2 == 0));
      };
      for (job& each : jobs) {
        each.times[random.below(2)] %= 20;
        each.tardiness_weight = weight();
        each.earliness_weight = weight();
      }
      check_against_enumeration(make_evaluator(instance(jobs), spec));
    }
  }
}

struct hourly_rate {
  static constexpr int degree = 1;
  std::vector<double> rates;
  double operator()(job_id j, ticks late) const { return rates[j] * static_cast<double>(late); }
};

TEST_CASE("the MILP proves the optimum under real costs from 1e-9 to 1e15") {
  random_source random(43);
  for (std::int64_t power = -9; power <= 15; ++power) {
    for (const bool mixed : {false, false, true, true}) {
      INFO("1e", power, ", mixed: ", mixed);
      const instance shop = random_shop(random, {5, 3, 99});
      hourly_rate penalty{std::vector<double>(shop.job_count())};
      for (double& rate : penalty.rates) rate = draw_weight(random, power, mixed);
      check_against_enumeration(evaluator{shop, tardiness{penalty}, standard{}});
    }
  }
}

TEST_CASE("a dual bound holds for any multipliers, and is tight for the optimal ones") {
  // Minimise 2a + 3b with a + b >= 4 and a <= 1: a = 1 and b = 3.
  using enum milp_model::relation;
  const milp_model model{
      .variables = {{"a", 2}, {"b", 3}},
      .constraints = {{"sum", {{0, 1}, {1, 1}}, at_least, 4}, {"cap", {{0, 1}}, at_most, 1}},
      .notes = {}};
  const std::vector<detail::variable_range> ranges(2, {0, 10});
  const auto bound = [&](double first, double second) {
    return detail::dual_bound(model, ranges, std::vector{first, second}).value();
  };
  CHECK(bound(3, -1) > 11 - 1e-12);
  const std::vector<double> tried{-1e30, -5, -1, 0, 1e-9, 3, 3.0000001, 1e30, HUGE_VAL, NAN};
  for (const double first : tried) {
    for (const double second : tried) CHECK(bound(first, second) <= 11);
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

TEST_CASE("the MILP search obeys its limits where the weights are too far apart for Cbc") {
  const instance drawn = generate(exact_lags_recipe{30, 5}, 1);
  std::vector<job> jobs(drawn.jobs().begin(), drawn.jobs().end());
  jobs[0].tardiness_weight = 1'000'000'007;
  const auto model = make_evaluator(instance(jobs), {objective_kind::flowtime});
  check_stops(model, milp{});
  const auto found = solve(model, milp{}, {.iteration_limit = 3});
  CHECK(found.stopped_by == stop_reason::iteration_limit);
  CHECK(found.status == status::feasible);
}

TEST_CASE("times too long for the solvers' tolerances are refused") {
  const auto model = make_evaluator(instance({job{.times = {2'000'000}}}), {});
  CHECK_THROWS_AS(solve(model, milp{}), limit_exceeded);
}

}  // namespace
