#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop::detail {

/// Moves the `length` jobs at `from`, so that they begin at `to`.
[[gnu::noinline]] inline void move_block(std::vector<job_id>& jobs, std::size_t from,
                                         std::size_t length, std::size_t to) {
  job_id* data = jobs.data();
  std::rotate(data + std::min(from, to), data + (to < from ? from : from + length),
              data + std::max(from, to) + length);
}

/// Finds unknown and repeated jobs in O(length), without allocating.
class sequence_guard {
 public:
  explicit sequence_guard(const instance& shop) : shop_(shop), seen_in_(shop.job_count()) {}

  [[nodiscard]] std::size_t job_count() const { return seen_in_.size(); }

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
        fail<invalid_input>({"the sequence leaves out job ", shop_.jobs()[j].name});
      }
    }
  }

 private:
  [[noreturn]] void refuse(job_id j) const {
    if (j < shop_.job_count()) {
      fail<invalid_input>({"the sequence holds job ", shop_.jobs()[j].name, " twice"});
    }
    fail<invalid_input>(
        {"the sequence holds job id ", j, ", but ids run from 0 to ", shop_.job_count() - 1});
  }

  instance shop_;
  std::vector<std::uint64_t> seen_in_;
  std::uint64_t round_ = 0;
};

}  // namespace flowshop::detail
