#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/bound/matching.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The tree for the makespan of rigid jobs without release dates, which is an asymmetric travelling
/// salesman problem. A node's bound is the cheapest assignment of successors. Some arc of each of
/// its cycles is not in the tour, so choice i bars the i-th free arc of the cycle with the fewest,
/// and fixes those before it (Carpaneto and Toth 1980, "Some New Branching and Bounding Criteria
/// for the Asymmetric Travelling Salesman Problem"). A child costs one shortest path.
template <class = void>
class tour_tree final : public search_tree<std::int64_t> {
 public:
  /// Takes the parts of a `tour_relaxation`.
  tour_tree(std::size_t stops, const ticks* distances, const matching& root)
      : stops_(stops),
        distances_(stops * stops),
        costs_(stops * stops),
        matcher_(stops_),
        next_(stops_),
        cycle_of_(stops_),
        levels_(1) {
    std::copy_n(distances, stops * stops, distances_.data());
    std::copy_n(distances, stops * stops, costs_.data());
    levels_[0].cycles = root;
    pick_cycle(levels_[0]);
  }

  [[nodiscard]] std::unique_ptr<search_tree> clone() const override {
    return std::unique_ptr<search_tree>(
        new tour_tree(stops_, distances_.data(), levels_[0].cycles));
  }

  [[nodiscard]] tree_pace pace() const override {
    return {.node_effort = 500 + (5 * stops_ * stops_), .dive = 50};
  }

  bool descend(std::size_t depth, choice id, std::int64_t upper) override {
    rewind(depth);
    if (levels_.size() == depth + 1) levels_.emplace_back();
    level& child = levels_[depth + 1];
    if (id >= levels_[depth].free_rows.size() || !branch(levels_[depth], id, child, upper)) {
      return false;
    }
    costs_[child.barred] = matching::barred;
    depth_ = depth + 1;
    pick_cycle(child);
    return true;
  }

  void expand(std::size_t depth, std::int64_t upper, offspring<std::int64_t>& out) override {
    rewind(depth);
    const level& node = levels_[depth];
    upper = patch(node.cycles, upper, out);
    for (std::size_t i = 0; i < node.free_rows.size() && node.cycles.total < upper; ++i) {
      if (branch(node, i, trial_, upper)) out.add(trial_.cycles.total, i);
    }
  }

 private:
  struct level {
    matching cycles;
    plain_vector<std::uint32_t> free_rows;  // Of the cycle to break.
    std::size_t barred = 0;                 // The cell that the way here barred.
  };

  void rewind(std::size_t depth) {
    for (; depth_ > depth; --depth_) {
      costs_[levels_[depth_].barred] = distances_[levels_[depth_].barred];
    }
  }

  bool branch(const level& parent, std::size_t id, level& child, std::int64_t upper) {
    child.cycles = parent.cycles;
    plain_vector<matching::slot>& slots = child.cycles.slots;
    for (std::size_t i = 0; i < id; ++i) slots[slots[parent.free_rows[i]].column].fixed = true;
    const std::uint32_t row = parent.free_rows[id];
    const std::uint32_t column = std::exchange(slots[row].column, matching::none);
    slots[column].row = matching::none;
    child.barred = (row * stops_) + column;
    costs_[child.barred] = matching::barred;
    const bool below = matcher_.assign(child.cycles, costs_.data(), row, upper);
    costs_[child.barred] = distances_[child.barred];
    return below;
  }

  // Names each stop's cycle by its lowest stop.
  void label_cycles(const matching& cycles) {
    for (std::uint32_t stop = 0; stop < stops_; ++stop) {
      next_[stop] = cycles.slots[stop].column;
      cycle_of_[stop] = matching::none;
    }
    for (std::uint32_t first = 0; first < stops_; ++first) {
      for (std::uint32_t at = first; cycle_of_[at] == matching::none; at = next_[at]) {
        cycle_of_[at] = first;
      }
    }
  }

  template <class Each>
  void around(std::uint32_t first, const Each& each) const {
    std::uint32_t at = first;
    do {
      each(at);
      at = next_[at];
    } while (at != first);
  }

  void pick_cycle(level& node) {
    label_cycles(node.cycles);
    const auto is_free = [&](std::uint32_t row) { return !node.cycles.slots[next_[row]].fixed; };
    std::uint32_t chosen = 0;
    std::size_t fewest = stops_ + 1;
    for (std::uint32_t first = 0; first < stops_; ++first) {
      if (cycle_of_[first] != first) continue;
      std::size_t count = 0;
      around(first, [&](std::uint32_t row) { count += is_free(row) ? 1U : 0U; });
      if (count < fewest) chosen = first;
      fewest = std::min(fewest, count);
    }
    node.free_rows.clear();
    around(chosen, [&](std::uint32_t row) {
      if (is_free(row)) node.free_rows.push_back(row);
    });
  }

  // Joins the cycles into a tour, each by its cheapest exchange of two successors (Karp 1979, "A
  // Patching Algorithm for the Nonsymmetric Traveling-Salesman Problem"). Returns the new `upper`.
  std::int64_t patch(const matching& cycles, std::int64_t upper, offspring<std::int64_t>& out) {
    label_cycles(cycles);
    const auto distance = [&](std::size_t from, std::size_t to) {
      return distances_[(from * stops_) + to];
    };
    std::int64_t length = cycles.total;
    for (auto first = static_cast<std::uint32_t>(stops_ - 1); first > 0 && length < upper;
         --first) {
      if (cycle_of_[first] != first) continue;
      std::int64_t least = matching::barred;
      std::pair<std::uint32_t, std::uint32_t> best;
      around(first, [&](std::uint32_t a) {
        for (std::uint32_t b = 0; b < stops_; ++b) {
          if (cycle_of_[b] == first) continue;
          const std::int64_t change = distance(a, next_[b]) + distance(b, next_[a]) -
                                      distance(a, next_[a]) - distance(b, next_[b]);
          if (change < least) best = {a, b};
          least = std::min(least, change);
        }
      });
      around(first, [&](std::uint32_t stop) { cycle_of_[stop] = cycle_of_[best.second]; });
      std::swap(next_[best.first], next_[best.second]);
      length += least;
    }
    if (length >= upper) return upper;
    job_id* to = out.offer();
    for (job_id job = next_[stops_ - 1]; job != stops_ - 1; job = next_[job]) *to++ = job;
    return length;
  }

  std::size_t stops_;
  scratch<ticks> distances_;
  scratch<ticks> costs_;  // The distances, less the arcs that the path bars.
  matcher matcher_;
  scratch<std::uint32_t> next_;
  scratch<std::uint32_t> cycle_of_;
  std::vector<level> levels_;
  std::size_t depth_ = 0;
  level trial_;
};

}  // namespace flowshop::detail
