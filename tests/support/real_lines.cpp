#include "support/real_lines.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include <flowshop/evaluate/evaluator.hpp>

using namespace flowshop;

namespace support {
namespace {

constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max() / 4;

// Free for two ticks, then a fee and a rate.
std::int64_t fee(job_id /*job*/, ticks deviation) { return deviation > 2 ? 7 + deviation : 0; }

std::vector<ticks> draw_times(random_source& random, std::size_t count, ticks longest) {
  std::vector<ticks> times(count);
  for (ticks& time : times) time = random.between(0, longest);
  return times;
}

void draw_job(random_source& random, const shop_shape& shape, unsigned rules, job& data) {
  const std::size_t gaps = shape.machines - 1;
  data.lags.clear();
  if ((rules & rule::min_lags) != 0) data.min_lags = draw_times(random, gaps, shape.longest / 2);
  for (std::size_t k = 0; (rules & rule::max_lags) != 0 && k < gaps; ++k) {
    const ticks least = data.min_lags.empty() ? 0 : data.min_lags[k];
    data.max_lags.emplace_back();
    if (random.below(3) > 0) data.max_lags[k] = least + random.between(0, shape.longest);
  }
  if ((rules & rule::deadlines) != 0 && random.below(3) == 0) {
    const auto span = static_cast<ticks>(shape.jobs + shape.machines) * shape.longest;
    data.deadline = random.between(span / 4, 3 * span / 2);
  }
}

void draw_machine(random_source& random, const shop_shape& shape, unsigned rules, std::size_t rows,
                  machine& data) {
  if ((rules & rule::setups) != 0 && random.below(5) > 0) {
    const ticks longest = random.between(1, 3 * shape.longest);
    for (std::size_t a = 0; a < rows; ++a) data.setups.push_back(draw_times(random, rows, longest));
    if (random.below(2) == 0) data.first_setups = draw_times(random, rows, longest);
  }
  if ((rules & rule::buffers) != 0 && random.below(4) > 0) data.buffer = random.below(4);
  ticks time = -3;
  for (std::size_t left = (rules & rule::breaks) != 0 ? random.below(shape.jobs) : 0; left > 0;
       --left) {
    const ticks from = time + random.between(0, 4 * shape.longest);
    data.breaks.push_back({from, time = from + random.between(1, shape.longest)});
  }
  data.resumes = random.below(2) == 0;
}

bool in_break(const machine& data, ticks time) {
  return std::any_of(data.breaks.begin(), data.breaks.end(),
                     [&](const time_span& span) { return span.from <= time && time < span.to; });
}

// Places all operations, and puts one that ends too soon off by a tick, until none does.
void place_job(const real_case& given, std::vector<ticks> floors, scheduled_job& row) {
  const job& data = given.shop.jobs()[row.job];
  for (bool settled = false; !settled;) {
    settled = true;
    ticks arrival = data.release;
    for (machine_id k = 0; settled && k < floors.size(); ++k) {
      const machine& on = given.shop.machines()[k];
      const operation work =
          plain_work(on, std::max(floors[k], arrival), data.times[k], on.resumes);
      floors[k] = row.start[k] = work.start;
      arrival = row.end[k] = work.end;
      if (k < data.min_lags.size()) arrival += data.min_lags[k];
      if (k == 0) continue;
      ticks most = data.max_lags.empty() ? never : data.max_lags[k - 1].value_or(never);
      if (given.base == base_timing::no_wait) most = 0;
      settled = work.start - row.end[k - 1] <= most;
      if (!settled) ++floors[k - 1];
    }
  }
}

// How long after job i - 1 the next can complete, if that is held back for long.
ticks gap_before(const real_case& given, sequence_view sequence, std::size_t i) {
  const instance& shop = given.shop;
  ticks gap = 0;
  ticks left = 0;
  ticks to_go = 0;
  for (machine_id k = shop.machine_count(); k-- > 0;) {
    to_go += shop.time(sequence[i], k);
    gap = std::max(gap, plain_setup(shop, sequence, i, k) + to_go - left);
    left += shop.time(sequence[i - 1], k);
    if (given.base != base_timing::no_wait) break;
  }
  return gap;
}

std::int64_t cost_with_idle_time(const real_case& given, sequence_view sequence,
                                 const schedule& table) {
  ticks horizon = 0;
  for (const job_id j : sequence) horizon = std::max(horizon, given.shop.due(j));
  horizon += table.back().end.back() + 1;
  const machine& last = given.shop.machines().back();
  for (const time_span& span : last.breaks) horizon += span.to - span.from;
  // When work of that length begins at the latest, if it is to end at `time`.
  const auto back_from = [&](ticks time, ticks length) {
    for (; length > 0; length -= in_break(last, time) ? 0 : 1) --time;
    return time;
  };
  std::vector<std::int64_t> by(static_cast<std::size_t>(horizon));
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    const ticks gap = i == 0 ? 0 : gap_before(given, sequence, i);
    const ticks deadline = given.shop.jobs()[sequence[i]].deadline.value_or(horizon);
    const std::int64_t rate = i + 1 == sequence.size() ? given.makespan_weight : 0;
    std::vector<std::int64_t> next;
    for (ticks time = 0; time < horizon; ++time) {
      std::int64_t best = time == 0 ? never : next.back();
      if (time >= table[i].end.back() && time <= deadline && !in_break(last, time - 1)) {
        best = std::min(best, by[static_cast<std::size_t>(back_from(time, gap))] +
                                  plain_job_cost(given, sequence[i], time) + (rate * time));
      }
      next.push_back(best);
    }
    by = next;
  }
  return by.back();
}

// Whether `job` has to wait for `other`, perhaps by way of further jobs.
bool waits_for(const instance& shop, job_id job, job_id other) {
  const sequence_view before = shop.predecessors(job);
  return std::any_of(before.begin(), before.end(),
                     [&](job_id j) { return j == other || waits_for(shop, j, other); });
}

template <class Objective>
any_evaluator<std::int64_t> under_timing(const real_case& given, const Objective& costs, isa set) {
  const plus_makespan objective{costs, given.makespan_weight};
  const bool rigid = given.base == base_timing::no_wait;
  if constexpr (Objective::kind == objective_kind::earliness_tardiness) {
    if (given.idle && rigid) {
      return evaluator{given.shop, objective, real_line{idle_inserted{no_wait{}}}, set};
    }
    if (given.idle) return evaluator{given.shop, objective, idle_inserted{real_line{}}, set};
  }
  if (rigid) return evaluator{given.shop, objective, real_line{no_wait{}}, set};
  if (given.base == base_timing::blocking) {
    return evaluator{given.shop, objective, real_line{blocking{}}, set};
  }
  return evaluator{given.shop, objective, real_line{}, set};
}

}  // namespace

operation plain_work(const machine& data, ticks time, ticks length, bool resumes) {
  if (data.breaks.empty()) return {time, time + length};
  ticks start = time;
  for (ticks done = 0; done < length; ++time) {
    if (!in_break(data, time)) {
      ++done;
    } else if (done == 0 || !resumes) {
      done = 0;
      start = time + 1;
    }
  }
  return {start, time};
}

ticks plain_setup(const instance& shop, sequence_view sequence, std::size_t i, machine_id k) {
  const machine& data = shop.machines()[k];
  const std::size_t own = shop.family(sequence[i]);
  if (i == 0) return data.first_setups.empty() ? 0 : data.first_setups[own];
  return data.setups.empty() ? 0 : data.setups[shop.family(sequence[i - 1])][own];
}

std::int64_t plain_job_cost(const real_case& given, job_id j, ticks end) {
  const job& data = given.shop.jobs()[j];
  const ticks late = std::max<ticks>(end - given.shop.due(j), 0);
  const ticks early = std::max<ticks>(given.shop.due(j) - end, 0);
  switch (given.objective) {
    case goal::makespan:
      return 0;
    case goal::tardiness:
    case goal::worst:
      return data.tardiness_weight * late;
    case goal::squares:
      return data.tardiness_weight * late * late;
    case goal::both_sides:
      return (data.tardiness_weight * late) + (data.earliness_weight * early);
    case goal::both_squared:
      return (data.tardiness_weight * late * late) + (data.earliness_weight * early * early);
    case goal::fees:
      break;
  }
  return fee(j, late) + fee(j, early);
}

std::string real_case::text() const {
  return detail::message({shop.job_count(), " x ", shop.machine_count(), ", timing ",
                          static_cast<int>(base), ", goal ", static_cast<int>(objective),
                          ", weight ", makespan_weight, idle ? ", idle" : ""});
}

real_case random_real_case(random_source& random, const shop_shape& shape, unsigned rules,
                           bool idle) {
  auto base =
      random.below(2) == 0 ? base_timing::standard : static_cast<base_timing>(random.below(3));
  if (idle && base == base_timing::blocking) base = base_timing::standard;
  if (base == base_timing::no_wait) rules &= ~unsigned{rule::min_lags};
  const instance plain = random_shop(random, shape);
  std::vector<job> jobs(plain.jobs().begin(), plain.jobs().end());
  std::vector<machine> machines(plain.machines().begin(), plain.machines().end());
  std::vector<std::string> families;
  if (random.below(3) > 0) families = {"oak", "ash", "elm"};
  const std::vector<job_id> ranks = random_sequence(random, shape.jobs);
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    job& data = jobs[ranks[i]];
    draw_job(random, shape, rules, data);
    if (!families.empty()) data.family = families[random.below(families.size())];
    while ((rules & rule::precedence) != 0 && i > 0 && random.below(4) == 0) {
      data.after.push_back(jobs[ranks[random.below(i)]].name);
    }
  }
  for (machine& each : machines) {
    draw_machine(random, shape, rules, families.empty() ? shape.jobs : families.size(), each);
  }
  machines.back().buffer.reset();
  const auto objective = static_cast<goal>(idle ? 4 + random.below(3) : random.below(7));
  const std::int64_t weight =
      objective == goal::makespan || random.below(3) > 0 ? 0 : random.between(1, 9);
  return {instance(jobs, machines, families), base, objective, weight, idle};
}

real_case with_shared_calendar(const real_case& given) {
  std::vector<job> jobs(given.shop.jobs().begin(), given.shop.jobs().end());
  std::vector<machine> machines(given.shop.machines().begin(), given.shop.machines().end());
  for (job& each : jobs) each.times.back() = std::max<ticks>(each.times.back(), given.idle ? 1 : 0);
  for (machine& each : machines) {
    each.breaks = given.shop.machines()[0].breaks;
    each.resumes = true;
  }
  real_case shared = given;
  if (given.base == base_timing::no_wait) shared.base = base_timing::standard;
  shared.shop =
      instance(jobs, machines, {given.shop.families().begin(), given.shop.families().end()});
  return shared;
}

real_case random_no_idle_case(random_source& random, const shop_shape& shape) {
  const unsigned rules = random.below(3) == 0 ? rule::deadlines | rule::precedence : 0;
  real_case given = random_real_case(random, shape, rules);
  std::vector<machine> machines(given.shop.machines().begin(), given.shop.machines().end());
  const std::size_t odds = 1 + random.below(4);
  for (machine& each : machines) each.no_idle = random.below(odds) == 0;
  machines[random.below(machines.size())].no_idle = true;
  given.base = base_timing::standard;
  given.shop = instance({given.shop.jobs().begin(), given.shop.jobs().end()}, machines,
                        {given.shop.families().begin(), given.shop.families().end()});
  return given;
}

real_case any_real_case(random_source& random, const shop_shape& shape) {
  constexpr unsigned with_idle = rule::setups | rule::min_lags | rule::deadlines | rule::precedence;
  if (random.below(8) == 0) return random_no_idle_case(random, shape);
  const bool idle = random.below(4) == 0;
  auto rules = static_cast<unsigned>(random.below(128));
  if (random.below(2) == 0) rules &= static_cast<unsigned>(random.below(128));
  if (random.below(6) > 0) {
    return random_real_case(random, shape, idle ? rules & with_idle : rules, idle);
  }
  rules &= rule::setups | rule::deadlines | rule::precedence;
  return with_shared_calendar(random_real_case(random, shape, rules | rule::breaks));
}

real_case in_finer_unit(const real_case& given, ticks factor) {
  std::vector<job> jobs(given.shop.jobs().begin(), given.shop.jobs().end());
  std::vector<machine> machines(given.shop.machines().begin(), given.shop.machines().end());
  const auto scale = [&](std::vector<ticks>& times) {
    for (ticks& time : times) time *= factor;
  };
  const auto scale_given = [&](std::optional<ticks>& time) {
    if (time) *time *= factor;
  };
  for (job& each : jobs) {
    scale(each.times);
    scale(each.min_lags);
    std::for_each(each.max_lags.begin(), each.max_lags.end(), scale_given);
    scale_given(each.due);
    scale_given(each.deadline);
    each.release *= factor;
  }
  for (machine& each : machines) {
    std::for_each(each.setups.begin(), each.setups.end(), scale);
    scale(each.first_setups);
    for (time_span& span : each.breaks) span = {span.from * factor, span.to * factor};
    each.ready *= factor;
  }
  real_case finer = given;
  finer.shop =
      instance(jobs, machines, {given.shop.families().begin(), given.shop.families().end()});
  return finer;
}

any_evaluator<std::int64_t> evaluator_for(const real_case& given, isa set) {
  switch (given.objective) {
    case goal::makespan:
      return under_timing(given, makespan{}, set);
    case goal::tardiness:
      return under_timing(given, tardiness{}, set);
    case goal::squares:
      return under_timing(given, tardiness{quadratic{}}, set);
    case goal::worst:
      return under_timing(given, max_tardiness{}, set);
    case goal::both_sides:
      return under_timing(given, earliness_tardiness{}, set);
    case goal::both_squared:
      return under_timing(given, earliness_tardiness{quadratic{}}, set);
    case goal::fees:
      break;
  }
  return under_timing(given, earliness_tardiness{&fee}, set);
}

namespace {

// Each machine that never idles is opened a tick later, until it does not.
schedule timetable_without_idling(const instance& shop, sequence_view sequence) {
  schedule table(sequence.size());
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    bool idles = true;
    for (ticks opening = shop.machines()[k].ready; idles; ++opening) {
      idles = false;
      ticks free = opening;
      for (std::size_t i = 0; i < sequence.size(); ++i) {
        scheduled_job& row = table[i];
        row.job = sequence[i];
        row.start.resize(k + 1);
        row.end.resize(k + 1);
        row.start[k] = std::max(free, k == 0 ? shop.release(row.job) : row.end[k - 1]);
        idles = idles || (shop.machines()[k].no_idle && row.start[k] > free);
        free = row.end[k] = row.start[k] + shop.time(row.job, k);
      }
    }
  }
  for (scheduled_job& row : table) row.leave = row.end;
  return table;
}

}  // namespace

schedule plain_timetable(const real_case& given, sequence_view sequence) {
  if (given.shop.has_no_idle()) return timetable_without_idling(given.shop, sequence);
  const std::span<const machine> machines = given.shop.machines();
  schedule table;
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    std::vector<ticks> floors;
    for (machine_id k = 0; k < machines.size(); ++k) {
      const ticks free = i == 0 ? machines[k].ready : table.back().leave[k];
      floors.push_back(
          plain_work(machines[k], free, plain_setup(given.shop, sequence, i, k), true).end);
    }
    table.push_back({sequence[i], floors, floors, floors});
    place_job(given, floors, table.back());
    table.back().leave = table.back().end;
    for (machine_id k = 0; k + 1 < machines.size(); ++k) {
      const std::size_t places =
          given.base == base_timing::blocking ? 0 : machines[k].buffer.value_or(sequence.size());
      if (places > i) continue;
      table.back().leave[k] = std::max(table.back().end[k], table[i - places].start[k + 1]);
    }
  }
  return table;
}

plain_outcome plain_outcome_of(const real_case& given, sequence_view sequence) {
  plain_outcome outcome;
  for (std::size_t i = 0; given.shop.has_precedence() && i < sequence.size(); ++i) {
    for (const job_id later : sequence.subspan(i + 1)) {
      if (waits_for(given.shop, sequence[i], later)) return {.in_order = false};
    }
  }
  if (sequence.empty()) return outcome;
  const schedule table = plain_timetable(given, sequence);
  const auto include = [&](std::int64_t& total, std::int64_t part) {
    total = given.objective == goal::worst ? std::max(total, part) : total + part;
  };
  for (const scheduled_job& row : table) {
    const ticks end = row.end.back();
    include(outcome.missed, end - std::min(end, given.shop.jobs()[row.job].deadline.value_or(end)));
    include(outcome.cost, plain_job_cost(given, row.job, end));
  }
  const std::int64_t rate = given.objective == goal::makespan ? 1 : given.makespan_weight;
  outcome.cost += rate * table.back().end.back();
  if (given.idle && outcome.missed == 0) outcome.cost = cost_with_idle_time(given, sequence, table);
  return outcome;
}

plain_outcome plain_optimum(const real_case& given, std::vector<job_id> sequence) {
  if (sequence.empty()) {
    sequence.resize(given.shop.job_count());
    std::iota(sequence.begin(), sequence.end(), 0);
  }
  std::sort(sequence.begin(), sequence.end());
  plain_outcome best{.missed = never};
  do {
    const plain_outcome next = plain_outcome_of(given, sequence);
    if (next.in_order && std::tie(next.missed, next.cost) < std::tie(best.missed, best.cost))
      best = next;
  } while (std::next_permutation(sequence.begin(), sequence.end()));
  return best;
}

}  // namespace support
