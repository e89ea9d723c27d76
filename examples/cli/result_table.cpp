#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <functional>
#include <sstream>
#include <utility>

#include <flowshop/io/calendar.hpp>
#include <flowshop/io/text.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/write_csv.hpp>

#include "aligned_cells.hpp"
#include "report.hpp"

namespace flowshop::cli {
namespace {

// "20-45", or "2027-03-04 13:00-07:00+1" for what ends on the next day.
std::string span_text(const instance_file& file, time_span span) {
  if (!file.calendar) return file.units.time(span.from) + "-" + file.units.time(span.to);
  const auto from = file.calendar->moment(span.from, file.units);
  const auto to = file.calendar->moment(span.to, file.units);
  const auto days = (detail::day_of(to) - detail::day_of(from)).count();
  return detail::moment_text(from) + "-" + detail::clock_text(to) +
         (days == 0 ? "" : "+" + std::to_string(days));
}

// A date that is due by the end of a day shows that day.
std::string limit_text(const instance_file& file, std::optional<ticks> time) {
  if (!time || !file.calendar) return time ? file.units.time(*time) : "";
  const auto moment = file.calendar->moment(*time, file.units);
  if (moment != detail::day_of(moment)) return detail::moment_text(moment);
  return detail::day_text(moment - std::chrono::days(1)) + " 24:00";
}

class job_table {
 public:
  job_table(const problem& task, const schedule& table)
      : task_(task), file_(task.file), lines_(task.lines()), shop_(lines_.shop()), table_(table) {
    add("job", [&](row at) { return printable(data(at).name, 40); });
    if (lines_.count() > 1)
      add("line", [&](row at) { return printable(lines_.plant->name(at.line), 20); });
    if (!shop_.families().empty())
      add("family", [&](row at) { return printable(data(at).family, 20); });
    add_operations();
    add_delays();
    add_costs();
  }

  [[nodiscard]] std::string text(const std::string& more) const {
    aligned_cells cells(columns_.size());
    for (const column& each : columns_) cells.add(each.title);
    for (std::size_t i = 0; i < table_.size(); ++i) {
      detail::fetch_ahead(shop_, i, table_.size(), [&](std::size_t at) { return table_[at].job; });
      for (const column& each : columns_) cells.add(each.cell(table_[i]));
    }
    return cells.text(more);
  }

 private:
  using row = const scheduled_job&;

  struct column {
    std::string title;
    std::function<std::string(row)> cell;
  };

  [[nodiscard]] const job& data(row at) const { return shop_.jobs()[at.job]; }
  [[nodiscard]] std::string if_any(ticks time) const {
    return time > 0 ? file_.units.time(time) : "";
  }

  void add(const std::string& title, std::function<std::string(row)> cell) {
    columns_.push_back({title, std::move(cell)});
  }

  void add_operations() {
    if (shop_.stage_count() > (file_.calendar ? 4 : 6) - (shop_.has_stages() ? 1U : 0U)) {
      const auto when = [&](ticks time) {
        return detail::when_text(time, file_.units, file_.calendar);
      };
      add("start", [this, when](row at) {
        std::size_t k = 0;
        while (!lines_.visits(at, k)) ++k;
        return when(at.start[k]);
      });
      return add("end", [when](row at) { return when(at.end.back()); });
    }
    for (std::size_t k = 0; k < shop_.stage_count(); ++k) {
      const bool several =
          lines_.stages() != nullptr && lines_.stages()->stages[k].machines.size() > 1;
      add(printable(shop_.stage_name(k), 20), [this, k, several](row at) -> std::string {
        if (!lines_.visits(at, k)) return "-";
        return (several ? printable(lines_.machine_name(lines_.machine_of(at, k)), 20) + ": "
                        : "") +
               span_text(file_, {at.start[k], at.end[k]});
      });
    }
  }

  // Each summed over the machines.
  void add_delays() {
    const auto add_sum = [&](const char* title, const auto& time) {
      add(title, [this, time](row at) {
        ticks sum = 0;
        for (std::size_t k = 0; k < shop_.stage_count(); ++k)
          sum += lines_.visits(at, k) ? time(at, k) : 0;
        return if_any(sum);
      });
    };
    if (lines_.any([](const instance& own) { return own.has_setups(); })) {
      std::vector<std::vector<time_span>> breaks;
      const ticks end = detail::latest_end(table_);
      for (const machine* each : lines_.machines())
        breaks.push_back(detail::breaks_before(*each, end));
      add_sum("set-up", [this, breaks](row at, machine_id k) {
        const std::vector<time_span>& own = breaks[lines_.machine_of(at, k)];
        ticks sum = 0;
        for (const time_span part : detail::between_breaks(detail::setup_of(at, k), own)) {
          sum += part.to - part.from;
        }
        return sum;
      });
    }
    if (lines_.any([](const instance& own) { return own.has_breaks(); })) {
      add_sum("paused", [&](row at, machine_id k) { return lines_.paused_time(at, k); });
    }
    if (detail::has_blocking(table_)) {
      add_sum("blocked", [](row at, machine_id k) { return at.leave[k] - at.end[k]; });
    }
  }

  void add_costs() {
    if (shop_.has_deadlines()) {
      add("deadline", [&](row at) { return limit_text(file_, data(at).deadline); });
    }
    if (shop_.has_due_dates()) {
      const auto late = [&](row at) {
        return at.end.back() - data(at).due.value_or(at.end.back());
      };
      add("due", [&](row at) { return limit_text(file_, data(at).due); });
      add("early", [this, late](row at) { return if_any(-late(at)); });
      add("late", [this, late](row at) { return if_any(late(at)); });
    }
    for (const term_choice& term : task_.model.terms) {
      if (!term.value.empty()) continue;
      add(term.field.name(),
          [&](row at) { return term.field.text(file_.terms[at.job], file_.units); });
    }
    if (task_.model.objective == "makespan") return;
    add("cost",
        [&](row at) { return task_.cost_text(task_.evaluator.plain_cost(at.job, at.end.back())); });
  }

  const problem& task_;
  const instance_file& file_;
  detail::shown_lines lines_;
  const instance& shop_;
  const schedule& table_;
  std::vector<column> columns_;
};

// The sequence, or that of each line or machine and what is declined.
std::string plan_text(const problem& task, const plan& shown) {
  constexpr std::size_t label_width = 8;
  const auto entry = [&](const std::string& label, const std::vector<job_id>& jobs) {
    const std::size_t padding = label_width - std::min(label_width, display_width(label));
    return "\n" + label + std::string(padding + 2, ' ') +
           (jobs.empty() ? "(none)" : printable(sequence_text(task.file.shop, jobs)));
  };
  if (!task.plant) return entry("sequence", shown.lines[0]);
  std::string text;
  for (std::size_t l = 0; l < shown.lines.size(); ++l) {
    text += entry((task.plant->rules().has_overtaking() ? "" : "line ") +
                      printable(task.plant->rules().name(l)),
                  shown.lines[l]);
  }
  if (shown.rejected.empty()) return text;
  std::vector<job_id> declined = shown.rejected;
  std::ranges::sort(declined);
  cost paid = 0;
  for (const job_id job : declined) paid += task.plant->rejection_cost(job);
  return text + entry("declined", declined) + ", at a cost of " + task.cost_text(paid);
}

// The lines on the calendar and on missed deadlines, where there are any.
std::string remarks(const instance_file& file, const schedule& table) {
  std::string text;
  if (file.calendar) {
    text += "\ntimes     " + detail::unit_name(file.calendar->unit) + " from " +
            detail::moment_text(file.calendar->start) + "; +1 is the next day";
  }
  std::vector<std::string> missed;
  for (const scheduled_job& row : table) {
    if (const ticks time = detail::missed_by(file.shop, row); time > 0) {
      missed.push_back(printable(file.shop.jobs()[row.job].name) + " by " + file.units.time(time));
    }
  }
  return missed.empty() ? text : text + "\nmissed    the deadline of " + listed(missed);
}

// Only after a search: a rule's schedule may well be poor.
std::string gap_remark(const outcome& best) {
  const bool wide = best.cost - best.lower_bound > best.cost / 10;
  if (best.status != status::feasible || !wide || best.iterations == 0) return "";
  return "\n          The bound may be the loose side, rather than the schedule.";
}

}  // namespace

std::string cost_summary(const problem& task, const outcome& best) {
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

std::string result_table(const problem& task, const outcome& best, const schedule& table) {
  return job_table(task, table)
      .text(plan_text(task, best.sequence) + "\nmodel     " + task.model.text() +
            remarks(task.file, table) + "\nresult    " + cost_summary(task, best) +
            gap_remark(best) + "\n");
}

std::vector<std::string> methods_table(const problem& task, const outcome& best) {
  aligned_cells cells({"method", "seconds", "improvements", "bound gain"});
  for (const method_report<cost>& each : best.methods) {
    cells.add_row({each.name, seconds_text(each.time), std::to_string(each.improvements),
                   task.cost_text(each.bound_gain)});
  }
  std::vector<std::string> lines;
  std::istringstream text(cells.text(""));
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  return lines;
}

std::string seconds_text(seconds time) {
  return decimal_text(std::chrono::duration_cast<std::chrono::milliseconds>(time).count(), 3);
}

}  // namespace flowshop::cli
