#pragma once

#include <algorithm>
#include <cstddef>

#include <flowshop/plant/checked_plan.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/plan_problem.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Recombines a walk's plan with the best one. A hot walk is worse on the whole, but often better
/// on some lines. Where a group of lines has the same jobs in both plans, either's sequences fit
/// into the other. It allocates only when it is built.
template <class Cost>
class line_crossover {
 public:
  explicit line_crossover(const plan_state<Cost>& walk)
      : lines_(walk.line_count()), groups_(lines_ + 1), own_(lines_ + 1), others_(lines_ + 1) {
    reserve_plan(child_, lines_, walk.model().shop().job_count());
  }

  /// Offers the plan that takes the better of each group, if that beats the best. O(jobs).
  void offer(search_context<Cost, plan>& context, plan_state<Cost>& walk) {
    const plan_model<Cost>& model = walk.model();
    plan_state<Cost>& best = state_of_plan(context.evaluator());
    best.load(context.best().sequence);
    for (std::size_t l = 0; l <= lines_; ++l) {
      groups_[l] = l;
      own_[l] = others_[l] = {};
    }
    for (job_id j = 0; j < model.fees.size(); ++j) {
      if (walk.place_of(j) == best.place_of(j)) continue;
      const std::size_t one = group_of(walk.place_of(j));
      groups_[one] = group_of(best.place_of(j));
    }
    for (std::size_t l = 0; l < lines_; ++l) {
      own_[group_of(l)] = model.joined(own_[group_of(l)], walk.outcome(l));
      others_[group_of(l)] = model.joined(others_[group_of(l)], best.outcome(l));
    }
    const auto parent = [&](std::size_t place) -> plan_state<Cost>& {
      const std::size_t group = group_of(place);
      const bool pays = group == group_of(walk.rejected);
      return model.total(own_[group], pays ? walk.paid() : 0) <
                     model.total(others_[group], pays ? best.paid() : 0)
                 ? walk
                 : best;
    };
    line_outcome<Cost> all;
    for (std::size_t l = 0; l < lines_; ++l) all = model.joined(all, parent(l).outcome(l));
    if (model.total(all, parent(walk.rejected).paid()) >= context.best().cost) return;
    for (std::size_t l = 0; l < lines_; ++l) child_.lines[l] = parent(l).jobs(l);
    child_.rejected = parent(walk.rejected).jobs(walk.rejected);
    context.offer(child_);
  }

 private:
  // The rejected jobs count as one more line.
  std::size_t group_of(std::size_t place) {
    place = std::min(place, lines_);
    while (groups_[place] != place) place = groups_[place] = groups_[groups_[place]];
    return place;
  }

  std::size_t lines_;
  plain_vector<std::size_t> groups_;
  plain_vector<line_outcome<Cost>> own_;  // By group: the walk's, and the best plan's.
  plain_vector<line_outcome<Cost>> others_;
  plan child_;
};

}  // namespace flowshop::detail
