#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <type_traits>
#include <utility>

#include <flowshop/evaluate/costs/inlined_costs.hpp>
#include <flowshop/evaluate/costs/objective_costs.hpp>
#include <flowshop/penalty/cost_pieces.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

// Deadlines as an exact penalty: a miss costs more than any schedule without one. So every scan,
// chain, bound and tree keeps them by keeping costs low, and a search can pass through misses.

namespace flowshop::detail {

/// The rule of `inlined_costs` for a job's own cost plus the penalty for its miss. Past its
/// deadline a job gains nothing more by being less early, so a cost that was unimodal or convex
/// stays so.
template <class Cost>
struct penalised_rule {
  Cost operator()(const job_terms<Cost>& /*terms*/, job_id j, ticks completion) const {
    const ticks deadline = big_m.deadlines[j];
    const Cost miss = completion > deadline ? big_m.of(completion - deadline) : 0;
    if (plain == nullptr) return miss;
    const ticks target = plain->terms()[j].target;
    if (completion <= deadline || !falls || deadline >= target)
      return (*plain)(j, completion) + miss;
    const Cost earliness = (*plain)(j, std::max<ticks>(deadline, 0)) - (*plain)(j, target);
    return earliness + (*plain)(j, std::max(completion, target)) + miss;
  }

  [[nodiscard]] Cost worst(const job& data, const job_terms<Cost>& /*terms*/, job_id j,
                           ticks horizon) const {
    if (horizon > covered) {
      fail<limit_exceeded>({"the timing model's step takes job ", data.name, " near time ", horizon,
                            ", too far past its estimated horizon to keep deadlines"});
    }
    const Cost own = plain == nullptr ? 0 : plain->worst(shop, j, horizon);
    return own + (horizon > big_m.deadlines[j] ? big_m.of(horizon - big_m.deadlines[j]) : 0);
  }

  const job_costs<Cost>* plain;
  miss_penalty<Cost> big_m;
  instance shop;
  bool falls;  ///< Up to the target.
  ticks covered;
};

/// The most that a sequence which ends by `horizon` can cost, deadlines aside.
template <class Cost>
Cost dearest_schedule(const objective_costs<Cost>& costs, const instance& shop, ticks horizon) {
  const auto highest = [&](std::size_t count, callback<Cost(ticks)> cost_at) {
    if (horizon > static_cast<ticks>(50'000'000 / count)) {
      fail<unsupported>(
          {"over so long a time, deadlines need an objective that is regular, or "
           "has a target for each job and no last_cost"});
    }
    Cost most = 0;
    for (ticks time = 0; time <= horizon; ++time) most = std::max(most, cost_at(time));
    return most;
  };
  Cost total = !costs.has_last() || costs.last_rises()
                   ? costs.last_cost(horizon)
                   : highest(1, [&](ticks time) { return costs.last_cost(time); });
  for (job_id j = 0; costs.plain() != nullptr && j < shop.job_count(); ++j) {
    const job_costs<Cost>& own = *costs.plain();
    const Cost most = costs.has(capability::unimodal)
                          ? std::max(own.worst(shop, j, horizon), own(j, 0))
                          : highest(shop.job_count(), [&](ticks time) { return own(j, time); });
    total = checked_sum(total, most, shop.jobs()[j]);
  }
  return total;
}

/// A cost between those up to `dearest` and those of a miss. Sums of doubles must not round across
/// it, and it must keep to their scale.
template <class Cost>
Cost miss_threshold(Cost dearest) {
  return dearest + (std::is_integral_v<Cost> || dearest == 0 ? 1 : dearest / 2);
}

template <class Cost>
miss_penalty<Cost> choose_big_m(const instance& shop, Cost dearest, ticks horizon) {
  miss_penalty<Cost> big_m;
  double misses = 0;
  double count = 0;
  for (const job& each : shop.jobs()) {
    big_m.deadlines.push_back(each.deadline.value_or(std::numeric_limits<ticks>::max()));
    if (big_m.deadlines.back() >= horizon) continue;
    misses += static_cast<double>(horizon - big_m.deadlines.back());
    ++count;
  }
  big_m.threshold = miss_threshold(dearest);
  big_m.rate = big_m.threshold + (std::is_integral_v<Cost> ? 0 : dearest / 2);
  const double room = static_cast<double>(cost_limit<Cost> - dearest) / 4;
  if (static_cast<double>(big_m.rate) * misses <= room) return big_m;
  if (static_cast<double>(big_m.rate) * count > room || misses > room) {
    fail<limit_exceeded>(
        {"the costs leave no room to rank schedules that miss deadlines; use a "
         "coarser unit of time or smaller weights"});
  }
  big_m.step = big_m.rate;
  big_m.rate = static_cast<Cost>(room / misses);
  return big_m;
}

/// Makes `costs` keep the instance's deadlines, for completions up to `horizon`.
template <class Cost>
[[gnu::cold]] void penalise_misses(objective_costs<Cost>& costs, const instance& shop,
                                   ticks horizon) {
  using enum capability;
  const Cost dearest = std::max(dearest_schedule(costs, shop, horizon), costs.dearest_whole);
  costs.big_m = choose_big_m(shop, dearest, horizon);
  costs.plain_holds = costs.holds;
  plain_vector<job_terms<Cost>> terms(shop.job_count());
  for (job_id j = 0; j < terms.size(); ++j) {
    const ticks own = costs.jobs == nullptr ? horizon : costs.jobs->terms()[j].target;
    terms[j].target = std::min(own, costs.big_m.deadlines[j]);
  }
  costs.unpenalised = std::move(costs.jobs);
  penalised_rule<Cost> rule{costs.unpenalised.get(), costs.big_m, shop,
                            costs.has(unimodal) && !costs.has(regular), horizon};
  if (costs.has(maximum)) {
    costs.jobs.reset(new inlined_costs<Cost, penalised_rule<Cost>, combine::maximum>(terms, rule));
  } else {
    costs.jobs.reset(new inlined_costs<Cost, penalised_rule<Cost>, combine::sum>(terms, rule));
  }
  costs.holds = without(costs.holds, makespan | only_if(costs.big_m.step > 0, convex));
}

/// The pieces of penalised costs, from those of the plain ones. Up to its deadline a job keeps its
/// own, and the tick of the deadline is one by itself, so that in doubles no cost or slope of a job
/// that keeps it is a difference of two that hold the big M.
template <class Cost>
cost_pieces<Cost> penalised_pieces(const objective_costs<Cost>& costs,
                                   const cost_pieces<Cost>& plain) {
  cost_pieces<Cost> pieces;
  for (job_id j = 0; !plain.empty() && j < costs.big_m.deadlines.size(); ++j) {
    const ticks deadline = std::min(costs.big_m.deadlines[j], limits::total_time);
    const ticks target = costs.unpenalised->terms()[j].target;
    for (const linear_piece<Cost>& piece : plain.of(j)) {
      for (ticks from = piece.from, to = 0; from <= piece.to; from = to + 1) {
        to = piece.to;
        for (const ticks bend : {deadline, deadline + 1, target}) {
          if (bend > from) to = std::min(to, bend - 1);
        }
        Cost slope = piece.slope;
        if (from >= deadline) slope = (from < target ? 0 : slope) + costs.big_m.rate;
        pieces.append({from, to, (*costs.jobs)(j, from), slope});
      }
    }
    pieces.end_job();
  }
  return pieces;
}

}  // namespace flowshop::detail
