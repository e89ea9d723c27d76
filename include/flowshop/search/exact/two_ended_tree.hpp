#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include <flowshop/evaluate/simd.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop::detail {

/// The tree for the makespan with buffers and no delays. A node fixes jobs at both ends of the
/// sequence, and is bounded by the load of each machine between them. It bounds the children of
/// both ends, one job per lane, and branches at the end that leaves less (Gmys, Mezmaz, Melab and
/// Tuyttens, "A computationally efficient Branch-and-Bound algorithm for the permutation flow-shop
/// scheduling problem"). Seen from the back, a line is the same line with its machines reversed.
///
/// `Time` must hold the horizon, and is unsigned because the lanes of placed jobs, which nobody
/// reads, may wrap. A choice is twice the job, plus 1 for the back.
template <class Time>
class two_ended_tree final : public search_tree<std::int64_t> {
 public:
  [[gnu::cold]] two_ended_tree(const line& rules, isa set)
      : jobs_(rules.shop().job_count()),
        machines_(rules.shop().machine_count()),
        stride_((jobs_ + lanes - 1) / lanes * lanes),
        kernel_(kernel_for<kernel>(set)),
        times_(machines_ * stride_),
        releases_(stride_),
        bounds_(2 * stride_),
        stations_((jobs_ + 1) * machines_),
        rest_(jobs_),
        place_(jobs_),
        path_(jobs_) {
    for (job_id j = 0; j < jobs_; ++j) {
      rest_[j] = place_[j] = j;
      releases_[j] = static_cast<Time>(rules.shop().release(j));
      for (machine_id k = 0; k < machines_; ++k) {
        times_[(k * stride_) + j] = static_cast<Time>(rules.shop().time(j, k));
        stations_[k].load += times_[(k * stride_) + j];
        stations_[k].front = rules.empty_front()[k];
      }
    }
  }

  [[nodiscard, gnu::cold]] std::unique_ptr<search_tree> clone() const override {
    return std::make_unique<two_ended_tree>(*this);
  }

  [[nodiscard]] tree_pace pace() const override {
    return {.node_effort = 60 + (2 * jobs_) + (machines_ * (8 + (stride_ / 8))), .dive = 64};
  }

  bool descend(std::size_t depth, choice id, std::int64_t /*upper*/) override {
    const job_id job = id / 2;
    path_[depth] = id;
    // The missing jobs are the first of `rest_`, at every depth of the path.
    const std::size_t last = jobs_ - depth - 1;
    rest_[place_[job]] = rest_[last];
    place_[rest_[last]] = place_[job];
    rest_[last] = job;
    place_[job] = static_cast<job_id>(last);
    if (id % 2 == 0) {
      pass<&station::front>(depth, job, releases_[job]);
    } else {
      pass<&station::back>(depth, job, 0);
    }
    return true;
  }

  void expand(std::size_t depth, std::int64_t upper, offspring<std::int64_t>& out) override {
    kernel_(*this, &stations_[depth * machines_]);
    const std::span<const job_id> rest(rest_.data(), jobs_ - depth);
    if (rest.size() == 1) {
      if (bounds_[rest[0]] < upper) complete(depth, out.found);
      return;
    }
    // A child's subtree grows with its slack, so the end with less slack in all is the smaller.
    std::int64_t excess = 0;
    for (const job_id j : rest) {
      excess += std::max<std::int64_t>(upper - bounds_[j], 0) -
                std::max<std::int64_t>(upper - bounds_[stride_ + j], 0);
    }
    const std::size_t end = excess > 0 ? 1 : 0;
    const Time* bounds = &bounds_[end * stride_];
    for (const job_id j : rest) {
      if (bounds[j] < upper) out.add(bounds[j], (2 * j) + end);
    }
  }

 private:
  static constexpr std::size_t lanes = widest_vector / sizeof(Time);

  struct station {
    ticks front = 0;  // When the jobs at the front have left the machine.
    ticks load = 0;   // The times of the missing jobs.
    ticks back = 0;   // From when the jobs at the back need the machine to the end.
  };

  struct kernel {
    template <std::size_t Bytes>
    [[gnu::always_inline]] static void run(two_ended_tree& self, const station* stations) {
      using V = vec<Time, Bytes>;
      const std::size_t machines = self.machines_;
      const std::size_t stride = self.stride_;
      for (std::size_t lane = 0; lane < self.jobs_; lane += Bytes / sizeof(Time)) {
        const Time* times = &self.times_[lane];
        V forward;
        V backward{};
        V front_bound{};
        V back_bound{};
        load(forward, &self.releases_[lane]);
        for (machine_id k = 0, r = machines - 1; k < machines; ++k, --r) {
          const station& here = stations[k];
          const station& there = stations[r];
          operate(forward, front_bound, times + (k * stride), here.front, here.load + here.back);
          operate(backward, back_bound, times + (r * stride), there.back, there.load + there.front);
        }
        store(&self.bounds_[lane], front_bound);
        store(&self.bounds_[stride + lane], back_bound);
      }
    }

    // From the start of the lane's job, the machine has `beyond` to go.
    template <class V>
    [[gnu::always_inline]] static void operate(V& clock, V& bound, const Time* times, ticks free,
                                               ticks beyond) {
      V time, ready, rest;
      load(time, times);
      fill(ready, static_cast<Time>(free));
      fill(rest, static_cast<Time>(beyond));
      recurrence<false, false>::operate(clock, ready, ready, time, time, time);
      raise_to<V>(bound, clock - time + rest);
    }
  };

  template <ticks station::* End>
  void pass(std::size_t depth, job_id job, ticks clock) {
    const std::size_t machines = machines_;
    const std::size_t stride = stride_;
    const Time* times = &times_[job];
    const station* from = &stations_[depth * machines];
    station* to = &stations_[(depth + 1) * machines];
    for (machine_id i = 0; i < machines; ++i) {
      const machine_id k = End == &station::front ? i : machines - 1 - i;
      const ticks time = times[k * stride];
      station next = from[k];
      recurrence<false, false>::operate(clock, next.*End, next.*End, time, time, time);
      next.load -= time;
      to[k] = next;
    }
  }

  [[gnu::cold]] void complete(std::size_t depth, std::vector<job_id>& sequence) const {
    sequence.assign(jobs_, rest_[0]);
    std::size_t front = 0;
    std::size_t back = jobs_;
    for (std::size_t i = 0; i < depth; ++i) {
      sequence[path_[i] % 2 == 0 ? front++ : --back] = path_[i] / 2;
    }
  }

  std::size_t jobs_;
  std::size_t machines_;
  std::size_t stride_;
  void (*kernel_)(two_ended_tree&, const station*);
  std::vector<Time> times_;  // By machine, then job.
  std::vector<Time> releases_;
  std::vector<Time> bounds_;       // By end, then job.
  std::vector<station> stations_;  // By depth, then machine.
  std::vector<job_id> rest_;
  std::vector<job_id> place_;
  std::vector<choice> path_;
};

}  // namespace flowshop::detail
