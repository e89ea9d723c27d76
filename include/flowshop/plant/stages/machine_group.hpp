#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/line_data.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/real/real_recurrence.hpp>

namespace flowshop::detail {

/// A machine after some of its jobs.
struct machine_state {
  ticks free = 0;
  std::size_t family = 0;                 ///< Of the last job.
  const time_span* next_break = nullptr;  ///< The first that ends after `free`.
};

/// Neighbouring machines of one stage that differ in nothing but their names, and the rule by which
/// each times its jobs.
class machine_group {
 public:
  /// Of entry `k` of the instance's machines.
  machine_group(const instance& shop, machine_id k, std::size_t its_stage, std::size_t its_first)
      : stage(its_stage),
        first(its_first),
        entry(k),
        ready(shop.machines()[k].ready),
        resumes(shop.machines()[k].resumes) {
    const machine& data = shop.machines()[k];
    for (const job& each : shop.jobs()) times.push_back(each.times[k]);
    for (const job_id i : order_of_breaks(data.breaks, data.name)) breaks.push_back(data.breaks[i]);
    breaks.push_back({never, never});
    const std::size_t rows = std::max(data.setups.size(), data.first_setups.size());
    for (const std::vector<ticks>& row : data.setups) setups.append(row.data(), rows);
    setups.resize(rows * rows);
    setups.append(data.first_setups.data(), data.first_setups.size());
    setups.resize((rows + 1) * rows);
    if (std::ranges::any_of(setups, [](ticks time) { return time > 0; })) {
      families = rows;
    } else {
      setups = {};
    }
  }

  [[nodiscard]] bool is_like(const machine_group& other) const {
    return stage == other.stage && ready == other.ready && resumes == other.resumes &&
           std::ranges::equal(times, other.times) && std::ranges::equal(breaks, other.breaks) &&
           std::ranges::equal(setups, other.setups);
  }

  [[nodiscard]] bool takes(job_id job) const { return times[job] != cannot_run; }
  [[nodiscard]] bool has_breaks() const { return breaks.size() > 1; }
  [[nodiscard]] bool has_setups() const { return families > 0; }
  [[nodiscard]] ticks setup(std::size_t before, std::size_t after) const {
    return has_setups() ? setups[(before * families) + after] : 0;
  }

  [[nodiscard]] machine_state state_at(ticks free, std::size_t family) const {
    const auto is_past = [&](const time_span& each) { return each.to <= free; };
    return {free, family, std::partition_point(breaks.begin(), breaks.end() - 1, is_past)};
  }
  [[nodiscard]] machine_state first_state() const { return state_at(ready, families); }

  /// When the machine is set up for a job of that family, if it begins at once.
  [[nodiscard]] time_span setting_up(const machine_state& state, std::size_t family) const {
    return work(state.next_break, state.free, setup(state.family, family), true);
  }

  /// The earliest operation of a job that arrives then.
  [[nodiscard, gnu::always_inline]] time_span operation(const machine_state& state, job_id job,
                                                        std::size_t family, ticks arrival) const {
    const ticks start = std::max(state.free + setup(state.family, family), arrival);
    const ticks end = start + times[job];
    if (end <= state.next_break->from) [[likely]] {
      return {start, end};
    }
    return among_breaks(state, job, family, arrival);
  }

  [[gnu::always_inline]] static void advance(machine_state& state, std::size_t family, ticks end) {
    state.free = end;
    state.family = family;
    while (state.next_break->to <= end) ++state.next_break;
  }

  /// Calls `ends(job, time)` for the earliest operations of those jobs. The tables are by job.
  template <class Ends>
  [[gnu::always_inline]] void run(machine_state state, sequence_view jobs,
                                  const std::uint32_t* family_of, const ticks* arrivals,
                                  const Ends& ends) const {
    const ticks* own_times = times.data();
    const auto each = [&](const auto& setup_for) {
      ticks next_break = state.next_break->from;
      for (const job_id job : jobs) {
        ticks end = std::max(state.free + setup_for(job), arrivals[job]) + own_times[job];
        if (end > next_break) [[unlikely]] {
          end = among_breaks(state, job, family_of[job], arrivals[job]).to;
          advance(state, 0, end);
          next_break = state.next_break->from;
        }
        state.free = end;
        state.family = family_of[job];
        ends(job, end);
      }
    };
    if (!has_setups()) return each([](job_id) { return ticks{0}; });
    each([&, table = setups.data(), rows = families](job_id job) {
      return table[(state.family * rows) + family_of[job]];
    });
  }

  /// The earliest operation if it may start at `start` and needs no set-up.
  [[nodiscard]] time_span operation_from(ticks start, job_id job) const {
    return work(state_at(start, 0).next_break, start, times[job], resumes);
  }

  std::size_t stage;
  std::size_t first;  ///< Of its machines.
  std::size_t count = 0;
  machine_id entry;
  ticks ready;
  bool resumes;
  plain_vector<ticks> times;       ///< By job.
  plain_vector<time_span> breaks;  ///< In order, and then one that never comes.
  std::size_t families = 0;        ///< 0 without set-ups. As a family it stands for no job yet.
  plain_vector<ticks> setups;      ///< By the family before, then the one after.

 private:
  static constexpr ticks never = std::numeric_limits<ticks>::max();

  static time_span work(const time_span* next, ticks start, ticks length, bool resumes) {
    ticks end = start + length;
    for (; next->from < end; ++next)
      pass_break(start, end, length, length, next->from, next->to, resumes);
    return {start, end};
  }

  [[nodiscard, gnu::noinline]] time_span among_breaks(machine_state state, job_id job,
                                                      std::size_t family, ticks arrival) const {
    return work(state.next_break, std::max(setting_up(state, family).to, arrival), times[job],
                resumes);
  }
};

}  // namespace flowshop::detail
