#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/support/random.hpp>

namespace support {

struct shop_shape {
  std::size_t jobs = 5;
  std::size_t machines = 3;
  flowshop::ticks longest = 9;
};

/// Times from 0 to `longest`. By chance it has weights (0 among them), releases, lags, ready
/// times, and due dates that are common, past, tight or loose.
inline flowshop::instance random_shop(flowshop::random_source& random, const shop_shape& shape) {
  const auto sometimes = [&] { return random.below(2) == 0; };
  const bool weights = sometimes();
  const bool releases = sometimes();
  const bool lags = sometimes();
  const bool ready = sometimes();
  const bool common_due = random.below(5) == 0;
  const auto span = static_cast<flowshop::ticks>(shape.jobs + shape.machines) * shape.longest;
  const flowshop::ticks latest_due = span * random.between(1, 6) / 4;
  const flowshop::ticks earliest_due = sometimes() ? -shape.longest : latest_due / 2;
  flowshop::ticks due = random.between(earliest_due, latest_due);
  std::vector<flowshop::job> jobs(shape.jobs);
  for (flowshop::job& job : jobs) {
    for (std::size_t k = 0; k < shape.machines; ++k) {
      job.times.push_back(random.between(0, shape.longest));
      if (lags && k > 0) job.lags.push_back(random.between(0, shape.longest / 2));
    }
    if (!common_due) due = random.between(earliest_due, latest_due);
    job.due = due;
    if (weights) job.tardiness_weight = random.between(0, 4);
    if (weights) job.earliness_weight = random.between(0, 4);
    if (releases) job.release = random.between(0, span / 3);
  }
  std::vector<flowshop::machine> machines(shape.machines);
  for (flowshop::machine& machine : machines) {
    if (ready) machine.ready = random.between(0, 2 * shape.longest);
  }
  return flowshop::instance(std::move(jobs), std::move(machines));
}

inline std::vector<flowshop::job_id> random_sequence(flowshop::random_source& random,
                                                     std::size_t jobs) {
  std::vector<flowshop::job_id> sequence = flowshop::detail::all_jobs(jobs);
  random.shuffle(sequence);
  return sequence;
}

inline flowshop::isa some_isa(flowshop::random_source& random) {
  const auto set = static_cast<flowshop::isa>(random.below(3));
  return is_supported(set) ? set : flowshop::isa::baseline;
}

}  // namespace support
