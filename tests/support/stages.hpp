#pragma once

#include <optional>
#include <vector>

#include <flowshop/plant.hpp>

#include "support/real_lines.hpp"

// Seeded shops of stages, and a reference that goes tick by tick.

namespace support {

struct stage_case {
  real_case model;
  std::vector<flowshop::plant_job> choices;

  [[nodiscard]] flowshop::plan_evaluator<flowshop::ticks> evaluator(
      flowshop::isa set = flowshop::best_isa()) const;
  /// Of a plan that keeps every rule but the deadlines.
  [[nodiscard]] plain_outcome outcome(const flowshop::plan& given) const;
  /// Of all plans: the least miss, and with it the least cost.
  [[nodiscard]] plain_outcome optimum() const;
};

/// The shape's machines are stages, each of up to `width` machines. With `plain` those are equal,
/// and have no rule.
stage_case random_stages(flowshop::random_source& random, const shop_shape& shape,
                         std::size_t width, bool plain = false);

}  // namespace support
