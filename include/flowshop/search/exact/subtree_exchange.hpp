#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

#include <flowshop/search/exact/explorer.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Where the threads of one round meet between slices of work: one that has run dry waits here, and
/// the next that comes by with subtrees to spare hands it half of its own. Every open subtree is
/// with exactly one explorer at all times, so the tree is done when all of them wait.
template <class Cost>
class subtree_exchange {
 public:
  /// The round ends after `nodes` nodes.
  subtree_exchange(std::vector<explorer<Cost>>& team, std::uint64_t nodes)
      : team_(team), seats_(team.size()), nodes_left_(nodes) {
    for (std::size_t i = 0; i < team.size(); ++i) seats_[i].bound = team[i].bound();
  }

  struct grant {
    std::size_t nodes = 0;  ///< To expand next; 0 when the round is over.
    Cost bound = 0;         ///< Of the subtrees of all explorers.
  };

  /// Explorer `index` hands back the `unused` part of its last grant, and asks for up to `wanted`.
  grant next(std::size_t index, std::size_t unused, std::size_t wanted) {
    explorer<Cost>& mine = team_[index];
    std::unique_lock lock(mutex_);
    nodes_left_ += unused;
    for (std::size_t i = 0; waiting_ > 0 && mine.size() > 1 && i < team_.size(); ++i) {
      if (seats_[i].waits) feed(mine, i);
    }
    seats_[index].bound = mine.bound();
    if (mine.size() == 0) {
      seats_[index].waits = true;
      if (++waiting_ == team_.size()) close_locked();
      while (seats_[index].waits && !closed_) wake_.wait(lock);
    }
    grant given{.nodes = closed_ ? 0 : std::min<std::uint64_t>(wanted, nodes_left_),
                .bound = infinite_cost<Cost>};
    nodes_left_ -= given.nodes;
    for (std::size_t i = 0; i < team_.size(); ++i)
      given.bound = std::min(given.bound, seats_[i].bound);
    return given;
  }

  /// Ends the round. Every thread calls it as it leaves, for whatever reason.
  void close() {
    const std::scoped_lock lock(mutex_);
    close_locked();
  }

 private:
  static constexpr std::size_t most_shared = std::size_t{1} << 20;

  struct seat {
    Cost bound = 0;
    bool waits = false;
  };

  void feed(explorer<Cost>& giver, std::size_t index) {
    if (closed_) return;
    giver.share(most_shared, [&](const subtree<Cost>& part) { team_[index].adopt(part); });
    seats_[index] = {.bound = team_[index].bound(), .waits = false};
    --waiting_;
    wake_.notify_all();
  }

  void close_locked() {
    closed_ = true;
    wake_.notify_all();
  }

  std::vector<explorer<Cost>>& team_;
  scratch<seat> seats_;
  std::uint64_t nodes_left_;
  std::size_t waiting_ = 0;
  bool closed_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
};

}  // namespace flowshop::detail
