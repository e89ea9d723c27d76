#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <utility>

#include <flowshop/search/exact/branch_and_bound.hpp>
#ifdef FLOWSHOP_WITH_COIN_OR
#include <flowshop/ext/coin_or.hpp>
#endif

#include "common.hpp"

namespace experiments {

/// Distances from the optimum with idle time, in percent of it. The upper bounds have none.
struct lag_outcomes {
  sample time;
  sample relaxation;
  sample tardiness;
  sample estimate;
  sample estimate_above;
  sample edd;
  sample sspt;

  void add(const flowshop::instance& shop) {
    using namespace flowshop;
    const model idle = just_in_time<idle_inserted<exact_lags>>(shop);
    const model prompt = just_in_time<exact_lags>(shop);
    const auto exact = solve(idle, branch_and_bound{});
    const std::int64_t optimum = proved_cost(exact);
    time.add(exact.elapsed.count());
#ifdef FLOWSHOP_WITH_COIN_OR
    relaxation.add(percent(optimum - lp_bound(idle), optimum));
#endif
    tardiness.add(percent(optimum - sorted_tardiness_bound(idle), optimum));
    estimate.add(percent(optimum - earliness_tardiness_estimate(idle), optimum));
    estimate_above.add(earliness_tardiness_estimate(idle) > optimum);
    edd.add(percent(solve(prompt, adjacent_exchange{flowshop::edd{}}).cost - optimum, optimum));
    sspt.add(percent(solve(prompt, adjacent_exchange{flowshop::sspt{}}).cost - optimum, optimum));
  }
};

/// Table 1: ten instances for each size and setting of the due dates.
inline void lag_bounds_against_optimum() {
  constexpr std::pair<std::size_t, std::size_t> sizes[] = {
      {5, 5}, {10, 5}, {15, 5}, {15, 10}, {20, 5}};
  std::puts("size   median s  % below: LB1   LBT   LB2  LB2 above  % above: EDD  SSPT");
  std::uint64_t seed = 0;
  for (const auto& [jobs, machines] : sizes) {
    lag_outcomes found;
    for (const double tightness : {0.2, 0.6}) {
      for (const double range : {0.25, 0.75}) {
        for (int repeat = 0; repeat < 10; ++repeat) {
          found.add(
              generate(flowshop::exact_lags_recipe{jobs, machines, tightness, range}, ++seed));
        }
      }
    }
    std::printf("%2zux%-2zu  %8.4f  ", jobs, machines, found.time.median());
    if (found.relaxation.size() == 0) {
      std::printf("%12s", "no COIN-OR");
    } else {
      std::printf("%12.1f", found.relaxation.mean());
    }
    std::printf("  %4.1f  %4.1f  %6.0f/%zu  %12.1f  %4.1f\n", found.tardiness.mean(),
                found.estimate.mean(), found.estimate_above.sum(), found.estimate_above.size(),
                found.edd.mean(), found.sspt.mean());
  }
}

/// Table 2: how far LB2 is below EDD with its exchanges, in percent of the latter, by longest lag.
inline void lag_bounds_on_large_cases() {
  using namespace flowshop;
  constexpr std::pair<std::size_t, std::size_t> sizes[] = {
      {50, 10}, {100, 20}, {200, 50}, {500, 50}};
  std::puts("size    lag 0    25    50   100");
  std::uint64_t seed = 1'000'000;
  for (const auto& [jobs, machines] : sizes) {
    std::printf("%3zux%-2zu ", jobs, machines);
    for (const ticks lag : {0, 25, 50, 100}) {
      sample gap;
      for (int repeat = 0; repeat < 10; ++repeat) {
        const exact_lags_recipe recipe{jobs, machines, 0.2, 0.25, lag};
        const model shop = just_in_time<exact_lags>(generate(recipe, ++seed));
        const std::int64_t upper = solve(shop, adjacent_exchange{edd{}}).cost;
        gap.add(percent(upper - earliness_tardiness_estimate(shop), upper));
      }
      std::printf(" %5.1f", gap.mean());
    }
    std::puts("");
  }
}

inline void exact_time_lags() {
  lag_bounds_against_optimum();
  lag_bounds_on_large_cases();
}

}  // namespace experiments
