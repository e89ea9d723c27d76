#pragma once

#include <utility>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/child_search.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

/// What the annealer and the ejection walk need: they know only the jobs' own costs.
template <class Cost>
bool is_plain_sum(const any_evaluator<Cost>& model, capability needed) {
  return model.traits().has(needed | capability::additive | capability::free_order) &&
         !model.shop().has_deadlines();
}

/// The context's line under the costs that `plan` asks for.
template <class Cost>
surrogate<Cost> fit_surrogate(search_context<Cost>& context, const surrogate_plan& plan) {
  const model<Cost>& real = model_of(context.evaluator());
  return real.parts.fit(real, plan);
}

/// Offers what is found under a surrogate. Costing a sequence under the real penalty can take long,
/// so it keeps track of that time.
template <class Cost>
class timed_offers {
 public:
  explicit timed_offers(search_context<Cost>& context) : context_(context) {
    if (!is_reproducible(context)) offer(context.best().sequence);
  }

  void offer(sequence_view sequence) {
    const seconds began = context_.elapsed();
    context_.offer(sequence);
    one_ = context_.elapsed() - began;
    next_ = began + (spacing * one_);
  }

  /// Whether offers have had less than their part of the time.
  [[nodiscard]] bool is_due() const { return context_.elapsed() >= next_; }
  /// Limits that leave the time for a last one.
  [[nodiscard]] run_limits before_last() const {
    return {.time = context_.limits().time - (margin * one_)};
  }

 private:
  static constexpr double spacing = 12;
  static constexpr double margin = 1.3;

  search_context<Cost>& context_;
  seconds one_{};
  seconds next_{};
};

/// Runs `search` on a surrogate from the best schedule, to the context's limits. What it finds is
/// offered, and so costed again by the real model: now and then, or, if results must be
/// reproducible, at the end alone.
template <class Cost>
void search_surrogate(search_context<Cost>& context, const surrogate<Cost>& fit,
                      callback<void(search_context<Cost>&)> search) {
  const bool reproducible = is_reproducible(context);
  timed_offers<Cost> offers(context);
  const auto pass_on = [&](const result<Cost>& best) {
    if (reproducible ? context.options().target.has_value() : offers.is_due()) {
      offers.offer(best.sequence);
    }
  };
  child_search<Cost> child(context, evaluator_of(fit.fitted),
                           options_for_child(context, offers.before_last().time), pass_on);
  search(child.context);
  const result<Cost> found = std::move(child.context).finish();
  context.offer(found.sequence);
  count_foreign_work(context, found);
}

}  // namespace flowshop::detail
