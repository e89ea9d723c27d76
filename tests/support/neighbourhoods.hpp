#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/random.hpp>

namespace support {

/// A filter whose limit lies at or just above one of the costs, and the move that it should leave.
template <class Cost>
auto draw_filter(flowshop::random_source& random, const std::vector<Cost>& costs,
                 std::size_t skipped) {
  flowshop::move_filter<Cost> filter;
  std::vector<Cost> rising = costs;
  std::sort(rising.begin(), rising.end());
  if (random.below(4) > 0) {
    filter.below = rising[random.below(random.below(costs.size()) + 1)];
    if (random.below(2) == 1 && filter.below < flowshop::infinite_cost<Cost>) filter.below += 1;
  }
  if (random.below(2) == 0) {
    filter.first = random.below(costs.size() + 1);
    filter.last = random.below(2 * costs.size());
  }
  std::optional<flowshop::placement<Cost>> best;
  for (std::size_t at = filter.first; at < costs.size() && at <= filter.last; ++at) {
    if (at != skipped && costs[at] < (best ? best->cost : filter.below)) best = {at, costs[at]};
  }
  return std::pair{filter, best};
}

/// One round of every neighbourhood, against `cost_of`. It leaves `sequence` changed a little, so
/// that the next round finds the evaluators' caches partly stale.
template <class Cost, class CostOf>
void check_round(flowshop::random_source& random,
                 std::vector<flowshop::any_evaluator<Cost>>& evaluators,
                 std::vector<flowshop::job_id>& sequence, const CostOf& cost_of) {
  const std::size_t position = random.below(sequence.size());
  std::vector<Cost> swapped;
  for (std::size_t at = 0; at < sequence.size(); ++at) {
    std::swap(sequence[at], sequence[position]);
    swapped.push_back(cost_of(sequence));
    std::swap(sequence[at], sequence[position]);
  }
  const std::size_t length = std::min(sequence.size() - position, 1 + random.below(3));
  const auto from = sequence.begin() + static_cast<std::ptrdiff_t>(position);
  const std::vector<flowshop::job_id> block(from, from + static_cast<std::ptrdiff_t>(length));
  std::vector<flowshop::job_id> rest(sequence.begin(), from);
  rest.insert(rest.end(), from + static_cast<std::ptrdiff_t>(length), sequence.end());
  const auto with_block = [&](std::size_t at) {
    std::vector<flowshop::job_id> whole = rest;
    whole.insert(whole.begin() + static_cast<std::ptrdiff_t>(at), block.begin(), block.end());
    return whole;
  };
  std::vector<Cost> inserted;
  for (std::size_t at = 0; at <= rest.size(); ++at) inserted.push_back(cost_of(with_block(at)));

  const auto copy = [](std::span<const Cost> all) { return std::vector(all.begin(), all.end()); };
  for (flowshop::any_evaluator<Cost>& model : evaluators) {
    CAPTURE(static_cast<int>(model.instruction_set()));
    REQUIRE(model.cost(sequence) == swapped[position]);
    REQUIRE(copy(model.insertions(rest, block)) == inserted);
    REQUIRE(copy(model.swaps(sequence, position)) == swapped);
    for (int draw = 0; draw < 3; ++draw) {
      const auto insertion = draw_filter(random, inserted, inserted.size());
      REQUIRE(model.best_insertion(rest, block, insertion.first) == insertion.second);
      const auto move = draw_filter(random, inserted, position);
      REQUIRE(model.best_move(sequence, position, length, move.first) == move.second);
      const auto swap = draw_filter(random, swapped, position);
      REQUIRE(model.best_swap(sequence, position, swap.first) == swap.second);
    }
  }
  sequence = with_block(random.below(inserted.size()));
}

}  // namespace support
