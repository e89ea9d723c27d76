#pragma once

#include <concepts>
#include <cstdint>
#include <type_traits>

#include <flowshop/model/capability.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop {

/// How the jobs' costs make up a sequence's.
enum class combine : std::uint8_t { sum, maximum };

namespace detail {

template <class T>
concept number = std::is_arithmetic_v<std::remove_cvref_t<T>>;

template <class T>
concept has_job_cost = requires(const T& objective, const instance& shop) {
  { objective.job_cost(shop, job_id{}, ticks{}) } -> number;
};

template <class T>
concept has_last_cost = requires(const T& objective, const instance& shop) {
  { objective.last_cost(shop, ticks{}) } -> number;
};

template <class T>
concept has_makespan_weight = requires(const T& objective) {
  { objective.makespan_weight } -> number;
};

template <class T>
concept has_target = requires(const T& objective, const instance& shop) {
  { objective.target(shop, job_id{}) } -> std::integral;
};

}  // namespace detail

/// The cost of a sequence is its jobs' costs, combined, plus a term on its last completion. An
/// objective has one or both of these, neither of which may be negative:
///
///   number job_cost(const instance&, job_id, ticks completion) const;
///   number last_cost(const instance&, ticks completion) const;
///
/// and may declare:
///
///   static constexpr combine combines = combine::maximum;     a sum by default
///   static constexpr capability holds = capability::regular;  and `convex`
///   ticks target(const instance&, job_id) const;   the job's cost never rises before that time,
///                                                  and never falls after it
///   static constexpr int degree = 1;               on each side of the target, a job costs a
///                                                  coefficient times its distance^degree
///   number makespan_weight;                        adds this times the last completion: a term
///                                                  that, unlike `last_cost`, allows idle time
template <class T>
concept objective_function =
    std::copy_constructible<T> && (detail::has_job_cost<T> || detail::has_last_cost<T>);

namespace detail {

template <class T>
constexpr combine combination_of() {
  if constexpr (requires { std::integral_constant<combine, T::combines>{}; }) {
    return T::combines;
  } else {
    static_assert(
        !requires { &T::combines; },
        "flowshop: an objective's `combines` must be a `static constexpr flowshop::combine`");
    return combine::sum;
  }
}

template <class T>
concept has_real_costs = requires(const T& objective, const instance& shop) {
  { +objective.job_cost(shop, job_id{}, ticks{}) } -> std::floating_point;
} || requires(const T& objective, const instance& shop) {
  { +objective.last_cost(shop, ticks{}) } -> std::floating_point;
} || requires(const T& objective) {
  { +objective.makespan_weight } -> std::floating_point;
} || std::floating_point<typename T::cost_type>;

template <class Result, class Owner>
void completion_first(Result (Owner::*)(const instance&, ticks, job_id) const);
template <class Result>
void completion_first(Result (*)(const instance&, ticks, job_id));

/// Stops the build for a member that would never be called, or called wrongly.
template <class T>
constexpr bool require_objective_members() {
  static_assert((has_job_cost<T> || !requires { &T::job_cost; }) &&
                    !requires { completion_first(&T::job_cost); },
                "flowshop: an objective's job_cost must be (const instance&, job_id, ticks) const "
                "-> number");
  static_assert(
      has_last_cost<T> || !requires { &T::last_cost; },
      "flowshop: an objective's last_cost must be (const instance&, ticks) const -> number");
  static_assert(
      has_makespan_weight<T> || !requires { &T::makespan_weight; },
      "flowshop: an objective's makespan_weight must be a data member that is a number");
  static_assert(
      has_target<T> || !requires { &T::target; },
      "flowshop: an objective's target must be (const instance&, job_id) const -> ticks");
  return true;
}

}  // namespace detail

/// `double` if the objective returns a floating type, and otherwise `std::int64_t`.
template <class Objective>
using cost_of = std::conditional_t<detail::has_real_costs<Objective>, double, std::int64_t>;

}  // namespace flowshop
