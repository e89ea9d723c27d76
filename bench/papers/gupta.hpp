#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <utility>

#include "common.hpp"

namespace experiments {

/// Gupta (1971), tables 3 and 4, on the same sizes. The trial solution counts as a schedule.
inline void lexicographic_search() {
  using namespace flowshop;
  std::puts("jobs  schedules  range  with trial solution  nodes  microseconds  all sequences");
  std::uint64_t seed = 0;
  std::size_t sequences = 6;
  for (std::size_t jobs = 4; jobs <= 7; ++jobs) {
    sample schedules;
    sample after_trial;
    sample nodes;
    sample time;
    for (std::size_t machines = 3; machines <= (jobs <= 5 ? 7 : 6); ++machines) {
      for (int repeat = 0; repeat < 500; ++repeat) {
        const model shop = evaluator{generate(weighted_tardiness_recipe{jobs, machines}, ++seed),
                                     tardiness{linear{}}, standard{}};
        const auto plain = solve(shop, lexicographic{.trial_solution = false});
        schedules.add(plain.complete_schedules);
        nodes.add(plain.nodes);
        time.add(plain.elapsed.count() * 1e6);
        after_trial.add(solve(shop, lexicographic{}).complete_schedules + 1);
      }
    }
    std::printf("%4zu  %9.2f  %2.0f-%-2.0f  %19.2f  %5.0f  %12.1f  %13zu\n", jobs, schedules.mean(),
                schedules.least(), schedules.most(), after_trial.mean(), nodes.mean(), time.mean(),
                sequences *= jobs);
  }
}

inline model makespan_case(std::size_t jobs, std::size_t machines, std::uint64_t seed) {
  using namespace flowshop;
  return evaluator{generate(makespan_recipe{jobs, machines}, seed), makespan{}, standard{}};
}

/// Gupta (1976), table IV.
inline void sorting_against_optimum() {
  using namespace flowshop;
  std::puts("machines  error %: gupta    cds  optimal %: gupta   cds");
  std::uint64_t seed = 0;
  for (std::size_t machines = 3; machines <= 7; ++machines) {
    sample gupta_error;
    sample cds_error;
    sample gupta_hits;
    sample cds_hits;
    for (std::size_t jobs = 4; jobs <= (machines == 4 ? 6 : 7); ++jobs) {
      for (int repeat = 0; repeat < 400; ++repeat) {
        const model shop = makespan_case(jobs, machines, ++seed);
        const std::int64_t optimum = proved_cost(solve(shop, lexicographic{}));
        const auto record = [&](std::int64_t cost, sample& error, sample& hits) {
          error.add(percent(cost - optimum, optimum));
          hits.add(cost == optimum ? 100 : 0);
        };
        record(solve(shop, gupta{}).cost, gupta_error, gupta_hits);
        record(solve(shop, cds{}).cost, cds_error, cds_hits);
      }
    }
    std::printf("%8zu  %14.2f  %5.2f  %16.0f  %4.0f\n", machines, gupta_error.mean(),
                cds_error.mean(), gupta_hits.mean(), cds_hits.mean());
  }
}

/// Gupta (1976), table V: both methods with K = 6.
inline void sorting_against_cds() {
  using namespace flowshop;
  constexpr std::pair<std::size_t, std::size_t> sizes[] = {{10, 10}, {10, 20}, {20, 20}, {40, 20},
                                                           {60, 20}, {20, 40}, {40, 40}, {60, 40},
                                                           {20, 60}, {40, 60}, {60, 60}};
  std::puts("jobs  machines  gupta / cds  range");
  std::uint64_t seed = 0;
  for (const auto& [jobs, machines] : sizes) {
    sample ratio;
    for (int repeat = 0; repeat < 100; ++repeat) {
      const model shop = makespan_case(jobs, machines, ++seed);
      ratio.add(percent(solve(shop, gupta{6}).cost, solve(shop, cds{6}).cost) / 100);
    }
    std::printf("%4zu  %8zu  %11.3f  %.3f-%.3f\n", jobs, machines, ratio.mean(), ratio.least(),
                ratio.most());
  }
}

inline void sorting_heuristic() {
  sorting_against_optimum();
  sorting_against_cds();
}

}  // namespace experiments
