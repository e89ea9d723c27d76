// The compiled library: plan evaluators and their searches, for both types of cost.

#ifndef FLOWSHOP_COMPILED
#error "flowshop: build this file, and all that links it, with -DFLOWSHOP_COMPILED"
#endif

#include <cstdint>

#include <flowshop/plant.hpp>

#include <flowshop/plant/plan_evaluator.ipp>
#include <flowshop/plant/plan_problem.ipp>
#include <flowshop/plant/plan_searches.ipp>
#include <flowshop/search/context.ipp>

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define FLOWSHOP_PLAN_SEARCH(Search, Cost)                        \
  template void Search::enlist(method_roster<Cost, plan>&) const; \
  template void Search::run(search_context<Cost, plan>&) const;

#define FLOWSHOP_PLANTS(Cost)                                                                   \
  extern template std::unique_ptr<detail::any_chain<Cost>>                                      \
  detail::make_chain<Cost, detail::no_degree>(const detail::model<Cost>&, detail::work_meter&); \
  extern template class search_context<Cost>;                                                   \
  template class plan_evaluator<Cost>;                                                          \
  template class detail::search_problem<Cost, plan>;                                            \
  template class search_context<Cost, plan>;                                                    \
  template void detail::begin_run(search_context<Cost, plan>&);                                 \
  template void detail::run_portfolio(search_context<Cost, plan>&,                              \
                                      detail::callback<void(method_roster<Cost, plan>&)>);      \
  template std::shared_ptr<const detail::plan_model<Cost>> detail::make_plan_model(             \
      const plant&, detail::callback<any_evaluator<Cost>(const instance&)>);                    \
  template void edd::run(search_context<Cost, plan>&) const;                                    \
  template void mdd::run(search_context<Cost, plan>&) const;                                    \
  template Cost lower_bound(const plan_evaluator<Cost>&);                                       \
  FLOWSHOP_PLAN_SEARCH(automatic, Cost)                                                         \
  FLOWSHOP_PLAN_SEARCH(branch_and_bound, Cost)                                                  \
  FLOWSHOP_PLAN_SEARCH(iterated_greedy, Cost)                                                   \
  FLOWSHOP_PLAN_SEARCH(neh, Cost)
// NOLINTEND(bugprone-macro-parentheses)

namespace flowshop {

FLOWSHOP_PLANTS(std::int64_t)
FLOWSHOP_PLANTS(double)

}  // namespace flowshop
