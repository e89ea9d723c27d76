#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/timing/models.hpp>

namespace support {

enum class penalty_kind : std::uint8_t {
  linear,
  quadratic,
  step,       ///< The weight for any deviation.
  staircase,  ///< A piecewise_linear with steps, a grace period and a cap.
  bowl,       ///< A convex piecewise_linear with a grace period.
  contract,   ///< A lambda that returns doubles and depends on the job. It is not convex.
  inexact,    ///< The same with a fee and rates that are not exact in binary, so that sums round.
};

enum class timing_kind : std::uint8_t {
  standard,
  blocking,
  no_wait,
  exact_lags,
  delayed_buffer,  ///< This and the next two are a user's models: see `delayed`.
  delayed_blocking,
  delayed_rigid,
};

/// A model chosen at run time.
struct model_spec {
  flowshop::objective_kind objective = flowshop::objective_kind::tardiness;
  penalty_kind penalty = penalty_kind::linear;
  timing_kind timing = timing_kind::standard;
  bool idle = false;
};

/// The pause is the job's lag. Instances with an odd number of jobs have set-ups too.
template <flowshop::waiting Waits>
struct delayed {
  static constexpr flowshop::waiting waits = Waits;
  static flowshop::ticks pause(const flowshop::instance& shop, flowshop::job_id job,
                               flowshop::machine_id after) {
    return shop.lag(job, after);
  }
  static flowshop::ticks setup(const flowshop::instance& shop, flowshop::job_id job,
                               flowshop::machine_id machine) {
    return shop.job_count() % 2 == 0 ? 0 : static_cast<flowshop::ticks>((job + 2 * machine) % 4);
  }
};

/// Every model with whole-number costs that `make_evaluator` builds.
std::vector<model_spec> all_models();
/// Every model that `make_real_evaluator` builds: those with the contract or the inexact penalty.
std::vector<model_spec> real_models(penalty_kind penalty = penalty_kind::contract);

std::string describe(const model_spec& spec);

}  // namespace support
