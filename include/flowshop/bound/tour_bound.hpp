#pragma once

#include <cstddef>
#include <cstdint>

#include <flowshop/bound/matching.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// The makespan of rigid jobs as a tour through the jobs and one more stop, the empty line. It is
/// exact without release dates, and a bound with them. Giving each stop a successor, whether or not
/// that makes one tour, is an assignment problem. Needs `rigid`.
struct tour_relaxation {
  /// O(jobs^2 x (jobs + machines)). If it is interrupted, `cycles.total` is still a bound.
  tour_relaxation(const line& rules, const interruption& interrupted)
      : stops(rules.shop().job_count() + 1) {
    const auto depot = static_cast<job_id>(stops - 1);
    cycles.reset(stops);
    distances.reserve(stops * stops);
    matcher solver(stops);
    for (job_id from = 0; from <= depot; ++from) {
      if (interrupted()) return;
      for (job_id to = 0; to < depot; ++to) {
        distances.push_back(from == depot ? rules.earliest(to) : rules.separation(from, to));
      }
      distances.push_back(0);
      distances[(from * stops) + from] = matching::barred;
      solver.assign(cycles, distances.data(), from, matching::barred / 2);
    }
  }

  std::size_t stops;
  plain_vector<ticks> distances;  ///< Row by row.
  matching cycles;
};

}  // namespace flowshop::detail
