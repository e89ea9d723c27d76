#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/model/plan.hpp>

namespace flowshop {

/// How a plan differs from the old one.
struct plan_changes {
  struct completion {
    job_id job;
    ticks before;
    ticks now;
  };

  /// The fewest jobs without which each machine has the others in their old order.
  std::vector<job_id> moved;
  std::vector<job_id> added;            ///< Accepted, and not in the old plan.
  std::vector<job_id> dropped;          ///< In the old plan, and now rejected.
  std::vector<std::string> removed;     ///< In the old plan, and no more in the book.
  std::vector<completion> completions;  ///< Those that have changed.
};

namespace detail {

/// Which jobs of a sequence have left their old place.
class old_order {
 public:
  old_order(const std::vector<std::vector<job_id>>& sequences, std::size_t jobs) : known_(jobs) {
    for (const std::vector<job_id>& own : sequences) {
      places_.push_back(places_of(own, jobs));
      sizes_.push_back(own.size());
      for (const job_id job : own) known_[job] = true;
    }
  }

  [[nodiscard]] bool knows(job_id job) const { return known_[job]; }

  /// Those of sequence `index` that were not in it, and those outside a longest subsequence that
  /// keeps the old order. New jobs do not count.
  [[nodiscard]] std::vector<job_id> moved(std::size_t index, sequence_view jobs) const {
    const std::vector<job_id>& places = places_[index];
    std::vector<std::size_t> ends;  // Of the best rising subsequence of each length.
    std::vector<std::size_t> before(jobs.size());
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      if (places[jobs[i]] == sizes_[index]) continue;
      const auto end = std::partition_point(ends.begin(), ends.end(), [&](std::size_t at) {
        return places[jobs[at]] < places[jobs[i]];
      });
      before[i] = end == ends.begin() ? jobs.size() : end[-1];
      (end == ends.end() ? ends.emplace_back() : *end) = i;
    }
    std::vector<job_id> others;
    std::size_t kept = ends.empty() ? jobs.size() : ends.back();
    for (std::size_t i = jobs.size(); i-- > 0;) {
      if (i == kept) {
        kept = before[i];
      } else if (knows(jobs[i])) {
        others.push_back(jobs[i]);
      }
    }
    return others;
  }

  [[nodiscard]] double distance(const plan& given) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < given.lines.size(); ++i) count += moved(i, given.lines[i]).size();
    return static_cast<double>(count);
  }

 private:
  std::vector<std::vector<job_id>> places_;  // By sequence, then job.
  std::vector<std::size_t> sizes_;
  std::vector<bool> known_;
};

}  // namespace detail
}  // namespace flowshop
