#pragma once

#include <memory>

#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/evaluate/isa.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/timing/line.hpp>

// An evaluator's policies choose its parts at compile time, by naming these factories. None depends
// on a user's type, so the compiled library has them all; otherwise only those named are compiled.

namespace flowshop::detail {

struct timing_tables;
class lane_timing;
template <class Cost>
struct model;
template <class Cost>
class scan;

template <bool Blocks, bool Delays>
std::unique_ptr<lane_timing> make_flow_lanes(const timing_tables& tables);
template <class = void>
std::unique_ptr<lane_timing> make_rigid_lanes(const timing_tables& tables);

template <class Cost>
std::unique_ptr<scan<Cost>> make_lane_scan(const model<Cost>& shared);
/// Idle insertion, for costs of `Degree` 1, 2 or `no_degree`, which stands for any other.
template <class Cost, int Degree>
std::unique_ptr<scan<Cost>> make_idle_scan(const model<Cost>& shared);
template <class Cost>
std::unique_ptr<scan<Cost>> make_step_scan(const model<Cost>& shared);

template <class Cost>
struct scan_parts {
  std::unique_ptr<lane_timing> (*lanes)(const timing_tables&) = nullptr;
  std::unique_ptr<scan<Cost>> (*plain)(const model<Cost>&) = nullptr;
  /// Null unless idle time is to be inserted where it pays.
  std::unique_ptr<scan<Cost>> (*idle)(const model<Cost>&) = nullptr;
};

/// All that an evaluator is built from. It refers to the policies, which must outlive it.
template <class Cost>
struct recipe {
  const instance& shop;
  line_source timing;
  callback<objective_costs<Cost>(const line&, ticks horizon)> objective;
  scan_parts<Cost> parts;
  isa set;
};

}  // namespace flowshop::detail
