#pragma once

#include <flowshop/evaluate/evaluator.hpp>

namespace flowshop::detail {

/// What a model may turn out to be. The default search compiles only the methods for those kinds.
/// It still chooses among them by the model's capabilities.
struct model_kinds {
  bool sum = true;       ///< Of costs per job.
  bool maximum = true;   ///< Likewise.
  bool makespan = true;  ///< No cost per job.
  bool idle = true;
  bool rigid = true;
  bool breaks = true;
  bool unstable = true;  ///< Without `stable_prefixes`.
};

/// All kinds, unless the evaluator's type rules some out.
template <class Evaluator>
inline constexpr model_kinds kinds_of{};

#ifndef FLOWSHOP_COMPILED  // The compiled library has the methods for all.
template <class Objective, class Timing>
inline constexpr model_kinds kinds_of<evaluator<Objective, Timing>> = {
    .sum = costs_per_job<Objective> && combination_of<Objective>() == combine::sum,
    .maximum = costs_per_job<Objective> && combination_of<Objective>() == combine::maximum,
    .makespan = !costs_per_job<Objective>,
    .idle = inserts_idle<Timing> && !always_regular<Objective>(),
    .rigid = waits_of<Timing>() == waiting::never || keeps_any<Timing>,
    .breaks = keeps<Timing, break_rule>,
    .unstable = allows_no_idle<Timing>};
#endif

}  // namespace flowshop::detail
