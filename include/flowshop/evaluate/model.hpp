#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/kernels/cost_kernel.hpp>
#include <flowshop/evaluate/kernels/flow_kernels.hpp>
#include <flowshop/evaluate/kernels/lanes.hpp>
#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/idle/link.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/separations.hpp>

namespace flowshop::detail {

/// The timing half of what the copies of an evaluator share and never change.
struct timing_tables {
  template <class Timing>
  timing_tables(const instance& shop, const Timing& timing, objective_kind objective, isa set)
      : rules(shop, timing), gaps(rules), lanes(set, reach(objective)) {
    if (!is_supported(set)) {
      fail<unsupported>({"this processor cannot run ", to_string(set)});
    }
    if (rules.waits() == waiting::never) return;
    using base = std::remove_cvref_t<decltype(base_timing(timing))>;
    constexpr bool delays = has_pause<base> || has_setup<base>;
    cells = cell_table(rules, lanes, delays, false);
    if (objective == objective_kind::makespan) mirrored = cell_table(rules, lanes, delays, true);
  }

  timing_tables(const timing_tables&) = delete;
  timing_tables& operator=(const timing_tables&) = delete;
  ~timing_tables() = default;

  line rules;
  separations gaps;
  lane_layout lanes;
  cell_table cells;
  cell_table mirrored;

 private:
  // The greatest completion or deviation that a lane has to hold.
  [[nodiscard]] ticks reach(objective_kind objective) const {
    ticks most = gaps.horizon();
    if (objective == objective_kind::makespan || objective == objective_kind::flowtime) return most;
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      const ticks due = rules.shop().due(j);
      most = std::max(most, gaps.horizon() - due);
      if (objective == objective_kind::earliness_tardiness) most = std::max(most, due);
    }
    return most;
  }
};

/// Everything that the copies of an evaluator share and never change.
template <class Objective>
struct model : timing_tables {
  using costs_type = job_costs<Objective>;
  using cost_type = typename Objective::cost_type;

  /// Whether `cost_kernel` can apply, given sums and lanes that are narrow enough.
  static constexpr bool has_cost_kernel =
      costs_type::is_sum && costs_type::degree != no_degree && std::is_integral_v<cost_type>;

  template <class Timing>
  model(const instance& shop, Objective objective, const Timing& timing, isa set)
      : timing_tables(shop, timing, Objective::kind, set),
        horizon(latest_completion(inserts_idle<Timing> && !costs_type::regular)),
        // One tick more, to take slopes at the horizon.
        costs(shop, std::move(objective), horizon + 1) {
    traits.objective = Objective::kind;
    traits.regular = costs_type::regular;
    traits.convex = costs.convex();
    traits.idle = inserts_idle<Timing> && !costs_type::regular;
    if (costs_type::degree != no_degree) traits.degree = costs_type::degree;
    if constexpr (has_cost_kernel) {
      if (lanes.width < 8 && costs.worst_total() < (std::int64_t{1} << 52)) tabulate_costs();
    }
  }

  /// The link of `job` after `last`, which is a default link at `position` 0.
  [[nodiscard]] chain_link follow(const chain_link& last, std::size_t position, job_id job,
                                  ticks earliest) const {
    const ticks gap = position == 0 ? 0 : gaps(last.job, job);
    return last.then(job, gap, earliest, costs.terms()[job].target);
  }

  ticks horizon;
  costs_type costs;
  model_traits traits;
  std::vector<cost_cells> cost_table;  ///< Empty where the cost kernel does not apply.
  bool weighted = false;               ///< Whether any weight in it is other than 1.

 private:
  [[nodiscard]] ticks latest_completion(bool idle) const {
    ticks wait = 0;
    for (job_id j = 0; idle && j < rules.shop().job_count(); ++j) {
      wait = std::max(wait, rules.shop().due(j));
    }
    return gaps.horizon() + wait;
  }

  void tabulate_costs() {
    for (const job_terms<cost_type>& terms : costs.terms()) {
      const ticks target = costs_type::regular ? std::min(terms.target, horizon) : terms.target;
      cost_table.push_back(
          {lanes.narrow_cell(std::max<ticks>(target, 0)),
           lanes.narrow_cell(target),
           {static_cast<std::uint32_t>(terms.late_weight),
            static_cast<std::uint32_t>(terms.early_weight)},
           {static_cast<double>(terms.late_weight), static_cast<double>(terms.early_weight)}});
      weighted |= terms.late_weight != 1 || (!costs_type::regular && terms.early_weight != 1);
    }
  }
};

}  // namespace flowshop::detail
