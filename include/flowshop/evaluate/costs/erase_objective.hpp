#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <type_traits>
#include <utility>

#include <flowshop/evaluate/costs/cost_rules.hpp>
#include <flowshop/evaluate/costs/declaration_check.hpp>
#include <flowshop/evaluate/costs/inlined_costs.hpp>
#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

// From an objective's type to `objective_costs`.

namespace flowshop::detail {

template <class Objective>
concept costs_per_job = by_penalties<Objective> || has_job_cost<Objective>;

/// The degree that all of an objective's job costs have, or `no_degree`.
template <class Objective>
constexpr int job_degree() {
  if constexpr (!by_penalties<Objective>) {
    static_assert(degree_of<Objective>() == no_degree || targeted<Objective>,
                  "flowshop: an objective with a degree needs a target");
    return degree_of<Objective>();
  } else if constexpr (Objective::kind == objective_kind::earliness_tardiness) {
    constexpr int late = degree_of<decltype(Objective::late)>();
    return degree_of<decltype(Objective::early)>() == late ? late : no_degree;
  } else {
    return degree_of<decltype(Objective::late)>();
  }
}

template <class Objective>
constexpr capability fixed_capabilities() {
  if constexpr (requires {
                  requires std::is_same_v<decltype(&Objective::holds), const capability*>;
                }) {
    return Objective::holds;
  } else {
    return capability::none;
  }
}

/// Whether the objective's type alone shows that no job gains from completing later.
template <class Objective>
constexpr bool always_regular() {
  if constexpr (includes(fixed_capabilities<Objective>(), capability::regular)) {
    return true;
  } else if constexpr (has_last_cost<Objective> && !built_in_last_cost<Objective>) {
    return false;
  } else if constexpr (by_penalties<Objective>) {
    return Objective::kind != objective_kind::earliness_tardiness;
  } else {
    return !has_job_cost<Objective>;
  }
}

/// The most that one term of an objective may return, so that all of them can be added.
template <class Cost>
Cost most_per_term(const instance& shop) {
  return cost_limit<Cost> / static_cast<Cost>(shop.job_count() + 1);
}

template <class Cost, class Objective>
class own_last_term final : public last_term<Cost> {
 public:
  own_last_term(Objective objective, const instance& shop)
      : objective_(std::move(objective)), shop_(shop), most_(most_per_term<Cost>(shop)) {}

  [[nodiscard]] Cost operator()(ticks completion) const override {
    const auto cost = static_cast<Cost>(objective_.last_cost(shop_, completion));
    if (!(cost >= 0 && cost <= most_)) refuse_cost(nullptr, cost, completion, most_);
    return cost;
  }

 private:
  Objective objective_;
  instance shop_;
  Cost most_;
};

template <class Cost, combine How, int Degree, class Early, class Late>
typename objective_costs<Cost>::pointer penalty_costs(plain_vector<job_terms<Cost>> terms,
                                                      [[maybe_unused]] const Early& early,
                                                      [[maybe_unused]] const Late& late) {
  using rule = penalty_rule<Cost, Early, Late>;
  if constexpr (Degree != no_degree) {
    return make_power_costs<Cost, Degree, rule::has_early, How>(std::move(terms));
  } else {
    return typename objective_costs<Cost>::pointer(
        new inlined_costs<Cost, rule, How>(std::move(terms), rule{early, late}));
  }
}

template <class Early, class Late>
std::function<penalty_breakpoints(job_id)> breakpoints_by_job([[maybe_unused]] const Early& early,
                                                              [[maybe_unused]] const Late& late) {
  if constexpr (degree_of<Early>() != no_degree && degree_of<Late>() != no_degree) {
    return bend_at_target;
  } else {
    return [early, late](job_id j) {
      return penalty_breakpoints{breakpoints_of(early, j), breakpoints_of(late, j)};
    };
  }
}

/// Notes which of a penalty's declarations are a user's.
template <class Cost, class F>
void note_trust(objective_costs<Cost>& costs, const F& /*penalty*/) {
  if constexpr (!built_in_penalty<F> && degree_of<F>() == no_degree) {
    costs.convex_on_trust = costs.has(capability::convex);
    if constexpr (has_breakpoints<F>) {
      if (costs.breakpoints) costs.check_breakpoints = check_breakpoints<Cost>;
    }
  }
}

template <class F>
concept has_own_degree = !built_in_penalty<F> && degree_of<F>() != no_degree;

template <class Cost, class Objective>
void add_penalties(objective_costs<Cost>& costs, const Objective& objective, const instance& shop) {
  constexpr combine how = combination_of<Objective>();
  constexpr bool has_early = Objective::kind == objective_kind::earliness_tardiness;
  plain_vector<job_terms<Cost>> terms(shop.job_count());
  for (job_id j = 0; j < terms.size(); ++j) {
    const job& data = shop.jobs()[j];
    terms[j].id = j;
    terms[j].target = Objective::kind == objective_kind::flowtime ? data.release : shop.due(j);
    terms[j].late_weight = weight_for<Cost>(objective.late, data, j, data.tardiness_weight);
    if constexpr (has_early) {
      terms[j].early_weight = weight_for<Cost>(objective.early, data, j, data.earliness_weight);
    }
  }
  bool convex = is_convex(objective.late);
  if constexpr (has_early) {
    convex = convex && is_convex(objective.early);
    if constexpr (has_breakpoints<decltype(Objective::early)> &&
                  has_breakpoints<decltype(Objective::late)>) {
      costs.breakpoints = breakpoints_by_job(objective.early, objective.late);
    }
    costs.jobs =
        penalty_costs<Cost, how, job_degree<Objective>()>(terms, objective.early, objective.late);
  } else if constexpr (has_breakpoints<decltype(Objective::late)>) {
    costs.breakpoints = breakpoints_by_job(power<1>{}, objective.late);
  }
  // Without an early side `late` stays null, unless a last term keeps the whole from being regular.
  const auto late_side = [&] {
    return penalty_costs<Cost, how, degree_of<decltype(Objective::late)>()>(terms, no_penalty{},
                                                                            objective.late);
  };
  if (!has_early) costs.jobs = late_side();
  if (!costs.has(capability::regular)) costs.late = late_side();
  costs.holds = costs.holds | capability::unimodal | only_if(convex, capability::convex);
  note_trust(costs, objective.late);
  if constexpr (has_early) note_trust(costs, objective.early);
  costs.shape_on_trust = has_early && costs.has(capability::regular);
  if constexpr (has_own_degree<decltype(Objective::late)> ||
                requires { requires has_early && has_own_degree<decltype(Objective::early)>; }) {
    costs.by_function = [objective, shop, own = costs.jobs.get()](job_id j, ticks completion) {
      const job& data = shop.jobs()[j];
      const ticks late = completion - own->terms()[j].target;
      Cost cost = weighted_penalty<Cost>(objective.late, j, data.tardiness_weight, late);
      if constexpr (has_early)
        cost += weighted_penalty<Cost>(objective.early, j, data.earliness_weight, -late);
      return cost;
    };
  }
}

/// An objective with a degree is known by what a job costs one tick to each side of its target.
template <class Cost, class Objective>
void add_powers(objective_costs<Cost>& costs, const Objective& objective, const instance& shop) {
  constexpr combine how = combination_of<Objective>();
  constexpr int degree = job_degree<Objective>();
  plain_vector<job_terms<Cost>> terms(shop.job_count());
  for (job_id j = 0; j < terms.size(); ++j) {
    const auto target = static_cast<ticks>(objective.target(shop, j));
    const auto side = [&](ticks sign) {
      const auto penalty = [&](job_id, ticks by) {
        return objective.job_cost(shop, j, target + (sign * by));
      };
      if (penalty(j, 0) != 0) {
        fail<invalid_input>({"job ", shop.jobs()[j].name,
                             ": under an objective with a degree it must cost 0 at its target"});
      }
      return checked_penalty<Cost>(penalty, shop.jobs()[j], j, 1);
    };
    terms[j] = {target, costs.has(capability::regular) ? 0 : side(-1), side(1)};
  }
  if constexpr (!always_regular<Objective>()) {
    if (!costs.has(capability::regular)) {
      costs.jobs = make_power_costs<Cost, degree, true, how>(terms);
    }
  }
  (costs.jobs ? costs.late : costs.jobs) = make_power_costs<Cost, degree, false, how>(terms);
  if (degree < 2) costs.breakpoints = bend_at_target;
  costs.by_function = [objective, shop](job_id j, ticks completion) {
    return static_cast<Cost>(objective.job_cost(shop, j, completion));
  };
  costs.holds = costs.holds | capability::unimodal | only_if(degree > 0, capability::convex);
}

/// The last time at which a regular cost is still what it is at `low`: its due date, if it has one.
template <class CostAt>
ticks end_of_plateau(const CostAt& cost_at, ticks low, ticks high) {
  const auto least = cost_at(low);
  while (low < high) {
    const ticks middle = high - ((high - low) / 2);
    if (cost_at(middle) > least) {
      high = middle - 1;
    } else {
      low = middle;
    }
  }
  return low;
}

template <class Cost, class Objective>
void add_own_costs(objective_costs<Cost>& costs, const Objective& objective, const line& rules,
                   ticks horizon) {
  using rule_type = objective_rule<Cost, Objective>;
  using erased = inlined_costs<Cost, rule_type, combination_of<Objective>()>;
  const instance& shop = rules.shop();
  const bool regular = costs.has(capability::regular);
  rule_type rule{objective, shop, plain_vector<ticks>(shop.job_count()), most_per_term<Cost>(shop)};
  plain_vector<job_terms<Cost>> terms(shop.job_count());
  for (job_id j = 0; j < terms.size(); ++j) {
    terms[j].id = j;
    rule.floors[j] = rules.earliest(j);
    if constexpr (targeted<Objective>) {
      terms[j].target = static_cast<ticks>(objective.target(shop, j));
    } else if (regular && rules.knows_earliest()) {
      const auto cost_at = [&](ticks time) { return rule(terms[j], j, time); };
      terms[j].target = end_of_plateau(cost_at, rules.earliest(j), horizon);
    }
  }
  costs.jobs.reset(new erased(terms, rule));
  costs.own_job_cost = true;
  costs.shape_on_trust = regular || targeted<Objective>;
  costs.holds = costs.holds | only_if(costs.shape_on_trust, capability::unimodal);
  if (regular || !targeted<Objective>) return;
  for (job_id j = 0; j < terms.size(); ++j) {
    rule.floors[j] = std::max(rule.floors[j], terms[j].target);
  }
  costs.late.reset(new erased(std::move(terms), std::move(rule)));
}

template <class Cost, class Objective>
Cost makespan_weight_of([[maybe_unused]] const Objective& objective) {
  if constexpr (has_makespan_weight<Objective>) {
    const auto weight = static_cast<Cost>(objective.makespan_weight);
    if (!(weight >= 0 && weight <= cost_limit<Cost>)) {
      fail<invalid_input>({"the makespan weight is ", weight, ", and must be a number from 0 on"});
    }
    return weight;
  } else {
    return 0;
  }
}

/// `horizon` is that of the line, without idle time.
template <class Objective>
objective_costs<cost_of<Objective>> erase_objective(const Objective& objective, const line& rules,
                                                    [[maybe_unused]] ticks horizon) {
  using cost_type = cost_of<Objective>;
  constexpr bool per_job = costs_per_job<Objective>;
  constexpr bool sum = combination_of<Objective>() == combine::sum;
  constexpr bool only_makespan =
      !per_job && built_in_last_cost<Objective> && std::is_integral_v<cost_type>;
  constexpr bool weighted_sum = only_makespan || (per_job && sum && !has_last_cost<Objective>);
  const cost_type weight = makespan_weight_of<cost_type>(objective);
  const capability declared = declared_by(objective);
  if (!includes(capability::regular | capability::convex, declared)) {
    fail<invalid_input>({"an objective may declare only the capabilities regular and convex"});
  }
  objective_costs<cost_type> costs;
  costs.holds = declared | only_if(always_regular<Objective>(), capability::regular) |
                only_if(weighted_sum, capability::weighted_sum) |
                only_if(per_job && weighted_sum && weight == 0, capability::additive) |
                only_if(per_job && !sum, capability::maximum) |
                only_if(!per_job, capability::unimodal | capability::convex) |
                only_if(only_makespan && weight == 0, capability::makespan);
  costs.last_rate = weight + (only_makespan ? 1 : 0);
  if constexpr (only_makespan) {
    if (weight == 0) costs.kind = objective_kind::makespan;
  } else if constexpr (has_last_cost<Objective>) {
    costs.last.reset(new own_last_term<cost_type, Objective>(objective, rules.shop()));
  }
  if constexpr (by_penalties<Objective>) {
    if (costs.has(capability::additive)) costs.kind = Objective::kind;
    add_penalties(costs, objective, rules.shop());
  } else if constexpr (job_degree<Objective>() != no_degree) {
    add_powers(costs, objective, rules.shop());
  } else if constexpr (per_job) {
    add_own_costs(costs, objective, rules, horizon);
  }
  costs.convex_on_trust |= per_job && includes(declared, capability::convex);
  return costs;
}

}  // namespace flowshop::detail
