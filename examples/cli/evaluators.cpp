#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/io/contract_penalty.hpp>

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

// Only an instance with data for a real line's rules pays for them.
template <class Objective, class Timing>
any_evaluator<cost> with_rules(const instance& shop, const Objective& objective,
                               const Timing& timing) {
  if (shop.has_setups() || shop.has_lag_limits() || shop.has_buffers() || shop.has_breaks()) {
    return evaluator{shop, objective, real_line<Timing>{timing}};
  }
  return evaluator{shop, objective, timing};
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

any_evaluator<cost> with_terms(const instance_file& file, const model_choice& model) {
  const auto late = contract_penalty::late(file, model.degree());
  if (model.objective == "max-tardiness") return with_timing(file.shop, model, max_tardiness{late});
  if (model.objective != "earliness-tardiness")
    return with_timing(file.shop, model, tardiness{late});
  return with_timing(file.shop, model,
                     earliness_tardiness{contract_penalty::early(file, model.degree()), late});
}

}  // namespace

any_evaluator<cost> make_evaluator(const instance_file& file, const model_choice& model) {
  if (!model.terms.empty()) return with_terms(file, model);
  const instance& shop = file.shop;
  if (model.objective == "makespan") return with_timing<makespan>(shop, model);
  if (model.objective == "tardy-jobs") return with_timing<tardy_jobs>(shop, model);
  return model.penalty == "linear" ? with_penalty<linear>(shop, model)
                                   : with_penalty<quadratic>(shop, model);
}

}  // namespace flowshop::cli
