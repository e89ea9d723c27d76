#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/model/types.hpp>

namespace flowshop {

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// What a `plan_evaluator` needs besides an evaluator for each line. Each member may be empty.
template <class Cost>
struct plan_options {
  std::vector<std::string> names{};                    ///< By line.
  std::vector<std::vector<job_id>> barred{};           ///< By line: the jobs that cannot run there.
  std::vector<std::optional<Cost>> rejection_costs{};  ///< By job.
};

// NOLINTEND(readability-redundant-member-init)

/// A place in a plan, and what the whole plan costs after a move to it.
template <class Cost>
struct plan_placement {
  std::size_t line = 0;
  std::size_t position = 0;
  Cost cost = 0;

  friend bool operator==(const plan_placement&, const plan_placement&) = default;
};

/// How a list of jobs becomes a plan, stage by stage. Each job takes the machine on which it ends
/// soonest, or nearly so and with less work.
enum class list_rule : std::uint8_t {
  by_arrival,   ///< The first stage takes the jobs as listed, and the others as they arrive.
  by_priority,  ///< Every stage takes the jobs as listed, which keeps families together.
  backwards,    ///< As `by_arrival`, from the last stage to the first. Only for makespan.
};

}  // namespace flowshop
