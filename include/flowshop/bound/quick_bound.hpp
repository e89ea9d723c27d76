#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/order.hpp>

namespace flowshop::detail {

/// Per machine, the least head, the total load and the least tail. O(jobs x machines).
inline std::vector<visit> machine_totals(const line& rules) {
  constexpr ticks never = std::numeric_limits<ticks>::max();
  std::vector<visit> totals(rules.shop().machine_count(), {.head = never, .tail = never});
  for (job_id j = 0; j < rules.shop().job_count(); ++j) {
    follow_route(rules, rules.empty_front(), j, [&](machine_id k, const visit& stay) {
      totals[k].head = std::min(totals[k].head, stay.head);
      totals[k].load += stay.load;
      totals[k].tail = std::min(totals[k].tail, stay.tail);
    });
  }
  return totals;
}

inline ticks total_span(const visit& total) { return total.head + total.load + total.tail; }

/// The last of the machines with the longest span.
inline machine_id busiest(const std::vector<visit>& totals) {
  machine_id found = 0;
  for (machine_id k = 0; k < totals.size(); ++k) {
    if (total_span(totals[k]) >= total_span(totals[found])) found = k;
  }
  return found;
}

/// The lateness that one machine alone causes, for penalties of degree 1 or 2: the i-th job to
/// leave it does so no earlier than the i shortest loads allow, and the best that can happen is
/// that it has the i-th earliest due date. Weights are cut into layers, each of which counts only
/// the jobs that weigh at least as much. O(jobs x machines + jobs log jobs).
template <class Cost>
Cost queue_bound(const any_evaluator<Cost>& model, machine_id machine, ticks head) {
  constexpr int layers = 8;
  const std::vector<visit> stays = visits_to(model.line(), machine);
  const std::size_t count = stays.size();
  std::vector<ticks> loads(count);
  std::vector<ticks> dues(count);
  std::vector<Cost> weights(count);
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
    for (const job_id j : by_load) {
      if (weights[j] < level) continue;
      while (weights[*due] < level) ++due;
      end += loads[j];
      const auto late = static_cast<Cost>(std::max<ticks>(end - dues[*due++], 0));
      const Cost cost = (level - covered) * late * (model.traits().degree == 2 ? late : 1);
      total += std::max<Cost>(cost, 0);  // So that no compiler fuses the product into the sum.
    }
    covered = level;
  }
  return total;
}

/// A valid bound for every model in O(jobs x machines + jobs log jobs): each job on its own, and
/// the queue at the busiest machine.
template <class Cost>
Cost quick_lower_bound(const any_evaluator<Cost>& model) {
  const line& rules = model.line();
  const std::size_t count = rules.shop().job_count();
  const std::vector<visit> totals = machine_totals(rules);
  const machine_id machine = busiest(totals);
  if (model.traits().objective == objective_kind::makespan) {
    ticks bound = total_span(totals[machine]);
    for (job_id j = 0; j < count; ++j) bound = std::max(bound, rules.earliest(j));
    return static_cast<Cost>(bound);
  }
  Cost bound = 0;
  for (job_id j = 0; j < count; ++j) {
    bound += least_cost(model, j, rules.earliest(j), model.horizon());
  }
  if (model.traits().degree.value_or(0) > 0) {
    bound = std::max(bound, queue_bound(model, machine, totals[machine].head));
  }
  return below_rounding(bound, count);
}

}  // namespace flowshop::detail
