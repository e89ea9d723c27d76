#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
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

/// By job, of `count`, its place in `jobs`, or the size of that if it has none.
[[gnu::noinline]] inline std::vector<job_id> places_of(sequence_view jobs, std::size_t count) {
  std::vector<job_id> places(count, static_cast<job_id>(jobs.size()));
  for (job_id i = 0; i < jobs.size(); ++i) places[jobs[i]] = i;
  return places;
}

/// The numbers below `count` in the order of `before(a, b)`, and rising where that does not decide.
/// It is the one comparison sort of the searches and bounds: alike on every standard library, and
/// compiled once.
[[gnu::noinline]] inline std::vector<job_id> ordered_by(std::size_t count,
                                                        callback<bool(job_id, job_id)> before) {
  std::vector<job_id> jobs = all_jobs(count);
  std::sort(jobs.data(), jobs.data() + count,
            [&](job_id a, job_id b) { return a < b ? !before(b, a) : before(a, b); });
  return jobs;
}

/// `jobs_by` for many jobs, where comparing them misses the cache: a radix sort, which is stable.
[[gnu::noinline]] inline std::vector<job_id> radix_order(std::size_t count,
                                                         callback<std::uint64_t(job_id)> key_of) {
  constexpr unsigned digit = 11;
  constexpr std::uint64_t mask = (1U << digit) - 1;
  struct entry {
    std::uint64_t key;
    job_id job;
  };
  plain_vector<entry> from(count);
  plain_vector<entry> to(count);
  std::uint64_t varying = 0;
  for (job_id j = 0; j < count; ++j) {
    from[j] = {key_of(j), j};
    varying |= from[j].key ^ from[0].key;
  }
  for (unsigned shift = 0; shift < 64 && (varying >> shift) != 0; shift += digit) {
    plain_vector<job_id> starts(mask + 2);
    for (const entry& each : from) ++starts[((each.key >> shift) & mask) + 1];
    for (std::size_t i = 0; i < mask; ++i) starts[i + 1] += starts[i];
    for (const entry& each : from) to[starts[(each.key >> shift) & mask]++] = each;
    from.swap(to);
  }
  std::vector<job_id> jobs(count);
  for (std::size_t i = 0; i < count; ++i) jobs[i] = from[i].job;
  return jobs;
}

/// All jobs by rising key, and equal keys by id.
template <class Key>
std::vector<job_id> jobs_by(const plain_vector<Key>& keys) {
  constexpr std::size_t most_compared = 2000;
  constexpr std::uint64_t sign = std::uint64_t{1} << 63;
  if (keys.size() <= most_compared) {
    return ordered_by(keys.size(),
                      [data = keys.data()](job_id a, job_id b) { return data[a] < data[b]; });
  }
  return radix_order(keys.size(), [&](job_id j) {
    if constexpr (std::is_floating_point_v<Key>) {
      const auto bits = std::bit_cast<std::uint64_t>(keys[j] == 0 ? 0.0 : double{keys[j]});
      return bits < sign ? bits + sign : ~bits;
    } else {
      return static_cast<std::uint64_t>(keys[j]) + (std::is_signed_v<Key> ? sign : 0);
    }
  });
}

/// Orders jobs as Johnson's rule does, which is also the order of sign / min(first, second).
constexpr ticks johnson_key(ticks first, ticks second) {
  return first < second ? std::numeric_limits<ticks>::min() + first : -second;
}

}  // namespace flowshop::detail
