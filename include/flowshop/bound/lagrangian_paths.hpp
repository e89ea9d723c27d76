#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/bound/subgradient.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/plain_vector.hpp>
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
  /// The least that each job costs if it ends past the last cell, where it needs no path.
  scratch<std::int64_t> overflow;

  [[nodiscard]] std::size_t row_of(std::size_t job) const { return rows == 1 ? 0 : job; }
  static std::size_t first_job(std::int64_t way) {
    return static_cast<std::size_t>(way) & most_jobs;
  }
  static std::int64_t value(std::int64_t way) { return way >> job_bits; }

  /// Call it once the gaps are set. It lists each row's arcs by how much longer they are than the
  /// shortest into the same job.
  [[gnu::noinline]] void list_arcs() {
    if (rows == 1) return;
    shortest_.assign(jobs, cells);
    std::size_t longest = 0;
    for (std::size_t i = 0; i < rows * jobs; ++i) {
      shortest_[i % jobs] = std::min(shortest_[i % jobs], gaps[i]);
      if (gaps[i] < cells) longest = std::max(longest, gaps[i]);
    }
    arcs_ = scratch<arc>(rows * (jobs + 1));
    plain_vector<std::size_t> detours(jobs);
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t* gap = &gaps[row * jobs];
      for (std::size_t j = 0; j < jobs; ++j) detours[j] = gap[j] - shortest_[j];
      arc* to = &arcs_[row * (jobs + 1)];
      for (const job_id j : jobs_by(detours)) {
        if (gap[j] >= cells) continue;
        *to++ = {static_cast<std::uint32_t>((gap[j] * jobs) + j),
                 static_cast<std::uint32_t>(detours[j])};
      }
      *to = {0, static_cast<std::uint32_t>(cells)};  // Its floor ends the list.
    }
    floors_.assign(2 * cells, std::numeric_limits<std::int64_t>::max());
    entries_.assign((cells + longest + 1) * jobs, std::numeric_limits<std::int64_t>::max());
  }

  /// Sets each state's ways on to one job and then a way from `after`. If `after` is `table`
  /// itself, paths have any length, and no gap may be 0. O(rows x cells x jobs) at worst; false if
  /// interrupted.
  [[gnu::noinline]] bool sweep(const std::int64_t* multipliers, const ways* after, ways* table,
                               const interruption& interrupted) {
    const std::int64_t start = after == table ? stop : closed << job_bits;
    const std::size_t count = jobs;
    const std::size_t width = cells;
    const auto through = [&](std::size_t j, std::size_t end, std::int64_t rest) {
      return ((value(rest) + costs[(j * width) + end] - multipliers[j]) << job_bits) |
             static_cast<std::int64_t>(j);
    };
    const auto begin = [&](const ways* here, std::size_t cell) {
      return may_idle && cell + 1 < width ? here[1] : ways{start, start};
    };
    for (std::size_t cell = width; cell-- > 0;) {
      if (cell % 128 == 0 && interrupted()) return false;
      if (rows == 1) {
        ways found = begin(&table[cell], cell);
        for (std::size_t j = 0; j < count; ++j) {
          const std::size_t end = cell + gaps[j];
          if (end < width) offer(found, through(j, end, without(after[end], j)));
        }
        table[cell] = found;
        continue;
      }
      // No way through a job is below its entry, nor by a detour of d or more below floors[d].
      const std::size_t known = cell + (after == table ? 1 : 0);
      for (std::size_t j = 0; j < count && known < width; ++j) {
        entries_[(known * count) + j] = through(j, known, after[(j * width) + known].best);
      }
      const std::int64_t* entries = &entries_[cell * count];
      std::int64_t* floors = &floors_[cell];
      floors[0] = floors[1];
      for (std::size_t j = 0; j < count; ++j) {
        if (shortest_[j] < width)
          floors[0] = std::min(floors[0], entries[(shortest_[j] * count) + j]);
      }
      for (std::size_t row = 0; row < count; ++row) {
        ways* here = &table[(row * width) + cell];
        ways found = begin(here, cell);
        for (const arc* next = &arcs_[row * (count + 1)]; floors[next->detour] < found.second;
             ++next) {
          if (entries[next->entry] >= found.second) continue;
          const std::size_t j = first_job(entries[next->entry]);
          const std::size_t end = cell + gaps[(row * count) + j];
          offer(found, through(j, end, without(after[(j * width) + end], row)));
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
      total += std::min(multipliers[j], overflow[j]);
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
               const interruption& interrupted) {
    const scratch<ways> table(rows * cells);
    const auto solve = [&](const std::int64_t* trial,
                           std::int64_t* runs) -> std::optional<std::int64_t> {
      if (!sweep(trial, table.data(), table.data(), interrupted)) return std::nullopt;
      const opening start = open(trial, table.data());
      if (start.bound < goal) trace(start, table.data(), [&](std::size_t j) { ++runs[j]; });
      for (std::size_t j = 0; j < jobs; ++j) runs[j] += trial[j] > overflow[j] ? 1 : 0;
      return start.bound;
    };
    constexpr int patience = 3;
    subgradient_ascent({multipliers, jobs}, goal, steps, patience, solve);
  }

  /// The way of a path that has ended.
  static constexpr auto stop = static_cast<std::int64_t>(most_jobs);

 private:
  struct arc {
    std::uint32_t entry;
    std::uint32_t detour;
  };

  static void offer(ways& found, std::int64_t way) {
    if (way >= found.second) return;
    if (first_job(found.best) != first_job(way)) found.second = std::max(found.best, way);
    found.best = std::min(found.best, way);
  }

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

  plain_vector<std::size_t> shortest_;  // By job, of the gaps into it.
  scratch<arc> arcs_;
  plain_vector<std::int64_t> floors_;
  plain_vector<std::int64_t> entries_;  // By cell, then job.
};

}  // namespace flowshop::detail
