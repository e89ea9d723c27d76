#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/plant/stages/idle_timer.hpp>
#include <flowshop/plant/stages/stage_model.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Times and costs a plan of a shop of stages, and trials that differ from it. A stage is timed
/// again only from the first operation that a change can reach. Nothing here checks its arguments,
/// or allocates after construction.
///
/// A trial is `begin`, then for each stage from that one on any `edited` and `retime`, then
/// `trial_cost`, and last `keep` if it is to become the plan.
template <class Cost>
class stage_timer {
 public:
  explicit stage_timer(const stage_model<Cost>& given)
      : model_(given),
        rules_(*given.rules),
        jobs_(rules_.jobs),
        times_(2 * (rules_.stages.size() + 1) * jobs_),
        ids_(all_jobs(jobs_)),
        costs_(jobs_),
        edits_(rules_.machine_count(), unedited),
        idle_(given),
        accepted(jobs_) {
    for (std::size_t k = 0; k <= rules_.stages.size(); ++k) {
      rows_.push_back({&times_[2 * k * jobs_], &times_[((2 * k) + 1) * jobs_]});
    }
    std::copy_n(rules_.releases.data(), jobs_, rows_[0].kept);
  }

  /// Of a plan in which each job is on one machine of every stage that it visits, or of none.
  Cost load(const plan& given) {
    std::fill(accepted.begin(), accepted.end(), 0);
    begin(0);
    for (std::size_t m = 0; m < given.lines.size(); ++m) {
      for (const job_id job : given.lines[m]) accepted[job] = 1;
      edited(m, 0);
    }
    for (std::size_t k = 0; k < rules_.stages.size(); ++k) retime(given, k);
    const Cost cost = trial_cost(given);
    keep();
    return cost;
  }

  /// In the plan's earliest timetable. For a job that skips the stage, it is when that passes.
  [[nodiscard]] ticks end(std::size_t k, job_id job) const {
    return rows_[k + 1].kept[job] - rules_.stages[k].lags[job];
  }
  /// In the trial, at the stage that is to be timed next.
  [[nodiscard]] ticks arrival(std::size_t k, job_id job) const { return arrivals(k)[job]; }

  void begin(std::size_t first_stage) {
    first_stage_ = first_stage;
    cut_ = never;
  }

  /// The trial differs from the plan from that position of the machine on.
  void edited(std::size_t machine, std::size_t position) {
    edits_[machine] = std::min(edits_[machine], position);
  }

  void retime(const plan& trial, std::size_t k) {
    const stage_rules::stage& stage = rules_.stages[k];
    const ticks* in = arrivals(k);
    ticks* out = rows_[k + 1].tried;
    std::copy_n(rows_[k + 1].kept, jobs_, out);
    for (const job_id job : stage.skippers) out[job] = in[job];
    const ticks cut = std::exchange(cut_, stage.skippers.empty() ? never : cut_);
    const bool closes = model_.traits().idle && k + 1 == rules_.stages.size();
    for (std::size_t m = stage.machines.first; m < stage.machines.end; ++m) {
      const std::vector<job_id>& jobs = trial.lines[m];
      const std::size_t edit = std::exchange(edits_[m], unedited);
      const std::size_t from = count_before({jobs.data(), std::min(edit, jobs.size())}, k, cut);
      const bool moved = from < jobs.size() && run(m, jobs, from, in, out);
      if (closes) idle_.try_machine(m, jobs, out, moved || edit != unedited);
    }
  }

  Cost trial_cost(const plan& trial) {
    const objective_costs<Cost>& costs = model_.costs();
    Cost paid = 0;
    for (const job_id job : trial.rejected) {
      if (model_.fees[job] == infinite_cost<Cost>) return infinite_cost<Cost>;
      paid += model_.fees[job];
    }
    if (model_.traits().idle) return idle_.trial_cost() + paid;
    const ticks* ends = rows_.back().tried;
    Cost total = 0;
    if (costs.jobs != nullptr) {
      costs.jobs->each(ids_, ends, 0, costs_.data());
      const auto own = [&](job_id j) { return accepted[j] != 0 ? costs_[j] : 0; };
      if (costs.has(capability::maximum)) {
        for (job_id j = 0; j < jobs_; ++j) total = std::max(total, own(j));
      } else {
        for (job_id j = 0; j < jobs_; ++j) total += own(j);
      }
    }
    if (!costs.has_last()) return total + paid;
    ticks last = -1;
    for (job_id j = 0; j < jobs_; ++j) last = std::max(last, accepted[j] != 0 ? ends[j] : -1);
    return total + (last < 0 ? 0 : costs.last_cost(last)) + paid;
  }

  void keep() {
    for (std::size_t k = first_stage_ + 1; k < rows_.size(); ++k) {
      std::swap(rows_[k].kept, rows_[k].tried);
    }
    idle_.keep();
  }

  /// How many of a machine's first jobs end before that time in the plan.
  [[nodiscard]] std::size_t count_before(sequence_view jobs, std::size_t k, ticks time) const {
    std::size_t first = 0;
    for (std::size_t left = jobs.size(); left > 0; left /= 2) {
      first += end(k, jobs[first + ((left - 1) / 2)]) < time ? (left + 1) / 2 : 0;
    }
    return first;
  }

  /// The machine in the plan, before that position.
  [[nodiscard]] machine_state state_before(const machine_group& group, sequence_view jobs,
                                           std::size_t position) const {
    if (position == 0) return group.first_state();
    const job_id last = jobs[position - 1];
    return group.state_at(end(group.stage, last), rules_.families[last]);
  }

  /// Writes the completions of the plan that is loaded, by job.
  void complete(const plan& loaded, ticks* ends) {
    std::copy_n(rows_.back().kept, jobs_, ends);
    const index_range last = rules_.stages.back().machines;
    for (std::size_t m = last.first; model_.traits().idle && m < last.end; ++m) {
      const std::span<const ticks> held = idle_.completions(m, loaded.lines[m], rows_.back().kept);
      for (std::size_t i = 0; i < held.size(); ++i) ends[loaded.lines[m][i]] = held[i];
    }
  }

  /// Of the plan that is loaded, in the order of the completions.
  schedule timetable(const plan& loaded) {
    const std::size_t stages = rules_.stages.size();
    schedule rows(jobs_);
    for (job_id j = 0; j < jobs_; ++j) {
      if (accepted[j] == 0) continue;
      const std::vector<ticks> times(stages, rules_.releases[j]);
      rows[j] = {.job = j, .start = times, .end = times, .leave = {}};
      rows[j].places.resize(stages);
      if (rules_.shop.has_setups()) rows[j].setup.resize(stages);
    }
    for (std::size_t m = 0; m < loaded.lines.size(); ++m) add_operations(m, loaded.lines[m], rows);
    schedule table;
    const auto completion = [&](job_id j) { return accepted[j] != 0 ? rows[j].end.back() : 0; };
    for (const job_id j :
         ordered_by(jobs_, [&](job_id a, job_id b) { return completion(a) < completion(b); })) {
      rows[j].leave = rows[j].end;
      if (accepted[j] != 0) table.push_back(std::move(rows[j]));
    }
    return table;
  }

 private:
  static constexpr std::size_t unedited = std::numeric_limits<std::size_t>::max();
  static constexpr ticks never = std::numeric_limits<ticks>::max();

  // By job, when it can start at a stage. After the last, when it completes.
  struct row {
    ticks* kept;
    ticks* tried;
  };

  [[nodiscard]] const ticks* arrivals(std::size_t k) const {
    return k == first_stage_ ? rows_[k].kept : rows_[k].tried;
  }

  // Returns whether any job leaves at another time.
  bool run(std::size_t machine, sequence_view jobs, std::size_t from, const ticks* in, ticks* out) {
    const machine_group& group = rules_.group_of(machine);
    const ticks* lags = rules_.stages[group.stage].lags.data();
    ticks cut = never;
    group.run(state_before(group, jobs, from), jobs.subspan(from), rules_.families.data(), in,
              [&](job_id job, ticks end) {
                const ticks before = std::exchange(out[job], end + lags[job]);
                cut = std::min(cut, before != end + lags[job] ? before : never);
              });
    cut_ = std::min(cut_, cut);
    return cut != never;
  }

  void add_operations(std::size_t machine, sequence_view jobs, schedule& rows) {
    const machine_group& group = rules_.group_of(machine);
    const std::size_t k = group.stage;
    const bool waits = model_.traits().idle && k + 1 == rules_.stages.size();
    const std::span<const ticks> held =
        waits ? idle_.completions(machine, jobs, rows_.back().kept) : std::span<const ticks>();
    machine_state state = group.first_state();
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const job_id j = jobs[i];
      const ticks arrival = waits ? held[i] - group.times[j] : rows_[k].kept[j];
      const time_span own = group.operation(state, j, rules_.families[j], arrival);
      scheduled_job& into = rows[j];
      if (!into.setup.empty()) into.setup[k] = group.setting_up(state, rules_.families[j]);
      into.places[k] = {machine, i};
      for (std::size_t later = k; later < into.end.size(); ++later) {
        into.start[later] = into.end[later] = own.to;
      }
      into.start[k] = own.from;
      machine_group::advance(state, rules_.families[j], own.to);
    }
  }

  const stage_model<Cost>& model_;
  const stage_rules& rules_;
  std::size_t jobs_;
  scratch<ticks> times_;
  plain_vector<row> rows_;
  std::vector<job_id> ids_;
  scratch<Cost> costs_;
  plain_vector<std::size_t> edits_;  // By machine.
  std::size_t first_stage_ = 0;
  ticks cut_ = never;  // No job that arrived before this time in the plan arrives at another now.
  idle_timer<Cost> idle_;

 public:
  plain_vector<std::uint32_t> accepted;  ///< By job. A trial may change it, and has to put it back.
};

}  // namespace flowshop::detail
