#pragma once

#include <concepts>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/options.hpp>
#include <flowshop/search/result.hpp>
#include <flowshop/support/name_of.hpp>

namespace flowshop {
namespace detail {

template <class Evaluator>
struct solution_for {
  using type = std::vector<job_id>;
};
template <class Evaluator>
  requires requires { typename Evaluator::solution_type; }
struct solution_for<Evaluator> {
  using type = typename Evaluator::solution_type;
};

/// What a search on that evaluator chooses, takes and returns.
template <class Evaluator>
using solution_of = typename solution_for<Evaluator>::type;
template <class Evaluator>
using options_for = solve_options<typename Evaluator::cost_type, solution_of<Evaluator>>;
template <class Evaluator>
using result_for = result<typename Evaluator::cost_type, solution_of<Evaluator>>;

template <class Search, class Cost, class Solution>
constexpr bool require_search() {
  constexpr bool fits = search_policy<Search, Cost, Solution>;
  static_assert(fits || std::is_same_v<Solution, plan>,
                "flowshop: a search needs `template <class Cost> void "
                "run(flowshop::search_context<Cost>&) const`");
  static_assert(fits || !std::is_same_v<Solution, plan>,
                "flowshop: a search of plans needs `template <class Cost> void "
                "run(flowshop::search_context<Cost, flowshop::plan>&) const`");
  return true;
}

/// What comes before every search: a look at the penalties, and a first bound.
template <class Cost>
void begin_run(search_context<Cost>& context);
template <class Cost>
void begin_run(search_context<Cost, plan>& context);

/// The library's policies take the kinds of the model, and compile only the methods for those.
template <class Evaluator, class Search, class Cost, class Solution>
void run_search(const Search& search, search_context<Cost, Solution>& context) {
  context.credit_to(name_of<Search>(), [&] {
    if constexpr (requires { search.template run<Cost, kinds_of<Evaluator>>(context); }) {
      search.template run<Cost, kinds_of<Evaluator>>(context);
    } else if constexpr (search_policy<Search, Cost, Solution>) {
      search.run(context);
    }
  });
}

}  // namespace detail

/// Runs `search` on a copy of an `evaluator`, `any_evaluator` or `plan_evaluator`. However it
/// stops, it returns a sequence or a plan of all jobs in question, its cost and a valid lower
/// bound. Throws `unsupported` if the search is not valid for the model and `invalid_input` for a
/// penalty that it sees fall, and passes on what a penalty or the observer throws.
template <class Evaluator, class Search>
  requires(!std::same_as<Search, detail::options_for<Evaluator>>)
detail::result_for<Evaluator> solve(const Evaluator& model, const Search& search,
                                    detail::options_for<Evaluator> options = {}) {
  using cost_type = typename Evaluator::cost_type;
  using solution = detail::solution_of<Evaluator>;
  static_assert(detail::require_search<Search, cost_type, solution>());
  search_context<cost_type, solution> context(model, std::move(options));
  detail::begin_run(context);
  detail::run_search<Evaluator>(search, context);
  return std::move(context).finish();
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/solve.ipp>
#endif
