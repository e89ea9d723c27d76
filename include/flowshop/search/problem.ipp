#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <flowshop/evaluate/costs/spot_check.hpp>
#include <flowshop/evaluate/derived_model.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/plain_cost.hpp>
#include <flowshop/model/order.hpp>

namespace flowshop::detail {

template <class Cost>
search_problem<Cost, std::vector<job_id>>::search_problem(const model_type& whole,
                                                          std::vector<job_id> jobs)
    : search_problem(jobs.empty() ? whole
                                  : evaluator_of(derived_model(shared_model_of(whole), {jobs}))) {
  if (!jobs.empty()) whole_ = whole.shop();
  ids_ = std::move(jobs);
}

template <class Cost>
std::vector<job_id> search_problem<Cost, std::vector<job_id>>::any_solution() const {
  return all_jobs(model.shop().job_count());
}

template <class Cost>
void search_problem<Cost, std::vector<job_id>>::take_start(std::vector<job_id>& start) {
  if (whole_) {
    sequence_guard(*whole_).check_same_jobs(start, ids_);
    const std::vector<job_id> own = places_of(ids_, whole_->job_count());
    for (job_id& job : start) job = own[job];
  }
  guard_.check_complete(start);
  order_.require(start);
}

template <class Cost>
sequence_view search_problem<Cost, std::vector<job_id>>::mend(view offered) {
  guard_.check_complete(offered);
  return order_.mend(offered);
}

template <class Cost>
bool search_problem<Cost, std::vector<job_id>>::run_interruptibly(callback<bool()> interrupts,
                                                                  callback<void()> work) {
  // A copy of this, such as a worker's, must not change the request of the original.
  if (request_.use_count() != 1) interrupt_when(model, request_ = std::make_shared<stop_request>());
  struct armed {
    stop_request& request;
    ~armed() {
      request = [] { return false; };
    }
  } const until_return{* request_ = interrupts};
  try {
    work();
  } catch (const timing_interrupted&) {
    return false;
  }
  return true;
}

template <class Cost>
void search_problem<Cost, std::vector<job_id>>::confirm(view solution, Cost cost) {
  confirm_cost(model, solution, cost);
}

template <class Cost>
void search_problem<Cost, std::vector<job_id>>::show(result<Cost>& shown) {
  if (model.misses_deadline(shown.cost)) {
    const Cost cost = plain_cost_of(model, shown.sequence, shown.missed);
    state_misses(shown, cost, model.misses_deadline(shown.lower_bound));
  }
  if (!whole_) return;
  for (job_id& job : shown.sequence) job = ids_[job];
  for (job_id& job : shown.missed) job = ids_[job];
}

template <class Cost>
Cost search_problem<Cost, std::vector<job_id>>::less_rounding(Cost bound) const {
  const detail::model<Cost>& shared = model_of(model);
  return without_rounding(bound, std::min(shared.worst, shared.costs.big_m.threshold));
}

}  // namespace flowshop::detail
