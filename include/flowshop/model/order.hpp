#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// 0, 1, ..., count - 1.
[[gnu::noinline]] inline std::vector<job_id> all_jobs(std::size_t count) {
  std::vector<job_id> jobs(count);
  for (job_id j = 0; j < count; ++j) jobs[j] = j;
  return jobs;
}

/// The numbers below `count` in the order of `before(a, b)`, and rising where that does not decide.
/// It is the one sort of the searches and bounds: alike on every standard library, and compiled
/// once.
[[gnu::noinline]] inline std::vector<job_id> ordered_by(std::size_t count,
                                                        callback<bool(job_id, job_id)> before) {
  std::vector<job_id> jobs = all_jobs(count);
  std::sort(jobs.data(), jobs.data() + count,
            [&](job_id a, job_id b) { return a < b ? !before(b, a) : before(a, b); });
  return jobs;
}

/// All jobs by rising key, and equal keys by id.
template <class Key>
std::vector<job_id> jobs_by(const plain_vector<Key>& keys) {
  return ordered_by(keys.size(),
                    [data = keys.data()](job_id a, job_id b) { return data[a] < data[b]; });
}

/// Orders jobs as Johnson's rule does, which is also the order of sign / min(first, second).
constexpr ticks johnson_key(ticks first, ticks second) {
  return first < second ? std::numeric_limits<ticks>::min() + first : -second;
}

}  // namespace flowshop::detail
