#include "support/reference.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <type_traits>

namespace support {

using flowshop::instance;
using flowshop::job_id;
using flowshop::objective_kind;
using flowshop::sequence_view;
using flowshop::ticks;

namespace {

bool is_delayed(const model_spec& spec) { return spec.timing >= timing_kind::delayed_buffer; }
bool is_blocking(const model_spec& spec) {
  return spec.timing == timing_kind::blocking || spec.timing == timing_kind::delayed_blocking;
}
bool is_rigid(const model_spec& spec) {
  return spec.timing == timing_kind::no_wait || spec.timing == timing_kind::exact_lags ||
         spec.timing == timing_kind::delayed_rigid;
}
ticks pause_after(const instance& shop, const model_spec& spec, job_id j, std::size_t k) {
  return is_delayed(spec) || spec.timing == timing_kind::exact_lags ? shop.lag(j, k) : 0;
}
ticks setup_on(const instance& shop, const model_spec& spec, job_id j, std::size_t k) {
  return is_delayed(spec) ? delayed<flowshop::waiting::never>::setup(shop, j, k) : 0;
}

template <class Cost>
Cost penalty(const model_spec& spec, job_id j, std::int64_t weight, ticks by) {
  const ticks s = std::max<ticks>(by, 0);
  std::int64_t unit = s;
  if (spec.penalty >= penalty_kind::contract) {
    const double rate = spec.penalty == penalty_kind::inexact ? 0.07 : 0.25;
    return s == 0 ? 0
                  : static_cast<Cost>((10 * rate) + (rate * (j % 3 + 1) * static_cast<double>(s)));
  }
  if (spec.penalty == penalty_kind::quadratic) unit = s * s;
  if (spec.penalty == penalty_kind::step) unit = s > 0 ? 1 : 0;
  if (spec.penalty == penalty_kind::bowl) unit = std::max<ticks>({0, s - 2, (4 * s) - 23});
  if (spec.penalty == penalty_kind::staircase) {
    unit = s > 9 ? 25 : 5 + (2 * (s - 2));
    if (s <= 2) unit = 0;
  }
  return static_cast<Cost>(weight * unit);
}

// Runs the job as early as `free` allows, updates `free`, and returns the completion.
ticks run(const instance& shop, const model_spec& spec, job_id j, std::vector<ticks>& free) {
  const std::size_t machines = free.size();
  std::vector<ticks> start(machines);
  const auto step = [&](std::size_t k) { return shop.time(j, k) + pause_after(shop, spec, j, k); };
  for (std::size_t k = 0; k < machines; ++k) {
    const ticks arrival = k == 0 ? shop.release(j) : start[k - 1] + step(k - 1);
    start[k] = std::max(arrival, free[k] + setup_on(shop, spec, j, k));
  }
  for (std::size_t k = machines - 1; is_rigid(spec) && k-- > 0;) start[k] = start[k + 1] - step(k);
  for (std::size_t k = 0; k < machines; ++k) {
    const bool held = is_blocking(spec) && k + 1 < machines;
    free[k] = held ? start[k + 1] - pause_after(shop, spec, j, k) : start[k] + shop.time(j, k);
  }
  return free.back();
}

// Runs `before` long after every release and ready time, and sees how soon `after` can follow.
ticks least_distance(const instance& shop, const model_spec& spec, job_id before, job_id after) {
  std::vector<ticks> free(shop.machine_count(), is_rigid(spec) ? ticks{1} << 55 : 0);
  free.back() = ticks{1} << 55;
  const ticks first = run(shop, spec, before, free);
  return run(shop, spec, after, free) - first;
}

}  // namespace

template <class Cost>
Cost reference_job_cost(const instance& shop, const model_spec& spec, job_id job,
                        ticks completion) {
  const flowshop::job& data = shop.jobs()[job];
  const ticks from = spec.objective == objective_kind::flowtime ? data.release : shop.due(job);
  Cost cost = penalty<Cost>(spec, job, data.tardiness_weight, completion - from);
  if (spec.objective == objective_kind::earliness_tardiness) {
    cost += penalty<Cost>(spec, job, data.earliness_weight, from - completion);
  }
  return cost;
}

std::vector<ticks> reference_earliest(const instance& shop, const model_spec& spec,
                                      sequence_view sequence) {
  std::vector<ticks> free;
  for (const flowshop::machine& machine : shop.machines()) free.push_back(machine.ready);
  std::vector<ticks> ends;
  for (const job_id j : sequence) ends.push_back(run(shop, spec, j, free));
  return ends;
}

template <class Cost>
Cost reference_cost(const instance& shop, const model_spec& spec, sequence_view sequence) {
  if (sequence.empty()) return 0;
  const std::vector<ticks> ends = reference_earliest(shop, spec, sequence);
  if (spec.objective == objective_kind::makespan) return static_cast<Cost>(ends.back());
  if (!spec.idle || spec.objective != objective_kind::earliness_tardiness) {
    Cost total = 0;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      total += reference_job_cost<Cost>(shop, spec, sequence[i], ends[i]);
    }
    return total;
  }
  ticks latest_due = 0;
  for (const job_id j : sequence) latest_due = std::max(latest_due, shop.due(j));
  std::vector<Cost> best_by(static_cast<std::size_t>(latest_due + ends.back() + 1));
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const ticks gap = i == 0 ? 0 : least_distance(shop, spec, sequence[i - 1], sequence[i]);
    std::vector<Cost> next(best_by.size(), std::numeric_limits<Cost>::max());
    Cost best = std::numeric_limits<Cost>::max();
    for (ticks t = ends[i]; t < std::ssize(next); ++t) {
      best = std::min(best, best_by[static_cast<std::size_t>(t - gap)] +
                                reference_job_cost<Cost>(shop, spec, sequence[i], t));
      next[static_cast<std::size_t>(t)] = best;
    }
    best_by = next;
  }
  return best_by.back();
}

template <class Cost>
Cost reference_optimum(const instance& shop, const model_spec& spec) {
  std::vector<job_id> order(shop.job_count());
  std::iota(order.begin(), order.end(), job_id{0});
  Cost best = std::numeric_limits<Cost>::max();
  do {
    best = std::min(best, reference_cost<Cost>(shop, spec, order));
  } while (std::next_permutation(order.begin(), order.end()));
  return best;
}

template std::int64_t reference_job_cost(const instance&, const model_spec&, job_id, ticks);
template double reference_job_cost(const instance&, const model_spec&, job_id, ticks);
template std::int64_t reference_cost(const instance&, const model_spec&, sequence_view);
template double reference_cost(const instance&, const model_spec&, sequence_view);
template std::int64_t reference_optimum(const instance&, const model_spec&);
template double reference_optimum(const instance&, const model_spec&);

}  // namespace support
