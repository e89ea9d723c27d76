#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <type_traits>

#include <flowshop/bound/tour_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/enumeration_tree.hpp>
#include <flowshop/search/exact/prefix_tree.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/search/exact/state_tree.hpp>
#include <flowshop/search/exact/tour_tree.hpp>
#include <flowshop/search/exact/tree_settings.hpp>
#include <flowshop/search/exact/two_ended_tree.hpp>
#include <flowshop/search/model_kinds.hpp>

namespace flowshop::detail {

/// Checkpoints store these numbers.
enum class tree_kind : std::uint8_t { none, prefix, two_ended, tour, state, enumeration };

/// The tree for a model. There is none where a single node would take milliseconds.
template <class Cost>
tree_kind kind_of_tree(const any_evaluator<Cost>& model, const tree_bounds& bounds) {
  constexpr std::size_t most_jobs = 1000;
  constexpr std::size_t most_steps = 20'000'000;
  const line& rules = model.line();
  const std::size_t jobs = rules.shop().job_count();
  if (jobs > most_jobs || jobs * jobs * rules.shop().machine_count() > most_steps) {
    return tree_kind::none;
  }
  using enum capability;
  const model_traits& traits = model.traits();
  // Among breaks, idle time is a chain only in working time.
  if (traits.idle && model_of(model).working != nullptr) return tree_kind::none;
  if (!traits.has(stable_prefixes)) return tree_kind::enumeration;
  if (traits.has(prefix_tree_needs | additive | unimodal)) return tree_kind::prefix;
  if (!traits.has(prefix_tree_needs | makespan)) return tree_kind::state;
  if (bounds.assignment && traits.has(rigid | shift_invariant)) return tree_kind::tour;
  const bool fits = rules.horizon() <= std::numeric_limits<std::uint32_t>::max();
  return fits && bounds.machine && traits.has(classical | reversible) ? tree_kind::two_ended
                                                                      : tree_kind::prefix;
}

/// Builds that tree; nothing if there is none, or if interrupted.
template <model_kinds Kinds = model_kinds{}, class Cost>
std::unique_ptr<search_tree<Cost>> make_tree(const any_evaluator<Cost>& model,
                                             const tree_bounds& bounds, std::size_t dominance_bytes,
                                             const interruption& interrupted) {
  using pointer = std::unique_ptr<search_tree<Cost>>;
  const tree_kind kind = kind_of_tree(model, bounds);
  if (kind == tree_kind::prefix) return pointer(new prefix_tree(model, bounds, dominance_bytes));
  if (kind == tree_kind::state) return pointer(new state_tree(model, bounds, dominance_bytes));
  if constexpr (Kinds.unstable) {
    if (kind == tree_kind::enumeration) return pointer(new enumeration_tree(model, bounds));
  }
  if constexpr (Kinds.makespan && std::is_integral_v<Cost>) {
    const line& rules = model.line();
    if (kind == tree_kind::tour) {
      const tour_relaxation root(rules, interrupted);
      return pointer(interrupted()
                         ? nullptr
                         : new tour_tree<>(root.stops, root.distances.data(), root.cycles));
    }
    if (kind == tree_kind::two_ended) {
      return pointer(new two_ended_tree<>(rules, model.instruction_set()));
    }
  }
  return nullptr;
}

}  // namespace flowshop::detail
