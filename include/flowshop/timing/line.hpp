#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <flowshop/model/capability.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line_source.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/real/real_rules.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop {
namespace detail {

template <class>
class real_line_builder;

/// The rules of a real line, or null for any other.
inline const real_rules* real_rules_of(const line& rules);

/// The members of a `line` that are not on a hot path, and so are compiled once.
template <class = void>
struct line_access {
  static void build(line& rules, const line_source& source);
  static schedule timetable(const line& rules, sequence_view sequence,
                            std::span<const ticks> completions);
  /// The states of any line, declarative or stepwise. `rules` must outlive them.
  static std::unique_ptr<stepper> states(const line& rules, std::size_t slots);

  /// The job's `lead` at machine `k`, for k falling from the last machine. `left` begins as 0.
  [[gnu::always_inline]] static lead step_back(const line& rules, job_id j, machine_id k,
                                               ticks& left);

  /// `advance`, by the delays alone: on a line that is not declarative, a relaxation.
  static ticks advance(const line& rules, std::span<ticks> front, job_id j);
  /// A copy for an instance that differs only in due dates and weights.
  static line on_instance(line rules, const instance& shop);
  /// Gives a source for some of the line's jobs the means by which the line was built.
  static void lend_builders(const line& rules, line_source& source);

  static void measure(line& rules);
  static void forbid_idling(line& rules, const line_source& source);
  static void probe(line& rules, const line_source& source);
};

}  // namespace detail

/// An instance under a timing model: when operations can start at the earliest, whatever they
/// cost. A *front* is the time from which each machine is free after some jobs. For speed, its
/// members do not check ids and sizes.
///
/// Under a stepwise model, `waits`, the delays and `length` are those of `standard`, and `advance`
/// and `separation` throw `unsupported`. On a real line (see rules.hpp) that is not `declarative`,
/// the delays are the least that any sequence has, and `advance` throws, as it does under
/// `no_idle`.
class line {
 public:
  /// O(jobs x machines). Throws if a delay is negative or past the limits.
  template <class Timing>
  line(const instance& shop, const Timing& timing) : shop_(shop), machines_(shop.machine_count()) {
    if constexpr (std::is_same_v<Timing, detail::line_source>) {
      detail::line_access<>::build(*this, timing);
    } else {
      detail::line_access<>::build(*this, detail::line_source(shop, timing));
    }
  }

  [[nodiscard]] const instance& shop() const { return shop_; }
  [[nodiscard]] waiting waits() const { return waits_; }
  /// What is established about the timing.
  [[nodiscard]] capability holds() const { return holds_; }
  /// Whether all of `needed` are.
  [[nodiscard]] bool has(capability needed) const { return detail::includes(holds_, needed); }
  /// Whether any pause is above 0.
  [[nodiscard]] bool has_pauses() const { return !pauses_.empty(); }
  /// Whether any set-up is above 0.
  [[nodiscard]] bool has_setups() const { return !setups_.empty(); }

  /// Whether any machine never idles, and whether machine `k` is one.
  [[nodiscard]] bool has_no_idle() const { return !no_idle_.empty(); }
  [[nodiscard]] bool never_idles(machine_id k) const { return has_no_idle() && no_idle_[k] != 0; }

  /// The job's pause on its way to machine `k`; 0 for the first machine.
  [[nodiscard]] ticks pause_before(job_id j, machine_id k) const {
    return pauses_.empty() ? 0 : pauses_[(j * machines_) + k];
  }
  [[nodiscard]] ticks setup(job_id j, machine_id k) const {
    return setups_.empty() ? 0 : setups_[(j * machines_) + k];
  }
  /// The job's times and pauses together: the least time from its start to its completion.
  [[nodiscard]] ticks length(job_id j) const { return lengths_[j]; }
  /// The job completes no earlier in any sequence. On a declarative line, it does then if it goes
  /// first.
  [[nodiscard]] ticks earliest(job_id j) const { return earliest_[j]; }
  /// False if no capability supports an `earliest` above 0.
  [[nodiscard]] bool knows_earliest() const {
    return has(capability::insertion_never_helps) || has(capability::line_is_relaxation);
  }
  /// No sequence without inserted idle time completes later. Under a stepwise model it is only an
  /// estimate.
  [[nodiscard]] ticks horizon() const { return horizon_; }
  /// The front before any job: the machines' ready times.
  [[nodiscard]] std::span<const ticks> empty_front() const { return ready_; }

  /// Moves `front` past job `j`, started as early as possible, and returns its completion.
  /// O(machines).
  ticks advance(std::span<ticks> front, job_id j) const {
    if (steps_ || has_no_idle()) detail::require(holds_, capability::declarative, "line::advance");
    return run(front, j, shop_.release(j), [](machine_id, ticks) {});
  }

  /// The least time from the completion of `before` to that of `after`, when they are neighbours.
  /// O(machines) for rigid jobs, otherwise O(1).
  [[nodiscard]] ticks separation(job_id before, job_id after) const {
    if (steps_ && !real_) detail::require(holds_, capability::declarative, "a separation");
    const auto changeover = [&](machine_id k) {
      return real_ ? real_->setup(real_->family[before], after, k) - setup(after, k) : 0;
    };
    const machine_id last = machines_ - 1;
    if (!has(capability::rigid))
      return changeover(last) + setup(after, last) + shop_.time(after, last);
    ticks least = 0;
    ticks first = 0;
    ticks second = 0;
    for (machine_id k = machines_; k-- > 0;) {
      detail::hold_back(least, -step_back(before, k, first).leaves,
                        step_back(after, k, second).needs + changeover(k));
    }
    return least;
  }

  /// The timetable in which every operation starts as early as possible or, given one completion
  /// per job that the sequence allows, in which each job is held back to meet it.
  [[nodiscard]] schedule timetable(sequence_view sequence,
                                   std::span<const ticks> completions = {}) const {
    return detail::line_access<>::timetable(*this, sequence, completions);
  }

 private:
  template <class>
  friend struct detail::line_access;
  template <class>
  friend class detail::real_line_builder;
  friend const detail::real_rules* detail::real_rules_of(const line&);

  [[gnu::always_inline]] detail::lead step_back(job_id j, machine_id k, ticks& left) const {
    const ticks leaves = left;
    const ticks starts = left + shop_.time(j, k);
    left = starts + pause_before(j, k);
    return {.needs = starts + setup(j, k), .leaves = leaves};
  }

  template <class Note>
  ticks run(std::span<ticks> front, job_id j, ticks release, const Note& note) const {
    if (waits_ == waiting::on_machine) {
      return flow<detail::recurrence<true, true>>(front, j, release, note);
    }
    if (waits_ == waiting::never) {  // It starts when it will find every machine free.
      ticks completion = release + lengths_[j];
      ticks left = 0;
      for (machine_id k = front.size(); k-- > 0;) {
        detail::hold_back(completion, front[k], step_back(j, k, left).needs);
      }
      release = completion - lengths_[j];
    }
    return has_pauses() || has_setups()
               ? flow<detail::recurrence<false, true>>(front, j, release, note)
               : flow<detail::recurrence<false, false>>(front, j, release, note);
  }

  template <class Rule, class Note>
  ticks flow(std::span<ticks> front, job_id j, ticks clock, const Note& note) const {
    const ticks* times = shop_.jobs()[j].times.data();
    ticks outside = 0;
    ticks* behind = &outside;
    for (machine_id k = 0; k < front.size(); ++k) {
      Rule::operate(clock, front[k], *behind, times[k], pause_before(j, k), setup(j, k));
      behind = &front[k];
      note(k, clock);
    }
    return clock;
  }

  instance shop_;
  std::size_t machines_;
  waiting waits_ = waiting::in_buffer;
  capability holds_ = capability::none;
  std::vector<ticks> pauses_;  // By job, then machine; empty when all are 0.
  std::vector<ticks> setups_;
  std::vector<ticks> ready_;
  std::vector<ticks> lengths_;
  std::vector<ticks> earliest_;
  ticks horizon_ = 0;
  std::shared_ptr<const detail::real_rules> real_;
  std::shared_ptr<const detail::stepper> steps_;  // Of a real or stepwise line.
  detail::plain_vector<unsigned char> no_idle_;
  bool (*add_rules_)(line&, const detail::line_source&) = nullptr;
  void (*probe_)(line&, const detail::line_source&) = nullptr;
};

namespace detail {

inline const real_rules* real_rules_of(const line& rules) { return rules.real_.get(); }

template <class Lazy>
inline lead line_access<Lazy>::step_back(const line& rules, job_id j, machine_id k, ticks& left) {
  return rules.step_back(j, k, left);
}

/// Whether the line is declarative or real: the library knows every rule, and can follow them job
/// by job.
inline bool is_stated(const line& rules) {
  return rules.has(capability::declarative) || real_rules_of(rules) != nullptr;
}

/// Whether only a user's step knows the line's rules.
inline bool is_stepwise(const line& rules) { return !is_stated(rules) && !rules.has_no_idle(); }

/// Throws `unsupported` unless the line `is_stated`.
inline void require_stated(const line& rules, const char* method) {
  if (rules.has_no_idle()) fail<unsupported>({method, " cannot keep machines from idling"});
  if (!is_stated(rules)) {
    fail<unsupported>({method, " needs a declarative timing model, not a stepwise one"});
  }
}

/// Calls `each(k, lead)` for the job's machines, from the last to the first.
template <class Each>
[[gnu::always_inline]] inline void for_each_lead(const line& rules, job_id j, const Each& each) {
  ticks left = 0;
  for (machine_id k = rules.shop().machine_count(); k-- > 0;) {
    each(k, line_access<>::step_back(rules, j, k, left));
  }
}

}  // namespace detail
}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/timing/line.ipp>
#include <flowshop/timing/real/real_line.ipp>
#endif
