#pragma once

#include <flowshop/search/construct/orders.hpp>
#include <flowshop/search/portfolio/scheduler.hpp>
#include <flowshop/search/working_time.hpp>

namespace flowshop::detail {

template <class Cost, bool Breaks>
void run_portfolio(search_context<Cost>& context, callback<void(method_roster<Cost>&)> enlist) {
  search_in_working_time<Breaks>(context, [&](search_context<Cost>& on) {
    run_agendas(on, priority_order(on.evaluator()), enlist);
  });
}

}  // namespace flowshop::detail
