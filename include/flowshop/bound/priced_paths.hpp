#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// One machine over a grid of time, on which a job may run any number of times and earns its price
/// each time. The cheapest such path is a dynamic programme; with the prices paid back, it is a
/// bound (Lagrangian relaxation). A job never follows itself, nor, where gaps depend on the
/// predecessor, its successor: each state keeps the two best ways on that begin with different jobs
/// (Abdul-Razaq and Potts, "Dynamic Programming State-Space Relaxation for Single-Machine
/// Scheduling").
class priced_paths {
 public:
  /// A way on is one number: its value, above the id of its first job.
  static constexpr int job_bits = 8;
  static constexpr std::size_t most_jobs = (1U << job_bits) - 1;
  /// The cost of a cell in which a job cannot end.
  static constexpr std::int64_t closed = std::int64_t{1} << 52;

  struct ways {
    std::int64_t best;
    std::int64_t second;
  };

  std::size_t jobs = 0;
  std::size_t cells = 0;
  /// One per predecessor if gaps depend on it, else 1.
  std::size_t rows = 1;
  /// Whether the machine may stand idle for longer than a gap.
  bool may_idle = true;
  /// By row, then job: the least number of cells from one end to the next.
  scratch<std::size_t> gaps;
  /// By job, then the cell in which it ends.
  scratch<std::int64_t> costs;

  [[nodiscard]] std::size_t row_of(std::size_t job) const { return rows == 1 ? 0 : job; }
  static std::size_t first_job(std::int64_t way) {
    return static_cast<std::size_t>(way) & most_jobs;
  }
  static std::int64_t value(std::int64_t way) { return way >> job_bits; }

  /// Sets each state's ways on to one job and then a way from `after`. If `after` is `table`
  /// itself, paths have any length, and no gap may be 0. O(rows x cells x jobs); false if
  /// interrupted.
  [[gnu::noinline]] bool sweep(const std::int64_t* prices, const ways* after, ways* table,
                               const interruption& interrupted) const {
    const std::int64_t start = after == table ? stop : closed << job_bits;
    const std::size_t count = jobs;
    const std::size_t width = cells;
    for (std::size_t cell = width; cell-- > 0;) {
      if (cell % 128 == 0 && interrupted()) return false;
      for (std::size_t row = 0; row < rows; ++row) {
        ways* here = &table[(row * width) + cell];
        ways found = may_idle && cell + 1 < width ? here[1] : ways{start, start};
        const std::size_t* gap = &gaps[row * count];
        for (std::size_t j = 0; j < count; ++j) {
          const std::size_t end = cell + gap[j];
          if (end >= width) continue;
          const std::int64_t rest =
              value(without(after[(row_of(j) * width) + end], rows == 1 ? j : row));
          const std::int64_t way = ((rest + costs[(j * width) + end] - prices[j]) << job_bits) |
                                   static_cast<std::int64_t>(j);
          if (way >= found.second) continue;
          if (first_job(found.best) != j) found.second = std::max(found.best, way);
          found.best = std::min(found.best, way);
        }
        *here = found;
      }
    }
    return true;
  }

  /// The start of a cheapest path.
  struct opening {
    std::int64_t bound = closed;
    std::size_t job = 0;
    std::size_t cell = 0;
  };

  /// The bound that a first job and then a way from `after` give.
  [[nodiscard]] opening open(const std::int64_t* prices, const ways* after) const {
    opening best;
    std::int64_t total = 0;
    for (std::size_t j = 0; j < jobs; ++j) {
      total += prices[j];
      for (std::size_t cell = 0; cell < cells; ++cell) {
        const std::int64_t rest = value(without(after[(row_of(j) * cells) + cell], j));
        const std::int64_t bound = costs[(j * cells) + cell] - prices[j] + rest;
        if (bound < best.bound) best = {.bound = bound, .job = j, .cell = cell};
        if (!may_idle && costs[(j * cells) + cell] != closed) break;
      }
    }
    best.bound += total;
    return best;
  }

  /// Moves `prices` towards those with the highest bound, by at most `steps` deflected subgradient
  /// steps aimed at `goal`. Whole numbers throughout, so that every platform takes the same steps.
  void improve(std::int64_t* prices, std::int64_t goal, std::size_t steps,
               const interruption& interrupted) const {
    constexpr std::int64_t unit = 256;
    constexpr std::int64_t full_pace = 16 * unit;  // Polyak's step, which aims right at the goal.
    const scratch<ways> table(rows * cells);
    const scratch<std::int64_t> trial(jobs);
    const scratch<std::int64_t> direction(jobs);
    std::copy_n(prices, jobs, trial.data());
    std::int64_t best = -closed;
    std::int64_t pace = full_pace / 2;
    for (int stale = 0; steps-- > 0 && pace > 0;) {
      if (!sweep(trial.data(), table.data(), table.data(), interrupted)) return;
      const opening start = open(trial.data(), table.data());
      if (start.bound > best) {
        best = start.bound;
        std::copy_n(trial.data(), jobs, prices);
        pace = std::min<std::int64_t>(pace * 9 / 8, 4 * full_pace);
        stale = 0;
      } else if (++stale == 3) {
        pace = pace * 2 / 3;
        stale = 0;
        std::copy_n(prices, jobs, trial.data());
      }
      if (best >= goal) return;
      for (std::size_t j = 0; j < jobs; ++j) direction[j] = (direction[j] * 3 / 4) + unit;
      trace(start, table.data(), [&](std::size_t j) { direction[j] -= unit; });
      std::int64_t norm = 0;
      for (std::size_t j = 0; j < jobs; ++j) norm += direction[j] * direction[j];
      if (norm == 0) return;
      for (std::size_t j = 0; j < jobs; ++j) {
        const std::int64_t move = (goal - std::max(best, -goal)) * direction[j] / norm * pace / 16;
        trial[j] = std::clamp(trial[j] + move, -goal, 2 * goal);
      }
    }
  }

  /// The way of a path that has ended.
  static constexpr auto stop = static_cast<std::int64_t>(most_jobs);

 private:
  static std::int64_t without(const ways& both, std::size_t job) {
    return first_job(both.best) == job ? both.second : both.best;
  }

  // Calls `visit` with each job on the cheapest path of any length.
  template <class Visit>
  void trace(const opening& start, const ways* table, const Visit& visit) const {
    std::size_t job = start.job;
    std::size_t barred = job;
    for (std::size_t cell = start.cell;;) {
      visit(job);
      const ways* row = &table[row_of(job) * cells];
      const std::int64_t way = without(row[cell], barred);
      if (way == stop) return;
      while (may_idle && cell + 1 < cells && without(row[cell + 1], barred) == way) ++cell;
      cell += gaps[(row_of(job) * jobs) + first_job(way)];
      barred = rows == 1 ? first_job(way) : job;
      job = first_job(way);
    }
  }
};

}  // namespace flowshop::detail
