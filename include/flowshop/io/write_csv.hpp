#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/notation/csv_cells.hpp>
#include <flowshop/io/plant_file.hpp>
#include <flowshop/io/reading/term_fields.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/timetable/csv.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>

namespace flowshop {
namespace detail {

inline void refuse_in_table(bool present, const char* data) {
  if (present) fail<unsupported>({"a table of jobs cannot hold ", data, "; write JSON"});
}

/// In one cell. Quotes keep a name from being taken for a formula or for no name at all.
inline std::string name_list(const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) {
    const bool bare = csv_name(name) == name && !means_nothing(name);
    list += (list.empty() ? "" : ",") + (bare ? name : always_quoted(name));
  }
  return csv_quoted(list);
}

inline void add_lag_columns(csv_columns<job>& columns, const instance& shop, const units& unit) {
  const auto add = [&](column_role role, auto member) {
    const auto has_any = [&](const job& each) { return !(each.*member).empty(); };
    if (std::none_of(shop.jobs().begin(), shop.jobs().end(), has_any)) return;
    for (machine_id k = 0; k + 1 < shop.machine_count(); ++k) {
      columns.add(std::string(to_string(role)) + ": " + shop.machines()[k].name,
                  [=](const job& each) {
                    if ((each.*member).empty()) return std::string();
                    const std::optional<ticks> lag = (each.*member)[k];
                    return lag ? unit.time(*lag) : std::string();
                  });
    }
  };
  add(column_role::lag, &job::lags);
  add(column_role::min_lag, &job::min_lags);
  add(column_role::max_lag, &job::max_lags);
}

/// The lines are known by the names in their column, so one job at least must name each.
inline void add_plant_columns(csv_columns<job>& columns, const instance_file& file) {
  const auto entry = [&](const job& each) {
    const auto j = static_cast<std::size_t>(&each - file.shop.jobs().data());
    return j < file.plant_jobs.size() ? file.plant_jobs[j] : plant_job{};
  };
  const auto is_optional = [](const plant_job& each) { return each.rejection_cost.has_value(); };
  if (std::any_of(file.plant_jobs.begin(), file.plant_jobs.end(), is_optional)) {
    columns.add("rejection_cost", [&file, entry](const job& each) {
      const std::optional<std::int64_t> cost = entry(each).rejection_cost;
      return cost ? file.units.weight(*cost) : "";
    });
  }
  const bool restricts = std::any_of(file.plant_jobs.begin(), file.plant_jobs.end(),
                                     [](const plant_job& each) { return !each.times_on.empty(); });
  if (file.lines.empty() && !restricts) return;
  const plant lines = plant_of(file, file.units.weight_decimals);
  for (std::size_t l = 0; l < lines.lines().size(); ++l) {
    const std::string& name = lines.lines()[l].name;
    refuse_in_table(!(lines.shop_of(l) == file.shop), "a line's own machines or times");
    refuse_in_table(lines.barred(l).size() == file.shop.job_count(), "a line that takes no job");
    refuse_in_table(
        line_names_in(name) != std::vector{name} || csv_name(name) != name || means_nothing(name),
        "a line with such a name");
  }
  columns.add("lines", [&file, lines](const job& each) {
    const auto j = static_cast<job_id>(&each - file.shop.jobs().data());
    std::string names;
    for (std::size_t l = 0; l < lines.lines().size(); ++l) {
      if (std::binary_search(lines.barred(l).begin(), lines.barred(l).end(), j)) continue;
      names += (names.empty() ? "" : " + ") + lines.lines()[l].name;
    }
    refuse_in_table(names.empty(), "a job that no line takes");
    return names;
  });
}

inline std::string job_table(const instance_file& file) {
  const instance& shop = file.shop;
  const units& unit = file.units;
  const std::span<const contract_terms> terms = file.terms;
  refuse_in_table(shop.has_setups(), "set-ups");
  refuse_in_table(shop.has_stages() || file.overtaking,
                  "parallel machines, skipped stages or overtaking");
  refuse_in_table(shop.has_buffers(), "buffers");
  refuse_in_table(shop.has_breaks(), "breaks");
  refuse_in_table(shop.has_no_idle(), "that a machine never idles");
  const auto time = [&](std::optional<ticks> value) { return value ? unit.time(*value) : ""; };
  csv_columns<job> columns;
  columns.add("job", [](const job& each) { return csv_name(each.name); });
  std::string ready = "ready";
  bool all_ready = true;
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    const machine& station = shop.machines()[k];
    refuse_in_table(!station.resumes, "that a machine's operations do not resume");
    columns.add("time: " + station.name, [&, k](const job& each) { return time(each.times[k]); });
    ready += "," + time(station.ready);
    all_ready = all_ready && station.ready == 0;
  }
  add_lag_columns(columns, shop, unit);
  columns.add("due", [&](const job& each) { return time(each.due); });
  columns.add("release", [&](const job& each) { return time(each.release); });
  columns.add("tardiness_weight",
              [&](const job& each) { return unit.weight(each.tardiness_weight); });
  columns.add("earliness_weight",
              [&](const job& each) { return unit.weight(each.earliness_weight); });
  for (const term_field& field : fields_in(terms)) {
    columns.add(field.name(), [&, field](const job& each) {
      return field.text(terms[static_cast<std::size_t>(&each - shop.jobs().data())], unit);
    });
  }
  if (!shop.families().empty()) {
    columns.add("family", [](const job& each) { return csv_name(each.family); });
  }
  if (shop.has_deadlines()) {
    columns.add("hard_deadline", [&](const job& each) { return time(each.deadline); });
  }
  if (shop.has_precedence()) {
    columns.add("after", [](const job& each) { return name_list(each.after); });
  }
  add_plant_columns(columns, file);
  ready.append(columns.count() - 1 - shop.machine_count(), ',');
  return marked_if_needed(columns.text(shop.jobs()) + (all_ready ? "" : ready + "\n"));
}

}  // namespace detail

/// The jobs' names as `parse_sequence` takes them.
[[nodiscard]] inline std::string sequence_text(const instance& shop, sequence_view sequence) {
  std::string text;
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    detail::fetch_ahead(shop, i, sequence.size(), [&](std::size_t at) { return sequence[at]; });
    if (i > 0) text += ',';
    text += detail::csv_quoted(shop.jobs()[sequence[i]].name);
  }
  return text;
}

/// The instance as a table with a row per job, which reads back unchanged, but for carriage returns
/// and zero bytes in names and for the list of families: only JSON keeps those. Throws
/// `unsupported` for set-ups, buffers and breaks.
[[nodiscard]] inline std::string instance_csv(const instance& shop, const units& unit = {}) {
  return detail::job_table({.shop = shop, .units = unit});
}

/// The same for all that a file holds: with a column for each of its `terms`, for rejection costs
/// and for the lines that each job may use. Throws `unsupported` for a `calendar` too, and for
/// lines that differ.
[[nodiscard]] inline std::string instance_file_csv(const instance_file& file) {
  detail::check_terms(file);
  detail::refuse_in_table(file.calendar.has_value(), "the start of the plan");
  return detail::job_table(file);
}

/// A row per job in sequence order: its start and end on each machine; then, where there are any,
/// its due date, earliness and tardiness, its deadline, family, set-ups, pauses for breaks and the
/// times at which it leaves. With `dates`, points in time are dates.
[[nodiscard]] inline std::string timetable_csv(const instance& shop, const schedule& table,
                                               const units& unit = {},
                                               const std::optional<calendar>& dates = {}) {
  return detail::timetable_table(detail::shown_lines(shop), table, unit, dates);
}

/// The same for a plant, with each job's `line`. The jobs that are `declined` come last. Where
/// each machine has an order of its own, it has a row for each operation, machine by machine.
[[nodiscard]] inline std::string timetable_csv(const plant_rules& rules, const schedule& table,
                                               const units& unit = {},
                                               const std::optional<calendar>& dates = {}) {
  return detail::timetable_table(detail::shown_lines(rules), table, unit, dates);
}

}  // namespace flowshop
