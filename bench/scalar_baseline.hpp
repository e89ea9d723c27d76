#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <flowshop/model/instance.hpp>

namespace bench {

/// All insertions of a job, as one would write them without the library: flat 32-bit tables, and
/// the heads of the sequence computed once. For shops without releases, ready times or weights.
class scalar_baseline {
 public:
  using job_id = flowshop::job_id;
  using costs = std::span<const std::int64_t>;

  scalar_baseline(const flowshop::instance& shop, flowshop::sequence_view sequence)
      : machines_(shop.machine_count()),
        jobs_(shop.job_count()),
        sequence_(sequence.begin(), sequence.end()),
        heads_((sequence.size() + 1) * machines_),
        tails_(heads_.size()),
        front_(machines_),
        costs_(sequence.size() + 1) {
    for (job_id j = 0; j < jobs_; ++j) {
      dues_.push_back(static_cast<int>(shop.due(j)));
      for (const flowshop::ticks time : shop.jobs()[j].times)
        times_.push_back(static_cast<int>(time));
    }
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      advance(&heads_[i * machines_], sequence[i], &heads_[(i + 1) * machines_]);
    }
    for (std::size_t i = sequence.size(); i-- > 0;) {
      int clock = 0;
      for (std::size_t k = machines_; k-- > 0;) {
        clock = std::max(clock, tails_[((i + 1) * machines_) + k]) + time(sequence[i], k);
        tails_[(i * machines_) + k] = clock;
      }
    }
    tabulate_distances();
  }

  /// The sum of `penalty(completion - due)` under standard timing.
  template <class Penalty>
  costs sum(job_id job, const Penalty& penalty) {
    std::int64_t before = 0;
    for (std::size_t at = 0; at <= sequence_.size(); ++at) {
      std::int64_t cost = before + penalty(advance(head(at), job, front_.data()) - dues_[job]);
      for (std::size_t i = at; i < sequence_.size(); ++i) {
        const job_id next = sequence_[i];
        cost += penalty(advance(front_.data(), next, front_.data()) - dues_[next]);
      }
      costs_[at] = cost;
      if (at < sequence_.size())
        before += penalty(head(at + 1)[machines_ - 1] - dues_[sequence_[at]]);
    }
    return costs_;
  }

  /// Taillard's method.
  costs makespan(job_id job) {
    for (std::size_t at = 0; at <= sequence_.size(); ++at) {
      int clock = 0;
      int longest = 0;
      for (std::size_t k = 0; k < machines_; ++k) {
        clock = std::max(clock, head(at)[k]) + time(job, k);
        longest = std::max(longest, clock + tails_[(at * machines_) + k]);
      }
      costs_[at] = longest;
    }
    return costs_;
  }

  /// Tardiness without waiting, on a distance matrix.
  costs no_wait_tardiness(job_id job) {
    std::int64_t before = 0;
    int start = 0;
    for (std::size_t at = 0; at <= sequence_.size(); ++at) {
      const std::size_t previous = at == 0 ? jobs_ : sequence_[at - 1];
      int clock = start + distance(previous, job);
      std::int64_t cost = before + std::max(0, clock - dues_[job]);
      job_id last = job;
      for (std::size_t i = at; i < sequence_.size(); ++i) {
        clock += distance(last, sequence_[i]);
        last = sequence_[i];
        cost += std::max(0, clock - dues_[last]);
      }
      costs_[at] = cost;
      if (at == sequence_.size()) break;
      start += distance(previous, sequence_[at]);
      before += std::max(0, start - dues_[sequence_[at]]);
    }
    return costs_;
  }

  /// Earliness and tardiness with idle time, by a heap of breakpoints for each position.
  costs idle(job_id job, bool no_wait) {
    for (std::size_t at = 0; at <= sequence_.size(); ++at) {
      heap_.clear();
      std::int64_t cost = 0;
      int shift = 0;
      std::size_t last = jobs_;
      for (std::size_t i = 0; i <= sequence_.size(); ++i) {
        const job_id next = i == at ? job : sequence_[i < at ? i : i - 1];
        shift += no_wait ? distance(last, next) : time(next, machines_ - 1);
        last = next;
        int earliest = shift;
        if (!no_wait && i < at) earliest = head(i + 1)[machines_ - 1];
        if (!no_wait && i >= at)
          earliest = advance(i == at ? head(at) : front_.data(), next, front_.data());
        cost += std::max(0, earliest - dues_[next]);
        cost += settle(std::max(dues_[next], earliest) - shift, dues_[next] > earliest);
      }
      costs_[at] = cost;
    }
    return costs_;
  }

 private:
  [[nodiscard]] int time(std::size_t job, std::size_t k) const {
    return times_[(job * machines_) + k];
  }
  [[nodiscard]] const int* head(std::size_t count) const { return &heads_[count * machines_]; }
  [[nodiscard]] int distance(std::size_t from, job_id to) const {
    return distances_[(from * jobs_) + to];
  }

  int advance(const int* from, job_id job, int* to) const {
    const int* times = &times_[job * machines_];
    int clock = 0;
    for (std::size_t k = 0; k < machines_; ++k) to[k] = clock = std::max(clock, from[k]) + times[k];
    return clock;
  }

  // The last row is from the empty line.
  void tabulate_distances() {
    for (std::size_t from = 0; from <= jobs_; ++from) {
      for (std::size_t to = 0; to < jobs_; ++to) {
        int ahead = 0;
        int least = 0;
        for (std::size_t k = machines_; k-- > 0;) {
          least = std::max(least, ahead + time(to, k));
          ahead += time(to, k) - (from < jobs_ ? time(from, k) : 0);
        }
        distances_.push_back(least);
      }
    }
  }

  int settle(int aim, bool can_be_early) {
    int cost = 0;
    if (!heap_.empty() && heap_.front() > aim) {
      cost = heap_.front() - aim;
      std::pop_heap(heap_.begin(), heap_.end());
      heap_.back() = aim;
      std::push_heap(heap_.begin(), heap_.end());
    }
    if (can_be_early) {
      heap_.push_back(aim);
      std::push_heap(heap_.begin(), heap_.end());
    }
    return cost;
  }

  std::size_t machines_;
  std::size_t jobs_;
  std::vector<job_id> sequence_;
  std::vector<int> times_;
  std::vector<int> dues_;
  std::vector<int> distances_;
  std::vector<int> heads_;
  std::vector<int> tails_;
  std::vector<int> front_;
  std::vector<int> heap_;
  std::vector<std::int64_t> costs_;
};

}  // namespace bench
