#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <flowshop/search/exact/sublimation/machine_problem.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail::one_machine {

/// The first relaxation: a path through time on which a job may run any number of times, but not
/// twice in a row, and has its multiplier subtracted each time. A node is an item with its end.
class item_grid {
 public:
  struct node {
    double cost;
    std::uint32_t start;
    item what;
  };

  /// O(items x times). `problem` must outlive it.
  explicit item_grid(const machine_problem& problem)
      : problem_(problem), firsts_(problem.end() + 2), before_(problem.end() + 1) {
    nodes_.reserve(problem.items() * problem.end());
    for (std::size_t time = 1; time <= problem.end(); ++time) {
      for (item each = 0; each != problem.items(); ++each) {
        const std::size_t length = problem.length(each);
        if (length > time || problem.cost(each, time) == unreachable) continue;
        nodes_.push_back(
            {problem.cost(each, time), static_cast<std::uint32_t>(time - length), each});
      }
      firsts_[time + 1] = nodes_.size();
    }
  }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] std::span<const node> ending_at(std::size_t time) const {
    return {nodes_.data() + firsts_[time], nodes_.data() + firsts_[time + 1]};
  }

  /// The length of the shortest path, whose items it lists from the last. O(nodes).
  double solve(const double* multipliers, plain_vector<item>& path) {
    const auto idle = static_cast<item>(problem_.jobs());
    before_[0] = {.best = 0};
    for (std::size_t time = 1; time < before_.size(); ++time) {
      label found;
      for (const node& each : ending_at(time)) {
        const label& from = before_[each.start];
        const double gain = each.cost - multipliers[each.what];
        if (from.best + gain >= found.second) continue;
        found.offer((each.what == idle ? from.best : from.without(each.what)) + gain, each.what);
      }
      before_[time] = found;
    }
    path.clear();
    if (before_.back().best == unreachable) return unreachable;
    std::uint32_t barred = problem_.barred_by(no_item);
    for (std::size_t time = problem_.end(); time > 0; time -= problem_.length(path.back())) {
      item next = before_[time].from;
      if (next == barred) {
        label others;
        for (const node& each : ending_at(time)) {
          if (each.what != barred) others.offer(up_to(each, multipliers), each.what);
        }
        next = others.from;
      }
      path.push_back(next);
      barred = problem_.barred_by(next);
    }
    return before_.back().best;
  }

  /// After `solve`: drops the nodes that lie on no path of length `limit` or less. O(nodes).
  void reduce(const double* multipliers, double limit) {
    after_.assign(before_.size(), {});
    after_.back() = {.best = 0};
    for (std::size_t time = problem_.end(); time > 0; --time) {
      for (std::size_t i = firsts_[time]; i < firsts_[time + 1]; ++i) {
        node& each = nodes_[i];
        const double rest = beyond(each, time);
        if (up_to(each, multipliers) + rest > limit) each.cost = unreachable;
        after_[each.start].offer(rest + each.cost - multipliers[each.what], each.what);
      }
    }
    std::size_t kept = 0;
    for (std::size_t time = 1, i = 0; time <= problem_.end(); ++time) {
      for (; i < firsts_[time + 1]; ++i) {
        nodes_[kept] = nodes_[i];
        kept += nodes_[i].cost == unreachable ? 0U : 1U;
      }
      firsts_[time + 1] = kept;
    }
    nodes_.resize(kept);
  }

  /// The shortest path up to and with a node, after `solve`.
  [[nodiscard]] double up_to(const node& each, const double* multipliers) const {
    return before_[each.start].without(problem_.barred_by(each.what)) + each.cost -
           multipliers[each.what];
  }
  /// The shortest path on from a node that ends at `time`, after `reduce`.
  [[nodiscard]] double beyond(const node& each, std::size_t time) const {
    return after_[time].without(problem_.barred_by(each.what));
  }

 private:
  const machine_problem& problem_;
  plain_vector<node> nodes_;  // By their end.
  plain_vector<std::size_t> firsts_;
  plain_vector<label> before_;  // By time.
  plain_vector<label> after_;
};

}  // namespace flowshop::detail::one_machine
