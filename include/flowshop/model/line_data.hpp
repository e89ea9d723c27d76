#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/job.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/name_index.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/stages.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop::detail {

/// The order of a machine's breaks in time. Throws unless each has a length and none overlap.
[[gnu::cold]] inline std::vector<job_id> order_of_breaks(std::span<const time_span> breaks,
                                                         const std::string& machine) {
  std::vector<job_id> order = ordered_by(
      breaks.size(), [&](job_id a, job_id b) { return breaks[a].from < breaks[b].from; });
  const time_span* last = nullptr;
  for (const job_id i : order) {
    const auto [from, to] = breaks[i];
    const auto place = [&] { return message({"machine ", machine, ": the time of a break"}); };
    check_value(from, place, true);
    check_value(to, place, true);
    if (to <= from) {
      fail<invalid_input>(
          {"machine ", machine, ": the break [", from, ", ", to, ") must end after it begins"});
    }
    if (last != nullptr && from < last->to) {
      fail<invalid_input>({"machine ", machine, ": the breaks [", last->from, ", ", last->to,
                           ") and [", from, ", ", to, ") overlap"});
    }
    last = &breaks[i];
  }
  return order;
}

/// Throws unless a job can keep both limits on its lag after a machine.
[[gnu::cold]] inline void check_lag_limits(ticks least, ticks most, const std::string& job,
                                           const std::string& machine) {
  const auto place = [&](const char* which) {
    return message({"job ", job, ": the ", which, " lag after machine ", machine});
  };
  check_value(least, [&] { return place("minimum"); });
  check_value(most, [&] { return place("maximum"); });
  if (least > most)
    fail<invalid_input>({place("minimum"), " is ", least, ", above its maximum of ", most});
}

/// For a message on the number of lags.
inline const char* lag_need(std::size_t stages, std::size_t machines) {
  return stages < machines ? " stages need " : " machines need ";
}

/// Which of a real line's rules an instance has data for.
class line_data {
 public:
  line_data() = default;

  /// `stages` has the first machine of each. Throws if that data is not sound.
  [[gnu::cold]] line_data(std::span<const job> jobs, std::span<const machine> machines,
                          std::span<const std::string> families,
                          std::span<const machine_id> stages) {
    const auto name_of = [&](std::size_t f) -> const std::string& { return families[f]; };
    const name_index names(families.size(), name_of);
    names.require_unique("families");
    family = std::vector<job_id>(families.empty() ? 0 : jobs.size());
    for (job_id j = 0; j < jobs.size(); ++j) {
      if (!families.empty() || !jobs[j].family.empty()) {
        const job_id row = family_of(jobs[j], names);
        family[j] = row;
      }
      add_lags(jobs[j], machines, stages);
    }
    for (const machine& each : machines) {
      add_setups(each, families.empty() ? jobs.size() : families.size(),
                 families.empty() ? " jobs" : " families");
      order_of_breaks(each.breaks, each.name);
      breaks |= !each.breaks.empty();
      buffers |= each.buffer.has_value();
      no_idle |= each.no_idle;
    }
    if (machines.back().buffer) {
      fail<invalid_input>(
          {"machine ", machines.back().name, " is the last, so no buffer follows it"});
    }
  }

  std::vector<job_id> family;  ///< By job; empty without families.
  bool setups = false;
  bool lag_limits = false;
  bool buffers = false;
  bool breaks = false;
  bool no_idle = false;

 private:
  static job_id family_of(const job& of, const name_index& names) {
    if (const auto found = names.find(of.family)) return *found;
    if (of.family.empty()) fail<invalid_input>({"job ", of.name, " needs a family"});
    fail<invalid_input>({"job ", of.name, ": \"", of.family, "\" is not among the families"});
  }

  void add_lags(const job& of, std::span<const machine> machines,
                std::span<const machine_id> stages) {
    for (const std::size_t count : {of.min_lags.size(), of.max_lags.size()}) {
      if (count == 0 || count == stages.size() - 1) continue;
      fail<invalid_input>({"job ", of.name, ": ", count,
                           count == of.min_lags.size() ? " minimum" : " maximum", " lags, where ",
                           stages.size(), lag_need(stages.size(), machines.size()),
                           stages.size() - 1});
    }
    if (of.min_lags.empty() && of.max_lags.empty()) return;
    for (machine_id k = 0; k + 1 < stages.size(); ++k) {
      const ticks least = of.min_lags.empty() ? 0 : of.min_lags[k];
      const bool limited = !of.max_lags.empty() && of.max_lags[k].has_value();
      check_lag_limits(least, limited ? of.max_lags[k].value_or(0) : limits::value, of.name,
                       stage_name(machines[stages[k]]));
      lag_limits |= least > 0 || limited;
    }
  }

  void add_setups(const machine& of, std::size_t rows, const char* kind) {
    const auto need = [&](std::size_t count, const std::string& what) {
      if (count != rows)
        fail<invalid_input>({"machine ", of.name, ": ", count, what, " for ", rows, kind});
    };
    const auto add = [&](const std::vector<ticks>& row, const std::string& what) {
      need(row.size(), what);
      for (std::size_t i = 0; i < rows; ++i) {
        check_value(row[i], [&] {
          return message({"machine ", of.name, ": number ", i + 1, " of the", what});
        });
        setups |= row[i] > 0;
      }
    };
    if (!of.first_setups.empty()) add(of.first_setups, " first set-ups");
    if (!of.setups.empty()) need(of.setups.size(), " rows of set-ups");
    for (std::size_t a = 0; a < of.setups.size(); ++a)
      add(of.setups[a], message({" set-ups in row ", a + 1}));
  }
};

}  // namespace flowshop::detail
