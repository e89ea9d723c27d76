#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>

#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/evaluate/simd.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop::detail {

/// The tree for the makespan with buffers and no delays. A node fixes jobs at both ends of the
/// sequence, and is bounded by the load of each machine between them. It bounds the children of
/// both ends, one job per lane, and branches at the end that leaves less (Gmys, Mezmaz, Melab and
/// Tuyttens, "A computationally efficient Branch-and-Bound algorithm for the permutation flow-shop
/// scheduling problem"). Seen from the back, a line is the same line with its machines reversed.
///
/// A choice is twice the job, plus 1 for the back.
template <class = void>
class two_ended_tree final : public search_tree<std::int64_t> {
 public:
  /// The horizon must fit 32 bits, and `rules` must outlive the tree.
  two_ended_tree(const line& rules, isa set)
      : rules_(rules),
        set_(set),
        jobs_(rules.shop().job_count()),
        machines_(rules.shop().machine_count()),
        stride_((jobs_ + most_lanes - 1) / most_lanes * most_lanes),
        narrow_(rules.horizon() <= std::numeric_limits<std::uint16_t>::max()),
        kernel_(narrow_ ? kernel_for<kernel<std::uint16_t>>(set)
                        : kernel_for<kernel<std::uint32_t>>(set)),
        short_rows_((first_times + machines_) * stride_),
        long_rows_((first_times + machines_) * stride_),
        stations_((jobs_ + 1) * machines_),
        rest_(jobs_),
        place_(jobs_),
        path_(jobs_) {
    const auto put = [&](std::size_t row, job_id j, ticks time) {
      short_rows_[(row * stride_) + j] = static_cast<std::uint16_t>(time);
      long_rows_[(row * stride_) + j] = static_cast<std::uint32_t>(time);
    };
    for (job_id j = 0; j < jobs_; ++j) {
      rest_[j] = place_[j] = j;
      put(releases, j, rules.shop().release(j));
      for (machine_id k = 0; k < machines_; ++k) put(first_times + k, j, rules.shop().time(j, k));
    }
    // No first job can start before the least head, so that may stand for the ready time.
    station* root = stations_.data();
    for (const visit& total : machine_totals(rules)) *root++ = {total.head, total.load, total.tail};
  }

  [[nodiscard]] std::unique_ptr<search_tree> clone() const override {
    return std::unique_ptr<search_tree>(new two_ended_tree(rules_, set_));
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
      pass<true>(depth, rules_.shop().jobs()[job]);
    } else {
      pass<false>(depth, rules_.shop().jobs()[job]);
    }
    return true;
  }

  void expand(std::size_t depth, std::int64_t upper, offspring<std::int64_t>& out) override {
    kernel_(*this, &stations_[depth * machines_]);
    if (narrow_) {
      branch(short_rows_.data(), depth, upper, out);
    } else {
      branch(long_rows_.data(), depth, upper, out);
    }
  }

 private:
  static constexpr std::size_t most_lanes = widest_vector / sizeof(std::uint16_t);
  // The rows that the kernel writes and reads, each with a lane per job.
  static constexpr std::size_t front_bounds = 0;
  static constexpr std::size_t back_bounds = 1;
  static constexpr std::size_t releases = 2;
  static constexpr std::size_t first_times = 3;

  struct station {
    ticks front = 0;  // When the jobs at the front have left the machine.
    ticks load = 0;   // The times of the missing jobs.
    ticks back = 0;   // From when the jobs at the back need the machine to the end.
  };

  // `Time` is unsigned because the lanes of placed jobs, which nobody reads, may wrap.
  template <class Time>
  struct kernel {
    template <std::size_t Bytes>
    [[gnu::always_inline]] static void run(two_ended_tree& self, const station* stations) {
      using V = vec<Time, Bytes>;
      const std::size_t machines = self.machines_;
      const std::size_t stride = self.stride_;
      for (std::size_t lane = 0; lane < self.jobs_; lane += Bytes / sizeof(Time)) {
        Time* rows = self.rows(Time{}) + lane;
        const Time* times = rows + (first_times * stride);
        V forward;
        V backward{};
        V front_bound{};
        V back_bound{};
        load(forward, rows + (releases * stride));
        for (machine_id k = 0, r = machines - 1; k < machines; ++k, --r) {
          const station& here = stations[k];
          const station& there = stations[r];
          operate(forward, front_bound, times + (k * stride), here.front, here.load + here.back);
          operate(backward, back_bound, times + (r * stride), there.back, there.load + there.front);
        }
        store(rows + (front_bounds * stride), front_bound);
        store(rows + (back_bounds * stride), back_bound);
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

  [[nodiscard]] std::uint16_t* rows(std::uint16_t /*type*/) const { return short_rows_.data(); }
  [[nodiscard]] std::uint32_t* rows(std::uint32_t /*type*/) const { return long_rows_.data(); }

  template <bool Forward>
  void pass(std::size_t depth, const job& placed) {
    const std::size_t machines = machines_;
    const ticks* times = placed.times.data();
    const station* from = &stations_[depth * machines];
    station* to = &stations_[(depth + 1) * machines];
    ticks clock = Forward ? placed.release : 0;
    for (machine_id i = 0; i < machines; ++i) {
      const machine_id k = Forward ? i : machines - 1 - i;
      const ticks time = times[k];
      ticks free = Forward ? from[k].front : from[k].back;
      recurrence<false, false>::operate(clock, free, free, time, time, time);
      to[k] = {.front = Forward ? free : from[k].front,
               .load = from[k].load - time,
               .back = Forward ? from[k].back : free};
    }
  }

  template <class Time>
  void branch(const Time* rows, std::size_t depth, std::int64_t upper,
              offspring<std::int64_t>& out) const {
    const sequence_view rest(rest_.data(), jobs_ - depth);
    const Time* front = rows + (front_bounds * stride_);
    const Time* back = rows + (back_bounds * stride_);
    if (rest.size() == 1) {
      if (front[rest[0]] < upper) complete(out.offer());
      return;
    }
    // A child's subtree grows with its slack, so the end with less slack in all is the smaller.
    std::int64_t excess = 0;
    for (const job_id j : rest) {
      excess += std::min<std::int64_t>(back[j], upper) - std::min<std::int64_t>(front[j], upper);
    }
    const Time* bounds = excess > 0 ? back : front;
    for (const job_id j : rest) {
      if (bounds[j] < upper) out.add(bounds[j], (2 * j) + (excess > 0 ? 1 : 0));
    }
  }

  void complete(job_id* sequence) const {
    std::size_t front = 0;
    std::size_t back = jobs_;
    for (std::size_t i = 0; i + 1 < jobs_; ++i) {
      sequence[path_[i] % 2 == 0 ? front++ : --back] = path_[i] / 2;
    }
    sequence[front] = rest_[0];
  }

  const line& rules_;
  isa set_;
  std::size_t jobs_;
  std::size_t machines_;
  std::size_t stride_;
  bool narrow_;
  void (*kernel_)(two_ended_tree&, const station*);
  scratch<std::uint16_t> short_rows_;
  scratch<std::uint32_t> long_rows_;
  scratch<station> stations_;  // By depth, then machine.
  scratch<job_id> rest_;
  scratch<job_id> place_;
  scratch<choice> path_;
};

}  // namespace flowshop::detail
