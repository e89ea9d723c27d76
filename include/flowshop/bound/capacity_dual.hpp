#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/bound/capacity_relaxation.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// What a plant leaves each job to choose from.
template <class Cost>
struct job_choices {
  callback<bool(job_id, std::size_t kind)> may_run;
  const Cost* rejection_costs;  ///< By job; infinite if it must be accepted.
};

/// Seeks the best multipliers of `capacity_relaxation` by incremental subgradient steps: after each
/// batch of jobs has chosen its timetables, u rises where a machine is overbooked. The excess is
/// smoothed over time, since a job that gives way needs room elsewhere, and a step is in proportion
/// to u itself, since that spans orders of magnitude.
///
/// The cells begin few and are halved as the steps add up, so the work does not depend on the unit
/// of time. Whole numbers throughout.
template <class Cost>
class capacity_dual {
 public:
  static constexpr std::size_t most_steps = 2000;

  /// `guide` is a good sequence. O(jobs x machines).
  capacity_dual(any_evaluator<Cost>& model, sequence_view guide)
      : capacity_dual(model, dual_guide<Cost>(model, guide)) {}

  capacity_dual(const any_evaluator<Cost>& model, const dual_guide<Cost>& guide)
      : relaxed_(model, guide),
        capacities_(guide.capacities),
        batches_(std::clamp<std::size_t>(relaxed_.jobs / 8, 1, 8)),
        current_(relaxed_.machines, relaxed_.end, std::max(bits_of(relaxed_.end) - 5, 0)),
        mean_(current_) {
    capacities_.resize(relaxed_.machines, 1);
    // The scale of u is what a unit of delay to all jobs of a line would cost.
    const ticks delay = 1 + (guide.last / 32);
    const auto cost = [&](std::size_t i, ticks late) {
      return relaxed_.scale.scale(
          model.job_cost(guide.jobs[i], std::min(guide.ends[i] + late, model.horizon())));
    };
    std::int64_t loss = relaxed_.scale.most / 64;
    for (std::size_t i = 0; i < guide.jobs.size(); ++i) {
      loss += std::abs(cost(i, delay) - cost(i, 0));
    }
    loss /= *std::min_element(capacities_.begin(), capacities_.end());
    least_step_ = std::min(1 + (loss / (1 + (delay >> relaxed_.shift)) / 200), most_rate);
  }

  [[nodiscard]] const capacity_relaxation<Cost>& relaxed() const { return relaxed_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  /// Roughly the nanoseconds of a step.
  [[nodiscard]] std::size_t step_effort() const {
    return 2 * (relaxed_.jobs + (8 * batches_)) * relaxed_.machines * current_.cells;
  }

  /// One pass over the jobs, unless interrupted.
  void step(const any_evaluator<Cost>& model, const interruption& interrupted) {
    step_together({this, 1}, {&model, 1}, nullptr, interrupted);
  }

  /// The same for the duals of several kinds of line, which have one guide. Each job takes the one
  /// on which it pays least, as far as the `choices` allow.
  static void step_together(std::span<capacity_dual> duals,
                            std::span<const any_evaluator<Cost>> models,
                            const job_choices<Cost>* choices, const interruption& interrupted) {
    const std::size_t jobs = duals[0].relaxed_.jobs;
    const std::size_t batches = duals[0].batches_;
    bool fresh = false;
    for (capacity_dual& each : duals) fresh = each.begin_step();
    for (std::size_t batch = 0; batch < batches; ++batch) {
      for (capacity_dual& each : duals) each.count_batch(batch, -1);
      for (auto j = static_cast<job_id>(batch); j < jobs; j += static_cast<job_id>(batches)) {
        const auto price = [&](std::size_t kind) {
          return duals[kind].price(models[kind], j, fresh);
        };
        const std::size_t kind = choose(duals, j, choices, price).first;
        if (kind < duals.size()) duals[kind].occupy(j, duals[kind].used_by(batch));
      }
      const bool stops = interrupted();
      for (capacity_dual& each : duals) {
        each.count_batch(batch, 1);
        if (stops && fresh) each.job_costs_.clear();
        if (stops || (fresh && batch + 1 < batches)) continue;
        for (machine_id k = 0; k < each.relaxed_.machines; ++k) each.move(k);
        each.current_.add_up();
      }
      if (stops) return;
    }
    for (capacity_dual& each : duals) each.end_step();
  }

  /// Steps for about `effort` nanoseconds, but no more than can help. Returns whether more can.
  bool ascend(const any_evaluator<Cost>& model, std::size_t effort,
              const interruption& interrupted) {
    for (std::size_t spent = 0; spent < effort && steps_ < most_steps && !interrupted();) {
      step(model, interrupted);
      spent += step_effort();
    }
    return steps_ < most_steps;
  }

  /// The mean of the last steps' multipliers, in up to `most_cells` cells if they have fewer.
  [[nodiscard]] capacity_multipliers multipliers(std::size_t most_cells) const {
    capacity_multipliers u = mean_;
    u.add_up();
    most_cells = std::min(most_cells, most_states / 2 / relaxed_.machines);
    while (u.bits > 0 && 2 * u.cells <= most_cells) u = relaxed_.refined(u);
    return u;
  }

  /// The bound that they give, on as fine a grid as about `effort` nanoseconds allow. It is 0 if
  /// interrupted.
  [[nodiscard]] Cost certify(const any_evaluator<Cost>& model, std::size_t effort,
                             const interruption& interrupted) const {
    return certify_together({this, 1}, {&model, 1}, nullptr, effort, interrupted);
  }

  [[nodiscard]] static Cost certify_together(std::span<const capacity_dual> duals,
                                             std::span<const any_evaluator<Cost>> models,
                                             const job_choices<Cost>* choices, std::size_t effort,
                                             const interruption& interrupted) {
    const capacity_relaxation<Cost>& first = duals[0].relaxed_;
    const std::size_t machines = first.machines;
    std::vector<capacity_multipliers> all;
    for (const capacity_dual& each : duals) {
      all.push_back(each.multipliers(effort / duals.size() / first.jobs / (machines + 2) / 2));
    }
    const raw_scratch<std::int64_t> table((machines + 2) * all[0].cells);
    std::int64_t* costs = &table[(machines + 1) * all[0].cells];
    std::int64_t total = 0;
    for (job_id j = 0; j < first.jobs; ++j) {
      if (interrupted()) return 0;
      total += choose(duals, j, choices, [&](std::size_t kind) {
                 const capacity_relaxation<Cost>& relaxed = duals[kind].relaxed_;
                 relaxed.template cost_job<true>(models[kind], j, all[kind], costs);
                 return relaxed.template cheapest<true>(j, all[kind], costs, table.data());
               }).second;
    }
    for (std::size_t kind = 0; kind < duals.size(); ++kind) {
      for (machine_id k = 0; k < machines; ++k) {
        for (ticks left = duals[kind].capacities_[k]; left > 0 && total > 0; --left) {
          total -= all[kind].from(k, duals[kind].relaxed_.opens[k]);
        }
      }
    }
    return first.scale.restore(total);
  }

 private:
  static constexpr std::size_t most_states = std::size_t{1} << 20;
  static constexpr std::int64_t most_rate = std::int64_t{1} << 36;
  static constexpr std::int64_t unit = 1 << 20;  // Of shares.
  static constexpr ticks one_job = 1 << 10;      // Of the excess.

  // The kind of line on which the job pays least, or the count of those if it is rejected; and what
  // it pays.
  static std::pair<std::size_t, std::int64_t> choose(std::span<const capacity_dual> duals, job_id j,
                                                     const job_choices<Cost>* choices,
                                                     callback<std::int64_t(std::size_t)> price) {
    if (choices == nullptr) return {0, price(0)};
    const Cost fee = choices->rejection_costs[j];
    const capacity_relaxation<Cost>& first = duals[0].relaxed_;
    std::pair best{duals.size(),
                   fee == infinite_cost<Cost> ? first.closed : first.scale.scale(fee)};
    for (std::size_t kind = 0; kind < duals.size(); ++kind) {
      if (!choices->may_run(j, kind)) continue;
      if (const std::int64_t paid = price(kind); paid < best.second) best = {kind, paid};
    }
    return best;
  }

  // Returns whether the jobs have to be costed anew.
  bool begin_step() {
    const std::size_t jobs = relaxed_.jobs;
    if (steps_ == refine_at_ && current_.bits > 0 && current_.cells < 4 * jobs &&
        current_.cells * std::max(jobs, 8 * relaxed_.machines) < most_states) {
      current_ = relaxed_.refined(current_);
      mean_ = relaxed_.refined(mean_);
      refine_at_ *= 2;
      job_costs_.clear();
    }
    if (!job_costs_.empty()) return false;
    job_costs_.resize(jobs * current_.cells);
    table_.resize((relaxed_.machines + 1) * current_.cells);
    used_.assign((batches_ + 1) * current_.rates.size(), 0);
    excess_.resize(2 * current_.cells);
    return true;
  }

  void end_step() {
    const std::int64_t share = unit / static_cast<std::int64_t>(1 + (++steps_ / 48));
    for (std::size_t i = 0; i < current_.rates.size(); ++i) {
      mean_.rates[i] += (current_.rates[i] - mean_.rates[i]) * share / unit;
    }
  }

  ticks* used_by(std::size_t batch) { return &used_[(batch + 1) * current_.rates.size()]; }

  // Adds what the batch uses to what all do, or takes it away and forgets it.
  void count_batch(std::size_t batch, ticks sign) {
    const std::size_t size = current_.rates.size();
    ticks* all = used_.data();
    ticks* own = used_by(batch);
    for (std::size_t i = 0; i < size; ++i) all[i] += sign * own[i];
    if (sign < 0) std::fill_n(own, size, 0);
  }

  std::int64_t price(const any_evaluator<Cost>& model, job_id j, bool fresh) {
    std::int64_t* costs = &job_costs_[j * current_.cells];
    if (fresh) relaxed_.template cost_job<false>(model, j, current_, costs);
    return relaxed_.template cheapest<false>(j, current_, costs, table_.data());
  }

  // Adds the time that the job's cheapest timetable takes in each cell, as differences.
  void occupy(job_id j, ticks* used) const {
    const capacity_multipliers& u = current_;
    std::size_t delay = u.cells - 1;
    for (machine_id k = relaxed_.machines; k-- > 0;) {
      const std::int64_t* row = &table_[(k + 1) * u.cells];
      while (delay > 0 && row[delay - 1] == row[delay]) --delay;
      const auto mark = [&](ticks time, ticks sign) {
        ticks* cell = used + (k * u.stride()) + delay + 1 + (time >> u.bits);
        const ticks past = time & (u.width() - 1);
        cell[0] += sign * (u.width() - past);
        cell[1] += sign * past;
      };
      mark(relaxed_.at(j, k).start, 1);
      mark(relaxed_.at(j, k).end, -1);
    }
  }

  // u += (excess / 2 + 4 x smoothed excess) x (least step + mean u) x 6 / (7 + steps) / batches.
  void move(machine_id k) {
    const std::size_t cells = current_.cells;
    const int bits = current_.bits;
    const ticks* used = &used_[k * current_.stride()];
    std::int64_t* rates = &current_.rates[k * current_.stride()];
    const std::int64_t* means = &mean_.rates[k * current_.stride()];
    ticks* excess = excess_.data();
    ticks* smooth = excess + cells;
    const std::int64_t decay = unit / static_cast<std::int64_t>(1 + (cells / 8));
    const ticks capacity = capacities_[k];
    ticks booked = 0;
    ticks level = 0;
    for (std::size_t c = 0; c < cells; ++c) {
      booked += used[c];
      const ticks open =
          std::clamp<ticks>((static_cast<ticks>(c) << bits) - relaxed_.opens[k], 0, 1 << bits);
      const ticks over = ((booked - (open * capacity)) * one_job) >> bits;
      excess[c] = std::min(capacity == 1 ? over : over / capacity, 64 * one_job);
      const ticks felt = rates[c] == 0 ? std::max<ticks>(excess[c], 0) : excess[c];
      smooth[c] = level += (felt - level) * decay / unit;
    }
    const std::int64_t pace = unit * 6 / static_cast<std::int64_t>((7 + steps_) * batches_);
    for (std::size_t c = cells; c-- > 0;) {
      level += (smooth[c] - level) * decay / unit;
      const std::int64_t step = (least_step_ + means[c]) * pace / unit;
      const std::int64_t moved = rates[c] + (((excess[c] / 2) + (4 * level)) * step / one_job);
      rates[c] = std::clamp<std::int64_t>(moved, 0, most_rate);
    }
  }

  capacity_relaxation<Cost> relaxed_;
  plain_vector<ticks> capacities_;
  std::size_t batches_;
  capacity_multipliers current_;
  capacity_multipliers mean_;
  std::int64_t least_step_ = 0;
  plain_vector<std::int64_t> job_costs_;  // By job, then delay.
  plain_vector<std::int64_t> table_;
  plain_vector<ticks> used_;  // By all jobs, then by each batch.
  plain_vector<ticks> excess_;
  std::size_t steps_ = 0;
  std::size_t refine_at_ = 30;
};

}  // namespace flowshop::detail
