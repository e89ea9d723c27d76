#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <flowshop/io/svg.hpp>
#include <flowshop/io/text.hpp>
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
};

// NOLINTEND(readability-redundant-member-init)

namespace detail {

/// The machines' rows and, below them, a bar from each job's completion to its due date.
class gantt_chart {
 public:
  gantt_chart(const line& rules, const schedule& table, const gantt_options& options)
      : rules_(rules), shop_(rules.shop()), table_(table), options_(options) {
    measure();
    assign_lanes();
  }

  std::string draw() && {
    draw_axis();
    draw_waits();
    for (std::size_t i = 0; i < table_.size(); ++i) draw_job(i);
    draw_legend();
    return std::move(svg_).finish(left_ + width_ + 24, bottom() + 62, options_.title);
  }

 private:
  static constexpr double top = 56;
  static constexpr double lane_pitch = 17;
  static constexpr std::size_t most_lanes = 30;
  static constexpr std::size_t longest_name = 24;

  struct mark {
    const char* style;
    const char* meaning;
    bool used = false;
  };

  void measure() {
    const ticks makespan = table_.back().end.back();
    ticks latest = makespan;
    ticks work = 0;
    for (const job& each : shop_.jobs()) {
      latest = std::max(latest, each.due.value_or(0));
      for (const ticks duration : each.times) work += duration;
    }
    span_ = std::max<ticks>(1, std::min(latest, makespan + (makespan / 4)));
    // Wide enough for a name on the average operation, unless the machines are mostly idle.
    const auto jobs = static_cast<double>(table_.size());
    const double mean =
        static_cast<double>(work + 1) / jobs / static_cast<double>(shop_.machine_count());
    width_ =
        std::clamp(std::min(14 * static_cast<double>(span_) / mean, 30 * jobs), 960.0, 24000.0);
    pitch_ = shop_.machine_count() <= 12 ? 38 : 24;
    for (const machine& each : shop_.machines()) {
      left_ = std::max(left_, 22 + (1.2 * text_width(printable(each.name, longest_name))));
    }
  }

  [[nodiscard]] double x(ticks time) const {
    const ticks shown = std::clamp<ticks>(time, 0, span_);
    return left_ + (width_ * static_cast<double>(shown) / static_cast<double>(span_));
  }
  [[nodiscard]] double y(machine_id k) const { return top + (pitch_ * static_cast<double>(k)); }
  [[nodiscard]] double lane_y(std::size_t lane) const {
    return y(shop_.machine_count()) + 10 + (lane_pitch * static_cast<double>(lane));
  }
  [[nodiscard]] double bottom() const { return lane_y(lane_count_) - (lane_count_ == 0 ? 10 : 4); }
  [[nodiscard]] box on_machine(machine_id k, ticks from, ticks to) const {
    return {x(from), y(k), std::max(x(to) - x(from), 0.6), pitch_ - 10};
  }
  [[nodiscard]] std::string time(ticks value) const { return options_.units.time(value); }
  [[nodiscard]] const job& job_at(std::size_t i) const { return shop_.jobs()[table_[i].job]; }

  [[nodiscard]] std::string due_label(std::size_t i) const {
    const ticks late = table_[i].end.back() - *job_at(i).due;
    std::string name = printable(job_at(i).name, longest_name);
    if (late == 0) return name;
    return name + (late > 0 ? " (+" + time(late) : " (\xE2\x88\x92" + time(-late)) + ")";
  }

  [[nodiscard]] box due_bar(std::size_t i) const {
    const ticks end = table_[i].end.back();
    const double from = x(std::min(end, *job_at(i).due));
    return {from, lane_y(lanes_[i]) + 3, x(std::max(end, *job_at(i).due)) - from, 7};
  }

  // A label goes to the right of its bar unless the chart ends there.
  [[nodiscard]] double label_x(std::size_t i) const {
    const box bar = due_bar(i);
    const double room = text_width(due_label(i));
    const double after = bar.x + bar.width + 7;
    return after + room <= left_ + width_ + 20 ? after : std::max(bar.x - room - 7, left_);
  }

  // First fit. Where that needs too many lanes, each job gets a thin line of its own.
  void assign_lanes() {
    lanes_.resize(table_.size());
    std::vector<double> taken_to;
    for (std::size_t i = 0; i < table_.size() && taken_to.size() <= most_lanes; ++i) {
      if (!job_at(i).due) continue;
      const box bar = due_bar(i);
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
    const double least = static_cast<double>(span_) * 80 / width_;
    ticks step = 1;
    for (int i = 0; static_cast<double>(step) < least; ++i)
      step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    for (ticks at = 0; at <= span_; at += step) {
      svg_.line(x(at), top - 6, x(at), bottom(), "stroke=\"#e2e2e2\"");
      svg_.text(x(at), top - 11, time(at), "class=\"axis\"");
      svg_.text(x(at), bottom() + 14, time(at), "class=\"axis\"");
    }
    for (machine_id k = 0; k < shop_.machine_count(); ++k) {
      const machine& station = shop_.machines()[k];
      svg_.text(left_ - 8, y(k) + (pitch_ / 2) - 1, printable(station.name, longest_name),
                "class=\"row\"");
      draw_mark(not_ready_, k, 0, station.ready, station.name);
    }
    if (lane_count_ > 0) svg_.text(left_ - 8, lane_y(0) + 11, "due", "class=\"row\"");
  }

  void draw_mark(mark& kind, machine_id k, ticks from, ticks to, const std::string& whose) {
    if (from >= to) return;
    kind.used = true;
    svg_.rect(on_machine(k, from, to), kind.style,
              whose + ": " + kind.meaning + " from " + time(from) + " to " + time(to));
  }

  // Idle time counts as inserted where an operation could have started, given those before it.
  void draw_waits() {
    std::vector<ticks> front(rules_.empty_front().begin(), rules_.empty_front().end());
    for (const scheduled_job& row : table_) {
      const std::string& name = shop_.jobs()[row.job].name;
      std::vector<ticks> after = front;
      const ticks held = row.end.back() - rules_.advance(after, row.job);
      for (machine_id k = 0; k < front.size(); ++k) {
        const ticks setup = rules_.setup(row.job, k);
        const ticks arrival =
            k == 0 ? shop_.release(row.job) : row.end[k - 1] + rules_.pause_before(row.job, k);
        const bool rigid = rules_.has(capability::rigid);
        const ticks could = rigid ? row.start[k] - held : std::max(arrival, front[k] + setup);
        draw_mark(idle_, k, could - setup, row.start[k] - setup, name);
        draw_mark(setup_, k, row.start[k] - setup, row.start[k], name);
        draw_mark(blocked_, k, row.end[k], row.leave[k], name);
      }
      front = row.leave;
    }
  }

  void draw_job(std::size_t i) {
    const scheduled_job& row = table_[i];
    const std::string& name = job_at(i).name;
    svg_.begin_group("class=\"job\" fill=\"" + pastel(i) + "\"");
    for (machine_id k = 0; k < shop_.machine_count(); ++k) {
      const box bar = on_machine(k, row.start[k], row.end[k]);
      svg_.rect(bar, bar.width < 3 ? "" : "class=\"work\"",
                name + " on " + shop_.machines()[k].name + ": " + time(row.start[k]) + " to " +
                    time(row.end[k]));
      svg_.label(bar, name);
      if (const ticks lag = rules_.pause_before(row.job, k); lag > 0) {
        lag_used_ = true;
        svg_.line(x(row.start[k] - lag), y(k) - 10, bar.x, y(k), lag_style,
                  name + ": lag " + time(lag));
      }
    }
    if (job_at(i).due) draw_due_date(i);
    svg_.end_group();
  }

  void draw_due_date(std::size_t i) {
    const ticks due = *job_at(i).due;
    const ticks end = table_[i].end.back();
    mark& kind = end > due ? late_ : early_;
    const std::string verdict =
        end == due ? "on time" : time(std::abs(end - due)) + " " + kind.meaning;
    const std::string tip =
        job_at(i).name + ": due " + time(due) + ", ends " + time(end) + ", " + verdict;
    box bar = due_bar(i);
    if (crowded_) {
      const double pitch = lane_pitch * most_lanes / static_cast<double>(table_.size());
      bar.y = lane_y(0) + (pitch * static_cast<double>(i));
      bar.height = std::clamp(0.7 * pitch, 0.3, 7.0);
    }
    const double middle = bar.y + (bar.height / 2);
    const double radius = crowded_ ? std::clamp(bar.height, 1.5, 4.0) : 4.5;
    if (end != due) {
      kind.used = true;
      svg_.rect(bar, kind.style, tip);
    }
    svg_.dot(x(end), middle, radius, tip);
    if (due >= 0 && due <= span_) {
      svg_.line(x(due), middle - radius - 2, x(due), middle + radius + 2, due_style, tip);
    }
    if (!crowded_) svg_.text(label_x(i), middle + 3.5, due_label(i), "");
  }

  void draw_legend() {
    double at = left_;
    const double level = bottom() + 34;
    const auto explain = [&](const char* meaning) {
      svg_.text(at + 24, level + 10, meaning, "");
      at += 44 + text_width(meaning);
    };
    if (lane_count_ > 0) {
      svg_.line(at + 14, level, at + 14, level + 12, due_style);
      explain("due date");
    }
    for (const mark* kind : {&early_, &late_, &idle_, &blocked_, &setup_, &not_ready_}) {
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
  static constexpr const char* lag_style = R"(stroke="#444" stroke-dasharray="3 1.5")";

  const line& rules_;
  const instance& shop_;
  const schedule& table_;
  const gantt_options& options_;
  svg_writer svg_;
  ticks span_ = 1;
  double left_ = 48;
  double width_ = 0;
  double pitch_ = 0;
  std::vector<std::size_t> lanes_;
  std::size_t lane_count_ = 0;
  bool crowded_ = false;
  bool lag_used_ = false;
  mark early_{R"(fill="#3b82c4")", "early"};
  mark late_{R"(fill="#d23b2e")", "late"};
  mark idle_{R"-(fill="url(#dots)")-", "inserted idle time"};
  mark blocked_{R"-(fill="url(#hatch)")-", "blocking"};
  mark setup_{R"(fill="#777")", "set-up"};
  mark not_ready_{R"(fill="#d4d4d4")", "not ready"};
};

}  // namespace detail

/// A self-contained SVG image of a timetable: a row per machine, a colour per job, due dates,
/// waits and tooltips. Throws `invalid_input` for a timetable that `find_fault` refuses.
/// O(jobs x machines).
[[nodiscard]] inline std::string gantt_svg(const line& rules, const schedule& table,
                                           const gantt_options& options = {}) {
  if (const auto fault = find_fault(rules, table)) throw invalid_input(*fault);
  return detail::gantt_chart(rules, table, options).draw();
}

}  // namespace flowshop
