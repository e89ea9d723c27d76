#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include <flowshop/support/callback.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Solves a relaxation for the given multipliers, writes how often its solution runs each job, and
/// returns the dual bound; nothing if it has to stop.
using dual_function =
    callback<std::optional<std::int64_t>(const std::int64_t* multipliers, std::int64_t* runs)>;

/// Moves the Lagrange multipliers of "each job runs once" towards those with the highest dual
/// bound, by at most `steps` deflected subgradient steps. With L the best bound so far, each is
///
///   direction = 3/4 direction + (1 - runs)
///   multipliers += pace x (goal - L) x direction / |direction|^2
///
/// The pace grows after a gain, and shrinks after `patience` steps without one. Whole numbers
/// throughout, so that every platform takes the same steps. Returns false if it had to stop.
[[gnu::noinline]] inline bool subgradient_ascent(std::span<std::int64_t> multipliers,
                                                 std::int64_t goal, std::size_t steps, int patience,
                                                 dual_function solve) {
  constexpr std::int64_t unit = 256;
  constexpr std::int64_t full_pace = 16 * unit;  // Polyak's step, which aims right at the goal.
  const std::size_t jobs = multipliers.size();
  const scratch<std::int64_t> trial(jobs);
  const scratch<std::int64_t> direction(jobs);
  const scratch<std::int64_t> runs(jobs);
  std::copy_n(multipliers.data(), jobs, trial.data());
  std::int64_t best = std::numeric_limits<std::int64_t>::min();
  std::int64_t pace = full_pace / 2;
  for (int stale = 0; steps-- > 0 && pace > 0;) {
    std::fill_n(runs.data(), jobs, 0);
    const std::optional<std::int64_t> bound = solve(trial.data(), runs.data());
    if (!bound) return false;
    if (*bound > best) {
      best = *bound;
      std::copy_n(trial.data(), jobs, multipliers.data());
      pace = std::min<std::int64_t>(pace * 9 / 8, 4 * full_pace);
      stale = 0;
    } else if (++stale == patience) {
      pace = pace * 2 / 3;
      stale = 0;
      std::copy_n(multipliers.data(), jobs, trial.data());
    }
    std::int64_t norm = 0;
    for (std::size_t j = 0; j < jobs; ++j) {
      direction[j] = (direction[j] * 3 / 4) + (unit * (1 - runs[j]));
      norm += direction[j] * direction[j];
    }
    if (best >= goal || norm == 0) break;
    for (std::size_t j = 0; j < jobs; ++j) {
      const std::int64_t move = (goal - std::max(best, -goal)) * direction[j] / norm * pace / 16;
      trial[j] = std::clamp(trial[j] + move, -goal, 2 * goal);
    }
  }
  return true;
}

}  // namespace flowshop::detail
