#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/costs/declaration_check.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>

// The guards before and after a search, against a user's function that breaks its contract.

namespace flowshop::detail {

/// A penalty that falls, or that has changed since its tables were made, would make bounds and
/// proofs wrong, unseen. This samples the jobs' costs while `go_on()`.
template <class Cost>
void spot_check_penalties(const any_evaluator<Cost>& evaluator, callback<bool()> go_on) {
  constexpr job_id between_polls = 16;
  const model<Cost>& shared = model_of(evaluator);
  const objective_costs<Cost>& costs = shared.costs;
  if (shared.whole != nullptr) {
    for (const auto& part : shared.whole->parts) spot_check_penalties(evaluator_of(part), go_on);
    return;
  }
  if (costs.plain() == nullptr || (costs.plain()->degree() != no_degree && !costs.by_function))
    return;
  const declaration_check<Cost> check(costs, shared.rules, shared.horizon);
  for (job_id j = 0; j < evaluator.shop().job_count() && (j % between_polls != 0 || go_on()); ++j) {
    check.shape(j);
    if (!shared.pieces.empty()) check.pieces(j, *costs.jobs, shared.pieces.of(j));
  }
}

template <class Cost>
[[noreturn]] void refuse_changed_cost(Cost found, Cost own) {
  fail<invalid_input>({"the best sequence was costed at ", found,
                       ", but the model's own functions give ", own,
                       ": one has changed, or a declaration is false"});
}

/// Costs the sequence's timetable once more by the user's own functions, past every table and
/// cache, and throws `invalid_input` unless that gives the `cost` which the evaluator gave.
template <class Cost>
[[gnu::cold]] void confirm_cost(any_evaluator<Cost>& evaluator, sequence_view sequence, Cost cost) {
  const model<Cost>& shared = model_of(evaluator);
  const objective_costs<Cost>& costs = shared.costs;
  if (shared.is_surrogate || sequence.empty()) return;
  if (shared.whole != nullptr) {
    for (const auto& part : shared.whole->parts) {
      any_evaluator<Cost> own = evaluator_of(part);
      confirm_cost(own, sequence, own.cost(sequence));
    }
    if (const Cost own = evaluator.cost(sequence); costs_differ(own, cost)) {
      refuse_changed_cost(cost, own);
    }
    return;
  }
  const std::span<const ticks> ends = evaluator.completions(sequence);
  const std::unique_ptr<stepper> steps =
      is_stepwise(shared.rules) ? line_access<>::states(shared.rules, 2) : nullptr;
  Cost own = 0;
  Cost tabled = 0;
  ticks last = 0;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const job_id job = sequence[i];
    const ticks end = steps == nullptr ? ends[i] : steps->step(1, 1, job);
    const Cost plain = evaluator.plain_cost(job, end);
    own = costs.combined(own, costs.by_function ? costs.by_function(job, end) : plain);
    tabled = costs.combined(tabled, plain);
    last = std::max(last, end);
  }
  own += costs.last_cost(last);
  // What is reported of a schedule that misses a deadline is its cost without the big-M penalty.
  if (evaluator.misses_deadline(cost)) cost = tabled + costs.last_cost(last);
  if (costs_differ(own, cost, std::min(shared.worst, costs.big_m.threshold))) {
    refuse_changed_cost(cost, own);
  }
}

}  // namespace flowshop::detail
