#pragma once

#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/timing/stepwise.hpp>

namespace flowshop {

/// Where a job stays while its next machine is busy.
enum class waiting : std::uint8_t {
  in_buffer,   ///< Between the machines, in nobody's way.
  on_machine,  ///< On the machine that it has finished with, which it blocks.
  never,       ///< Nowhere: it starts late enough to run through as a rigid body.
};

/// A declarative timing model says where jobs wait, and may add either delay:
///
///   static constexpr waiting waits = waiting::in_buffer;
///   ticks pause(const instance&, job_id, machine_id) const;
///   ticks setup(const instance&, job_id, machine_id) const;
///
/// A pause is the job's way to the next machine: a minimum with buffers, and otherwise exact. A
/// set-up is the machine's preparation for the job, and may run before the job arrives. Each delay
/// is asked for once, when an evaluator is built.
template <class T>
concept timing_model = requires { std::integral_constant<waiting, T::waits>{}; };

/// Each operation starts as soon as its job and its machine are free.
struct standard {
  static constexpr waiting waits = waiting::in_buffer;
};

/// No buffers: a job holds its machine until the next one is free.
struct blocking {
  static constexpr waiting waits = waiting::on_machine;
};

/// A job's operations follow each other without a pause.
struct no_wait {
  static constexpr waiting waits = waiting::never;
};

/// The pause after a job's k-th operation is exactly its k-th lag.
struct exact_lags {
  static constexpr waiting waits = waiting::never;
  static ticks pause(const instance& shop, job_id job, machine_id after) {
    return shop.lag(job, after);
  }
};

/// Standard timing on machines that never pause between their first operation and their last, and
/// so may start later: those that the instance marks `no_idle`, or all if it marks none.
struct no_idle {
  static constexpr waiting waits = waiting::in_buffer;
};

namespace detail {

template <class T>
concept has_pause = requires(const T& timing, const instance& shop) {
  { timing.pause(shop, job_id{}, machine_id{}) } -> std::integral;
};

template <class T>
concept has_setup = requires(const T& timing, const instance& shop) {
  { timing.setup(shop, job_id{}, machine_id{}) } -> std::integral;
};

// Whole numbers convert both ways, so only the declared type shows a job where a machine belongs.
template <class Result, class Shop, class First, class Last>
Last last_parameter(Result (*)(Shop, First, Last));
template <class Result, class Owner, class Shop, class First, class Last>
Last last_parameter(Result (Owner::*)(Shop, First, Last) const);

template <class Member>
concept ends_with_job =
    !std::is_same_v<job_id, machine_id> &&
    std::is_same_v<std::remove_cvref_t<decltype(last_parameter(Member{}))>, job_id>;

/// Stops the build for a type that is no timing model, or whose delay would be called wrongly or
/// never.
template <class T>
constexpr bool require_timing() {
  constexpr bool attempts_steps = !timing_model<T> && requires { &T::step; };
  static_assert(timing_model<T> || stepwise_timing<T> || attempts_steps,
                "flowshop: a timing model needs `static constexpr flowshop::waiting waits`, or "
                "start and step");
  static_assert(stepwise_timing<T> || !attempts_steps,
                "flowshop: a stepwise timing model needs `State start(const instance&) const` and "
                "`void step(const instance&, State&, job_id, std::span<operation>) const`");
  static_assert(!(timing_model<T> && stepwise_timing<T>),
                "flowshop: a timing model has either `waits` or start and step, not both");
  if constexpr (stepwise_timing<T>) {
    return require_stepwise<T>();
  } else {
    static_assert(
        has_pause<T> || !requires { &T::pause; },
        "flowshop: a timing model's pause must be (const instance&, job_id, machine_id) const -> "
        "ticks");
    static_assert(
        has_setup<T> || !requires { &T::setup; },
        "flowshop: a timing model's setup must be (const instance&, job_id, machine_id) const -> "
        "ticks");
    static_assert(
        !requires { requires ends_with_job<decltype(&T::pause)>; } &&
            !requires { requires ends_with_job<decltype(&T::setup)>; },
        "flowshop: the last parameter of pause and setup is a machine_id, not a job_id");
    return true;
  }
}

template <class T>
constexpr waiting waits_of() {
  if constexpr (timing_model<T>) {
    return T::waits;
  } else {
    return waiting::in_buffer;
  }
}

}  // namespace detail

/// The cheapest whole-number timetable for each sequence under `Base`, with jobs held back where
/// that saves more earliness than it costs. Of equally cheap timetables it is the earliest.
template <class Base = standard>
struct idle_inserted {
  static_assert(detail::require_timing<Base>());
  static_assert(
      detail::waits_of<Base>() != waiting::on_machine,
      "flowshop: idle time cannot be inserted under blocking, where jobs wait on_machine");
  static_assert(!stepwise_timing<Base>,
                "flowshop: idle time cannot be inserted under a stepwise timing model");
  static constexpr waiting waits = detail::waits_of<Base>();

  constexpr idle_inserted() = default;
  explicit constexpr idle_inserted(Base timing) : base(std::move(timing)) {}

  Base base{};
};

namespace detail {

template <class Base>
constexpr const Base& under_idle(const idle_inserted<Base>& timing) {
  return timing.base;
}

/// It is an `idle_inserted`, or derives from one.
template <class T>
concept inserts_idle = requires(const T& timing) { under_idle(timing); };

/// The outermost of the model and those that it wraps for which `has(model)` is `std::true_type`,
/// or else the innermost.
template <class T, class Has>
constexpr const auto& find_part(const T& timing, Has has) {
  if constexpr (inserts_idle<T> && !decltype(has(timing))::value) {
    return find_part(under_idle(timing), has);
  } else {
    return timing;
  }
}

template <class T>
constexpr const auto& pause_part(const T& timing) {
  return find_part(timing, []<class U>(const U&) { return std::bool_constant<has_pause<U>>{}; });
}

template <class T>
constexpr const auto& setup_part(const T& timing) {
  return find_part(timing, []<class U>(const U&) { return std::bool_constant<has_setup<U>>{}; });
}

template <class Policy, class T>
constexpr const auto& part_based_on(const T& timing) {
  return find_part(timing, []<class U>(const U&) { return std::is_base_of<Policy, U>{}; });
}

/// The model is a `Policy` or derives from one, perhaps under `idle_inserted`.
template <class T, class Policy>
concept based_on =
    std::is_base_of_v<Policy,
                      std::remove_cvref_t<decltype(part_based_on<Policy>(std::declval<T>()))>>;

template <class T>
concept any_pause = has_pause<std::remove_cvref_t<decltype(pause_part(std::declval<T>()))>>;
template <class T>
concept any_setup = has_setup<std::remove_cvref_t<decltype(setup_part(std::declval<T>()))>>;

}  // namespace detail
}  // namespace flowshop
