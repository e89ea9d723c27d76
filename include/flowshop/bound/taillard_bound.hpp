#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <flowshop/model/job_set.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {
namespace detail {

/// What the jobs that are not yet scheduled ask of each machine.
class remaining_work {
 public:
  /// All jobs remain. O(jobs x machines).
  explicit remaining_work(const line& rules)
      : shop_(rules.shop()),
        scheduled_(shop_.job_count()),
        loads_(shop_.machine_count()),
        heads_(loads_.size(), {.by_job = std::vector<ticks>(scheduled_.size())}),
        tails_(heads_) {
    for (job_id j = 0; j < scheduled_.size(); ++j) {
      ticks clock = 0;
      for (machine_id k = 0; k < loads_.size(); ++k) {
        clock += rules.pause_before(j, k);
        heads_[k].by_job[j] = clock;
        clock += shop_.time(j, k);
        tails_[k].by_job[j] = rules.length(j) - clock;
        loads_[k] += shop_.time(j, k);
      }
    }
    for (machine_id k = 0; k < loads_.size(); ++k) {
      find_shortest(heads_[k]);
      find_shortest(tails_[k]);
    }
  }

  /// O(machines), and O(jobs) for each machine at which `job` had the shortest head or tail.
  void remove(job_id job) {
    scheduled_[job] = true;
    for (machine_id k = 0; k < loads_.size(); ++k) {
      loads_[k] -= shop_.time(job, k);
      if (heads_[k].shortest == job) find_shortest(heads_[k]);
      if (tails_[k].shortest == job) find_shortest(tails_[k]);
    }
  }

  /// The remaining jobs, of which there must be one, complete no earlier when they follow `front`.
  [[nodiscard]] ticks makespan_bound(std::span<const ticks> front) const {
    ticks bound = 0;
    for (machine_id k = 0; k < loads_.size(); ++k) {
      const ticks start = std::max(front[0] + heads_[k].least(), front[k]);
      bound = std::max(bound, start + loads_[k] + tails_[k].least());
    }
    return bound;
  }

 private:
  // Each job's time before or after one machine.
  struct spans {
    std::vector<ticks> by_job;
    job_id shortest = 0;

    [[nodiscard]] ticks least() const { return by_job[shortest]; }
  };

  void find_shortest(spans& among) const {
    for (job_id j = 0; j < scheduled_.size(); ++j) {
      if (!scheduled_[j] && (scheduled_[among.shortest] || among.by_job[j] < among.least())) {
        among.shortest = j;
      }
    }
  }

  instance shop_;
  job_set scheduled_;
  std::vector<ticks> loads_;
  std::vector<spans> heads_;
  std::vector<spans> tails_;
};

}  // namespace detail

/// No sequence that begins with `scheduled` has a lower makespan: Taillard's machine bound, as
/// Schaller and Valente adapt it to busy machines. O(jobs x machines) when nothing is scheduled,
/// and at worst that again for each scheduled job.
[[nodiscard]] inline ticks taillard_bound(const line& rules, sequence_view scheduled = {}) {
  detail::sequence_guard(rules.shop()).check(scheduled);
  detail::remaining_work work(rules);
  std::vector<ticks> front(rules.empty_front().begin(), rules.empty_front().end());
  for (const job_id j : scheduled) {
    rules.advance(front, j);
    work.remove(j);
  }
  return scheduled.size() == rules.shop().job_count() ? front.back() : work.makespan_bound(front);
}

}  // namespace flowshop
