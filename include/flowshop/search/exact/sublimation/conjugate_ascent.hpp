#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <flowshop/search/exact/sublimation/machine_problem.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail::one_machine {

/// The multipliers of "each job runs once", by conjugate subgradient steps (Sherali and Ulular
/// 1989; cited second-hand). With g = 1 - runs and L the bound,
///
///   d = g + d |g| / |d|,   multipliers += pace x (goal - L) x d / |d|^2.
///
/// The pace grows after a gain, and shrinks after two steps without one. Every product is rounded
/// to a whole number before it is added, so no platform can fuse the two.
class conjugate_ascent {
 public:
  /// With two more entries, which stay 0.
  explicit conjugate_ascent(plain_vector<double> start)
      : best_(std::move(start)), direction_(best_.size()), excess_(best_.size()) {
    best_.resize(best_.size() + 2);
    trial_ = best_;
  }

  [[nodiscard]] const double* trial() const { return trial_.data(); }
  [[nodiscard]] const double* best() const { return best_.data(); }
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] bool is_patient() const { return patient_; }

  /// Goes back to the best multipliers, for another relaxation.
  void restart() {
    trial_ = best_;
    std::fill(direction_.begin(), direction_.end(), 0);
    pace_ = first_pace;
    bound_ = mark_ = -unreachable;
    steps_ = stale_ = 0;
    patient_ = false;
  }

  /// The same, at the greatest pace, which then shrinks half as often.
  void restart_patiently() {
    restart();
    pace_ = most_pace;
    patient_ = true;
  }

  /// Takes the dual bound and the shortest path of the trial multipliers, and moves them on.
  void step(double bound, std::span<const item> path, double goal) {
    ++steps_;
    if (bound > bound_) {
      bound_ = bound;
      best_ = trial_;
      pace_ = std::min(pace_ * 1.1, most_pace);
      stale_ = 0;
    } else if (++stale_ % (patient_ ? 4 : 2) == 0) {
      pace_ *= 0.8;
    }
    std::fill(excess_.begin(), excess_.end(), fine);
    for (const item each : path) {
      if (each < excess_.size()) excess_[each] -= fine;
    }
    const double before = norm(direction_);
    const double keep = before == 0 ? 0 : std::sqrt(norm(excess_) / before);
    for (std::size_t j = 0; j < excess_.size(); ++j) {
      direction_[j] = excess_[j] + std::floor(keep * direction_[j]);
    }
    const double length =
        pace_ * fine * (goal - std::max(bound_, -goal)) / std::max(norm(direction_), fine);
    for (std::size_t j = 0; j < excess_.size(); ++j) {
      trial_[j] = std::clamp(trial_[j] + std::floor(length * direction_[j]), -most, most);
    }
  }

  /// Whether the steps since the last call have closed less than `share` of the gap.
  bool stalls(double goal, double share) {
    const double before = std::exchange(mark_, bound_);
    return bound_ - before < (goal - bound_) * share;
  }

 private:
  static constexpr double first_pace = 0.2;
  static constexpr double most_pace = 2;
  static constexpr double fine = 64;  // What 1 is in a direction.
  static constexpr auto most = static_cast<double>(std::int64_t{2} << cost_bits);

  static double norm(const plain_vector<double>& vector) {
    double sum = 0;
    for (const double each : vector) sum += std::floor(each * each);
    return sum;
  }

  plain_vector<double> best_;
  plain_vector<double> trial_;
  plain_vector<double> direction_;
  plain_vector<double> excess_;
  double pace_ = first_pace;
  double bound_ = -unreachable;
  double mark_ = -unreachable;
  std::size_t steps_ = 0;
  std::size_t stale_ = 0;
  bool patient_ = false;
};

}  // namespace flowshop::detail::one_machine
