#pragma once

#include <optional>

#include <flowshop/penalty/objectives.hpp>

namespace flowshop {

/// What an evaluator's policies declare, for searches and bounds to choose their methods by.
/// The timing rule is described by the evaluator's `line()`.
struct model_traits {
  objective_kind objective = objective_kind::makespan;
  /// No job ever gains from completing later.
  bool regular = true;
  /// Every job's cost is convex in its completion.
  bool convex = true;
  /// Set if every penalty is a coefficient times deviation^degree; 0 is a step.
  std::optional<int> degree;
  /// Idle time is inserted. False under a regular objective, where it never pays.
  bool idle = false;
};

}  // namespace flowshop
