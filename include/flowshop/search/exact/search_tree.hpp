#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop::detail {

/// Names one child of a node. What it means is the tree's business.
using choice = std::uint16_t;

/// An open part of a tree, as a value that can be handed to another thread or process, or stored.
template <class Cost>
struct subtree {
  /// Nothing in it costs less.
  Cost bound = 0;
  /// The way from the root.
  std::vector<choice> path;
};

/// What expanding a node yields. It is empty when a tree receives it.
template <class Cost>
struct offspring {
  struct child {
    Cost bound;
    choice id;
  };

  /// Keeps the children by rising bound, and equal ones in the order of their arrival.
  void add(Cost bound, std::size_t id) {
    std::size_t at = count++;
    for (; at > 0 && bound < children[at - 1].bound; --at) children[at] = children[at - 1];
    children[at] = {bound, static_cast<choice>(id)};
  }

  /// Has room for one child per job, and one more.
  std::vector<child> children;
  std::size_t count = 0;
  /// A sequence of all jobs that may beat the best known, or nothing.
  std::vector<job_id> found;
};

/// How the work on a tree is best cut up. It follows from the model alone, never from a
/// clock, so that a search is reproducible.
struct tree_pace {
  /// Roughly the nanoseconds that a node takes.
  std::size_t node_effort = 1;
  /// The nodes to expand depth-first before going back to the lowest bound.
  std::size_t dive = 1;
  /// Whether `tighten` can help further.
  bool tightens = false;
};

/// A way to split the sequences into subtrees and bound them. It holds the nodes along one path;
/// the root has depth 0. `upper` is the cost to beat, and never rises from call to call.
template <class Cost>
class search_tree {
 public:
  search_tree() = default;
  search_tree& operator=(const search_tree&) = delete;
  virtual ~search_tree() = default;

  /// The same tree for another thread.
  [[nodiscard]] virtual std::unique_ptr<search_tree> clone() const = 0;
  [[nodiscard]] virtual tree_pace pace() const = 0;

  /// Makes the node at `depth` + 1 a child of the one at `depth`. The child depends on the path
  /// alone. Returns false if nothing in it costs less than `upper`.
  virtual bool descend(std::size_t depth, choice id, Cost upper) = 0;

  /// Bounds the children of the deepest node, and yields those below `upper`.
  virtual void expand(std::size_t depth, Cost upper, offspring<Cost>& out) = 0;

  /// Spends about `effort` nanoseconds on stronger bounds, and forgets all nodes expanded so far.
  virtual void tighten(Cost /*upper*/, std::size_t /*effort*/,
                       const interruption& /*interrupted*/) {}

 protected:
  search_tree(const search_tree&) = default;
};

}  // namespace flowshop::detail
