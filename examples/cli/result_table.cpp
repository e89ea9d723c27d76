#include <algorithm>
#include <cmath>

#include <flowshop/io/text.hpp>
#include <flowshop/io/write_csv.hpp>

#include "report.hpp"

namespace flowshop::cli {
namespace {

using row_of_text = std::vector<std::string>;

constexpr std::size_t most_machines_shown = 6;

// The first column to the left, the numbers to the right.
std::string aligned(const std::vector<row_of_text>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const row_of_text& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], display_width(row[i]));
    }
  }
  std::string text;
  for (const row_of_text& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t padding = widths[i] - display_width(row[i]);
      if (i == 0) text.append(row[i]).append(padding, ' ');
      if (i > 0) text.append(padding + 2, ' ').append(row[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

row_of_text heading(const problem& task) {
  const instance& shop = task.file.shop;
  row_of_text cells{"job", "start", "end"};
  if (shop.machine_count() <= most_machines_shown) {
    cells.resize(1);
    for (const machine& each : shop.machines()) cells.push_back(printable(each.name, 20));
  }
  if (shop.has_due_dates()) cells.insert(cells.end(), {"due", "early", "late"});
  for (const term_choice& term : task.model.terms) {
    if (term.value.empty()) cells.push_back(term.field.name());
  }
  if (task.model.objective != "makespan") cells.emplace_back("cost");
  return cells;
}

row_of_text job_row(const problem& task, const scheduled_job& row) {
  const instance& shop = task.file.shop;
  const units& unit = task.file.units;
  const job& data = shop.jobs()[row.job];
  const ticks end = row.end.back();
  row_of_text cells{printable(data.name, 40), unit.time(row.start.front()), unit.time(end)};
  if (shop.machine_count() <= most_machines_shown) {
    cells.resize(1);
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      cells.push_back(unit.time(row.start[k]) + "-" + unit.time(row.end[k]));
    }
  }
  if (shop.has_due_dates()) {
    const ticks late = end - data.due.value_or(end);
    cells.insert(cells.end(), {data.due ? unit.time(*data.due) : "",
                               late < 0 ? unit.time(-late) : "", late > 0 ? unit.time(late) : ""});
  }
  for (const term_choice& term : task.model.terms) {
    if (term.value.empty()) cells.push_back(term.field.text(task.file.terms[row.job], unit));
  }
  if (task.model.objective != "makespan") {
    cells.push_back(task.cost_text(task.evaluator.plain_cost(row.job, end)));
  }
  return cells;
}

}  // namespace

std::string cost_summary(const problem& task, const result<cost>& best) {
  const std::string text = "cost " + task.cost_text(best.cost);
  if (best.status == status::optimal) return text + ", proved optimal";
  if (!best.missed.empty()) {
    return text + ", " + std::to_string(best.missed.size()) + " deadline" +
           (best.missed.size() == 1 ? "" : "s") + " missed, " +
           (best.status == status::infeasible ? "proved infeasible" : "feasibility unknown");
  }
  // Rounded up, so that a gap never shows as 0.
  const double gap = std::ceil(1e4 * static_cast<double>(best.cost - best.lower_bound) /
                               static_cast<double>(best.cost));
  return text + ", lower bound " + task.cost_text(best.lower_bound) + ", gap " +
         decimal_text(static_cast<std::int64_t>(gap), 2) + "%";
}

std::string result_table(const problem& task, const result<cost>& best, const schedule& table) {
  std::vector<row_of_text> rows{heading(task)};
  for (const scheduled_job& row : table) rows.push_back(job_row(task, row));
  return aligned(rows) + "\nsequence  " + printable(sequence_text(task.file.shop, best.sequence)) +
         "\nmodel     " + task.model.text() + "\nresult    " + cost_summary(task, best) + "\n";
}

}  // namespace flowshop::cli
