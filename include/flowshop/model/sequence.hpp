#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Moves the `length` jobs at `from`, so that they begin at `to`.
[[gnu::noinline]] inline void move_block(std::vector<job_id>& jobs, std::size_t from,
                                         std::size_t length, std::size_t to) {
  job_id* data = jobs.data();
  std::rotate(data + std::min(from, to), data + (to < from ? from : from + length),
              data + std::max(from, to) + length);
}

/// How many jobs at their start two sequences share.
inline std::size_t common_front(sequence_view a, sequence_view b) {
  constexpr std::size_t stride = 8;
  const std::size_t most = std::min(a.size(), b.size());
  if (most == 0 || std::memcmp(a.data(), b.data(), most * sizeof(job_id)) == 0) return most;
  std::size_t same = 0;
  while (same + stride <= most && std::memcmp(&a[same], &b[same], stride * sizeof(job_id)) == 0) {
    same += stride;
  }
  while (a[same] == b[same]) ++same;
  return same;
}

/// How many jobs at their end two sequences share.
inline std::size_t common_back(sequence_view a, sequence_view b) {
  constexpr std::size_t stride = 8;
  const std::size_t most = std::min(a.size(), b.size());
  std::size_t same = 0;
  while (same + stride <= most &&
         std::memcmp(a.last(same + stride).data(), b.last(same + stride).data(),
                     stride * sizeof(job_id)) == 0) {
    same += stride;
  }
  while (same < most && a[a.size() - 1 - same] == b[b.size() - 1 - same]) ++same;
  return same;
}

/// Finds unknown and repeated jobs, without allocating. It remembers the last sequence, and looks
/// closely only at the stretch in which the next one differs.
class sequence_guard {
 public:
  explicit sequence_guard(const instance& shop)
      : shop_(shop), last_(shop.job_count()), held_(shop.job_count()) {}

  [[nodiscard]] std::size_t job_count() const { return held_.size(); }
  /// Changes whenever a sequence is not the same as the one before.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  /// Throws `invalid_input` unless the two parts together name known jobs, each once.
  void check(sequence_view sequence, sequence_view more = {}) {
    const sequence_view last(last_.data(), size_);
    const std::size_t front = common_front(last, sequence);
    if (front < size_ || front < sequence.size()) follow(sequence, front);
    mark(more);
    for (const job_id j : more) held_[j] = 0;
  }

  /// As `check`, and no job may be missing.
  void check_complete(sequence_view sequence) {
    check(sequence);
    for (job_id j = 0; j < held_.size(); ++j) {
      require_held(j);
    }
  }

  /// As `check`, and it must have just the `wanted` jobs.
  [[gnu::cold]] void check_same_jobs(sequence_view sequence, sequence_view wanted) {
    check(wanted);
    for (const job_id j : sequence) {
      if (j >= held_.size() || held_[j] != 0) continue;
      fail<invalid_input>({"the sequence holds job ", shop_.jobs()[j].name,
                           ", which is not among the chosen jobs"});
    }
    check(sequence);
    for (const job_id j : wanted) require_held(j);
  }

 private:
  void require_held(job_id j) const {
    if (held_[j] == 0) fail<invalid_input>({"the sequence leaves out job ", shop_.jobs()[j].name});
  }

  void follow(sequence_view sequence, std::size_t front) {
    ++version_;
    const sequence_view old = sequence_view(last_.data(), size_).subspan(front);
    const sequence_view fresh = sequence.subspan(front);
    const std::size_t back = common_back(old, fresh);
    std::uint16_t* held = held_.data();
    for (const job_id j : old.first(old.size() - back)) held[j] = 0;
    mark(fresh.first(fresh.size() - back));
    std::copy(fresh.begin(), fresh.end(), last_.data() + front);
    size_ = sequence.size();
  }

  void mark(sequence_view jobs) {
    const std::span<std::uint16_t> held = held_;
    for (const job_id j : jobs) {
      if (j >= held.size() || held[j] != 0) refuse(j);
      held[j] = 1;
    }
  }

  [[noreturn]] void refuse(job_id j) {
    ++version_;
    size_ = 0;
    std::fill(held_.begin(), held_.end(), 0);
    if (j < shop_.job_count()) {
      fail<invalid_input>({"the sequence holds job ", shop_.jobs()[j].name, " twice"});
    }
    fail<invalid_input>(
        {"the sequence holds job id ", j, ", but ids run from 0 to ", shop_.job_count() - 1});
  }

  instance shop_;
  std::vector<job_id> last_;
  std::size_t size_ = 0;
  plain_vector<std::uint16_t> held_;  // Not bytes, which could alias the sequence.
  std::uint64_t version_ = 0;
};

}  // namespace flowshop::detail
