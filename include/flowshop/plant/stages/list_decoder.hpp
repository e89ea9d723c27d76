#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/plan.hpp>
#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Of two machines, a job takes the one with the lower score, or else the first. So a quick
/// machine is worth a short wait. The same for a number and for lanes.
template <class Time>
[[gnu::always_inline]] inline void machine_score(Time& score, const Time& end, const Time& busy) {
  score = end + end + busy;
}

/// Makes a plan from one order of the jobs, stage by stage. It allocates only when it is built.
class list_decoder {
 public:
  /// A job, and when it leaves a stage. Those that leave at one time go by their ids.
  struct departure {
    ticks time;
    job_id job;

    friend auto operator<=>(const departure&, const departure&) = default;
  };

  explicit list_decoder(const stage_rules& rules) : rules_(rules), states_(rules.machine_count()) {
    order_.reserve(rules.jobs);
    waiting_.reserve(rules.jobs);
  }

  /// First come, first served: the first stage takes the jobs as listed, and each later one as they
  /// arrive. A job that has not begun passes a stage behind those that came before it, so that the
  /// list decides its turn too. Returns the completions in their order, and fills `into`, if any.
  std::span<const departure> by_arrival(sequence_view list, plan* into) {
    begin(list, into);
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) {
      ticks latest = 0;
      for (departure& each : order_) {
        if (rules_.visits(each.job, k)) {
          if (rules_.first_stages[each.job] == k) each.time = rules_.releases[each.job];
          const ticks end = assign(each, k, into);
          latest = std::max(latest, end);
          each.time = end + rules_.stages[k].lags[each.job];
        } else if (rules_.first_stages[each.job] > k) {
          each.time = std::max(each.time, latest);
        }
      }
      sort();
    }
    return order_;
  }

  /// Every stage takes the jobs as listed. The completions are in that order too.
  std::span<const departure> by_priority(sequence_view list, plan* into) {
    begin(list, into);
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) {
      for (departure& each : order_) {
        if (!rules_.visits(each.job, k)) continue;
        each.time = assign(each, k, into) + rules_.stages[k].lags[each.job];
      }
    }
    return order_;
  }

  /// Whenever a machine is free, the waiting job with the least `key(job, stage, now)` goes next.
  /// O(jobs^2) at a stage where all wait.
  template <class Key>
  std::span<const departure> dispatch(sequence_view list, plan* into, const Key& key) {
    begin(list, into);
    sort();
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) {
      const index_range machines = rules_.stages[k].machines;
      ticks now = 0;
      for (std::size_t next = 0; next < order_.size() || !waiting_.empty();) {
        ticks free = std::numeric_limits<ticks>::max();
        for (std::size_t m = machines.first; m < machines.end; ++m) {
          free = std::min(free, states_[m].free);
        }
        now = std::max({now, free, waiting_.empty() ? order_[next].time : 0});
        for (; next < order_.size() && order_[next].time <= now; ++next) {
          if (rules_.visits(order_[next].job, k)) waiting_.push_back(&order_[next]);
        }
        if (waiting_.empty()) continue;
        departure*& first = *std::ranges::min_element(
            waiting_, {}, [&](const departure* each) { return key(each->job, k, now); });
        first->time = assign(*first, k, into) + rules_.stages[k].lags[first->job];
        first = waiting_.back();
        waiting_.pop_back();
      }
      sort();
    }
    return order_;
  }

 private:
  void begin(sequence_view list, plan* into) {
    order_.clear();
    for (const job_id job : list) order_.push_back({rules_.releases[job], job});
    for (std::size_t m = 0; m < states_.size(); ++m) {
      states_[m] = rules_.group_of(m).first_state();
      if (into != nullptr) into->lines[m].clear();
    }
  }

  // Returns the end of the operation.
  ticks assign(const departure& arrival, std::size_t k, plan* into) {
    const job_id job = arrival.job;
    const std::size_t family = rules_.families[job];
    const bool pool = rules_.is_pool(k);
    std::size_t best = 0;
    ticks least = std::numeric_limits<ticks>::max();
    for (const machine_group& group : rules_.groups_at(k)) {
      for (std::size_t m = group.first; m < group.first + group.count && group.takes(job); ++m) {
        ticks score = states_[m].free;
        if (!pool) {
          machine_score(score, group.operation(states_[m], job, family, arrival.time).to,
                        group.times[job] + group.setup(states_[m].family, family));
        }
        best = score < least ? m : best;
        least = std::min(least, score);
      }
    }
    const ticks end = rules_.group_of(best).operation(states_[best], job, family, arrival.time).to;
    machine_group::advance(states_[best], family, end);
    if (into != nullptr) into->lines[best].push_back(job);
    return end;
  }

  // By insertion, while the jobs are nearly in order.
  void sort() {
    constexpr std::size_t moves_per_job = 12;
    std::size_t moves = 0;
    for (std::size_t i = 1; i < order_.size(); ++i) {
      const departure own = order_[i];
      std::size_t at = i;
      for (; at > 0 && own < order_[at - 1]; --at) order_[at] = order_[at - 1];
      order_[at] = own;
      moves += i - at;
      if (moves > moves_per_job * order_.size()) return std::sort(order_.begin(), order_.end());
    }
  }

  const stage_rules& rules_;
  plain_vector<machine_state> states_;
  plain_vector<departure> order_;
  plain_vector<departure*> waiting_;
};

}  // namespace flowshop::detail
