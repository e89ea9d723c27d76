#pragma once

#include <flowshop/search/budget.hpp>
#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/improve/greedy_walk.hpp>
#include <flowshop/search/improve/tuning.hpp>

namespace flowshop::detail {

/// Walks until the context stops, in three phases that each start from the best schedule and cool
/// down. The first is cool, and polishes. The second is hot, and explores. The long last one is hot
/// too, unless the start was too good to find again and polishing still paid.
template <class Cost>
void walk_in_phases(search_context<Cost>& context, greedy_walk<Cost>& walk, const pace& progress) {
  using tuning = walk_tuning;
  const double hot = walk.hot();
  const double cool = hot / tuning::hot_over_cool;
  // Returns whether the second half of the phase found a better schedule.
  const auto phase = [&](double from, double to, double temperature) {
    walk.go_to_best();
    Cost halfway = context.best().cost;
    for (double now = progress(context); (now < to || to == 1) && context.next_iteration();
         now = progress(context)) {
      const double part = (now - from) / (to - from);
      walk.step(temperature * (1 - (tuning::cooling * part)));
      if (2 * part < 1) halfway = context.best().cost;
    }
    return context.best().cost < halfway;
  };
  const bool polishing_pays = phase(0, tuning::polishing_ends, cool);
  const bool exploring_pays = phase(tuning::polishing_ends, tuning::exploring_ends, hot);
  phase(tuning::exploring_ends, 1, polishing_pays && !exploring_pays ? cool : hot);
}

/// Iterated greedy on the context's own evaluator, until the context stops.
template <class Cost>
void greedy_search(search_context<Cost>& context) {
  if (context.best().sequence.empty()) neh{}.run(context);
  if (context.should_stop()) return;
  const pace progress(context, context.options().threads);
  const scan_cost<Cost> scans(context, context.best().sequence);
  // It ends early enough for its last scan to finish in time.
  context.within(scans.last_start(), [&] {
    context.in_parallel([&](search_context<Cost>& worker, unsigned /*index*/) {
      greedy_walk<Cost> walk(worker, scans.positions());
      walk_in_phases(worker, walk, progress);
    });
  });
}

}  // namespace flowshop::detail
