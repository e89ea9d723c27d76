#pragma once

#include <utility>

#include <flowshop/search/context.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/solve.hpp>

namespace flowshop {

/// Chooses the methods from the model and the size.
struct automatic {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    iterated_greedy{}.run(context);
  }
};

/// `solve` with `automatic`.
template <class Evaluator>
result<typename Evaluator::cost_type> solve(
    const Evaluator& model, solve_options<typename Evaluator::cost_type> options = {}) {
  return solve(model, automatic{}, std::move(options));
}

}  // namespace flowshop
