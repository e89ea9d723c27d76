#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include <flowshop/evaluate/flow_lanes.hpp>
#include <flowshop/evaluate/idle_scan.hpp>
#include <flowshop/evaluate/lane_scan.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/evaluate/rigid_lanes.hpp>
#include <flowshop/evaluate/step_scan.hpp>
#include <flowshop/timing/idle/convex_chain.hpp>
#include <flowshop/timing/idle/linear_chain.hpp>
#include <flowshop/timing/idle/table_chain.hpp>
#include <flowshop/timing/idle/threshold_chain.hpp>

namespace flowshop::detail {

template <bool Blocks, bool Delays>
std::unique_ptr<lane_timing> make_flow_lanes(const timing_tables& tables) {
  return std::unique_ptr<lane_timing>(new flow_lanes<recurrence<Blocks, Delays>>(tables));
}

template <class Lazy>
std::unique_ptr<lane_timing> make_rigid_lanes(const timing_tables& tables) {
  return std::unique_ptr<lane_timing>(new rigid_lanes<Lazy>(tables));
}

template <class Cost>
std::unique_ptr<scan<Cost>> make_lane_scan(const model<Cost>& shared) {
  return std::unique_ptr<scan<Cost>>(new lane_scan<Cost>(shared));
}

template <class Cost, int Degree>
std::unique_ptr<scan<Cost>> make_idle_scan(const model<Cost>& shared) {
  using pointer = std::unique_ptr<scan<Cost>>;
  const job_costs<Cost>& costs = *shared.costs.jobs;
  if constexpr (Degree == 1) {
    return pointer(new idle_scan<Cost, linear_chain<Cost, breakpoint_list>,
                                 linear_chain<Cost, breakpoint_heap>>(shared, costs.terms()));
  } else {
    if constexpr (Degree != 2) {
      if (!shared.traits.has(capability::convex)) {
        ticks slack = 0;
        for (job_id j = 0; j < costs.terms().size(); ++j) {
          slack = std::max(slack, shared.target(j) - shared.rules.earliest(j));
        }
        return pointer(new idle_scan<Cost, table_chain<Cost>>(shared, costs, slack));
      }
    }
    constexpr std::size_t most_pooled = 500;
    if (costs.terms().size() > most_pooled) {
      return pointer(new idle_scan<Cost, threshold_chain<Cost>>(shared, costs));
    }
    return pointer(new idle_scan<Cost, convex_chain<Cost>>(shared, costs, shared.worst));
  }
}

template <class Cost>
std::unique_ptr<scan<Cost>> make_step_scan(const model<Cost>& shared) {
  return std::unique_ptr<scan<Cost>>(new step_scan<Cost>(shared));
}

}  // namespace flowshop::detail
