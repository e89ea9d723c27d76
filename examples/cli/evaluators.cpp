#include <utility>
#include <vector>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/io/calendar.hpp>
#include <flowshop/io/contract_penalty.hpp>
#include <flowshop/io/plant_file.hpp>

#include "problem.hpp"

namespace flowshop::cli {
namespace {

// No-wait and exact lags in one type, so that their evaluators are compiled once.
struct rigid {
  static constexpr waiting waits = waiting::never;
  bool lags = false;

  [[nodiscard]] ticks pause(const instance& shop, job_id job, machine_id after) const {
    return lags ? exact_lags::pause(shop, job, after) : 0;
  }
};

// A contract of degree 1 bends only where a job begins to pay and where it reaches its cap. With
// that declared, inserting idle time takes as long in any unit of time.
struct linear_contract : contract_penalty {
  [[nodiscard]] std::vector<ticks> breakpoints(job_id job) const {
    const auto at = [&](ticks by) { return (*this)(job, by); };
    const cost most = at(limits::total_time);
    const auto capped = [&](ticks by) { return at(by) == most; };
    const ticks free = detail::end_of_plateau(at, 0, limits::total_time);
    return {free, detail::end_of_plateau(capped, free, limits::total_time)};
  }
};

// Only an instance with data for a real line's rules pays for them.
template <class Objective, class Timing>
any_evaluator<cost> with_rules(const instance& shop, const Objective& objective,
                               const Timing& timing) {
  if (shop.has_setups() || shop.has_lag_limits() || shop.has_buffers() || shop.has_breaks() ||
      shop.has_no_idle()) {
    return evaluator{shop, objective, real_line<Timing>{timing}};
  }
  return evaluator{shop, objective, timing};
}

// A job that fits no shift by itself fits none in any sequence, and would make each timing walk
// through all the breaks.
template <class Timing>
void refuse_misfits(const instance_file& file, const Timing& timing) {
  const auto check = [&](job_id job, ticks completion) {
    if (completion > file.shifts_until) throw invalid_input(misfit_text(file, job));
  };
  const detail::callback<void(job_id, ticks)> on_alone = check;
  const real_line<Timing> rules{timing};
  detail::line_source source(file.shop, rules);
  source.on_alone = &on_alone;
  static_cast<void>(line(file.shop, source));
}

template <class Objective>
any_evaluator<cost> with_timing(const instance& shop, const model_choice& model,
                                const Objective& costs = {}) {
  const plus_makespan objective{costs, model.cost_per_tick};
  const rigid body{model.timing == "exact-lags"};
  const bool buffers = model.timing == "standard";
  if constexpr (Objective::kind == objective_kind::earliness_tardiness) {
    if (model.idle && buffers) return with_rules(shop, objective, idle_inserted{standard{}});
    if (model.idle) return with_rules(shop, objective, idle_inserted{body});
  }
  if (buffers) return with_rules(shop, objective, standard{});
  if (model.timing == "blocking") return with_rules(shop, objective, blocking{});
  return with_rules(shop, objective, body);
}

template <class Penalty>
any_evaluator<cost> with_penalty(const instance& shop, const model_choice& model) {
  if (model.objective == "flowtime") return with_timing<flowtime<Penalty>>(shop, model);
  if (model.objective == "tardiness") return with_timing<tardiness<Penalty>>(shop, model);
  if (model.objective == "max-tardiness") return with_timing<max_tardiness<Penalty>>(shop, model);
  return with_timing<earliness_tardiness<Penalty>>(shop, model);
}

any_evaluator<cost> with_terms(const instance_file& file, const instance& shop,
                               const model_choice& model) {
  const auto late = contract_penalty::late(file, model.degree());
  if (model.objective == "max-tardiness") return with_timing(shop, model, max_tardiness{late});
  if (model.objective != "earliness-tardiness") return with_timing(shop, model, tardiness{late});
  const auto early = contract_penalty::early(file, model.degree());
  if (model.idle && model.degree() == 1) {
    return with_timing(shop, model,
                       earliness_tardiness{linear_contract{early}, linear_contract{late}});
  }
  return with_timing(shop, model, earliness_tardiness{early, late});
}

}  // namespace

any_evaluator<cost> make_evaluator(const instance_file& file, const instance& shop,
                                   const model_choice& model) {
  if (!model.terms.empty()) return with_terms(file, shop, model);
  if (model.objective == "makespan") return with_timing<makespan>(shop, model);
  if (model.objective == "tardy-jobs") return with_timing<tardy_jobs>(shop, model);
  return model.penalty == "linear" ? with_penalty<linear>(shop, model)
                                   : with_penalty<quadratic>(shop, model);
}

plant plant_for(const instance_file& file, const model_choice& model) {
  const auto [time, weight] = file.units;
  return plant_of(file, model.objective == "makespan" ? time : weight + (model.degree() * time));
}

std::string misfit_text(const instance_file& file, job_id job) {
  return "job " + file.shop.jobs()[job].name + " finds no shifts that suit it until " +
         detail::when_text(file.shifts_until.value_or(0), file.units, file.calendar) +
         "; check its lags and the machines that do not resume";
}

problem make_problem(instance_file file, model_choice model) {
  if (file.is_plant()) {
    const auto make = [&](const instance& shop) { return make_evaluator(file, shop, model); };
    plan_evaluator<cost> plant(detail::make_plan_model<cost>(plant_for(file, model), make));
    any_evaluator<cost> first = plant.evaluator_at(0);
    return {std::move(file), std::move(model), std::move(first), std::move(plant)};
  }
  if (file.shifts_until && model.timing == "standard") {
    refuse_misfits(file, standard{});
  } else if (file.shifts_until && model.timing == "blocking") {
    refuse_misfits(file, blocking{});
  } else if (file.shifts_until) {
    refuse_misfits(file, rigid{model.timing == "exact-lags"});
  }
  any_evaluator<cost> evaluator = make_evaluator(file, file.shop, model);
  return {std::move(file), std::move(model), std::move(evaluator), std::nullopt};
}

}  // namespace flowshop::cli
