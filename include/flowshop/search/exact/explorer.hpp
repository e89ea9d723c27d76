#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/open_list.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// One thread's share of a tree search. It dives depth-first from the open subtree with the lowest
/// bound, and after a few nodes puts what is left of the dive back on the open list (Allouche, de
/// Givry, Katsirelos, Schiex and Zytnicki 2015, "Anytime Hybrid Best-First Search with Tree
/// Decomposition for Weighted CSP"). When the list is full, dives run to their end; with no room at
/// all, that is depth-first search.
template <class Cost>
class alignas(128) explorer {  // Explorers lie side by side, and must not share cache lines.
 public:
  explorer(std::unique_ptr<search_tree<Cost>> tree, std::size_t jobs, std::size_t list_bytes)
      : tree_(std::move(tree)), open_(list_bytes), offspring_(jobs) {}

  [[nodiscard]] search_tree<Cost>& tree() { return *tree_; }
  [[nodiscard]] const search_tree<Cost>& tree() const { return *tree_; }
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

  /// Takes on the whole tree, in place of what it holds. Nothing in it costs less than `floor`.
  void start(search_context<Cost>& context, Cost floor = 0) {
    clear();
    expand(context, floor);
  }

  /// Expands `nodes` nodes, or fewer if it runs out of them, and returns how many.
  std::size_t explore(search_context<Cost>& context, std::size_t nodes) {
    // The longer the list, the dearer each visit to it, so dives of several nodes grow with it.
    const std::size_t shortest = tree_->pace().dive;
    const std::size_t dive = shortest + ((shortest - 1) * open_.size() / 16384);
    const model_traits& traits = context.evaluator().traits();
    const bool may_be_slow = traits.idle || !traits.has(capability::stable_prefixes);
    std::size_t done = 0;
    for (; done < nodes && !(may_be_slow && context.should_stop()); ++done) {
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

  /// Gives away about half of its subtrees, good and bad alike, or about `most` if that is less.
  template <class Give>
  void share(std::size_t most, const Give& give) {
    spill(infinite_cost<Cost>);
    open_.thin_out(most, give);
  }

  void adopt(const subtree<Cost>& part) {
    const open_node<Cost> node{part.bound, 0, static_cast<std::uint16_t>(part.path.size()),
                               part.id};
    open_.add(part.path, {&node, 1}, infinite_cost<Cost>);
  }

  /// Calls `each` with every open subtree below `upper`.
  template <class Each>
  void for_each(Cost upper, const Each& each) {
    spill(upper);
    for (const open_node<Cost>& node : open_) {
      if (node.bound < upper) each(subtree<Cost>{node.bound, open_.path_to(node), node.id});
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
    offspring_.found = false;
    tree_->expand(path_.size(), context.best().cost, offspring_);
    if (offspring_.found) {
      context.count_nodes(0, 1);
      context.offer({offspring_.sequence.data(), context.evaluator().shop().job_count()});
    }
    const auto depth = static_cast<std::uint16_t>(path_.size());
    for (std::size_t i = offspring_.count; i-- > 0;) {
      const auto& child = offspring_.children[i];
      stack_.push_back({std::max(child.bound, floor), 0, depth, child.id});
    }
  }

  std::unique_ptr<search_tree<Cost>> tree_;
  plain_vector<choice> path_;            // To the tree's deepest node.
  plain_vector<open_node<Cost>> stack_;  // The dive: children of the nodes on that path.
  std::size_t dived_ = 0;
  open_list<Cost> open_;
  offspring<Cost> offspring_;
};

}  // namespace flowshop::detail
