#pragma once

#include <algorithm>
#include <cstddef>

#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// For all insertions of a block at once, when the machines that never idle start and end, in
/// O(jobs x machines); after Pan and Ruiz 2014, "An effective iterated greedy algorithm for the
/// mixed no-idle permutation flowshop scheduling problem". From the start of one such machine to
/// the end of the next is the makespan of the flow shop between them, which heads and tails give.
template <class = void>
class no_idle_paths {
 public:
  explicit no_idle_paths(const line& rules)
      : rules_(rules),
        machines_(rules.shop().machine_count()),
        stride_(rules.shop().job_count() + 1),
        times_((machines_ + 1) * stride_),
        heads_(machines_ * stride_),
        tails_(machines_ * stride_),
        zeros_(stride_ + 1),
        clocks_(stride_),
        longest_(stride_),
        result_(stride_) {}

  /// `sequence` becomes the base, whose first `same` jobs have not changed.
  void rebase(sequence_view sequence, std::size_t same) {
    size_ = sequence.size();
    for (std::size_t i = same; i < size_; ++i) {
      const job& data = rules_.shop().jobs()[sequence[i]];
      for (machine_id k = 0; k < machines_; ++k) row(times_, k)[i] = data.times[k];
      row(times_, machines_)[i] = data.release;
    }
  }

  /// By position from `first` to `last`: the makespan if `to_the_end`, and otherwise when the last
  /// machine that never idles starts.
  const ticks* insertions(sequence_view block, std::size_t first, std::size_t last,
                          bool to_the_end) {
    block_ = block;
    first_ = first;
    last_ = last;
    bool begun = false;
    for (machine_id from = 0, to = 0; to < machines_; ++to) {
      const bool closes = to_the_end && to + 1 == machines_;
      if (!closes && !rules_.never_idles(to)) continue;
      find_tails(from, to);
      find_longest(from, to, !begun);
      for (std::size_t p = first; p <= last; ++p) {
        result_[p] = longest_[p] + (begun ? result_[p] : 0);
      }
      const auto ready = rules_.empty_front().subspan(from + 1, to - from);
      if (begun && *std::max_element(ready.begin(), ready.end()) > 0) {
        find_longest(from + 1, to, true);
        for (std::size_t p = first; p <= last; ++p) result_[p] = std::max(result_[p], longest_[p]);
      }
      if (closes) break;
      ticks work = 0;
      for (std::size_t i = 0; i < size_; ++i) work += row(times_, to)[i];
      for (const job_id job : block) work += rules_.shop().time(job, to);
      for (std::size_t p = first; p <= last; ++p) result_[p] -= work;
      from = to;
      begun = true;
    }
    return result_.data();
  }

 private:
  [[nodiscard]] ticks* row(const scratch<ticks>& table, machine_id k) const {
    return &table[k * stride_];
  }

  void find_tails(machine_id from, machine_id to) {
    for (machine_id k = to + 1; k-- > from;) {
      const ticks* times = row(times_, k);
      const ticks* next = k == to ? zeros_.data() : row(tails_, k + 1);
      ticks* tails = row(tails_, k);
      ticks tail = tails[size_] = 0;
      for (std::size_t i = size_; i-- > first_;) {
        tails[i] = tail = std::max(tail, next[i]) + times[i];
      }
    }
  }

  // The makespans on those machines. If `dated`, their ready times count, and releases on the first
  // of the line; otherwise all is free from 0.
  void find_longest(machine_id from, machine_id to, bool dated) {
    const instance& shop = rules_.shop();
    const bool released = dated && from == 0 && shop.has_releases();
    const std::size_t first = first_;
    const std::size_t last = last_;
    const ticks* arrivals = released ? row(times_, machines_) : zeros_.data();
    for (machine_id k = from; k <= to; ++k) {
      const ticks* times = row(times_, k);
      ticks* heads = row(heads_, k);
      ticks free = heads[0] = dated ? rules_.empty_front()[k] : 0;
      for (std::size_t i = 0; i < last; ++i) {
        heads[i + 1] = free = std::max(free, arrivals[i]) + times[i];
      }
      arrivals = heads + 1;
    }
    ticks* clocks = clocks_.data();
    ticks* longest = longest_.data();
    std::fill(longest + first, longest + last + 1, 0);
    for (const job_id job : block_) {
      std::fill(clocks + first, clocks + last + 1, released ? shop.release(job) : 0);
      for (machine_id k = from; k <= to; ++k) {
        const ticks time = shop.time(job, k);
        const ticks* tails = row(tails_, k);
        ticks* heads = row(heads_, k);
        for (std::size_t p = first; p <= last; ++p) {
          const ticks end = heads[p] = clocks[p] = std::max(heads[p], clocks[p]) + time;
          longest[p] = std::max(longest[p], end + tails[p]);
        }
      }
    }
    ticks by_releases = 0;
    for (std::size_t p = size_; released && p-- > first;) {
      by_releases = std::max(by_releases, row(times_, machines_)[p] + row(tails_, 0)[p]);
      if (p <= last) longest[p] = std::max(longest[p], by_releases);
    }
  }

  const line& rules_;
  std::size_t machines_;
  std::size_t stride_;
  scratch<ticks> times_;  // By machine, then position in the base. The releases follow.
  scratch<ticks> heads_;
  scratch<ticks> tails_;
  scratch<ticks> zeros_;
  scratch<ticks> clocks_;
  scratch<ticks> longest_;
  scratch<ticks> result_;
  std::size_t size_ = 0;
  sequence_view block_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
};

}  // namespace flowshop::detail
