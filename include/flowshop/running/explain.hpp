#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <flowshop/io/timetable/inserted_idle.hpp>
#include <flowshop/io/timetable/shown_lines.hpp>

namespace flowshop {

/// Why a stretch of time lies before a completion.
enum class cause : std::uint8_t {
  release,  ///< The job is not yet released.
  ready,    ///< The machine is not yet ready.
  past,     ///< Nothing more could start before now.
  work,
  setup,
  lag,
  pause,    ///< The machine has a break.
  blocked,  ///< The job cannot leave the machine.
  held,     ///< The operation is held back: for its due date, a later machine, or to fit between
            ///< breaks.
};

/// One link of the chain that fixes a completion.
struct chain_step {
  flowshop::cause cause;
  job_id job;
  std::size_t machine;  ///< Counted over all lines or stages.
  time_span time;
};

/// Why a job completes when it does.
struct explanation {
  /// From time 0 to the completion, each step beginning where the last one ends.
  std::vector<chain_step> chain;
  std::vector<ticks>
      waits;  ///< By stage: from when the job could have started there to when it did.
};

namespace detail {

/// Follows the latest of an operation's predecessors back in time.
class chain_tracer {
 public:
  chain_tracer(const shown_lines& lines, const schedule& table, ticks now)
      : lines_(lines), table_(table), now_(now), rows_(lines.rows_by_machine(table)) {}

  explanation trace(job_id job) && {
    const auto row = std::ranges::find(table_, job, &scheduled_job::job);
    if (row == table_.end()) {
      sequence_guard(lines_.shop()).check({&job, 1});
      fail<invalid_input>({"job ", lines_.shop().jobs()[job].name, " is not in the timetable"});
    }
    explanation found;
    for (std::size_t k = 0; k < row->end.size(); ++k) {
      found.waits.push_back(lines_.visits(*row, k) ? row->start[k] - arrival(*row, k) : 0);
    }
    std::optional<place> at = place{&*row, stage_before(*row, row->end.size()).value_or(0)};
    while (at) at = step_back(*at);
    found.chain.assign(steps_.rbegin(), steps_.rend());
    return found;
  }

 private:
  struct place {
    const scheduled_job* row;
    std::size_t stage;
  };

  [[nodiscard]] std::optional<std::size_t> stage_before(const scheduled_job& row,
                                                        std::size_t k) const {
    while (k-- > 0) {
      if (lines_.visits(row, k)) return k;
    }
    return std::nullopt;
  }

  [[nodiscard]] ticks arrival(const scheduled_job& row, std::size_t k) const {
    if (lines_.stages() != nullptr) return arrival_at(*lines_.stages(), row, k);
    return k == 0 ? lines_.data(row).release
                  : row.end[k - 1] + lag_before(lines_.rules(row), row.job, k);
  }

  std::optional<place> step_back(const place& at) {
    const scheduled_job& row = *at.row;
    const std::size_t k = at.stage;
    job_ = row.job;
    machine_ = lines_.machine_of(row, k);
    const std::vector<job_id>& own = rows_[machine_];
    const auto here = std::ranges::find(own, static_cast<job_id>(&row - table_.data()));
    const scheduled_job* before = here == own.begin() ? nullptr : &table_[here[-1]];
    const ticks free = before != nullptr ? before->leave[k] : lines_.machine_data(machine_).ready;
    time_span setup = setup_of(row, k);
    if (row.setup.empty() && lines_.stages() == nullptr)
      setup = {free, free + lines_.rules(row).setup(row.job, k)};
    if (setup.from >= setup.to) setup = {free, free};
    const ticks arrives = arrival(row, k);
    add_around_breaks(cause::work, {row.start[k], row.end[k]});
    if (!add_wait({std::max(arrives, setup.to), row.start[k]})) return std::nullopt;
    if (arrives > setup.to || (arrives == setup.to && before == nullptr)) {
      const std::optional<std::size_t> last = stage_before(row, k);
      add(last ? cause::lag : cause::release, {last ? row.end[*last] : 0, arrives});
      return last ? std::optional(place{&row, *last}) : std::nullopt;
    }
    add_around_breaks(cause::setup, setup);
    if (!add_wait({free, setup.from})) return std::nullopt;
    if (before == nullptr) {
      add(cause::ready, {0, free});
      return std::nullopt;
    }
    job_ = before->job;
    add(cause::blocked, {before->end[k], free});
    return place{before, k};
  }

  // False if it waited for now, where the chain ends.
  bool add_wait(time_span wait) {
    const bool for_now = wait.from < now_ && now_ <= wait.to;
    add_around_breaks(cause::held, {for_now ? now_ : wait.from, wait.to});
    if (for_now) add(cause::past, {0, now_});
    return !for_now;
  }

  void add_around_breaks(cause kind, time_span whole) {
    if (whole.from >= whole.to) return;
    std::vector<time_span> parts =
        between_breaks(whole, breaks_before(lines_.machine_data(machine_), whole.to));
    for (; !parts.empty(); parts.pop_back()) {
      add(cause::pause, {parts.back().to, std::exchange(whole.to, parts.back().from)});
      add(kind, parts.back());
    }
    add(cause::pause, whole);
  }

  void add(cause kind, time_span time) {
    if (time.from < time.to) steps_.push_back({kind, job_, machine_, time});
  }

  const shown_lines& lines_;
  const schedule& table_;
  ticks now_;
  std::vector<std::vector<job_id>> rows_;
  std::vector<chain_step> steps_;  // The last first.
  job_id job_ = 0;
  std::size_t machine_ = 0;
};

/// Throws `invalid_input` unless the timetable keeps the rules, and the library knows those.
template <class Rules>
shown_lines checked_lines(const Rules& rules, const schedule& table) {
  if (const auto fault = find_timing_fault(rules, table)) throw invalid_input(*fault);
  const shown_lines lines(rules);
  for (std::size_t i = 0; lines.stages() == nullptr && i < table.size(); ++i) {
    if (is_stepwise(lines.rules(table[i]))) require_stated(lines.rules(table[i]), "an explanation");
  }
  return lines;
}

}  // namespace detail

/// The chain of operations, set-ups, breaks and releases that fixes a job's completion, and where
/// the job waited. `rules` is a `line` or a `plant_rules`, and `now` that of a continued plan.
template <class Rules>
[[nodiscard]] explanation explain(const Rules& rules, const schedule& table, job_id job,
                                  ticks now = 0) {
  const detail::shown_lines lines = detail::checked_lines(rules, table);
  return detail::chain_tracer(lines, table, now).trace(job);
}

}  // namespace flowshop
