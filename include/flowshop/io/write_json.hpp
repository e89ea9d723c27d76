#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/term_fields.hpp>
#include <flowshop/io/text.hpp>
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
  return json_list(times, ", ", [&](ticks time) { return unit.time(time); });
}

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
  return text + "}";
}

inline std::string shop_json(const instance& shop, const units& unit,
                             std::span<const contract_terms> terms) {
  const auto machine_entry = [&](const machine& each) {
    return "{\"name\": " + json_string(each.name) +
           (each.ready == 0 ? "" : json_member("ready", unit.time(each.ready))) + "}";
  };
  const auto job_entry = [&](const job& each) {
    const auto j = static_cast<std::size_t>(&each - shop.jobs().data());
    return job_json(each, terms.empty() ? contract_terms{} : terms[j], unit);
  };
  return "{\"format\": \"flowshop/1\",\n \"machines\": " +
         json_list(shop.machines(), ", ", machine_entry) +
         ",\n \"jobs\": " + json_list(shop.jobs(), ",", job_entry) + "}\n";
}

inline std::string timetable_json(const instance& shop, const schedule& table, const units& unit) {
  const auto name = [&](const scheduled_job& row) {
    return json_string(shop.jobs()[row.job].name);
  };
  const auto machine_name = [](const machine& each) { return json_string(each.name); };
  const auto entry = [&](const scheduled_job& row) {
    std::string text = "\n  {\"name\": " + name(row);
    text += json_member("start", json_times(row.start, unit));
    text += json_member("end", json_times(row.end, unit));
    if (row.leave != row.end) text += json_member("leave", json_times(row.leave, unit));
    if (const auto& due = shop.jobs()[row.job].due) text += json_member("due", unit.time(*due));
    return text + "}";
  };
  return ",\n \"machines\": " + json_list(shop.machines(), ", ", machine_name) +
         ",\n \"sequence\": " + json_list(table, ", ", name) +
         ",\n \"jobs\": " + json_list(table, ",", entry);
}

}  // namespace detail

/// The instance as a "flowshop/1" file, which reads back unchanged.
[[nodiscard]] inline std::string instance_json(const instance& shop, const units& unit = {}) {
  return detail::shop_json(shop, unit, {});
}

/// The same for all that a file holds: with its `terms`.
[[nodiscard]] inline std::string instance_file_json(const instance_file& file) {
  detail::check_terms(file);
  return detail::shop_json(file.shop, file.units, file.terms);
}

/// A "flowshop-result/1" file for `best` and its timetable under the evaluator `model`. `labels`
/// become further keys, with text for values.
template <class Evaluator, class Cost>
[[nodiscard]] std::string result_json(
    const Evaluator& model, const result<Cost>& best, const schedule& table, const units& unit = {},
    const std::vector<std::pair<std::string, std::string>>& labels = {}) {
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
  text += json_member("seconds", decimal_text(static_cast<ticks>(best.elapsed.count() * 1e6), 6));
  text += json_member("iterations", std::to_string(best.iterations));
  text += json_member("nodes", std::to_string(best.nodes));
  text += json_member("complete_schedules", std::to_string(best.complete_schedules));
  text += detail::timetable_json(model.shop(), table, unit);
  return std::move(text) + "}\n";
}

}  // namespace flowshop
