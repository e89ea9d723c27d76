#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/generate/recipes.hpp>
#include <flowshop/search/automatic.hpp>
#include <flowshop/search/exact/programme_choice.hpp>

#include "support/enumeration.hpp"
#include "support/models.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

constexpr auto never_stops = [] { return false; };
constexpr std::size_t ample_bytes = std::size_t{1} << 28;

// Runs the model's programme alone, from a random sequence. Returns whether it has one.
template <class Cost>
bool check_programme(const any_evaluator<Cost>& model, Cost optimum, random_source& random) {
  const detail::programme_kind kind =
      detail::kind_of_programme(model, detail::settings_of(branch_and_bound{}));
  if (kind == detail::programme_kind::none) return false;
  const Cost rounding = std::is_integral_v<Cost> ? 0 : optimum / 10'000'000'000;
  search_context<Cost> context(model, {.start = random_sequence(random, model.shop().job_count())});
  const auto tree = detail::make_tree(model, {}, 0, never_stops);
  if (kind == detail::programme_kind::sets && random.below(3) != 0) {
    tree->tighten(context.best().sequence, 600'000, never_stops);
  }
  const auto programme = detail::make_programme(kind, model, *tree, ample_bytes);
  while (programme->bound() < context.best().cost) REQUIRE(programme->step(context) > 0);
  CHECK(context.best().cost <= optimum + rounding);
  return true;
}

// No job takes no time, and most have neither a release nor a set-up.
instance one_machine_shop(random_source& random, std::size_t count, ticks unit = 1) {
  const bool releases = random.below(3) == 0;
  const ticks span = static_cast<ticks>(count) * random.between(2, 7);
  std::vector<job> jobs(count);
  for (job& each : jobs) {
    each = {.times = {unit * random.between(1, 9)}, .due = unit * random.between(-3, span)};
    each.tardiness_weight = random.between(0, 4);
    each.earliness_weight = random.between(0, 4);
    if (releases) each.release = unit * random.between(0, span / 2);
  }
  return instance(std::move(jobs), {{.ready = unit * random.between(0, 3)}});
}

// Reduces and splits under random multipliers, with no heuristic to hide a wrong cut and no room
// above the optimum. Returns the cost of the schedule that is left.
std::int64_t sublimated(any_evaluator<std::int64_t> model, std::int64_t optimum,
                        random_source& random) {
  using namespace detail::one_machine;
  const detail::fixed_point<std::int64_t, cost_bits> scale(optimum + 1);
  machine_problem problem(model, time_grid::of(model).value_or(time_grid{}));
  std::vector<double> multipliers(problem.jobs() + 2);
  for (item job = 0; job != problem.jobs(); ++job) {
    problem.tabulate(model, scale, job);
    multipliers[job] = static_cast<double>(scale.scale(random.between(0, optimum / 3)));
  }
  const double limit = static_cast<double>(scale.scale(optimum)) -
                       std::accumulate(multipliers.begin(), multipliers.end(), 0.0);
  detail::plain_vector<item> path;
  item_grid grid(problem);
  grid.solve(multipliers.data(), path);
  grid.reduce(multipliers.data(), limit);
  item_network network(problem);
  network.build(grid, multipliers.data(), limit, ample_bytes, never_stops);
  path_repair<std::int64_t> reader;
  while (network.solve(multipliers.data(), path) <= limit) {
    if (reader.read(problem, path)) return model.cost(reader.sequence());
    network.reduce(multipliers.data(), limit, true, never_stops);
    detail::plain_vector<item> jobs;
    for (item job = 0; job < problem.jobs() && jobs.size() < 2; ++job) {
      if (reader.runs()[job] != 1) jobs.push_back(job);
    }
    network.split(jobs, multipliers.data(), limit, ample_bytes, never_stops);
  }
  return -1;
}

}  // namespace

TEST_CASE("the programme over sets reaches the enumerated optimum of every model that it takes") {
  random_source random(81);
  std::size_t taken = 0;
  for (const model_spec& spec : all_models()) {
    for (const ticks factor : {1, 1, 1, 1, 1'000'000, 1'000'000}) {
      const instance shop = random_shop(random, {2 + random.below(5), 2 + random.below(3)});
      const auto model = make_evaluator(factor == 1 ? shop : stretched(shop, factor, random), spec,
                                        some_isa(random));
      INFO(describe(spec), ", factor ", factor);
      if (!model.traits().regular) continue;
      const bool takes = check_programme(model, enumerated(model), random);
      taken += takes ? 1U : 0U;
      // It leaves out only sums of rigid jobs, for which the time-indexed bound may be enough.
      if (!model.traits().has(capability::rigid))
        CHECK(takes == model.traits().has(capability::additive));
    }
  }
  for (const model_spec& spec : real_models(penalty_kind::inexact)) {
    const auto model = make_real_evaluator(random_shop(random, {6, 3}), spec);
    INFO(describe(spec));
    if (model.traits().regular)
      taken += check_programme(model, enumerated(model), random) ? 1U : 0U;
  }
  CHECK(taken > 50);
}

TEST_CASE("sublimation keeps an optimal schedule of every model that it takes") {
  random_source random(82);
  std::size_t taken = 0;
  for (const model_spec& spec : all_models()) {
    for (const ticks unit : {1, 1, 1, 1, 6}) {
      const auto model = make_evaluator(one_machine_shop(random, 2 + random.below(5), unit), spec);
      if (!detail::one_machine::sublimation<std::int64_t>::applies(model, ample_bytes)) continue;
      INFO(describe(spec), ", unit ", unit);
      const std::int64_t optimum = enumerated(model);
      CHECK(sublimated(model, optimum, random) == optimum);
      taken += check_programme(model, optimum, random) ? 1U : 0U;
    }
  }
  for (const model_spec& spec : real_models(penalty_kind::inexact)) {
    const auto model = make_real_evaluator(one_machine_shop(random, 5), spec);
    INFO(describe(spec));
    check_programme(model, enumerated(model), random);
  }
  CHECK(taken > 50);
}

TEST_CASE("sublimation that sets out from a poor schedule still proves 40 jobs in little memory") {
  constexpr std::size_t count = 40;
  // The first stalls on the poor schedule's multipliers, and the second on those of the good one.
  for (const std::uint64_t seed : {8U, 29U}) {
    random_source random(seed);
    std::vector<job> jobs(count);
    for (job& each : jobs) {
      each = {.times = {random.between(1, 20)}, .due = random.between(0, 320)};
      each.tardiness_weight = random.between(1, 10);
    }
    const auto model = make_evaluator(instance(std::move(jobs)), {});
    const auto best = solve(model, branch_and_bound{});
    search_context<std::int64_t> context(
        model, {.start = std::vector<job_id>(best.sequence.rbegin(), best.sequence.rend())});
    detail::one_machine::sublimation<std::int64_t> programme(model, std::size_t{1} << 22);
    for (std::size_t step = 0; step <= count; ++step) programme.step(context);
    context.offer(best.sequence);
    INFO("seed ", seed);
    while (programme.bound() < context.best().cost) REQUIRE(programme.step(context) > 0);
    CHECK(programme.bound() == best.cost);
  }
}

TEST_CASE("the programmes agree with the tree alone on shops too large to enumerate") {
  random_source random(83);
  const branch_and_bound tree_alone{.order = tree_order::depth_first};
  for (std::size_t round = 0; round < 12; ++round) {
    const model_spec spec{
        .objective =
            round % 3 == 0 ? objective_kind::tardiness : objective_kind::earliness_tardiness,
        .penalty = round % 4 == 0 ? penalty_kind::staircase : penalty_kind::linear,
        .idle = round % 3 == 1};
    const auto model = make_evaluator(one_machine_shop(random, 13), spec);
    const std::int64_t optimum = solve(model, tree_alone).cost;
    INFO(describe(spec));
    if (check_programme(model, optimum, random))
      CHECK(sublimated(model, optimum, random) == optimum);
  }
  for (const objective_kind objective : {objective_kind::tardiness, objective_kind::flowtime}) {
    const auto model =
        make_evaluator(generate(just_in_time_recipe{12, 4, 0.4, 0.3}, 3), {objective});
    CHECK(check_programme(model, solve(model, tree_alone).cost, random));
  }
}

TEST_CASE("a proof whose programme runs out of memory goes on in the tree") {
  const auto model = make_evaluator(generate(just_in_time_recipe{12, 6, 0.3, 0.3}, 4), {});
  const auto best = solve(model, branch_and_bound{.memory_limit = 20'000});
  CHECK(best.status == status::optimal);
  CHECK(best.cost == solve(model, branch_and_bound{}).cost);
}

TEST_CASE("the default search proves 50 jobs on one machine, and two-machine flowtime of 30") {
  random_source random(84);
  const instance single = one_machine_shop(random, 50);
  const instance pair = generate(makespan_recipe{30, 2}, 5);
  for (const auto& model :
       {make_evaluator(single, {}),
        make_evaluator(single, {.objective = objective_kind::earliness_tardiness, .idle = true}),
        make_evaluator(pair, {objective_kind::flowtime})}) {
    CHECK(solve(model, {.iteration_limit = 3000}).status == status::optimal);
  }
}
