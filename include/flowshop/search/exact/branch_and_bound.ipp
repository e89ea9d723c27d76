#pragma once

#include <flowshop/search/exact/proof_methods.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/search/exact/tree_search.hpp>
#include <flowshop/search/exact/tree_settings.hpp>
#include <flowshop/search/improve/iterated_greedy.hpp>
#include <flowshop/search/portfolio/scheduler.hpp>
#include <flowshop/search/working_time.hpp>

namespace flowshop {

template <class Cost, detail::model_kinds Kinds>
void branch_and_bound::enlist(method_roster<Cost>& roster) const {
  if (detail::kind_of_tree(roster.context().evaluator(), bounds) == detail::tree_kind::none) return;
  detail::enlist_proof(roster, roster.template keep<detail::tree_search<Cost>>(
                                   roster.context(), detail::settings_of(*this),
                                   detail::tree_parts<Cost>::template of<Kinds>()));
}

template <class Cost, detail::model_kinds Kinds>
void branch_and_bound::run(search_context<Cost>& context) const {
  const auto methods = [&](method_roster<Cost>& roster) { enlist<Cost, Kinds>(roster); };
  detail::search_in_working_time<Kinds.breaks>(context, [&](search_context<Cost>& on) {
    if (detail::kind_of_tree(on.evaluator(), bounds) == detail::tree_kind::none) {
      return iterated_greedy{}.run<Cost, Kinds>(on);
    }
    detail::scheduler<Cost>(on, methods, detail::proof_alone).run(detail::agendas::only_prove);
  });
}

}  // namespace flowshop
