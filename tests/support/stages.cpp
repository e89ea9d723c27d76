#include "support/stages.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <string>
#include <utility>

namespace support {

using namespace flowshop;

namespace {

using jobs_list = std::vector<job_id>;
// By job: when it can go on, and when it last ended.
using progress = std::vector<std::pair<ticks, ticks>>;

// By stage, the entry of each machine.
std::vector<std::vector<machine_id>> entries_of(const instance& shop) {
  std::vector<std::vector<machine_id>> stages;
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    const machine& own = shop.machines()[k];
    if (k == 0 || own.stage.empty() || own.stage != shop.machines()[k - 1].stage)
      stages.emplace_back();
    stages.back().resize(stages.back().size() + own.count, k);
  }
  return stages;
}

progress first_progress(const instance& shop) {
  progress all;
  for (const job& each : shop.jobs()) all.emplace_back(each.release, 0);
  return all;
}

void run_machine(const instance& shop, std::size_t stage, machine_id k, sequence_view jobs,
                 progress& all) {
  const machine& data = shop.machines()[k];
  ticks free = data.ready;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const job& own = shop.jobs()[jobs[i]];
    const ticks ready = plain_work(data, free, plain_setup(shop, jobs, i, k), true).end;
    free = plain_work(data, std::max(ready, all[jobs[i]].first), own.times[k], data.resumes).end;
    all[jobs[i]] = {free + (stage < own.min_lags.size() ? own.min_lags[stage] : 0), free};
  }
}

// A machine of the last stage is a line of its own, whose jobs are released when they arrive.
plain_outcome with_idle_time(const real_case& given, machine_id k, sequence_view jobs,
                             const progress& arrivals) {
  detail::instance_parts parts(given.shop);
  parts.machines = {given.shop.machines()[k]};
  parts.machines[0].count = 1;
  for (job_id j = 0; j < parts.jobs.size(); ++j) {
    parts.jobs[j].times = {std::max<ticks>(given.shop.time(j, k), 0)};
    parts.jobs[j].min_lags.clear();
    parts.jobs[j].release = arrivals[j].first;
  }
  return plain_outcome_of({std::move(parts).joined(), given.base, given.objective, 0, true}, jobs);
}

// From the arrivals at the last stage.
plain_outcome closing_outcome(const stage_case& given, const std::vector<machine_id>& entries,
                              const jobs_list* sequences, progress all, sequence_view rejected) {
  const real_case& model = given.model;
  plain_outcome total;
  const auto add = [&](const plain_outcome& own) {
    const bool worst = model.objective == goal::worst;
    total.missed = worst ? std::max(total.missed, own.missed) : total.missed + own.missed;
    total.cost = worst ? std::max(total.cost, own.cost) : total.cost + own.cost;
  };
  for (std::size_t m = 0; m < entries.size(); ++m) {
    if (model.idle && !sequences[m].empty())
      add(with_idle_time(model, entries[m], sequences[m], all));
    run_machine(model.shop, model.shop.stage_count() - 1, entries[m], sequences[m], all);
  }
  ticks last = 0;
  for (job_id j = 0; !model.idle && j < all.size(); ++j) {
    if (std::ranges::count(rejected, j) > 0) continue;
    const ticks end = all[j].second;
    add({.missed = std::max<ticks>(end - model.shop.jobs()[j].deadline.value_or(end), 0),
         .cost = plain_job_cost(model, j, end)});
    last = std::max(last, end);
  }
  total.cost += last * (model.objective == goal::makespan ? 1 : model.makespan_weight);
  for (const job_id job : rejected) total.cost += given.choices[job].rejection_cost.value_or(0);
  return total;
}

// Every way to give the machines those of the jobs that visit them.
std::vector<std::vector<jobs_list>> deals(const instance& shop,
                                          const std::vector<machine_id>& entries,
                                          sequence_view jobs) {
  std::vector<std::vector<jobs_list>> all{std::vector<jobs_list>(entries.size())};
  for (const job_id job : jobs) {
    std::vector<std::vector<jobs_list>> more;
    for (const std::vector<jobs_list>& deal : all) {
      for (std::size_t m = 0; m < entries.size(); ++m) {
        for (std::ptrdiff_t at = 0; shop.time(job, entries[m]) >= 0 && at <= std::ssize(deal[m]);
             ++at) {
          jobs_list& own = more.emplace_back(deal)[m];
          own.insert(own.begin() + at, job);
        }
      }
    }
    if (!more.empty()) all = std::move(more);
  }
  return all;
}

void for_each_outcome(const stage_case& given, sequence_view accepted, sequence_view rejected,
                      const std::function<void(const plain_outcome&)>& each) {
  const instance& shop = given.model.shop;
  const auto stages = entries_of(shop);
  std::set<progress> states{first_progress(shop)};
  for (std::size_t k = 0; k < stages.size(); ++k) {
    std::set<progress> reached;
    for (const std::vector<jobs_list>& deal : deals(shop, stages[k], accepted)) {
      for (progress state : states) {
        if (k + 1 == stages.size()) {
          each(closing_outcome(given, stages[k], deal.data(), state, rejected));
          continue;
        }
        for (std::size_t m = 0; m < deal.size(); ++m)
          run_machine(shop, k, stages[k][m], deal[m], state);
        reached.insert(state);
      }
    }
    states = std::move(reached);
  }
}

}  // namespace

plan_evaluator<ticks> stage_case::evaluator(isa set) const {
  plant shop(model.shop, 1, choices);
  shop.allow_overtaking();
  return plan_evaluator<ticks>(detail::make_plan_model<ticks>(shop, [&](const instance& own) {
    return evaluator_for({own, model.base, model.objective, model.makespan_weight, model.idle},
                         set);
  }));
}

plain_outcome stage_case::outcome(const plan& given) const {
  const auto stages = entries_of(model.shop);
  progress all = first_progress(model.shop);
  const jobs_list* next = given.lines.data();
  for (std::size_t k = 0; k + 1 < stages.size(); ++k) {
    for (const machine_id entry : stages[k]) run_machine(model.shop, k, entry, *next++, all);
  }
  return closing_outcome(*this, stages.back(), next, all, given.rejected);
}

plain_outcome stage_case::optimum() const {
  std::optional<plain_outcome> best;
  for (unsigned set = 0; set < 1U << choices.size(); ++set) {
    jobs_list parts[2];
    for (job_id j = 0; j < choices.size(); ++j) parts[(set >> j) & 1U].push_back(j);
    if (!std::ranges::all_of(parts[1],
                             [&](job_id j) { return choices[j].rejection_cost.has_value(); }))
      continue;
    for_each_outcome(*this, parts[0], parts[1], [&](const plain_outcome& own) {
      if (!best || std::pair(own.missed, own.cost) < std::pair(best->missed, best->cost))
        best = own;
    });
  }
  return best.value();
}

stage_case random_stages(random_source& random, const shop_shape& shape, std::size_t width,
                         bool plain) {
  std::vector<machine> layout;
  for (std::size_t k = 0; k < shape.machines; ++k) {
    const std::size_t count = 1 + random.below(width);
    const bool equal = plain || random.below(2) == 0;
    layout.resize(layout.size() + (equal ? 1 : count),
                  {.stage = "S" + std::to_string(k), .count = equal ? count : 1});
  }
  const auto rules = static_cast<unsigned>(
      plain ? 0 : random.bits() & (rule::setups | rule::min_lags | rule::breaks | rule::deadlines));
  const bool idle = random.below(5) == 0;
  real_case model =
      random_real_case(random, {shape.jobs, layout.size(), shape.longest}, rules, idle);
  if (!plain && !idle && random.below(4) == 0) model = with_shared_calendar(model);
  model.base = base_timing::standard;
  if (idle) model.makespan_weight = 0;
  detail::instance_parts parts(model.shop);
  for (machine_id k = 0; k < layout.size(); ++k) {
    parts.machines[k].stage = layout[k].stage;
    parts.machines[k].count = layout[k].count;
    if (idle && layout[k].stage == layout.back().stage) parts.machines[k].breaks.clear();
  }
  const bool bars = !plain && random.below(2) == 0;
  const bool optional = random.below(3) == 0;
  std::vector<plant_job> choices(shape.jobs);
  for (job_id j = 0; j < shape.jobs; ++j) {
    job& own = parts.jobs[j];
    if (!own.min_lags.empty()) own.min_lags.resize(shape.machines - 1);
    const machine_id kept = idle ? layout.size() - 1 : random.below(layout.size());
    for (machine_id k = 0; k < layout.size(); ++k) {
      if (plain) ++own.times[k];
      if (bars && k != kept && random.below(3) == 0) own.times[k] = cannot_run;
    }
    if (optional && random.below(2) == 0)
      choices[j].rejection_cost = random.between(0, 5 * shape.longest);
  }
  model.shop = std::move(parts).joined();
  return {model, choices};
}

}  // namespace support
