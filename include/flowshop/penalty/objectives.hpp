#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>

#include <flowshop/penalty/concepts.hpp>
#include <flowshop/penalty/functions.hpp>

namespace flowshop {

enum class objective_kind : std::uint8_t { makespan, flowtime, tardiness, earliness_tardiness };

/// The completion of the last job.
struct makespan {
  static constexpr objective_kind kind = objective_kind::makespan;
  using cost_type = std::int64_t;
};

/// The sum of `late(max(0, completion - due))`.
template <class Late = linear>
struct tardiness {
  static_assert(detail::require_penalty<Late>());
  static constexpr objective_kind kind = objective_kind::tardiness;
  using cost_type = detail::penalty_cost<Late>;

  constexpr tardiness() = default;
  explicit constexpr tardiness(Late penalty) : late(std::move(penalty)) {}

  Late late{};
};

/// The sum of the tardiness weights of the jobs that complete after their due dates.
using tardy_jobs = tardiness<unit_step>;

/// The sum of `late(completion - release)`. Weighted penalties use the tardiness weight.
template <class Late = linear>
struct flowtime {
  static_assert(detail::require_penalty<Late>());
  static constexpr objective_kind kind = objective_kind::flowtime;
  using cost_type = detail::penalty_cost<Late>;

  constexpr flowtime() = default;
  explicit constexpr flowtime(Late penalty) : late(std::move(penalty)) {}

  Late late{};
};

/// The sum of `early(max(0, due - completion)) + late(max(0, completion - due))`.
template <class Early = linear, class Late = Early>
struct earliness_tardiness {
  static_assert(detail::require_penalty<Early>() && detail::require_penalty<Late>());
  static constexpr objective_kind kind = objective_kind::earliness_tardiness;
  using cost_type = std::common_type_t<detail::penalty_cost<Early>, detail::penalty_cost<Late>>;

  constexpr earliness_tardiness() = default;
  /// One function for both sides.
  explicit constexpr earliness_tardiness(Early both) : early(both), late(std::move(both)) {}
  constexpr earliness_tardiness(Early when_early, Late when_late)
      : early(std::move(when_early)), late(std::move(when_late)) {}

  Early early{};
  Late late{};
};

namespace detail {

template <class T>
concept objective = requires {
  typename T::cost_type;
  objective_kind{T::kind};
};

/// The objective itself or, if it or a penalty has failed its assertion, a stand-in that keeps
/// further errors from following that one.
template <class T>
auto checked(T given) {
  constexpr bool bad_late = requires { requires !penalty_function<decltype(T::late)>; };
  constexpr bool bad_early = requires { requires !penalty_function<decltype(T::early)>; };
  if constexpr (objective<T> && !bad_late && !bad_early) {
    return given;
  } else {
    return makespan{};
  }
}

}  // namespace detail
}  // namespace flowshop
