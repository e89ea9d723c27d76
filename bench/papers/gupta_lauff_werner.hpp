#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>

#include "common.hpp"

namespace experiments {

struct two_machine_outcomes {
  sample proved;
  sample time;
  std::array<sample, 3> excess;  // Of the three heuristics.

  void add(const model& shop) {
    using namespace flowshop;
    const auto exact = solve(shop, common_due_date{}, {.time_limit = seconds(60)});
    proved.add(exact.status == status::optimal);
    time.add(exact.elapsed.count());
    excess[0].add(percent(solve(shop, partition_beam{}).cost - exact.cost, exact.cost));
    excess[1].add(percent(solve(shop, partition_search{}).cost - exact.cost, exact.cost));
    excess[2].add(percent(solve(shop, permutation_search{}).cost - exact.cost, exact.cost));
  }
};

/// Gupta, Lauff and Werner, section 3.4: five instances for each longest time and penalty.
inline void two_machines() {
  using namespace flowshop;
  std::puts("due factor  proved  median s  longest s  % above: beam  partition  permutation");
  std::uint64_t seed = 0;
  for (const double factor : {0.0, 0.1, 0.25, 0.5, 0.75, 1.0}) {
    two_machine_outcomes found;
    for (const ticks longest : {5, 20, 50}) {
      for (int repeat = 0; repeat < 5; ++repeat) {
        const instance shop = generate(common_due_date_recipe{20, longest, factor}, ++seed);
        found.add(just_in_time<idle_inserted<>>(shop));
        found.add(just_in_time<idle_inserted<>, quadratic>(shop));
      }
    }
    std::printf("%10.2f  %3.0f/%zu  %8.3f  %9.3f  %13.2f  %9.2f  %11.2f\n", factor,
                found.proved.sum(), found.proved.size(), found.time.median(), found.time.most(),
                found.excess[0].mean(), found.excess[1].mean(), found.excess[2].mean());
  }
}

}  // namespace experiments
