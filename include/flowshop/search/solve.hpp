#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/options.hpp>
#include <flowshop/search/result.hpp>

namespace flowshop {

/// Runs `search` on a copy of an `evaluator` or `any_evaluator`. However it stops, it returns a
/// sequence of all jobs, its cost and a valid lower bound. Throws `unsupported` if the search is
/// not valid for the model, and passes on what a penalty or the observer throws.
template <class Evaluator, class Search>
  requires(!std::same_as<Search, solve_options<typename Evaluator::cost_type>>)
result<typename Evaluator::cost_type> solve(
    const Evaluator& model, const Search& search,
    solve_options<typename Evaluator::cost_type> options = {}) {
  using cost_type = typename Evaluator::cost_type;
  static_assert(search_policy<Search, cost_type>,
                "flowshop: a search needs `template <class Cost> void "
                "run(flowshop::search_context<Cost>&) const`");
  search_context<cost_type> context(any_evaluator<cost_type>(model), std::move(options));
  context.raise_bound(detail::quick_lower_bound(context.evaluator()));
  if constexpr (search_policy<Search, cost_type>) search.run(context);
  return std::move(context).finish();
}

}  // namespace flowshop
