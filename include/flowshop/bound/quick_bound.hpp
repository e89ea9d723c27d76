#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include <flowshop/bound/deadline_bound.hpp>
#include <flowshop/bound/real_floors.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// The lateness that one machine alone causes, for penalties of degree 1 or 2: the i-th job to
/// leave it does so no earlier than the i shortest loads allow, and the best that can happen is
/// that it has the i-th earliest due date. Weights are cut into layers, each of which counts only
/// the jobs that weigh at least as much. `floors` are the `position_floors`. O(jobs x machines +
/// jobs log jobs).
template <class Cost>
Cost queue_bound(const any_evaluator<Cost>& model, machine_id machine, ticks head,
                 const plain_vector<ticks>& floors) {
  constexpr int layers = 8;
  const plain_vector<visit> stays = visits_to(model.line(), machine);
  const std::size_t count = stays.size();
  plain_vector<ticks> loads(count);
  plain_vector<ticks> dues(count);
  plain_vector<Cost> weights(count);
  for (job_id j = 0; j < count; ++j) {
    loads[j] = stays[j].load;
    dues[j] = model.target(j) - stays[j].tail;
    weights[j] = late_weight(model, j);
  }
  const std::vector<job_id> by_load = jobs_by(loads);
  const std::vector<job_id> by_due = jobs_by(dues);
  const Cost thickness = *std::max_element(weights.begin(), weights.end()) / layers;
  Cost total = 0;
  Cost covered = 0;
  for (int layer = 0; layer <= layers; ++layer) {
    const Cost above = layer == 0 ? 0 : covered + thickness;
    Cost level = infinite_cost<Cost>;
    for (const Cost weight : weights) level = weight > above ? std::min(level, weight) : level;
    if (level == infinite_cost<Cost>) break;
    ticks end = head;
    auto due = by_due.begin();
    auto floor = floors.begin();
    for (const job_id j : by_load) {
      if (weights[j] < level) continue;
      while (weights[*due] < level) ++due;
      end += loads[j];
      const auto late =
          static_cast<Cost>(std::max<ticks>(std::max(end, *floor++) - dues[*due++], 0));
      const Cost cost = (level - covered) * late * (model.traits().degree == 2 ? late : 1);
      total += std::max<Cost>(cost, 0);  // So that no compiler fuses the product into the sum.
    }
    covered = level;
  }
  return total;
}

/// Whether `queue_bound` holds for the sum of the jobs' costs.
inline bool queue_bound_applies(const model_traits& traits) {
  return traits.degree.value_or(0) > 0 && traits.has(capability::line_is_relaxation) &&
         !traits.has(capability::maximum) && !traits.has(capability::makespan);
}

/// A bound on the whole cost, from one on the jobs' costs and one on the last completion.
template <class Cost>
Cost with_last_term(const any_evaluator<Cost>& model, Cost job_costs, ticks last) {
  const bool rises = model.traits().has(capability::regular) && model.line().knows_earliest();
  return below_rounding(job_costs + (rises ? model.last_cost(last) : 0), model.shop().job_count());
}

/// What a model's capabilities give in O(jobs x machines + jobs log jobs).
template <class Cost>
struct quick_bounds {
  explicit quick_bounds(const any_evaluator<Cost>& model) {
    const line& rules = model.line();
    const model_traits& traits = model.traits();
    if (!rules.knows_earliest()) return;
    for (job_id j = 0; j < rules.shop().job_count(); ++j) {
      last = std::max(last, rules.earliest(j));
      if (!traits.has(capability::unimodal)) continue;
      const Cost alone = least_cost(model, j, rules.earliest(j), model.horizon());
      job_costs = traits.has(capability::maximum) ? std::max(job_costs, alone) : job_costs + alone;
    }
    if (!traits.has(capability::line_is_relaxation)) return;
    const plain_vector<visit> totals = machine_totals(rules);
    const machine_id machine = busiest(totals);
    last = std::max(last, totals[machine].span());
    const plain_vector<ticks> floors = position_floors(rules, machine);
    last = std::max(last, floors.back() + totals[machine].tail);
    if (queue_bound_applies(traits)) {
      job_costs = std::max(job_costs, queue_bound(model, machine, totals[machine].head, floors));
    }
    const miss_penalty<Cost>& big_m = model_of(model).costs.big_m;
    if (big_m.applies() && deadlines_overload(rules)) job_costs = std::max(job_costs, big_m.of(1));
  }

  Cost job_costs = 0;  ///< Each job on its own, and the queue at the busiest machine.
  ticks last = 0;      ///< The last completion.
};

/// A valid bound for every model.
template <class Cost>
Cost quick_lower_bound(const any_evaluator<Cost>& model) {
  if (const auto& whole = model_of(model).whole) return whole->bound(quick_lower_bound<Cost>);
  const quick_bounds<Cost> quick(model);
  return with_last_term(model, quick.job_costs, quick.last);
}

}  // namespace flowshop::detail
