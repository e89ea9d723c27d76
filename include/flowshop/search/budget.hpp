#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

/// How far a search has come from where it stood when this was made (0) to its nearest limit (1).
/// With only an iteration limit it never looks at the clock, so results stay reproducible.
class pace {
 public:
  /// With `workers` above 1 it is for each worker of `in_parallel`, which counts its own
  /// iterations.
  template <class Cost, class Solution>
  explicit pace(const search_context<Cost, Solution>& context, unsigned workers = 1)
      : began_(context.elapsed()),
        left_(context.limits()),
        counted_(workers == 1 ? context.best().iterations : 0) {
    left_.time -= began_;
    if (left_.has_iterations()) {
      left_.iterations =
          (left_.iterations - std::min(left_.iterations, context.best().iterations)) / workers;
    }
  }

  template <class Cost, class Solution>
  [[nodiscard]] double operator()(const search_context<Cost, Solution>& context) const {
    if (left_.time <= seconds{0} || left_.iterations == 0) return 1;
    const double by_time = left_.has_time() ? (context.elapsed() - began_) / left_.time : 0;
    const auto used = static_cast<double>(context.best().iterations - counted_);
    const double by_count =
        left_.has_iterations() ? used / static_cast<double>(left_.iterations) : 0;
    return std::min(std::max(by_time, by_count), 1.0);
  }

 private:
  seconds began_;
  run_limits left_;
  std::uint64_t counted_;
};

/// Calls `work` with `share` of the time and of the iterations that are left.
template <class Cost, class Solution>
[[gnu::noinline]] void with_share(search_context<Cost, Solution>& context, double share,
                                  callback<void()> work) {
  if (context.should_stop()) return;
  run_limits part = context.limits();
  const std::uint64_t done = context.best().iterations;
  if (share < 1 && part.has_time())
    part.time = (part.time * share) + (context.elapsed() * (1 - share));
  if (share < 1 && part.has_iterations() && part.iterations > done) {
    part.iterations =
        done + 1 + static_cast<std::uint64_t>(static_cast<double>(part.iterations - done) * share);
  }
  context.within(part, work);
}

/// The nanoseconds in a time, which are the unit of a method's effort.
inline double effort_of(seconds time) {
  return std::chrono::duration<double, std::nano>(time).count();
}

inline seconds time_of(double effort) { return std::chrono::duration<double, std::nano>(effort); }

inline constexpr seconds most_default_time{10};

/// A millisecond per operation, from 0.5 s to 10 s.
inline seconds default_time(const instance& shop) {
  constexpr seconds per_operation{0.001};
  constexpr seconds least{0.5};
  const auto operations = static_cast<double>(shop.job_count() * shop.machine_count());
  return std::clamp(operations * per_operation, least, most_default_time);
}

template <class Cost, class Solution>
bool is_limited(const search_context<Cost, Solution>& context) {
  return context.limits().has_time() || context.limits().has_iterations();
}

/// Whether the result must not depend on the clock.
template <class Cost, class Solution>
bool is_reproducible(const search_context<Cost, Solution>& context) {
  return context.limits().has_iterations() && !context.limits().has_time();
}

/// Calls `work`, for at most `time` if the context has no limit of its own.
template <class Cost, class Solution>
[[gnu::noinline]] void with_default_limit(search_context<Cost, Solution>& context, seconds time,
                                          callback<void()> work) {
  context.within(is_limited(context) ? run_limits{} : run_limits{.time = context.elapsed() + time},
                 work);
}

/// What it takes to cost one sequence. A scan cannot be interrupted, so on a huge shop or under a
/// slow penalty it has to be kept short.
template <class Cost>
class scan_cost {
 public:
  /// Times the evaluator on `sequence`, unless results have to be reproducible.
  scan_cost(search_context<Cost>& context, sequence_view sequence)
      : scan_cost(context, context.evaluator(), sequence) {}

  template <class Solution>
  scan_cost(const search_context<Cost, Solution>& context, any_evaluator<Cost>& model,
            sequence_view sequence)
      : limits_(&context.limits()) {
    if (is_reproducible(context)) return;
    // The better of two, unless the first is too long to be chance. The empty sequence clears what
    // the evaluator has cached.
    for (int trial = 0; trial < 2 && one_ < beyond_chance; ++trial) {
      model.cost({});
      const seconds began = context.elapsed();
      model.cost(sequence);
      const seconds taken = context.elapsed() - began;
      one_ = trial == 0 ? taken : std::min(one_, taken);
    }
    const bool one_by_one =
        model.traits().idle || is_stepwise(model.line()) || model_of(model).whole != nullptr;
    in_lanes_ = one_by_one ? 1 : sequences_in_lanes;
  }

  [[nodiscard]] seconds one_sequence() const { return one_; }

  /// How many positions a scan may cover.
  [[nodiscard]] std::size_t positions() const {
    return 1 + static_cast<std::size_t>(in_lanes_ * (longest_scan / std::max(one_, seconds{1e-9})));
  }

  /// The time limit, less what a scan may take if that is long enough to matter.
  [[nodiscard]] run_limits last_start() const {
    return {.time = limits_->time - (one_ > noticeable ? sequences_in_reserve * one_ : seconds{0})};
  }

 private:
  static constexpr seconds beyond_chance{0.005};
  static constexpr seconds noticeable{0.002};
  static constexpr seconds longest_scan{0.01};
  static constexpr double sequences_in_lanes = 4;  // What vector kernels cost in the time of one.
  static constexpr double sequences_in_reserve = 4;

  const run_limits* limits_;
  seconds one_{};
  double in_lanes_ = 1;
};

}  // namespace flowshop::detail
