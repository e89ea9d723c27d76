#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

/// Once the deviation exceeds `after`, the penalty jumps by `step` and then rises by `slope` a
/// tick, until the next piece takes over.
template <class Cost = std::int64_t>
struct piece {
  ticks after = 0;
  Cost step = 0;
  Cost slope = 0;
};

/// Steps and slopes given at run time, times the job's weight. It is 0 up to the first piece:
///
///   piecewise_linear fee{{.after = 10, .step = 500, .slope = 20}, {.after = 60, .slope = 0}};
///
/// `piecewise_linear<double>` takes fractions. A call costs O(pieces).
template <class Cost = std::int64_t>
class piecewise_linear {
  static_assert(std::is_same_v<Cost, std::int64_t> || std::is_same_v<Cost, double>,
                "flowshop: piecewise_linear holds std::int64_t or double");

 public:
  static constexpr bool weighted = true;

  /// Throws `invalid_input` unless `after` rises from piece to piece and nothing is negative.
  explicit piecewise_linear(std::vector<piece<Cost>> pieces) : pieces_(std::move(pieces)) {
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      const piece<Cost>& next = pieces_[i];
      if (!(next.after >= 0 && next.step >= 0 && next.slope >= 0)) {
        detail::fail<invalid_input>(
            {"piece ", i + 1,
             " of the penalty has a start, step or slope that is negative or no number"});
      }
      if (i > 0 && next.after <= pieces_[i - 1].after) {
        detail::fail<invalid_input>(
            {"piece ", i + 1, " of the penalty must start after the one before it"});
      }
      convex_ = convex_ && next.step == 0 && (i == 0 || next.slope >= pieces_[i - 1].slope);
      levels_.push_back(rise(i == 0 ? Cost{0} : value(i - 1, next.after), next.step, 1));
    }
  }

  piecewise_linear(std::initializer_list<piece<Cost>> pieces)
      : piecewise_linear(std::vector<piece<Cost>>(pieces)) {}

  Cost operator()(job_id /*job*/, ticks deviation) const {
    std::size_t begun = 0;
    while (begun < pieces_.size() && deviation > pieces_[begun].after) ++begun;
    return begun == 0 ? Cost{0} : value(begun - 1, deviation);
  }

  /// True when there is no step and no slope is lower than the one before.
  [[nodiscard]] bool convex() const { return convex_; }

  /// Where its pieces begin.
  [[nodiscard]] std::vector<ticks> breakpoints() const {
    std::vector<ticks> starts;
    starts.reserve(pieces_.size());
    for (const piece<Cost>& each : pieces_) starts.push_back(each.after);
    return starts;
  }

 private:
  [[nodiscard]] Cost value(std::size_t index, ticks deviation) const {
    return rise(levels_[index], pieces_[index].slope, deviation - pieces_[index].after);
  }

  // Whole numbers saturate just past the cost limit, where an evaluator refuses them.
  static Cost rise(Cost level, Cost slope, ticks length) {
    if constexpr (std::is_integral_v<Cost>) {
      Cost gain = 0;
      const bool overflow = __builtin_mul_overflow(slope, length, &gain);
      return overflow || gain > limits::cost - level ? limits::cost + 1 : level + gain;
    } else {
      return level + slope * static_cast<Cost>(length);
    }
  }

  std::vector<piece<Cost>> pieces_;
  std::vector<Cost> levels_;  // The penalty just after each piece's step.
  bool convex_ = true;
};

piecewise_linear(std::initializer_list<piece<>>) -> piecewise_linear<>;

}  // namespace flowshop
