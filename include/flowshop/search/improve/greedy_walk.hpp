#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/improve/descent.hpp>
#include <flowshop/search/improve/metropolis.hpp>
#include <flowshop/search/improve/tuning.hpp>

namespace flowshop::detail {

/// The state of iterated greedy in one thread. A round takes out a few neighbours and puts them
/// back. Some rounds first kick a block elsewhere, or recall a job that stands far from its due
/// date. Each changed segment is also tried in the best schedule, if the same set of jobs precedes
/// it there. It allocates only when it is built.
template <class Cost>
class greedy_walk {
 public:
  /// No scan covers more than `positions`.
  greedy_walk(search_context<Cost>& context, std::size_t positions)
      : context_(&context),
        sum_(!is_like_makespan(model_of(context.evaluator()))),
        near_(std::min<std::size_t>(usual_reach(context.evaluator()), (positions + 1) / 2)),
        far_(std::max(near_, positions / 2)),
        descent_(context, near_, far_),
        jobs_(context.best().sequence),
        before_(jobs_),
        grafted_(jobs_),
        by_job_(jobs_.size()),
        cost_(context.best().cost) {
    removed_.reserve(tuning::most_removed);
    for (std::size_t position = 0; position < jobs_.size(); ++position)
      descent_.activate(jobs_, position);
  }

  /// The temperature at which it explores.
  [[nodiscard]] double hot() const { return sum_ ? tuning::hot : tuning::hot_for_makespan; }

  void go_to_best() {
    jobs_ = context_->best().sequence;
    cost_ = context_->best().cost;
  }

  void go_to(const std::vector<job_id>& sequence) {
    jobs_ = sequence;
    cost_ = context_->evaluator().cost(jobs_);
  }

  /// One round, at a relative temperature for `metropolis`.
  void step(double temperature) {
    before_ = jobs_;
    const Cost cost_before = cost_;
    if (std::exchange(settled_, true) && !rebuild()) {
      jobs_ = before_;
      cost_ = cost_before;
      return;
    }
    descent_.run(jobs_, cost_);
    if (cost_ < context_->best().cost) context_->offer(jobs_);
    if (!accepts(cost_before, temperature)) {
      std::swap(jobs_, before_);
      cost_ = cost_before;
    } else if (sum_ && cost_ != cost_before && cost_ > context_->best().cost) {
      graft();
    }
  }

 private:
  using tuning = walk_tuning;

  bool accepts(Cost cost_before, double temperature) {
    const any_evaluator<Cost>& model = context_->evaluator();
    return acceptance_.accepts(static_cast<double>(cost_ - cost_before),
                               model.misses_deadline(cost_before), model.misses_deadline(cost_),
                               temperature, context_->random());
  }

  // Nearly all good moves are short. But where a scan is linear in time, a long one costs little
  // more. Among breaks a delay may vanish or grow, so few moves can be dropped early.
  static std::size_t usual_reach(const any_evaluator<Cost>& model) {
    const model_traits& traits = model.traits();
    const bool linear =
        traits.has(capability::makespan | capability::declarative) || model_of(model).has_tails;
    const real_rules* real = real_rules_of(model.line());
    if (real != nullptr && real->has(feature::breaks)) return tuning::reach_among_breaks;
    return linear ? tuning::reach_if_linear : tuning::reach;
  }

  // Takes out a few jobs that stand near each other, and puts each back where it costs least.
  // False if that changed nothing, or if the search must stop.
  bool rebuild() {
    random_source& random = context_->random();
    const std::optional<std::size_t> recalled = recall();
    const job_id stays = recalled ? jobs_[*recalled] : static_cast<job_id>(jobs_.size());
    const std::size_t centre = recalled ? *recalled : random.below(jobs_.size());
    const std::size_t spread = recalled ? tuning::recall_spread : (near_ + 1) / 2;
    const std::size_t most = sum_ ? tuning::most_removed : tuning::most_removed_for_makespan;
    const std::size_t count = std::min(
        tuning::fewest_removed + random.below(most + 1 - tuning::fewest_removed), jobs_.size());
    removed_.clear();
    while (removed_.size() < count) {
      const std::size_t first = std::min(centre - std::min(centre, spread), jobs_.size() - 1);
      const std::size_t end = std::min(centre + spread, jobs_.size());
      const auto at = static_cast<std::ptrdiff_t>(first + random.below(end - first));
      if (*(jobs_.begin() + at) == stays) continue;
      removed_.push_back(*(jobs_.begin() + at));
      jobs_.erase(jobs_.begin() + at);
    }
    for (const job_id job : removed_) {
      if (context_->should_stop() || !insert(job, centre, recalled ? far_ : near_ + spread))
        return false;
    }
    if (sum_ && random.below(tuning::rounds_per_kick) == 0) kick();
    return activate_changes();
  }

  // Where not all jobs can be on time, some are put off far, and which ones matters most. So now
  // and then a round moves a job that stands far from its target back there, and returns the
  // position. Its neighbours then have to make room.
  std::optional<std::size_t> recall() {
    any_evaluator<Cost>& model = context_->evaluator();
    random_source& random = context_->random();
    if (!model.traits().dated || !model.traits().has(capability::free_order) ||
        jobs_.size() <= 2 * tuning::most_removed || random.below(tuning::rounds_per_recall) != 0) {
      return std::nullopt;
    }
    const std::span<const ticks> ends = model.completions(jobs_);
    std::size_t from = 0;
    std::size_t to = 0;
    const auto apart = [](std::size_t a, std::size_t b) { return std::max(a, b) - std::min(a, b); };
    for (int draw = 0; draw < tuning::recall_draws; ++draw) {
      const std::size_t own = random.below(jobs_.size());
      const ticks target = model.target(jobs_[own]);
      std::size_t due = 0;
      while (due + 1 < ends.size() && ends[due] < target) ++due;
      if (apart(own, due) > apart(from, to)) std::tie(from, to) = std::pair(own, due);
    }
    if (apart(from, to) <= tuning::near_target) return std::nullopt;
    move_block(jobs_, from, 1, to);
    return to;
  }

  // Moves a random block by a few positions. Single jobs that go back to their best places
  // cannot do that.
  void kick() {
    constexpr std::size_t reach = tuning::kick_reach;
    random_source& random = context_->random();
    const std::size_t from = random.below(jobs_.size());
    const std::size_t length =
        1 + random.below(std::min(tuning::most_removed, jobs_.size() - from));
    const std::size_t first = from - std::min(from, reach);
    const std::size_t last = std::min(from + reach, jobs_.size() - length);
    const std::size_t to = first + random.below(last - first + 1);
    move_block(jobs_, from, length, to);
    const Cost cost = context_->evaluator().cost(jobs_);
    if (cost == infinite_cost<Cost>) return move_block(jobs_, to, length, from);
    cost_ = cost;
  }

  // The search starts at a random position and wraps round, so that ties fall anywhere. With idle
  // time a second scan costs too much for that. False if the precedence leaves no place in reach.
  bool insert(job_id job, std::size_t centre, std::size_t radius) {
    any_evaluator<Cost>& model = context_->evaluator();
    const std::size_t last = std::min(centre + radius, jobs_.size());
    const std::size_t first = std::min(centre - std::min(centre, radius), last);
    const std::size_t split =
        model.traits().idle ? first : first + context_->random().below(last - first + 1);
    placement<Cost> best{0, infinite_cost<Cost>};
    best = model.best_insertion(jobs_, job, {best.cost, split, last}).value_or(best);
    if (split > first)
      best = model.best_insertion(jobs_, job, {best.cost, first, split - 1}).value_or(best);
    if (best.cost == infinite_cost<Cost>) return false;
    jobs_.insert(jobs_.begin() + static_cast<std::ptrdiff_t>(best.position), job);
    cost_ = best.cost;
    return true;
  }

  // A hot walk is worse than the best schedule on the whole, but often better somewhere. Between
  // two positions up to which both have placed the same jobs, its order fits into the best one.
  // This tries that for the stretches that the round has changed.
  void graft() {
    const std::vector<job_id>& best = context_->best().sequence;
    std::vector<job_id>& positions = by_job_;
    for (std::size_t i = 0; i < best.size(); ++i) positions[best[i]] = static_cast<job_id>(i);
    std::size_t first = 0;
    std::size_t reach = 0;
    bool changed = false;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      reach = std::max<std::size_t>(reach, positions[jobs_[i]]);
      changed = changed || jobs_[i] != before_[i];
      if (reach > i) continue;
      if (changed && i > first) {
        grafted_ = best;
        std::copy(&jobs_[first], &jobs_[i] + 1, &grafted_[first]);
        if (context_->evaluator().cost(grafted_) < context_->best().cost) {
          context_->offer(grafted_);
          return;
        }
        if (context_->elapsed() >= context_->limits().time) return;
      }
      first = i + 1;
      changed = false;
    }
  }

  bool activate_changes() {
    std::vector<job_id>& predecessors = by_job_;
    const auto predecessor = [](sequence_view jobs, std::size_t i) {
      return jobs[i == 0 ? 0 : i - 1];
    };
    for (std::size_t i = 0; i < before_.size(); ++i)
      predecessors[before_[i]] = predecessor(before_, i);
    bool changed = false;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (predecessors[jobs_[i]] == predecessor(jobs_, i)) continue;
      descent_.activate(jobs_, i);
      changed = true;
    }
    return changed;
  }

  search_context<Cost>* context_;
  bool sum_;
  std::size_t near_;
  std::size_t far_;
  descent<Cost> descent_;
  std::vector<job_id> jobs_;
  std::vector<job_id> before_;
  std::vector<job_id> grafted_;
  std::vector<job_id> by_job_;
  std::vector<job_id> removed_;
  Cost cost_;
  walk_acceptance acceptance_;
  bool settled_ = false;  // The first round only descends.
};

}  // namespace flowshop::detail
