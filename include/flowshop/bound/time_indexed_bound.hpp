#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/bound/lagrangian_paths.hpp>
#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/plain_vector.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// Whether one machine has a quarter more load than any other.
inline bool has_bottleneck(const line& rules) {
  ticks most = 0;
  ticks next = 0;
  for (const visit& total : machine_totals(rules)) {
    next = std::max(next, std::min(most, total.load));
    most = std::max(most, total.load);
  }
  return most >= next + (next / 4);
}

/// The time-indexed Lagrangian bound of one machine, for any penalty. On the last machine it counts
/// earliness in full, and the gaps between rigid jobs. Once multipliers are set, a table bounds
/// what follows any prefix in O(1). Needs `additive`, `unimodal` and `declarative`.
template <class Cost>
class time_indexed_bound {
 public:
  static constexpr std::size_t most_jobs = lagrangian_paths::most_jobs;

  /// It sees one machine. It outdoes the other bounds where that is all there is to see,
  static bool suffices(const any_evaluator<Cost>& model) {
    using enum capability;
    return model.traits().has(additive | unimodal | declarative) &&
           model.shop().job_count() <= most_jobs &&
           (model.traits().has(rigid) || model.shop().machine_count() == 1);
  }
  /// and adds to them where earliness counts or one machine sets the pace.
  static bool pays(const any_evaluator<Cost>& model) {
    using enum capability;
    return model.traits().has(additive | unimodal | declarative) &&
           model.shop().job_count() <= most_jobs &&
           (suffices(model) || !model.traits().regular || has_bottleneck(model.line()));
  }

  /// Improves the multipliers and rebuilds the table, in about `effort` nanoseconds. `guide` is a
  /// good sequence; bounds reach the cost of the first at most. Returns whether more effort could
  /// help.
  bool tighten(any_evaluator<Cost>& model, sequence_view guide, std::size_t effort,
               const interruption& interrupted) {
    const std::size_t jobs = model.shop().job_count();
    if (jobs < 2 || jobs > most_jobs) return false;
    const std::size_t rows = model.traits().has(capability::rigid) ? jobs : 1;
    const std::size_t swept = effort / (rows == 1 ? 4 * jobs : jobs * (50 + (2 * jobs / 3)));
    const std::size_t finest = std::min(most_cells, most_states / (4 * jobs));
    const std::size_t affordable = std::min(swept, most_states / rows);
    // Any multipliers give a bound, so they are sought on a grid that is coarser and only rounded.
    const std::size_t cells = std::min({swept / (rows == 1 ? 120 : 60), finest, affordable});
    if (cells < 2 * jobs) return effort < most_effort;
    const Cost goal = model.cost(guide);
    if (multipliers_.data() == nullptr) begin(model, guide, goal, interrupted);
    const ticks latest = latest_completion(model);
    const ticks end = usual_end(model, guide, latest);
    lay_out(model, end, latest, (end / static_cast<ticks>(cells)) + 1, true);
    paths_.improve(multipliers_.data(), scale_.scale(goal), swept / paths_.cells, interrupted);

    // A table per number of missing jobs is stronger, and the only sound one where a gap is 0.
    const auto fit = [&](ticks time, std::size_t most) {
      shift_ = 0;
      while (static_cast<std::size_t>(time >> shift_) >= std::min(most, finest)) ++shift_;
    };
    fit(latest, affordable);
    layered_ = static_cast<std::size_t>((latest >> shift_) + 1) * jobs <= affordable;
    if (!layered_) {
      fit(end, std::min(affordable, swept / 4));
      lay_out(model, end, latest, ticks{1} << shift_, false);
      layered_ = std::count(&paths_.gaps[0], &paths_.gaps[rows * jobs], 0U) > 0;
    }
    if (layered_) {
      fit(latest, affordable / jobs);
      lay_out(model, latest, latest, ticks{1} << shift_, false);
    }
    for (job_id j = 0; j < jobs; ++j)
      multipliers_[j] = std::min(multipliers_[j], paths_.overflow[j]);
    const Cost before = overall_;
    ready_ = fill_table(interrupted);
    const bool coarse = cells < finest && cells <= static_cast<std::size_t>(end);
    return effort < most_effort && (coarse || overall_ - before > (goal - before) / 4);
  }

  /// Until then, the members below must not be used.
  [[nodiscard]] bool ready() const { return ready_; }
  [[nodiscard]] machine_id machine() const { return machine_; }
  /// The bound on all jobs.
  [[nodiscard]] Cost overall() const { return overall_; }
  [[nodiscard]] std::int64_t multiplier(job_id job) const { return multipliers_[job]; }

  /// Bounds the jobs that follow a prefix, by the time at which it leaves the machine.
  class sequel {
   public:
    /// The prefix ends with `last`. `missing` is 1 for the `count` other jobs, whose multipliers
    /// add up to `multipliers`, and has an entry for each id up to `most_jobs`.
    sequel(const time_indexed_bound& bound, job_id last, std::size_t count,
           std::int64_t multipliers, const std::uint8_t* missing)
        : bound_(bound),
          row_(bound.layer(count) + (bound.paths_.row_of(last) * bound.paths_.cells)),
          lead_(bound.leads_[last]),
          multipliers_(multipliers),
          missing_(missing) {}

    Cost operator()(ticks time) const {
      const auto cell = static_cast<std::size_t>((time - lead_) >> bound_.shift_);
      if (cell >= bound_.paths_.cells) {
        return bound_.cut_short_ ? bound_.scale_.restore(multipliers_) : bound_.scale_.ceiling();
      }
      const lagrangian_paths::ways& both = row_[cell];
      const bool usable = missing_[lagrangian_paths::first_job(both.best)] != 0;
      return bound_.scale_.restore(multipliers_ +
                                   lagrangian_paths::value(usable ? both.best : both.second));
    }

   private:
    const time_indexed_bound& bound_;
    const lagrangian_paths::ways* row_;
    ticks lead_;
    std::int64_t multipliers_;
    const std::uint8_t* missing_;
  };

 private:
  static constexpr std::size_t most_effort = 2'000'000'000;
  static constexpr std::size_t most_states = std::size_t{1} << 22;  // 64 MiB.
  static constexpr std::size_t most_cells = std::size_t{1} << 15;

  [[nodiscard]] const lagrangian_paths::ways* layer(std::size_t missing) const {
    return &table_[layered_ ? missing * paths_.rows * paths_.cells : 0];
  }

  // The machine is the last where that counts more than lateness, and otherwise the busiest.
  // A job's first multiplier is half as much again as the guide would save without it: from 0,
  // multipliers can wander for thousands of steps before the bound rises at all.
  void begin(any_evaluator<Cost>& model, sequence_view guide, Cost ceiling,
             const interruption& interrupted) {
    const bool only_lateness = model.traits().regular && !model.traits().has(capability::rigid);
    machine_ =
        only_lateness ? busiest(machine_totals(model.line())) : model.shop().machine_count() - 1;
    scale_ = fixed_point<Cost>(ceiling);
    multipliers_ = scratch<std::int64_t>(guide.size());
    leads_ = scratch<ticks>(guide.size());
    for (job_id j = 0; model.traits().has(capability::rigid) && j < guide.size(); ++j) {
      const auto machines = static_cast<ticks>(model.shop().machine_count());
      for_each_lead(model.line(), j, [&](machine_id k, const lead& own) {
        leads_[j] += (2 * own.leaves) + model.shop().time(j, k);
      });
      leads_[j] /= 2 * machines;
    }
    std::vector<job_id> others(guide.begin() + 1, guide.end());
    for (std::size_t i = 0; i < guide.size() && !interrupted(); ++i) {
      if (i > 0) others[i - 1] = guide[i - 1];
      multipliers_[guide[i]] = 3 * (scale_.scale(ceiling) - scale_.scale(model.cost(others))) / 2;
    }
  }

  // Good schedules end by then, and some optimal one has completed its first job.
  static ticks usual_end(any_evaluator<Cost>& model, sequence_view guide, ticks latest) {
    ticks end = model.completions(guide).back();
    for (const job_id j : guide) {
      end = std::max({end, model.line().earliest(j), model.traits().idle ? model.target(j) : 0});
    }
    return std::min(end + (end / 16), latest);
  }

  // Cuts the time up to `end` into cells of `width` ticks. Unless `rounded`, every schedule is a
  // path that costs no more: gaps are rounded down, and a cell costs its cheapest tick.
  void lay_out(const any_evaluator<Cost>& model, ticks end, ticks latest, ticks width,
               bool rounded) {
    const line& rules = model.line();
    const std::size_t jobs = model.shop().job_count();
    const bool rigid = rules.has(capability::rigid);
    const bool last = machine_ + 1 == rules.shop().machine_count();
    const plain_vector<visit> stays = visits_to(rules, machine_);
    paths_.jobs = jobs;
    paths_.rows = rigid ? jobs : 1;
    paths_.cells = static_cast<std::size_t>(end / width) + 1;
    cut_short_ = end < latest;
    paths_.overflow = scratch<std::int64_t>(jobs);
    paths_.may_idle = model.traits().idle || !rules.has(capability::shift_invariant) ||
                      (width > 1 && !rounded) || !(rigid || rules.shop().machine_count() == 1);
    paths_.gaps = scratch<std::size_t>(paths_.rows * jobs);
    paths_.costs = scratch<std::int64_t>(jobs * paths_.cells);
    std::fill_n(paths_.costs.data(), jobs * paths_.cells, lagrangian_paths::closed);
    for (job_id j = 0; j < jobs; ++j) {
      const visit own = stays[j];
      const ticks tail = own.tail + leads_[j];
      for (job_id row = 0; row < paths_.rows; ++row) {
        const ticks gap = rigid ? model.separation(row, j) + leads_[row] - leads_[j] : own.load;
        const ticks cells = rounded ? std::max<ticks>((gap + (width / 2)) / width, 1) : gap / width;
        paths_.gaps[(row * jobs) + j] =
            rigid && row == j ? paths_.cells : static_cast<std::size_t>(cells);
      }
      const ticks first = last ? rules.earliest(j) - tail : own.head + own.load;
      paths_.overflow[j] =
          cut_short_ ? scale_.scale(least_cost(model, j, std::min(end + tail, latest), latest))
                     : lagrangian_paths::closed;
      for (ticks cell = first / width; cell * width <= std::min(end, latest - tail); ++cell) {
        const ticks from = std::min(std::max(cell * width, first) + tail, latest);
        const ticks middle = std::min(std::max(from, (cell * width) + tail + (width / 2)), latest);
        const ticks to = last ? std::min((cell * width) + tail + width - 1, latest) : latest;
        const Cost cost =
            least_cost(model, j, rounded ? middle : from, rounded && last ? middle : to);
        if (cost >= scale_.ceiling()) continue;
        paths_.costs[(j * paths_.cells) + static_cast<std::size_t>(cell)] = scale_.scale(cost);
      }
    }
    paths_.list_arcs();
  }

  bool fill_table(const interruption& interrupted) {
    const std::size_t size = paths_.rows * paths_.cells;
    const std::size_t layers = layered_ ? paths_.jobs : 1;
    table_ = {};
    table_ = scratch<lagrangian_paths::ways>(layers * size);
    std::fill_n(table_.data(), size,
                lagrangian_paths::ways{lagrangian_paths::stop, lagrangian_paths::stop});
    if (!layered_ && !paths_.sweep(multipliers_.data(), table_.data(), table_.data(), interrupted))
      return false;
    for (std::size_t count = 1; count < layers; ++count) {
      if (!paths_.sweep(multipliers_.data(), layer(count - 1), &table_[count * size], interrupted))
        return false;
    }
    overall_ = scale_.restore(paths_.open(multipliers_.data(), layer(paths_.jobs - 1)).bound);
    return true;
  }

  machine_id machine_ = 0;
  fixed_point<Cost> scale_{0};
  scratch<std::int64_t> multipliers_;
  // A rigid job is timed by the mean midpoint of its operations, so long before its completion. No
  // gap is then shorter than the two jobs' mean time, and a coarse grid loses none altogether.
  scratch<ticks> leads_;
  lagrangian_paths paths_;
  bool cut_short_ = false;  // The grid ends before the latest completion.
  int shift_ = 0;
  bool layered_ = false;
  bool ready_ = false;
  scratch<lagrangian_paths::ways> table_;
  Cost overall_ = 0;
};

}  // namespace flowshop::detail
