#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/reading/term_fields.hpp>
#include <flowshop/io/table/header.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>

namespace flowshop {
namespace detail {

inline std::string always_quoted(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + "\"";
}

/// In quotes if a reader with any of the usual separators could otherwise change it.
inline std::string csv_quoted(std::string_view text) {
  const bool plain =
      text.find_first_of(",;|\"\t\r\n") == std::string_view::npos && trim(text) == text;
  return plain ? std::string(text) : always_quoted(text);
}

inline std::string csv_name(const std::string& name) {
  return csv_quoted(needs_apostrophe(name) ? "'" + name : name);
}

/// Excel takes a file for UTF-8 only if it is marked.
inline std::string marked_if_needed(std::string text) {
  if (!is_ascii(text)) text.insert(0, "\xEF\xBB\xBF");
  return text;
}

/// The columns of a table with a row per item.
template <class Item>
class csv_columns {
 public:
  void add(const std::string& title, std::function<std::string(const Item&)> cell) {
    titles_ += (cells_.empty() ? "" : ",") + csv_quoted(title);
    cells_.push_back(std::move(cell));
  }

  [[nodiscard]] std::size_t count() const { return cells_.size(); }

  [[nodiscard]] std::string text(std::span<const Item> items) const {
    std::string lines = titles_ + '\n';
    for (const Item& item : items) {
      for (const auto& cell : cells_) lines.append(cell(item)).push_back(',');
      lines.back() = '\n';
    }
    return lines;
  }

 private:
  std::string titles_;
  std::vector<std::function<std::string(const Item&)>> cells_;
};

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

inline std::string job_table(const instance& shop, const units& unit,
                             std::span<const contract_terms> terms) {
  refuse_in_table(shop.has_setups(), "set-ups");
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
  return detail::job_table(shop, unit, {});
}

/// The same for all that a file holds: with a column for each of its `terms`. Throws `unsupported`
/// for a `calendar` too.
[[nodiscard]] inline std::string instance_file_csv(const instance_file& file) {
  detail::check_terms(file);
  detail::refuse_in_table(file.calendar.has_value(), "the start of the plan");
  return detail::job_table(file.shop, file.units, file.terms);
}

/// A row per job in sequence order: its start and end on each machine; then, where there are any,
/// its due date, earliness and tardiness, its deadline, family, set-ups, pauses for breaks and the
/// times at which it leaves. With `dates`, points in time are dates.
[[nodiscard]] inline std::string timetable_csv(const instance& shop, const schedule& table,
                                               const units& unit = {},
                                               const std::optional<calendar>& dates = {}) {
  using row = const scheduled_job&;
  const auto data = [&](row at) -> const job& { return shop.jobs()[at.job]; };
  const auto when = [&](std::optional<ticks> time) {
    return time ? detail::when_text(*time, unit, dates) : "";
  };
  const auto deviation = [&](row at, ticks sign) {
    const std::optional<ticks> due = data(at).due;
    return due ? unit.time(std::max<ticks>(sign * (at.end.back() - *due), 0)) : "";
  };
  detail::csv_columns<scheduled_job> columns;
  const auto add_on = [&](machine_id k, const std::string& what, auto cell) {
    columns.add(what + " " + shop.machines()[k].name, [=](row at) { return cell(at, k); });
  };
  columns.add("job", [&](row at) { return detail::csv_name(data(at).name); });
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    add_on(k, "start", [&](row at, machine_id i) { return when(at.start[i]); });
    add_on(k, "end", [&](row at, machine_id i) { return when(at.end[i]); });
  }
  if (shop.has_due_dates()) {
    columns.add("due", [&](row at) { return when(data(at).due); });
    columns.add("earliness", [&](row at) { return deviation(at, -1); });
    columns.add("tardiness", [&](row at) { return deviation(at, 1); });
  }
  if (shop.has_deadlines()) {
    columns.add("deadline", [&](row at) { return when(data(at).deadline); });
    columns.add("missed by", [&](row at) {
      return data(at).deadline ? unit.time(detail::missed_by(shop, at)) : "";
    });
  }
  if (!shop.families().empty()) {
    columns.add("family", [&](row at) { return detail::csv_name(data(at).family); });
  }
  const auto setup_edge = [&](ticks time_span::* edge) {
    return [&, edge](row at, machine_id k) {
      const time_span setup = detail::setup_of(at, k);
      return setup.from < setup.to ? when(setup.*edge) : "";
    };
  };
  const auto paused = [&](row at, machine_id k) {
    return unit.time(detail::paused_time(shop, at, k));
  };
  const bool blocks = detail::has_blocking(table);
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    const machine& station = shop.machines()[k];
    if (!station.setups.empty() || !station.first_setups.empty()) {
      add_on(k, "setup start", setup_edge(&time_span::from));
      add_on(k, "setup end", setup_edge(&time_span::to));
    }
    if (!station.breaks.empty() && station.resumes) add_on(k, "paused", paused);
    if (blocks) add_on(k, "leave", [&](row at, machine_id i) { return when(at.leave[i]); });
  }
  return detail::marked_if_needed(columns.text(table));
}

}  // namespace flowshop
