#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stop_token>
#include <utility>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/improve/ejection_walk.hpp>
#include <flowshop/search/improve/greedy_search.hpp>
#include <flowshop/search/improve/priced_annealer.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Runs a heuristic on the stand-ins that suit the shape of a model's costs, and on the model
/// itself where that is fast enough. Whatever a stand-in finds is costed again by the model.
template <class Cost>
class stand_in_search {
 public:
  using search = callback<void(search_context<Cost>&)>;

  /// `whole` builds schedules and improves them, and `polish` only improves the best one. Neither
  /// may come back here.
  stand_in_search(search_context<Cost>& context, search whole, search polish)
      : context_(context),
        original_(model_of(context.evaluator())),
        whole_(whole),
        polish_(polish) {}

  template <model_kinds Kinds>
  void run() {
    constexpr std::size_t most_jobs = 20'000;
    using enum capability;
    const model_traits& traits = original_.traits;
    if (original_.rules.shop().has_deadlines()) {
      context_.offer(deadlines_first(original_.rules.shop(), priority_order(context_.evaluator())));
    }
    const bool minimax = traits.has(maximum | regular) && !traits.last_term;
    if (original_.parts.fit == nullptr || !(minimax || traits.has(weighted_sum | unimodal)) ||
        original_.rules.shop().job_count() > most_jobs || context_.should_stop()) {
      whole_(context_);
    } else if (minimax) {
      if constexpr (Kinds.maximum) lower_the_maximum();
    } else if (original_.traits.idle) {
      if constexpr (Kinds.idle) with_idle_time();
    } else {
      if constexpr (Kinds.sum) without_idle_time();
    }
  }

 private:
  // What the annealer and the ejection walk need: they know only the jobs' own costs.
  [[nodiscard]] bool is_plain(capability needed) const {
    return original_.traits.has(needed | capability::additive | capability::free_order) &&
           !original_.rules.shop().has_deadlines();
  }

  // A maximum changes only with the dearest job, which leaves a search on plateaus. The ticks by
  // which all jobs complete too late to stay below a threshold do not. That lies well below the
  // best cost at first, and in the end just below it.
  void lower_the_maximum() {
    with_share(context_, 0.02, [&] { whole_(context_); });
    if (context_.best().sequence.empty()) return;
    latest_ = context_.best().sequence;
    constexpr int shrinking_rounds = 8;
    double margin = 0.5;
    for (int round = 1; !context_.should_stop(); ++round) {
      const std::uint64_t done = context_.best().iterations;
      with_share(context_, margin > 0 ? 0.25 : 1, [&] { search_on(excess_over(margin), polish_); });
      margin = round < shrinking_rounds ? 0.6 * margin : 0;
      latest_ = context_.best().sequence;
      if (context_.best().iterations == done) static_cast<void>(context_.next_iteration());
    }
  }

  stand_in<Cost> excess_over(double margin) {
    const any_evaluator<Cost>& model = context_.evaluator();
    const std::span<const ticks> ends = context_.evaluator().completions(latest_);
    Cost dearest = 0;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      dearest = std::max(dearest, model.plain_cost(latest_[i], ends[i]));
    }
    const Cost threshold = dearest - static_cast<Cost>(margin * static_cast<double>(dearest));
    plain_vector<ticks> dates(ends.size());
    for (job_id j = 0; j < dates.size(); ++j) {
      const auto reaches = [&](ticks time) { return model.plain_cost(j, time) >= threshold; };
      const ticks first = model.line().earliest(j);
      dates[j] = reaches(first) ? first - 1 : end_of_plateau(reaches, first, model.horizon());
    }
    return original_.parts.fit(original_, {.dates = dates});
  }

  // A convex stand-in is fitted to the deviations that good schedules have, so a first search finds
  // those out. Then a stand-in with all the steps and caps takes over, unless there are none.
  void with_idle_time() {
    if (context_.best().sequence.empty()) context_.offer(priority_order(context_.evaluator()));
    latest_ = context_.best().sequence;
    stand_in<Cost> convex = fit_convex(nullptr);
    if (!convex.exact) {
      with_share(context_, 0.1, [&] { search_on(convex, whole_); });
      if (context_.should_stop()) return;
      convex = fit_convex(&convex);
    }
    if (!convex.exact && convex.steepens && is_plain(capability::declarative)) {
      with_share(context_, 0.8, [&] { anneal(convex); });
    } else {
      with_share(context_, convex.exact ? 1 : 0.6, [&] { search_on(convex, whole_); });
    }
    if (context_.should_stop()) return;
    latest_ = context_.best().sequence;
    if (original_.traits.degree == 2 || !original_.pieces.empty() || convex.exact) {
      polish_(context_);
    } else {
      search_on(original_.parts.fit(original_, {.convex = false}), polish_);
    }
  }

  void anneal(const stand_in<Cost>& convex) {
    const bool own = original_.traits.degree == 2;
    const run_limits early{.time = context_.limits().time - (1.3 * one_offer_)};
    context_.within(early, [&] {
      const pace progress(context_, context_.options().threads);
      context_.in_parallel([&](search_context<Cost>& worker, unsigned /*index*/) {
        priced_annealer<Cost> walk(original_,
                                   own ? worker.evaluator() : evaluator_of(convex.fitted), latest_,
                                   worker.random());
        while (worker.next_iteration()) walk.step(progress(worker));
        worker.offer(walk.best());
      });
    });
  }

  void without_idle_time() {
    const model_traits& traits = original_.traits;
    if (is_plain(capability::regular) && !traits.has(capability::convex)) {
      const step_shape steps(context_.evaluator());
      if (steps.dominant) {
        with_share(context_, 0.05, [&] { whole_(context_); });
        with_share(context_, steps.pure ? 1 : 0.5, [&] { eject(steps); });
        if (!context_.should_stop()) polish_(context_);
        return;
      }
    }
    whole_(context_);
  }

  void eject(const step_shape& steps) {
    const any_evaluator<Cost> lateness =
        evaluator_of(original_.parts.fit(original_, {.dates = steps.deadlines}).fitted);
    const pace progress(context_, context_.options().threads);
    context_.in_parallel([&](search_context<Cost>& worker, unsigned /*index*/) {
      ejection_walk<Cost> walk(worker, lateness, steps);
      while (worker.next_iteration()) walk.step(progress(worker));
    });
  }

  // The typical deviations are the root mean squares under `before`, or else one mean step.
  stand_in<Cost> fit_convex(const stand_in<Cost>* before) {
    const auto jobs = static_cast<ticks>(latest_.size());
    const ticks step = 1 + (original_.rules.horizon() / jobs / 2);
    stand_in_plan plan{.typical_earliness = 2 * step, .typical_lateness = 2 * step};
    if (before != nullptr) {
      any_evaluator<Cost> timer = evaluator_of(before->fitted);
      const std::span<const ticks> ends = timer.completions(latest_);
      double squares[2] = {};
      double counts[2] = {1, 1};
      for (std::size_t i = 0; i < ends.size(); ++i) {
        const auto late = static_cast<double>(ends[i] - original_.target(latest_[i]));
        squares[late > 0 ? 1 : 0] += std::max(late * late, 0.0);
        counts[late > 0 ? 1 : 0] += 1;
      }
      plan.typical_earliness = 1 + static_cast<ticks>(std::sqrt(squares[0] / counts[0]));
      plan.typical_lateness = 1 + static_cast<ticks>(std::sqrt(squares[1] / counts[1]));
    }
    return original_.parts.fit(original_, plan);
  }

  // Costing a sequence under the real penalty can take long, so that gets a tenth of the time at
  // most. Results that must be reproducible are costed at the end alone.
  void search_on(const stand_in<Cost>& fitted, search method) {
    const run_limits limits = context_.limits();
    const bool reproducible = limits.has_iterations() && !limits.has_time();
    std::stop_source ending;
    const std::stop_callback relay(context_.options().stop, [&] { ending.request_stop(); });
    if (!reproducible && one_offer_ == seconds{}) offer(latest_);
    solve_options<Cost> options{.seed = context_.random().bits(),
                                .threads = context_.options().threads,
                                .stop = ending.get_token(),
                                .start = latest_};
    if (limits.has_time())
      options.time_limit =
          std::max(limits.time - context_.elapsed() - (1.3 * one_offer_), seconds{});
    if (limits.has_iterations())
      options.iteration_limit =
          limits.iterations - std::min(limits.iterations, context_.best().iterations);
    options.observer = [&](const result<Cost>& best) {
      if (context_.elapsed() < next_offer_ || (reproducible && !context_.options().target)) return;
      offer(best.sequence);
      if (reproducible) next_offer_ = {};
      if (context_.should_stop()) ending.request_stop();
    };
    search_context<Cost> inner(evaluator_of(fitted.fitted), std::move(options));
    method(inner);
    const result<Cost> found = std::move(inner).finish();
    latest_ = found.sequence;
    offer(latest_);
    count_foreign_work(context_, found);
  }

  void offer(sequence_view sequence) {
    const seconds began = context_.elapsed();
    context_.offer(sequence);
    one_offer_ = context_.elapsed() - began;
    next_offer_ = began + (12 * one_offer_);
  }

  search_context<Cost>& context_;
  const model<Cost>& original_;
  search whole_;
  search polish_;
  std::vector<job_id> latest_;  // The best under the last stand-in.
  seconds one_offer_{};
  seconds next_offer_{};
};

/// `iterated_greedy`, for a model of those `Kinds`, until the context stops.
template <model_kinds Kinds, class Cost>
void greedy_on_stand_ins(search_context<Cost>& context) {
  stand_in_search<Cost>(context, greedy_search<Cost>, greedy_search<Cost>).template run<Kinds>();
}

}  // namespace flowshop::detail
