#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Holds sequences to an instance's precedence, in O(jobs + arcs) a call and without allocating. A
/// job that a sequence leaves out still keeps the jobs before it ahead of those after it.
class order_guard {
 public:
  /// The positions from `first` to `last`; none if `first` is the greater.
  struct window {
    std::size_t first = 0;
    std::size_t last = std::numeric_limits<std::size_t>::max();
  };

  [[gnu::noinline]] explicit order_guard(const instance& shop) : shop_(shop) {
    if (!shop.has_precedence()) return;
    jobs_.resize(shop.job_count());
    mended_.resize(shop.job_count());
    for (const job_id j : mend(all_jobs(shop.job_count()))) {
      if (!shop.predecessors(j).empty() || !shop.successors(j).empty()) linked_.push_back(j);
    }
  }

  [[nodiscard]] bool applies() const { return !jobs_.empty(); }

  /// Whether the sequence keeps every precedence. It is the one that the members below speak of.
  [[gnu::noinline]] bool read(sequence_view sequence) {
    for (const job_id j : linked_) jobs_[j].place = absent;
    for (std::uint32_t i = 0; i < sequence.size(); ++i) jobs_[sequence[i]].place = i;
    bool kept = true;
    for (const job_id j : linked_) {
      entry& own = jobs_[j];
      own.first = 0;
      for (const job_id before : shop_.predecessors(j)) {
        const entry& other = jobs_[before];
        own.first = std::max(own.first, other.place == absent ? other.first : other.place + 1);
      }
      kept = kept && own.first <= own.place;
    }
    for (std::size_t i = linked_.size(); i-- > 0;) {
      entry& own = jobs_[linked_[i]];
      own.last = absent;
      for (const job_id after : shop_.successors(linked_[i])) {
        const entry& other = jobs_[after];
        own.last = std::min(own.last, other.place == absent ? other.last : other.place);
      }
    }
    return kept;
  }

  /// From just after the last job that must come before `job`, to the first that must come after.
  [[nodiscard]] window room_for(job_id job) const { return {jobs_[job].first, jobs_[job].last}; }

  /// Where `block` may go into `sequence`.
  window insertions(sequence_view sequence, sequence_view block) {
    if ((block.size() > 1 && !read(block)) || !read(sequence)) return {1, 0};
    window all;
    for (const job_id job : block) {
      all = {std::max(all.first, room_for(job).first), std::min(all.last, room_for(job).last)};
    }
    return all;
  }

  /// Throws `invalid_input`, and names a pair, unless the sequence keeps every precedence.
  void require(sequence_view sequence) {
    if (!applies() || read(sequence)) return;
    for (const job_id j : linked_) {
      if (jobs_[j].first <= jobs_[j].place) continue;
      const std::string& before = shop_.jobs()[sequence[jobs_[j].first - 1]].name;
      fail<invalid_input>({"job ", shop_.jobs()[j].name, " must come after job ", before,
                           ", but stands before it in the sequence"});
    }
  }

  /// A sequence of all jobs, with each that comes too soon put off until it may come. It holds
  /// until the next call.
  [[gnu::noinline]] sequence_view mend(sequence_view sequence) {
    if (!applies()) return sequence;
    for (const job_id j : sequence) jobs_[j].waits = shop_.predecessors(j).size() + 1;
    std::size_t count = 0;
    std::size_t done = 0;
    const auto release = [&](job_id j) {
      if (--jobs_[j].waits == 0) mended_[count++] = j;
    };
    for (const job_id j : sequence) {
      for (release(j); done < count; ++done) {
        for (const job_id after : shop_.successors(mended_[done])) release(after);
      }
    }
    return mended_;
  }

 private:
  static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

  struct entry {
    std::uint32_t place = absent;
    std::uint32_t first = 0;
    std::uint32_t last = absent;
    std::size_t waits = 0;
  };

  instance shop_;
  plain_vector<entry> jobs_;
  std::vector<job_id> linked_;  // The jobs that have arcs, each after its predecessors.
  std::vector<job_id> mended_;
};

/// Whether every job that must come before `job` is `placed`.
template <class Placed>
bool may_come_next(const instance& shop, job_id job, const Placed& placed) {
  for (const job_id before : shop.predecessors(job)) {
    if (!placed(before)) return false;
  }
  return true;
}

/// The sequence of all jobs as `order_guard::mend` leaves it.
[[gnu::noinline]] inline std::vector<job_id> mended(const instance& shop,
                                                    std::vector<job_id> sequence) {
  if (!shop.has_precedence()) return sequence;
  order_guard guard(shop);
  const sequence_view jobs = guard.mend(sequence);
  return {jobs.begin(), jobs.end()};
}

}  // namespace flowshop::detail
