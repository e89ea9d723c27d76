#pragma once

#include <optional>
#include <type_traits>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/costs/erase_objective.hpp>
#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/rules.hpp>

namespace flowshop {
namespace detail {

template <class Timing>
constexpr lane_parts lanes_for() {
  constexpr bool blocks = waits_of<Timing>() == waiting::on_machine;
  constexpr bool delays = any_pause<Timing> || any_setup<Timing> || keeps<Timing, setup_rule> ||
                          keeps<Timing, lag_rule>;
  lane_parts parts{.delays = delays};
  if constexpr (waits_of<Timing>() == waiting::never) {
    parts.declarative = make_rigid_lanes<>;
  } else {
    parts.declarative = make_flow_lanes<blocks, delays>;
  }
  if constexpr (keeps_any<Timing>) {
#ifdef FLOWSHOP_COMPILED
    parts.real = make_real_lanes<feature::all>;
#else
    parts.real = make_real_lanes < (keeps<Timing, setup_rule> ? feature::changeovers : 0U) |
                 (keeps<Timing, lag_rule> ? feature::most_lags : 0U) |
                 (keeps<Timing, buffer_rule> ? feature::buffers : 0U) |
                 (keeps<Timing, break_rule> ? feature::breaks : 0U) > ;
#endif
    parts.real_cells = tabulate_real_cells<>;
  }
  return parts;
}

template <class Objective, class Timing, class Cost = cost_of<Objective>>
constexpr scan_parts<Cost> parts_for() {
  scan_parts<Cost> parts;
  if constexpr (stepwise_timing<Timing>) {
    parts.plain = make_step_scan<Cost>;
  } else {
    parts.plain = make_lane_scan<Cost>;
    parts.lanes = lanes_for<Timing>();
    if constexpr (allows_no_idle<Timing>) parts.no_idle = make_no_idle_scan<Cost>;
    constexpr int degree = job_degree<Objective>();
    if constexpr (inserts_idle<Timing> && !always_regular<Objective>()) {
      parts.idle = make_idle_scan<Cost, (degree == 0 ? no_degree : degree)>;
      parts.pieces = find_pieces<Cost>;
      if constexpr (degree != 1) parts.fit = make_surrogate<Cost, true>;
    } else if constexpr (costs_per_job<Objective> &&
                         (degree < 1 || combination_of<Objective>() == combine::maximum)) {
      parts.fit = make_surrogate<Cost, false>;
    }
    if constexpr (keeps<Timing, break_rule>) {
      parts.working = add_working_model < Cost, waits_of<Timing>() == waiting::on_machine > ;
      parts.working_fit = parts.fit;
      if constexpr (inserts_idle<Timing> && !always_regular<Objective>()) {
        parts.working_fit = make_surrogate<Cost, true>;
      }
    }
  }
  return parts;
}

}  // namespace detail

/// An `any_evaluator` for an instance under an objective and a timing model. The policies choose
/// its kernels at compile time, and the objective's functions are inlined into their loops.
template <class Objective, class Timing = standard>
class evaluator : public any_evaluator<cost_of<Objective>> {
  static_assert(detail::require_timing<Timing>());
  static constexpr bool valid = detail::check_objective<Objective>();

 public:
  using cost_type = cost_of<Objective>;

  /// Throws `limit_exceeded` if a cost could overflow, so that later calls need no check. To find
  /// out, it calls each job's penalty at deviation 0 and at one beyond any schedule's. Throws
  /// `invalid_input` for a declaration of either policy that samples contradict.
  explicit evaluator(const instance& shop, const Objective& objective = {},
                     const Timing& timing = {}, isa set = best_isa())
      : evaluator(shop, objective, detail::line_source(shop, timing), nullptr, set) {}

  /// An evaluator of the same line under another objective, or other due dates and weights. It
  /// shares the timing's tables, which stay as they are: O(jobs x machines) at most, where a new
  /// one may take O(jobs^2 x machines).
  template <class Other>
  [[nodiscard]] evaluator<Other, Timing> with_costs(
      const Other& objective, const std::vector<job_change>& changes = {}) const {
    return {this->shop().changed(changes), objective, std::nullopt, &this->tables(),
            this->instruction_set()};
  }

 private:
  template <class, class>
  friend class evaluator;

  evaluator(const instance& shop, const Objective& objective,
            const std::optional<detail::line_source>& timing, const detail::timing_tables* tables,
            isa set)
      : any_evaluator<cost_type>(detail::recipe<cost_type>{
            shop, timing ? &*timing : nullptr, tables,
            [&](const flowshop::line& rules, ticks latest) {
              if constexpr (valid) {
                return detail::erase_objective(objective, rules, latest);
              } else {
                return detail::objective_costs<cost_type>{};
              }
            },
            detail::parts_for<std::conditional_t<valid, Objective, makespan>, Timing, cost_type>(),
            set}) {}
};

template <class Objective, class Timing>
any_evaluator(evaluator<Objective, Timing>) -> any_evaluator<cost_of<Objective>>;

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/evaluate/costs/power_costs.ipp>
#include <flowshop/evaluate/costs/surrogate_costs.hpp>
#include <flowshop/evaluate/recipe.ipp>
#endif
