#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include <flowshop/evaluate/costs/calendar_costs.hpp>
#include <flowshop/evaluate/costs/exact_pieces.hpp>
#include <flowshop/evaluate/lanes/flow_lanes.hpp>
#include <flowshop/evaluate/lanes/real_lanes.hpp>
#include <flowshop/evaluate/lanes/rigid_lanes.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/evaluate/scans/calendar_scan.hpp>
#include <flowshop/evaluate/scans/idle_scan.hpp>
#include <flowshop/evaluate/scans/lane_scan.hpp>
#include <flowshop/evaluate/scans/learning_scan.hpp>
#include <flowshop/evaluate/scans/make_chain.hpp>
#include <flowshop/evaluate/scans/no_idle_scan.hpp>
#include <flowshop/evaluate/scans/step_scan.hpp>
#include <flowshop/timing/idle/linear_chain.hpp>
#include <flowshop/timing/idle/piecewise_chain.hpp>

namespace flowshop::detail {

template <bool Blocks, bool Delays>
std::unique_ptr<lane_timing> make_flow_lanes(const timing_tables& tables) {
  return std::unique_ptr<lane_timing>(new flow_lanes<recurrence<Blocks, Delays>>(tables));
}

template <class Lazy>
std::unique_ptr<lane_timing> make_rigid_lanes(const timing_tables& tables) {
  return std::unique_ptr<lane_timing>(new rigid_lanes<Lazy>(tables));
}

template <unsigned Possible>
std::unique_ptr<lane_timing> make_real_lanes(const timing_tables& tables) {
  if (tables.rules.has(capability::rigid)) return make_rigid_lanes<>(tables);
  return std::unique_ptr<lane_timing>(new real_lanes<Possible>(tables));
}

template <class Lazy>
void tabulate_real_cells(timing_tables& tables) {
  tables.lanes.dispatch(
      [&](auto lane) { tables.real_cells = real_table(*real_rules_of(tables.rules), lane); });
}

template <class Cost>
std::unique_ptr<scan<Cost>> make_lane_scan(const model<Cost>& shared) {
  return std::unique_ptr<scan<Cost>>(new lane_scan<Cost>(shared));
}

template <class Cost, int Degree>
std::unique_ptr<scan<Cost>> make_idle_scan(const model<Cost>& shared, work_meter& meter) {
  using pointer = std::unique_ptr<scan<Cost>>;
  const std::span<const job_terms<Cost>> terms = shared.chained().terms();
  if constexpr (Degree != no_degree) {
    // The penalty for a missed deadline may have a step.
    if (!shared.traits.has(capability::convex))
      return make_idle_scan<Cost, no_degree>(shared, meter);
  }
  if constexpr (Degree == 1) {
    using listed = linear_chain<Cost, breakpoint_list>;
    using heaped = linear_chain<Cost, breakpoint_heap>;
    const auto chain = [&] { return std::make_unique<listed>(terms, shared.pieces); };
    return pointer(new idle_scan<Cost, listed, heaped>(
        shared, meter, chain(), chain(), std::make_unique<heaped>(terms, shared.pieces)));
  } else {
    const auto general = [&] {
      const auto chain = [&] { return make_chain<Cost, Degree>(shared, meter); };
      return pointer(new idle_scan<Cost, any_chain<Cost>>(shared, meter, chain(), chain()));
    };
    if constexpr (Degree != 2) {
      const auto by = [&](const cost_pieces<Cost>& pieces) {
        const auto chain = [&] {
          return std::make_unique<piecewise_chain<Cost>>(pieces, terms.size());
        };
        return pointer(new idle_scan<Cost, piecewise_chain<Cost>>(shared, meter, chain(), chain()));
      };
      if (!shared.pieces.empty()) return by(shared.pieces);
      // The chains for convex costs are fast in any unit of time.
      if (shared.guess != nullptr && !shared.traits.has(capability::convex)) {
        return pointer(
            new learning_scan<Cost>(*shared.guess, meter, general(), by(shared.guessed)));
      }
    }
    return general();
  }
}

template <class Cost, bool Blocks>
void add_working_model(model<Cost>& shared, const recipe<Cost>& given) {
  const timing_tables* tables = given.tables != nullptr ? given.tables->working_tables : nullptr;
  line plain = tables != nullptr ? in_working_time(given.shop, tables->rules, *shared.calendar)
                                 : in_working_time(given.shop, *given.timing, *shared.calendar);
  scan_parts<Cost> parts = shared.parts;
  parts.fit = parts.working_fit;
  if (plain.waits() != waiting::never && !plain.has_setups()) {
    parts.lanes.declarative = make_flow_lanes<Blocks, false>;
    parts.lanes.delays = false;
  }
  const auto ends =
      std::make_shared<const real_ends>(shared.calendar, shared.horizon + 1, plain.horizon() + 1);
  shared.working = std::make_shared<const model<Cost>>(
      std::move(plain), shared.lanes.set, tables, costs_by_calendar(shared.costs, ends), parts);
  shared.working_tables = shared.working.get();
  shared.parts.calendar = [](const model<Cost>& of, work_meter& meter) {
    return std::unique_ptr<scan<Cost>>(new calendar_scan<Cost>(of, meter));
  };
}

template <class Cost>
std::unique_ptr<scan<Cost>> make_no_idle_scan(const model<Cost>& shared) {
  return std::unique_ptr<scan<Cost>>(new no_idle_scan<Cost>(shared));
}

template <class Cost>
std::unique_ptr<scan<Cost>> make_step_scan(const model<Cost>& shared) {
  return std::unique_ptr<scan<Cost>>(new step_scan<Cost>(shared));
}

}  // namespace flowshop::detail
