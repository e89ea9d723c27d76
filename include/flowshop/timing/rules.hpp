#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/timing/models.hpp>

// The rules of real lines. Each is a timing model that adds one rule to another, declarative one,
// and they nest in any order:
//
//   with_breaks{with_setups{no_wait{}}}
//
// A rule keeps what the instance has for it, and what a function gives if there is one. That is
// asked once for each value, when an evaluator is built.

namespace flowshop {

/// Limits on the time from the end of an operation to the start of the job's next one.
struct lag_limits {
  ticks least = 0;
  std::optional<ticks> most{};  // NOLINT(readability-redundant-member-init)
};

namespace detail {

/// In place of a function.
struct instance_only {};

template <class F, class Result, class... Arguments>
concept rule_function = std::same_as<F, instance_only> ||
                        std::is_invocable_r_v<Result, const F&, const instance&, Arguments...>;

/// A rule that a timing model may have, and how to find its function there.
struct setup_rule {
  template <class T>
  static auto of(const T& timing) -> decltype((timing.setup_function)) {
    return timing.setup_function;
  }
};
struct lag_rule {
  template <class T>
  static auto of(const T& timing) -> decltype((timing.lag_function)) {
    return timing.lag_function;
  }
};
struct buffer_rule {
  template <class T>
  static auto of(const T& timing) -> decltype((timing.buffer_function)) {
    return timing.buffer_function;
  }
};
struct break_rule {
  template <class T>
  static auto of(const T& timing) -> decltype((timing.break_function)) {
    return timing.break_function;
  }
};

template <class Rule, class T>
concept states_rule = requires(const T& timing) { Rule::of(timing); };

template <class Rule, class T>
constexpr const auto& rule_part(const T& timing) {
  return find_part(timing,
                   []<class U>(const U&) { return std::bool_constant<states_rule<Rule, U>>{}; });
}

/// The model has the rule, perhaps under `idle_inserted`.
template <class T, class Rule>
concept keeps =
    states_rule<Rule, std::remove_cvref_t<decltype(rule_part<Rule>(std::declval<T>()))>>;

template <class T>
concept keeps_any =
    keeps<T, setup_rule> || keeps<T, lag_rule> || keeps<T, buffer_rule> || keeps<T, break_rule>;

/// A base of the models that keep the machines' `no_idle`, beside `no_idle` itself.
struct keeps_marks {};

/// The model's lines may have machines that never idle.
template <class T>
concept allows_no_idle =
    based_on<T, no_idle> || (based_on<T, keeps_marks> && waits_of<T>() == waiting::in_buffer);

template <class Base, class Rule>
constexpr bool require_base() {
  static_assert(!stepwise_timing<Base>,
                "flowshop: a stepwise timing model keeps a line's rules in its own step");
  static_assert(!keeps<Base, Rule>, "flowshop: the timing model has this rule already");
  return require_timing<Base>();
}

}  // namespace detail

/// Set-ups that depend on the job before: the machines' `setups` and `first_setups`, plus
///
///   ticks(const instance&, std::optional<std::size_t> before, std::size_t after, machine_id)
///
/// `before` and `after` are as `instance::family` gives them. The first job has no `before`.
template <class Base = standard, class Function = detail::instance_only>
struct with_setups : Base {
  static_assert(detail::require_base<Base, detail::setup_rule>());
  static_assert(
      detail::rule_function<Function, ticks, std::optional<std::size_t>, std::size_t, machine_id>,
      "flowshop: a set-up function must be (const instance&, std::optional<std::size_t> before, "
      "std::size_t after, machine_id) const -> ticks");

  constexpr with_setups() = default;
  explicit constexpr with_setups(Base timing, Function function = {})
      : Base(std::move(timing)), setup_function(std::move(function)) {}

  Function setup_function{};
};

/// Limits on waiting: the jobs' `min_lags` and `max_lags`, and those of
///
///   lag_limits(const instance&, job_id, machine_id after)
template <class Base = standard, class Function = detail::instance_only>
struct with_lags : Base {
  static_assert(detail::require_base<Base, detail::lag_rule>());
  static_assert(detail::rule_function<Function, lag_limits, job_id, machine_id>,
                "flowshop: a lag function must be (const instance&, job_id, machine_id) const -> "
                "lag_limits");

  constexpr with_lags() = default;
  explicit constexpr with_lags(Base timing, Function function = {})
      : Base(std::move(timing)), lag_function(std::move(function)) {}

  Function lag_function{};
};

/// Limited places after a machine: its `buffer`, or those of this function if they are fewer.
///
///   std::optional<std::size_t>(const instance&, machine_id after)
template <class Base = standard, class Function = detail::instance_only>
struct with_buffers : Base {
  static_assert(detail::require_base<Base, detail::buffer_rule>());
  static_assert(detail::rule_function<Function, std::optional<std::size_t>, machine_id>,
                "flowshop: a buffer function must be (const instance&, machine_id) const -> "
                "std::optional<std::size_t>");

  constexpr with_buffers() = default;
  explicit constexpr with_buffers(Base timing, Function function = {})
      : Base(std::move(timing)), buffer_function(std::move(function)) {}

  Function buffer_function{};
};

/// Times in which a machine does no work: its `breaks`, and those of
///
///   std::vector<time_span>(const instance&, machine_id)
template <class Base = standard, class Function = detail::instance_only>
struct with_breaks : Base {
  static_assert(detail::require_base<Base, detail::break_rule>());
  static_assert(detail::rule_function<Function, std::vector<time_span>, machine_id>,
                "flowshop: a break function must be (const instance&, machine_id) const -> "
                "std::vector<time_span>");

  constexpr with_breaks() = default;
  explicit constexpr with_breaks(Base timing, Function function = {})
      : Base(std::move(timing)), break_function(std::move(function)) {}

  Function break_function{};
};

/// All four rules, and the machines' `no_idle`: it keeps whatever the instance has.
template <class Base = standard>
struct real_line : with_breaks<with_buffers<with_lags<with_setups<Base>>>>, detail::keeps_marks {
  constexpr real_line() = default;
  explicit constexpr real_line(Base timing)
      : real_line::with_breaks(with_buffers(with_lags(with_setups(std::move(timing))))) {}
};

}  // namespace flowshop
