#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>

#include "common.hpp"

namespace experiments {

/// Calls `visit(model)` for every number of machines and setting of the due dates.
template <class Visit>
void for_dispatch_cases(std::size_t jobs, int repeats, std::uint64_t& seed, const Visit& visit) {
  using namespace flowshop;
  for (const std::size_t machines : {5U, 10U, 20U}) {
    for (const double tightness : {0.0, 0.2, 0.4}) {
      for (const double range : {0.2, 0.6, 1.0}) {
        for (int repeat = 0; repeat < repeats; ++repeat) {
          const just_in_time_recipe recipe{jobs, machines, tightness, range};
          visit(just_in_time<idle_inserted<>>(generate(recipe, ++seed)));
        }
      }
    }
  }
}

/// The paper's measure: the distance to the best of the costs, in percent of each one's own.
template <std::size_t Count>
void add_deviations(std::array<sample, Count>& to, const std::array<std::int64_t, Count>& costs) {
  const std::int64_t best = *std::min_element(costs.begin(), costs.end());
  for (std::size_t i = 0; i < Count; ++i) to[i].add(percent(costs[i] - best, costs[i]));
}

template <std::size_t Count>
void print_means(const std::array<sample, Count>& samples) {
  for (const sample& each : samples) std::printf(" %5.1f", each.mean());
}

template <class Wrap>
std::array<std::int64_t, 6> rule_costs(const model& shop, const Wrap& wrap) {
  using namespace flowshop;
  const auto cost = [&](auto rule) { return solve(shop, wrap(rule)).cost; };
  return {cost(edd{}), cost(mdd{}), cost(slk{}), cost(slkp{}), cost(lin1{}), cost(lin2{})};
}

/// Schaller and Valente's 2,160 instances.
inline void dispatch_rules() {
  std::puts(
      "      % deviation                          with block swaps                     % gain");
  std::puts("jobs   edd   mdd   slk  slkp  lin1  lin2   edd   mdd   slk  slkp  lin1  lin2  of mdd");
  std::uint64_t seed = 0;
  for (const std::size_t jobs : {15U, 20U, 25U, 30U, 40U, 50U, 75U, 100U}) {
    std::array<sample, 6> plain;
    std::array<sample, 6> improved;
    sample gain;
    for_dispatch_cases(jobs, 10, seed, [&](const model& shop) {
      const auto before = rule_costs(shop, [](auto rule) { return rule; });
      const auto after = rule_costs(shop, [](auto rule) { return flowshop::block_swaps{rule}; });
      add_deviations(plain, before);
      add_deviations(improved, after);
      gain.add(percent(before[1] - after[1], before[1]));
    });
    std::printf("%4zu", jobs);
    print_means(plain);
    print_means(improved);
    std::printf("  %6.1f\n", gain.mean());
  }
}

/// The measurement behind the default weights, on other instances than `dispatch_rules` uses.
inline void threshold_weights() {
  using namespace flowshop;
  constexpr std::array weights{0.0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0};
  std::array<std::array<sample, weights.size()>, 2> deviations;
  std::uint64_t seed = 1'000'000;
  for (const std::size_t jobs : {15U, 25U, 50U, 100U}) {
    for_dispatch_cases(jobs, 5, seed, [&](const model& shop) {
      std::array<std::array<std::int64_t, weights.size()>, 2> costs{};
      for (std::size_t i = 0; i < weights.size(); ++i) {
        costs[0][i] = solve(shop, lin1{weights[i]}).cost;
        costs[1][i] = solve(shop, lin2{weights[i]}).cost;
      }
      add_deviations(deviations[0], costs[0]);
      add_deviations(deviations[1], costs[1]);
    });
  }
  std::printf("%% deviation from the best weight\nweight");
  for (const double weight : weights) std::printf(" %5.2f", weight);
  for (std::size_t rule = 0; rule < 2; ++rule) {
    std::printf("\nlin%zu  ", rule + 1);
    print_means(deviations[rule]);
  }
  std::puts("");
}

}  // namespace experiments
