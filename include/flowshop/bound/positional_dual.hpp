#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/bound/convex_minorant.hpp>
#include <flowshop/bound/earliest_ends.hpp>
#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/matching.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The Lagrangian dual of the positional model, which foresees that machines wait for jobs.
///
/// The completion C(i) of position i is the longest path to (i, last machine) in the grid of
/// positions and machines, so it is at least any mean of such paths. Give position i a slope s(i),
/// and send that much flow back from there, split at each cell between the position before and the
/// machine before. With f(i, k) the flow through a cell, p the times and g(j, t) a job's cost,
///
///   cost >= min over assignments of the sum over (j in position i) of
///           sum over k of f(i, k) p(j, k)  +  min over t >= earliest(j, i) of g(j, t) - s(i) t.
///
/// The first position is exact. A step moves each split towards the longer mean path, and each
/// slope towards where that path meets t. Whole numbers throughout, so that the flow is conserved
/// and every platform takes the same steps. Needs `duals_apply`.
template <class Cost>
class positional_dual {
 public:
  /// Bounds reach the cost of `guide`, a good sequence, at most. O(jobs^2 x machines).
  positional_dual(any_evaluator<Cost>& model, sequence_view guide)
      : jobs_(guide.size()),
        machines_(model.shop().machine_count()),
        scale_(model.cost(guide)),
        shift_(std::max(bits_of(model.horizon()) - 18, 0)),
        multipliers_(jobs_ * width(), one / 2),
        ends_(jobs_, machines_),
        times_(jobs_ * machines_ * 2),
        releases_(jobs_),
        floors_(jobs_ * jobs_),
        costs_(jobs_ * jobs_),
        flows_(machines_ * 2),
        means_(machines_),
        drifts_(jobs_ * width()),
        duals_(jobs_),
        matcher_(jobs_) {
    const line& rules = model.line();
    const auto jobs = static_cast<ticks>(jobs_);
    // No sum overflows with slopes up to this.
    const std::int64_t steepest =
        (std::int64_t{1} << 55) / jobs / ((model.horizon() >> shift_) + one);
    delays_ = rules.has_pauses() || rules.has_setups();
    ticks work = 0;
    for (job_id j = 0; j < guide.size(); ++j) {
      hulls_.emplace_back(model, j, scale_, shift_, steepest);
      most_slope_ = std::min(most_slope_, hulls_[j].last_slope());
      releases_[j] = rules.shop().release(j) >> shift_;
      ticks* times = &times_[j * machines_ * 2];
      for (machine_id k = 0; k < machines_; ++k) {
        work += times[k] = (rules.shop().time(j, k) + rules.setup(j, k)) >> shift_;
        times[machines_ + k] =
            ((rules.shop().time(j, k) + rules.pause_before(j, k)) >> shift_) - times[k];
      }
    }
    mean_time_ = 1 + (work / jobs / static_cast<ticks>(machines_));
    begin_slopes(guide, model.completions(guide));
    find_floors(model);
  }

  /// Roughly the nanoseconds of a step.
  static std::size_t step_effort(const instance& shop) {
    const std::size_t jobs = shop.job_count();
    return jobs * jobs * (16 + shop.machine_count() + (jobs / 8));
  }

  /// Takes steps, one assignment each, and returns the best bound so far.
  Cost ascend(std::size_t steps, const interruption& interrupted) {
    for (; steps > 0 && best_ < scale_.most && solve(interrupted); --steps) {
      best_ = std::max(best_, state_.total);
      step(static_cast<std::int64_t>(128 + (30'000 / (30 + steps_++))));
    }
    return scale_.restore(best_);
  }

 private:
  static constexpr std::int64_t one = 1 << 14;
  static constexpr std::int64_t most_dual = std::int64_t{1} << 50;

  struct point {
    ticks time;
    std::int64_t value;
  };

  [[nodiscard]] std::size_t width() const { return machines_ + 1; }

  [[nodiscard]] std::int64_t slope(std::size_t at) const {
    return std::min(multipliers_[(at * width()) + machines_] * unit_slope_ / one, most_slope_);
  }

  void begin_slopes(sequence_view guide, std::span<const ticks> ends) {
    const auto along = [&](std::size_t at) {
      return std::min(hulls_[guide[at]].slope_at(ends[at] >> shift_), most_slope_);
    };
    for (std::size_t at = 0; at < jobs_; ++at) unit_slope_ = std::max(unit_slope_, along(at));
    for (std::size_t at = 0; at < jobs_; ++at) {
      multipliers_[(at * width()) + machines_] = along(at) * one / unit_slope_;
    }
  }

  void find_floors(const any_evaluator<Cost>& model) {
    ends_.find(model.line(), model.line().empty_front(), all_jobs(jobs_));
    const ticks horizon = model.horizon();
    for (job_id j = 0; j < jobs_; ++j) {
      floors_[j] = {0, scale_.scale(least_cost(model, j, ends_.at(j, 0), horizon))};
      for (std::size_t at = 1; at < jobs_; ++at) {
        const ticks end = ends_.at(j, at) >> shift_;
        floors_[(at * jobs_) + j] = {end, hulls_[j](end)};
      }
    }
  }

  // Rows are positions. From the last duals of the jobs, most augmenting paths are short.
  bool solve(const interruption& interrupted) {
    fill_costs();
    state_.reset(jobs_);
    for (job_id j = 0; j < jobs_; ++j) state_.total += state_.slots[j].column_dual = duals_[j];
    for (std::uint32_t at = 0; at < jobs_; ++at) {
      if (at % 64 == 0 && interrupted()) return false;
      if (!matcher_.assign(state_, costs_.data(), at, matching::barred / 2)) return false;
    }
    for (job_id j = 0; j < jobs_; ++j) {
      const std::int64_t dual = state_.slots[j].column_dual - state_.slots[0].column_dual;
      duals_[j] = std::clamp(dual, -most_dual, most_dual);
    }
    return true;
  }

  // Moves a multiplier by `rate` for each mean time by which it has lately been out of balance.
  void step(std::int64_t rate) {
    constexpr int fine = 4;  // Mean paths keep these bits of a unit of time.
    ticks* means = means_.data();
    for (machine_id k = 0; k < machines_; ++k) {
      means[k] = ends_.leaves(state_.slots[0].column, k) >> shift_ << fine;
    }
    const std::int64_t factor = (rate << 16) / mean_time_;
    const ticks reach = (8 * mean_time_) << fine;
    const auto move = [&](std::size_t i, ticks excess, std::int64_t most) {
      drifts_[i] += (std::clamp(excess, -reach, reach) - drifts_[i]) >> 3;
      const std::int64_t moved = multipliers_[i] + ((drifts_[i] * factor) >> (16 + fine));
      multipliers_[i] = std::clamp<std::int64_t>(moved, 0, most);
    };
    const std::int64_t most = std::min(((most_slope_ * one) / unit_slope_) + 1, 4 * one);
    for (std::size_t at = 1; at < jobs_; ++at) {
      const job_id job = state_.slots[at].column;
      const ticks* times = &times_[job * machines_ * 2];
      const std::size_t row = at * width();
      ticks mean = releases_[job] << fine;
      for (machine_id k = 0; k < machines_; ++k) {
        mean += times[machines_ + k] << fine;
        const ticks excess = means[k] - mean;
        means[k] = mean += (times[k] << fine) + (excess * multipliers_[row + k] / one);
        move(row + k, excess, one);
      }
      const ticks touch =
          std::max(floors_[(at * jobs_) + job].time, hulls_[job].tangent(slope(at)).time);
      move(row + machines_, (mean - (touch << fine)) / 2, most);
    }
  }

  void fill_costs() {
    const std::size_t count = jobs_;
    const std::size_t machines = machines_;
    // Through each cell of a position, and from there to the machine before.
    std::int64_t* flows = flows_.data();
    std::int64_t* across = flows + machines;
    const std::size_t terms = delays_ ? 2 * machines : machines;
    std::fill_n(flows, machines, 0);
    for (std::size_t at = count; --at > 0;) {
      const std::int64_t own = slope(at);
      std::int64_t passed = own;
      for (machine_id k = machines; k-- > 0;) {
        flows[k] += passed;
        across[k] = passed = flows[k] - (flows[k] * multipliers_[(at * width()) + k] / one);
      }
      for (job_id job = 0; job < count; ++job) {
        const point& floor = floors_[(at * count) + job];
        const convex_minorant::vertex& touch = hulls_[job].tangent(own);
        std::int64_t cost = floor.time > touch.time ? floor.value : touch.value;
        cost += (passed * releases_[job]) - (own * std::max(floor.time, touch.time));
        const ticks* times = &times_[job * machines * 2];
        for (std::size_t k = 0; k < terms; ++k) cost += flows[k] * times[k];
        costs_[(at * count) + job] = cost;
      }
      for (machine_id k = 0; k < machines; ++k) flows[k] -= across[k];
    }
    for (std::size_t i = 0; i < count; ++i) {
      costs_[i] = floors_[i].value;
      for (machine_id k = 0; k < machines; ++k) {
        costs_[i] += flows[k] * (ends_.leaves(i, k) >> shift_);
      }
    }
  }

  std::size_t jobs_;
  std::size_t machines_;
  fixed_point<Cost, 36> scale_;
  int shift_;  // A unit of time is 2^shift ticks, so that the horizon has at most 18 bits.
  bool delays_ = false;
  ticks mean_time_ = 1;
  std::int64_t unit_slope_ = 1;          // What a multiplier of `one` stands for.
  std::int64_t most_slope_ = most_dual;  // Past it, some job would gain from any delay.
  // Per position: for each machine the share that goes to the position before, and the slope.
  plain_vector<std::int64_t> multipliers_;
  std::vector<convex_minorant> hulls_;
  earliest_ends ends_;
  scratch<ticks> times_;  // By job: each load, then each pause less the set-up.
  scratch<ticks> releases_;
  scratch<point> floors_;        // By position, then job: the earliest end and its cost.
  scratch<std::int64_t> costs_;  // By position, then job.
  scratch<std::int64_t> flows_;
  scratch<ticks> means_;
  scratch<ticks> drifts_;
  scratch<std::int64_t> duals_;
  std::size_t steps_ = 0;
  std::int64_t best_ = 0;
  matching state_;
  matcher matcher_;
};

}  // namespace flowshop::detail
