#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <flowshop/plant.hpp>

#include "support/real_lines.hpp"

// Seeded plants, and a reference that is built on that of real lines.

namespace support {

struct plant_case {
  /// The same jobs and objective, with times, machines and rules that may differ.
  std::vector<real_case> lines;
  std::vector<std::size_t> first_equal;
  flowshop::plan_options<flowshop::ticks> options;

  [[nodiscard]] flowshop::plan_evaluator<flowshop::ticks> evaluator() const;
  /// `in_order` is false if the plan breaks any rule but a deadline. It may leave jobs out.
  [[nodiscard]] plain_outcome outcome(const flowshop::plan& given) const;
  /// Of all plans of all jobs: the least miss, and with it the least cost.
  [[nodiscard]] plain_outcome optimum() const;
};

plant_case random_plant(flowshop::random_source& random, const shop_shape& shape,
                        std::size_t lines);

/// Any jobs anywhere, whatever the rules.
flowshop::plan random_plan(flowshop::random_source& random, const plant_case& given);

}  // namespace support
