#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/search/exact/sublimation/item_grid.hpp>
#include <flowshop/search/exact/sublimation/machine_problem.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail::one_machine {

/// The later relaxations: an acyclic network whose nodes are items with their ends, and whose arcs
/// join neighbours. No job comes back after just one other item. Splitting the nodes by whether a
/// job has run makes that job run once on every path.
///
/// A `limit` is the length of the longest path that still matters. Multipliers have entries of 0
/// for idle time and for the item after it, which stands for the source and the sink.
class item_network {
 public:
  /// `problem` must outlive it.
  explicit item_network(const machine_problem& problem) : problem_(&problem) {}

  [[nodiscard]] std::size_t size() const { return nodes_.size() + tails_.size(); }
  /// With the room that `reduce` takes.
  [[nodiscard]] std::size_t bytes() const { return (96 * nodes_.size()) + (12 * tails_.size()); }

  /// Joins the nodes of a reduced grid where the pair is within the limit and not dominated.
  /// Returns false if it is interrupted or passes `most_bytes`. O(items x nodes).
  bool build(const item_grid& grid, const double* multipliers, double limit, std::size_t most_bytes,
             const interruption& interrupted) {
    const machine_problem& problem = *problem_;
    const auto terminal = static_cast<item>(problem.jobs() + 1);
    plain_vector<std::uint32_t> firsts{0, 1};  // By time.
    plain_vector<double> reach{0};
    nodes_.assign(1, {0, 0, 0, terminal});
    tails_.clear();
    for (std::size_t time = 1; time <= problem.end(); ++time) {
      if (bytes() > most_bytes || (time % 64 == 0 && interrupted())) return false;
      for (const item_grid::node& next : grid.ending_at(time)) {
        const double room = limit - (next.cost - multipliers[next.what] + grid.beyond(next, time));
        const std::size_t first = tails_.size();
        double least = unreachable;
        for (std::uint32_t u = firsts[next.start]; u < firsts[next.start + 1]; ++u) {
          const item what = nodes_[u].what;
          if (reach[u] > room || what == problem.barred_by(next.what)) continue;
          if (u > 0 && problem.dominated<2>({what, next.what}, next.start - problem.length(what)))
            continue;
          tails_.push_back(u);
          least = std::min(least, reach[u]);
        }
        if (tails_.size() == first) continue;
        reach.push_back(least + next.cost - multipliers[next.what]);
        add_node(next.cost, time, next.what);
      }
      firsts.push_back(static_cast<std::uint32_t>(nodes_.size()));
    }
    for (std::uint32_t u = firsts[problem.end()]; u < nodes_.size(); ++u) tails_.push_back(u);
    add_node(0, problem.end(), terminal);
    return true;
  }

  /// The length of the shortest path, whose items it lists from the last. O(arcs).
  double solve(const double* multipliers, plain_vector<item>& path) {
    before_.resize(nodes_.size());
    before_[0] = {{.best = 0}, nodes_[0].what};
    for (std::uint32_t v = 1; v < nodes_.size(); ++v) {
      const node& own = nodes_[v];
      const std::uint32_t barred = problem_->barred_by(own.what);
      label found;
      for (const std::uint32_t u : tails_of(v))
        found.offer(before_[u].without(barred), before_[u].what);
      const double gain = own.cost - multipliers[own.what];
      before_[v] = {{found.best + gain, found.second + gain, found.from}, own.what};
    }
    path.clear();
    if (before_.back().best == unreachable) return unreachable;
    std::uint32_t barred = problem_->barred_by(no_item);
    for (auto v = static_cast<std::uint32_t>(nodes_.size() - 1); v > 0;) {
      const std::uint32_t own = problem_->barred_by(nodes_[v].what);
      double least = unreachable;
      for (const std::uint32_t u : tails_of(v)) {
        if (nodes_[u].what == barred || before_[u].without(own) >= least) continue;
        least = before_[u].without(own);
        v = u;
      }
      barred = own;
      if (v > 0) path.push_back(nodes_[v].what);
    }
    return before_.back().best;
  }

  /// After `solve`: drops the arcs that lie on no path within the limit. With `by_runs` also those
  /// for which every such run of four items around the arc is dominated, until interrupted.
  void reduce(const double* multipliers, double limit, bool by_runs,
              const interruption& interrupted) {
    look_back(multipliers, limit);
    compact();
    if (!by_runs) return;
    drop_dominated(multipliers, limit, interrupted);
    compact();
  }

  /// How many nodes each job has.
  [[nodiscard]] plain_vector<std::size_t> nodes_by_job() const {
    plain_vector<std::size_t> counts(problem_->jobs() + 2);
    for (const node& each : nodes_) ++counts[each.what];
    counts.resize(problem_->jobs());
    return counts;
  }

  /// After `reduce`: makes each of a few `jobs` run once on every path, and keeps only the states
  /// within the limit. Returns false, with nothing changed, if it is interrupted or passes
  /// `most_bytes`. O(2^jobs x arcs).
  bool split(std::span<const item> jobs, const double* multipliers, double limit,
             std::size_t most_bytes, const interruption& interrupted) {
    const std::size_t states = std::size_t{1} << jobs.size();
    plain_vector<std::size_t> bits(problem_->jobs() + 2);
    for (std::size_t i = 0; i < jobs.size(); ++i) bits[jobs[i]] = std::size_t{1} << i;
    // The jobs that can still run after each node.
    plain_vector<std::uint8_t> ahead(nodes_.size());
    for (auto v = static_cast<std::uint32_t>(nodes_.size()); v-- > 1;) {
      for (const std::uint32_t u : tails_of(v)) {
        ahead[u] |= static_cast<std::uint8_t>(ahead[v] | bits[nodes_[v].what]);
      }
    }
    item_network finer(*problem_);
    plain_vector<std::uint32_t> copies(nodes_.size() * states, dropped);
    finer.nodes_.push_back(nodes_[0]);
    finer.before_.push_back({{.best = 0}, nodes_[0].what});
    copies[0] = 0;
    for (std::uint32_t v = 1; v < nodes_.size(); ++v) {
      if (finer.bytes() > most_bytes || (v % 4096 == 0 && interrupted())) return false;
      const node& own = nodes_[v];
      const std::uint32_t barred = problem_->barred_by(own.what);
      const std::size_t needed = bits[own.what] | ((states - 1) & ~std::size_t{ahead[v]});
      const double gain = own.cost - multipliers[own.what];
      for (std::size_t state = needed; state < states; state = (state + 1) | needed) {
        label found;
        for (const std::uint32_t old : tails_of(v)) {
          const std::uint32_t u = copies[(old * states) + (state ^ bits[own.what])];
          if (u == dropped) continue;
          const tagged& from = finer.before_[u];
          const double value = from.without(barred);
          if (value + after_[v].without(problem_->barred_by(from.what)) > limit) continue;
          found.offer(value + gain, from.what);
          finer.tails_.push_back(u);
        }
        if (found.best == unreachable && v + 1 < nodes_.size()) continue;
        copies[(v * states) + state] = static_cast<std::uint32_t>(finer.nodes_.size());
        finer.add_node(own.cost, own.time, own.what);
        finer.before_.push_back({found, own.what});
      }
    }
    *this = std::move(finer);
    return true;
  }

 private:
  static constexpr std::uint32_t dropped = std::numeric_limits<std::uint32_t>::max();

  struct node {
    double cost;
    std::uint32_t end;  // Of its arcs in `tails_`.
    std::uint32_t time;
    item what;
  };

  // A label counts its own node, and repeats its item to save a look-up.
  struct tagged : label {
    item what = no_item;
  };

  [[nodiscard]] std::span<std::uint32_t> tails_of(std::uint32_t v) {
    return {tails_.data() + nodes_[v - 1].end, tails_.data() + nodes_[v].end};
  }

  void add_node(double cost, std::size_t time, item what) {
    nodes_.push_back(
        {cost, static_cast<std::uint32_t>(tails_.size()), static_cast<std::uint32_t>(time), what});
  }

  // Sets `after_`, and marks the arcs past the limit as dropped.
  void look_back(const double* multipliers, double limit) {
    after_.assign(nodes_.size(), {});
    after_.back() = {.best = 0};
    for (auto v = static_cast<std::uint32_t>(nodes_.size()); v-- > 1;) {
      const item what = nodes_[v].what;
      const std::uint32_t barred = problem_->barred_by(what);
      const double gain = nodes_[v].cost - multipliers[what];
      const label own =
          after_[v] = {after_[v].best + gain, after_[v].second + gain, after_[v].from};
      for (std::uint32_t& u : tails_of(v)) {
        const double rest = own.without(problem_->barred_by(before_[u].what));
        if (before_[u].without(barred) + rest > limit) {
          u = dropped;
        } else {
          after_[u].offer(rest, what);
        }
      }
    }
  }

  // Removes the dropped arcs, and the nodes that are left without a way in.
  void compact() {
    places_.resize(nodes_.size());
    places_[0] = 0;
    std::uint32_t kept = 1;
    std::uint32_t arcs = 0;
    for (std::uint32_t v = 1, arc = 0; v < nodes_.size(); ++v) {
      const std::uint32_t first = arcs;
      for (; arc < nodes_[v].end; ++arc) {
        if (tails_[arc] != dropped && places_[tails_[arc]] != dropped)
          tails_[arcs++] = places_[tails_[arc]];
      }
      places_[v] = arcs > first || v + 1 == nodes_.size() ? kept : dropped;
      if (places_[v] == dropped) continue;
      nodes_[kept] = nodes_[v];
      nodes_[kept].end = arcs;
      before_[kept] = before_[v];
      after_[kept++] = after_[v];
    }
    nodes_.resize(kept);
    before_.resize(kept);
    after_.resize(kept);
    tails_.resize(arcs);
  }

  // An arc u -> v stays if some w -> u -> v -> x is within the limit and not dominated.
  void drop_dominated(const double* multipliers, double limit, const interruption& interrupted) {
    const machine_problem& problem = *problem_;
    // The heads of each node's arcs.
    plain_vector<std::uint32_t> firsts(nodes_.size() + 2);
    for (const std::uint32_t u : tails_) ++firsts[u + 2];
    for (std::size_t u = 2; u < firsts.size(); ++u) firsts[u] += firsts[u - 1];
    plain_vector<std::uint32_t> heads(tails_.size());
    for (std::uint32_t v = 1; v < nodes_.size(); ++v) {
      for (const std::uint32_t u : tails_of(v)) heads[firsts[u + 1]++] = v;
    }
    struct neighbour {
      double value;
      item what;
    };
    plain_vector<neighbour> followers(problem.items() + 1);
    const item terminal = nodes_[0].what;
    const auto stays = [&](std::uint32_t u, std::uint32_t v) {
      const item b = nodes_[u].what;
      const item c = nodes_[v].what;
      const std::size_t start = nodes_[u].time - problem.length(b);
      const double room =
          limit - (nodes_[u].cost - multipliers[b]) - (nodes_[v].cost - multipliers[c]);
      const double least_before =
          before_[u].without(problem.barred_by(c)) - (nodes_[u].cost - multipliers[b]);
      std::size_t count = 0;
      double least_after = unreachable;
      for (std::size_t i = firsts[v]; i < firsts[v + 1]; ++i) {
        const item d = nodes_[heads[i]].what;
        const double value = after_[heads[i]].without(problem.barred_by(c));
        if (d == problem.barred_by(b) || least_before + value > room) continue;
        if (d != terminal && problem.dominated<3>({b, c, d}, start)) continue;
        followers[count++] = {value, d};
        least_after = std::min(least_after, value);
      }
      for (const std::uint32_t w : tails_of(u)) {
        if (w == dropped) continue;
        const item a = before_[w].what;
        const double value = before_[w].without(problem.barred_by(b));
        if (a == problem.barred_by(c) || value + least_after > room) continue;
        if (a == terminal) return true;
        if (problem.dominated<3>({a, b, c}, start - problem.length(a))) continue;
        for (const neighbour& d : std::span(followers).first(count)) {
          if (d.what == problem.barred_by(a) || value + d.value > room) continue;
          if (d.what == terminal ||
              !problem.dominated<4>({a, b, c, d.what}, start - problem.length(a)))
            return true;
        }
      }
      return false;
    };
    for (std::uint32_t v = 1; v + 1 < nodes_.size(); ++v) {
      if (v % 512 == 0 && interrupted()) return;
      for (std::uint32_t& u : tails_of(v)) {
        if (u > 0 && !stays(u, v)) u = dropped;
      }
    }
  }

  const machine_problem* problem_;
  plain_vector<node> nodes_;           // By time, from the source to the sink.
  plain_vector<std::uint32_t> tails_;  // Of the arcs into each node.
  plain_vector<tagged> before_;
  plain_vector<label> after_;
  plain_vector<std::uint32_t> places_;
};

}  // namespace flowshop::detail::one_machine
