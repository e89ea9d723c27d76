#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/table/headers.hpp>
#include <flowshop/io/term_fields.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>

namespace flowshop {
namespace detail {

/// In quotes if a reader with any of the usual separators could otherwise change it.
inline std::string csv_quoted(std::string_view text) {
  if (text.find_first_of(",;|\"\t\r\n") == std::string_view::npos && trim(text) == text) {
    return std::string(text);
  }
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + "\"";
}

inline std::string csv_name(const std::string& name) {
  return csv_quoted(needs_apostrophe(name) ? "'" + name : name);
}

/// Excel takes a file for UTF-8 only if it is marked.
inline std::string marked_if_needed(std::string text) {
  if (!is_ascii(text)) text.insert(0, "\xEF\xBB\xBF");
  return text;
}

inline std::string job_table(const instance& shop, const units& unit,
                             std::span<const contract_terms> terms) {
  const auto has_lags = [](const job& each) { return !each.lags.empty(); };
  const bool lagged = std::any_of(shop.jobs().begin(), shop.jobs().end(), has_lags);
  const std::size_t lags = lagged ? shop.machine_count() - 1 : 0;
  std::string text = "job";
  std::string ready = "ready";
  bool all_ready = true;
  for (const machine& each : shop.machines()) {
    text += "," + csv_quoted("time: " + each.name);
    ready += "," + unit.time(each.ready);
    all_ready = all_ready && each.ready == 0;
  }
  for (machine_id k = 0; k < lags; ++k) {
    text += "," + csv_quoted("lag: " + shop.machines()[k].name);
  }
  text += ",due,release,tardiness_weight,earliness_weight";
  const std::vector<term_field> fields = fields_in(terms);
  for (const term_field& field : fields) text += "," + field.name();
  text += '\n';
  for (job_id j = 0; j < shop.job_count(); ++j) {
    const job& each = shop.jobs()[j];
    text += csv_name(each.name);
    for (const ticks time : each.times) text += "," + unit.time(time);
    for (const ticks lag : each.lags) text += "," + unit.time(lag);
    text.append(lags - each.lags.size(), ',');
    text += "," + (each.due ? unit.time(*each.due) : "") + "," + unit.time(each.release) + "," +
            unit.weight(each.tardiness_weight) + "," + unit.weight(each.earliness_weight);
    for (const term_field& field : fields) text += "," + field.text(terms[j], unit);
    text += '\n';
  }
  if (!all_ready) text += ready + std::string(lags + 4 + fields.size(), ',') + "\n";
  return marked_if_needed(std::move(text));
}

}  // namespace detail

/// The jobs' names as `parse_sequence` takes them.
[[nodiscard]] inline std::string sequence_text(const instance& shop, sequence_view sequence) {
  std::string text;
  for (const job_id j : sequence) {
    text += (text.empty() ? "" : ",") + detail::csv_quoted(shop.jobs()[j].name);
  }
  return text;
}

/// The instance as a table with a row per job, which reads back unchanged, but for carriage returns
/// and zero bytes in names: only JSON keeps those.
[[nodiscard]] inline std::string instance_csv(const instance& shop, const units& unit = {}) {
  return detail::job_table(shop, unit, {});
}

/// The same for all that a file holds: with a column for each of its `terms`.
[[nodiscard]] inline std::string instance_file_csv(const instance_file& file) {
  detail::check_terms(file);
  return detail::job_table(file.shop, file.units, file.terms);
}

/// A row per job in sequence order: its start and end on each machine, then its due date,
/// earliness and tardiness if any job has a due date.
[[nodiscard]] inline std::string timetable_csv(const instance& shop, const schedule& table,
                                               const units& unit = {}) {
  std::string text = "job";
  for (const machine& each : shop.machines()) {
    text += "," + detail::csv_quoted("start " + each.name);
    text += "," + detail::csv_quoted("end " + each.name);
  }
  text += shop.has_due_dates() ? ",due,earliness,tardiness\n" : "\n";
  for (const scheduled_job& row : table) {
    const job& data = shop.jobs()[row.job];
    text += detail::csv_name(data.name);
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      text += "," + unit.time(row.start[k]) + "," + unit.time(row.end[k]);
    }
    if (data.due) {
      const ticks late = row.end.back() - *data.due;
      text += "," + unit.time(*data.due) + "," + unit.time(std::max<ticks>(-late, 0)) + "," +
              unit.time(std::max<ticks>(late, 0));
    } else if (shop.has_due_dates()) {
      text += ",,,";
    }
    text += '\n';
  }
  return detail::marked_if_needed(std::move(text));
}

}  // namespace flowshop
