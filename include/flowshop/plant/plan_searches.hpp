#pragma once

#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/plan_problem.hpp>
#include <flowshop/search/automatic.hpp>

namespace flowshop {

/// A cost that no plan beats: the best of the bounds that need no search, in about a second at
/// most.
template <class Cost>
[[nodiscard]] Cost lower_bound(const plan_evaluator<Cost>& model);

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/plant/plan_searches.ipp>
#endif
