#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>

#include <flowshop/bound/two_ended_bound.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop::detail {

/// The tree for the makespan under `classical` and `reversible`. A node fixes jobs at both ends of
/// the sequence, and is bounded by the load of each machine between them. It bounds the children of
/// both ends, one job per lane, and branches at the end that leaves less (Gmys, Mezmaz, Melab and
/// Tuyttens 2020, "A computationally efficient Branch-and-Bound algorithm for the permutation
/// flow-shop scheduling problem"). Seen from the back, a line is the same line with its machines
/// reversed.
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
        bound_(rules, set),
        stations_((jobs_ + 1) * machines_),
        rest_(jobs_),
        place_(jobs_),
        path_(jobs_) {
    for (job_id j = 0; j < jobs_; ++j) rest_[j] = place_[j] = j;
    // No first job can start before the least head, so that may stand for the ready time.
    std::copy_n(machine_totals(rules).data(), machines_, stations_.data());
  }

  [[nodiscard]] std::unique_ptr<search_tree> clone() const override {
    return std::unique_ptr<search_tree>(new two_ended_tree(rules_, set_));
  }

  [[nodiscard]] tree_pace pace() const override {
    return {.node_effort = 60 + (2 * jobs_) + (machines_ * (8 + ((jobs_ + 31) / 32 * 4))),
            .dive = 64};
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
    bound_.solve(&stations_[depth * machines_], [&](const auto* front, const auto* back) {
      branch(front, back, depth, upper, out);
    });
  }

 private:
  template <bool Forward>
  void pass(std::size_t depth, const job& placed) {
    const std::size_t machines = machines_;
    const ticks* times = placed.times.data();
    const visit* from = &stations_[depth * machines];
    visit* to = &stations_[(depth + 1) * machines];
    ticks clock = Forward ? placed.release : 0;
    for (machine_id i = 0; i < machines; ++i) {
      const machine_id k = Forward ? i : machines - 1 - i;
      const ticks time = times[k];
      ticks free = Forward ? from[k].head : from[k].tail;
      recurrence<false, false>::operate(clock, free, free, time, time, time);
      to[k] = {.head = Forward ? free : from[k].head,
               .load = from[k].load - time,
               .tail = Forward ? from[k].tail : free};
    }
  }

  template <class Time>
  void branch(const Time* front, const Time* back, std::size_t depth, std::int64_t upper,
              offspring<std::int64_t>& out) const {
    const sequence_view rest(rest_.data(), jobs_ - depth);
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
  two_ended_bound<> bound_;
  scratch<visit> stations_;  // By depth, then machine.
  scratch<job_id> rest_;
  scratch<job_id> place_;
  scratch<choice> path_;
};

}  // namespace flowshop::detail
