#pragma once

#include <cstddef>
#include <cstdint>

namespace flowshop {

/// Which open subtree a branch and bound takes next.
enum class tree_order : std::uint8_t {
  /// The one with the lowest bound, with a short dive into each. The lower bound rises steadily.
  best_first,
  /// The newest. It keeps no open list, and the lower bound rises late.
  depth_first,
};

/// The bounds that a branch and bound may use, each where it is valid and pays. With none it is
/// still exact.
struct tree_bounds {
  /// Makespan with buffers: each machine's load between the two ends of the sequence.
  bool machine = true;
  /// Linear penalties and the makespan: sorted loads against sorted due dates.
  bool position = true;
  /// Sums: jobs assigned to positions. Makespan of rigid jobs: jobs assigned to successors.
  bool assignment = true;
  /// Sums: Lagrangian relaxations over time, of one machine and of all. They count earliness in
  /// full.
  bool time_indexed = true;
  /// Sums of up to 25 jobs: a table over all sets of jobs, from the loads before them.
  bool subsets = true;
};

namespace detail {

/// The settings of `branch_and_bound`, which describes them.
struct proof_settings {
  tree_order order;
  std::uint64_t node_limit;
  std::size_t memory_limit;
  tree_bounds bounds;
  bool dominance;
};

template <class Search>
proof_settings settings_of(const Search& search) {
  return {search.order, search.node_limit, search.memory_limit, search.bounds, search.dominance};
}

}  // namespace detail
}  // namespace flowshop
