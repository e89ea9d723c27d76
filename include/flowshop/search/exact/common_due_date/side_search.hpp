#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/common_due_date/problem.hpp>
#include <flowshop/search/exact/common_due_date/sides.hpp>

namespace flowshop::detail::two_machine {

/// Counts nodes, and looks at the limits once in a while.
template <class Cost>
class node_counter {
 public:
  explicit node_counter(search_context<Cost>& context) : context_(context) {}

  /// Counts a node, and returns whether the search may go on.
  bool visit() {
    constexpr std::uint64_t nodes_between_polls = 64;
    context_.count_nodes(1);
    if (++nodes_ % nodes_between_polls == 0) stopped_ = context_.should_stop();
    return !stopped_;
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  search_context<Cost>& context_;
  std::uint64_t nodes_ = 0;
  bool stopped_ = false;
};

/// Branch and bound on one side of the due date. What it learns of a set serves every partition
/// that meets the set again, at that time or a worse one. Once stopped, its answers mean nothing.
template <class Side>
class side_search {
 public:
  using cost_type = typename Side::cost_type;

  /// The best step from a node, with the cost of all the node's jobs.
  struct choice {
    step<cost_type> first;
    cost_type total = infinite_cost<cost_type>;
  };

  side_search(const problem<cost_type>& jobs, node_counter<cost_type>& counter)
      : side_(jobs),
        counter_(counter),
        address_bits_(std::min(jobs.size(), most_address_bits)),
        memory_((std::size_t{1} << address_bits_) * ways) {}

  [[nodiscard]] const Side& side() const { return side_; }

  /// The least cost of `set` if that is below `budget`, or else a bound that is not.
  cost_type least_cost(job_set set, ticks time, cost_type budget) {
    return least_cost(set, time, budget, side_.bound(set, time));
  }

  /// As `least_cost`, over the steps that `allowed` accepts. None costs less than `bound`.
  template <class Filter>
  choice choose(job_set set, ticks time, cost_type budget, cost_type bound, const Filter& allowed) {
    children_type& children = children_[static_cast<std::size_t>(std::popcount(set)) - 1];
    children.clear();
    side_.steps(set, time, [&](const step<cost_type>& next) {
      if (!allowed(next)) return;
      const choice child{next, next.cost + side_.bound(set & ~only(next.job), next.time)};
      const auto dearer = [&](const choice& other) { return other.total > child.total; };
      children.insert(std::find_if(children.begin(), children.end(), dearer), child);
    });
    choice best;
    for (const auto& [next, least] : children) {
      const cost_type limit = std::min(budget, best.total);
      const cost_type total = least >= limit
                                  ? least
                                  : next.cost + least_cost(set & ~only(next.job), next.time,
                                                           limit - next.cost, least - next.cost);
      if (total < best.total) best = {next, total};
      if (least >= limit || best.total <= bound) break;
    }
    return best;
  }

  /// Appends a cheapest order of `set`, from the due date outwards, unless the search stops.
  void append_order(job_set set, ticks time, std::vector<std::size_t>& order) {
    while (set != 0) {
      const choice best = choose(set, time, infinite_cost<cost_type>, 0, any_step);
      if (counter_.stopped()) return;
      order.push_back(best.first.job);
      set &= ~only(best.first.job);
      time = best.first.time;
    }
  }

 private:
  using children_type = std::vector<choice>;

  struct lesson {
    job_set set = 0;
    ticks time = 0;
    cost_type bound = 0;
    bool exact = false;
  };

  static constexpr std::size_t most_address_bits = 15;
  static constexpr std::size_t ways = 4;

  static constexpr auto any_step = [](const step<cost_type>&) { return true; };

  cost_type least_cost(job_set set, ticks time, cost_type budget, cost_type bound) {
    if (set == 0) return 0;
    if (bound >= budget) return bound;
    lesson* const row = &memory_[((set * 0x9e3779b97f4a7c15U) >> (64 - address_bits_)) * ways];
    lesson* victim = &row[++turn_ % ways];
    for (lesson* known = row; known != row + ways; ++known) {
      if (known->set != set || !Side::no_cheaper(time, known->time)) continue;
      if (known->time == time && known->exact) return known->bound;
      if (known->time == time) victim = known;
      bound = std::max(bound, known->bound);
    }
    if (bound >= budget) return bound;
    if (!counter_.visit()) return budget;
    const cost_type total = choose(set, time, budget, bound, any_step).total;
    *victim = {.set = set, .time = time, .bound = total, .exact = total < budget};
    return total;
  }

  Side side_;
  node_counter<cost_type>& counter_;
  std::size_t address_bits_;
  std::vector<lesson> memory_;
  std::size_t turn_ = 0;
  std::array<children_type, most_jobs> children_;  // One list for each depth.
};

}  // namespace flowshop::detail::two_machine
