#pragma once

#include <memory>
#include <span>

#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/evaluate/isa.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/timing/line.hpp>

// An evaluator's policies choose its parts at compile time, by naming these factories. None depends
// on a user's type, so the compiled library has them all; otherwise only those named are compiled.

namespace flowshop::detail {

struct timing_tables;
class lane_timing;
class work_meter;
template <class Cost>
struct model;
template <class Cost>
class scan;

template <bool Blocks, bool Delays>
std::unique_ptr<lane_timing> make_flow_lanes(const timing_tables& tables);
template <class = void>
std::unique_ptr<lane_timing> make_rigid_lanes(const timing_tables& tables);

/// For a real line with no `feature` beyond those that are `Possible`.
template <unsigned Possible>
std::unique_ptr<lane_timing> make_real_lanes(const timing_tables& tables);
template <class = void>
void tabulate_real_cells(timing_tables& tables);

template <class Cost>
std::unique_ptr<scan<Cost>> make_lane_scan(const model<Cost>& shared);
/// Idle insertion, for costs of `Degree` 1, 2 or `no_degree`, which stands for any other.
template <class Cost, int Degree>
std::unique_ptr<scan<Cost>> make_idle_scan(const model<Cost>& shared, work_meter& meter);
template <class Cost>
std::unique_ptr<scan<Cost>> make_step_scan(const model<Cost>& shared);

template <class Cost>
std::unique_ptr<scan<Cost>> make_no_idle_scan(const model<Cost>& shared);

template <class Cost>
void find_pieces(model<Cost>& shared);

template <class Cost>
struct recipe;

/// Gives a model with a shared calendar its `working` one, which `Blocks` or not.
template <class Cost, bool Blocks>
void add_working_model(model<Cost>& shared, const recipe<Cost>& given);

/// Which surrogate to fit; see costs/surrogate_costs.hpp.
struct surrogate_plan {
  bool convex = true;
  ticks typical_earliness = 1;
  ticks typical_lateness = 1;
  /// If there are any, it costs the ticks past these instead.
  std::span<const ticks> dates{};  // NOLINT(readability-redundant-member-init)
};

template <class Cost>
struct surrogate {
  std::shared_ptr<const model<Cost>> fitted;
  /// As far as the samples show, it ranks sequences as the real costs do.
  bool exact = false;
  bool steepens = false;  ///< Large deviations cost far more per tick than small ones.
};

template <class Cost, bool Idle>
surrogate<Cost> make_surrogate(const model<Cost>& original, const surrogate_plan& plan);

/// What a timing model needs of lanes. All null under a stepwise one.
struct lane_parts {
  std::unique_ptr<lane_timing> (*declarative)(const timing_tables&) = nullptr;
  /// Whether those read pauses and set-ups.
  bool delays = false;
  /// Null unless the timing model has rules of real lines.
  std::unique_ptr<lane_timing> (*real)(const timing_tables&) = nullptr;
  void (*real_cells)(timing_tables&) = nullptr;
};

template <class Cost>
struct scan_parts {
  lane_parts lanes;
  std::unique_ptr<scan<Cost>> (*plain)(const model<Cost>&) = nullptr;
  /// In its place, on a line with machines that never idle.
  std::unique_ptr<scan<Cost>> (*no_idle)(const model<Cost>&) = nullptr;
  /// Null unless idle time is to be inserted where it pays.
  std::unique_ptr<scan<Cost>> (*idle)(const model<Cost>&, work_meter&) = nullptr;
  void (*pieces)(model<Cost>&) = nullptr;
  /// Null where the costs are fast and smooth as they are.
  surrogate<Cost> (*fit)(const model<Cost>&, const surrogate_plan&) = nullptr;
  /// Null unless the timing model keeps breaks. A calendar's costs have steps, and so a `fit`.
  void (*working)(model<Cost>&, const recipe<Cost>&) = nullptr;
  surrogate<Cost> (*working_fit)(const model<Cost>&, const surrogate_plan&) = nullptr;
  std::unique_ptr<scan<Cost>> (*calendar)(const model<Cost>&, work_meter&) = nullptr;
};

/// All that an evaluator is built from. It refers to the policies, which must outlive it.
template <class Cost>
struct recipe {
  const instance& shop;
  /// One of these two is set: the timing model, or another evaluator's tables of it.
  const line_source* timing;
  const timing_tables* tables;
  callback<objective_costs<Cost>(const line&, ticks horizon)> objective;
  scan_parts<Cost> parts;
  isa set;
};

}  // namespace flowshop::detail
