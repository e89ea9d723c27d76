#pragma once

#include <utility>

#include <flowshop/search/construct/beam_search.hpp>
#include <flowshop/search/construct/dispatch_rules.hpp>
#include <flowshop/search/construct/johnson.hpp>
#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/branch_and_bound.hpp>
#include <flowshop/search/exact/common_due_date.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/solve.hpp>

namespace flowshop {

/// The default search, for every model and size. It probes the tree of `branch_and_bound`, raises
/// the bounds while they gain, and goes on with the proof unless that is hopeless. `beam_search`
/// and `iterated_greedy` share the rest of its budget.
///
/// Without a limit it takes a millisecond per operation, from 0.5 s to 10 s, and up to 10 s for a
/// proof. Its iterations are those of the searches that it runs.
struct automatic {
  template <class Cost>
  void run(search_context<Cost>& context) const;
};

namespace detail {

/// `automatic`, for a model of those `Kinds`.
template <model_kinds Kinds>
struct automatic_for {
  template <class Cost>
  void run(search_context<Cost>& context) const;
};

}  // namespace detail

/// `solve` with `automatic`.
template <class Evaluator>
result<typename Evaluator::cost_type> solve(
    const Evaluator& model, solve_options<typename Evaluator::cost_type> options = {}) {
#ifdef FLOWSHOP_COMPILED
  return solve(model, automatic{}, std::move(options));
#else
  return solve(model, detail::automatic_for<detail::kinds_of<Evaluator> >{}, std::move(options));
#endif
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/automatic.ipp>
#endif
