#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/text.hpp>
#include <flowshop/io/timetable/inserted_idle.hpp>
#include <flowshop/io/timetable/parts.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/io/timetable/stoppages.hpp>
#include <flowshop/io/timetable/svg.hpp>
#include <flowshop/io/timetable/time_axis.hpp>
#include <flowshop/io/units.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/timing/check.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// What a chart says beside its bars.
struct gantt_options {
  std::string title{};
  flowshop::units units{};
  std::optional<flowshop::calendar> calendar{};  ///< With it, points in time are dates.
  std::optional<ticks> now{};                    ///< Drawn as a line.
  bool colour_by_family = false;
};

// NOLINTEND(readability-redundant-member-init)

namespace detail {

/// The machines' rows and, below them, a bar from each job's completion to its due date, and
/// its deadline.
class gantt_chart {
 public:
  /// `table` has the rows of all lines, about in the order of their completions.
  gantt_chart(const shown_lines& lines, const schedule& table, const gantt_options& options)
      : lines_(lines),
        shop_(lines.shop()),
        stations_(lines.machines()),
        table_(table),
        options_(options),
        axis_(stations_, span_shown(), options.units, options.calendar),
        top_(options.calendar ? 70 : 56) {
    measure();
    assign_lanes();
  }

  /// `parts` has each line's own rows, in their order; with overtaking, nothing.
  std::string draw(std::span<const schedule> parts) && {
    draw_axis();
    for (const schedule& part : parts) draw_waits(part);
    if (lines_.stages() != nullptr) draw_waits(*lines_.stages());
    for (std::size_t i = 0; i < table_.size(); ++i) draw_job(i);
    draw_now();
    draw_legend();
    double height = bottom() + 62;
    height += draw_families(height - 6);
    height += draw_declined(height + 6);
    return std::move(svg_).finish(left_ + width_ + 24, height, options_.title);
  }

 private:
  static constexpr double lane_pitch = 17;
  static constexpr double line_gap = 14;
  static constexpr std::size_t most_lanes = 30;
  static constexpr std::size_t longest_name = 24;
  static constexpr std::size_t longest_upright = 10;
  static constexpr std::size_t most_stems = 100;

  struct mark {
    const char* style;
    const char* meaning;
    bool used = false;
  };

  [[nodiscard]] ticks span_shown() const {
    const ticks makespan = latest_end(table_);
    ticks latest = makespan;
    for (std::size_t i = 0; i < table_.size(); ++i) {
      latest = std::max({latest, job_at(i).due.value_or(0), job_at(i).deadline.value_or(0)});
    }
    return std::max<ticks>(1, std::min(latest, makespan + (makespan / 4)));
  }

  void measure() {
    std::vector<ticks> work(shop_.stage_count());
    for (const scheduled_job& row : table_) {
      for (std::size_t k = 0; k < work.size(); ++k) work[k] += lines_.time(row, k);
    }
    // Wide enough for a name on the quickest stage's average operation, within reason.
    const auto jobs = static_cast<double>(std::max<std::size_t>(table_.size(), 1));
    const double mean = static_cast<double>(std::ranges::min(work) + 1) / jobs;
    width_ = std::clamp(std::min(14 * axis_.place(axis_.span()) / mean, 30 * jobs), 960.0, 24000.0);
    pitch_ = stations_.size() <= 12 ? 38 : 24;
    make_room_for_names(width_ * mean / axis_.place(axis_.span()));
    for (std::size_t r = 0; r < stations_.size(); ++r) {
      left_ = std::max(left_, 22 + (1.2 * text_width(row_name(r))));
      breaks_.push_back(breaks_before(*stations_[r], axis_.span()));
    }
  }

  // A name that is wider than the usual `bar` stands upright in it. Failing that, a number may
  // stand for a name that begins as most do.
  void make_room_for_names(double bar) {
    std::size_t longest = 0;
    std::map<std::string_view, std::size_t> stems;
    for (std::size_t i = 0; i < table_.size(); ++i) {
      const std::size_t width = display_width(job_at(i).name);
      if (width <= longest_upright) longest = std::max(longest, width);
      const std::string_view stem = svg_writer::stem_of(job_at(i).name);
      if (stems.size() < most_stems || stems.contains(stem)) ++stems[stem];
    }
    const double needed = (svg_writer::letter_width * static_cast<double>(longest)) + 2;
    if (stations_.size() <= 12 && bar < 2 * needed) pitch_ = std::max(pitch_, needed + 10);
    if (!stems.empty())
      usual_stem_ =
          std::ranges::max_element(stems, {}, [](const auto& each) { return each.second; })->first;
  }

  // The chart's rows are the machines. A gap parts two lines, or two stages of several machines.
  [[nodiscard]] std::size_t block_of(std::size_t r) const {
    return stations_.size() > lines_.count() * shop_.stage_count() ? lines_.stage_of(r)
                                                                   : lines_.line_of(r);
  }
  [[nodiscard]] std::string row_name(std::size_t r) const {
    std::string name = printable(lines_.machine_name(r), longest_name);
    if (lines_.count() == 1) return name;
    const std::string& line = lines_.plant->name(lines_.line_of(r));
    const bool is_number = line.find_first_not_of("0123456789") == std::string::npos;
    return (is_number ? "line " : "") + printable(line, longest_name) + ": " + name;
  }

  [[nodiscard]] double x(ticks time) const {
    return left_ + (width_ * axis_.place(time) / axis_.place(axis_.span()));
  }
  [[nodiscard]] double y(std::size_t r) const {
    const std::size_t gaps = block_of(std::min(r, stations_.size() - 1));
    return top_ + (pitch_ * static_cast<double>(r)) + (line_gap * static_cast<double>(gaps));
  }
  [[nodiscard]] double lane_y(std::size_t lane) const {
    return y(stations_.size()) + 10 + (lane_pitch * static_cast<double>(lane));
  }
  [[nodiscard]] double bottom() const { return lane_y(lane_count_) - (lane_count_ == 0 ? 10 : 4); }
  [[nodiscard]] box on_machine(std::size_t r, ticks from, ticks to) const {
    return {x(from), y(r), std::max(x(to) - x(from), 0.6), pitch_ - 10};
  }
  [[nodiscard]] std::string time(ticks value) const { return options_.units.time(value); }
  [[nodiscard]] std::string when(ticks value) const {
    return when_text(value, options_.units, options_.calendar);
  }
  [[nodiscard]] bool is_shown(ticks time) const { return time >= 0 && time <= axis_.span(); }
  [[nodiscard]] bool has_lane(std::size_t i) const { return job_at(i).due || job_at(i).deadline; }
  [[nodiscard]] const job& job_at(std::size_t i) const { return lines_.data(table_[i]); }

  [[nodiscard]] ticks lateness(std::size_t i) const {
    const ticks end = table_[i].end.back();
    return end - job_at(i).due.value_or(end);
  }

  [[nodiscard]] std::string due_label(std::size_t i) const {
    std::string label = printable(job_at(i).name, longest_name);
    if (const ticks late = lateness(i); late != 0) {
      label += (late > 0 ? " (+" + time(late) : " (\xE2\x88\x92" + time(-late)) + ")";
    }
    return label;
  }

  [[nodiscard]] box due_bar(std::size_t i) const {
    const double end = x(table_[i].end.back());
    const double due = x(table_[i].end.back() - lateness(i));
    return {std::min(end, due), lane_y(lanes_[i]) + 3, std::abs(end - due), 7};
  }

  // The bar and the deadline.
  [[nodiscard]] box reach(std::size_t i) const {
    box all = due_bar(i);
    const std::optional<ticks> deadline = job_at(i).deadline;
    if (!deadline || *deadline > axis_.span()) return all;
    const double right = std::max(all.x + all.width, x(*deadline));
    all.x = std::min(all.x, x(*deadline));
    all.width = right - all.x;
    return all;
  }

  // A label goes to the right of its bar unless the chart ends there.
  [[nodiscard]] double label_x(std::size_t i) const {
    const box bar = reach(i);
    const double room = text_width(due_label(i));
    const double after = bar.x + bar.width + 7;
    return after + room <= left_ + width_ + 20 ? after : std::max(bar.x - room - 7, left_);
  }

  // First fit. Where that needs too many lanes, each job gets a thin line of its own.
  void assign_lanes() {
    lanes_.resize(table_.size());
    std::vector<double> taken_to;
    for (std::size_t i = 0; i < table_.size() && taken_to.size() <= most_lanes; ++i) {
      if (!has_lane(i)) continue;
      const box bar = reach(i);
      const double from = std::min(bar.x - 4, label_x(i));
      const auto free = std::find_if(taken_to.begin(), taken_to.end(),
                                     [&](double end) { return end + 6 < from; });
      const auto lane = static_cast<std::size_t>(free - taken_to.begin());
      if (free == taken_to.end()) taken_to.emplace_back();
      taken_to[lane] = std::max(bar.x + bar.width + 4, label_x(i) + text_width(due_label(i)));
      lanes_[i] = lane;
    }
    crowded_ = taken_to.size() > most_lanes;
    lane_count_ = std::min(taken_to.size(), most_lanes);
  }

  void draw_axis() {
    svg_.text(left_, 24, options_.title, "class=\"title\"");
    for (const time_axis::tick& each : axis_.round_times(width_)) {
      const double at = x(each.time);
      svg_.line(at, top_ - 6, at, bottom(), "stroke=\"#e2e2e2\"");
      svg_.text(at, top_ - 11, each.label, "class=\"axis\"");
      svg_.text(at, bottom() + 14, each.label, "class=\"axis\"");
      if (!each.day.empty() && at + 50 < left_ + width_)
        svg_.text(at - 13, top_ - 25, each.day, "");
    }
    const auto lost = stoppages(stations_, axis_.span(), options_.units, options_.calendar);
    for (std::size_t r = 0; r < stations_.size(); ++r) {
      const machine& station = *stations_[r];
      svg_.text(left_ - 8, y(r) + (pitch_ / 2) - 1, row_name(r), "class=\"row\"");
      if (r > 0 && block_of(r) != block_of(r - 1)) {
        const double between = y(r) - ((line_gap + 10) / 2);
        svg_.line(8, between, left_ + width_, between, R"(stroke="#999")");
      }
      draw_mark(not_ready_, r, 0, station.ready, lines_.machine_name(r));
      for (const time_span each : breaks_[r])
        draw_mark(break_, r, each.from, each.to, lines_.machine_name(r));
      for (const time_span each : lost[r])
        draw_mark(stoppage_, r, each.from, each.to, lines_.machine_name(r));
    }
    if (lane_count_ > 0) svg_.text(left_ - 8, lane_y(0) + 11, "due", "class=\"row\"");
  }

  void draw_mark(mark& kind, std::size_t r, ticks from, ticks to, const std::string& whose) {
    if (from >= to) return;
    kind.used = true;
    svg_.rect(on_machine(r, from, to), kind.style,
              whose + ": " + kind.meaning + " from " + when(from) + " to " + when(to));
  }

  void draw_between_breaks(mark& kind, std::size_t r, time_span whole, const std::string& whose) {
    for (const time_span part : between_breaks(whole, breaks_[r])) {
      draw_mark(kind, r, part.from, part.to, whose);
    }
  }

  void draw_waits(const schedule& part) {
    if (part.empty()) return;
    const line& rules = lines_.rules(part[0]);
    const std::vector<std::vector<time_span>> idle = inserted_idle(rules, part);
    for (std::size_t i = 0; i < part.size(); ++i) {
      const scheduled_job& row = part[i];
      const std::string& name = lines_.data(row).name;
      for (machine_id k = 0; k < shop_.machine_count(); ++k) {
        const std::size_t r = lines_.machine_of(row, k);
        draw_between_breaks(idle_, r, idle[i][k], name);
        draw_mark(setup_, r, row.start[k] - rules.setup(row.job, k), row.start[k], name);
        draw_between_breaks(setup_, r, setup_of(row, k), name);
        draw_between_breaks(blocked_, r, {row.end[k], row.leave[k]}, name);
      }
    }
  }

  void draw_waits(const stage_rules& rules) {
    const std::vector<std::vector<job_id>> rows = lines_.rows_by_machine(table_);
    for (std::size_t r = 0; r < rows.size(); ++r) {
      const machine_group& group = rules.group_of(r);
      const std::size_t k = group.stage;
      machine_state state = group.first_state();
      for (const job_id i : rows[r]) {
        const scheduled_job& row = table_[i];
        const std::size_t family = rules.families[row.job];
        const ticks could = group.operation(state, row.job, family, arrival_at(rules, row, k)).from;
        draw_between_breaks(idle_, r, {could, row.start[k]}, job_at(i).name);
        draw_between_breaks(setup_, r, setup_of(row, k), job_at(i).name);
        machine_group::advance(state, family, row.end[k]);
      }
    }
  }

  void draw_job(std::size_t i) {
    const scheduled_job& row = table_[i];
    const std::string& name = job_at(i).name;
    svg_.begin_group("class=\"job\" fill=\"" +
                     pastel(options_.colour_by_family ? shop_.family(row.job) : i) + "\"");
    for (std::size_t k = 0, before = 0; k < shop_.stage_count(); ++k) {
      if (!lines_.visits(row, k)) continue;
      draw_operation(row, k);
      const std::size_t last = std::exchange(before, k);
      const ticks lag = lines_.stages() == nullptr
                            ? lag_before(lines_.rules(row), row.job, k)
                            : (last < k ? lines_.stages()->stages[last].lags[row.job] : 0);
      if (lag > 0) {
        lag_used_ = true;
        const ticks from =
            k == 0 || job_at(i).min_lags.empty() ? row.start[k] - lag : row.end[k - 1];
        const double level = y(lines_.machine_of(row, k));
        svg_.line(x(from), level - 10, x(row.start[k]), level, lag_style,
                  name + ": lag " + time(lag));
      }
    }
    if (has_lane(i)) draw_lane(i);
    svg_.end_group();
  }

  void draw_operation(const scheduled_job& row, machine_id k) {
    const job& data = lines_.data(row);
    const std::size_t r = lines_.machine_of(row, k);
    const time_span whole{row.start[k], row.end[k]};
    const std::string tip = data.name + (data.family.empty() ? "" : " (" + data.family + ")") +
                            " on " + lines_.machine_name(r) + ": " + when(whole.from) + " to " +
                            when(whole.to);
    std::vector<time_span> parts = between_breaks(whole, breaks_[r]);
    if (parts.empty()) parts.push_back(whole);
    box widest{};
    for (const time_span part : parts) {
      const box bar = on_machine(r, part.from, part.to);
      svg_.rect(bar, bar.width < 3 ? "" : "class=\"work\"", tip);
      if (bar.width > widest.width) widest = bar;
    }
    svg_.label(widest, data.name, usual_stem_);
  }

  [[nodiscard]] std::string lane_tip(std::size_t i) const {
    const job& data = job_at(i);
    std::string tip = data.name + ": " + (data.due ? "due " + when(*data.due) + ", " : "") +
                      "ends " + when(table_[i].end.back());
    if (const ticks late = lateness(i); data.due) {
      tip +=
          late == 0 ? ", on time" : ", " + time(std::abs(late)) + (late > 0 ? " late" : " early");
    }
    if (data.deadline) tip += ", deadline " + when(*data.deadline);
    if (const ticks missed = missed_by(shop_, table_[i]); missed > 0)
      tip += " missed by " + time(missed);
    return tip;
  }

  void draw_lane(std::size_t i) {
    const job& data = job_at(i);
    const std::string tip = lane_tip(i);
    const double end = x(table_[i].end.back());
    box bar = due_bar(i);
    if (crowded_) {
      const double pitch = lane_pitch * most_lanes / static_cast<double>(table_.size());
      bar.y = lane_y(0) + (pitch * static_cast<double>(i));
      bar.height = std::clamp(0.7 * pitch, 0.3, 7.0);
    }
    const double middle = bar.y + (bar.height / 2);
    const double radius = crowded_ ? std::clamp(bar.height, 1.5, 4.0) : 4.5;
    const bool deadline = data.deadline && *data.deadline <= axis_.span();
    if (deadline) svg_.line(end, middle, x(*data.deadline), middle, R"(stroke="#888")", tip);
    if (const ticks late = lateness(i); late != 0) {
      mark& kind = late > 0 ? late_ : early_;
      kind.used = true;
      svg_.rect(bar, kind.style, tip);
    }
    svg_.dot(end, middle, radius, tip);
    if (data.due && is_shown(*data.due)) {
      svg_.line(x(*data.due), middle - radius - 2, x(*data.due), middle + radius + 2, due_style,
                tip);
    }
    if (deadline) {
      const bool missed = missed_by(shop_, table_[i]) > 0;
      missed_ = missed_ || missed;
      svg_.diamond(x(*data.deadline), middle, radius + 0.5, missed ? missed_style : kept_style,
                   tip);
    }
    if (!crowded_) svg_.text(label_x(i), middle + 3.5, due_label(i), "");
  }

  void draw_now() {
    if (!options_.now || !is_shown(*options_.now)) return;
    const double at = x(*options_.now);
    svg_.line(at, top_ - 6, at, bottom() + 18, R"(stroke="#0a58ca" stroke-width="2")",
              "now: " + when(*options_.now));
    svg_.text(at, bottom() + 28, "now", R"(class="axis" style="fill:#0a58ca;font-weight:bold")");
  }

  // The key to the colours, from that level. Returns its height.
  double draw_families(double level) {
    if (!options_.colour_by_family || shop_.families().empty()) return 0;
    double height = 0;
    double at = left_;
    for (std::size_t f = 0; f < shop_.families().size(); ++f) {
      const std::string name = printable(shop_.families()[f], longest_name);
      if (at + 24 + text_width(name) > left_ + width_) {
        at = left_;
        height += lane_pitch;
      }
      svg_.rect({at, level + height, 18, 12}, "class=\"work\" fill=\"" + pastel(f) + "\"", "");
      svg_.text(at + 24, level + height + 10, name, "");
      at += 44 + text_width(name);
    }
    return height + lane_pitch;
  }

  // In as many lines of text as it takes, from that level. Returns their height.
  double draw_declined(double level) {
    constexpr std::size_t most_named = 200;
    const std::vector<job_id> declined = lines_.rejected(table_);
    if (declined.empty()) return 0;
    double height = 0;
    std::string text = "declined:";
    const auto flush = [&] {
      svg_.text(left_, level + height, std::exchange(text, {}), "");
      height += lane_pitch;
    };
    for (std::size_t i = 0; i < std::min(declined.size(), most_named); ++i) {
      text += " " + printable(shop_.jobs()[declined[i]].name, longest_name);
      if (i + 1 < declined.size()) text += ",";
      if (i + 1 < declined.size() && text_width(text) > 0.8 * width_) flush();
    }
    if (declined.size() > most_named)
      text += message({" and ", declined.size() - most_named, " more"});
    flush();
    return height;
  }

  void draw_legend() {
    double at = left_;
    const double level = bottom() + 34;
    const auto explain = [&](const char* meaning) {
      svg_.text(at + 24, level + 10, meaning, "");
      at += 44 + text_width(meaning);
    };
    if (shop_.has_due_dates()) {
      svg_.line(at + 14, level, at + 14, level + 12, due_style);
      explain("due date");
    }
    if (shop_.has_deadlines()) {
      svg_.diamond(at + 13, level + 6, 5, kept_style, "");
      explain("deadline");
    }
    if (missed_) {
      svg_.diamond(at + 13, level + 6, 5, missed_style, "");
      explain("missed deadline");
    }
    if (axis_.has_gaps()) break_.meaning = "break (long ones are shortened)";
    for (const mark* kind :
         {&early_, &late_, &idle_, &blocked_, &setup_, &break_, &stoppage_, &not_ready_}) {
      if (!kind->used) continue;
      svg_.rect({at, level, 18, 12}, kind->style, "");
      explain(kind->meaning);
    }
    if (lag_used_) {
      svg_.line(at, level, at + 18, level + 12, lag_style);
      explain("lag");
    }
  }

  static constexpr const char* due_style = R"(stroke="#111" stroke-width="1.6")";
  static constexpr const char* kept_style = R"(fill="#fff" stroke="#111")";
  static constexpr const char* missed_style = R"(fill="#d23b2e" stroke="#111")";
  static constexpr const char* lag_style = R"(stroke="#444" stroke-dasharray="3 1.5")";

  const shown_lines& lines_;
  const instance& shop_;
  std::vector<const machine*> stations_;
  const schedule& table_;
  const gantt_options& options_;
  svg_writer svg_;
  time_axis axis_;
  double top_;
  std::vector<std::vector<time_span>> breaks_;
  std::string_view usual_stem_;
  double left_ = 48;
  double width_ = 0;
  double pitch_ = 0;
  std::vector<std::size_t> lanes_;
  std::size_t lane_count_ = 0;
  bool crowded_ = false;
  bool lag_used_ = false;
  bool missed_ = false;
  mark early_{R"(fill="#3b82c4")", "early"};
  mark late_{R"(fill="#d23b2e")", "late"};
  mark idle_{R"-(fill="url(#dots)")-", "inserted idle time"};
  mark blocked_{R"-(fill="url(#hatch)")-", "blocking"};
  mark setup_{R"(fill="#777")", "set-up"};
  mark break_{R"-(fill="url(#closed)")-", "break"};
  mark stoppage_{R"-(fill="url(#stopped)")-", "stoppage"};
  mark not_ready_{R"(fill="#d4d4d4")", "not ready"};
};

}  // namespace detail

/// A self-contained SVG image of a timetable: a row per machine, a colour per job, due dates,
/// deadlines, set-ups, breaks, waits and tooltips. Throws `invalid_input` for a timetable that
/// `find_fault` refuses, unless that is for a missed deadline or for jobs left out. O(jobs x
/// machines + breaks).
[[nodiscard]] inline std::string gantt_svg(const line& rules, const schedule& table,
                                           const gantt_options& options = {}) {
  if (table.empty()) throw invalid_input("the timetable has no jobs to draw");
  if (const auto fault = detail::find_timing_fault(rules, table)) throw invalid_input(*fault);
  return detail::gantt_chart(detail::shown_lines(rules), table, options).draw({&table, 1});
}

/// The same for a plant: its lines or stages one below the other, and the names of the jobs that it
/// declines.
[[nodiscard]] inline std::string gantt_svg(const plant_rules& rules, const schedule& table,
                                           const gantt_options& options = {}) {
  if (const auto fault = detail::find_timing_fault(rules, table)) throw invalid_input(*fault);
  const auto sooner = [&](job_id a, job_id b) { return table[a].end.back() < table[b].end.back(); };
  schedule by_time;
  for (const job_id i : detail::ordered_by(table.size(), sooner)) by_time.push_back(table[i]);
  return detail::gantt_chart(detail::shown_lines(rules), by_time, options)
      .draw(rules.has_overtaking() ? std::vector<schedule>() : detail::split_by_line(rules, table));
}

}  // namespace flowshop
