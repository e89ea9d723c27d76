#pragma once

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

  friend bool operator==(const scheduled_job&, const scheduled_job&) = default;
};

/// A full timetable: the jobs in processing order.
using schedule = std::vector<scheduled_job>;

}  // namespace flowshop
