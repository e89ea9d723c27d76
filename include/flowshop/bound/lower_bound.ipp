#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <flowshop/bound/assignment_bound.hpp>
#include <flowshop/bound/lagrangian_duals.hpp>
#include <flowshop/bound/lawler_bound.hpp>
#include <flowshop/bound/makespan_bounds.hpp>
#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/bound/real_floors.hpp>
#include <flowshop/bound/subset_bound.hpp>
#include <flowshop/bound/tour_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/costs/spot_check.hpp>
#include <flowshop/evaluate/insert_each.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop {
namespace detail {

/// The busiest machines, in the order of the line: as many as a bound can afford to look at.
inline plain_vector<machine_id> busiest_machines(plain_vector<visit> totals, std::size_t jobs) {
  const std::size_t affordable = std::clamp<std::size_t>(200'000 / jobs / totals.size(), 2, 60);
  plain_vector<machine_id> chosen;
  for (std::size_t left = std::min(affordable, totals.size()); left > 0; --left) {
    totals[busiest(totals)] = {.head = -1};
  }
  for (machine_id k = 0; k < totals.size(); ++k) {
    if (totals[k].head < 0) chosen.push_back(k);
  }
  return chosen;
}

/// Whether an assignment problem over all jobs takes a fraction of a second.
inline bool can_assign_all(const instance& shop) {
  const std::size_t jobs = shop.job_count();
  return jobs * jobs * (jobs + shop.machine_count()) <= 150'000'000;
}

/// Needs `line_is_relaxation`.
template <class Cost>
ticks makespan_bound(const any_evaluator<Cost>& model) {
  const line& rules = model.line();
  const plain_vector<visit> totals = machine_totals(rules);
  const plain_vector<machine_id> machines = busiest_machines(totals, rules.shop().job_count());
  std::vector<plain_vector<visit>> stays;
  ticks bound = 0;
  for (const machine_id k : machines) {
    stays.push_back(visits_to(rules, k));
    bound = std::max(bound, late_arrivals_bound(stays.back()));
    bound = std::max(bound, position_floors(rules, k).back() + totals[k].tail);
    for (std::size_t i = 0; i + 1 < stays.size(); ++i) {
      const ticks span = two_machine_span(stays[i], stays.back());
      bound = std::max(bound, totals[machines[i]].head + span + totals[k].tail);
    }
  }
  if (rules.has(capability::rigid) && can_assign_all(rules.shop())) {
    bound = std::max(bound, tour_relaxation(rules, [] { return false; }).cycles.total);
  }
  return bound;
}

/// For a maximum. Needs `unimodal` and `line_is_relaxation`.
template <class Cost>
Cost maximum_bound(const any_evaluator<Cost>& model) {
  const std::size_t count = model.shop().job_count();
  Cost bound = 0;
  if (count > 5000) return bound;
  plain_vector<queued_job> queue(count);
  for (const machine_id k : busiest_machines(machine_totals(model.line()), count)) {
    const plain_vector<visit> stays = visits_to(model.line(), k);
    for (job_id j = 0; j < count; ++j) queue[j] = {j, stays[j]};
    bound = std::max(bound, lawler_bound(model, std::span(queue)));
  }
  return bound;
}

/// The jobs by their targets. Where that is affordable, each is inserted where it costs least.
template <class Cost>
std::vector<job_id> guide_sequence(any_evaluator<Cost>& model) {
  plain_vector<ticks> keys(model.shop().job_count());
  for (job_id j = 0; j < keys.size(); ++j) {
    keys[j] = std::max(model.target(j), model.line().earliest(j));
  }
  std::vector<job_id> sorted = mended(model.shop(), jobs_by(keys));
  if (keys.size() > (model.traits().idle ? 100 : 255) || !can_assign_all(model.shop()))
    return sorted;
  std::vector<job_id> built = sorted;
  insert_each(model, built, 1, built.size(), [] { return false; });
  const Cost plain = model.cost(sorted);
  return model.cost(built) < plain ? built : sorted;
}

/// For the sum of the jobs' costs. Needs `unimodal` and `line_is_relaxation`.
template <class Cost>
Cost sum_bound(any_evaluator<Cost> model) {
  constexpr std::size_t effort = 300'000'000;
  const line& rules = model.line();
  const std::size_t count = rules.shop().job_count();
  Cost bound = 0;
  if (queue_bound_applies(model.traits())) {
    const plain_vector<visit> totals = machine_totals(rules);
    for (const machine_id k : busiest_machines(totals, count)) {
      bound = std::max(bound, queue_bound(model, k, totals[k].head, position_floors(rules, k)));
    }
  }
  if (count > 5000) return bound;
  // The other bounds take their scale from the cost of some sequence.
  const std::vector<job_id> jobs = guide_sequence(model);
  const Cost ceiling = model.cost(jobs);
  if (can_assign_all(rules.shop())) {
    assignment_bound<Cost> assignment(count, rules.shop().machine_count());
    bound = std::max(bound, assignment.solve(model, rules.empty_front(), jobs, ceiling));
  }
  const auto never = [] { return false; };
  if (bound < ceiling && duals_apply(model.traits())) {
    lagrangian_duals<Cost> duals(model);
    for (std::size_t slice = std::min(4000 * count * count, effort / 8); slice <= effort;
         slice *= 2) {
      std::size_t live = 0;
      for (const root_bound<Cost>* each : duals.all) live += duals.weight(*each, ceiling);
      std::size_t left = slice;
      for (root_bound<Cost>* each : duals.all) {
        const std::size_t own = duals.weight(*each, ceiling);
        if (own == 0) continue;
        const std::size_t part = left / std::max(live, own) * own;
        if (each->raise(model, jobs, part, never)) left -= part;
        live -= std::min(live, own);
      }
    }
    bound = std::max(bound, duals.best());
  }
  if (!model.traits().has(capability::additive | capability::declarative)) return bound;
  if (bound >= ceiling || subset_bound<Cost>::effort(rules.shop()) > effort) return bound;
  subset_bound<Cost> subsets;
  subsets.build(model, ceiling, never);
  return std::max(bound, subsets((std::uint64_t{1} << count) - 1));
}

template <class Cost>
Cost best_bound(const any_evaluator<Cost>& model) {
  if (const auto& whole = model_of(model).whole) return whole->bound(best_bound<Cost>);
  spot_check_penalties(model, [] { return true; });
  const model_traits& traits = model.traits();
  if (const auto& real = model_of(model); real.working != nullptr) {
    return std::max(quick_lower_bound(model),
                    real.real_cost(best_bound(evaluator_of(real.working))));
  }
  quick_bounds<Cost> best(model);
  if (traits.has(capability::line_is_relaxation)) {
    if (traits.last_term) best.last = std::max(best.last, makespan_bound(model));
    if (traits.has(capability::unimodal) && model_of(model).costs.jobs != nullptr) {
      const Cost strong = traits.has(capability::maximum) ? maximum_bound(model) : sum_bound(model);
      best.job_costs = std::max(best.job_costs, strong);
    }
  }
  return with_last_term(model, best.job_costs, best.last);
}

}  // namespace detail

}  // namespace flowshop
