#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <flowshop/plant/stages/stage_rules.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A shop of stages for lanes of 32 bits. A lane holds a *key*: a time, above the `bits` of a job's
/// id. Times are cut off at `limit`, and a result that reaches that is not used.
struct list_tables {
  using word = std::uint32_t;
  using table = plain_vector<word>;

  struct group {
    table times;  ///< By job: 1 more than its time, or 0 if it cannot run. In a queue, its key.
    table setups;
    table edges;  ///< The start and end of each break, and of one that never comes.
  };

  struct stage {
    /// Equal machines that take every job for some time, and have no rule but a ready time.
    bool is_queue = false;
    bool has_beginners = false;  ///< Some jobs have skipped all earlier stages.
    word span = 0;               ///< Of a queue: the most by which it ends after the last arrival.
    table lags;                  ///< By job, or empty.
    table unbegun;  ///< By job, or empty: 1 more than its release if it has had no operation.
  };

  /// With `keeps_order`, for `list_decoder::by_priority`.
  list_tables(const stage_rules& rules, bool keeps_order)
      : in_order(keeps_order),
        bits(std::max(least_bits, static_cast<int>(std::bit_width(rules.jobs - 1)))),
        limit(std::numeric_limits<word>::max() >> bits) {
    for (job_id j = 0; j < rules.jobs; ++j) entries.push_back(key(rules.releases[j], j));
    latest_entry = *std::max_element(entries.begin(), entries.end());
    for (std::size_t k = 0; k < rules.stages.size(); ++k) add_stage(rules, k);
  }

  [[nodiscard]] word cut(ticks time) const {
    return static_cast<word>(std::clamp<ticks>(time, 0, limit));
  }
  [[nodiscard]] word key(ticks time, job_id job) const { return (cut(time) << bits) | job; }
  [[nodiscard]] word job_mask() const { return (word{1} << bits) - 1; }

  bool in_order;
  int bits;
  word limit;
  table entries;  ///< By job: the key with which it comes to the first stage.
  word latest_entry = 0;
  std::vector<stage> stages;
  std::vector<group> groups;

 private:
  static constexpr int least_bits = 4;  // They leave room for sums of a few times.

  void add_stage(const stage_rules& rules, std::size_t k) {
    const stage_rules::stage& own = rules.stages[k];
    stage& added = stages.emplace_back();
    const auto is_unbegun = [&](std::uint32_t first) {
      return first >= std::max<std::size_t>(k, 1);
    };
    const bool any_unbegun = !in_order && std::ranges::any_of(rules.first_stages, is_unbegun);
    added.has_beginners = k > 0 && std::ranges::count(rules.first_stages, k) > 0;
    added.is_queue = !in_order && rules.is_pool(k) && !rules.groups_at(k)[0].has_breaks() &&
                     !own.has_lags && !added.has_beginners && std::ranges::min(own.least) > 0;
    ticks load = 0;
    for (job_id j = 0; j < rules.jobs; ++j) {
      if (own.has_lags) added.lags.push_back(cut(own.lags[j]));
      if (any_unbegun) {
        added.unbegun.push_back(rules.first_stages[j] >= k ? cut(rules.releases[j]) + 1 : 0);
      }
      if (added.is_queue) load += own.least[j];
    }
    added.span =
        cut((load / static_cast<ticks>(own.machines.size())) + std::ranges::max(own.least));
    for (const machine_group& each : rules.groups_at(k)) add_group(each, added.is_queue);
  }

  void add_group(const machine_group& own, bool in_queue) {
    group& added = groups.emplace_back();
    for (job_id j = 0; j < own.times.size(); ++j) {
      const ticks time = own.times[j];
      added.times.push_back(in_queue ? key(time, j) : (own.takes(j) ? cut(time) + 1 : 0));
    }
    for (const ticks time : own.setups) added.setups.push_back(cut(time));
    for (const time_span each : own.breaks) {
      if (each.to <= 0 || each.from >= limit) continue;
      added.edges.push_back(cut(each.from));
      added.edges.push_back(cut(each.to));
    }
    added.edges.resize(added.edges.size() + 2, std::numeric_limits<word>::max());
  }
};

}  // namespace flowshop::detail
