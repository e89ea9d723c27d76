#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop {
namespace detail {

/// The order in which NEH takes the jobs, and a fair sequence in itself: longest first for
/// makespan, shortest per weight first for flowtime, and otherwise by due date.
template <class Cost>
std::vector<job_id> priority_order(const any_evaluator<Cost>& model) {
  const objective_kind objective = model.traits().objective;
  std::vector<double> keys(model.shop().job_count());
  for (job_id j = 0; j < keys.size(); ++j) {
    const auto length = static_cast<double>(model.line().length(j));
    keys[j] = static_cast<double>(model.target(j));
    if (objective == objective_kind::makespan) {
      keys[j] = -length;
    } else if (objective == objective_kind::flowtime) {
      const auto weight = static_cast<double>(model.shop().jobs()[j].tardiness_weight);
      keys[j] += weight > 0 ? length / weight : infinite_cost<double>;
    }
  }
  return jobs_by(keys);
}

}  // namespace detail

/// Takes the jobs in a priority order, and inserts each where it costs least, after Nawaz, Enscore
/// and Ham, "A heuristic algorithm for the m-machine, n-job flow-shop sequencing problem". Of equal
/// places it takes the end, or else the first. When it has to stop, the rest follows in order.
struct neh {
  template <class Cost>
  void run(search_context<Cost>& context) const {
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
};

}  // namespace flowshop
