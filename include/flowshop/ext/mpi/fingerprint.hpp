#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/ext/mpi/bytes.hpp>
#include <flowshop/model/order.hpp>

namespace flowshop {

template <class Cost>
class plan_evaluator;

namespace detail {

inline void add_rules(digest& hash, const real_rules& rules) {
  for (const job_id family : rules.family) hash.add(std::uint64_t{family});
  for (const std::vector<ticks>* table : {&rules.cells, &rules.changeovers, &rules.edges}) {
    for (const ticks time : *table) hash.add(time);
  }
  for (const station& each : rules.stations) {
    hash.add((std::uint64_t{each.places} * 2) + (each.resumes ? 1 : 0));
  }
}

inline void add_constraints(digest& hash, const instance& shop) {
  for (job_id j = 0; j < shop.job_count(); ++j) {
    hash.add(shop.jobs()[j].deadline.value_or(limits::total_time));
    hash.add(std::uint64_t{shop.predecessors(j).size()});
    for (const job_id before : shop.predecessors(j)) hash.add(std::uint64_t{before});
  }
}

/// A stepwise timing model is known only by what it does: its timetables of seeded sequences.
template <class Cost>
void add_timetables(digest& hash, any_evaluator<Cost> model) {
  const instance& shop = model.shop();
  const std::size_t operations = shop.job_count() * shop.machine_count();
  std::vector<job_id> sequence = all_jobs(shop.job_count());
  random_source random(0);
  const std::size_t most = model_of(model).whole != nullptr ? 16 : 1000;  // Those may be slow.
  for (std::size_t left = std::clamp<std::size_t>(4'000'000 / operations, 1, most); left-- > 0;) {
    hash.add(model.cost(sequence));
    for (const scheduled_job& row : model.line().timetable(sequence)) {
      for (const ticks time : row.start) hash.add(time);
      for (const ticks time : row.end) hash.add(time);
    }
    random.shuffle(sequence);
  }
}

/// Stands for the instance and the model. A penalty is known only by its values: at every tick, or
/// where that would be millions, at samples that are densest round the job's target.
template <class Cost>
std::uint64_t fingerprint(const any_evaluator<Cost>& model) {
  const line& rules = model.line();
  const instance& shop = rules.shop();
  const ticks horizon = model.horizon();
  digest hash;
  for (const std::size_t trait :
       {shop.job_count(), shop.machine_count(), static_cast<std::size_t>(rules.waits()),
        static_cast<std::size_t>(model.traits().objective), std::size_t{model.traits().idle},
        std::size_t{std::is_integral_v<Cost>}}) {
    hash.add(std::uint64_t{trait});
  }
  for (const ticks ready : rules.empty_front()) hash.add(ready);
  const ticks step = 1 + (horizon / (4'000'000 / static_cast<ticks>(shop.job_count())));
  for (job_id j = 0; j < shop.job_count(); ++j) {
    hash.add(shop.release(j));
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      for (const ticks time : {shop.time(j, k), rules.pause_before(j, k), rules.setup(j, k)}) {
        hash.add(time);
      }
    }
    for (ticks time = 0; time <= horizon; time += step) hash.add(model.job_cost(j, time));
    for (ticks away = 1; away < step; away *= 2) {
      for (const ticks time : {model.target(j) - away, model.target(j) + away}) {
        hash.add(model.job_cost(j, std::clamp<ticks>(time, 0, horizon)));
      }
    }
  }
  // Only models that need more get more, so that the others' checkpoints still resume.
  const model_traits& traits = model.traits();
  if (!traits.has(capability::additive) && !traits.has(capability::makespan)) {
    hash.add(std::uint64_t{traits.has(capability::maximum)});
    const ticks stride = 1 + (horizon / 1'000'000);
    for (ticks time = 0; time <= horizon; time += stride) hash.add(model.last_cost(time));
  }
  if (shop.has_deadlines() || shop.has_precedence()) add_constraints(hash, shop);
  if (const real_rules* real = real_rules_of(rules); real && !model_of(model).whole) {
    add_rules(hash, *real);
  } else if (!traits.has(capability::declarative)) {
    add_timetables(hash, model);
  }
  return hash.value();
}

template <class Cost>
std::uint64_t fingerprint(const plan_evaluator<Cost>& model) {
  digest hash;
  for (job_id j = 0; j < model.shop().job_count(); ++j) hash.add(model.rejection_cost(j));
  std::uint64_t own = 0;
  for (std::size_t l = 0; l < model.rules().line_count(); ++l) {
    const bool same = l > 0 && &model.rules().line_at(l) == &model.rules().line_at(l - 1);
    hash.add(own = same ? own : fingerprint(model.evaluator_at(l)));
    for (job_id j = 0; j < model.shop().job_count(); ++j) {
      hash.add(std::uint64_t{model.rules().may_run(j, l)});
    }
  }
  if (const auto* stages = model.rules().stages()) {
    for (const auto& group : stages->groups) {
      hash.add(std::uint64_t{(((group.stage * limits::machines) + group.count) * 2) +
                             (group.resumes ? 1 : 0)});
      hash.add(group.ready);
      for (const auto* times : {&group.times, &group.setups, &stages->stages[group.stage].lags}) {
        for (const ticks time : *times) hash.add(time);
      }
      for (const time_span each : group.breaks) {
        hash.add(each.from);
        hash.add(each.to);
      }
    }
    for (const std::uint32_t family : stages->families) hash.add(std::uint64_t{family});
  }
  return hash.value();
}

}  // namespace detail
}  // namespace flowshop
