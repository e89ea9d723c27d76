#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/options.hpp>
#include <flowshop/search/result.hpp>
#include <flowshop/support/name_of.hpp>

namespace flowshop {
namespace detail {

template <class Search, class Cost>
constexpr bool require_search() {
  static_assert(search_policy<Search, Cost>,
                "flowshop: a search needs `template <class Cost> void "
                "run(flowshop::search_context<Cost>&) const`");
  return true;
}

/// What comes before every search: a look at the penalties, and a first bound.
template <class Cost>
void begin_run(search_context<Cost>& context);

/// The library's policies take the kinds of the model, and compile only the methods for those.
template <class Evaluator, class Search, class Cost>
void run_search(const Search& search, search_context<Cost>& context) {
  context.credit_to(name_of<Search>(), [&] {
    if constexpr (requires { search.template run<Cost, kinds_of<Evaluator>>(context); }) {
      search.template run<Cost, kinds_of<Evaluator>>(context);
    } else if constexpr (search_policy<Search, Cost>) {
      search.run(context);
    }
  });
}

}  // namespace detail

/// Runs `search` on a copy of an `evaluator` or `any_evaluator`. However it stops, it returns a
/// sequence of all jobs in question, its cost and a valid lower bound. Throws `unsupported` if the
/// search is not valid for the model and `invalid_input` for a penalty that it sees fall, and
/// passes on what a penalty or the observer throws.
template <class Evaluator, class Search>
  requires(!std::same_as<Search, solve_options<typename Evaluator::cost_type>>)
result<typename Evaluator::cost_type> solve(
    const Evaluator& model, const Search& search,
    solve_options<typename Evaluator::cost_type> options = {}) {
  using cost_type = typename Evaluator::cost_type;
  static_assert(detail::require_search<Search, cost_type>());
  search_context<cost_type> context(model, std::move(options));
  detail::begin_run(context);
  detail::run_search<Evaluator>(search, context);
  return std::move(context).finish();
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/solve.ipp>
#endif
