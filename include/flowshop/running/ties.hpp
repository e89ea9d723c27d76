#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/io/timetable/shown_lines.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/stages/steered_acceptance.hpp>
#include <flowshop/search/options.hpp>

namespace flowshop {

/// A second objective: any function of a plan, of which less is better. Infinity bars a plan.
using plan_measure = std::function<double(const plan&)>;

/// The time that all machines spend on the instance's set-ups. `rules` must outlive it.
[[nodiscard]] inline plan_measure total_setup(const plant_rules& rules) {
  return [lines = detail::shown_lines(rules)](const plan& given) {
    double total = 0;
    for (std::size_t m = 0; m < lines.machine_count(); ++m) {
      const machine& data = lines.machine_data(m);
      const std::vector<ticks>* row = &data.first_setups;
      for (const job_id job : given.lines[lines.stages() != nullptr ? m : lines.line_of(m)]) {
        const std::size_t family = lines.shop().family(job);
        if (row != nullptr && !row->empty()) total += static_cast<double>((*row)[family]);
        row = data.setups.empty() ? nullptr : &data.setups[family];
      }
    }
    return total;
  };
}

/// The last completion. `model` must outlive it.
template <class Cost>
[[nodiscard]] plan_measure last_completion(const plan_evaluator<Cost>& model) {
  return [&model](const plan& given) {
    return static_cast<double>(detail::latest_end(model.timetable(given)));
  };
}

namespace detail {

/// Random moves that need only the plan: a job, or the run of its family, goes next to another job,
/// on one machine or at every stage.
class plan_shaker {
 public:
  /// Half of the moves put a job behind the one that it follows in `home`, if there is one.
  plan_shaker(const plant_rules& rules, plan home, std::uint64_t seed)
      : random(seed), rules_(rules), home_(std::move(home)) {}

  void shake(plan& given) {
    const std::size_t from = random.below(given.lines.size());
    if (given.lines[from].empty()) return;
    const std::size_t position = random.below(given.lines[from].size());
    choose_block(given.lines[from], position);
    const index_range peers = peers_of(from);
    if (!home_.empty() && random.below(2) == 0) {
      const bool everywhere = rules_.has_overtaking() && random.below(2) == 0;
      for (std::size_t m = everywhere ? 0 : peers.first;
           m < (everywhere ? given.lines.size() : peers.end); ++m)
        go_home(given, m);
      return;
    }
    const std::size_t to = random.below(2) == 0 ? from : peers.first + random.below(peers.size());
    const std::vector<job_id>& there = given.lines[to];
    if (there.empty()) return put(given, to, std::nullopt, false);
    const job_id other =
        there[choose_place(there, position * there.size() / given.lines[from].size())];
    if (std::ranges::count(block_, other) > 0) return;
    const bool behind = random.below(2) == 0;
    if (!rules_.has_overtaking() || random.below(3) == 0) return put(given, to, other, behind);
    for (std::size_t m = 0; m < given.lines.size(); ++m) {
      if (std::ranges::count(given.lines[m], other) > 0) put(given, m, other, behind);
    }
  }

  random_source random;

 private:
  static constexpr std::size_t reach = 10;

  // The sequences among which a job has to choose.
  [[nodiscard]] index_range peers_of(std::size_t sequence) const {
    const stage_rules* shop = rules_.stages();
    return shop == nullptr ? index_range{0, rules_.line_count()}
                           : shop->stages[shop->group_of(sequence).stage].machines;
  }
  [[nodiscard]] bool is_relative(job_id job) const {
    return rules_.shop().family(job) == rules_.shop().family(block_[0]);
  }

  void choose_block(sequence_view jobs, std::size_t position) {
    block_.assign(1, jobs[position]);
    if (random.below(2) == 0) return;
    while (++position < jobs.size() && is_relative(jobs[position]))
      block_.push_back(jobs[position]);
  }

  // Near that position, and often by a job of the same family.
  std::size_t choose_place(sequence_view jobs, std::size_t near) {
    std::size_t at = 0;
    for (std::size_t tries = random.below(2) == 0 ? 1 : reach; tries > 0; --tries) {
      at = random.below(4) == 0 ? random.below(jobs.size())
                                : near + random.below(2 * reach) - std::min(near, reach);
      at = std::min(at, jobs.size() - 1);
      if (is_relative(jobs[at])) break;
    }
    return at;
  }

  void go_home(plan& given, std::size_t sequence) {
    block_.resize(1);
    const std::vector<job_id>& old = home_.lines[sequence];
    auto place = std::ranges::find(old, block_[0]);
    if (place == old.end()) return;
    while (place != old.begin() && std::ranges::count(given.lines[sequence], place[-1]) == 0)
      --place;
    put(given, sequence, place == old.begin() ? std::nullopt : std::optional(place[-1]), true);
  }

  // Those of the block that have a place among its peers. Without another job they go first.
  void put(plan& given, std::size_t sequence, std::optional<job_id> other, bool behind) {
    const index_range peers = peers_of(sequence);
    moved_.clear();
    for (const job_id job : block_) {
      if (rules_.has_overtaking() && !rules_.stages()->group_of(sequence).takes(job)) continue;
      for (std::size_t m = peers.first; m < peers.end; ++m) {
        if (std::erase(given.lines[m], job) > 0) moved_.push_back(job);
      }
    }
    std::vector<job_id>& own = given.lines[sequence];
    own.insert(other ? std::ranges::find(own, *other) + (behind ? 1 : 0) : own.begin(),
               moved_.begin(), moved_.end());
  }

  const plant_rules& rules_;
  plan home_;
  std::vector<job_id> block_;
  std::vector<job_id> moved_;
};

inline constexpr std::uint64_t tie_iterations_per_job = 30;

/// Takes a part of a run's time for breaking ties after it.
template <class Cost>
class tie_limits {
 public:
  tie_limits(solve_options<Cost, plan>& run, const instance& shop)
      : own_{.time_limit = run.time_limit, .seed = run.seed, .stop = run.stop} {
    if (run.time_limit) *run.time_limit *= 1 - share;
    if (run.iteration_limit) {
      own_.iteration_limit =
          std::min(*run.iteration_limit, tie_iterations_per_job * shop.job_count());
    }
  }

  /// They also get what the run has left over.
  [[nodiscard]] solve_options<Cost, plan> after(seconds spent) const {
    solve_options<Cost, plan> left = own_;
    if (left.time_limit) left.time_limit = std::max(*left.time_limit - spent, seconds(0));
    return left;
  }

 private:
  static constexpr double share = 0.2;

  solve_options<Cost, plan> own_;
};

template <class Cost>
plan break_ties(plan_evaluator<Cost> model, plan best, const plan_measure& second,
                const solve_options<Cost, plan>& options, const plan& home) {
  constexpr std::uint64_t moves_per_iteration = 100;
  constexpr double first_share = 0.15;
  constexpr double last_share = 0.003;
  constexpr double steering = 0.03;
  constexpr seconds default_limit{2};
  struct no_deadlines {
    [[nodiscard]] static bool misses_deadline(double /*cost*/) { return false; }
  };
  const auto began = std::chrono::steady_clock::now();
  const std::uint64_t iterations =
      options.iteration_limit.value_or(tie_iterations_per_job * model.shop().job_count());
  const seconds limit =
      options.time_limit.value_or(options.iteration_limit ? seconds::max() : default_limit);
  plan_shaker shaker(model.rules(), home, options.seed);
  steered_acceptance acceptance(steering);
  plan current = best;
  plan trial = best;
  std::pair least{model.cost(best), second(best)};
  double value = least.second;
  for (std::uint64_t move = 0; move / moves_per_iteration < iterations && least.second > 0;
       ++move) {
    const double by_time = seconds(std::chrono::steady_clock::now() - began) / limit;
    if (!(by_time < 1) || options.stop.stop_requested()) break;
    const double by_count =
        static_cast<double>(move) / moves_per_iteration / static_cast<double>(iterations);
    const double part =
        std::max(options.time_limit || !options.iteration_limit ? by_time : 0, by_count);
    acceptance.aim_at(first_share * std::pow(last_share / first_share, part));
    shaker.shake(trial = current);
    const Cost cost = trial == current ? infinite_cost<Cost> : model.cost(trial);
    if (cost > least.first) continue;
    const std::pair own{cost, second(trial)};
    if (std::isinf(own.second)) continue;
    if (own < least) best = trial;
    if (cost == least.first &&
        !acceptance.accepts(no_deadlines{}, value, own.second, shaker.random))
      continue;
    least = std::min(least, own);
    value = own.second;
    std::swap(current, trial);
  }
  return best;
}

}  // namespace detail

/// A plan that costs no more than `best` and, as far as annealing among those finds, has the least
/// of `second`, which is never below 0. It rejects the same jobs. Of `options` it takes the limits,
/// the seed and the stop token. An iteration is 100 moves; by default it has 30 for each job, and
/// 2 s at most.
template <class Cost>
[[nodiscard]] plan break_ties(const plan_evaluator<Cost>& model, const plan& best,
                              const plan_measure& second,
                              const solve_options<Cost, plan>& options = {}) {
  return detail::break_ties(model, best, second, options, {});
}

}  // namespace flowshop
