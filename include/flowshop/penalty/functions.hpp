#pragma once

#include <cstdint>
#include <utility>

#include <flowshop/model/types.hpp>
#include <flowshop/penalty/concepts.hpp>

namespace flowshop {

/// The job's weight times the deviation.
struct linear {
  static constexpr bool weighted = true;
  static constexpr int degree = 1;
  constexpr std::int64_t operator()(job_id /*job*/, ticks deviation) const { return deviation; }
};

/// The job's weight times the square of the deviation.
struct quadratic {
  static constexpr bool weighted = true;
  static constexpr int degree = 2;
  constexpr std::int64_t operator()(job_id /*job*/, ticks deviation) const {
    return deviation * deviation;
  }
};

/// The job's weight for any deviation above 0.
struct unit_step {
  static constexpr bool weighted = true;
  static constexpr int degree = 0;
  constexpr std::int64_t operator()(job_id /*job*/, ticks deviation) const {
    return deviation > 0 ? 1 : 0;
  }
};

/// Declares a callable convex in the deviation: each further tick costs at least as much as the
/// one before. An evaluator refuses it if samples show otherwise, and else trusts it.
template <class F>
class assume_convex {
  static_assert(detail::require_penalty<F>());

 public:
  static constexpr bool convex = true;
  static constexpr bool weighted = detail::is_weighted<F>();

  explicit constexpr assume_convex(F penalty) : penalty_(std::move(penalty)) {}
  constexpr auto operator()(job_id job, ticks deviation) const { return penalty_(job, deviation); }

 private:
  F penalty_;
};

}  // namespace flowshop
