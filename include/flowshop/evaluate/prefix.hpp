#pragma once

#include <span>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {

template <class Cost>
class any_evaluator;

/// The beginning of a sequence, which an evaluator extends. Assigning one prefix of an instance to
/// another allocates nothing.
template <class Cost>
class prefix {
 public:
  /// No jobs yet.
  explicit prefix(const line& rules)
      : jobs_(rules.shop().job_count()),
        placed_(rules.shop().job_count()),
        front_(rules.empty_front().begin(), rules.empty_front().end()),
        declarative_(rules.has(capability::declarative)) {}

  [[nodiscard]] sequence_view jobs() const { return sequence_view(jobs_).first(size_); }
  [[nodiscard]] bool contains(job_id job) const {
    return job < placed_.size() && placed_[job] != 0;
  }
  /// When each machine is free at the earliest, that is without inserted idle time. Empty unless
  /// the line is `declarative`.
  [[nodiscard]] std::span<const ticks> front() const {
    return {front_.data(), declarative_ ? front_.size() : 0};
  }
  /// What its jobs cost as a sequence of their own. No continuation costs less, unless a term on
  /// the last completion falls.
  [[nodiscard]] Cost cost() const { return cost_; }

 private:
  friend class any_evaluator<Cost>;

  std::vector<job_id> jobs_;
  std::vector<unsigned char> placed_;
  std::vector<ticks> front_;
  bool declarative_;
  std::size_t size_ = 0;
  Cost job_costs_ = 0;  // Without the term on the last completion.
  Cost cost_ = 0;
};

}  // namespace flowshop
