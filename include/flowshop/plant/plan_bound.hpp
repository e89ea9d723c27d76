#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/plant/plan_model.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// The first of each set of equal lines.
template <class Cost>
plain_vector<std::size_t> kinds_of_lines(const plan_model<Cost>& model) {
  plain_vector<std::size_t> kinds;
  for (std::size_t l = 0; l < model.lines.size(); ++l) {
    if (model.lines[l].kind == l) kinds.push_back(l);
  }
  return kinds;
}

/// The machine bound for jobs that machines share, which are free from those times. Each machine
/// that is used ends no earlier than a head, its share of the load and a tail, and no job is the
/// first of two machines, or the last. It reorders the times.
inline ticks shared_span(std::span<ticks> frees, std::span<ticks> heads, ticks load,
                         std::span<ticks> tails) {
  const std::size_t most = std::min(frees.size(), heads.size());
  for (const std::span<ticks> times : {frees, heads, tails}) {
    std::partial_sort(times.data(), times.data() + most, times.data() + times.size());
  }
  ticks bound = most == 0 ? 0 : limits::total_time;
  for (std::size_t i = 0; i < most; ++i) {
    load = std::min(load + std::max(frees[i], heads[i]) + tails[i], 4 * limits::total_time);
    const auto used = static_cast<ticks>(i + 1);
    bound = std::min(bound, (load + used - 1) / used);
  }
  return bound;
}

/// That bound for machine `k` of all lines. Only the jobs that must be accepted count, each at its
/// least over the lines. Needs `line_is_relaxation`.
template <class Cost>
ticks shared_machine_bound(const plan_model<Cost>& model, machine_id k) {
  const std::size_t count = model.shop().job_count();
  constexpr ticks none = visit::none().head;
  plain_vector<visit> least(count, {none, none, none});
  for (const std::size_t l : kinds_of_lines(model)) {
    const plain_vector<visit> stays = visits_to(model.rules.line_at(l), k);
    for (job_id j = 0; j < count; ++j) {
      if (!model.rules.may_run(j, l)) continue;
      least[j] = {std::min(least[j].head, stays[j].head), std::min(least[j].load, stays[j].load),
                  std::min(least[j].tail, stays[j].tail)};
    }
  }
  plain_vector<ticks> heads;
  plain_vector<ticks> tails;
  ticks total = 0;
  for (job_id j = 0; j < count; ++j) {
    if (model.rules.may_reject(j)) continue;
    heads.push_back(least[j].head);
    tails.push_back(least[j].tail);
    total += least[j].load;
  }
  plain_vector<ticks> frees(model.lines.size());
  return shared_span(frees, heads, total, tails);
}

/// What follows in O(jobs x machines) for each kind of line.
template <class Cost>
struct plan_floors {
  explicit plan_floors(const plan_model<Cost>& shared) : model(shared), alone(shared.fees) {
    constexpr std::size_t most_operations = 5'000'000;
    const std::size_t count = alone.size();
    plain_vector<ticks> soonest(count, limits::total_time);
    bool relaxes = true;
    for (const std::size_t l : kinds_of_lines(model)) {
      const auto& line = model.lines[l];
      const any_evaluator<Cost> own = evaluator_of(line.own != nullptr ? line.own : line.span);
      const bool known = own.line().knows_earliest();
      relaxes = relaxes && own.traits().has(capability::line_is_relaxation);
      rises = rises && line.given->traits.regular;
      for (job_id j = 0; j < count; ++j) {
        if (!model.rules.may_run(j, l)) continue;
        const ticks first = own.line().earliest(j);
        const bool floors = known && own.traits().has(capability::unimodal);
        alone[j] = std::min(alone[j], floors ? least_cost(own, j, first, own.horizon()) : 0);
        soonest[j] = std::min(soonest[j], first);
      }
    }
    for (job_id j = 0; j < count; ++j) {
      if (!model.rules.may_reject(j)) last = std::max(last, soonest[j]);
    }
    if (!relaxes || !model.traits().last_term) return;
    plain_vector<visit> totals = machine_totals(model.rules.line_at(0));
    const std::size_t work = count * totals.size() * kinds_of_lines(model).size();
    for (std::size_t left = std::min(1 + (most_operations / work), totals.size()); left-- > 0;) {
      const machine_id k = busiest(totals);
      last = std::max(last, shared_machine_bound(model, k));
      totals[k] = {.head = -1};
    }
  }

  /// A bound on the term on the last completion.
  [[nodiscard]] Cost last_cost() const {
    return rises && last > 0 ? model.lines[0].given->costs.last_cost(last) : 0;
  }

  [[nodiscard]] Cost bound() const {
    Cost jobs = 0;
    for (const Cost cost : alone) jobs = model.lines[0].given->costs.combined(jobs, cost);
    return below_rounding(jobs + last_cost(), alone.size());
  }

  const plan_model<Cost>& model;
  plain_vector<Cost> alone;  ///< By job: the least that it costs on any line, or if rejected.
  ticks last = 0;            ///< No plan's last completion is earlier.
  bool rises = true;         ///< The term on that never falls.
};

}  // namespace flowshop::detail
