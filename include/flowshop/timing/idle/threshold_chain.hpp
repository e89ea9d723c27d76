#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/idle/link.hpp>

namespace flowshop::detail {

/// Idle insertion for convex costs on a long chain (see link.hpp), where pooling takes quadratic
/// time. Less the gaps, completions rise along the chain, so those after any threshold are a
/// suffix: the one that gains most from one more tick there. Halving the range of times then solves
/// the whole chain in O(n log horizon), but from nothing each time that `cost` is called.
template <class Cost>
class threshold_chain {
  using cost_type = Cost;

 public:
  explicit threshold_chain(const job_costs<Cost>& costs)
      : costs_(&costs),
        members_(costs.terms().size() + 1),
        jobs_(members_.size()),
        shifts_(members_.size()),
        before_(members_.size()),
        after_(members_.size()) {}

  void clear(direction way) {
    sign_ = static_cast<ticks>(way);
    length_ = 0;
  }

  void push(const chain_link& next) {
    const member& last = members_[length_];
    const ticks shift = last.shift + next.gap;
    const ticks own = std::clamp(sign_ * costs_->terms()[next.job].target, next.low, next.high);
    const cost_type alone = last.alone + (*costs_)(next.job, sign_ * own);
    members_[++length_] = {shift, next.low - shift, next.high - shift, alone};
    jobs_[length_] = next.job;
    shifts_[length_] = sign_ * shift;
  }

  [[nodiscard]] cost_type bound() const { return members_[length_].alone; }

  [[nodiscard]] cost_type cost() {
    split(1, length_ + 1, -infinite_cost<ticks>, infinite_cost<ticks>);
    cost_type total = 0;
    for (std::size_t i = 1; i <= length_; ++i) {
      total += (*costs_)(jobs_[i], (sign_ * members_[i].at) + shifts_[i]);
    }
    return total;
  }

  /// After `cost`.
  void completions(std::span<ticks> out) const {
    for (std::size_t i = 1; i <= length_; ++i) out[i - 1] = members_[i].at + members_[i].shift;
  }

  void save() { saved_ = length_; }
  void restore() { length_ = saved_; }

 private:
  // Times are less `shift`, the sum of the gaps.
  struct member {
    ticks shift = 0;
    ticks low = 0;
    ticks high = 0;
    cost_type alone = 0;  // Of it and all before it, each at its own best time.
    ticks at = 0;
  };

  // Places the members from `first` to before `end`, which are known to lie from `low` to `high`.
  void split(std::size_t first, std::size_t end, ticks low, ticks high) {
    if (first == end) return;
    low = std::max(low, members_[first].low);
    high = std::min(high, members_[end - 1].high);
    if (low == high) {
      for (std::size_t i = first; i < end; ++i) members_[i].at = low;
      return;
    }
    const ticks threshold = low + ((high - low) / 2);
    // The members whose windows hold both the threshold and the tick after it.
    std::size_t open = first;
    std::size_t forced_from = end;
    while (open < end && members_[open].high <= threshold) ++open;
    while (forced_from > open && members_[forced_from - 1].low > threshold) --forced_from;
    const sequence_view jobs(jobs_.data() + open, forced_from - open);
    costs_->each(jobs, shifts_.data() + open, sign_ * threshold, before_.data());
    costs_->each(jobs, shifts_.data() + open, sign_ * (threshold + 1), after_.data());
    std::size_t later = forced_from;
    cost_type change = 0;  // From moving the members from i to before `later` past the threshold.
    for (std::size_t i = forced_from; i-- > open;) {
      change += after_[i - open] - before_[i - open];
      if (change < 0) {
        later = i;
        change = 0;
      }
    }
    split(first, later, low, threshold);
    split(later, end, threshold + 1, high);
  }

  const job_costs<Cost>* costs_;
  std::vector<member> members_;  // From entry 1, as are the next two.
  scratch<job_id> jobs_;
  scratch<ticks> shifts_;  // In real time.
  scratch<Cost> before_;
  scratch<Cost> after_;
  std::size_t length_ = 0;
  std::size_t saved_ = 0;
  ticks sign_ = 1;
};

}  // namespace flowshop::detail
