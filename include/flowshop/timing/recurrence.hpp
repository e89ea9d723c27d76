#pragma once

#include <flowshop/model/types.hpp>

namespace flowshop::detail {

/// The rule of every line on which jobs can wait, for one job in a scalar or for one job per lane
/// in a vector. `Blocks`: the job waits on its machine. `Delays`: pauses and set-ups count.
///
/// Everything passes by reference and is inlined, because a wide vector must not cross a call
/// between functions that are compiled for different instruction sets.
template <bool Blocks, bool Delays>
struct recurrence {
  static constexpr bool blocks = Blocks;
  static constexpr bool delays = Delays;

  /// One operation. `clock` comes in as the end of the job's previous operation, or its release,
  /// and leaves as the end of this one. `here` is the time from which this machine is free, and
  /// `behind` the same for the previous machine; both are brought up to date.
  template <class Time>
  [[gnu::always_inline]] static void operate(Time& clock, Time& here, [[maybe_unused]] Time& behind,
                                             const Time& time, [[maybe_unused]] const Time& pause,
                                             [[maybe_unused]] const Time& setup) {
    Time arrival = clock;
    Time ready = here;
    if constexpr (Delays) {
      arrival += pause;
      ready += setup;
    }
    Time start = arrival > ready ? arrival : ready;
    if constexpr (Blocks) {
      behind = start;
      if constexpr (Delays) behind -= pause;
    }
    start += time;
    clock = start;
    here = start;
  }
};

/// How long before its completion a job that never waits deals with one machine.
struct lead {
  ticks needs = 0;  ///< The machine must be free, for the set-up.
  ticks leaves = 0;
};

/// The rule of a job that never waits, for scalars and vectors alike. Its completion starts at its
/// earliest, and is held back by each machine and by its predecessor:
///
///   completion = max(completion, free + lead::needs) = max(completion, previous + separation)
template <class Time>
[[gnu::always_inline]] inline void hold_back(Time& completion, const Time& from,
                                             const Time& distance) {
  const Time soonest = from + distance;
  const Time before = completion;
  completion = before > soonest ? before : soonest;
}

}  // namespace flowshop::detail
