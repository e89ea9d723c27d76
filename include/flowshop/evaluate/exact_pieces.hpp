#pragma once

#include <algorithm>
#include <cstddef>

#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/penalty/cost_pieces.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop::detail {

/// The knots at and just past each declared breakpoint, which hold a step between them.
template <class Cost>
void declared_knots(const objective_costs<Cost>& costs, job_id job, ticks first, ticks last,
                    plain_vector<knot>& knots) {
  const ticks target = costs.jobs->terms()[job].target;
  knots.assign(1, {first});
  const auto add = [&](ticks time) {
    if (time > knots.back().time && time < last) knots.push_back({time});
  };
  const plain_vector<ticks>& early = costs.breakpoints->early;
  for (std::size_t i = early.size(); i-- > 0;) {
    add(target - std::min(early[i], limits::total_time) - 1);
    add(target - std::min(early[i], limits::total_time));
  }
  add(target);
  for (const ticks deviation : costs.breakpoints->late) {
    add(target + std::min(deviation, limits::total_time));
    add(target + std::min(deviation, limits::total_time) + 1);
  }
  knots.push_back({last});
}

/// The jobs' costs up to `last` as a few pieces each: if the penalties declare their breakpoints,
/// or if samples suggest some and there is time to confirm them at every tick. Otherwise it is
/// empty.
template <class Cost>
cost_pieces<Cost> exact_pieces(const objective_costs<Cost>& costs, const line& rules, ticks last) {
  constexpr ticks most_confirmed = 10'000'000;
  constexpr std::size_t most_chords = 12;
  const std::size_t count = rules.shop().job_count();
  if (!costs.breakpoints && last > most_confirmed / static_cast<ticks>(count)) return {};
  cost_pieces<Cost> pieces;
  plain_vector<knot> knots;
  for (job_id j = 0; j < count; ++j) {
    const shape_sampler<Cost> shape(*costs.jobs, j, rules.earliest(j), last);
    if (costs.breakpoints) {
      declared_knots(costs, j, shape.first(), last, knots);
    } else if (!shape.trace_both(shape.exactly, most_chords, knots)) {
      return {};
    }
    pieces.add(knots, [&](const knot& each) { return (*costs.jobs)(j, each.time); });
    if (!costs.breakpoints && !agrees_everywhere(*costs.jobs, j, pieces.of(j))) return {};
  }
  return pieces;
}

}  // namespace flowshop::detail
