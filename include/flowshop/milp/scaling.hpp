#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include <flowshop/milp/model.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

/// The same model in larger units: its continuous variables, which in `positional_milp` are the
/// times, are divided by `time_unit`, and its objective by `cost_unit`. O(size).
[[nodiscard]] inline milp_model rescaled(milp_model model, double time_unit, double cost_unit) {
  const auto is_time = [&](const milp_model::term& term) {
    return !model.variables[term.variable].binary;
  };
  for (milp_model::constraint& row : model.constraints) {
    if (std::none_of(row.terms.begin(), row.terms.end(), is_time)) continue;
    row.value /= time_unit;
    for (milp_model::term& term : row.terms) {
      if (!is_time(term)) term.coefficient /= time_unit;
    }
  }
  for (milp_model::variable& each : model.variables) {
    each.cost /= each.binary ? cost_unit : cost_unit / time_unit;
  }
  return model;
}

namespace detail {

/// The least and the greatest magnitude among numbers other than 0.
struct magnitudes {
  double least = HUGE_VAL;
  double most = 0;

  void add(double number) {
    if (number == 0) return;
    least = std::min(least, std::abs(number));
    most = std::max(most, std::abs(number));
  }

  [[nodiscard]] std::string text() const {
    const auto power = [](double exponent) { return static_cast<int>(exponent); };
    return message({"between 1e", power(std::floor(std::log10(least))), " and 1e",
                    power(std::ceil(std::log10(most)))});
  }
};

}  // namespace detail

/// Says which numbers are too far apart, or too far from 1, for a solver in floating point with the
/// usual tolerances of 1e-7 to 1e-5. Nothing if none are. bench/papers/check_with_highs.py tests
/// these thresholds. O(size).
[[nodiscard]] inline std::optional<std::string> unsafe_range(const milp_model& model) {
  detail::magnitudes matrix;
  for (const milp_model::constraint& row : model.constraints) {
    matrix.add(row.value);
    for (const milp_model::term& term : row.terms) matrix.add(term.coefficient);
  }
  if (matrix.least < 1e-3 || matrix.most > 1e5 * matrix.least) {
    return "the constraints hold numbers " + matrix.text();
  }
  detail::magnitudes costs;
  for (const milp_model::variable& each : model.variables) costs.add(each.cost);
  if (costs.least < 1e-3 || costs.most > 1e6 * std::min(costs.least, 1e3)) {
    return "the objective holds numbers " + costs.text();
  }
  return std::nullopt;
}

}  // namespace flowshop
