#pragma once

#include <cmath>

#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// Metropolis acceptance. The temperature is relative to a running mean of the losses,
/// so it follows the scale of the costs, whatever the penalty.
class metropolis {
 public:
  /// A loss of `temperature` times the mean is accepted with chance 1/e, and a gain always.
  bool accepts(double loss, double temperature, random_source& random) {
    if (loss <= 0) return true;
    mean_ += mean_ == 0 ? loss : (loss - mean_) / remembered;
    return loss < -temperature * mean_ * std::log(1 - random.fraction());
  }

  [[nodiscard]] double mean_loss() const { return mean_; }

 private:
  static constexpr double remembered = 64;

  double mean_ = 0;
};

/// Whether a walk keeps a round. That may pass through missed deadlines, but one that began without
/// any must end so. The penalties for misses have a scale of their own.
class walk_acceptance {
 public:
  bool accepts(double loss, bool missed_before, bool misses, double temperature,
               random_source& random) {
    if (!missed_before && misses) return false;
    return (missed_before ? among_misses_ : plain_).accepts(loss, temperature, random);
  }

  [[nodiscard]] double mean_loss(bool misses) const {
    return (misses ? among_misses_ : plain_).mean_loss();
  }

 private:
  metropolis plain_;
  metropolis among_misses_;
};

}  // namespace flowshop::detail
