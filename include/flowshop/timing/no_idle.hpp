#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <flowshop/model/schedule.hpp>
#include <flowshop/support/lanewise.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

// A machine that never idles ends its last operation when it would if it could idle, and runs the
// others back to back before that. So a line with such machines is timed a machine at a time.

namespace flowshop::detail {

/// Takes `count` jobs over one machine, for scalars and vectors alike. `clock(i)` comes in as when
/// the i-th arrives, and leaves as when it ends. `time_of(time, i)` gives its time.
template <class Time, class TimeOf>
[[gnu::always_inline]] inline void run_machine(Time* clock, std::size_t count, const Time& ready,
                                               bool never_idles, const TimeOf& time_of) {
  Time free = ready;
  for (std::size_t i = 0; i < count; ++i) {
    Time time;
    time_of(time, i);
    raise_to(free, clock[i]);
    clock[i] = free += time;
  }
  for (std::size_t i = count; never_idles && i-- > 0;) {
    Time time;
    time_of(time, i);
    clock[i] = free;
    free -= time;
  }
}

/// Leaves the completions in `clock`, and calls `done(k)` when that holds the ends on machine k.
template <class Done>
void time_no_idle(const line& rules, sequence_view sequence, ticks* clock, const Done& done) {
  const instance& shop = rules.shop();
  for (std::size_t i = 0; i < sequence.size(); ++i) clock[i] = shop.release(sequence[i]);
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    run_machine(clock, sequence.size(), rules.empty_front()[k], rules.never_idles(k),
                [&](ticks& time, std::size_t i) { time = shop.time(sequence[i], k); });
    done(k);
  }
}

[[gnu::cold]] inline schedule no_idle_timetable(const line& rules, sequence_view sequence) {
  schedule table(sequence.size());
  plain_vector<ticks> ends(sequence.size());
  time_no_idle(rules, sequence, ends.data(), [&](machine_id k) {
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      table[i].job = sequence[i];
      table[i].start.push_back(ends[i] - rules.shop().time(sequence[i], k));
      table[i].end.push_back(ends[i]);
      table[i].leave.push_back(ends[i]);
    }
  });
  return table;
}

/// No sequence completes later. From one machine that never idles to the next, a path through the
/// operations leaves a job or a machine behind in each step; the next starts its own work before
/// the end of that path.
[[gnu::cold]] inline ticks no_idle_horizon(const line& rules) {
  const instance& shop = rules.shop();
  ticks opening = *std::max_element(rules.empty_front().begin(), rules.empty_front().end());
  ticks serial = 0;
  for (job_id j = 0; j < shop.job_count(); ++j) {
    opening = std::max(opening, shop.release(j));
    serial += rules.length(j);
  }
  plain_vector<ticks> longest(shop.job_count());  // Since the last machine that never idles.
  ticks path = 0;
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    const bool last = k + 1 == shop.machine_count();
    ticks longest_here = 0;
    for (job_id j = 0; j < shop.job_count(); ++j) {
      const ticks time = shop.time(j, k);
      longest_here = std::max(longest_here, time);
      longest[j] = std::max(longest[j], time);
      if (last || rules.never_idles(k)) path += longest[j] - (last ? 0 : time);
      if (rules.never_idles(k)) longest[j] = time;
    }
    path += (rules.never_idles(k) ? 2 : 1) * longest_here;
  }
  return opening + std::min(serial, path);
}

}  // namespace flowshop::detail
