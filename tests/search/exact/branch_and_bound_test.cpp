#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <stop_token>
#include <vector>

#include <flowshop/generate/recipes.hpp>
#include <flowshop/generate/taillard.hpp>
#include <flowshop/search/exact/branch_and_bound.hpp>
#include <flowshop/search/exact/explorer.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/search/solve.hpp>

#include "support/enumeration.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

constexpr model_spec plain_makespan{.objective = objective_kind::makespan};
constexpr model_spec no_wait_makespan{.objective = objective_kind::makespan,
                                      .timing = timing_kind::no_wait};
constexpr model_spec idle_lags{.objective = objective_kind::earliness_tardiness,
                               .timing = timing_kind::exact_lags,
                               .idle = true};
constexpr tree_bounds no_bounds{false, false, false, false, false};

instance ta011() { return taillard_instance(20, 10, 587595453); }

// One bound alone, or any mixture; ample memory, almost none, or none.
branch_and_bound some_settings(random_source& random) {
  const std::size_t on = random.below(2) == 0 ? 1U << random.below(5) : random.below(32);
  return {
      .order = static_cast<tree_order>(random.below(2)),
      .memory_limit = random.below(2) == 0 ? std::size_t{1} << 24 : random.below(40'000),
      .bounds = {(on & 1U) != 0, (on & 2U) != 0, (on & 4U) != 0, (on & 8U) != 0, (on & 16U) != 0},
      .dominance = random.below(3) != 0};
}

// Walks the whole tree, with no heuristic to hide a wrong cut and with the bounds tightened, which
// the policy does only on hard instances. After every node the bound must still allow the optimum.
template <class Cost>
void check_walk(const any_evaluator<Cost>& model, Cost optimum, random_source& random) {
  const branch_and_bound settings = some_settings(random);
  const std::size_t jobs = model.shop().job_count();
  const Cost rounding = std::is_integral_v<Cost> ? 0 : optimum / 1'000'000'000'000;
  const auto never = [] { return false; };
  search_context<Cost> context(model, {.start = random_sequence(random, jobs)});
  auto tree = detail::make_tree(model, settings.bounds,
                                settings.dominance ? settings.memory_limit : 0, never);
  if (tree->pace().tightens)
    tree->tighten(context.best().sequence, 100'000U << random.below(6), never);
  const bool best_first = settings.order == tree_order::best_first;
  detail::explorer<Cost> walk(std::move(tree), jobs, best_first ? settings.memory_limit / 50 : 0);
  Cost highest = 0;
  walk.start(context);
  do {
    highest = std::max(highest, std::min(walk.bound(), context.best().cost));
  } while (walk.explore(context, 1) > 0);
  CHECK(highest <= optimum + rounding);
  CHECK(context.best().cost <= optimum + rounding);
}

}  // namespace

TEST_CASE("every bound, order and memory limit leads to the enumerated optimum of every model") {
  random_source random(51);
  for (const model_spec& spec : all_models()) {
    for (std::size_t round = 0; round < 6; ++round) {
      const instance shop = random_shop(random, {1 + (round % 6), 1 + random.below(4)});
      INFO(describe(spec), ", round ", round);
      const std::int64_t optimum = reference_optimum(shop, spec);
      const auto model = make_evaluator(shop, spec, some_isa(random));
      for (int walk = 0; walk < 6; ++walk) check_walk(model, optimum, random);
      const auto best = solve(model, some_settings(random));
      CHECK(best.cost == optimum);
      CHECK(best.status == status::optimal);
    }
  }
}

TEST_CASE("branch and bound is exact with double costs") {
  random_source random(52);
  for (const model_spec& spec : real_models(penalty_kind::inexact)) {
    for (std::size_t round = 0; round < 6; ++round) {
      const instance shop = random_shop(random, {1 + (round % 6), 1 + random.below(4)});
      INFO(describe(spec), ", round ", round);
      const auto optimum = reference_optimum<double>(shop, spec);
      const auto model = make_real_evaluator(shop, spec);
      for (int walk = 0; walk < 6; ++walk) check_walk(model, optimum, random);
      const auto best = solve(model, branch_and_bound{});
      CHECK(best.cost == doctest::Approx(optimum).epsilon(1e-12));
      CHECK(best.status == status::optimal);
    }
  }
}

TEST_CASE("branch and bound is exact where long times overflow its lanes and tables") {
  random_source random(53);
  for (const model_spec& spec : all_models()) {
    for (const ticks factor : {ticks{700}, ticks{1'000'000}, ticks{1} << 36}) {
      if (spec.penalty == penalty_kind::quadratic && factor > 1'000'000) continue;
      const instance shop =
          stretched(random_shop(random, {6, 1 + random.below(3)}), factor, random);
      INFO(describe(spec), ", factor ", factor);
      const auto model = make_evaluator(shop, spec, some_isa(random));
      const std::int64_t optimum = enumerated(model);
      for (int walk = 0; walk < 2; ++walk) check_walk(model, optimum, random);
    }
  }
}

TEST_CASE("under idle insertion, a proof in a fine unit holds to enumeration with double costs") {
  random_source random(56);
  for (const model_spec& spec : real_models(penalty_kind::contract)) {
    if (!spec.idle) continue;
    INFO(describe(spec));
    auto model = make_real_evaluator(stretched(random_shop(random, {5, 2}), 200, random), spec);
    check_walk(model, enumerated(model), random);
  }
}

TEST_CASE("the makespan trees are exact on eight jobs") {
  random_source random(54);
  for (int round = 0; round < 24; ++round) {
    const instance shop = generate(makespan_recipe{8, 2 + random.below(6)}, random.bits());
    const auto model =
        make_evaluator(shop, round % 2 == 0 ? plain_makespan : no_wait_makespan, some_isa(random));
    const std::int64_t optimum = enumerated(model);
    for (int walk = 0; walk < 6; ++walk) check_walk(model, optimum, random);
  }
}

TEST_CASE("published optima are proved from scratch, on every instruction set alike") {
  const instance ta031 = taillard_instance(50, 5, 1328042058);
  const instance ta061 = taillard_instance(100, 5, 896678084);
  const auto first = solve(make_evaluator(ta011(), plain_makespan), branch_and_bound{});
  CHECK(first.lower_bound == 1582);
  CHECK(solve(make_evaluator(ta011(), no_wait_makespan), branch_and_bound{}).lower_bound == 2044);
  CHECK(solve(make_evaluator(ta031, no_wait_makespan), branch_and_bound{}).lower_bound == 3160);
  for (const isa set : {isa::baseline, isa::avx2, isa::avx512}) {
    if (!is_supported(set)) continue;
    CHECK(solve(make_evaluator(ta031, plain_makespan, set), branch_and_bound{}).lower_bound ==
          2724);
    CHECK(solve(make_evaluator(ta061, plain_makespan, set), branch_and_bound{}).lower_bound ==
          5493);
    const auto again = solve(make_evaluator(ta011(), plain_makespan, set), branch_and_bound{});
    CHECK(again.sequence == first.sequence);
    CHECK(again.nodes == first.nodes);
  }
}

TEST_CASE("weighted tardiness of 40 jobs on one machine is soon bounded closely") {
  random_source random(55);
  std::vector<job> jobs(40);
  for (job& each : jobs) {
    each.times = {random.between(1, 100)};
    each.due = random.between(600, 1000);
    each.tardiness_weight = random.between(1, 10);
  }
  const auto best =
      solve(make_evaluator(instance(jobs), {}), branch_and_bound{.node_limit = 30'000});
  CHECK(best.lower_bound >= best.cost * 8 / 10);
}

TEST_CASE("dominance and each bound for sums save nodes and keep the optimum") {
  const instance shop = generate(exact_lags_recipe{.jobs = 8, .machines = 3}, 5);
  const auto compare = [](const any_evaluator<std::int64_t>& model, const branch_and_bound& with) {
    const auto plain = solve(model, branch_and_bound{.bounds = no_bounds, .dominance = false});
    const auto best = solve(model, with);
    CHECK(best.cost == plain.cost);
    CHECK(2 * best.nodes < plain.nodes);
  };
  const auto lags = make_evaluator(shop, idle_lags);
  const auto flow = make_evaluator(generate(makespan_recipe{8, 3}, 5), {objective_kind::flowtime});
  compare(lags, {.bounds = no_bounds});
  compare(lags, {.bounds = {false, false, false, true, false}, .dominance = false});
  compare(flow, {.bounds = {false, true, false, false, false}, .dominance = false});
  compare(flow, {.bounds = {false, false, true, false, false}, .dominance = false});
  compare(flow, {.bounds = {false, false, false, false, true}, .dominance = false});
}

TEST_CASE("a stopped branch and bound is not optimal, and its bound is valid") {
  const auto model = make_evaluator(ta011(), plain_makespan);
  std::stop_source source;
  source.request_stop();
  const auto by_nodes = solve(model, branch_and_bound{.node_limit = 2500});
  const auto by_iterations = solve(model, branch_and_bound{}, {.iteration_limit = 3});
  const auto by_time = solve(model, branch_and_bound{}, {.time_limit = seconds{0}});
  const auto by_request = solve(model, branch_and_bound{}, {.stop = source.get_token()});
  const auto depth_first = solve(model, branch_and_bound{tree_order::depth_first, 2500});
  for (const auto& best : {by_nodes, by_iterations, by_time, by_request, depth_first}) {
    CHECK(best.status == status::feasible);
    CHECK(best.lower_bound < 1582);
    CHECK(best.cost == reference_cost(ta011(), plain_makespan, best.sequence));
  }
  CHECK(by_nodes.nodes == 2500);
  CHECK(by_nodes.stopped_by == stop_reason::finished);
  CHECK(by_nodes.lower_bound > depth_first.lower_bound);
  CHECK(by_iterations.nodes == 3000);
  CHECK(by_iterations.stopped_by == stop_reason::iteration_limit);
  CHECK(by_time.stopped_by == stop_reason::time_limit);
  CHECK(by_request.stopped_by == stop_reason::requested);
}

TEST_CASE("past its size limit branch and bound returns a heuristic schedule") {
  const auto model = make_evaluator(generate(makespan_recipe{1001, 3}, 1), no_wait_makespan);
  const auto best = solve(model, branch_and_bound{}, {.iteration_limit = 1});
  CHECK(best.sequence.size() == 1001);
  CHECK(best.nodes == 0);
  CHECK(best.status == status::feasible);
}

TEST_SUITE("threads") {
  TEST_CASE("threads expand every node of a proof exactly once") {
    const auto model = make_evaluator(ta011(), plain_makespan);
    const std::vector<job_id> optimal = solve(model, branch_and_bound{}).sequence;
    const auto alone = solve(model, branch_and_bound{}, {.start = optimal});
    for (const tree_order order : {tree_order::best_first, tree_order::depth_first}) {
      const auto together = solve(model, branch_and_bound{order}, {.threads = 4, .start = optimal});
      CHECK(together.status == status::optimal);
      CHECK(together.nodes == alone.nodes);
    }
  }

  TEST_CASE("threads prove the optimum of one thread in every kind of tree") {
    const instance shop = generate(exact_lags_recipe{.jobs = 12, .machines = 4, .range = 0.25}, 7);
    const instance fifty = taillard_instance(50, 10, 1958948863);
    const branch_and_bound untightened{.bounds = {.time_indexed = false}};
    for (const auto& model :
         {make_evaluator(shop, idle_lags), make_evaluator(shop, {objective_kind::flowtime}),
          make_evaluator(fifty, no_wait_makespan)}) {
      const std::int64_t optimum = solve(model, branch_and_bound{}).cost;
      for (const branch_and_bound& search : {branch_and_bound{}, untightened}) {
        const auto best = solve(model, search, {.threads = 3});
        CHECK(best.cost == optimum);
        CHECK(best.status == status::optimal);
      }
    }
  }

  TEST_CASE("an exception in one thread of a proof reaches the caller") {
    const auto model = make_evaluator(ta011(), plain_makespan);
    const auto observe = [](const result<std::int64_t>& best) {
      if (best.lower_bound > 1560) throw std::range_error("enough");
    };
    CHECK_THROWS_AS(solve(model, branch_and_bound{}, {.threads = 4, .observer = observe}),
                    std::range_error);
  }
}
