#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <flowshop/running.hpp>

#include "support/stages.hpp"

// Seeded plans that are running, and a reference that goes tick by tick.

namespace support {

/// Equal lines, or with `lines` 0 a shop of stages. The old plan lacks the last job if `rush`.
struct running_case {
  real_case model;
  std::size_t lines = 1;
  std::vector<flowshop::plant_job> choices;
  flowshop::schedule table;
  flowshop::ticks cost = 0;
  flowshop::running_plan old;

  [[nodiscard]] flowshop::plant today() const;
  [[nodiscard]] flowshop::any_evaluator<flowshop::ticks> evaluator(
      const flowshop::instance& shop) const;
  [[nodiscard]] flowshop::plan_evaluator<flowshop::ticks> whole() const;
  [[nodiscard]] flowshop::continuation<flowshop::ticks> continued() const;

  /// Calls `each(completions)` for every way to go on. A job that is rejected has -1. It knows
  /// set-ups, minimum lags and breaks, under standard timing.
  void for_each_way(const std::function<void(const std::vector<flowshop::ticks>&)>& each) const;
  [[nodiscard]] plain_outcome outcome(const std::vector<flowshop::ticks>& completions) const;
};

/// With `any_rule` a line may have what the reference does not know.
running_case random_running_case(flowshop::random_source& random, std::size_t jobs,
                                 std::size_t lines, bool rush, bool any_rule = false);

}  // namespace support
