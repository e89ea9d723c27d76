#pragma once

#include <cstddef>
#include <vector>

#include <flowshop/model/job.hpp>
#include <flowshop/model/types.hpp>

namespace flowshop {

/// When one job runs. Each vector has one entry per machine.
struct scheduled_job {
  job_id job = 0;
  std::vector<ticks> start;
  std::vector<ticks> end;
  /// When the job frees the machine: later than `end` only while it blocks it.
  std::vector<ticks> leave;
  /// When each machine is set up for it. Empty unless the instance or a real line has set-ups.
  std::vector<time_span> setup{};  // NOLINT(readability-redundant-member-init)
  std::size_t line = 0;            ///< In a plant, the index of its line.

  friend bool operator==(const scheduled_job&, const scheduled_job&) = default;
};

/// A full timetable: the jobs in processing order, and in a plant line by line.
using schedule = std::vector<scheduled_job>;

}  // namespace flowshop
