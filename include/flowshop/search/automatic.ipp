#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <flowshop/bound/lawler_bound.hpp>
#include <flowshop/search/construct/lawler.hpp>
#include <flowshop/search/papers/common_due_date/partition.hpp>
#include <flowshop/search/portfolio/enlist.hpp>
#include <flowshop/search/portfolio/scheduler.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {
namespace detail {

inline constexpr std::string_view line_methods =
    "annealing, beam_search, buckets, capacity_dual, common_due_date, convex_surrogate, "
    "dispatch_rules, ejection, iterated_greedy, johnson, lawler, neh, positional_dual, "
    "set_programme, sublimation, thresholds, time_indexed_dual, tree, tree_tables, warm_start";

template <class Search, class Cost>
void enlist_special_case(method_roster<Cost>& roster) {
  add_method(roster, name_of<Search>(), method_role::settle,
             [](search_context<Cost>& context, double /*effort*/) { Search{}.run(context); });
}

template <model_kinds Kinds, class Cost>
void enlist_special_cases(method_roster<Cost>& roster) {
  // With fewer jobs the tree is as fast, and with more the method seldom ends.
  constexpr std::size_t fewest_partitioned = 11;
  constexpr std::size_t most_partitioned = 24;
  const any_evaluator<Cost>& model = roster.context().evaluator();
  const std::size_t jobs = model.shop().job_count();
  if constexpr (Kinds.makespan) {
    if (model.traits().has(capability::makespan) && model.shop().machine_count() == 2) {
      enlist_special_case<johnson>(roster);
    }
  }
  if constexpr (Kinds.maximum) {
    if (model.traits().has(lawler_needs)) enlist_special_case<lawler>(roster);
  }
  if constexpr (Kinds.sum) {
    if (jobs >= fewest_partitioned && jobs <= most_partitioned &&
        common_due_date_obstacle(model) == nullptr) {
      enlist_special_case<common_due_date>(roster);
    }
  }
}

/// The rules that suit the objective, the best first.
template <model_kinds Kinds, class Cost>
void run_dispatch_rules(search_context<Cost>& context, double /*effort*/) {
  constexpr std::size_t two_machine_problems = 20;
  const auto run_each = [&](const auto&... rules) {
    ((context.should_stop() ? void() : rules.run(context)), ...);
  };
  const model_traits& traits = context.evaluator().traits();
  if (traits.has(capability::makespan)) {
    if constexpr (Kinds.makespan) run_each(cds{.problems = two_machine_problems});
  } else if (traits.regular) {
    run_each(mdd{}, lin1{});
  } else {
    run_each(lin2{}, lin1{}, mdd{}, slkp{}, slk{});
  }
}

}  // namespace detail

template <class Cost, detail::model_kinds Kinds>
void automatic::enlist(method_roster<Cost>& roster) const {
  const model_traits& traits = roster.context().evaluator().traits();
  detail::enlist_special_cases<Kinds>(roster);
  detail::enlist<Kinds>(branch_and_bound{}, roster);
  if constexpr (Kinds.sum) detail::enlist<Kinds>(lagrangian_bounds{}, roster);
  detail::enlist<Kinds>(neh{}, roster);
  detail::enlist<Kinds>(beam_search{}, roster);
  if (traits.has(capability::makespan) || (traits.dated && traits.has(capability::declarative))) {
    // A rule that is cut short has gained nothing, and one for due dates compares all pairs.
    const auto jobs = static_cast<double>(roster.context().evaluator().shop().job_count());
    const double pairs = traits.dated ? jobs * jobs : 0;
    detail::add_method(
        roster, "dispatch_rules", method_role::construct, detail::run_dispatch_rules<Kinds, Cost>,
        [pairs](double effort_left) {
          constexpr double effort_per_pair = 20;
          return method_bid{.weight = pairs * effort_per_pair > effort_left ? 0. : 1};
        });
  }
  detail::enlist<Kinds>(iterated_greedy{}, roster);
  for (const std::string& name : without) detail::scheduler<Cost>::of(roster).retire(name);
}

template <class Cost, detail::model_kinds Kinds>
void automatic::run(search_context<Cost>& context) const {
  for (const std::string& name : without) detail::require_method(name, detail::line_methods);
  detail::run_portfolio<Cost, Kinds.breaks>(
      context, [&](method_roster<Cost>& roster) { enlist<Cost, Kinds>(roster); });
}

}  // namespace flowshop
