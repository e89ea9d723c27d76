#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/open_list.hpp>
#include <flowshop/search/exact/search_tree.hpp>

namespace flowshop::detail {

/// One thread's share of a tree search. It dives depth-first from the open subtree with the lowest
/// bound, and after a few nodes puts what is left of the dive back on the open list (Allouche, de
/// Givry, Katsirelos, Schiex and Zytnicki, "Anytime Hybrid Best-First Search with Tree
/// Decomposition for Weighted CSP"). When the list is full, dives run to their end; with no room at
/// all, that is depth-first search.
template <class Cost>
class explorer {
 public:
  explorer(std::unique_ptr<search_tree<Cost>> tree, std::size_t jobs, std::size_t list_bytes)
      : tree_(std::move(tree)), open_(list_bytes) {
    offspring_.children.resize(jobs + 1);
    offspring_.found.reserve(jobs);
  }

  [[nodiscard]] search_tree<Cost>& tree() { return *tree_; }
  /// The open subtrees that it holds.
  [[nodiscard]] std::size_t size() const { return stack_.size() + open_.size(); }

  /// Nothing in its subtrees costs less. Infinite if it has none.
  [[nodiscard]] Cost bound() const {
    Cost least = open_.empty() ? infinite_cost<Cost> : open_.top().bound;
    for (const open_node<Cost>& node : stack_) least = std::min(least, node.bound);
    return least;
  }

  void clear() {
    stack_.clear();
    open_.clear();
    path_.clear();
  }

  /// Takes on the whole tree, in place of what it holds.
  void start(search_context<Cost>& context) {
    clear();
    expand(context, context.best().lower_bound);
  }

  /// Expands `nodes` nodes, or fewer if it runs out of them, and returns how many.
  std::size_t explore(search_context<Cost>& context, std::size_t nodes) {
    const std::size_t dive = tree_->pace().dive;
    std::size_t done = 0;
    for (; done < nodes; ++done) {
      const Cost upper = context.best().cost;
      while (!stack_.empty() && stack_.back().bound >= upper) stack_.pop_back();
      if (dived_ >= dive && !open_.full()) spill(upper);
      if (stack_.empty() && (open_.empty() || open_.top().bound >= upper)) {
        open_.clear();
        break;
      }
      if (stack_.empty() && !begin_dive(upper)) continue;
      const open_node<Cost> node = stack_.back();
      stack_.pop_back();
      ++dived_;
      if (step(node.depth, node.id, upper)) expand(context, node.bound);
    }
    context.count_nodes(done);
    return done;
  }

  /// Gives away every other one of its most promising subtrees, `most` at most.
  [[gnu::cold]] std::vector<subtree<Cost>> share(std::size_t most) {
    spill(infinite_cost<Cost>);
    std::vector<subtree<Cost>> kept;
    std::vector<subtree<Cost>> given;
    for (; !open_.empty() && given.size() < most; open_.pop()) {
      (kept.size() > given.size() ? given : kept).push_back(as_subtree(open_.top()));
    }
    for (const subtree<Cost>& each : kept) adopt(each);
    return given;
  }

  [[gnu::cold]] void adopt(const subtree<Cost>& part) {
    const auto depth = static_cast<std::uint16_t>(part.path.size() - 1);
    const open_node<Cost> node{part.bound, 0, depth, part.path.back()};
    open_.add({part.path.data(), depth}, {&node, 1}, infinite_cost<Cost>);
  }

  /// Calls `each` with every open subtree below `upper`.
  template <class Each>
  void for_each(Cost upper, const Each& each) {
    spill(upper);
    for (const open_node<Cost>& node : open_) {
      if (node.bound < upper) each(as_subtree(node));
    }
  }

 private:
  void spill(Cost upper) {
    open_.add(path_, stack_, upper);
    stack_.clear();
  }

  // Moves the tree to the parent of the best open node, from where their paths part.
  bool begin_dive(Cost upper) {
    const open_node<Cost> node = open_.top();
    open_.pop();
    const std::span<const choice> way = open_.path_to(node);
    std::size_t depth = 0;
    while (depth < way.size() && depth < path_.size() && way[depth] == path_[depth]) ++depth;
    for (; depth < way.size(); ++depth) {
      if (!step(depth, way[depth], upper)) return false;
    }
    stack_.push_back(node);
    dived_ = 0;
    return true;
  }

  bool step(std::size_t depth, choice id, Cost upper) {
    while (path_.size() > depth) path_.pop_back();
    if (!tree_->descend(depth, id, upper)) return false;
    path_.push_back(id);
    return true;
  }

  void expand(search_context<Cost>& context, Cost floor) {
    offspring_.count = 0;
    offspring_.found.clear();
    tree_->expand(path_.size(), context.best().cost, offspring_);
    if (!offspring_.found.empty()) {
      context.count_nodes(0, 1);
      context.offer(offspring_.found);
    }
    const auto depth = static_cast<std::uint16_t>(path_.size());
    for (std::size_t i = offspring_.count; i-- > 0;) {
      const auto& child = offspring_.children[i];
      stack_.push_back({std::max(child.bound, floor), 0, depth, child.id});
    }
  }

  [[nodiscard]] subtree<Cost> as_subtree(const open_node<Cost>& node) const {
    const std::span<const choice> way = open_.path_to(node);
    subtree<Cost> part{.bound = node.bound, .path = {way.begin(), way.end()}};
    part.path.push_back(node.id);
    return part;
  }

  std::unique_ptr<search_tree<Cost>> tree_;
  std::vector<choice> path_;            // To the tree's deepest node.
  std::vector<open_node<Cost>> stack_;  // The dive: children of the nodes on that path.
  std::size_t dived_ = 0;
  open_list<Cost> open_;
  offspring<Cost> offspring_;
};

}  // namespace flowshop::detail
