#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// Don't-look bits (Bentley 1992, "Fast Algorithms for Geometric Traveling Salesman Problems"): the
/// jobs that a local search has yet to look at. A change activates the jobs beside it, so the work
/// follows the size of a change and not the size of the shop.
class active_jobs {
 public:
  explicit active_jobs(std::size_t jobs) : is_active_(jobs) { queue_.reserve(jobs); }

  [[nodiscard]] bool empty() const { return queue_.empty(); }

  /// The job at `position` and the one before it, as far as there are any.
  void add_joint(sequence_view jobs, std::size_t position) {
    for (std::size_t i = position == 0 ? 0 : position - 1; i <= position && i < jobs.size(); ++i) {
      if (std::exchange(is_active_[jobs[i]], 1) == 0) queue_.push_back(jobs[i]);
    }
  }

  /// Takes one at random.
  job_id draw(random_source& random) {
    std::swap(queue_[random.below(queue_.size())], queue_.back());
    const job_id job = queue_.back();
    queue_.pop_back();
    is_active_[job] = 0;
    return job;
  }

 private:
  std::vector<job_id> queue_;
  plain_vector<std::uint8_t> is_active_;
};

}  // namespace flowshop::detail
