#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/bound/time_indexed_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/dominance.hpp>
#include <flowshop/search/exact/prefix_pieces.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The fronts and costs of a prefix after 0, 1, 2, ... of its jobs. Under idle insertion the cost
/// is a function of the last completion, held tick by tick, so that any penalty will do, or by
/// its pieces where those are far fewer. Where neither can be done, the evaluator times each
/// prefix.
template <class Cost>
class prefix_stages {
 public:
  using sequel = std::optional<typename time_indexed_bound<Cost>::sequel>;

  explicit prefix_stages(const any_evaluator<Cost>& model)
      : machines_(model.shop().machine_count()),
        rigid_(model.traits().has(capability::rigid)),
        idle_(model.traits().idle) {
    const std::size_t jobs = model.shop().job_count();
    const ticks latest = idle_ ? latest_completion(model) : 0;
    if (prefix_pieces<Cost>::applies(model_of(model)) &&
        latest > ticks_per_job * static_cast<ticks>(jobs)) {
      pieces_.emplace(model_of(model));
    }
    tabulated_ =
        idle_ && !pieces_ && latest < std::min(most_ticks, most_cells / static_cast<ticks>(jobs));
    if (tabulated_) width_ = static_cast<std::size_t>(latest) + 1;
    stages_ = scratch<stage>(jobs + 1);
    std::fill_n(stages_.data(), jobs + 1, stage{});
    costs_ = scratch<Cost>((jobs + 1) * width_);
    fronts_ = scratch<ticks>((jobs + 1) * machines_);
    std::copy_n(model.line().empty_front().begin(), machines_, fronts_.data());
    job_costs_ = scratch<Cost>(jobs * width_);
    for (std::size_t cell = 0; tabulated_ && cell < jobs * width_; ++cell) {
      job_costs_[cell] =
          model.job_cost(static_cast<job_id>(cell / width_), static_cast<ticks>(cell % width_));
    }
  }

  /// The ticks that a cost function can span.
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::span<const ticks> front(std::size_t depth) const {
    return {&fronts_[depth * machines_], machines_};
  }
  /// The least that the first `depth` jobs cost.
  [[nodiscard]] Cost least(std::size_t depth) const { return stages_[depth].least; }
  /// Costs that they can have, by the completion of the last.
  [[nodiscard]] std::span<const Cost> costs(std::size_t depth) const {
    if (pieces_) return pieces_->costs(depth);
    return {&costs_[depth * width_], stages_[depth].length};
  }
  /// A label that is no dearer than the truth. A rigid job's completion stands for its whole front.
  [[nodiscard]] prefix_label<Cost> label(std::size_t depth) const {
    return {.front = front(depth).last(rigid_ ? 1 : machines_),
            .costs = tabulated_ || pieces_ ? costs(depth)
                                           : std::span<const Cost>(&stages_[depth].least, 1),
            .in_pieces = pieces_.has_value()};
  }

  /// Sets the front at `depth` + 1 to that after `job`, started as early as possible.
  std::span<const ticks> advance(const line& rules, std::size_t depth, job_id job) {
    const std::span<ticks> next(&fronts_[(depth + 1) * machines_], machines_);
    const ticks* before = next.data() - machines_;
    // Starting from the maximum keeps this short loop from becoming a call to memmove.
    for (machine_id k = 0; k < next.size(); ++k) next[k] = std::max<ticks>(before[k], 0);
    rules.advance(next, job);
    return next;
  }

  /// Adds the stage of the last of `jobs`, and returns its cost together with that of the jobs
  /// after it, which is at least `floor` and `rest`. Times at which that reaches `upper` are left
  /// out; if all do, the stage is of no use.
  Cost extend(any_evaluator<Cost>& model, sequence_view jobs, Cost floor, const sequel& rest,
              Cost upper) {
    const std::size_t depth = jobs.size();
    const ticks completion = advance(model.line(), depth - 1, jobs.back()).back();
    if (tabulated_) return spread(model, jobs, floor, rest, upper);
    if (pieces_) {
      const ticks gap = depth == 1 ? 0 : model.separation(jobs[depth - 2], jobs.back());
      const Cost bound = pieces_->extend(depth, jobs.back(), gap, completion, floor, rest, upper);
      if (bound >= upper) return upper;
      stages_[depth].least = costs(depth).back();
      delay(depth, pieces_->first(depth) - completion);
      return bound;
    }
    costs_[depth] = costs_[depth - 1] + model.job_cost(jobs.back(), completion);
    stages_[depth].least = idle_ ? model.cost(jobs) : costs_[depth];
    return stages_[depth].least + floor;
  }

 private:
  static constexpr ticks most_ticks = ticks{1} << 16;
  static constexpr ticks ticks_per_job = 400;  // From here on, pieces are faster.
  static constexpr ticks most_cells = ticks{1} << 20;

  struct stage {
    Cost least = 0;
    std::size_t length = 1;
  };

  Cost spread(const any_evaluator<Cost>& model, sequence_view jobs, Cost floor, const sequel& rest,
              Cost upper) {
    const std::size_t depth = jobs.size();
    const job_id job = jobs.back();
    const std::span<const Cost> before = costs(depth - 1);
    const ticks earliest = front(depth).back();
    const ticks origin =
        depth == 1 ? earliest : front(depth - 1).back() + model.separation(jobs[depth - 2], job);
    const auto settled = static_cast<ticks>(before.size()) - 1;
    // Once the job is past its target and the jobs before it are at their cheapest, waiting loses.
    const ticks last = std::min(std::max({earliest, model.target(job), origin + settled}),
                                static_cast<ticks>(width_) - 1);
    const Cost* own = &job_costs_[job * width_];
    Cost* out = &costs_[depth * width_];
    Cost bound = upper;
    Cost least = upper - floor;
    ticks first = 0;
    std::size_t length = 0;
    for (ticks time = earliest; time <= last; ++time) {
      const Cost cost =
          own[time] + before[static_cast<std::size_t>(std::min(time - origin, settled))];
      if (cost >= least) continue;
      if (rest) floor = std::max(floor, (*rest)(time));  // What follows never gains from a delay.
      if (before.back() + floor >= upper) break;
      const Cost total = cost + floor;
      if (total >= upper) continue;
      if (length == 0) first = time;
      while (static_cast<ticks>(length) < time - first) out[length++] = least;
      out[length++] = least = cost;
      bound = std::min(bound, total);
    }
    if (length == 0) return upper;
    stages_[depth] = {.least = least, .length = length};
    delay(depth, first - earliest);
    return bound;
  }

  void delay(std::size_t depth, ticks by) {
    for (machine_id k = rigid_ ? 0 : machines_ - 1; k < machines_; ++k) {
      fronts_[(depth * machines_) + k] += by;
    }
  }

  std::size_t machines_;
  bool rigid_;
  bool idle_;
  bool tabulated_ = false;
  std::size_t width_ = 1;
  std::optional<prefix_pieces<Cost>> pieces_;
  scratch<stage> stages_;
  scratch<ticks> fronts_;
  scratch<Cost> costs_;      // By depth, then tick. Untabulated: the cost without idle time.
  scratch<Cost> job_costs_;  // By job, then completion.
};

}  // namespace flowshop::detail
