#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/notation/csv_cells.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/io/units.hpp>

namespace flowshop::detail {

/// A row for each operation, machine by machine and in their order, and then one for each job that
/// is declined.
inline std::string operations_table(const shown_lines& lines, const schedule& table,
                                    const units& unit, const std::optional<calendar>& dates,
                                    std::span<const text_column> others = {}) {
  struct entry {
    job_id job;
    const scheduled_job* row = nullptr;
    std::size_t k = 0;
  };
  std::vector<entry> entries;
  const std::vector<std::vector<job_id>> rows = lines.rows_by_machine(table);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (const job_id i : rows[r]) entries.push_back({table[i].job, &table[i], lines.stage_of(r)});
  }
  const std::vector<job_id> rejected = lines.rejected(table);
  for (const job_id job : rejected) entries.push_back({job});

  const instance& shop = lines.shop();
  const auto data = [&](const entry& at) -> const job& { return shop.jobs()[at.job]; };
  const auto when = [&](std::optional<ticks> time) {
    return time ? when_text(*time, unit, dates) : "";
  };
  csv_columns<entry> columns;
  const auto add = [&](const char* title, auto cell) {
    columns.add(title,
                [=](const entry& at) { return at.row ? cell(*at.row, at.k) : std::string(); });
  };
  using row = const scheduled_job&;
  columns.add("job", [&](const entry& at) { return csv_name(data(at).name); });
  if (lines.count() > 1) {
    add("line", [&](row at, std::size_t) { return csv_name(lines.plant->name(at.line)); });
  }
  add("machine",
      [&](row at, std::size_t k) { return csv_name(lines.machine_name(lines.machine_of(at, k))); });
  if (shop.has_stages())
    add("stage", [&](row, std::size_t k) { return csv_name(shop.stage_name(k)); });
  if (!rejected.empty())
    columns.add("declined", [](const entry& at) { return at.row ? "" : "yes"; });
  add("start", [&](row at, std::size_t k) { return when(at.start[k]); });
  add("end", [&](row at, std::size_t k) { return when(at.end[k]); });
  if (lines.any([](const instance& own) { return own.has_setups(); })) {
    const auto edge = [&](ticks time_span::* end) {
      return [&, end](row at, std::size_t k) {
        const time_span setup = setup_of(at, k);
        return setup.from < setup.to ? when(setup.*end) : "";
      };
    };
    add("setup start", edge(&time_span::from));
    add("setup end", edge(&time_span::to));
  }
  if (lines.any([](const instance& own) { return own.has_breaks(); })) {
    add("paused", [&](row at, std::size_t k) { return unit.time(lines.paused_time(at, k)); });
  }
  if (has_blocking(table)) add("leave", [&](row at, std::size_t k) { return when(at.leave[k]); });
  if (!shop.families().empty()) {
    columns.add("family", [&](const entry& at) { return csv_name(data(at).family); });
  }
  add("completion", [&](row at, std::size_t) { return when(at.end.back()); });
  if (shop.has_due_dates()) {
    columns.add("due", [&](const entry& at) { return when(data(at).due); });
    add("tardiness", [&](row at, std::size_t) {
      const std::optional<ticks> due = lines.data(at).due;
      return due ? unit.time(std::max<ticks>(at.end.back() - *due, 0)) : "";
    });
  }
  if (shop.has_deadlines()) {
    columns.add("deadline", [&](const entry& at) { return when(data(at).deadline); });
  }
  for (const text_column& each : others) {
    columns.add(csv_name(each.title),
                [&](const entry& at) { return csv_name(each.cells.at(at.job)); });
  }
  return marked_if_needed(columns.text(entries));
}

}  // namespace flowshop::detail
