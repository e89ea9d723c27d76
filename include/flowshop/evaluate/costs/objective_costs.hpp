#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>

#include <flowshop/evaluate/costs/cost_rules.hpp>
#include <flowshop/model/capability.hpp>
#include <flowshop/penalty/cost_pieces.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// An objective's term on the last completion.
template <class Cost>
class last_term {
 public:
  last_term() = default;
  last_term(const last_term&) = delete;
  last_term& operator=(const last_term&) = delete;
  virtual ~last_term() = default;

  [[nodiscard]] virtual Cost operator()(ticks completion) const = 0;
};

/// What a job pays for missing its deadline: more than any schedule costs that keeps them all.
template <class Cost>
struct miss_penalty {
  [[nodiscard]] bool applies() const { return !deadlines.empty(); }
  [[nodiscard]] Cost of(ticks miss) const {
    return std::max(rate * static_cast<Cost>(miss), Cost{0}) + step;
  }

  plain_vector<ticks> deadlines;  ///< By job; the greatest `ticks` where there is none.
  Cost step = 0;                  ///< Only where a `rate` that is high enough alone could overflow.
  Cost rate = 0;
  Cost threshold = infinite_cost<Cost>;  ///< Sequences cost this or more just if they miss one.
};

struct penalty_breakpoints {
  /// From `first` to `last`: the knots at and just past each, which hold a step between them.
  void list_knots(ticks first, ticks target, ticks last, plain_vector<knot>& knots) const {
    knots.assign(1, {first});
    const auto add = [&](ticks time) {
      if (time > knots.back().time && time < last) knots.push_back({time});
    };
    for (std::size_t i = early.size(); i-- > 0;) {
      add(target - std::min(early[i], limits::total_time) - 1);
      add(target - std::min(early[i], limits::total_time));
    }
    add(target);
    for (const ticks deviation : late) {
      add(target + std::min(deviation, limits::total_time));
      add(target + std::min(deviation, limits::total_time) + 1);
    }
    knots.push_back({last});
  }

  plain_vector<ticks> early;
  plain_vector<ticks> late;
};

/// Those of every job under a degree of 0 or 1.
inline penalty_breakpoints bend_at_target(job_id /*job*/) { return {{0}, {0}}; }

/// An objective applied to an instance, with its type erased.
template <class Cost>
struct objective_costs {
  using pointer = std::unique_ptr<const job_costs<Cost>>;

  [[nodiscard]] bool has(capability needed) const { return includes(holds, needed); }
  [[nodiscard]] Cost combined(Cost a, Cost b) const {
    return has(capability::maximum) ? std::max(a, b) : a + b;
  }
  /// Makes `costs[1]` to `costs[count]` running totals that start from `costs[0]`.
  void accumulate(Cost* costs, std::size_t count) const {
    Cost total = costs[0];
    if (has(capability::maximum)) {
      for (std::size_t i = 1; i <= count; ++i) costs[i] = total = std::max(total, costs[i]);
    } else {
      for (std::size_t i = 1; i <= count; ++i) costs[i] = total += costs[i];
    }
  }
  [[nodiscard]] Cost last_cost(ticks completion) const {
    // The maximum keeps a compiler from fusing the product into the sum, as only some would.
    const Cost linear = std::max(last_rate * static_cast<Cost>(completion), Cost{0});
    return last == nullptr ? linear : linear + (*last)(completion);
  }
  [[nodiscard]] bool has_last() const { return last != nullptr || last_rate > 0; }
  /// Whether there is a term on the last completion that never falls.
  [[nodiscard]] bool last_rises() const {
    return has_last() && (last == nullptr || has(capability::regular));
  }
  /// The jobs' costs without the penalty for missed deadlines. Null if they have none.
  [[nodiscard]] const job_costs<Cost>* plain() const {
    return big_m.applies() ? unpenalised.get() : jobs.get();
  }
  /// The part of each job's cost that never falls with time, and so bounds it at any later
  /// completion. Null if none is known.
  [[nodiscard]] const job_costs<Cost>* rising() const {
    return late != nullptr ? late.get() : (has(capability::regular) ? plain() : nullptr);
  }

  pointer jobs;  ///< Null if jobs cost nothing by themselves.
  pointer late;
  pointer unpenalised;  ///< What `jobs` was before deadlines got their `big_m`.
  miss_penalty<Cost> big_m;
  /// A miss must also cost more than this: what the costs that these are a part of can come to.
  Cost dearest_whole = 0;
  ticks least_horizon = 0;  ///< They must hold that far, whatever the line's own horizon.
  bool keeps_deadlines = true;
  Cost last_rate = 0;  ///< Per tick of the last completion, beside `last`.
  std::shared_ptr<const last_term<Cost>> last;
  /// Set if each of a job's penalties is linear between these deviations, and may step just after
  /// them.
  std::function<penalty_breakpoints(job_id)> breakpoints;
  /// Set if those are a user's, so that no other model compiles the check.
  void (*check_breakpoints)(const objective_costs&, const line&, ticks horizon) = nullptr;
  /// Set where `jobs` go by a degree that the user declares: the job's cost by the user's function.
  std::function<Cost(job_id, ticks completion)> by_function;
  bool convex_on_trust = false;  ///< Only a user's declaration says so.
  bool shape_on_trust = false;   ///< Likewise, that the jobs' costs are regular or have a target.
  bool own_job_cost = false;     ///< `jobs` call an objective's `job_cost`.
  capability holds = capability::none;
  capability plain_holds = capability::none;  ///< What that was before the `big_m`.
  objective_kind kind = objective_kind::custom;
};

/// The costs of penalties with a degree, which depend on no user's type and have vector kernels.
template <class Cost, int Degree, bool Early, combine How>
std::unique_ptr<const job_costs<Cost>> make_power_costs(plain_vector<job_terms<Cost>> terms);

}  // namespace flowshop::detail
