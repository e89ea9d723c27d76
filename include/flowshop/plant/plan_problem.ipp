#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <flowshop/evaluate/costs/spot_check.hpp>
#include <flowshop/evaluate/plain_cost.hpp>
#include <flowshop/plant/checked_plan.hpp>
#include <flowshop/plant/first_plan.hpp>
#include <flowshop/plant/stages/checked_stages.hpp>

namespace flowshop::detail {

inline void renumber(plan& given, sequence_view ids) {
  for (std::vector<job_id>& own : given.lines) {
    for (job_id& job : own) job = ids[job];
  }
  for (job_id& job : given.rejected) job = ids[job];
}

template <class Cost>
search_problem<Cost, plan>::search_problem(const model_type& whole, std::vector<job_id> jobs)
    : model(jobs.empty() ? whole : model_type(state_of_plan(whole).model().of_jobs(jobs))),
      ids_(std::move(jobs)) {
  if (!ids_.empty()) whole_ = whole.shop();
}

template <class Cost>
void search_problem<Cost, plan>::reserve(plan& solution) const {
  solution.rejected.reserve(model.shop().job_count());
}

template <class Cost>
void search_problem<Cost, plan>::copy(view from, plan& to) {
  if (to.lines.empty()) reserve_plan(to, from.lines.size(), to.rejected.capacity());
  to = from;
}

template <class Cost>
plan search_problem<Cost, plan>::any_solution() const {
  return first_plan(model);
}

template <class Cost>
void search_problem<Cost, plan>::take_start(plan& start) {
  std::vector<job_id> all;
  checked_stages<Cost>* stages = stages_of_plan(model);
  if (stages == nullptr) {
    list_jobs(model.rules(), start, all);
  } else {
    all = start.rejected;
    for (const std::vector<job_id>& own : start.lines)
      all.insert(all.end(), own.begin(), own.end());
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
  }
  if (whole_) {
    sequence_guard(*whole_).check_same_jobs(all, ids_);
    renumber(start, places_of(ids_, whole_->job_count()));
  } else {
    sequence_guard(model.shop()).check_complete(all);
  }
  if (stages != nullptr) return stages->require_rules(start);
  if (const auto fault = find_misplaced(model.rules(), start)) throw invalid_input(*fault);
  order_guard order(model.shop());
  for (const std::vector<job_id>& own : start.lines) order.require(own);
}

template <class Cost>
const plan& search_problem<Cost, plan>::mend(view offered) const {
  checked_stages<Cost>* stages = stages_of_plan(model);
  stages != nullptr ? stages->check(offered, true) : state_of_plan(model).check(offered, true);
  return offered;  // NOLINT(bugprone-return-const-ref-from-parameter): a view is returned as given.
}

template <class Cost>
void search_problem<Cost, plan>::confirm(view solution, Cost cost) {
  const plan_model<Cost>& shared = state_of_plan(model).model();
  for (std::size_t l = 0; !shared.has_stages() && l < solution.lines.size(); ++l) {
    if (solution.lines[l].empty() || shared.lines[l].own == nullptr) continue;
    any_evaluator<Cost> own = evaluator_of(shared.lines[l].own);
    confirm_cost(own, solution.lines[l], own.cost(solution.lines[l]));
  }
  const Cost afresh = model_type(state_of_plan(model).shared()).cost(solution);
  if (costs_differ(afresh, cost)) refuse_changed_cost(cost, afresh);
}

template <class Cost>
void search_problem<Cost, plan>::show(result<Cost, plan>& shown) {
  if (checked_stages<Cost>* stages = stages_of_plan(model);
      stages && model.misses_deadline(shown.cost)) {
    state_misses(shown, stages->plain_cost(shown.sequence, shown.missed),
                 model.misses_deadline(shown.lower_bound));
  } else if (model.misses_deadline(shown.cost)) {
    plan_state<Cost>& state = state_of_plan(model);
    const plan_model<Cost>& shared = state.model();
    state.load(shown.sequence);
    line_outcome<Cost> all;
    for (std::size_t l = 0; l < state.line_count(); ++l) {
      line_outcome<Cost> own = state.outcome(l);
      if (shared.lines[l].own != nullptr) {
        own.own = plain_cost_of(state.timer(l), state.jobs(l), shown.missed);
      }
      all = shared.joined(all, own);
    }
    state_misses(shown, shared.total(all, state.paid()), model.misses_deadline(shown.lower_bound));
  }
  if (!whole_) return;
  renumber(shown.sequence, ids_);
  for (job_id& job : shown.missed) job = ids_[job];
}

template <class Cost>
Cost search_problem<Cost, plan>::less_rounding(Cost bound) const {
  const plan_model<Cost>& shared = state_of_plan(model).model();
  return without_rounding(bound, std::min(shared.worst, shared.threshold));
}

}  // namespace flowshop::detail
