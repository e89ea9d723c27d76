#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/timing/line.hpp>

// What set-ups and breaks add to the load of one machine of a real line.

namespace flowshop::detail {

/// Entry i is the sum of the i least values.
[[gnu::noinline]] inline plain_vector<ticks> least_sums(const plain_vector<ticks>& values) {
  plain_vector<ticks> sums(1);
  for (const job_id i : jobs_by(values)) sums.push_back(sums.back() + values[i]);
  return sums;
}

/// The changeovers that the jobs after the first cannot avoid on one machine.
struct unavoidable_changeovers {
  unavoidable_changeovers(const real_rules& real, machine_id k)
      : sizes(real.families), least(real.families), entry(real.families) {
    for (const job_id family : real.family) ++sizes[family];
    for (std::size_t b = 0; b < real.families; ++b) {
      ticks from_others = real.families > 1 ? limits::total_time : 0;
      for (std::size_t a = 0; a < real.families; ++a) {
        if (a != b) from_others = std::min(from_others, real.changeovers[real.row(a, b) + k]);
      }
      const ticks from_own = sizes[b] > 1 ? real.changeovers[real.row(b, b) + k] : from_others;
      least[b] = real.families > 1 ? std::min(from_own, from_others) : from_own;
      entry[b] = std::max<ticks>(from_others - least[b], 0);
    }
  }

  // All by family.
  plain_vector<ticks> sizes;
  plain_vector<ticks> least;  ///< What each of its jobs needs.
  plain_vector<ticks> entry;  ///< What the first of them needs beyond that.
};

/// Entry i is a time before which position i does not end on machine `k` of a real line; 0 on
/// others. So many jobs take the least times and set-ups, come from the fewest families, and wait
/// out every break. O(jobs x machines + jobs log jobs + families^2 + breaks).
[[gnu::noinline]] inline plain_vector<ticks> position_floors(const line& rules, machine_id k) {
  if (real_rules_of(rules) == nullptr) return plain_vector<ticks>(rules.shop().job_count());
  const plain_vector<visit> stays = visits_to(rules, k);
  const real_rules& real = *real_rules_of(rules);
  const unavoidable_changeovers changes(real, k);
  plain_vector<ticks> times(stays.size());
  plain_vector<ticks> setups(stays.size());
  plain_vector<ticks> loads(stays.size());
  ticks clock = limits::total_time;
  for (job_id j = 0; j < stays.size(); ++j) {
    times[j] = real.cell(j, k, field::time);
    setups[j] = real.cell(j, k, field::own_setup) + changes.least[real.family[j]];
    loads[j] = times[j] + setups[j];
    clock = std::min(clock, stays[j].head + rules.setup(j, k));
  }
  const ticks first_setup = *std::max_element(setups.begin(), setups.end());
  for (plain_vector<ticks>* values : {&times, &setups, &loads}) *values = least_sums(*values);
  const plain_vector<ticks> entries = least_sums(changes.entry);
  const plain_vector<ticks> smallest = least_sums(changes.sizes);

  plain_vector<ticks> floors;
  const std::vector<time_span>& breaks = real.breaks[k];
  std::size_t next_break = 0;
  std::size_t families = 1;
  ticks done = 0;
  for (std::size_t i = 0; i < stays.size(); ++i) {
    // The jobs of all other families are too many to leave out.
    while (smallest[real.families - families] > static_cast<ticks>(stays.size() - i - 1))
      ++families;
    const ticks work =
        std::max(times[i + 1] + setups[i], loads[i + 1] - first_setup) + entries[families - 1];
    ticks left = work - std::exchange(done, work);
    for (; left > 0 && next_break < breaks.size() && breaks[next_break].from < clock + left;
         ++next_break) {
      left -= std::max<ticks>(breaks[next_break].from - clock, 0);
      clock = std::max(clock, breaks[next_break].to);
    }
    floors.push_back(clock += left);
  }
  return floors;
}

}  // namespace flowshop::detail
