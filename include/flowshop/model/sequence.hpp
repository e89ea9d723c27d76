#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop::detail {

/// 0, 1, ..., count - 1.
inline std::vector<job_id> all_jobs(std::size_t count) {
  std::vector<job_id> jobs(count);
  std::iota(jobs.begin(), jobs.end(), job_id{0});
  return jobs;
}

/// Sorts jobs by rising `keys[job]`, and equal keys by id, alike on every standard library.
template <class Key>
void sort_by_key(std::vector<job_id>& jobs, const std::vector<Key>& keys) {
  std::sort(jobs.begin(), jobs.end(), [&](job_id a, job_id b) {
    return keys[a] < keys[b] || (!(keys[b] < keys[a]) && a < b);
  });
}

/// Moves the `length` jobs at `from`, so that they begin at `to`.
inline void move_block(std::vector<job_id>& jobs, std::size_t from, std::size_t length,
                       std::size_t to) {
  job_id* data = jobs.data();
  if (to < from) {
    std::rotate(data + to, data + from, data + from + length);
  } else {
    std::rotate(data + from, data + from + length, data + to + length);
  }
}

/// Finds unknown and repeated jobs in O(length), without allocating.
class sequence_guard {
 public:
  explicit sequence_guard(const instance& shop) : shop_(shop), seen_in_(shop.job_count()) {}

  /// Throws `invalid_input` unless the two parts together name known jobs, each once.
  void check(sequence_view sequence, sequence_view more = {}) {
    const std::uint64_t round = ++round_;
    const std::span<std::uint64_t> seen_in = seen_in_;
    for (const sequence_view part : {sequence, more}) {
      for (const job_id j : part) {
        if (j >= seen_in.size() || seen_in[j] == round) refuse(j);
        seen_in[j] = round;
      }
    }
  }

  /// As `check`, and no job may be missing.
  void check_complete(sequence_view sequence) {
    check(sequence);
    for (job_id j = 0; j < seen_in_.size(); ++j) {
      if (seen_in_[j] != round_) {
        throw invalid_input("the sequence leaves out job " + shop_.jobs()[j].name);
      }
    }
  }

 private:
  [[noreturn]] void refuse(job_id j) const {
    if (j < shop_.job_count()) {
      throw invalid_input("the sequence holds job " + shop_.jobs()[j].name + " twice");
    }
    throw invalid_input("the sequence holds job id " + std::to_string(j) +
                        ", but ids run from 0 to " + std::to_string(shop_.job_count() - 1));
  }

  instance shop_;
  std::vector<std::uint64_t> seen_in_;
  std::uint64_t round_ = 0;
};

}  // namespace flowshop::detail
