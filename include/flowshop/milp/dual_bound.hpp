#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <flowshop/milp/model.hpp>

namespace flowshop::detail {

struct variable_range {
  double least = 0;
  double most = 0;
};

/// A sum of products, with a running bound on its rounding error.
class rounded_sum {
 public:
  void add(long double a, long double b) {
    const long double product = a * b;
    sum_ += product;
    magnitudes_ += std::abs(product) + std::abs(sum_);
  }

  /// The exact sum is no less.
  [[nodiscard]] long double at_least() const {
    return sum_ - (2 * std::numeric_limits<long double>::epsilon() * magnitudes_);
  }

 private:
  long double sum_ = 0;
  long double magnitudes_ = 0;
};

/// A bound that is safe from a solver's errors (Neumaier and Shcherbina, 2004). For any Lagrange
/// multipliers y of the right signs, and reduced costs r = c - A'y, every feasible x has
///   c'x >= y'b + sum_i min(r_i least_i, r_i most_i).
/// Poor multipliers make it weak, but never wrong.
class dual_bound {
 public:
  /// One range for each variable, and one multiplier for each constraint. O(size of the model).
  dual_bound(const milp_model& model, std::span<const variable_range> ranges,
             std::span<const double> multipliers)
      : reduced_(model.variables.size()) {
    for (std::size_t i = 0; i < multipliers.size(); ++i) {
      const milp_model::constraint& row = model.constraints[i];
      const double y = multipliers[i];
      const auto wrong = y > 0 ? milp_model::relation::at_most : milp_model::relation::at_least;
      if (y == 0 || !std::isfinite(y) || row.relation == wrong) continue;
      total_.add(y, row.value);
      for (const auto& [variable, coefficient] : row.terms) reduced_[variable].add(-y, coefficient);
    }
    for (std::size_t i = 0; i < reduced_.size(); ++i) {
      reduced_[i].add(model.variables[i].cost, 1);
      const long double cost = reduced_[i].at_least();
      total_.add(cost, cost < 0 ? ranges[i].most : ranges[i].least);
    }
  }

  [[nodiscard]] long double value() const { return total_.at_least(); }

  /// The bound if a binary variable, which was free, is 1. O(1).
  [[nodiscard]] long double value_with(std::size_t variable) const {
    rounded_sum total = total_;
    total.add(std::max(reduced_[variable].at_least(), 0.0L), 1);
    return total.at_least();
  }

 private:
  std::vector<rounded_sum> reduced_;
  rounded_sum total_;
};

}  // namespace flowshop::detail
