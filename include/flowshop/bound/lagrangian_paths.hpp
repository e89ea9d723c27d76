#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/bound/subgradient.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The Lagrangian relaxation of one machine over a grid of time: a job may run any number of times,
/// and its multiplier is subtracted each time. The shortest path, plus the sum of the multipliers,
/// is a dual bound. A job never follows itself, nor, where gaps depend on the predecessor, its
/// successor: each state keeps the two best ways on that begin with different jobs
/// (Abdul-Razaq and Potts 1988, "Dynamic Programming State-Space Relaxation for Single-Machine
/// Scheduling").
class lagrangian_paths {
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
  [[gnu::noinline]] bool sweep(const std::int64_t* multipliers, const ways* after, ways* table,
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
          const std::int64_t way =
              ((rest + costs[(j * width) + end] - multipliers[j]) << job_bits) |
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
  [[nodiscard]] opening open(const std::int64_t* multipliers, const ways* after) const {
    opening best;
    std::int64_t total = 0;
    for (std::size_t j = 0; j < jobs; ++j) {
      total += multipliers[j];
      for (std::size_t cell = 0; cell < cells; ++cell) {
        const std::int64_t rest = value(without(after[(row_of(j) * cells) + cell], j));
        const std::int64_t bound = costs[(j * cells) + cell] - multipliers[j] + rest;
        if (bound < best.bound) best = {.bound = bound, .job = j, .cell = cell};
        if (!may_idle && costs[(j * cells) + cell] != closed) break;
      }
    }
    best.bound += total;
    return best;
  }

  /// Raises the dual bound towards `goal` by at most `steps` subgradient steps.
  void improve(std::int64_t* multipliers, std::int64_t goal, std::size_t steps,
               const interruption& interrupted) const {
    const scratch<ways> table(rows * cells);
    const auto solve = [&](const std::int64_t* trial,
                           std::int64_t* runs) -> std::optional<std::int64_t> {
      if (!sweep(trial, table.data(), table.data(), interrupted)) return std::nullopt;
      const opening start = open(trial, table.data());
      if (start.bound < goal) trace(start, table.data(), [&](std::size_t j) { ++runs[j]; });
      return start.bound;
    };
    subgradient_ascent({multipliers, jobs}, goal, steps, solve);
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
