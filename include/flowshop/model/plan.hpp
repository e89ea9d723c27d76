#pragma once

#include <vector>

#include <flowshop/model/types.hpp>

namespace flowshop {

/// What a plant does: a sequence for each line, and the jobs that it rejects. Where each machine
/// has an order of its own, `lines` has a sequence for each machine.
struct plan {
  std::vector<std::vector<job_id>> lines;
  std::vector<job_id> rejected{};  // NOLINT(readability-redundant-member-init)

  /// Whether it is not set. One that is has a sequence for every line, however short.
  [[nodiscard]] bool empty() const { return lines.empty() && rejected.empty(); }

  friend bool operator==(const plan&, const plan&) = default;
};

}  // namespace flowshop
