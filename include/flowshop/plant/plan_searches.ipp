#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include <flowshop/evaluate/costs/spot_check.hpp>
#include <flowshop/plant/plan_methods.hpp>
#include <flowshop/plant/stages/stage_methods.hpp>
#include <flowshop/search/papers/dispatch_rules.hpp>
#include <flowshop/search/portfolio/enlist.hpp>
#include <flowshop/search/portfolio/scheduler.hpp>

// The library's search policies, on plans.

namespace flowshop {
namespace detail {

inline constexpr std::string_view plan_methods =
    "capacity_dual, iterated_greedy, neh, set_programme, single_lines";
inline constexpr std::string_view stage_methods = "annealing, capacity_dual, lists, neh, tree";

template <class Cost>
void construct(search_context<Cost, plan>& context) {
  const plan_model<Cost>& model = plan_model_of(context);
  model.has_stages() ? list_method<Cost>(model.stages).construct(context) : insert_all(context);
}

/// Calls `use(std::type_identity<Proof>)` if there is a proof for the plant, and returns whether.
template <class Cost, class Use>
bool with_proof(const plan_model<Cost>& model, const Use& use) {
  const auto try_one = [&]<class Proof>(std::type_identity<Proof> proof) {
    if (Proof::applies(model)) use(proof);
    return Proof::applies(model);
  };
  return model.has_stages() ? try_one(std::type_identity<stage_tree<Cost>>{})
                            : try_one(std::type_identity<plan_programme<Cost>>{});
}

template <class Cost>
void begin_run(search_context<Cost, plan>& context) {
  const plan_model<Cost>& model = plan_model_of(context);
  for (const std::size_t l : kinds_of_lines(model)) {
    spot_check_penalties(evaluator_of(model.lines[l].given),
                         [&] { return context.elapsed() < context.limits().time / 10; });
  }
  context.raise_bound(model.has_stages() ? first_bound(model.stages)
                                         : plan_floors<Cost>(model).bound());
}

template <class Cost>
void run_portfolio(search_context<Cost, plan>& context,
                   callback<void(method_roster<Cost, plan>&)> enlist) {
  run_agendas(context, first_plan(context.evaluator()), enlist);
}

}  // namespace detail

template <class Cost>
void neh::run(search_context<Cost, plan>& context) const {
  detail::construct(context);
}

template <class Cost>
void neh::enlist(method_roster<Cost, plan>& roster) const {
  detail::add_method(roster, "neh", method_role::construct,
                     [](search_context<Cost, plan>& context, double /*effort*/) {
                       detail::with_share(context, 0.5, [&] { detail::construct(context); });
                     });
}

template <class Cost>
void iterated_greedy::enlist(method_roster<Cost, plan>& roster) const {
  if (const detail::plan_model<Cost>& model = detail::plan_model_of(roster.context());
      model.has_stages()) {
    roster.template add<detail::list_method<Cost>>(model.stages);
    return detail::add_method(roster, "annealing", method_role::improve,
                              detail::anneal_stages<Cost>);
  }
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
  detail::with_proof(model, [&]<class Proof>(std::type_identity<Proof> /*of*/) {
    roster.template add<detail::plan_proof_method<Cost, Proof>>(model, *this);
  });
}

template <class Cost>
void branch_and_bound::run(search_context<Cost, plan>& context) const {
  constexpr std::uint64_t rounds_per_job = 30;
  const detail::plan_model<Cost>& model = detail::plan_model_of(context);
  const bool proves = detail::with_proof(model, [&]<class Proof>(std::type_identity<Proof> /*of*/) {
    const std::uint64_t rounds = rounds_per_job * model.fees.size();
    context.credit_to("warm_start", [&] {
      const std::uint64_t most = std::min(rounds, context.limits().iterations / 2);
      context.within({.iterations = context.best().iterations + most}, [&] {
        (model.has_stages() ? detail::anneal_stages<Cost>
                            : detail::walk_plans<Cost>)(context, infinite_cost<double>);
      });
    });
    context.credit_to(Proof::name, [&] {
      detail::plan_proof_method<Cost, Proof>(model, *this).step(context, infinite_cost<double>);
    });
  });
  if (!proves) iterated_greedy{}.run(context);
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
  for (const std::string& name : without) {
    detail::require_method(name, detail::plan_model_of(context).has_stages()
                                     ? detail::stage_methods
                                     : detail::plan_methods);
  }
  detail::run_portfolio<Cost>(context, [&](method_roster<Cost, plan>& roster) { enlist(roster); });
}

template <class Cost>
void edd::run(search_context<Cost, plan>& context) const {
  if (detail::stage_model_of(context).rules != nullptr)
    return detail::dispatch_by_dates(context, false);
  const instance& shop = context.evaluator().shop();
  const auto sooner = [&](job_id a, job_id b) { return shop.due(a) < shop.due(b); };
  detail::plan_builder<Cost> builder(context.evaluator());
  for (const job_id job : detail::mended(shop, detail::ordered_by(shop.job_count(), sooner)))
    builder.append(job);
  context.offer(builder.current());
}

template <class Cost>
void mdd::run(search_context<Cost, plan>& context) const {
  detail::dispatch_by_dates(context, true);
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
  if (shared.fees.size() <= most_inserted) detail::construct(context);
  detail::plan_dual_method<Cost>().step(context, effort);
  return context.best().lower_bound;
}

}  // namespace flowshop
