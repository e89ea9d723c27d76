#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A convex, rising, piecewise linear function below a job's scaled cost, wherever that is below
/// the ceiling. Its time is in units of 2^shift ticks. Needs `unimodal`.
class convex_minorant {
 public:
  struct vertex {
    ticks time = 0;
    std::int64_t value = 0;
    std::int64_t slope = 0;  ///< Up to the next vertex.
  };

  /// No slope is above `steepest`. O(1) under degree 1, and else O(log horizon) with a factor 128.
  template <class Cost, class Scale>
  convex_minorant(const any_evaluator<Cost>& model, job_id job, const Scale& scale, int shift,
                  std::int64_t steepest) {
    const ticks horizon = model.horizon();
    const ticks last = horizon >> shift;
    const ticks target = std::clamp<ticks>(model.target(job), 0, horizon);
    const auto cost = [&](ticks time) {
      return scale.scale(least_cost(model, job, time << shift, horizon));
    };
    ticks time = std::min(-(-target >> shift), last);
    corners_.push_back({time, cost(0), steepest});
    if (time == last) return;
    if (model.traits().degree == 1) {
      corners_[0].slope = std::min(scale.scale(late_weight(model, job)), steepest >> shift)
                          << shift;
      return;
    }
    // The lower hull of a staircase whose steps grow with the lateness.
    for (const ticks first = time; time < last;) {
      const std::int64_t value = std::max(cost(time + 1), corners_.back().value);
      time = std::min(time + 1 + ((time - first) / 128), last);
      add({time, value, steepest});
      if (value >= scale.scale(scale.ceiling())) break;
    }
    if (corners_.size() > 1) corners_.pop_back();
    for (std::size_t i = 1; i < corners_.size(); ++i) {  // Slopes were rounded down.
      corners_[i].value = value_on(corners_[i - 1], corners_[i].time);
    }
  }

  [[nodiscard]] std::int64_t operator()(ticks time) const { return value_on(piece(time), time); }
  [[nodiscard]] std::int64_t slope_at(ticks time) const {
    return time < corners_[0].time ? 0 : piece(time).slope;
  }
  [[nodiscard]] std::int64_t last_slope() const { return corners_.back().slope; }

  /// Where a line of this slope, up to `last_slope()`, touches it from below.
  [[nodiscard]] const vertex& tangent(std::int64_t slope) const {
    return *std::partition_point(corners_.data(), &corners_.back(),
                                 [&](const vertex& each) { return each.slope < slope; });
  }

 private:
  static std::int64_t value_on(const vertex& from, ticks time) {
    return from.value + (from.slope * std::max<ticks>(time - from.time, 0));
  }

  [[nodiscard]] const vertex& piece(ticks time) const {
    return std::partition_point(corners_.data() + 1, corners_.data() + corners_.size(),
                                [&](const vertex& each) { return each.time <= time; })[-1];
  }

  // `next` comes with the steepest slope allowed.
  void add(const vertex& next) {
    for (;; corners_.pop_back()) {
      vertex& from = corners_.back();
      from.slope = std::min((next.value - from.value) / (next.time - from.time), next.slope);
      if (corners_.size() == 1 || corners_[corners_.size() - 2].slope < from.slope) break;
    }
    corners_.push_back(next);
  }

  plain_vector<vertex> corners_;
};

}  // namespace flowshop::detail
