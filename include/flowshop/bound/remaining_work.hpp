#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/model/job_set.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// What the jobs that are not yet scheduled ask of each machine, with neither releases nor set-ups.
template <class = void>
class remaining_work {
 public:
  /// All jobs remain. O(jobs x machines).
  explicit remaining_work(const line& rules)
      : shop_(rules.shop()),
        scheduled_(shop_.job_count()),
        stations_(shop_.machine_count()),
        heads_(shop_.machine_count() * shop_.job_count()),
        tails_(shop_.machine_count() * shop_.job_count()) {
    for (job_id j = 0; j < shop_.job_count(); ++j) {
      for_each_lead(rules, j, [&](machine_id k, const lead& own) {
        heads_[row(k) + j] = rules.length(j) - own.leaves - shop_.time(j, k);
        tails_[row(k) + j] = own.leaves;
        stations_[k].load += shop_.time(j, k);
      });
    }
    for (machine_id k = 0; k < shop_.machine_count(); ++k) {
      find_shortest(&heads_[row(k)], stations_[k].first);
      find_shortest(&tails_[row(k)], stations_[k].last);
    }
  }

  /// O(machines), and O(jobs) for each machine at which `job` had the shortest head or tail.
  void remove(job_id job) {
    scheduled_[job] = true;
    for (machine_id k = 0; k < shop_.machine_count(); ++k) {
      station& here = stations_[k];
      here.load -= shop_.time(job, k);
      if (here.first == job) find_shortest(&heads_[row(k)], here.first);
      if (here.last == job) find_shortest(&tails_[row(k)], here.last);
    }
  }

  /// The remaining jobs, of which there must be one, complete no earlier when they follow `front`.
  [[nodiscard]] ticks makespan_bound(std::span<const ticks> front) const {
    ticks bound = 0;
    for (machine_id k = 0; k < front.size(); ++k) {
      const station& here = stations_[k];
      const visit total{std::max(front[0] + heads_[row(k) + here.first], front[k]), here.load,
                        tails_[row(k) + here.last]};
      bound = std::max(bound, total.span());
    }
    return bound;
  }

 private:
  struct station {
    ticks load = 0;
    job_id first = 0;  // The job with the shortest head.
    job_id last = 0;   // With the shortest tail.
  };

  [[nodiscard]] std::size_t row(machine_id k) const { return k * scheduled_.size(); }

  [[gnu::noinline]] void find_shortest(const ticks* by_job, job_id& shortest) const {
    for (job_id j = 0; j < scheduled_.size(); ++j) {
      if (!scheduled_[j] && (scheduled_[shortest] || by_job[j] < by_job[shortest])) shortest = j;
    }
  }

  instance shop_;
  job_set scheduled_;
  scratch<station> stations_;
  scratch<ticks> heads_;  // By machine, then job: from its start to its start there.
  scratch<ticks> tails_;
};

}  // namespace flowshop::detail
