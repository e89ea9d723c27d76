#pragma once

#include <algorithm>
#include <cstddef>

#include <flowshop/model/types.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/idle/any_chain.hpp>
#include <flowshop/timing/idle/link.hpp>

namespace flowshop::detail {

/// Idle insertion for convex costs on a long chain (see link.hpp), where pooling takes quadratic
/// time. Less the gaps, completions rise along the chain, so those after any threshold are a
/// suffix: the one that gains most from one more tick there. Halving the range of times then solves
/// the whole chain in O(n log horizon), but from nothing each time that `cost` is called.
template <class Cost>
class threshold_chain final : public lazy_chain<Cost> {
 public:
  explicit threshold_chain(const job_costs<Cost>& costs)
      : lazy_chain<Cost>(costs), before_(costs.terms().size()), after_(costs.terms().size()) {}

  Cost cost() override {
    split(1, length_ + 1, -infinite_cost<ticks>, infinite_cost<ticks>);
    Cost total = 0;
    for (std::size_t i = 1; i <= length_; ++i) total += this->cost_at(i, members_[i].at);
    return total;
  }

 private:
  using lazy_chain<Cost>::costs_;
  using lazy_chain<Cost>::members_;
  using lazy_chain<Cost>::jobs_;
  using lazy_chain<Cost>::shifts_;
  using lazy_chain<Cost>::length_;
  using lazy_chain<Cost>::sign_;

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
    Cost change = 0;  // From moving the members from i to before `later` past the threshold.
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

  scratch<Cost> before_;
  scratch<Cost> after_;
};

}  // namespace flowshop::detail
