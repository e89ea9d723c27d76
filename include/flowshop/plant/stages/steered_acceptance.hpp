#pragma once

#include <algorithm>
#include <cmath>

#include <flowshop/support/random.hpp>

namespace flowshop::detail {

/// Metropolis acceptance at the temperature at which a given share of the losses is accepted,
/// whatever the scale of the costs. Each answer moves the temperature by the `steering` at most.
class steered_acceptance {
 public:
  explicit steered_acceptance(double steering) : steering_(steering) {}

  void aim_at(double share) { warming_ = 1 + (steering_ * share / (1 - share)); }

  /// It never goes back to missing a deadline, and starts cold again when it first keeps them all.
  template <class Evaluator, class Cost>
  bool accepts(const Evaluator& model, Cost before, Cost after, random_source& random) {
    if (model.misses_deadline(before) != model.misses_deadline(after)) {
      if (after < before) seen_ = 0;
      return after < before;
    }
    return after <= before || accepts(static_cast<double>(after - before), random);
  }

 private:
  static constexpr int first_losses = 30;  // The least of them is the first temperature.

  bool accepts(double loss, random_source& random) {
    constexpr double hopeless = 16;  // Temperatures. It saves the logarithm.
    if (seen_ < first_losses) {
      temperature_ = seen_++ == 0 ? loss : std::min(temperature_, loss);
      return false;
    }
    const bool accepted =
        loss < hopeless * temperature_ && loss < -temperature_ * std::log(1 - random.fraction());
    temperature_ *= accepted ? 1 - steering_ : warming_;
    return accepted;
  }

  double steering_;
  double warming_ = 1;
  double temperature_ = 0;
  int seen_ = 0;
};

}  // namespace flowshop::detail
