#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/random.hpp>

#include "support/shops.hpp"

// Real lines, deadlines and precedence: seeded instances, and a reference that goes tick by tick.

namespace support {

/// Which data an instance gets; `|` joins several.
struct rule {
  enum : std::uint8_t {
    setups = 1,
    min_lags = 2,
    max_lags = 4,
    buffers = 8,
    breaks = 16,
    deadlines = 32,
    precedence = 64,
    timing = 31,
  };
};

enum class base_timing : std::uint8_t { standard, blocking, no_wait };
enum class goal : std::uint8_t {
  makespan,
  tardiness,
  squares,
  worst,
  both_sides,
  both_squared,
  fees
};

struct real_case {
  flowshop::instance shop;
  base_timing base = base_timing::standard;
  goal objective = goal::tardiness;
  std::int64_t makespan_weight = 0;
  bool idle = false;

  [[nodiscard]] std::string text() const;
};

/// With `idle`, the objective has earliness and the timing is not blocking.
real_case random_real_case(flowshop::random_source& random, const shop_shape& shape, unsigned rules,
                           bool idle = false);
/// The same on a line whose machines all have the first one's breaks, and resume after them. With
/// idle time, each job gets work on the last machine.
real_case with_shared_calendar(const real_case& given);
/// A line under standard timing, some or all of whose machines never idle. It may have deadlines
/// and precedence.
real_case random_no_idle_case(flowshop::random_source& random, const shop_shape& shape);
/// Any of the above, with any rules.
real_case any_real_case(flowshop::random_source& random, const shop_shape& shape);
/// The same problem in a unit of time that is `factor` times finer.
real_case in_finer_unit(const real_case& given, flowshop::ticks factor);

flowshop::any_evaluator<std::int64_t> evaluator_for(const real_case& given,
                                                    flowshop::isa set = flowshop::best_isa());

/// The first work of that length from `time` on.
flowshop::operation plain_work(const flowshop::machine& data, flowshop::ticks time,
                               flowshop::ticks length, bool resumes);
/// Before job `i` of the sequence.
flowshop::ticks plain_setup(const flowshop::instance& shop, flowshop::sequence_view sequence,
                            std::size_t i, flowshop::machine_id k);
std::int64_t plain_job_cost(const real_case& given, flowshop::job_id j, flowshop::ticks end);

/// The earliest starts, ends and times of leaving, without set-ups.
flowshop::schedule plain_timetable(const real_case& given, flowshop::sequence_view sequence);

struct plain_outcome {
  bool in_order = true;
  flowshop::ticks missed = 0;  ///< The ticks past deadlines; under `goal::worst`, their maximum.
  std::int64_t cost = 0;       ///< Unless a deadline is missed.
};

plain_outcome plain_outcome_of(const real_case& given, flowshop::sequence_view sequence);
/// Of the sequences in order, of these jobs or else of all: the least miss, and with it the least
/// cost.
plain_outcome plain_optimum(const real_case& given, std::vector<flowshop::job_id> sequence = {});

}  // namespace support
