#pragma once

#include <cstddef>
#include <vector>

#include <flowshop/model/job.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop {

/// Where a job is at one stage, if each machine has an order of its own.
struct machine_place {
  static constexpr std::size_t skipped = static_cast<std::size_t>(-1);

  std::size_t machine = skipped;  ///< The index of its sequence in the plan.
  std::size_t position = 0;       ///< In that. It only tells apart operations of no length.

  friend bool operator==(const machine_place&, const machine_place&) = default;
};

/// When one job runs. Each vector has one entry per stage, which on a plain line is a machine.
struct scheduled_job {
  job_id job = 0;
  std::vector<ticks> start;
  std::vector<ticks> end;
  /// When the job frees the machine: later than `end` only while it blocks it.
  std::vector<ticks> leave;
  /// When each machine is set up for it. Empty unless the instance or a real line has set-ups.
  std::vector<time_span> setup{};  // NOLINT(readability-redundant-member-init)
  std::size_t line = 0;            ///< In a plant, the index of its line.
  /// Empty unless each machine has an order of its own. A stage that the job skips starts and ends
  /// when the one before does, or at its release.
  std::vector<machine_place> places{};  // NOLINT(readability-redundant-member-init)

  friend bool operator==(const scheduled_job&, const scheduled_job&) = default;
};

/// A full timetable: the jobs in processing order, and on several lines line by line.
using schedule = std::vector<scheduled_job>;

}  // namespace flowshop
