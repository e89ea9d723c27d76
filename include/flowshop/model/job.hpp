#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/model/types.hpp>

namespace flowshop {

/// The time from `from` up to, but not including, `to`.
struct time_span {
  ticks from = 0;
  ticks to = 0;

  friend bool operator==(const time_span&, const time_span&) = default;
};

/// In place of a time: the job cannot use that machine. One that can use no machine of a stage
/// skips it. Only a `plant` takes such jobs.
inline constexpr ticks cannot_run = std::numeric_limits<ticks>::min();

// The empty braces keep -Wextra quiet when a designated initialiser leaves a member out.
// NOLINTBEGIN(readability-redundant-member-init)

/// One job. Only `times` is required.
struct job {
  std::vector<ticks> times{};  ///< One per machine, each >= 0 or `cannot_run`.
  std::optional<ticks> due{};  ///< May be negative. Counts as 0 where it is missing.
  std::int64_t tardiness_weight = 1;
  std::int64_t earliness_weight = 1;
  ticks release = 0;
  std::vector<ticks> lags{};  ///< None, or one per stage but the last.
  std::string name{};         ///< Unique. Defaults to the job's number, from "1".
  std::string family{};       ///< One of the instance's families, if it has any.
  /// The least time from the end of each operation to the start of the next: none, or as `lags`.
  std::vector<ticks> min_lags{};
  /// The most, likewise. An empty entry is no limit.
  std::vector<std::optional<ticks>> max_lags{};
  std::optional<ticks> deadline{};   ///< The job must complete by then.
  std::vector<std::string> after{};  ///< The names of the jobs that must stand before it.

  friend bool operator==(const job&, const job&) = default;
};

/// One machine.
struct machine {
  std::string name{};  ///< Unique. Defaults to the machine's number, from "1".
  ticks ready = 0;     ///< No operation starts on it earlier.
  /// `setups[a][b]` is the set-up for b when a went just before. Rows and columns follow the
  /// instance's families or, without those, its jobs.
  std::vector<std::vector<ticks>> setups{};
  std::vector<ticks> first_setups{};  ///< For the first job: none, or one per row of `setups`.
  /// The places between it and the next machine. Unlimited where it is missing.
  std::optional<std::size_t> buffer{};
  std::vector<time_span> breaks{};  ///< It does no work in these. In any order, without overlap.
  /// An operation stops for a break and goes on after it. If false, it must fit between two.
  bool resumes = true;
  /// It never pauses between its first operation and its last, and so may start later.
  bool no_idle = false;
  /// Neighbouring machines of one stage are alternatives: a job uses one of them. Without it, the
  /// machine is a stage of its own. Only a `plant` takes a stage of several machines.
  std::string stage{};
  std::size_t count = 1;  ///< So many equal machines, "Pack 1", "Pack 2", ... if more than one.

  friend bool operator==(const machine&, const machine&) = default;
};

/// New values for what one job's cost depends on. Those that are missing stay as they are.
struct job_change {
  job_id job = 0;
  std::optional<ticks> due{};
  std::optional<std::int64_t> tardiness_weight{};
  std::optional<std::int64_t> earliness_weight{};
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace flowshop
