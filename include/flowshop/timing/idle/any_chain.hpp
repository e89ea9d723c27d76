#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <flowshop/model/types.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/idle/link.hpp>

namespace flowshop::detail {

/// The interface of link.hpp, for the chains beside whose work a virtual call does not count. One
/// scan then serves them all.
template <class Cost>
class any_chain {
 public:
  any_chain() = default;
  any_chain(const any_chain&) = delete;
  any_chain& operator=(const any_chain&) = delete;
  virtual ~any_chain() = default;

  virtual void clear(direction way) = 0;
  virtual void push(const chain_link& next) = 0;
  virtual Cost cost() = 0;
  [[nodiscard]] virtual Cost bound() const = 0;
  /// After `cost`.
  virtual void completions(std::span<ticks> out) const = 0;
  virtual void save() = 0;
  virtual void restore() = 0;
};

/// A chain that only records its links, for a `cost` that solves it from nothing. Its bound has
/// each job at its own best time.
template <class Cost>
class lazy_chain : public any_chain<Cost> {
 public:
  void clear(direction way) final {
    sign_ = static_cast<ticks>(way);
    length_ = 0;
  }

  void push(const chain_link& next) final {
    const member& last = members_[length_];
    const ticks shift = (sign_ * shifts_[length_]) + next.gap;
    const ticks turn = std::clamp(sign_ * costs_->terms()[next.job].target, next.low, next.high);
    const Cost alone = last.alone + (*costs_)(next.job, sign_ * turn);
    members_[++length_] = {next.low - shift, turn - shift, next.high - shift, alone};
    jobs_[length_] = next.job;
    shifts_[length_] = sign_ * shift;
  }

  [[nodiscard]] Cost bound() const final { return members_[length_].alone; }

  void completions(std::span<ticks> out) const final {
    for (std::size_t i = 1; i <= length_; ++i) out[i - 1] = members_[i].at + shifts_[i];
  }

  void save() final { saved_ = length_; }
  void restore() final { length_ = saved_; }

 protected:
  // Times are less the sum of the gaps.
  struct member {
    ticks low = 0;
    ticks turn = 0;  // Its own best time.
    ticks high = 0;
    Cost alone = 0;  // Of it and all before it, each at that time.
    ticks at = 0;    // For `cost` to set.
  };

  explicit lazy_chain(const job_costs<Cost>& costs)
      : costs_(&costs),
        members_(costs.terms().size() + 1),
        jobs_(costs.terms().size() + 1),
        shifts_(costs.terms().size() + 1) {}

  [[nodiscard]] Cost cost_at(std::size_t i, ticks at) const {
    return (*costs_)(jobs_[i], (sign_ * at) + shifts_[i]);
  }

  const job_costs<Cost>* costs_;
  scratch<member> members_;  // From entry 1, as are the next two.
  scratch<job_id> jobs_;
  scratch<ticks> shifts_;  // The sums of the gaps, in real time.
  std::size_t length_ = 0;
  ticks sign_ = 1;

 private:
  std::size_t saved_ = 0;
};

}  // namespace flowshop::detail
