#pragma once

#include <algorithm>
#include <cstddef>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Whichever jobs reach a machine last, it has their loads to do from the first of their heads on.
/// O(jobs log jobs).
inline ticks late_arrivals_bound(const plain_vector<visit>& stays) {
  plain_vector<ticks> keys(stays.size());
  for (job_id j = 0; j < stays.size(); ++j) keys[j] = -stays[j].head;
  ticks bound = 0;
  visit total = visit::none();
  for (const job_id j : jobs_by(keys)) {
    total.add(stays[j]);
    bound = std::max(bound, total.span());
  }
  return bound;
}

/// The least time from the start on one machine to the end on a later one, if those between could
/// take any number of jobs at once. Johnson's rule, with that delay added to both times, finds it
/// (Lageweg, Lenstra and Rinnooy Kan 1978, "A General Bounding Scheme for the Permutation Flow-Shop
/// Problem"). O(jobs log jobs).
inline ticks two_machine_span(const plain_vector<visit>& first, const plain_vector<visit>& second) {
  constexpr ticks far = ticks{1} << 62;
  const auto delay = [&](job_id j) { return first[j].tail - second[j].tail - second[j].load; };
  plain_vector<ticks> keys(first.size());
  for (job_id j = 0; j < first.size(); ++j) {
    const ticks shorter = std::min(first[j].load, second[j].load) + delay(j);
    keys[j] = first[j].load < second[j].load ? shorter - far : far - shorter;
  }
  ticks first_end = 0;
  ticks second_end = -far;
  for (const job_id j : jobs_by(keys)) {
    first_end += first[j].load;
    second_end = std::max(second_end, first_end + delay(j)) + second[j].load;
  }
  return second_end;
}

}  // namespace flowshop::detail
