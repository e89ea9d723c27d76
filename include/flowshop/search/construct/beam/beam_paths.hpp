#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The jobs that lead to each node, as a tree in an arena of fixed size. Paths soon share their
/// beginnings, so dropping the dead branches frees most of it.
class beam_paths {
 public:
  using path = std::uint32_t;
  static constexpr path empty = 0;
  static constexpr std::size_t bytes_per_step = 12;

  explicit beam_paths(std::size_t capacity)
      : steps_(capacity), renamed_(capacity), capacity_(capacity) {}

  void clear() { size_ = 1; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t room() const { return capacity_ - size_; }

  /// Makes room for `count` steps, and returns the first of their paths, to `set`.
  path reserve(std::size_t count) {
    size_ += count;
    return static_cast<path>(size_ - count);
  }
  void set(path own, path parent, job_id job, bool at_back) {
    steps_[own] = {parent, (2 * job) + (at_back ? 1U : 0U)};
  }

  /// Keeps only the steps that lead to `live`, whose entries are renamed.
  void collect(std::span<path> live) {
    std::fill_n(renamed_.data(), size_, 0);
    for (const path end : live) renamed_[end] = 1;
    for (std::size_t i = size_; i-- > 1;) renamed_[steps_[i].parent] |= renamed_[i];
    renamed_[empty] = empty;
    path kept = 1;
    for (std::size_t i = 1; i < size_; ++i) {
      if (renamed_[i] == 0) continue;
      steps_[kept] = {renamed_[steps_[i].parent], steps_[i].move};
      renamed_[i] = kept++;
    }
    size_ = kept;
    for (path& end : live) end = renamed_[end];
  }

  /// Fills `sequence` but for a gap of `missing` jobs, and returns where that begins.
  std::size_t unwind(path end, std::size_t missing, std::vector<job_id>& sequence) const {
    std::size_t front = 0;
    for (path at = end; at != empty; at = steps_[at].parent) front += 1 - (steps_[at].move % 2);
    const std::size_t gap = front;
    std::size_t back = front + missing;
    for (path at = end; at != empty; at = steps_[at].parent) {
      sequence[steps_[at].move % 2 == 0 ? --front : back++] = steps_[at].move / 2;
    }
    return gap;
  }

 private:
  struct step {
    path parent;
    std::uint32_t move;  // Twice the job, plus 1 if it went to the back.
  };

  raw_scratch<step> steps_;
  raw_scratch<path> renamed_;
  std::size_t capacity_;
  std::size_t size_ = 1;
};

}  // namespace flowshop::detail
