#pragma once

#include <cmath>

#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// Decides whether a walk keeps a worse schedule. The temperature is a multiple of the usual loss,
/// so it follows the scale of the costs, whatever the penalty.
class metropolis {
 public:
  /// A loss of `heat` times the usual one is accepted with chance 1/e, and a gain always.
  bool accepts(double loss, double heat, random_source& random) {
    if (loss <= 0) return true;
    usual_ += usual_ == 0 ? loss : (loss - usual_) / 64;
    return loss < -heat * usual_ * std::log(1 - random.fraction());
  }

 private:
  double usual_ = 0;
};

}  // namespace flowshop::detail
