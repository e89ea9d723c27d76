#include "support/models.hpp"

#include <array>
#include <cstddef>
#include <stdexcept>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/penalty/piecewise_linear.hpp>

namespace support {

using namespace flowshop;

namespace {

// A user's timing models are tried with makespan and with linear earliness and tardiness. The
// timing kernels know no penalty, so further ones would add compile time and no coverage.
template <class Objective>
constexpr bool with_delays =
    std::is_same_v<Objective, makespan> || std::is_same_v<Objective, earliness_tardiness<>>;

template <class Objective>
any_evaluator<typename Objective::cost_type> with_timing(const instance& shop,
                                                         const model_spec& spec, isa set,
                                                         const Objective& objective) {
  using erased = any_evaluator<typename Objective::cost_type>;
  const auto build = [&]<class Timing>(Timing timing) -> erased {
    if constexpr (Timing::waits != waiting::on_machine &&
                  Objective::kind == objective_kind::earliness_tardiness) {
      if (spec.idle) return evaluator{shop, objective, idle_inserted{timing}, set};
    }
    return evaluator{shop, objective, timing, set};
  };
  if (spec.timing == timing_kind::standard) return build(standard{});
  if (spec.timing == timing_kind::blocking) return build(blocking{});
  if (spec.timing == timing_kind::no_wait) return build(no_wait{});
  if (spec.timing == timing_kind::exact_lags) return build(exact_lags{});
  if constexpr (with_delays<Objective>) {
    if (spec.timing == timing_kind::delayed_buffer) return build(delayed<waiting::in_buffer>{});
    if (spec.timing == timing_kind::delayed_rigid) return build(delayed<waiting::never>{});
    return build(delayed<waiting::on_machine>{});
  }
  throw std::logic_error("not compiled: " + describe(spec));
}

void add_timings(std::vector<model_spec>& models, objective_kind objective, penalty_kind penalty,
                 bool delays = false) {
  const timing_kind last = delays ? timing_kind::delayed_rigid : timing_kind::exact_lags;
  for (int index = 0; index <= static_cast<int>(last); ++index) {
    const auto timing = static_cast<timing_kind>(index);
    models.push_back({objective, penalty, timing, false});
    if (objective == objective_kind::earliness_tardiness && timing != timing_kind::blocking &&
        timing != timing_kind::delayed_blocking) {
      models.push_back({objective, penalty, timing, true});
    }
  }
}

}  // namespace

std::vector<model_spec> all_models() {
  using enum penalty_kind;
  std::vector<model_spec> models;
  add_timings(models, objective_kind::makespan, linear, true);
  add_timings(models, objective_kind::flowtime, linear);
  for (const penalty_kind penalty : {linear, quadratic, step, staircase, bowl}) {
    add_timings(models, objective_kind::tardiness, penalty);
    if (penalty == step) continue;
    add_timings(models, objective_kind::earliness_tardiness, penalty, penalty == linear);
  }
  return models;
}

std::vector<model_spec> real_models(penalty_kind penalty) {
  std::vector<model_spec> models;
  add_timings(models, objective_kind::tardiness, penalty);
  add_timings(models, objective_kind::earliness_tardiness, penalty);
  return models;
}

std::string describe(const model_spec& spec) {
  constexpr std::array objectives{"makespan", "flowtime", "tardiness", "earliness-tardiness"};
  constexpr std::array penalties{"linear", "quadratic", "step",   "staircase",
                                 "bowl",   "contract",  "inexact"};
  constexpr std::array timings{"standard",       "blocking",         "no-wait",      "exact lags",
                               "delayed buffer", "delayed blocking", "delayed rigid"};
  return std::string(objectives.at(static_cast<std::size_t>(spec.objective))) + ", " +
         penalties.at(static_cast<std::size_t>(spec.penalty)) + ", " +
         timings.at(static_cast<std::size_t>(spec.timing)) + (spec.idle ? ", idle" : "");
}

any_evaluator<std::int64_t> make_evaluator(const instance& shop, const model_spec& spec, isa set) {
  const auto build = [&](const auto& objective) { return with_timing(shop, spec, set, objective); };
  const bool early = spec.objective == objective_kind::earliness_tardiness;
  const auto due_dates = [&](const auto& penalty) {
    return early ? build(earliness_tardiness{penalty}) : build(tardiness{penalty});
  };
  if (spec.objective == objective_kind::makespan) return build(makespan{});
  if (spec.penalty == penalty_kind::linear) {
    return spec.objective == objective_kind::flowtime ? build(flowtime{}) : due_dates(linear{});
  }
  if (spec.objective != objective_kind::flowtime) {
    if (spec.penalty == penalty_kind::quadratic) return due_dates(quadratic{});
    if (spec.penalty == penalty_kind::step && !early) return build(tardy_jobs{});
    if (spec.penalty == penalty_kind::bowl) {
      return due_dates(piecewise_linear{{.after = 2, .slope = 1}, {.after = 7, .slope = 4}});
    }
    if (spec.penalty == penalty_kind::staircase) {
      return due_dates(
          piecewise_linear{{.after = 2, .step = 5, .slope = 2}, {.after = 9, .step = 6}});
    }
  }
  throw std::logic_error("not compiled: " + describe(spec));
}

any_evaluator<double> make_real_evaluator(const instance& shop, const model_spec& spec, isa set) {
  const double rate = spec.penalty == penalty_kind::inexact ? 0.07 : 0.25;
  const auto contract = [rate](job_id job, ticks by) {
    return by == 0 ? 0.0 : (10 * rate) + (rate * (job % 3 + 1) * static_cast<double>(by));
  };
  if (spec.objective == objective_kind::tardiness) {
    return with_timing(shop, spec, set, tardiness{contract});
  }
  return with_timing(shop, spec, set, earliness_tardiness{contract});
}

}  // namespace support
