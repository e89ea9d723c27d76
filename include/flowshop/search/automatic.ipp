#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include <flowshop/bound/lawler_bound.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/beam/beam_runner.hpp>
#include <flowshop/search/construct/beam_search.hpp>
#include <flowshop/search/construct/dispatch_rules.hpp>
#include <flowshop/search/construct/johnson.hpp>
#include <flowshop/search/construct/lawler.hpp>
#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/search/exact/branch_and_bound.hpp>
#include <flowshop/search/exact/common_due_date.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/search/improve/greedy_search.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/improve/partition.hpp>
#include <flowshop/search/improve/stand_in_search.hpp>
#include <flowshop/search/proof_plan.hpp>

namespace flowshop {
namespace detail {

/// The heuristics of `automatic`. Where costs hang on idle time, as with tight due dates, a beam
/// beats iterated greedy by far; where they hang on the due dates it is the other way round. A
/// short race between the two decides which gets the bulk of the budget.
template <class Cost>
class heuristic_plan {
 public:
  explicit heuristic_plan(search_context<Cost>& context) : context_(context) {}

  /// Uses all the budget, in rounds that each get eight times as much as the one before. However
  /// far off the limit is, every method has had its turn early on.
  template <model_kinds Kinds>
  void run() {
    start<Kinds>();
    run_rounds();
  }

 private:
  void run_rounds() {
    seconds time = default_time(context_.evaluator().shop());
    std::uint64_t iterations = 20'000;
    const run_limits all = context_.limits();
    while (!context_.should_stop()) {
      const seconds now = context_.elapsed();
      const std::uint64_t done = context_.best().iterations;
      if (all.time < now + (8 * time) || (all.iterations - done) / 8 < iterations) break;
      run_limits part;
      if (all.has_time()) part.time = now + time;
      if (all.has_iterations()) part.iterations = done + iterations;
      context_.within(part, [&] { round(); });
      time *= 8;
      if (all.has_iterations()) iterations *= 8;
    }
    round();
  }

  template <class... Rules>
  void run_each(const Rules&... rules) {
    ((context_.should_stop() ? void() : rules.run(context_)), ...);
  }

  template <model_kinds Kinds>
  void start() {
    any_evaluator<Cost>& model = context_.evaluator();
    const model_traits& traits = model.traits();
    if (beam_runner<Cost>::applies(model) && !context_.should_stop()) {
      beam_.emplace(context_, beam_search{}.memory_limit, make_guide<Kinds>(model));
      with_share(context_, 0.4, [&] { beam_->pass(1); });
    }
    with_share(context_, 0.8, [&] {
      const bool dispatches = traits.dated && traits.has(capability::declarative);
      if (traits.has(capability::makespan)) {
        if constexpr (Kinds.makespan) run_each(cds{.problems = 20});
      } else if (dispatches && traits.regular) {
        run_each(mdd{}, lin1{});
      } else if (dispatches) {
        run_each(lin2{}, lin1{}, mdd{}, slkp{}, slk{});
      }
    });
    with_share(context_, 0.03, [&] {
      neh{}.run(context_);
      if (beam_) beam_->pass(4);
    });
  }

  void round() {
    const auto improve = [&] { greedy_search(context_); };
    if (beam_) {
      with_share(context_, 0.06, improve);
      const Cost to_beat = context_.best().cost;
      Cost reached = infinite_cost<Cost>;
      with_share(context_, 0.06, [&] { reached = beam_->widest_pass(); });
      // Under due dates a beam's schedule gains more from the search after it.
      const bool dated = context_.evaluator().traits().dated;
      if (reached <= to_beat)
        with_share(context_, dated ? 0.5 : 0.7, [&] { beam_->widest_pass(); });
    }
    improve();
  }

  search_context<Cost>& context_;
  std::optional<beam_runner<Cost>> beam_;
};

template <model_kinds Kinds>
template <class Cost>
void automatic_for<Kinds>::run(search_context<Cost>& context) const {
  const any_evaluator<Cost>& model = context.evaluator();
  const std::size_t jobs = model.shop().job_count();
  const bool partition = jobs > 10 && jobs <= 24 && common_due_date_obstacle(model) == nullptr;
  // For rigid jobs the tree of tours also finds better schedules than any heuristic here.
  const bool tour = kind_of_tree(model, {}) == tree_kind::tour;
  const auto plan = [](search_context<Cost>& on) {
    heuristic_plan<Cost>(on).template run<Kinds>();
  };
  const auto improve = [&] {
    stand_in_search<Cost>(context, plan, greedy_search<Cost>).template run<Kinds>();
  };
  const seconds usual = default_time(model.shop());
  const seconds longest{10};
  const seconds end = context.elapsed() + longest;
  const bool limited = context.limits().has_time() || context.limits().has_iterations();
  proof_plan<Cost> proof(context, proof_parts<Cost>::template of<Kinds>());
  with_default_limit(context, partition || tour ? longest : usual, [&] {
    const seconds began = context.elapsed();
    context.offer(priority_order(context.evaluator()));
    const seconds timing = context.elapsed() - began;
    if (model.traits().has(capability::makespan) && model.shop().machine_count() == 2) {
      if constexpr (Kinds.makespan) johnson{}.run(context);
    }
    if (model.traits().has(lawler_needs)) {
      if constexpr (Kinds.maximum) with_share(context, 0.5, [&] { lawler{}.run(context); });
    }
    if (partition) {
      if constexpr (Kinds.sum) with_share(context, 0.85, [&] { common_due_date{}.run(context); });
    } else if (tour) {
      proof.run_alone(0.85);
    } else {
      proof.probe(timing);
      proof.narrow_gap(improve);
      proof.pursue();
    }
    with_share(context, 1, improve);
  });
  if (!limited && !partition && !tour) proof.finish(end);
}

}  // namespace detail

template <class Cost>
void automatic::run(search_context<Cost>& context) const {
  detail::automatic_for<detail::model_kinds{}>{}.run(context);
}

}  // namespace flowshop
