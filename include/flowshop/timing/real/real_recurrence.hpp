#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include <flowshop/support/lanewise.hpp>
#include <flowshop/timing/real/real_rules.hpp>

namespace flowshop::detail {

/// Takes work of that `length` past the break `from` one time `to` another, where `reaches` is
/// above 0 because the work does not end before it.
template <class Time>
[[gnu::always_inline]] inline void pass_break(Time& start, Time& end, const Time& length,
                                              const Time& reaches, const Time& from, const Time& to,
                                              bool resumes) {
  Time hit = reaches;
  lower_to(hit, length);  // Work of no length ignores breaks.
  make_mask(hit);
  Time stop = start;
  if (resumes) raise_to(stop, from);
  Time delay = to;
  reduce_by(delay, stop);
  delay &= hit;
  end += delay;
  stop -= start;  // Above 0 where some of the work is done before the break.
  make_mask(stop);
  start += delay & ~stop;
}

/// The rule of a real line with the given `Features`, for one job in a scalar or for one job per
/// lane in a vector: the earliest operations that keep every rule. `Access` has
///
///   fetch(to, index), changeover(to, k), edge(to, index)   the tables
///   read(to, row), write(value, row)                       the state before and after the job
///   keep(value, index), recall(to, index)                  room for a start and an end per machine
///   any(value), any_to_come(value)     whether it is above 0 in a lane that takes this job, or
///                                      in one that may take a later job
///   cursors                            by machine, the edge of a break: no lane meets earlier ones
template <unsigned Features, class Time, class Access>
class real_recurrence {
 public:
  [[gnu::always_inline]] real_recurrence(const real_rules& rules, const Access& access)
      : stations_(rules.stations.data()),
        machines_(rules.machines),
        sets_up_(rules.has(feature::changeovers | feature::own_setups)),
        at_(access) {}

  /// Moves the state past the job. `clock` comes in as its release, and leaves as its completion.
  [[gnu::always_inline]] void operator()(Time& clock) const {
    for (machine_id k = 0; k < machines_; ++k) {
      Time start;
      Time before = clock;
      set_up(start, k);
      operate(start, clock, k);
      if constexpr (has(feature::most_lags)) {
        if constexpr (has(feature::breaks)) at_.keep(start, 2 * k);
        at_.keep(clock, (2 * k) + 1);
      } else if constexpr (has(feature::buffers)) {
        if (k > 0) leave(before, start, k - 1);
      } else {
        at_.write(clock, k);
      }
    }
    if constexpr (has(feature::most_lags)) {
      if constexpr (has(feature::breaks)) settle(clock);
      hold_back_and_leave();
    }
    if constexpr (has(feature::most_lags | feature::buffers)) at_.write(clock, machines_ - 1);
  }

  /// Work of `length` that may begin at `start`, which is moved to where it does begin.
  [[gnu::always_inline]] void work(Time& start, Time& end, const Time& length, machine_id k,
                                   bool resumes) const {
    end = start + length;
    if constexpr (has(feature::breaks)) {
      for (std::uint32_t i = at_.cursors[k];; i += 2) {
        Time from;
        Time to;
        Time hit = end;
        at_.edge(from, i);
        reduce_by(hit, from);
        if (!at_.any(hit)) return;
        at_.edge(to, i + 1);
        if (i == at_.cursors[k] && is_past(to, k)) {
          at_.cursors[k] += 2;
          continue;
        }
        pass_break(start, end, length, hit, from, to, resumes);
      }
    }
  }

 private:
  static constexpr bool has(unsigned any) { return (Features & any) != 0; }

  [[gnu::always_inline]] bool is_past(const Time& time, machine_id k) const {
    Time free;
    Time ahead = time;
    at_.read(free, k);
    reduce_by(ahead, free);
    return !at_.any_to_come(ahead);
  }

  // When the machine is ready for the job.
  [[gnu::always_inline]] void set_up(Time& ready, machine_id k) const {
    at_.read(ready, k);
    if constexpr (has(feature::changeovers)) {
      if (has(feature::breaks) && !sets_up_) return;
      Time length;
      at_.changeover(length, k);
      if constexpr (has(feature::own_setups)) add(length, k, field::own_setup);
      Time start = ready;
      work(start, ready, length, k, true);
    }
  }

  [[gnu::always_inline]] void add(Time& sum, machine_id k, std::size_t which) const {
    Time value;
    at_.fetch(value, field::of(k, which));
    sum += value;
  }

  // `clock` comes in as the end of the operation before, and leaves as the end of this one.
  [[gnu::always_inline]] void operate(Time& start, Time& clock, machine_id k) const {
    if constexpr (has(feature::least_lags)) add(clock, k, field::least);
    raise_to(start, clock);
    Time length;
    at_.fetch(length, field::of(k, field::time));
    work(start, clock, length, k, stations_[k].resumes);
  }

  // The job ends on machine k at `free`, and starts on the next one at `next`.
  [[gnu::always_inline]] void leave(Time& free, const Time& next, machine_id k) const {
    if constexpr (has(feature::buffers)) {
      const std::uint32_t places = stations_[k].places;
      Time other;
      if (places == 0) {
        at_.fetch(other, field::of(k + 1, field::transit));
        free = next - other;
      } else if (places != station::unlimited) {
        Time carried = next;  // Each start moves up by one place, and the oldest drops out.
        const std::size_t oldest = stations_[k].history;
        for (std::size_t i = oldest + places; i-- > oldest;) {
          at_.read(other, i);
          at_.write(carried, i);
          carried = other;
        }
        raise_to(free, carried);
      }
    }
    at_.write(free, k);
  }

  // The earliest end on machine k from which the job can start on the next one at `next`.
  [[gnu::always_inline]] void earliest_end(Time& end, const Time& next, machine_id k) const {
    Time most;
    at_.fetch(most, field::of(k + 1, field::most));
    end = next;
    reduce_by(end, most);
  }

  // Without breaks, one pass backwards keeps all maximum lags and disturbs nothing.
  [[gnu::always_inline]] void hold_back_and_leave() const {
    Time end;
    at_.recall(end, (2 * machines_) - 1);
    for (machine_id k = machines_ - 1; k-- > 0;) {
      Time next;
      if constexpr (has(feature::breaks)) {
        at_.recall(next, 2 * (k + 1));
        at_.recall(end, (2 * k) + 1);
      } else {
        Time other;
        at_.fetch(other, field::of(k + 1, field::time));
        next = end - other;
        earliest_end(end, next, k);
        at_.recall(other, (2 * k) + 1);
        raise_to(end, other);
      }
      Time free = end;
      leave(free, next, k);
    }
  }

  // An operation that is held back may meet a break, and push the next ones later again.
  [[gnu::always_inline]] void settle(Time& clock) const {
    for (;;) {
      machine_id first = machines_;
      for (machine_id k = machines_ - 1; k-- > 0;) {
        if (hold_back(k)) first = k;
      }
      if (first == machines_) return;
      clock = Time{};
      for (machine_id k = first; k < machines_; ++k) {
        Time start;
        at_.recall(start, 2 * k);
        pass_breaks(start, k);
        operate(start, clock, k);
        at_.keep(start, 2 * k);
        at_.keep(clock, (2 * k) + 1);
      }
    }
  }

  // Starts only rise, so one sequence never meets a break again that has ended by `start`. Without
  // this, a job that is held back past b breaks takes O(b^2).
  [[gnu::always_inline]] void pass_breaks([[maybe_unused]] const Time& start,
                                          [[maybe_unused]] machine_id k) const {
    if constexpr (std::is_integral_v<Time>) {
      for (Time to; at_.edge(to, at_.cursors[k] + 1), to <= start;) at_.cursors[k] += 2;
    }
  }

  // If the job would wait too long after machine k, raises its start there as little as will do.
  [[gnu::always_inline]] bool hold_back(machine_id k) const {
    Time needed;
    Time other;
    at_.recall(other, 2 * (k + 1));
    earliest_end(needed, other, k);
    Time lacking = needed;
    at_.recall(other, (2 * k) + 1);
    reduce_by(lacking, other);
    if (!at_.any(lacking)) return false;
    Time length;
    Time start = needed;
    at_.fetch(length, field::of(k, field::time));
    reduce_by(start, length);
    if (stations_[k].resumes) start_before_breaks(start, needed, length, k);
    at_.recall(other, 2 * k);
    raise_to(start, other);
    at_.keep(start, 2 * k);
    return true;
  }

  // The work is to end no earlier than `needed`: some of it must be left one tick before that.
  [[gnu::always_inline]] void start_before_breaks(Time& start, const Time& needed,
                                                  const Time& length, machine_id k) const {
    Time last = needed;
    const Time one = Time{} + 1;
    reduce_by(last, one);
    std::uint32_t i = at_.cursors[k];
    for (;; i += 2) {
      Time from;
      Time beyond = last;
      at_.edge(from, i);
      reduce_by(beyond, from);
      if (!at_.any(beyond)) break;
    }
    for (; i > at_.cursors[k]; i -= 2) {
      Time from;
      Time to;
      at_.edge(from, i - 2);
      at_.edge(to, i - 1);
      Time hit = to;
      reduce_by(hit, start);
      lower_to(hit, length);
      make_mask(hit);
      lower_to(to, last);
      reduce_by(to, from);
      to &= hit;
      reduce_by(start, to);
    }
  }

  const station* stations_;
  std::size_t machines_;
  bool sets_up_;
  const Access& at_;
};

/// The tables of `real_rules`, perhaps in narrower cells.
template <class Cell>
struct rule_cells {
  const Cell* jobs;
  const Cell* changeovers;
  const Cell* edges;
};

/// The `Access` of one sequence. Its state is a column of `T`, with rows `down` apart.
template <class T, class Cell>
struct single_access {
  void fetch(Cell& to, std::size_t index) const { to = static_cast<T>(job[index]); }
  void changeover(Cell& to, machine_id k) const { to = static_cast<T>(row[k]); }
  void edge(Cell& to, std::size_t index) const { to = static_cast<T>(edges[index]); }
  void read(Cell& to, std::size_t index) const { to = before[index * down]; }
  void write(Cell value, std::size_t index) const { after[index * down] = static_cast<T>(value); }
  void keep(Cell value, std::size_t index) const { kept[index] = value; }
  void recall(Cell& to, std::size_t index) const { to = kept[index]; }
  static bool any(Cell value) { return value != 0; }
  static bool any_to_come(Cell value) { return value != 0; }

  /// For job `j` after the family `last`.
  void aim(const real_rules& rules, const rule_cells<Cell>& cells, std::size_t last, job_id j) {
    job = cells.jobs + (j * rules.stride());
    row = cells.changeovers + rules.row(last, rules.family[j]);
    edges = cells.edges;
  }

  /// Finds the cursors for the state `before`.
  void locate(const real_rules& rules) const {
    for (machine_id k = 0; k < rules.machines; ++k) {
      cursors[k] = rules.next_edge(k, static_cast<ticks>(before[k * down]));
    }
  }

  const T* before;
  T* after;
  std::size_t down;
  Cell* kept;
  std::uint32_t* cursors;
  const Cell* job = nullptr;
  const Cell* row = nullptr;
  const Cell* edges = nullptr;
};

}  // namespace flowshop::detail
