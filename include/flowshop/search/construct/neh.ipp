#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/orders.hpp>

namespace flowshop {

template <class Cost>
void neh::run(search_context<Cost>& context) const {
  any_evaluator<Cost>& model = context.evaluator();
  std::vector<job_id> jobs = detail::priority_order(model);
  const std::size_t stride = detail::scan_cost<Cost>(context, jobs).positions();
  for (std::size_t placed = 1; placed < jobs.size() && !context.should_stop(); ++placed) {
    const sequence_view before = sequence_view(jobs).first(placed);
    placement<Cost> best{placed, model.cost(sequence_view(jobs).first(placed + 1))};
    for (std::size_t first = 0; first < placed && !context.should_stop(); first += stride) {
      const move_filter<Cost> filter{best.cost, first, std::min(first + stride, placed) - 1};
      best = model.best_insertion(before, jobs[placed], filter).value_or(best);
    }
    detail::move_block(jobs, placed, 1, best.position);
  }
  context.offer(jobs);
}

}  // namespace flowshop
