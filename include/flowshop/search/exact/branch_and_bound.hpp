#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/tree_settings.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/portfolio/method.hpp>

namespace flowshop {

/// The exact search for every objective and timing model. It gives the best schedule of its
/// context, if there is one, a short iterated greedy, and uses all the threads that it is given. An
/// iteration is 1,000 nodes. Stopped early, it leaves the lowest bound of its open subtrees.
///
/// Past 1,000 jobs, or where jobs^2 x machines exceeds 20 million, it is iterated greedy alone.
struct branch_and_bound {
  tree_order order = tree_order::best_first;
  /// It returns after this many nodes, and leaves the context running for another search.
  std::uint64_t node_limit = std::numeric_limits<std::uint64_t>::max();
  /// Bytes for open subtrees and remembered prefixes. At the limit it goes on depth-first, and
  /// stays exact. The tables of the bounds take up to 150 MiB more.
  std::size_t memory_limit = std::size_t{1} << 30;
  tree_bounds bounds{};  // NOLINT(readability-redundant-member-init)
  /// Drop a prefix if one of the same jobs that is at least as good has been expanded.
  bool dominance = true;

  /// For a `portfolio`: the tree, its tables, a dynamic programme and a warm start.
  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void enlist(method_roster<Cost>& roster) const;

  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void run(search_context<Cost>& context) const;

  /// The same for plans, with <flowshop/plant.hpp>.
  template <class Cost>
  void enlist(method_roster<Cost, plan>& roster) const;
  template <class Cost>
  void run(search_context<Cost, plan>& context) const;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/exact/branch_and_bound.ipp>
#endif
