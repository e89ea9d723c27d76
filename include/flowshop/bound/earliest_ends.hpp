#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/bound/real_floors.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// When each job can complete in each position after a front: no earlier than the shortest loads
/// before it allow on any machine, and at the root its `position_floors`. Needs
/// `line_is_relaxation`.
class earliest_ends {
 public:
  /// For up to `most` jobs at a time.
  earliest_ends(std::size_t most, std::size_t machines)
      : visits_(most * machines), queue_(most + 1), ends_(most * most) {}

  /// O(jobs^2 x machines).
  [[gnu::noinline]] void find(const line& rules, std::span<const ticks> front, sequence_view jobs) {
    count_ = jobs.size();
    for (std::size_t i = 0; i < count_; ++i) {
      follow_route(rules, front, jobs[i],
                   [&](machine_id k, const visit& stay) { visits_[(k * count_) + i] = stay; });
    }
    std::fill_n(ends_.data(), count_ * count_, 0);
    for (machine_id k = 0; k < front.size(); ++k) queue_at({&visits_[k * count_], count_});
    if (real_rules_of(rules) == nullptr || count_ < rules.shop().job_count()) return;
    for (machine_id k = 0; k < front.size(); ++k) {
      raise_to_floors({&visits_[k * count_], count_}, position_floors(rules, k));
    }
  }

  /// Of the i-th job.
  [[nodiscard]] ticks at(std::size_t i, std::size_t position) const {
    return ends_[(i * count_) + position];
  }
  /// When the i-th job leaves a machine if it goes first.
  [[nodiscard]] ticks leaves(std::size_t i, machine_id k) const {
    const visit& stay = visits_[(k * count_) + i];
    return stay.head + stay.load;
  }

 private:
  // Raises each job's completion in each position to what one machine allows.
  void queue_at(std::span<const visit> stays) {
    const std::size_t count = stays.size();
    ticks* queue = queue_.data();
    queue[0] = std::numeric_limits<ticks>::max();
    for (std::size_t i = 0; i < count; ++i) {
      queue[0] = std::min(queue[0], stays[i].head);
      std::size_t at = i + 1;
      for (; at > 1 && queue[at - 1] > stays[i].load; --at) queue[at] = queue[at - 1];
      queue[at] = stays[i].load;
    }
    for (std::size_t i = 0; i < count; ++i) queue[i + 1] += queue[i];
    ticks* end = ends_.data();
    for (const visit stay : stays) {
      for (std::size_t at = 0; at < count; ++at, ++end) {
        const ticks leaves = std::max(std::max(queue[at], stay.head) + stay.load, queue[at + 1]);
        *end = std::max(*end, leaves + stay.tail);
      }
    }
  }

  void raise_to_floors(std::span<const visit> stays, const plain_vector<ticks>& floors) {
    ticks* end = ends_.data();
    for (const visit stay : stays) {
      for (std::size_t at = 0; at < stays.size(); ++at, ++end) {
        *end = std::max(*end, floors[at] + stay.tail);
      }
    }
  }

  std::size_t count_ = 0;
  scratch<visit> visits_;  // By machine, then job.
  scratch<ticks> queue_;
  scratch<ticks> ends_;  // By job, then position.
};

}  // namespace flowshop::detail
