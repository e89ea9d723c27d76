#pragma once

#include <cstddef>
#include <limits>

#include <flowshop/penalty/job_costs.hpp>

namespace flowshop {

/// A position in a sequence, and the cost of the whole sequence after a move to it.
template <class Cost>
struct placement {
  std::size_t position = 0;
  Cost cost = 0;

  friend bool operator==(const placement&, const placement&) = default;
};

/// Narrows the search for a best move. The tighter it is, the more work is skipped.
template <class Cost>
struct move_filter {
  /// Only moves that cost less count.
  Cost below = infinite_cost<Cost>;
  /// Only positions from `first` to `last`, both included, count.
  std::size_t first = 0;
  std::size_t last = std::numeric_limits<std::size_t>::max();
};

}  // namespace flowshop
