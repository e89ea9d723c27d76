#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/notation/csv_cells.hpp>
#include <flowshop/io/timetable/operations_csv.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/io/units.hpp>

namespace flowshop::detail {

/// See `timetable_csv`. The columns have the names of the first line's machines.
inline std::string timetable_table(const shown_lines& lines, const schedule& table,
                                   const units& unit, const std::optional<calendar>& dates) {
  if (lines.stages() != nullptr) return operations_table(lines, table, unit, dates);
  if (lines.shop().has_stages()) {
    throw unsupported("the timetable of a shop of stages needs the rules of its plan_evaluator");
  }
  using row = const scheduled_job&;
  const instance& shop = lines.shop();
  const std::vector<job_id> rejected = lines.rejected(table);
  const auto when = [&](std::optional<ticks> time) {
    return time ? when_text(*time, unit, dates) : "";
  };
  const auto deviation = [&](row at, ticks sign) {
    const std::optional<ticks> due = lines.data(at).due;
    return due ? unit.time(std::max<ticks>(sign * (at.end.back() - *due), 0)) : "";
  };
  csv_columns<scheduled_job> columns;
  // The row of a job that is declined has no times.
  const auto add_timed = [&](const std::string& title, auto cell) {
    columns.add(title, [=](row at) { return at.end.empty() ? std::string() : cell(at); });
  };
  const auto add_on = [&](machine_id k, const std::string& what, auto cell) {
    add_timed(what + " " + shop.machines()[k].name, [=](row at) { return cell(at, k); });
  };
  columns.add("job", [&](row at) { return csv_name(lines.data(at).name); });
  if (lines.plant != nullptr) {
    add_timed("line", [&](row at) { return csv_name(lines.plant->name(at.line)); });
  }
  if (!rejected.empty())
    columns.add("declined", [](row at) { return at.end.empty() ? "yes" : ""; });
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    add_on(k, "start", [&](row at, machine_id i) { return when(at.start[i]); });
    add_on(k, "end", [&](row at, machine_id i) { return when(at.end[i]); });
  }
  if (shop.has_due_dates()) {
    columns.add("due", [&](row at) { return when(lines.data(at).due); });
    add_timed("earliness", [&](row at) { return deviation(at, -1); });
    add_timed("tardiness", [&](row at) { return deviation(at, 1); });
  }
  if (shop.has_deadlines()) {
    columns.add("deadline", [&](row at) { return when(lines.data(at).deadline); });
    add_timed("missed by", [&](row at) {
      return lines.data(at).deadline ? unit.time(missed_by(lines.shop(at.line), at)) : "";
    });
  }
  if (!shop.families().empty()) {
    columns.add("family", [&](row at) { return csv_name(lines.data(at).family); });
  }
  const auto setup_edge = [&](ticks time_span::* edge) {
    return [&, edge](row at, machine_id k) {
      const time_span setup = setup_of(at, k);
      return setup.from < setup.to ? when(setup.*edge) : "";
    };
  };
  const auto paused = [&](row at, machine_id k) { return unit.time(lines.paused_time(at, k)); };
  const bool blocks = has_blocking(table);
  for (machine_id k = 0; k < shop.machine_count(); ++k) {
    const auto is_set_up = [&](const instance& own) {
      return !own.machines()[k].setups.empty() || !own.machines()[k].first_setups.empty();
    };
    const auto pauses = [&](const instance& own) {
      return !own.machines()[k].breaks.empty() && own.machines()[k].resumes;
    };
    if (lines.any(is_set_up)) {
      add_on(k, "setup start", setup_edge(&time_span::from));
      add_on(k, "setup end", setup_edge(&time_span::to));
    }
    if (lines.any(pauses)) add_on(k, "paused", paused);
    if (blocks) add_on(k, "leave", [&](row at, machine_id i) { return when(at.leave[i]); });
  }
  if (rejected.empty()) return marked_if_needed(columns.text(table));
  schedule all = table;
  for (const job_id job : rejected) all.emplace_back().job = job;
  return marked_if_needed(columns.text(all));
}

}  // namespace flowshop::detail
