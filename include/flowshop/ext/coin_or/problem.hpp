#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <type_traits>

#include <flowshop/milp/positional.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop::detail {

/// An evaluator's MILP, and the magnitudes that decide how far a solver can be believed.
template <class Cost>
class coin_or_problem {
 public:
  /// Throws `limit_exceeded` for times or sizes that Cbc and Clp are of no use for.
  template <class Evaluator>
  explicit coin_or_problem(const Evaluator& model) : jobs_(model.shop().job_count()) {
    require_milp_model(model.line(), model.traits());
    constexpr ticks latest = 1'000'000;
    ticks reach = model.horizon();
    ticks last_target = 0;
    for (job_id j = 0; j < jobs_; ++j) {
      reach = std::max(reach, -model.target(j));
      longest_ = std::max(longest_, model.horizon() - std::min<ticks>(model.target(j), 0));
      last_target = std::max(last_target, model.target(j));
    }
    if (!model.traits().regular) longest_ = std::max(longest_, last_target);
    if (reach > latest) {
      fail<limit_exceeded>({"times up to ", reach, " are past the limit of ", latest,
                            " within which COIN-OR is exact; use a coarser unit of time"});
    }
    check_milp_size(model.line(), 200'000);
    milp_ = positional_milp(model);
    measure_costs();
  }

  [[nodiscard]] const milp_model& milp() const { return milp_; }
  /// No completion or deviation is greater.
  [[nodiscard]] double longest() const { return static_cast<double>(longest_); }
  /// Every sequence costs a multiple of this; 0 if costs are not whole.
  [[nodiscard]] Cost unit() const { return unit_; }

  /// Whether Cbc's proof counts. It takes what is within 1e-7 of a constraint or of a whole number
  /// for exact, which moves the objective by about 1e-7 of its range: here, a tenth of a unit.
  [[nodiscard]] bool suits_cbc() const {
    const double range = longest() * heaviest_ * static_cast<double>(jobs_);
    return unit_ > 0 && range <= 1e6 * static_cast<double>(unit_);
  }

  /// A dual bound as a cost that no sequence is below. It allows for the rounding of weights to
  /// doubles, and for that in the evaluator's sum.
  [[nodiscard]] Cost as_cost(long double bound) const {
    if (!(bound > 0 && bound <= std::numeric_limits<double>::max())) return 0;
    const auto roundings = static_cast<long double>(unit_ > 0 ? 0 : jobs_ + 3);
    bound -= bound * roundings * std::numeric_limits<double>::epsilon();
    return static_cast<Cost>(std::is_integral_v<Cost> ? std::ceil(bound) : bound);
  }

  /// Whether a dual bound leaves no room for a sequence that costs less than `best`. Costs that
  /// are not whole tie within 1e-12 of their size, or no bound could ever meet one.
  [[nodiscard]] bool rules_out(long double bound, Cost best) const {
    if constexpr (std::is_integral_v<Cost>) {
      return as_cost(bound) > best - std::max<Cost>(unit_, 1);
    } else {
      return as_cost(bound) >= best * (1 - 1e-12);
    }
  }

 private:
  void measure_costs() {
    for (const milp_model::variable& each : milp_.variables) {
      heaviest_ = std::max(heaviest_, each.cost);
    }
    if constexpr (std::is_integral_v<Cost>) {
      if (heaviest_ >= 0x1p53) return;  // From here on, a double may not be the true weight.
      for (const milp_model::variable& each : milp_.variables) {
        unit_ = std::gcd(unit_, static_cast<Cost>(each.cost));
      }
    }
  }

  std::size_t jobs_;
  milp_model milp_;
  ticks longest_ = 0;
  double heaviest_ = 0;
  Cost unit_ = 0;
};

}  // namespace flowshop::detail
