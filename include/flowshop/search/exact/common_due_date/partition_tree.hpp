#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <vector>

#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/common_due_date/problem.hpp>
#include <flowshop/search/exact/common_due_date/side_search.hpp>
#include <flowshop/search/exact/common_due_date/sides.hpp>

namespace flowshop::detail::two_machine {

/// The main tree, which makes each job early or tardy. The *turn* of a partition is the time at
/// which the second machine is through with the early jobs, and may start the first tardy one.
template <class Cost>
class partition_tree {
 public:
  explicit partition_tree(search_context<Cost>& context)
      : context_(context),
        jobs_(context.evaluator()),
        counter_(context),
        early_(jobs_, counter_),
        tardy_(jobs_, counter_) {}

  /// Returns whether it has ruled out everything that beats the incumbent.
  bool run() { return decide(0, 0) && !counter_.stopped(); }

 private:
  struct partition {
    job_set early = 0;
    job_set tardy = 0;
  };

  [[nodiscard]] Cost incumbent() const { return context_.best().cost; }

  // The jobs below `next` are decided. Like all that follows, it returns false when it must stop.
  bool decide(std::size_t next, job_set early) {
    if (!counter_.visit()) return false;
    if (next == jobs_.size()) return examine({early, jobs_.all() & ~early});
    const bool follows_tardy_twin = (jobs_[next].twins & (only(next) - 1) & ~early) != 0;
    const job_set more = early | only(next);
    if (!follows_tardy_twin && jobs_.second_free(more) <= jobs_.due() && !decide(next + 1, more)) {
      return false;
    }
    return decide(next + 1, early);
  }

  bool examine(const partition& sets) {
    const ticks soonest = jobs_.second_free(sets.early);
    const ticks latest = std::max(soonest, jobs_.due());  // Later only if nothing is early.
    if (sets.tardy == 0 || delay_never_hurts(sets)) return search_turn(sets, latest, latest);
    const ticks longest = jobs_[static_cast<std::size_t>(std::bit_width(sets.tardy)) - 1].second;
    return search_turn(sets, std::clamp(jobs_.due() + 1 - longest, soonest, latest), latest);
  }

  [[nodiscard]] bool delay_never_hurts(const partition& sets) const {
    if (jobs_.traits().degree != 1) return false;
    Cost gain = 0;
    for (std::size_t j = 0; j < jobs_.size(); ++j) {
      gain += (sets.early & only(j)) != 0 ? jobs_[j].early_weight : -jobs_[j].late_weight;
    }
    return gain >= 0;
  }

  // MINSEARCH. A later turn is better for the early jobs and worse for the tardy ones, so the best
  // of both ends bounds the whole interval. The two sides are searched only if their bounds fail.
  bool search_turn(const partition& sets, ticks low, ticks high) {
    const Cost early_bound = early_.side().bound(sets.early, high);
    const Cost tardy_bound = tardy_.side().bound(sets.tardy, low, first_end(sets, low, high));
    if (early_bound + tardy_bound >= incumbent()) return true;
    if (high - low < narrow_) {
      if (!context_.next_iteration()) return false;
      if (search_sides(sets, low, high, tardy_bound) >= incumbent()) return true;
    }
    if (low == high || !counter_.visit()) return !counter_.stopped();
    const ticks middle = low + ((high - low) / 2);
    return search_turn(sets, middle + 1, high) && search_turn(sets, low, middle);
  }

  // A job that would be early at every turn up to `high` cannot be the first tardy one, except
  // after a pause, and before a pause the early jobs had better end at the due date.
  [[nodiscard]] bool may_be_first(std::size_t job, ticks high) const {
    return high >= jobs_.due() || high + jobs_[job].second > jobs_.due();
  }

  [[nodiscard]] ticks first_end(const partition& sets, ticks low, ticks high) const {
    job_set left = sets.tardy;
    while (left != 0 && !may_be_first(lowest(left), high)) left = without_lowest(left);
    return std::max(jobs_.due(), left == 0 ? low : low + jobs_[lowest(left)].second);
  }

  // Returns a bound for the interval, and offers the two orders if that beats the incumbent.
  Cost search_sides(const partition& sets, ticks low, ticks high, Cost tardy_bound) {
    const Cost budget = incumbent();
    const Cost early_cost = early_.least_cost(sets.early, high, budget - tardy_bound);
    if (early_cost >= budget - tardy_bound) return budget;
    typename side_search<tardy_side<Cost>>::choice tardy{.first = {}, .total = 0};
    if (sets.tardy != 0) {
      const auto allowed = [&](const step<Cost>& first) { return may_be_first(first.job, high); };
      tardy = tardy_.choose(sets.tardy, low, budget - early_cost, tardy_bound, allowed);
    }
    if (tardy.total >= budget - early_cost) return budget;
    offer(sets, high, tardy.first);
    return early_cost + tardy.total;
  }

  void offer(const partition& sets, ticks turn, const step<Cost>& first_tardy) {
    order_.clear();
    early_.append_order(sets.early, turn, order_);
    std::reverse(order_.begin(), order_.end());
    if (sets.tardy != 0) {
      order_.push_back(first_tardy.job);
      tardy_.append_order(sets.tardy & ~only(first_tardy.job), first_tardy.time, order_);
    }
    if (counter_.stopped()) return;
    sequence_.clear();
    for (const std::size_t j : order_) sequence_.push_back(jobs_[j].id);
    context_.count_nodes(0, 1);
    context_.offer(sequence_);
  }

  search_context<Cost>& context_;
  problem<Cost> jobs_;
  ticks narrow_ = std::max<ticks>(jobs_[jobs_.size() - 1].second / 8, 1);
  node_counter<Cost> counter_;
  side_search<early_side<Cost>> early_;
  side_search<tardy_side<Cost>> tardy_;
  std::vector<std::size_t> order_;
  std::vector<job_id> sequence_;
};

}  // namespace flowshop::detail::two_machine
