#pragma once

#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/sequence_objective.hpp>
#include <flowshop/penalty/objective_concept.hpp>

namespace flowshop {
namespace detail {

template <class Evaluators>
using cost_in = typename std::remove_cvref_t<decltype(*std::begin(
    std::declval<const Evaluators&>()))>::cost_type;

template <class Cost>
any_evaluator<Cost> make_composite(const model_list<Cost>& parts, std::vector<Cost> weights,
                                   combine how);

template <class Evaluators>
model_list<cost_in<Evaluators>> models_of(const Evaluators& evaluators) {
  model_list<cost_in<Evaluators>> models;
  for (const auto& each : evaluators) models.push_back(shared_model_of(each));
  return models;
}

}  // namespace detail

/// One evaluator for several of the same jobs: a sequence costs the sum of what they give it, each
/// times its weight. `parts` is a vector or an array of evaluators, and `weights` is empty or has
/// a number above 0 for each. Its instance, completions and timetables are the first part's.
/// Throws `invalid_input` unless all have the same jobs and precedence.
template <class Evaluators>
[[nodiscard]] any_evaluator<detail::cost_in<Evaluators>> sum_of(
    const Evaluators& parts, std::vector<detail::cost_in<Evaluators>> weights = {}) {
  return detail::make_composite(detail::models_of(parts), std::move(weights), combine::sum);
}

/// As `sum_of`, but a sequence costs the largest of those weighted costs.
template <class Evaluators>
[[nodiscard]] any_evaluator<detail::cost_in<Evaluators>> worst_of(
    const Evaluators& parts, std::vector<detail::cost_in<Evaluators>> weights = {}) {
  return detail::make_composite(detail::models_of(parts), std::move(weights), combine::maximum);
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/evaluate/composite.ipp>
#endif
