#pragma once

#include <string>
#include <utility>
#include <vector>

#include <flowshop/search/construct/beam_search.hpp>
#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/branch_and_bound.hpp>
#include <flowshop/search/exact/lagrangian_bounds.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/search/papers/common_due_date.hpp>
#include <flowshop/search/papers/dispatch_rules.hpp>
#include <flowshop/search/papers/johnson.hpp>
#include <flowshop/search/portfolio/portfolio.hpp>
#include <flowshop/search/solve.hpp>

namespace flowshop {

/// The default search, for every model and size: a `portfolio` of the library's methods. It probes
/// the tree of `branch_and_bound`, builds a schedule, raises the bounds while they gain, and goes
/// on with the proof while that promises to end. `beam_search` and `iterated_greedy` share the
/// rest.
///
/// Without a limit it takes a millisecond per operation, from 0.5 s to 10 s, and up to 10 s for a
/// proof. Its iterations are those of the searches that it runs.
struct automatic {
  /// Methods to leave out, by their names in a result. Another name throws `invalid_input`.
  std::vector<std::string> without{};  // NOLINT(readability-redundant-member-init)

  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void enlist(method_roster<Cost>& roster) const;

  template <class Cost, detail::model_kinds Kinds = detail::model_kinds{}>
  void run(search_context<Cost>& context) const;

  /// The same for plans, with <flowshop/plant.hpp>.
  template <class Cost>
  void enlist(method_roster<Cost, plan>& roster) const;
  template <class Cost>
  void run(search_context<Cost, plan>& context) const;
};

/// `solve` with `automatic`.
template <class Evaluator>
detail::result_for<Evaluator> solve(const Evaluator& model,
                                    detail::options_for<Evaluator> options = {}) {
  return solve(model, automatic{}, std::move(options));
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/automatic.ipp>
#endif
