#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace flowshop {

/// A point in time or a duration, in whole units of the user's choosing.
using ticks = std::int64_t;

/// A job's index in its instance, from 0.
using job_id = std::uint32_t;

/// A machine's place in the line, from 0.
using machine_id = std::size_t;

/// Jobs in processing order. It may leave jobs out, but names none twice.
using sequence_view = std::span<const job_id>;

/// The solution for a plant; see plan.hpp.
struct plan;

}  // namespace flowshop
