#pragma once

#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>

namespace flowshop {

/// A cost that no sequence beats, found without a search.
template <class Cost>
[[nodiscard]] Cost lower_bound(const any_evaluator<Cost>& model) {
  return detail::quick_lower_bound(model);
}

template <class Objective, class Timing>
[[nodiscard]] auto lower_bound(const evaluator<Objective, Timing>& model) {
  return lower_bound(any_evaluator(model));
}

}  // namespace flowshop
