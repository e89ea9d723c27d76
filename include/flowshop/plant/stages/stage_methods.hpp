#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/plant/checked_plan.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/plan_problem.hpp>
#include <flowshop/plant/stages/list_method.hpp>
#include <flowshop/plant/stages/path_annealer.hpp>
#include <flowshop/plant/stages/stage_moves.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/orders.hpp>

// The heuristics of a portfolio on a shop of several stages.

namespace flowshop::detail {

template <class Cost>
const stage_model<Cost>& stage_model_of(search_context<Cost, plan>& context) {
  return state_of_plan(context.evaluator()).model().stages;
}

/// `path_annealer` from the best plan on each thread, until the context stops. An iteration is a
/// sweep. It is the cooler, the fewer of them the `effort` allows.
template <class Cost>
void anneal_paths(search_context<Cost, plan>& context, const stage_model<Cost>& working,
                  double effort) {
  using tuning = path_tuning;
  const stage_rules& rules = *working.rules;
  const double passes =
      effort / tuning::operation_effort / static_cast<double>(rules.jobs * rules.stages.size());
  const double heat =
      std::max(tuning::first_heat * std::sqrt(std::min(passes / tuning::enough_passes, 1.0)),
               tuning::last_heat);
  const auto between = [&](double first, double last, double part) {
    return rules.mean_time * first * std::pow(last / first, part);
  };
  const pace progress(context, context.options().threads);
  context.in_parallel([&](search_context<Cost, plan>& worker, unsigned /*index*/) {
    plan trial;
    reserve_plan(trial, rules.machine_count(), rules.jobs);
    trial = worker.best().sequence;
    path_annealer<> annealer(rules, trial);
    auto best = static_cast<ticks>(stage_timer<Cost>(working).load(trial));
    ticks makespan = best;
    for (double next_step = 0; worker.next_iteration();) {
      if (const double part = progress(worker); part >= next_step) {
        next_step = part + (1 / static_cast<double>(tuning::steps));
        annealer.prepare(makespan, between(tuning::first_softness, tuning::last_softness, part),
                         between(heat, tuning::last_heat, part), worker.random());
      }
      makespan = annealer.sweep(worker.random());
      if (makespan >= best) continue;
      best = makespan;
      annealer.write(trial);
      worker.offer(trial);
    }
  });
}

/// Simulated annealing by `stage_moves` from the best plan on each thread, until the context stops.
/// The temperature is steered so that a falling share of the losses is accepted, whatever the scale
/// of the costs. An iteration is 100 draws.
template <class Cost>
void anneal_moves(search_context<Cost, plan>& context, double effort) {
  using tuning = move_tuning;
  constexpr std::size_t draws_per_iteration = 100;
  constexpr std::size_t operations_between_polls = 50'000;
  const stage_model<Cost>& model = stage_model_of(context);
  const std::size_t operations = model.rules->jobs * model.rules->stages.size();
  const std::size_t between_polls =
      model.traits().idle ? 1 : 1 + (operations_between_polls / operations);
  const double moves = effort / tuning::move_effort / std::pow(static_cast<double>(operations), 2);
  const bool pools = model.rules->has_only_pools() && !model.traits().idle;
  const double first =
      std::max((pools ? tuning::first_acceptance_for_pools : tuning::first_acceptance) *
                   std::sqrt(std::min(moves / tuning::enough_moves, 1.0)),
               tuning::last_acceptance);
  const pace progress(context, context.options().threads);
  context.in_parallel([&](search_context<Cost, plan>& worker, unsigned /*index*/) {
    stage_moves<Cost> walk(model, worker.best().sequence, worker.random());
    steered_acceptance acceptance(tuning::steering);
    while (worker.next_iteration()) {
      acceptance.aim_at(first * std::pow(tuning::last_acceptance / first, progress(worker)));
      for (std::size_t draw = 1; draw <= draws_per_iteration; ++draw) {
        if (draw % between_polls == 0 && worker.should_stop()) return;
        const std::optional<Cost> cost = walk.propose();
        if (!cost) continue;
        if (!acceptance.accepts(worker.evaluator(), walk.cost(), *cost, worker.random())) {
          walk.undo();
          continue;
        }
        walk.keep();
        if (*cost < worker.best().cost) worker.offer(walk.current());
      }
    }
  });
}

/// The search of the plan itself, with an order for each machine.
template <class Cost>
void anneal_stages(search_context<Cost, plan>& context, double effort) {
  if (context.best().sequence.empty()) context.offer(problem_of(context).any_solution());
  const stage_model<Cost> working = stage_model_of(context).without_calendar();
  const stage_rules& rules = *working.rules;
  const double longest =
      path_annealer<>::widest_range * path_tuning::most_softness * rules.mean_time;
  const bool by_paths =
      working.is_makespan() && !rules.shop.has_breaks() &&
      std::ranges::min(working.fees) == infinite_cost<Cost> &&
      static_cast<double>(stage_timer<Cost>(working).load(context.best().sequence)) < longest;
  const bool both =
      !rules.shop.has_stages() || rules.jobs * rules.stages.size() <= path_tuning::few_operations;
  const double moves = by_paths ? (both ? 0.5 : 0) : 1;
  if (moves > 0) with_share(context, moves, [&] { anneal_moves(context, moves * effort); });
  if (moves < 1) anneal_paths(context, working, (1 - moves) * effort);
}

/// The plan in which each machine that is free takes the waiting job with the earliest due date
/// or, if `modified`, the later of that and its earliest completion.
template <class Cost>
void dispatch_by_dates(search_context<Cost, plan>& context, bool modified) {
  const stage_model<Cost>& model = stage_model_of(context);
  if (model.rules == nullptr) {
    fail<unsupported>({"this dispatch rule is for one line, or for parallel machines"});
  }
  const stage_rules& rules = *model.rules;
  plain_vector<ticks> left((rules.stages.size() + 1) * rules.jobs);
  for (std::size_t i = left.size() - rules.jobs; modified && i-- > 0;) {
    const stage_rules::stage& stage = rules.stages[i / rules.jobs];
    left[i] = left[i + rules.jobs] + std::max<ticks>(stage.least[i % rules.jobs], 0) +
              stage.lags[i % rules.jobs];
  }
  const plain_vector<ticks> dues = due_dates(rules.shop);
  plan found{.lines = std::vector<std::vector<job_id>>(rules.machine_count())};
  list_decoder(rules).dispatch(
      all_jobs(rules.jobs), &found, [&](job_id j, std::size_t k, ticks now) {
        return std::pair(modified ? std::max(dues[j], now + left[(k * rules.jobs) + j]) : dues[j],
                         j);
      });
  context.offer(found);
}

}  // namespace flowshop::detail
