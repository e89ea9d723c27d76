#pragma once

#include <optional>
#include <string>
#include <vector>

#include <flowshop/model/types.hpp>

namespace flowshop {

/// An operation of an old plan. It goes by names, since the order book may have changed.
struct planned_operation {
  std::string job;
  std::string line;  ///< May be empty if there is only one.
  std::string machine;
  ticks start = 0;  ///< When it did start or, from now on, was to.
  /// Only to tell what has changed.
  std::optional<ticks> end{};  // NOLINT(readability-redundant-member-init)
};

/// A plan that is being carried out. The operations that start before `now` are the past.
struct running_plan {
  std::vector<planned_operation> operations;
  ticks now = 0;
};

}  // namespace flowshop
