#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <flowshop/model/error.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/beam/beam_runner.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

template <class Cost>
void beam_search::run(search_context<Cost>& context) const {
  const instance& shop = context.evaluator().shop();
  if (width == 0U) detail::fail<invalid_input>({"the width of a beam must be 1 or more"});
  detail::require_stated(context.evaluator().line(), "beam search");
  if (!detail::beam_runner<Cost>::applies(context.evaluator())) {
    detail::fail<unsupported>({"beam search takes at most 20,000 jobs and a million operations"});
  }
  context.offer(detail::priority_order(context.evaluator()));
  if (context.should_stop()) return;
  detail::beam_runner<Cost> beam(context, memory_limit, detail::make_guide(context.evaluator()));
  const std::size_t last = std::min(width.value_or(beam.widest()), beam.widest());
  const auto narrow_passes = [&] {
    for (std::size_t nodes = 1; 4 * nodes <= last && !context.should_stop(); nodes *= 4) {
      beam.pass(nodes);
    }
  };
  if (width) {
    narrow_passes();
    beam.pass(last);
    return;
  }
  detail::with_default_limit(context, detail::default_time(shop), [&] {
    detail::with_share(context, 0.2, narrow_passes);
    beam.widest_pass();
  });
}

}  // namespace flowshop
