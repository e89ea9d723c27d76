#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/order.hpp>

namespace flowshop::detail {

/// What the objective alone gives a sequence. The jobs that miss their deadlines are added to
/// `missed`, each once.
template <class Cost>
[[gnu::cold]] Cost plain_cost_of(any_evaluator<Cost>& evaluator, sequence_view sequence,
                                 std::vector<job_id>& missed) {
  const model<Cost>& shared = model_of(evaluator);
  Cost cost = evaluator.cost(sequence);
  if (!evaluator.misses_deadline(cost)) return cost;
  cost = 0;
  if (shared.whole != nullptr) {
    for (std::size_t i = 0; i < shared.whole->parts.size(); ++i) {
      any_evaluator<Cost> part = evaluator_of(shared.whole->parts[i]);
      cost = shared.whole->with_part(cost, i, plain_cost_of(part, sequence, missed));
    }
    return cost;
  }
  const std::span<const ticks> ends = evaluator.completions(sequence);
  const std::vector<job_id> known = places_of(missed, evaluator.shop().job_count());
  const std::size_t unknown = missed.size();
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const job_id job = sequence[i];
    cost = shared.costs.combined(cost, evaluator.plain_cost(job, ends[i]));
    if (ends[i] > shared.costs.big_m.deadlines[job] && known[job] == unknown) missed.push_back(job);
  }
  return cost + shared.costs.last_cost(*std::max_element(ends.begin(), ends.end()));
}

}  // namespace flowshop::detail
