#pragma once

#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/child_search.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

/// Runs `search` on a context of the `working` model. Sequences rank alike there, so its schedules
/// and bounds are passed on as they come.
template <class Cost>
[[gnu::noinline]] void search_working_model(search_context<Cost>& context,
                                            callback<void(search_context<Cost>&)> search) {
  const model<Cost>& real = model_of(context.evaluator());
  const auto pass_on = [&](const result<Cost>& best) {
    if (!best.sequence.empty() && real.real_cost(best.cost) < context.best().cost) {
      context.offer(best.sequence);
    }
    context.raise_bound(real.real_cost(best.lower_bound));
  };
  std::vector<method_report<Cost>> before = context.best().methods;
  child_search<Cost> inner(context, evaluator_of(real.working),
                           options_for_child(context, context.limits().time), pass_on);
  search_context<Cost>& child = inner.context;
  child.raise_bound(real.working_cost(context.best().lower_bound));
  child.credit_to({}, [&] { search(child); });
  pass_on(child.best());  // With the penalty for missed deadlines, which an observer is not shown.

  result<Cost> found = child.best();
  Cost bound = 0;
  for (method_report<Cost>& each : found.methods) {
    const Cost from = std::exchange(bound, bound + each.bound_gain);
    if (real.traits.has(capability::makespan))
      each.bound_gain = real.real_cost(bound) - real.real_cost(from);
  }
  adopt_reports(context, std::move(before), found);
  count_foreign_work(context, found);
}

/// Runs `search` on the context or, if its line has a shared calendar, on that line in working
/// time, where all methods for lines without breaks apply. The line may have none unless `Breaks`.
template <bool Breaks, class Cost, class Search>
void search_in_working_time(search_context<Cost>& context, const Search& search) {
  if constexpr (Breaks) {
    if (model_of(context.evaluator()).working) return search_working_model<Cost>(context, search);
  }
  search(context);
}

}  // namespace flowshop::detail
