#pragma once

#include <concepts>
#include <cstdint>
#include <utility>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop {

/// Where a job stays while its next machine is busy.
enum class waiting : std::uint8_t {
  in_buffer,   ///< Between the machines, in nobody's way.
  on_machine,  ///< On the machine that it has finished with, which it blocks.
  never,       ///< Nowhere: it starts late enough to run through as a rigid body.
};

/// A timing model says where jobs wait, and may add either delay:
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

namespace detail {

template <class T>
concept has_pause = requires(const T& timing, const instance& shop) {
  { timing.pause(shop, job_id{}, machine_id{}) } -> std::integral;
};

template <class T>
concept has_setup = requires(const T& timing, const instance& shop) {
  { timing.setup(shop, job_id{}, machine_id{}) } -> std::integral;
};

/// Stops the build for a type that is no timing model, or whose delay would never be called.
template <class T>
constexpr bool require_timing() {
  static_assert(timing_model<T>,
                "flowshop: a timing model needs `static constexpr flowshop::waiting waits`");
  static_assert(
      has_pause<T> || !requires { &T::pause; },
      "flowshop: a timing model's pause must be (const instance&, job_id, machine_id) const -> "
      "ticks");
  static_assert(
      has_setup<T> || !requires { &T::setup; },
      "flowshop: a timing model's setup must be (const instance&, job_id, machine_id) const -> "
      "ticks");
  return true;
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
  static constexpr waiting waits = detail::waits_of<Base>();

  constexpr idle_inserted() = default;
  explicit constexpr idle_inserted(Base timing) : base(std::move(timing)) {}

  Base base{};
};

namespace detail {

template <class T>
inline constexpr bool inserts_idle = false;
template <class Base>
inline constexpr bool inserts_idle<idle_inserted<Base>> = true;

template <class T>
constexpr const auto& base_timing(const T& timing) {
  if constexpr (inserts_idle<T>) {
    return base_timing(timing.base);
  } else {
    return timing;
  }
}

}  // namespace detail
}  // namespace flowshop
