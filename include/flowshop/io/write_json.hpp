#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/plant_file.hpp>
#include <flowshop/io/reading/term_fields.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/search/result.hpp>

// Written by hand, because a JSON library would pass exact decimals through doubles.
namespace flowshop {
namespace detail {

inline std::string json_string(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return "\"" + printable(escaped) + "\"";
}

/// `, "key": value`.
inline std::string json_member(std::string_view key, const std::string& value) {
  return ", " + json_string(key) + ": " + value;
}

template <class Items, class Write>
std::string json_list(const Items& items, std::string_view between, const Write& write) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += between;
    text += write(item);
  }
  return std::move(text) + "]";
}

inline std::string json_times(std::span<const ticks> times, const units& unit) {
  return json_list(times, ", ",
                   [&](ticks time) { return time == cannot_run ? "null" : unit.time(time); });
}

inline std::string json_spans(std::span<const time_span> spans, const units& unit) {
  return json_list(spans, ", ", [&](time_span span) {
    return "[" + unit.time(span.from) + ", " + unit.time(span.to) + "]";
  });
}

/// The keys that tie the numbers to dates, with their texts.
inline std::vector<std::pair<std::string, std::string>> calendar_labels(
    const std::optional<calendar>& dates) {
  if (!dates) return {};
  return {{"start", moment_text(dates->start, 'T')}, {"unit", unit_name(dates->unit)}};
}

inline std::string machine_json(const machine& data, const units& unit) {
  const auto row = [&](const std::vector<ticks>& times) { return json_times(times, unit); };
  std::string text = "{\"name\": " + json_string(data.name);
  if (!data.stage.empty()) text += json_member("stage", json_string(data.stage));
  if (data.count != 1) text += json_member("count", std::to_string(data.count));
  if (data.ready != 0) text += json_member("ready", unit.time(data.ready));
  if (data.buffer) text += json_member("buffer", std::to_string(*data.buffer));
  if (!data.resumes) text += json_member("resumes", "false");
  if (data.no_idle) text += json_member("no_idle", "true");
  if (!data.breaks.empty()) text += json_member("breaks", json_spans(data.breaks, unit));
  if (!data.first_setups.empty()) text += json_member("first_setups", row(data.first_setups));
  if (!data.setups.empty()) text += json_member("setups", json_list(data.setups, ",\n   ", row));
  return std::move(text) + "}";
}

inline std::string machines_json(std::span<const machine> machines, const units& unit) {
  const bool wide = std::any_of(machines.begin(), machines.end(), [](const machine& each) {
    return !each.setups.empty() || !each.first_setups.empty() || !each.breaks.empty();
  });
  return json_list(machines, wide ? ",\n  " : ", ",
                   [&](const machine& each) { return machine_json(each, unit); });
}

inline std::string lines_json(std::span<const plant_line> lines, const units& unit) {
  if (are_numbered(lines)) return std::to_string(lines.size());
  return json_list(lines, ",\n  ", [&](const plant_line& each) {
    return "{\"name\": " + json_string(each.name) +
           (each.machines.empty() ? ""
                                  : json_member("machines", machines_json(each.machines, unit))) +
           "}";
  });
}

/// `{...}` with the members that `write` gives the items.
template <class Items, class Write>
std::string json_object(const Items& items, std::string_view between, const Write& write) {
  std::string text = json_list(items, between, write);
  text.front() = '{';
  text.back() = '}';
  return text;
}

inline std::string plant_job_members(const plant_job& data, const units& unit) {
  const auto times = [&](const line_times& each) {
    return json_string(each.line) + ": " +
           (each.times.empty() ? "null" : json_times(each.times, unit));
  };
  return (data.times_on.empty()
              ? ""
              : json_member("times_on", json_object(data.times_on, ", ", times))) +
         (data.rejection_cost ? json_member("rejection_cost", unit.weight(*data.rejection_cost))
                              : "");
}

/// Without its closing brace.
inline std::string job_json(const job& data, const contract_terms& terms, const units& unit) {
  std::string text = "\n  {\"name\": " + json_string(data.name);
  text += json_member("times", json_times(data.times, unit));
  if (data.due) text += json_member("due", unit.time(*data.due));
  if (data.release != 0) text += json_member("release", unit.time(data.release));
  if (!data.lags.empty()) text += json_member("lags", json_times(data.lags, unit));
  for (const auto& [key, weight] : {std::pair{"tardiness_weight", data.tardiness_weight},
                                    std::pair{"earliness_weight", data.earliness_weight}}) {
    if (unit.weight(weight) != "1") text += json_member(key, unit.weight(weight));
  }
  for (const term_field& field : term_fields) {
    if (terms.*field.member) text += json_member(field.name(), field.text(terms, unit));
  }
  const auto limit = [&](std::optional<ticks> most) { return most ? unit.time(*most) : "null"; };
  if (!data.family.empty()) text += json_member("family", json_string(data.family));
  if (!data.min_lags.empty()) text += json_member("min_lags", json_times(data.min_lags, unit));
  if (!data.max_lags.empty())
    text += json_member("max_lags", json_list(data.max_lags, ", ", limit));
  if (data.deadline) text += json_member("deadline", unit.time(*data.deadline));
  if (!data.after.empty()) text += json_member("after", json_list(data.after, ", ", json_string));
  return text;
}

inline std::string shop_json(const instance_file& file) {
  const instance& shop = file.shop;
  const units& unit = file.units;
  const auto job_entry = [&](const job& each) {
    const auto j = static_cast<std::size_t>(&each - shop.jobs().data());
    return job_json(each, file.terms.empty() ? contract_terms{} : file.terms[j], unit) +
           (j < file.plant_jobs.size() ? plant_job_members(file.plant_jobs[j], unit) : "") + "}";
  };
  std::string text = R"({"format": "flowshop/1")";
  for (const auto& [key, label] : calendar_labels(file.calendar))
    text += json_member(key, json_string(label));
  if (!shop.families().empty()) {
    text += ",\n \"families\": " + json_list(shop.families(), ", ", json_string);
  }
  text += ",\n \"machines\": " + machines_json(shop.machines(), unit);
  if (file.overtaking) text += json_member("overtaking", "true");
  if (!file.lines.empty()) text += ",\n \"lines\": " + lines_json(file.lines, unit);
  return text + ",\n \"jobs\": " + json_list(shop.jobs(), ",", job_entry) + "}\n";
}

/// The names of a line's machines and, if they have any, their breaks up to `end`.
inline std::string stations_json(const shown_lines& lines, std::size_t line, ticks end,
                                 const units& unit, const std::string& between) {
  const std::vector<job_id> own = all_jobs(lines.machine_count() / lines.count());
  const auto name = [&](job_id m) {
    return json_string(lines.machine_name((line * own.size()) + m));
  };
  const auto breaks = [&](job_id m) {
    return json_spans(breaks_before(lines.machine_data((line * own.size()) + m), end), unit);
  };
  return between + "\"machines\": " + json_list(own, ", ", name) +
         (lines.shop(line).has_breaks() ? between + "\"breaks\": " + json_list(own, ",\n  ", breaks)
                                        : "");
}

inline std::string plan_json(const plant_rules& rules, const schedule& table, const units& unit) {
  const plan shown = plan_of(rules, table);
  const ticks end = latest_end(table);
  const auto names = [&](const std::vector<job_id>& jobs) {
    return json_list(jobs, ", ",
                     [&](job_id j) { return json_string(rules.shop().jobs()[j].name); });
  };
  const auto stations = [&](job_id l) {
    return "{\"name\": " + json_string(rules.name(l)) +
           stations_json(shown_lines(rules), l, end, unit, ", ") + "}";
  };
  const auto jobs = [&](job_id l) {
    return json_string(rules.name(l)) + ": " + names(shown.lines[l]);
  };
  const auto stage = [&](job_id k) { return json_string(rules.shop().stage_name(k)); };
  const std::vector<job_id> lines = all_jobs(rules.sequence_count());
  return (rules.has_overtaking()
              ? ",\n \"stages\": " + json_list(all_jobs(rules.shop().stage_count()), ", ", stage)
              : ",\n \"lines\": " + json_list(lines, ",\n  ", stations)) +
         ",\n \"plan\": " + json_object(lines, ",\n  ", jobs) +
         ",\n \"rejected\": " + names(shown.rejected);
}

/// The keys of a row with an entry for each stage, which is null where the job skips it.
inline std::string stage_members(const shown_lines& lines, const scheduled_job& row,
                                 const units& unit) {
  const std::vector<job_id> stages = all_jobs(row.end.size());
  const auto member = [&](const char* key, callback<std::string(job_id)> write) {
    return json_member(key, json_list(stages, ", ", [&](job_id k) {
                         return lines.visits(row, k) ? write(k) : "null";
                       }));
  };
  const auto setup = [&](job_id k) {
    return json_times(std::array{row.setup[k].from, row.setup[k].to}, unit);
  };
  return member(
             "machine",
             [&](job_id k) { return json_string(lines.machine_name(lines.machine_of(row, k))); }) +
         member("start", [&](job_id k) { return unit.time(row.start[k]); }) +
         member("end", [&](job_id k) { return unit.time(row.end[k]); }) +
         (row.setup.empty() ? "" : member("setup", setup));
}

inline std::string timetable_json(const shown_lines& lines, const schedule& table,
                                  const units& unit) {
  const instance& shop = lines.shop();
  const auto name = [&](const scheduled_job& row) {
    fetch_ahead(shop, static_cast<std::size_t>(&row - table.data()), table.size(),
                [&](std::size_t at) { return table[at].job; });
    return json_string(shop.jobs()[row.job].name);
  };
  const auto entry = [&](const scheduled_job& row) {
    std::string text = "\n  {\"name\": " + name(row);
    if (lines.stages() != nullptr) {
      text += stage_members(lines, row, unit);
    } else {
      if (lines.plant != nullptr)
        text += json_member("line", json_string(lines.plant->name(row.line)));
      text += json_member("start", json_times(row.start, unit));
      text += json_member("end", json_times(row.end, unit));
      if (row.leave != row.end) text += json_member("leave", json_times(row.leave, unit));
      if (!row.setup.empty()) text += json_member("setup", json_spans(row.setup, unit));
    }
    const job& data = lines.data(row);
    if (data.due) text += json_member("due", unit.time(*data.due));
    if (data.deadline) text += json_member("deadline", unit.time(*data.deadline));
    if (!data.family.empty()) text += json_member("family", json_string(data.family));
    return text + "}";
  };
  return stations_json(lines, 0, latest_end(table), unit, ",\n ") +
         (lines.plant != nullptr ? plan_json(*lines.plant, table, unit) : "") +
         ",\n \"sequence\": " + json_list(table, ", ", name) +
         ",\n \"jobs\": " + json_list(table, ",", entry);
}

}  // namespace detail

/// The instance as a "flowshop/1" file, which reads back unchanged.
[[nodiscard]] inline std::string instance_json(const instance& shop, const units& unit = {}) {
  return detail::shop_json({.shop = shop, .units = unit});
}

/// The same for all that a file holds: with its `terms`, its `calendar` and its plant.
[[nodiscard]] inline std::string instance_file_json(const instance_file& file) {
  detail::check_terms(file);
  return detail::shop_json(file);
}

/// A "flowshop-result/1" file for `best` and its timetable under `model`, an evaluator of a line or
/// a plant. `labels` become further keys, with text for values.
template <class Evaluator, class Cost, class Solution>
[[nodiscard]] std::string result_json(
    const Evaluator& model, const result<Cost, Solution>& best, const schedule& table,
    const units& unit = {}, const std::vector<std::pair<std::string, std::string>>& labels = {}) {
  using detail::json_member;
  using detail::json_string;
  std::string text = R"({"format": "flowshop-result/1")";
  text += json_member("status", json_string(to_string(best.status)));
  text += json_member("cost", unit.cost(best.cost, model.traits()));
  text += json_member("lower_bound", unit.cost(best.lower_bound, model.traits()));
  if (!best.missed.empty()) {
    const auto name = [&](job_id j) { return json_string(model.shop().jobs()[j].name); };
    text += json_member("missed", detail::json_list(best.missed, ", ", name));
  }
  for (const auto& [key, label] : labels)
    text += ",\n " + json_string(key) + ": " + json_string(label);
  text += ",\n \"stopped_by\": " + json_string(to_string(best.stopped_by));
  const auto time = [](seconds taken) {
    return decimal_text(std::chrono::duration_cast<std::chrono::microseconds>(taken).count(), 6);
  };
  text += json_member("seconds", time(best.elapsed));
  text += json_member("iterations", std::to_string(best.iterations));
  text += json_member("nodes", std::to_string(best.nodes));
  text += json_member("complete_schedules", std::to_string(best.complete_schedules));
  const auto method = [&](const method_report<Cost>& each) {
    return "\n  {\"name\": " + json_string(each.name) + json_member("seconds", time(each.time)) +
           json_member("improvements", std::to_string(each.improvements)) +
           json_member("bound_gain", unit.cost(each.bound_gain, model.traits())) + "}";
  };
  if (!best.methods.empty())
    text += ",\n \"methods\": " + detail::json_list(best.methods, ",", method);
  text += detail::timetable_json(detail::shown_lines::of(model), table, unit);
  return std::move(text) + "}\n";
}

}  // namespace flowshop
