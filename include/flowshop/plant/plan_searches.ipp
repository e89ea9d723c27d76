#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <flowshop/evaluate/costs/spot_check.hpp>
#include <flowshop/plant/plan_methods.hpp>
#include <flowshop/search/portfolio/enlist.hpp>
#include <flowshop/search/portfolio/scheduler.hpp>

// The library's search policies, on plans.

namespace flowshop {
namespace detail {

inline constexpr std::string_view plan_methods =
    "capacity_dual, iterated_greedy, neh, set_programme, single_lines";

template <class Cost>
void begin_run(search_context<Cost, plan>& context) {
  const plan_model<Cost>& model = plan_model_of(context);
  for (const std::size_t l : kinds_of_lines(model)) {
    spot_check_penalties(evaluator_of(model.lines[l].given),
                         [&] { return context.elapsed() < context.limits().time / 10; });
  }
  context.raise_bound(plan_floors<Cost>(model).bound());
}

template <class Cost>
void run_portfolio(search_context<Cost, plan>& context,
                   callback<void(method_roster<Cost, plan>&)> enlist) {
  run_agendas(context, first_plan(context.evaluator()), enlist);
}

}  // namespace detail

template <class Cost>
void neh::run(search_context<Cost, plan>& context) const {
  detail::insert_all(context);
}

template <class Cost>
void neh::enlist(method_roster<Cost, plan>& roster) const {
  detail::add_method(roster, "neh", method_role::construct,
                     [](search_context<Cost, plan>& context, double /*effort*/) {
                       detail::with_share(context, 0.5, [&] { detail::insert_all(context); });
                     });
}

template <class Cost>
void iterated_greedy::enlist(method_roster<Cost, plan>& roster) const {
  detail::add_method(roster, "iterated_greedy", method_role::improve, detail::walk_plans<Cost>);
  const double weight = detail::weight_of_single_lines(detail::plan_model_of(roster.context()));
  detail::add_method(
      roster, "single_lines", method_role::improve,
      [](search_context<Cost, plan>& context, double /*effort*/) { detail::solve_lines(context); },
      detail::weighted{weight});
}

template <class Cost>
void iterated_greedy::run(search_context<Cost, plan>& context) const {
  const auto methods = [&](method_roster<Cost, plan>& roster) {
    if (roster.context().best().sequence.empty()) neh{}.enlist(roster);
    enlist(roster);
  };
  detail::with_default_limit(context, detail::default_time(context.evaluator().shop()), [&] {
    detail::scheduler<Cost, plan>(context, methods, {}).run(detail::agendas::build_and_improve);
  });
}

template <class Cost>
void branch_and_bound::enlist(method_roster<Cost, plan>& roster) const {
  const detail::plan_model<Cost>& model = detail::plan_model_of(roster.context());
  if (!detail::plan_programme<Cost>::applies(model)) return;
  roster.template add<detail::plan_proof_method<Cost>>(model, *this);
}

template <class Cost>
void branch_and_bound::run(search_context<Cost, plan>& context) const {
  constexpr std::uint64_t rounds_per_job = 30;
  const detail::plan_model<Cost>& model = detail::plan_model_of(context);
  if (!detail::plan_programme<Cost>::applies(model)) return iterated_greedy{}.run(context);
  const std::uint64_t rounds = rounds_per_job * model.fees.size();
  context.credit_to("warm_start", [&] {
    const std::uint64_t most = std::min(rounds, context.limits().iterations / 2);
    context.within({.iterations = context.best().iterations + most},
                   [&] { detail::walk_plans(context, infinite_cost<double>); });
  });
  context.credit_to("set_programme", [&] {
    detail::plan_proof_method<Cost>(model, *this).step(context, infinite_cost<double>);
  });
}

template <class Cost>
void automatic::enlist(method_roster<Cost, plan>& roster) const {
  branch_and_bound{}.enlist(roster);
  if (detail::plan_dual<Cost>::applies(detail::plan_model_of(roster.context()))) {
    roster.template add<detail::plan_dual_method<Cost>>();
  }
  neh{}.enlist(roster);
  iterated_greedy{}.enlist(roster);
  for (const std::string& name : without) detail::scheduler<Cost, plan>::of(roster).retire(name);
}

template <class Cost>
void automatic::run(search_context<Cost, plan>& context) const {
  for (const std::string& name : without) detail::require_method(name, detail::plan_methods);
  detail::run_portfolio<Cost>(context, [&](method_roster<Cost, plan>& roster) { enlist(roster); });
}

template <class Cost>
Cost lower_bound(const plan_evaluator<Cost>& model) {
  constexpr double effort = 6e8;
  constexpr std::size_t most_inserted = 1000;
  search_context<Cost, plan> context(model, {.iteration_limit = 1});
  detail::begin_run(context);
  const detail::plan_model<Cost>& shared = detail::plan_model_of(context);
  if (!detail::plan_dual<Cost>::applies(shared)) return context.best().lower_bound;
  // The dual takes its scale from the cost of some plan.
  context.offer(detail::first_plan(model));
  if (shared.fees.size() <= most_inserted) detail::insert_all(context);
  detail::plan_dual_method<Cost>().step(context, effort);
  return context.best().lower_bound;
}

}  // namespace flowshop
