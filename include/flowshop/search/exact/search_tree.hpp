#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Names one child of a node. What it means is the tree's business.
using choice = std::uint16_t;

/// An open part of a tree: child `id` of the node that `path` leads to from the root. That is all
/// that another thread or process, or a later run, needs to take it over.
template <class Cost>
struct subtree {
  /// Nothing in it costs less.
  Cost bound = 0;
  std::span<const choice> path;
  choice id = 0;
};

/// What expanding a node yields. It is empty when a tree receives it.
template <class Cost>
struct offspring {
  struct child {
    Cost bound;
    choice id;
  };

  explicit offspring(std::size_t jobs) : children(jobs + 1), sequence(jobs) {}

  /// Keeps the children by rising bound, and equal ones in the order of their arrival.
  void add(Cost bound, std::size_t id) {
    std::size_t at = count++;
    for (; at > 0 && bound < children[at - 1].bound; --at) children[at] = children[at - 1];
    children[at] = {bound, static_cast<choice>(id)};
  }

  /// Where to write a sequence of all jobs that may beat the best known.
  job_id* offer() {
    found = true;
    return sequence.data();
  }

  scratch<child> children;
  scratch<job_id> sequence;
  std::size_t count = 0;
  bool found = false;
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
  search_tree(const search_tree&) = delete;
  search_tree& operator=(const search_tree&) = delete;
  virtual ~search_tree() = default;

  /// The same tree for another thread. It may share tables with this one, and must not be used once
  /// this one is tightened or gone.
  [[nodiscard]] virtual std::unique_ptr<search_tree> clone() const = 0;
  [[nodiscard]] virtual tree_pace pace() const = 0;

  /// Makes the node at `depth` + 1 a child of the one at `depth`. The child depends on the path
  /// alone. Returns false if nothing in it costs less than `upper`.
  virtual bool descend(std::size_t depth, choice id, Cost upper) = 0;

  /// Bounds the children of the deepest node, and yields those below `upper`.
  virtual void expand(std::size_t depth, Cost upper, offspring<Cost>& out) = 0;

  /// Spends about `effort` nanoseconds on stronger bounds, guided by the best known sequence, and
  /// forgets all nodes expanded so far.
  virtual void tighten(sequence_view /*best*/, std::size_t /*effort*/,
                       const interruption& /*interrupted*/) {}
};

}  // namespace flowshop::detail
