#pragma once

#include <flowshop/evaluate/any_evaluator.hpp>

namespace flowshop {
namespace detail {

template <class Cost>
Cost best_bound(const any_evaluator<Cost>& model);

}  // namespace detail

/// A cost that no sequence beats under an `evaluator` or `any_evaluator`: the best of the bounds
/// that need no search. It leaves out those that would take more than about a second at this size.
template <class Evaluator>
[[nodiscard]] typename Evaluator::cost_type lower_bound(const Evaluator& model) {
  return detail::best_bound<typename Evaluator::cost_type>(model);
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/bound/lower_bound.ipp>
#endif
