#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/model/instance.hpp>
#include <flowshop/model/plant.hpp>
#include <flowshop/plant/stages/machine_group.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Indices from `first` up to, but not including, `end`.
struct index_range {
  std::size_t first = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - first; }
};

/// The tables of a shop in which each machine has an order of its own. Its *machines* count each of
/// an entry's equal ones, and a plan has a sequence for each.
class stage_rules {
 public:
  struct stage {
    index_range machines;
    index_range groups;
    plain_vector<job_id> skippers;
    plain_vector<ticks> least;  ///< By job: its least time here, or `cannot_run` if it skips.
    /// By job: from its end here to its next start. 0 if it skips the stage, or ends with it.
    plain_vector<ticks> lags;
    bool has_lags = false;
    bool has_setups = false;
  };

  /// Throws `unsupported` for a rule that it cannot keep.
  explicit stage_rules(const instance& given) : shop(given), jobs(given.job_count()) {
    refuse_other_rules();
    add_machines();
    for (job_id j = 0; j < jobs; ++j) add_job(j);
    measure_horizon();
  }

  [[nodiscard]] std::size_t machine_count() const { return names.size(); }
  [[nodiscard]] const machine_group& group_of(std::size_t machine) const {
    return groups[group_by_machine_[machine]];
  }
  [[nodiscard]] std::span<const machine_group> groups_at(std::size_t k) const {
    return std::span(groups).subspan(stages[k].groups.first, stages[k].groups.size());
  }
  /// The machine's entry in the instance.
  [[nodiscard]] const machine& data_of(std::size_t index) const {
    return shop.machines()[entry_by_machine_[index]];
  }
  [[nodiscard]] bool visits(job_id job, std::size_t k) const {
    return stages[k].least[job] != cannot_run;
  }
  /// Whether the machine that is free first is always as good as any other of the stage.
  [[nodiscard]] bool is_pool(std::size_t k) const {
    return stages[k].groups.size() == 1 && !stages[k].has_setups;
  }
  [[nodiscard]] bool has_only_pools() const {
    return groups.size() == stages.size() && std::ranges::none_of(stages, &stage::has_setups);
  }

  instance shop;
  std::size_t jobs;
  std::vector<stage> stages;
  std::vector<machine_group> groups;
  std::vector<std::string> names;  ///< By machine.
  plain_vector<ticks> releases;    ///< By job, as are the next two.
  plain_vector<std::uint32_t> families;
  plain_vector<std::uint32_t> first_stages;
  ticks horizon = 0;  ///< No plan's earliest timetable ends later.
  double mean_time = 0;

 private:
  void refuse_other_rules() const {
    const auto refuse = [](bool given, const char* rule, const char* reason) {
      if (!given) return;
      fail<unsupported>({rule, " cannot be kept with parallel machines, skipped stages or ",
                         "overtaking: ", reason});
    };
    constexpr const char* backwards = "a later stage would hold back an earlier one";
    const auto has_max_lag = [](const job& each) {
      return std::ranges::any_of(each.max_lags, [](const auto& lag) { return lag.has_value(); });
    };
    refuse(shop.has_buffers(), "limited buffers", backwards);
    refuse(std::ranges::any_of(shop.jobs(), has_max_lag), "maximum lags", backwards);
    refuse(shop.has_no_idle(), "no_idle", "later jobs would move earlier ones");
    refuse(shop.has_precedence(), "\"after\"", "the jobs have no one order to stand in");
  }

  void add_machines() {
    names = machine_names(shop);
    std::size_t count = 0;
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      if (!continues_stage(shop.machines(), k)) {
        stage& added = stages.emplace_back();
        added.machines.first = count;
        added.groups.first = groups.size();
      }
      machine_group own(shop, k, stages.size() - 1, count);
      if (groups.empty() || !own.is_like(groups.back())) groups.push_back(std::move(own));
      groups.back().count += shop.machines()[k].count;
      count += shop.machines()[k].count;
      group_by_machine_.resize(count, groups.size() - 1);
      entry_by_machine_.resize(count, k);
      stages.back().machines.end = count;
      stages.back().groups.end = groups.size();
      stages.back().has_setups |= groups.back().has_setups();
    }
  }

  void add_job(job_id j) {
    const job& data = shop.jobs()[j];
    releases.push_back(data.release);
    families.push_back(static_cast<std::uint32_t>(shop.family(j)));
    first_stages.push_back(0);
    bool goes_on = false;
    for (std::size_t k = stages.size(); k-- > 0;) {
      ticks least = cannot_run;
      for (const machine_group& group : groups_at(k)) {
        if (group.takes(j) && (least == cannot_run || group.times[j] < least))
          least = group.times[j];
      }
      stage& own = stages[k];
      own.least.push_back(least);
      own.lags.push_back(goes_on && visits(j, k) && !data.min_lags.empty() ? data.min_lags[k] : 0);
      own.has_lags |= own.lags[j] > 0;
      if (!visits(j, k)) {
        own.skippers.push_back(j);
        continue;
      }
      goes_on = true;
      first_stages[j] = static_cast<std::uint32_t>(k);
    }
  }

  // After the last date, the operations one after another, each with the longest set-up.
  void measure_horizon() {
    horizon = *std::max_element(releases.begin(), releases.end());
    for (const machine_group& group : groups) {
      horizon = std::max(horizon, group.ready);
      if (group.has_breaks()) horizon = std::max(horizon, group.breaks[group.breaks.size() - 2].to);
    }
    double operations = 0;
    for (std::size_t k = 0; k < stages.size(); ++k) {
      ticks setup = 0;
      for (const machine_group& group : groups_at(k)) {
        for (const ticks time : group.setups) setup = std::max(setup, time);
      }
      for (job_id j = 0; j < jobs; ++j) {
        if (!visits(j, k)) continue;
        ticks most = 0;
        for (const machine_group& group : groups_at(k)) most = std::max(most, group.times[j]);
        add_time(horizon, setup + most + stages[k].lags[j]);
        mean_time += (static_cast<double>(stages[k].least[j]) - mean_time) / ++operations;
      }
    }
  }

  plain_vector<std::size_t> group_by_machine_;
  plain_vector<machine_id> entry_by_machine_;
};

}  // namespace flowshop::detail
