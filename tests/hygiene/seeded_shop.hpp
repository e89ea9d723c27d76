#pragma once

#include <cstddef>
#include <vector>

#include <flowshop/flowshop.hpp>

/// Too large to be proved at once, so that the result depends on every step of a search.
/// `longest` decides the width of the vector lanes.
inline flowshop::instance seeded_shop(flowshop::ticks longest) {
  constexpr int job_count = 37;
  constexpr int machine_count = 6;
  flowshop::random_source random(2);
  std::vector<flowshop::job> jobs(job_count);
  for (flowshop::job& job : jobs) {
    for (int k = 0; k < machine_count; ++k) job.times.push_back(random.between(0, longest));
    for (int k = 1; k < machine_count; ++k) job.lags.push_back(random.between(0, longest));
    job.due = random.between(0, longest * job_count * 2 / 3);
    job.tardiness_weight = random.between(1, 3);
    job.earliness_weight = random.between(1, 3);
  }
  return flowshop::instance(jobs);
}
