#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop {

/// An instance under a timing model: when operations can start at the earliest, whatever they
/// cost. A *front* is the time from which each machine is free after some jobs. For speed, its
/// members do not check ids and sizes.
class line {
 public:
  /// O(jobs x machines). Throws if a delay is negative or past the limits.
  template <class Timing>
  line(const instance& shop, const Timing& timing)
      : shop_(shop), machines_(shop.machine_count()), waits_(detail::waits_of<Timing>()) {
    const auto& base = detail::base_timing(timing);
    using base_type = std::remove_cvref_t<decltype(base)>;
    static_assert(detail::require_timing<base_type>());
    if constexpr (detail::has_pause<base_type>) {
      pauses_ = tabulate("pause after", 1, [&](job_id j, machine_id k) {
        return k == 0 ? 0 : static_cast<ticks>(base.pause(shop, j, k - 1));
      });
    }
    if constexpr (detail::has_setup<base_type>) {
      setups_ = tabulate("set-up on", 0, [&](job_id j, machine_id k) {
        return static_cast<ticks>(base.setup(shop, j, k));
      });
    }
    measure();
  }

  [[nodiscard]] const instance& shop() const { return shop_; }
  [[nodiscard]] waiting waits() const { return waits_; }
  /// Whether any pause is above 0.
  [[nodiscard]] bool has_pauses() const { return !pauses_.empty(); }
  /// Whether any set-up is above 0.
  [[nodiscard]] bool has_setups() const { return !setups_.empty(); }

  /// The job's pause on its way to machine `k`; 0 for the first machine.
  [[nodiscard]] ticks pause_before(job_id j, machine_id k) const {
    return pauses_.empty() ? 0 : pauses_[(j * machines_) + k];
  }
  [[nodiscard]] ticks setup(job_id j, machine_id k) const {
    return setups_.empty() ? 0 : setups_[(j * machines_) + k];
  }
  /// The job's times and pauses together: the least time from its start to its completion.
  [[nodiscard]] ticks length(job_id j) const { return lengths_[j]; }
  /// The job's completion when it goes first. It completes no earlier in any sequence.
  [[nodiscard]] ticks earliest(job_id j) const { return earliest_[j]; }
  /// No sequence without inserted idle time completes later.
  [[nodiscard]] ticks horizon() const { return horizon_; }
  /// The front before any job: the machines' ready times.
  [[nodiscard]] std::span<const ticks> empty_front() const { return ready_; }

  /// Moves `front` past job `j`, started as early as possible, and returns its completion.
  /// O(machines).
  ticks advance(std::span<ticks> front, job_id j) const {
    return run(front, j, shop_.release(j), [](machine_id, ticks) {});
  }

  /// The least time from the completion of `before` to that of `after`, when they are neighbours.
  /// O(machines) for rigid jobs, otherwise O(1).
  [[nodiscard]] ticks separation(job_id before, job_id after) const {
    const machine_id last = machines_ - 1;
    if (waits_ != waiting::never) return setup(after, last) + shop_.time(after, last);
    const ticks* first = shop_.jobs()[before].times.data();
    const ticks* second = shop_.jobs()[after].times.data();
    ticks behind = 0;  // How much longer `after` has to run past machine k than `before`.
    ticks least = 0;
    for (machine_id k = machines_; k-- > 0;) {
      least = std::max(least, behind + second[k] + setup(after, k));
      behind += second[k] + pause_before(after, k) - first[k] - pause_before(before, k);
    }
    return least;
  }

  /// The timetable in which every operation starts as early as possible or, given one completion
  /// per job that the sequence allows, in which each job is held back to meet it.
  [[nodiscard]] schedule timetable(sequence_view sequence,
                                   std::span<const ticks> completions = {}) const {
    schedule table;
    table.reserve(sequence.size());
    std::vector<ticks> front = ready_;
    for (const job_id j : sequence) {
      scheduled_job row{.job = j, .start = front, .end = front, .leave = {}};
      const auto note = [&](machine_id k, ticks end) {
        row.start[k] = end - shop_.time(j, k);
        row.end[k] = end;
      };
      const ticks wanted = completions.empty() ? 0 : completions[table.size()];
      const bool rigid = waits_ == waiting::never;
      run(front, j, std::max(shop_.release(j), rigid ? wanted - lengths_[j] : 0), note);
      front.back() = std::max(front.back(), wanted);
      note(machines_ - 1, front.back());
      row.leave = front;
      table.push_back(std::move(row));
    }
    return table;
  }

 private:
  // The timing model knows the delay at machine k as that of machine k - `before`.
  [[nodiscard]] std::vector<ticks> tabulate(
      const char* what, machine_id before,
      detail::callback<ticks(job_id, machine_id)> delay) const {
    std::vector<ticks> table(shop_.job_count() * machines_);
    ticks total = 0;
    for (job_id j = 0; j < shop_.job_count(); ++j) {
      for (machine_id k = 0; k < machines_; ++k) {
        const ticks value = table[(j * machines_) + k] = delay(j, k);
        detail::check_value(value, [&] {
          return detail::message({"job ", shop_.jobs()[j].name, ": the ", what, " machine ",
                                  shop_.machines()[k - before].name});
        });
        detail::add_time(total, value);
      }
    }
    return total == 0 ? std::vector<ticks>() : std::move(table);
  }

  // Two bounds on the horizon: the jobs one after another, and the longest path through the grid
  // of operations, which in each step leaves a job or a machine behind.
  void measure() {
    ticks opening = 0;
    for (const machine& each : shop_.machines()) {
      ready_.push_back(each.ready);
      opening = std::max(opening, each.ready);
    }
    ticks serial = 0;
    ticks path = 0;
    std::vector<ticks> longest_on(machines_);
    std::vector<ticks> front;
    for (job_id j = 0; j < shop_.job_count(); ++j) {
      ticks length = 0;
      ticks longest = 0;
      ticks longest_setup = 0;
      for (machine_id k = 0; k < machines_; ++k) {
        const ticks step = pause_before(j, k) + shop_.time(j, k);
        length += step;
        longest = std::max(longest, shop_.time(j, k));
        longest_setup = std::max(longest_setup, setup(j, k));
        longest_on[k] = std::max(longest_on[k], step);
      }
      lengths_.push_back(length);
      front = ready_;
      earliest_.push_back(advance(front, j));
      opening = std::max(opening, shop_.release(j));
      detail::add_time(serial, length + longest_setup);
      path += longest + longest_setup;
    }
    for (const ticks longest : longest_on) path += longest;
    horizon_ = opening + (waits_ == waiting::in_buffer ? std::min(serial, path) : serial);
  }

  template <class Note>
  ticks run(std::span<ticks> front, job_id j, ticks release, const Note& note) const {
    const bool delays = has_pauses() || has_setups();
    if (waits_ == waiting::never) {
      release = rigid_start(front, j, release);  // From then on it finds every machine free.
    } else if (waits_ == waiting::on_machine) {
      return delays ? flow<detail::recurrence<true, true>>(front, j, release, note)
                    : flow<detail::recurrence<true, false>>(front, j, release, note);
    }
    return delays ? flow<detail::recurrence<false, true>>(front, j, release, note)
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

  [[nodiscard]] ticks rigid_start(std::span<const ticks> front, job_id j, ticks start) const {
    const ticks* times = shop_.jobs()[j].times.data();
    ticks offset = 0;
    for (machine_id k = 0; k < front.size(); ++k) {
      offset += pause_before(j, k);
      start = std::max(start, front[k] + setup(j, k) - offset);
      offset += times[k];
    }
    return start;
  }

  instance shop_;
  std::size_t machines_;
  waiting waits_;
  std::vector<ticks> pauses_;  // By job, then machine; empty when all are 0.
  std::vector<ticks> setups_;
  std::vector<ticks> ready_;
  std::vector<ticks> lengths_;
  std::vector<ticks> earliest_;
  ticks horizon_ = 0;
};

}  // namespace flowshop
