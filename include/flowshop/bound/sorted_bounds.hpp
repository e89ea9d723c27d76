#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/line.hpp>

// From "Bounds for the Permutation Flowshop Scheduling Problem with Exact Time Lags while
// Minimizing the Total Earliness and Tardiness" (IMECS 2014). Each takes an `evaluator` or an
// `any_evaluator`.

namespace flowshop {
namespace detail {

/// For each position, a time before which it cannot complete: the shortest jobs so far on one
/// machine, and the shortest time and pause at each of the others.
inline std::vector<ticks> completions_by_sorted_times(const line& rules) {
  const instance& shop = rules.shop();
  plain_vector<ticks> times(shop.job_count());
  std::vector<ticks> surplus(shop.job_count());  // Over one shortest operation per machine.
  ticks passage = 0;
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    ticks pause = rules.pause_before(0, k);
    for (job_id j = 0; j < times.size(); ++j) {
      times[j] = shop.time(j, k);
      pause = std::min(pause, rules.pause_before(j, k));
    }
    const std::vector<job_id> shortest = jobs_by(times);
    passage += pause + times[shortest[0]];
    ticks queue = 0;
    for (std::size_t place = 1; place < times.size(); ++place) {
      surplus[place] = std::max(surplus[place], queue += times[shortest[place]]);
    }
  }
  for (ticks& completion : surplus) completion += passage;
  return surplus;
}

/// All jobs by the date from which their deviations are measured.
template <class Evaluator>
std::vector<job_id> jobs_by_target(const Evaluator& model) {
  plain_vector<ticks> targets(model.shop().job_count());
  for (job_id j = 0; j < targets.size(); ++j) targets[j] = model.target(j);
  return jobs_by(targets);
}

}  // namespace detail

/// LBT: no sequence costs less than the least completion of each position, set against the due
/// dates in rising order, at the smallest weight. Needs `line_is_relaxation`. Throws
/// `unsupported` unless the penalties are linear or quadratic. O(jobs log jobs x machines).
template <class Evaluator>
[[nodiscard]] typename Evaluator::cost_type sorted_tardiness_bound(const Evaluator& model) {
  using cost_type = typename Evaluator::cost_type;
  model.traits().require(capability::line_is_relaxation, "the sorted tardiness bound");
  if (!model.traits().has(capability::additive) || model.traits().degree.value_or(0) == 0) {
    detail::fail<unsupported>(
        {"the sorted tardiness bound needs a sum of linear or of quadratic penalties: under "
         "others, due dates in rising order need not be the cheapest"});
  }
  const std::vector<job_id> jobs = detail::jobs_by_target(model);
  const std::vector<ticks> ends = detail::completions_by_sorted_times(model.line());
  cost_type lightest = infinite_cost<cost_type>;
  for (const job_id j : jobs) lightest = std::min(lightest, model.job_cost(j, model.target(j) + 1));
  cost_type total = 0;
  for (std::size_t place = 0; place < jobs.size(); ++place) {
    const auto late =
        static_cast<cost_type>(std::max<ticks>(ends[place] - model.target(jobs[place]), 0));
    total += model.traits().degree == 2 ? lightest * late * late : lightest * late;
  }
  return total;
}

/// LBE, which is no bound: the cost of earliness when the jobs go by due date, wait only for the
/// first machine, and are all delayed until the least early one is on time. Throws `unsupported`
/// for an objective without earliness. O(jobs log jobs).
template <class Evaluator>
[[nodiscard]] typename Evaluator::cost_type earliness_estimate(const Evaluator& model) {
  if (model.traits().regular) {
    detail::fail<unsupported>({"the earliness estimate needs the earliness-tardiness objective"});
  }
  model.traits().require(capability::additive | capability::unimodal, "the earliness estimate");
  std::vector<ticks> earliness(model.shop().job_count());
  ticks start = 0;
  ticks delay = limits::value;
  for (const job_id j : detail::jobs_by_target(model)) {
    earliness[j] = model.target(j) - start - model.line().length(j);
    if (earliness[j] > 0) delay = std::min(delay, earliness[j]);
    start += model.shop().time(j, 0);
  }
  typename Evaluator::cost_type total = 0;
  for (job_id j = 0; j < earliness.size(); ++j) {
    if (earliness[j] > delay) total += model.job_cost(j, model.target(j) - earliness[j] + delay);
  }
  return total;
}

/// LB2: `sorted_tardiness_bound` plus `earliness_estimate`. It can exceed the optimum, so never
/// prune with it.
template <class Evaluator>
[[nodiscard]] typename Evaluator::cost_type earliness_tardiness_estimate(const Evaluator& model) {
  const auto earliness = earliness_estimate(model);
  return earliness + sorted_tardiness_bound(model);
}

}  // namespace flowshop
