#pragma once

#include <span>
#include <vector>

#include <flowshop/model/job_set.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {

template <class Objective, class Timing>
class evaluator;

/// The beginning of a sequence, which an evaluator extends. Assigning one prefix of an instance to
/// another allocates nothing.
template <class Cost>
class prefix {
 public:
  /// No jobs yet.
  explicit prefix(const line& rules)
      : jobs_(rules.shop().job_count()),
        placed_(rules.shop().job_count()),
        front_(rules.empty_front().begin(), rules.empty_front().end()) {}

  [[nodiscard]] sequence_view jobs() const { return sequence_view(jobs_).first(size_); }
  [[nodiscard]] bool contains(job_id job) const { return job < placed_.size() && placed_[job]; }
  /// When each machine is free at the earliest, that is without inserted idle time.
  [[nodiscard]] std::span<const ticks> front() const { return front_; }
  /// What its jobs cost as a sequence of their own. No continuation costs less.
  [[nodiscard]] Cost cost() const { return cost_; }

 private:
  template <class, class>
  friend class evaluator;

  std::vector<job_id> jobs_;
  detail::job_set placed_;
  std::vector<ticks> front_;
  std::size_t size_ = 0;
  Cost cost_ = 0;
};

}  // namespace flowshop
