#pragma once

#include <flowshop/search/budget.hpp>
#include <flowshop/search/improve/stand_in_search.hpp>

namespace flowshop {

template <class Cost>
void iterated_greedy::run(search_context<Cost>& context) const {
  detail::with_default_limit(context, detail::default_time(context.evaluator().shop()),
                             [&] { detail::greedy_on_stand_ins<detail::model_kinds{}>(context); });
}

}  // namespace flowshop
