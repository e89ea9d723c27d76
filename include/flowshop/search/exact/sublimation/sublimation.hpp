#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/bound/fixed_point.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/dynamic_programme.hpp>
#include <flowshop/search/exact/sublimation/conjugate_ascent.hpp>
#include <flowshop/search/exact/sublimation/item_grid.hpp>
#include <flowshop/search/exact/sublimation/item_network.hpp>
#include <flowshop/search/exact/sublimation/machine_problem.hpp>
#include <flowshop/search/exact/sublimation/path_repair.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail::one_machine {

/// Successive sublimation dynamic programming for one machine under any penalty, after Tanaka,
/// Fujikuma and Araki 2009, "An exact algorithm for single-machine scheduling without machine idle
/// time", and Tanaka and Fujikuma 2012, "A dynamic-programming-based exact algorithm for general
/// single-machine scheduling with machine idle time".
///
/// It seeks multipliers on `item_grid` and then on `item_network`, and drops what the bound rules
/// out. Then it makes a few more jobs run once at a time, until the shortest path is a schedule or
/// costs too much. That last stage first aims below the best cost, which may be far from optimal.
template <class Cost>
class sublimation final : public dynamic_programme<Cost> {
 public:
  static bool applies(const any_evaluator<Cost>& model, std::size_t bytes) {
    using enum capability;
    const std::size_t jobs = model.shop().job_count();
    if (model.shop().machine_count() != 1 || jobs < 2 || jobs > 500 ||
        !model.traits().has(additive | unimodal | declarative | classical | non_expansive)) {
      return false;
    }
    const std::optional<time_grid> grid = time_grid::of(model);
    return grid && grid->end < std::min(bytes / 64, most_nodes) / (jobs + 4);
  }

  sublimation(const any_evaluator<Cost>& model, std::size_t bytes)
      : times_(time_grid::of(model).value_or(time_grid{})),
        jobs_(model.shop().job_count()),
        bytes_(bytes / 4) {}

  [[nodiscard]] Cost bound() const override { return proved_; }

  [[nodiscard]] bool usually_ends_within(double effort) const override {
    return static_cast<double>(5 * jobs_ * jobs_ * times_.end) <= effort;
  }

  std::size_t step(search_context<Cost>& context) override {
    const Cost best = context.best().cost;
    // Doubles are rounded to the scale, which must therefore stay near the best cost.
    if (!std::is_integral_v<Cost> && best < scale_.ceiling() / 8) stage_ = stage::begin;
    effort_ = 1000;
    switch (stage_) {
      case stage::begin:
        return begin(context) ? effort_ : 0;
      case stage::tabulate:
        tabulate(context);
        break;
      case stage::grid:
        ascend_on_grid(context);
        break;
      case stage::build:
        return build(context) ? effort_ : 0;
      case stage::network:
        ascend_on_network(context);
        break;
      case stage::split:
        return split(context) ? effort_ : 0;
    }
    return effort_;
  }

 private:
  enum class stage : std::uint8_t { begin, tabulate, grid, build, network, split };

  static constexpr std::size_t most_nodes = std::size_t{1} << 23;
  static constexpr double far_better = 0.9;
  static constexpr double wide_gap = 0.02;

  bool begin(search_context<Cost>& context) {
    const Cost best = context.best().cost;
    if (std::is_integral_v<Cost> && best >= static_cast<Cost>(scale_.most)) return false;
    scale_ = fixed_point<Cost, cost_bits>(best);
    grid_.reset();
    refined_.reset();
    problem_.emplace(context.evaluator(), times_);
    tabulated_ = 0;
    stage_ = stage::tabulate;
    return true;
  }

  void tabulate(search_context<Cost>& context) {
    problem_->tabulate(context.evaluator(), scale_, tabulated_++);
    effort_ += 10 * times_.end;
    if (tabulated_ < jobs_) return;
    grid_.emplace(*problem_);
    begin_ascent(context);
  }

  void begin_ascent(search_context<Cost>& context) {
    ascent_.emplace(first_multipliers(context));
    guided_by_ = scaled(context.best().cost);
    reduced_at_ = unreachable;
    stage_ = stage::grid;
  }

  // A job's first multiplier is what the best schedule would save without it.
  plain_vector<double> first_multipliers(search_context<Cost>& context) const {
    plain_vector<double> multipliers(jobs_);
    std::vector<job_id> others;
    for (item job = 0; job < jobs_ && !context.should_stop(); ++job) {
      others = context.best().sequence;
      std::erase(others, problem_->job_of(job));
      multipliers[job] = scaled(context.best().cost) - scaled(context.evaluator().cost(others));
    }
    return multipliers;
  }

  [[nodiscard]] double scaled(Cost cost) const { return static_cast<double>(scale_.scale(cost)); }
  [[nodiscard]] double total(const double* multipliers) const {
    return std::accumulate(multipliers, multipliers + jobs_, 0.0);
  }

  // The longest path that stands for a schedule below `goal`. Under doubles, one that is below it
  // only by what the scale rounds away does not count.
  [[nodiscard]] double limit(Cost goal, const double* multipliers) const {
    const double most =
        std::is_integral_v<Cost> ? scaled(goal - 1) : scaled(goal) - static_cast<double>(jobs_ + 1);
    return most - total(multipliers);
  }

  // Takes in a shortest path of a relaxation that holds an optimal schedule if any is below `goal`.
  // Returns whether that settles it.
  bool settles(search_context<Cost>& context, double length, const double* multipliers, Cost goal) {
    if (length > limit(goal, multipliers)) {
      proved_ = std::max(proved_, goal);
      return true;
    }
    const double bound = std::max(length + total(multipliers), 0.0);
    proved_ = std::max(proved_, scale_.restore(static_cast<std::int64_t>(bound)));
    if (!repair_.read(*problem_, path_)) return false;
    context.count_nodes(0, 1);
    context.offer(repair_.sequence());
    proved_ = context.best().cost;
    return true;
  }

  // The dual bound of the trial multipliers, or nothing if the proof is complete.
  template <class Relaxation>
  std::optional<double> try_multipliers(search_context<Cost>& context, Relaxation& relaxed) {
    const double length = relaxed.solve(ascent_->trial(), path_);
    effort_ += 2 * relaxed.size();
    if (settles(context, length, ascent_->trial(), context.best().cost)) return std::nullopt;
    repair(context);
    return length + total(ascent_->trial());
  }

  // The Lagrangian heuristic gets a share of the effort.
  void repair(search_context<Cost>& context) {
    repair_credit_ += static_cast<std::int64_t>(effort_ / 6);
    if (repair_credit_ < 0) return;
    const std::size_t used = repair_.complete(context);
    repair_credit_ -= static_cast<std::int64_t>(used);
    effort_ += used;
  }

  void ascend_on_grid(search_context<Cost>& context) {
    // From the multipliers of a poor schedule it can stall so far from the optimum that the
    // network does not fit in memory.
    if (scaled(context.best().cost) < far_better * guided_by_) begin_ascent(context);
    const std::optional<double> found = try_multipliers(context, *grid_);
    if (!found) return;
    const double* multipliers = ascent_->trial();
    const double bound = *found;
    const double goal = scaled(context.best().cost);
    if (goal - bound < 0.7 * reduced_at_) {
      grid_->reduce(multipliers, limit(context.best().cost, multipliers));
      reduced_at_ = goal - bound;
    }
    ascent_->step(bound, path_, goal);
    if (ascent_->steps() % (ascent_->is_patient() ? 50 : 25) != 0) return;
    if (!ascent_->stalls(goal, 0.2)) return;
    // The network grows fast with the gap, and a wide one is often due to a pace that fell too
    // soon.
    if (goal - ascent_->bound() > wide_gap * goal && !ascent_->is_patient()) {
      ascent_->restart_patiently();
    } else {
      stage_ = stage::build;
    }
  }

  bool build(search_context<Cost>& context) {
    const double* multipliers = ascent_->best();
    const double most = limit(context.best().cost, multipliers);
    grid_->solve(multipliers, path_);
    grid_->reduce(multipliers, most);
    network_.emplace(*problem_);
    const auto interrupted = [&] { return context.should_stop(); };
    if (!network_->build(*grid_, multipliers, most, bytes_, interrupted)) return interrupted();
    effort_ += 20 * network_->size();
    grid_.reset();
    ascent_->restart();
    reduced_at_ = cut_at_ = unreachable;
    stage_ = stage::network;
    return true;
  }

  void reduce(search_context<Cost>& context, item_network& network, const double* multipliers,
              Cost goal, bool by_runs) {
    effort_ += (by_runs ? 100 : 5) * network.size();
    network.reduce(multipliers, limit(goal, multipliers), by_runs,
                   [&] { return context.should_stop(); });
  }

  void ascend_on_network(search_context<Cost>& context) {
    const std::optional<double> found = try_multipliers(context, *network_);
    if (!found) return;
    const double* multipliers = ascent_->trial();
    const double bound = *found;
    const double goal = scaled(context.best().cost);
    if (goal - bound < 0.9 * reduced_at_) {
      const bool by_runs = ascent_->steps() >= 20 && goal - bound < cut_at_ / 2;
      reduce(context, *network_, multipliers, context.best().cost, by_runs);
      reduced_at_ = goal - bound;
      if (by_runs) cut_at_ = reduced_at_;
    }
    ascent_->step(bound, path_, goal);
    if (ascent_->steps() % 30 != 0 || !ascent_->stalls(goal, 0.05)) return;
    network_->solve(ascent_->best(), path_);
    const std::size_t size = network_->size();
    reduce(context, *network_, ascent_->best(), context.best().cost, true);
    if (network_->size() > size / 10 * 7) stage_ = stage::split;
  }

  bool split(search_context<Cost>& context) {
    const double* multipliers = ascent_->best();
    const Cost best = context.best().cost;
    if (!refined_) {
      refined_ = network_;
      if (rise_ == 0) rise_ = network_->size() < 50'000 ? best : (best - proved_) / 3;
      aim_ = rise_ == 0 || best - proved_ - rise_ < rise_ / 2 ? best : proved_ + rise_;
    }
    aim_ = std::min(aim_, best);
    const double length = refined_->solve(multipliers, path_);
    effort_ += 30 * refined_->size();
    if (settles(context, length, multipliers, aim_)) {
      refined_.reset();
      return true;
    }
    reduce(context, *refined_, multipliers, aim_, ++splits_ % 2 == 0);
    repair(context);
    // Of the jobs that the path misses or repeats, those with few nodes split few others.
    plain_vector<item> jobs;
    for (const job_id job : jobs_by(refined_->nodes_by_job())) {
      if (repair_.runs()[job] != 1 && jobs.size() < 3) jobs.push_back(static_cast<item>(job));
    }
    const auto interrupted = [&] { return context.should_stop(); };
    if (refined_->split(jobs, multipliers, limit(aim_, multipliers), bytes_, interrupted) ||
        interrupted()) {
      return true;
    }
    // Out of memory. A lower aim may fit, and find a better schedule.
    refined_.reset();
    rise_ = (aim_ - std::min(aim_, proved_)) / 2;
    return rise_ > 0 && ++retries_ < 3;
  }

  time_grid times_;
  std::size_t jobs_;
  std::size_t bytes_;  // For each network.
  stage stage_ = stage::begin;
  fixed_point<Cost, cost_bits> scale_{0};
  std::optional<machine_problem> problem_;
  item tabulated_ = 0;
  std::optional<item_grid> grid_;
  std::optional<item_network> network_;
  std::optional<item_network> refined_;
  std::optional<conjugate_ascent> ascent_;
  path_repair<Cost> repair_;
  plain_vector<item> path_;
  double guided_by_ = 0;             // The cost of the schedule that gave the first multipliers.
  double reduced_at_ = unreachable;  // The gap at the last reduction.
  double cut_at_ = unreachable;      // And at the last one by dominance.
  Cost proved_ = 0;
  Cost aim_ = 0;
  Cost rise_ = 0;
  std::size_t splits_ = 0;
  std::size_t retries_ = 0;
  std::size_t effort_ = 0;
  std::int64_t repair_credit_ = 0;
};

}  // namespace flowshop::detail::one_machine
