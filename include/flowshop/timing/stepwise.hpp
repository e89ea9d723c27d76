#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop {

/// When a job is on one machine.
struct operation {
  ticks start = 0;
  ticks end = 0;
};

/// A timing model with a state of its own, for rules that `timing_model` cannot state:
///
///   State start(const instance&) const;
///   void step(const instance&, State&, job_id, std::span<operation>) const;
///
/// `step` moves the state past the job, and writes one operation per machine; the end of the last
/// is the job's completion. `State` is any copyable type. The model may declare:
///
///   static constexpr capability holds = ...;   of insertion_never_helps, line_is_relaxation and
///                                              monotone
///   std::span<const ticks> free_times(const State&) const;   always as many, and together the
///                                                            whole state
///   static constexpr bool keeps_rules = true;   its step keeps the instance's set-ups, lag limits,
///                                               buffers and breaks, which are otherwise refused
template <class T>
concept stepwise_timing = std::copy_constructible<T> &&
                          requires(const T& timing, const instance& shop,
                                   decltype(timing.start(shop))& state, std::span<operation> out) {
                            { timing.start(shop) } -> std::copyable;
                            { timing.step(shop, state, job_id{}, out) } -> std::same_as<void>;
                          };

namespace detail {

template <class T>
using state_of = decltype(std::declval<const T&>().start(std::declval<const instance&>()));

template <class T>
concept has_free_times = requires(const T& timing, const state_of<T>& state) {
  { timing.free_times(state) } -> std::convertible_to<std::span<const ticks>>;
};

/// Stops the build for a step that would leave the state as it is.
template <class T>
constexpr bool require_stepwise() {
  static_assert(
      !requires(const T& timing, const instance& shop, state_of<T>&& state,
                std::span<operation> out) { timing.step(shop, std::move(state), job_id{}, out); },
      "flowshop: a timing model's step must take its state as `State&`");
  static_assert(
      has_free_times<T> || !requires { &T::free_times; },
      "flowshop: a timing model's free_times must be (const State&) const -> "
      "std::span<const ticks>");
  return true;
}

/// Numbered states of a timing model, and the steps between them. Slot 0 is the state before any
/// job, and is never written.
class stepper {
 public:
  stepper() = default;
  stepper(const stepper&) = delete;
  stepper& operator=(const stepper&) = delete;
  virtual ~stepper() = default;

  /// Another of the same model.
  [[nodiscard]] virtual std::unique_ptr<stepper> with_slots(std::size_t slots) const = 0;
  /// Slot `to` becomes the state after slot `from`, which may be the same, and `jobs`.
  virtual void run(std::size_t from, std::size_t to, sequence_view jobs, ticks* completions) = 0;
  /// Of the job that it took last.
  [[nodiscard]] virtual std::span<const operation> operations() const = 0;
  /// The whole state as times, or nothing if the model does not offer that. Valid until the next
  /// call.
  [[nodiscard]] virtual std::span<const ticks> free_times(std::size_t slot) = 0;

  ticks step(std::size_t from, std::size_t to, job_id job) {
    ticks completion = 0;
    run(from, to, {&job, 1}, &completion);
    return completion;
  }
};

template <class Timing>
class inlined_stepper final : public stepper {
 public:
  inlined_stepper(std::shared_ptr<const Timing> timing, const instance& shop, std::size_t slots)
      : timing_(std::move(timing)),
        shop_(shop),
        slots_(slots, {timing_->start(shop_)}),
        operations_(shop.machine_count()) {}

  [[nodiscard]] std::unique_ptr<stepper> with_slots(std::size_t slots) const override {
    return std::unique_ptr<stepper>(new inlined_stepper(timing_, shop_, slots));
  }

  void run(std::size_t from, std::size_t to, sequence_view jobs, ticks* completions) override {
    if (from != to) slots_[to] = slots_[from];
    for (const job_id job : jobs) {
      timing_->step(shop_, slots_[to].state, job, std::span(operations_));
      *completions++ = operations_.back().end;
    }
  }

  [[nodiscard]] std::span<const operation> operations() const override { return operations_; }

  [[nodiscard]] std::span<const ticks> free_times([[maybe_unused]] std::size_t slot) override {
    if constexpr (has_free_times<Timing>) {
      // A copy, since the model may return an array by value.
      const auto& given = timing_->free_times(std::as_const(slots_[slot].state));
      const std::span<const ticks> times = given;
      times_.assign(times.begin(), times.end());
    }
    return times_;
  }

 private:
  struct slot_type {
    state_of<Timing> state;
  };

  std::shared_ptr<const Timing> timing_;
  instance shop_;
  std::vector<slot_type> slots_;
  std::vector<operation> operations_;
  std::vector<ticks> times_;
};

}  // namespace detail
}  // namespace flowshop
