#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <flowshop/plant/checked_plan.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Builds a plan a job at a time, in an order that keeps the precedence. It always succeeds: the
/// jobs of a group follow its first, and one that fits nowhere else may be rejected.
template <class Cost>
class plan_builder {
 public:
  explicit plan_builder(const plan_evaluator<Cost>& model)
      : state_(state_of_plan(model).shared()),
        rules_(model.rules()),
        loads_(rules_.line_count()),
        line_of_group_(rules_.shop().job_count(), state_.nowhere) {}

  /// The order in which to add the jobs.
  [[nodiscard]] std::vector<job_id> order() const {
    return priority_order(evaluator_of(state_.model().lines[0].given));
  }
  [[nodiscard]] const plan& current() const { return state_.current(); }

  /// At the end of the line that would then have the least work. O(lines).
  void append(job_id job) {
    std::size_t best = state_.rejected;
    const auto load = [&](std::size_t l) { return loads_[l] + rules_.line_at(l).length(job); };
    for (std::size_t l = 0; l < loads_.size(); ++l) {
      if (is_open(job, l) && (best == state_.rejected || load(l) < load(best))) best = l;
    }
    put(job, best, state_.jobs(best).size());
  }

  /// Where the plan costs least, or else the line, among the last `reach` positions of each line.
  void insert(job_id job, std::size_t reach) {
    const plan_model<Cost>& model = state_.model();
    std::size_t line = state_.rejected;
    line_insertion<Cost> best{state_.jobs(line).size(), {}};
    std::pair least{infinite_cost<Cost>, Cost{0}};
    if (state_.may_reject(job)) least.first = state_.total() + model.fees[job];
    for (std::size_t l = 0; l < loads_.size(); ++l) {
      const std::size_t size = state_.jobs(l).size();
      if (!is_open(job, l)) continue;
      const auto found = state_.scan(l, {&job, 1}, {.first = size - std::min(size, reach)});
      if (!found) continue;
      const line_outcome<Cost>& there = found->outcome;
      const std::pair rank{model.total(model.joined(state_.others(l), there), state_.paid()),
                           model.by_maximum ? there.own : static_cast<Cost>(loads_[l])};
      if (rank >= least) continue;
      least = rank;
      line = l;
      best = *found;
    }
    put(job, line, best.position);
    if (line != state_.rejected) state_.remember(line, best.outcome);
  }

 private:
  [[nodiscard]] bool is_open(job_id job, std::size_t line) const {
    const std::size_t chosen = line_of_group_[rules_.group(job)];
    return (chosen == state_.nowhere || chosen == line) && state_.may_join(job, line);
  }

  void put(job_id job, std::size_t place, std::size_t position) {
    state_.insert({&job, 1}, place, position);
    if (place == state_.rejected) return;
    loads_[place] += rules_.line_at(place).length(job);
    line_of_group_[rules_.group(job)] = place;
  }

  plan_state<Cost> state_;
  const plant_rules& rules_;
  plain_vector<ticks> loads_;
  plain_vector<std::size_t> line_of_group_;
};

/// A fair plan that takes no more than a sort.
template <class Cost>
plan first_plan(const plan_evaluator<Cost>& model) {
  const plan_model<Cost>& shared = state_of_plan(model).model();
  if (shared.has_stages()) return model.decode(priority_order(evaluator_of(shared.stages.relaxed)));
  plan_builder<Cost> builder(model);
  for (const job_id job : builder.order()) builder.append(job);
  return builder.current();
}

}  // namespace flowshop::detail
