#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/no_idle.hpp>
#include <flowshop/timing/step_trials.hpp>

// no_idle.hpp includes this file before it defines them.
namespace flowshop::detail {
inline schedule no_idle_timetable(const line& rules, sequence_view sequence);
inline ticks no_idle_horizon(const line& rules);
}  // namespace flowshop::detail

namespace flowshop::detail {

/// A delay by job, then machine; empty if all are 0. The timing model knows the delay at machine k
/// as that of machine k - `before`.
[[gnu::noinline]] inline std::vector<ticks> tabulate_delays(const instance& shop,
                                                            const void* timing,
                                                            line_source::delay delay,
                                                            const char* what, machine_id before) {
  if (delay == nullptr) return {};
  std::vector<ticks> table(shop.job_count() * shop.machine_count());
  ticks total = 0;
  for (job_id j = 0; j < shop.job_count(); ++j) {
    for (machine_id k = before; k < shop.machine_count(); ++k) {
      const ticks value = table[(j * shop.machine_count()) + k] =
          delay(timing, shop, j, k - before);
      check_value(value, [&] {
        return message({"job ", shop.jobs()[j].name, ": the ", what, " machine ",
                        shop.machines()[k - before].name});
      });
      add_time(total, value);
    }
  }
  return total == 0 ? std::vector<ticks>() : std::move(table);
}

/// The states of a declarative line are its fronts.
template <class = void>
class front_stepper final : public stepper {
 public:
  front_stepper(const line& rules, std::size_t slots)
      : rules_(&rules), machines_(rules.shop().machine_count()), fronts_(slots * machines_) {
    std::copy_n(rules.empty_front().data(), machines_, fronts_.data());
  }

  [[nodiscard]] std::unique_ptr<stepper> with_slots(std::size_t slots) const override {
    return std::unique_ptr<stepper>(new front_stepper(*rules_, slots));
  }
  void run(std::size_t from, std::size_t to, sequence_view jobs, ticks* completions) override {
    const std::span<ticks> front(&fronts_[to * machines_], machines_);
    if (from != to) std::copy_n(&fronts_[from * machines_], machines_, front.data());
    for (const job_id job : jobs) *completions++ = line_access<>::advance(*rules_, front, job);
  }
  [[nodiscard]] std::span<const operation> operations() const override { return {}; }
  [[nodiscard]] std::span<const ticks> free_times(std::size_t slot) override {
    return {&fronts_[slot * machines_], machines_};
  }

 private:
  const line* rules_;
  std::size_t machines_;
  scratch<ticks> fronts_;
};

/// Throws for data of the instance that the timing model would ignore.
inline void require_rules(const instance& shop, const line_source& source) {
  const auto require = [&](bool given, bool kept, const char* data, const char* policy) {
    if (!given || kept) return;
    if (source.steps != nullptr) {
      fail<unsupported>({"the instance has ", data,
                         ", and the stepwise timing model does not declare keeps_rules"});
    }
    fail<unsupported>({"the instance has ", data,
                       ", which the timing model does not keep; wrap it in ", policy,
                       " or real_line"});
  };
  if (shop.has_stages()) {
    fail<unsupported>(
        {"the instance has parallel machines or skipped stages, which one sequence cannot "
         "describe; make a plant of it, and give that to a plan_evaluator"});
  }
  require(shop.has_setups(), source.changeovers.kept, "set-ups", "with_setups");
  require(shop.has_lag_limits(), source.lags.kept, "minimum or maximum lags", "with_lags");
  require(shop.has_buffers(), source.buffers.kept, "limited buffers", "with_buffers");
  require(shop.has_breaks(), source.breaks.kept, "breaks", "with_breaks");
  if (shop.has_no_idle() && !source.keeps_no_idle) {
    fail<unsupported>(
        {"the instance has machines marked no_idle, which the timing model does not "
         "keep; use no_idle or real_line"});
  }
}

template <class Lazy>
void line_access<Lazy>::build(line& rules, const line_source& source) {
  using enum capability;
  require_rules(rules.shop_, source);
  // A model that moves a state forwards one job at a time lets no job move one before it.
  const capability order = stable_prefixes | only_if(!rules.shop_.has_precedence(), free_order);
  rules.waits_ = source.waits;
  rules.pauses_ = tabulate_delays(*source.asked, source.timing, source.pause, "pause after", 1);
  rules.setups_ = tabulate_delays(*source.asked, source.timing, source.setup, "set-up on", 0);
  rules.add_rules_ = source.add_rules;
  rules.probe_ = source.probe;
  const bool real = source.add_rules != nullptr && source.add_rules(rules, source);
  if (!real) measure(rules);
  if (source.steps == nullptr && (source.never_idles || rules.shop_.has_no_idle())) {
    forbid_idling(rules, source);
    rules.holds_ = line_is_relaxation | without(order, stable_prefixes);
    return;
  }
  if (real) {
    rules.holds_ = rules.holds_ | order;
    return;
  }
  if (source.steps != nullptr) {
    if (!includes(monotone | insertion_never_helps | line_is_relaxation, source.declared)) {
      fail<invalid_input>(
          {"a stepwise timing model may declare only the capabilities monotone, "
           "insertion_never_helps and line_is_relaxation"});
    }
    rules.steps_ = source.steps;
    rules.holds_ = source.declared | order;
    source.probe(rules, source);
    return;
  }
  // A front is a maximum of sums of the one before and a release, whence the first five.
  const bool undelayed = !rules.has_pauses() && !rules.has_setups();
  rules.holds_ =
      declarative | monotone | non_expansive | insertion_never_helps | line_is_relaxation | order |
      only_if(!rules.shop_.has_releases(), shift_invariant) |
      only_if(!rules.has_setups(), reversible) | only_if(source.waits == waiting::never, rigid) |
      only_if(source.waits == waiting::in_buffer && undelayed, classical);
}

template <class Lazy>
void line_access<Lazy>::forbid_idling(line& rules, const line_source& source) {
  if (rules.waits_ != waiting::in_buffer || rules.real_ || rules.has_pauses() ||
      rules.has_setups()) {
    fail<unsupported>(
        {"machines can be kept from idling only under standard timing, without set-ups, lags, "
         "limited buffers or breaks: each of those can force a machine to pause"});
  }
  for (const machine& each : rules.shop_.machines()) {
    rules.no_idle_.push_back(source.never_idles || each.no_idle ? 1 : 0);
  }
  rules.horizon_ = no_idle_horizon(rules);
}

template <class Lazy>
ticks line_access<Lazy>::advance(const line& rules, std::span<ticks> front, job_id j) {
  return rules.run(front, j, rules.shop_.release(j), [](machine_id, ticks) {});
}

template <class Lazy>
line line_access<Lazy>::on_instance(line rules, const instance& shop) {
  rules.shop_ = shop;
  return rules;
}

template <class Lazy>
void line_access<Lazy>::lend_builders(const line& rules, line_source& source) {
  source.add_rules = rules.add_rules_;
  source.probe = rules.probe_;
}

// Two bounds on the horizon: the jobs one after another, and the longest path through the grid of
// operations, which in each step leaves a job or a machine behind.
template <class Lazy>
void line_access<Lazy>::measure(line& rules) {
  const instance& shop = rules.shop_;
  const std::size_t machines = shop.machine_count();
  rules.ready_ = std::vector<ticks>(machines);
  rules.lengths_ = std::vector<ticks>(shop.job_count());
  rules.earliest_ = std::vector<ticks>(shop.job_count());
  ticks opening = 0;
  for (machine_id k = 0; k < machines; ++k) {
    opening = std::max(opening, rules.ready_[k] = shop.machines()[k].ready);
  }
  ticks serial = 0;
  ticks path = 0;
  const scratch<ticks> longest_on(machines);
  const scratch<ticks> front(machines);
  for (job_id j = 0; j < shop.job_count(); ++j) {
    ticks longest = 0;
    ticks longest_setup = 0;
    for (machine_id k = 0; k < machines; ++k) {
      const ticks step = rules.pause_before(j, k) + shop.time(j, k);
      rules.lengths_[j] += step;
      longest = std::max(longest, shop.time(j, k));
      longest_setup = std::max(longest_setup, rules.setup(j, k));
      longest_on[k] = std::max(longest_on[k], step);
      front[k] = rules.ready_[k];
    }
    rules.earliest_[j] = rules.advance({front.data(), machines}, j);
    opening = std::max(opening, shop.release(j));
    add_time(serial, rules.lengths_[j] + longest_setup);
    path += longest + longest_setup;
  }
  for (machine_id k = 0; k < machines; ++k) path += longest_on[k];
  rules.horizon_ = opening + (rules.waits_ == waiting::in_buffer ? std::min(serial, path) : serial);
}

/// Throws if a stepwise model has given the job an operation that no timetable may have.
[[gnu::noinline]] inline void check_operations(const instance& shop, job_id j,
                                               std::span<const operation> operations) {
  for (machine_id k = 0; k < operations.size(); ++k) {
    const auto [start, end] = operations[k];
    const char* fault = nullptr;
    if (end < start) fault = "ends before it starts";
    if (start < shop.machines()[k].ready) fault = "starts before the machine's ready time";
    if (start < shop.release(j)) fault = "starts before the job's release";
    if (end > limits::total_time) fault = "ends past the limit of times";
    if (fault == nullptr) continue;
    fail<invalid_input>({"the timing model's step puts job ", shop.jobs()[j].name, " on machine ",
                         shop.machines()[k].name, " from ", start, " to ", end, ", which ", fault});
  }
}

// Runs a stepwise model on each job alone, and on all in their given order. That gives the earliest
// completions and a horizon, and with trials on random sequences it exposes false declarations.
template <class Lazy>
void line_access<Lazy>::probe(line& rules, const line_source& source) {
  const instance& shop = rules.shop_;
  const std::unique_ptr<stepper> states = rules.steps_->with_slots(3);
  const auto relax = [&](std::span<ticks> front, job_id j) { return advance(rules, front, j); };
  std::vector<ticks> front = rules.ready_;
  for (job_id j = 0; j < shop.job_count(); ++j) {
    const ticks alone = states->step(0, 1, j);
    check_operations(shop, j, states->operations());
    const ticks later = states->step(2, 2, j);
    check_operations(shop, j, states->operations());
    const ticks relaxed = relax(front, j);
    if (!rules.has(capability::line_is_relaxation)) {
      rules.earliest_[j] = 0;
    } else if (alone < rules.earliest_[j] || later < relaxed) {
      refuse_steps(shop, "line_is_relaxation", {&j, 1}, "earlier than under standard timing");
    }
    if (rules.has(capability::insertion_never_helps)) {
      if (later < alone)
        refuse_steps(shop, "insertion_never_helps", {&j, 1}, "later if it goes first");
      rules.earliest_[j] = alone;
    }
    rules.horizon_ = std::max({rules.horizon_, alone, later});
  }
  try_steps(shop, *rules.steps_, source.declared, rules.ready_, relax);
}

template <class Lazy>
schedule line_access<Lazy>::timetable(const line& rules, sequence_view sequence,
                                      std::span<const ticks> completions) {
  if (rules.real_) return rules.real_->timetable(*rules.real_, rules.ready_, sequence, completions);
  if (rules.has_no_idle()) return no_idle_timetable(rules, sequence);
  const instance& shop = rules.shop_;
  const std::unique_ptr<stepper> states = rules.steps_ ? rules.steps_->with_slots(2) : nullptr;
  schedule table(sequence.size());
  std::vector<ticks> front = rules.ready_;
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    fetch_ahead(shop, i, sequence.size(), [&](std::size_t at) { return sequence[at]; });
    scheduled_job& row = table[i];
    const job_id j = row.job = sequence[i];
    row.start = row.end = front;
    for (machine_id k = 0; shop.has_setups() && !states && k < front.size(); ++k) {
      row.setup.push_back({front[k], front[k] + rules.setup(j, k)});
    }
    if (states != nullptr) {
      states->step(1, 1, j);
      check_operations(shop, j, states->operations());
      for (machine_id k = 0; k < front.size(); ++k) {
        row.start[k] = states->operations()[k].start;
        row.end[k] = front[k] = states->operations()[k].end;
      }
    } else {
      const auto note = [&](machine_id k, ticks end) {
        row.start[k] = end - shop.time(j, k);
        row.end[k] = end;
      };
      const ticks wanted = completions.empty() ? 0 : completions[i];
      const ticks held = rules.has(capability::rigid) ? wanted - rules.lengths_[j] : 0;
      rules.run(front, j, std::max(shop.release(j), held), note);
      front.back() = std::max(front.back(), wanted);
      note(front.size() - 1, front.back());
    }
    row.leave = front;
  }
  return table;
}

template <class Lazy>
std::unique_ptr<stepper> line_access<Lazy>::states(const line& rules, std::size_t slots) {
  if (rules.steps_ != nullptr) return rules.steps_->with_slots(slots);
  return std::unique_ptr<stepper>(new front_stepper<Lazy>(rules, slots));
}

}  // namespace flowshop::detail
