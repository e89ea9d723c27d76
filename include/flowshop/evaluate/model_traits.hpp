#pragma once

#include <optional>

#include <flowshop/model/capability.hpp>
#include <flowshop/penalty/objectives.hpp>

namespace flowshop {

/// What is established about an evaluator's policies, for searches and bounds to choose their
/// methods by.
struct model_traits {
  /// For reports. Methods ask `has` instead.
  objective_kind objective = objective_kind::makespan;
  /// `has(capability::regular)`.
  bool regular = true;
  /// `has(capability::convex)`.
  bool convex = true;
  /// Set if every job's cost is a coefficient times deviation^degree; 0 is a step.
  std::optional<int> degree;
  /// Idle time is inserted. False under a regular objective, where it never pays.
  bool idle = false;
  /// The objective has a term on the last completion.
  bool last_term = false;
  /// Targets are dates that jobs may meet, as due dates are and releases are not. It only tunes
  /// heuristics.
  bool dated = false;
  /// Of the objective and the timing model together.
  capability holds = capability::none;
  /// `degree` as it would be without deadlines. For reports, where it gives the unit of costs.
  std::optional<int> plain_degree{};  // NOLINT(readability-redundant-member-init)

  /// Whether all of `needed` hold.
  [[nodiscard]] constexpr bool has(capability needed) const {
    return detail::includes(holds, needed);
  }
  /// Throws `unsupported`, with `method` and the reason in its message, unless they do.
  void require(capability needed, const char* method) const {
    if (!has(needed)) detail::require(holds, needed, method);
  }
};

}  // namespace flowshop
