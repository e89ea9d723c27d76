#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <type_traits>

namespace flowshop::detail {

/// Costs as whole numbers of about `Bits` bits. Bounds that add and subtract multipliers work on
/// these: they then neither overflow nor round, and give the same value on every platform.
template <class Cost, int Bits = 30>
class fixed_point {
 public:
  /// No scaled cost is above this.
  static constexpr std::int64_t most = std::int64_t{1} << Bits;

  /// Costs above `ceiling` count as `ceiling`.
  explicit fixed_point(Cost ceiling) : ceiling_(ceiling) {
    if constexpr (std::is_integral_v<Cost>) {
      exponent_ = std::countl_zero(static_cast<std::uint64_t>(ceiling)) - (64 - Bits);
    } else {
      std::frexp(ceiling, &exponent_);
      exponent_ = std::min(Bits - exponent_, 1000);
      factor_ = std::ldexp(1.0, exponent_);
      inverse_ = std::ldexp(1.0, -exponent_);
    }
  }

  [[nodiscard]] Cost ceiling() const { return ceiling_; }

  /// Rounds down.
  [[nodiscard]] std::int64_t scale(Cost cost) const {
    cost = std::min(cost, ceiling_);
    if constexpr (std::is_integral_v<Cost>) {
      return exponent_ >= 0 ? cost << exponent_ : cost >> -exponent_;
    } else {
      return static_cast<std::int64_t>(cost * factor_);
    }
  }

  /// A bound on costs whose scaled sum is at least `value`, at most the ceiling.
  [[nodiscard]] Cost restore(std::int64_t value) const {
    value = std::clamp<std::int64_t>(value, 0, most);
    if constexpr (std::is_integral_v<Cost>) {
      return std::min(ceiling_, exponent_ >= 0 ? -(-value >> exponent_) : value << -exponent_);
    } else {
      return std::min(ceiling_, static_cast<Cost>(value) * inverse_);
    }
  }

 private:
  Cost ceiling_;
  int exponent_ = 0;
  double factor_ = 1;
  double inverse_ = 1;
};

}  // namespace flowshop::detail
