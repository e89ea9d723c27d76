#pragma once

#include <boost/heap/priority_queue.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A child that waits to be expanded: child `id` of the node at `depth` on some path.
template <class Cost>
struct open_node {
  Cost bound;
  std::uint32_t path;  ///< Where an open list keeps that path.
  std::uint16_t depth;
  choice id;

  /// Less urgent: a higher bound, then shallower, then older. No two nodes tie.
  friend bool operator<(const open_node& a, const open_node& b) {
    if (a.bound != b.bound) return a.bound > b.bound;
    if (a.depth != b.depth) return a.depth < b.depth;
    return a.path != b.path ? a.path < b.path : a.id > b.id;
  }
};

/// Open subtrees by rising bound, at 16 bytes each: siblings and their cousins share one path.
template <class Cost>
class open_list {
 public:
  explicit open_list(std::size_t bytes) : bytes_(bytes) {}

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] std::size_t size() const { return heap_.size(); }
  [[nodiscard]] const open_node<Cost>& top() const { return heap_.top(); }
  [[nodiscard]] auto begin() const { return heap_.begin(); }
  [[nodiscard]] auto end() const { return heap_.end(); }

  /// Growing storage is at worst held three times: once old, and twice as large anew.
  [[nodiscard]] bool full() const {
    const std::size_t used =
        (heap_.size() * sizeof(open_node<Cost>)) + (paths_.size() * sizeof(choice));
    return used >= bytes_ / 3 || paths_.size() >= (std::size_t{1} << 31);
  }

  /// The way to the node's parent. Valid until the next `add`.
  [[nodiscard]] std::span<const choice> path_to(const open_node<Cost>& node) const {
    return std::span(paths_).subspan(node.path, node.depth);
  }

  /// Takes the nodes below `upper`, which all branch off `path`, even when it is full.
  [[gnu::noinline]] void add(std::span<const choice> path, std::span<const open_node<Cost>> nodes,
                             Cost upper) {
    if (nodes.empty()) return;
    if (heap_.empty()) paths_.clear();
    const auto at = static_cast<std::uint32_t>(paths_.size());
    for (const choice step : path) paths_.push_back(step);
    for (open_node<Cost> node : nodes) {
      node.path = at;
      if (node.bound < upper) heap_.push(node);
    }
  }

  /// Calls `give` with every other subtree, or with fewer, evenly spread, to stay near `most`, and
  /// drops those. O(size).
  template <class Give>
  void thin_out(std::size_t most, const Give& give) {
    const std::size_t step = 2 + (heap_.size() / most);
    heap kept;
    std::size_t count = 0;
    for (const open_node<Cost>& node : heap_) {
      if (++count % step == 0) {
        give(subtree<Cost>{node.bound, path_to(node), node.id});
      } else {
        kept.push(node);
      }
    }
    heap_ = std::move(kept);
  }

  [[gnu::noinline]] void pop() { heap_.pop(); }
  void clear() { heap_.clear(); }

 private:
  using heap = boost::heap::priority_queue<open_node<Cost>>;

  std::size_t bytes_;
  heap heap_;
  plain_vector<choice> paths_;
};

}  // namespace flowshop::detail
