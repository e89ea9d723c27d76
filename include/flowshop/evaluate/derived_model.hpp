#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/sequence_objective.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/timing/line_part.hpp>

// Models that follow from another whose policies are gone: for some of its jobs, or some of its
// terms. They have the same kernels, with the user's penalty inlined as before.

namespace flowshop::detail {

/// The objective of `whole` for those jobs, without the penalty for missed deadlines.
template <class Cost>
objective_costs<Cost> costs_of_jobs(const std::shared_ptr<const model<Cost>>& whole,
                                    const std::vector<job_id>& jobs) {
  const objective_costs<Cost>& all = whole->costs;
  objective_costs<Cost> costs;
  if (all.plain() != nullptr) costs.jobs = all.plain()->of_jobs(jobs);
  if (all.late != nullptr) costs.late = all.late->of_jobs(jobs);
  costs.last_rate = all.last_rate;
  costs.last = all.last;
  if (all.breakpoints) {
    costs.breakpoints = [whole, jobs](job_id j) { return whole->costs.breakpoints(jobs[j]); };
  }
  if (all.by_function) {
    costs.by_function = [whole, jobs](job_id j, ticks completion) {
      return whole->costs.by_function(jobs[j], completion);
    };
  }
  costs.convex_on_trust = all.convex_on_trust;
  costs.shape_on_trust = all.shape_on_trust;
  costs.own_job_cost = all.own_job_cost;
  costs.holds = all.big_m.applies() ? all.plain_holds : all.holds;
  costs.kind = all.kind;
  return costs;
}

template <class Cost>
void keep_terms(objective_costs<Cost>& costs, cost_terms terms) {
  using enum capability;
  if (terms == cost_terms::jobs) {
    costs.last_rate = 0;
    costs.last = nullptr;
    costs.holds = without(costs.holds, makespan) |
                  only_if(!costs.has(maximum), additive | weighted_sum) |
                  only_if(costs.jobs == nullptr, regular);
  } else if (terms == cost_terms::makespan) {
    costs = {};
    costs.last_rate = 1;
    costs.keeps_deadlines = false;
    costs.holds = makespan | weighted_sum | regular | unimodal | convex;
    costs.kind = objective_kind::makespan;
  }
}

/// Throws `invalid_input` for an unknown or repeated job.
template <class Cost>
[[gnu::cold]] std::shared_ptr<const model<Cost>> derived_model(
    const std::shared_ptr<const model<Cost>>& whole, const derivation<Cost>& wanted) {
  if (whole->whole != nullptr) return whole->whole->derived(*whole, wanted);
  if (whole->is_surrogate) {
    fail<unsupported>({"this evaluator stands in for another within a search, and has no parts"});
  }
  std::optional<line_part<>> part;
  std::vector<job_id> jobs(wanted.jobs.begin(), wanted.jobs.end());
  if (jobs.empty()) {
    jobs = all_jobs(whole->rules.shop().job_count());
  } else {
    part.emplace(whole->rules, wanted.jobs);
  }
  const auto objective = [&](const line& /*rules*/, ticks /*horizon*/) {
    objective_costs<Cost> costs = costs_of_jobs(whole, jobs);
    keep_terms(costs, wanted.terms);
    costs.dearest_whole = wanted.dearest_whole;
    costs.least_horizon = std::max(wanted.least_horizon, whole->costs.least_horizon);
    return costs;
  };
  return std::make_shared<const model<Cost>>(
      recipe<Cost>{part ? part->shop : whole->rules.shop(), part ? &part->source : nullptr,
                   part ? nullptr : whole.get(), objective, whole->parts, whole->lanes.set});
}

/// The most that a sequence can cost, deadlines aside.
template <class Cost>
Cost dearest_sequence(const model<Cost>& shared) {
  if (shared.whole == nullptr) {
    return dearest_schedule(shared.costs, shared.rules.shop(), shared.deadlines_horizon());
  }
  if (is_black_box(shared)) {
    fail<unsupported>(
        {"deadlines cannot be kept beside a black box, whose costs have no known "
         "limit; let its function charge for the misses"});
  }
  Cost total = 0;
  for (std::size_t i = 0; i < shared.whole->parts.size(); ++i) {
    total = shared.whole->with_part(total, i, dearest_sequence(*shared.whole->parts[i]));
  }
  return total;
}

}  // namespace flowshop::detail
