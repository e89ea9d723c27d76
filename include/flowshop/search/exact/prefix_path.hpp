#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The jobs on the way from the root of a tree of prefixes to its deepest node.
class prefix_path {
 public:
  /// `by_last_job`: prefixes of the same jobs compare only if they also end with the same.
  [[gnu::noinline]] prefix_path(std::size_t jobs, bool by_last_job)
      : jobs_(jobs),
        by_last_job_(by_last_job),
        sequence_(jobs),
        rest_(jobs + 1),
        missing_(jobs + 256),
        key_size_((jobs / 64) + (by_last_job ? 2 : 1)),
        key_(key_size_) {
    std::fill_n(missing_.data(), jobs, 1);
  }

  [[nodiscard]] std::size_t depth() const { return depth_; }
  [[nodiscard]] sequence_view placed() const { return {sequence_.data(), depth_}; }
  /// 1 for each job that is not placed. 256 entries of 0 follow.
  [[nodiscard]] const std::uint8_t* missing() const { return missing_.data(); }
  /// The placed jobs among the first 64, a bit each.
  [[nodiscard]] std::uint64_t first_word() const { return key_[0]; }

  void push(job_id job) { toggle(sequence_[depth_++] = job); }
  void rewind(std::size_t depth) {
    while (depth_ > depth) toggle(sequence_[--depth_]);
  }

  /// The missing jobs, until the next call.
  sequence_view list_rest() {
    job_id* to = rest_.data();
    const std::uint8_t* missing = missing_.data();
    for (job_id j = 0, count = static_cast<job_id>(jobs_); j < count; ++j) {
      *to = j;
      to += missing[j];
    }
    return {rest_.data(), jobs_ - depth_};
  }

  /// Equal for the prefixes that may dominate each other.
  std::span<const std::uint64_t> key() {
    if (by_last_job_) key_[key_size_ - 1] = sequence_[depth_ - 1];
    return {key_.data(), key_size_};
  }

 private:
  void toggle(job_id job) {
    missing_[job] ^= 1U;
    key_[job / 64] ^= std::uint64_t{1} << (job % 64);
  }

  std::size_t jobs_;
  bool by_last_job_;
  std::size_t depth_ = 0;
  scratch<job_id> sequence_;
  scratch<job_id> rest_;
  scratch<std::uint8_t> missing_;
  std::size_t key_size_;
  scratch<std::uint64_t> key_;
};

}  // namespace flowshop::detail
