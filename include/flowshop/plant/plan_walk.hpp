#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/plant/line_crossover.hpp>
#include <flowshop/plant/plan_descent.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/search/improve/metropolis.hpp>

namespace flowshop::detail {

/// Iterated greedy on plans, in one thread; after Ruiz, Pan and Naderi 2019, "Iterated Greedy
/// methods for the distributed permutation flowshop scheduling problem". A round takes out a few
/// jobs that run at about the same time on a few lines, puts each back where it does best, and
/// descends. It allocates only when it is built.
template <class Cost>
class plan_walk {
 public:
  /// It starts from the best plan. No scan covers more than `positions`.
  plan_walk(search_context<Cost, plan>& context, std::size_t positions)
      : context_(context),
        random_(context.random()),
        state_(state_of_plan(context.evaluator()).shared()),
        model_(state_.model()),
        lines_(state_.line_count()),
        score_(state_),
        descent_(context, state_, score_, positions),
        crossover_(state_) {
    removed_.reserve(tuning::most_linked + tuning::most_removed + tuning::most_recalled);
    state_.load(context.best().sequence);
    for (std::size_t l = 0; l < lines_; ++l) {
      for (std::size_t at = 0; at < state_.jobs(l).size(); ++at) descent_.activate(l, at);
    }
  }

  /// One round, at a relative temperature for `metropolis`.
  void step(double temperature) {
    const plan_evaluator<Cost>& evaluator = context_.evaluator();
    const Cost cost_before = state_.total();
    const bool missed = evaluator.misses_deadline(cost_before);
    const auto best = static_cast<double>(context_.best().cost);
    const double margin = tuning::margin * temperature * acceptance_.mean_loss(missed);
    score_.aim_at(best - std::max(margin, std::is_integral_v<Cost> ? 1 : best * least_gain));
    const double before = score_();
    state_.begin();
    if (std::exchange(settled_, true) && !(ruin() && rebuild())) {
      descent_.give_up();
      return state_.undo();
    }
    descent_.run();
    const Cost cost = state_.total();
    if (cost < context_.best().cost) {
      context_.offer(state_.current());
    } else if (cost == infinite_cost<Cost> ||
               !acceptance_.accepts(score_() - before, missed, evaluator.misses_deadline(cost),
                                    temperature, random_)) {
      state_.undo();
    } else if (lines_ > 1 && cost != cost_before) {
      crossover_.offer(context_, state_);
    }
  }

 private:
  using tuning = plan_tuning;

  struct removal {
    job_id job;
    ticks time;  // About when it is to complete.
  };

  // False if that leaves a plan which breaks a rule.
  bool ruin() {
    removed_.clear();
    const auto seed = static_cast<job_id>(random_.below(model_.fees.size()));
    const bool accepted = state_.place_of(seed) != state_.rejected;
    std::size_t lines[tuning::most_ruined_lines] = {accepted ? state_.place_of(seed)
                                                             : random_.below(lines_)};
    const ticks time = accepted ? state_.completions(lines[0])[state_.position_of(seed)]
                                : descent_.wanted_time(seed);
    const std::size_t count = std::min(lines_, 1 + random_.below(tuning::most_ruined_lines));
    for (std::size_t i = 1; i < count; ++i)
      lines[i] = (lines[0] + 1 + random_.below(lines_ - 1)) % lines_;
    const instance& shop = model_.shop();
    const bool linked = !shop.predecessors(seed).empty() || !shop.successors(seed).empty();
    if (linked && random_.below(2) == 0) {
      remove_linked(seed, time);
    } else if (!accepted && !linked && model_.rules.may_run(seed, lines[0])) {
      accept(seed, lines[0], time);
    } else if (count > 1 && random_.fraction() < tuning::tail_chance) {
      exchange_tails(lines[0], lines[1], time);
      if (state_.total() == infinite_cost<Cost>) return false;
    }
    const std::size_t in_order = removed_.size();
    remove_near({lines, count}, time, accepted ? std::nullopt : std::optional(seed));
    recall(time);
    std::span<removal> others(removed_.data() + in_order, removed_.size() - in_order);
    random_.shuffle(others);
    return true;
  }

  bool rebuild() {
    return std::ranges::all_of(removed_, [&](const removal& each) {
      return !context_.should_stop() && descent_.place(each.job, each.time);
    });
  }

  void remove(std::size_t place, std::size_t position, ticks time) {
    state_.save(place);
    removed_.push_back({state_.jobs(place)[position], time});
    state_.erase(place, position);
    if (place != state_.rejected) descent_.activate(place, position);
  }

  void remove_near(std::span<const std::size_t> lines, ticks time, std::optional<job_id> stays) {
    std::size_t centres[tuning::most_ruined_lines];
    for (std::size_t i = 0; i < lines.size(); ++i) centres[i] = state_.position_at(lines[i], time);
    const std::size_t most =
        model_.by_maximum ? tuning::most_removed_for_maximum : tuning::most_removed;
    const std::size_t count =
        tuning::fewest_removed + random_.below(most + 1 - tuning::fewest_removed);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t line = lines[i % lines.size()];
      const std::size_t size = state_.jobs(line).size();
      if (size == 0) continue;
      const std::size_t position =
          draw_near(random_, centres[i % lines.size()], tuning::spread, size);
      if (state_.jobs(line)[position] != stays) remove(line, position, time);
    }
  }

  // Jobs that precedence links can change their line only together. Each is taken out after one
  // that it is linked to, and so follows that when it is put back.
  void remove_linked(job_id seed, ticks time) {
    const auto take = [&](job_id job) {
      const std::size_t place = state_.place_of(job);
      if (place == state_.nowhere || removed_.size() == tuning::most_linked) return;
      const std::size_t position = state_.position_of(job);
      remove(place, position,
             place == state_.rejected ? time : state_.completions(place)[position]);
    };
    take(seed);
    for (std::size_t i = 0; i < removed_.size(); ++i) {
      std::ranges::for_each(model_.shop().predecessors(removed_[i].job), take);
      std::ranges::for_each(model_.shop().successors(removed_[i].job), take);
    }
  }

  // Whatever it costs, so that the jobs around it have to make room.
  void accept(job_id job, std::size_t line, ticks time) {
    state_.save(state_.rejected);
    state_.save(line);
    state_.erase(state_.rejected, state_.position_of(job));
    const std::size_t position = state_.position_at(line, time);
    state_.insert({&job, 1}, line, position);
    descent_.activate(line, position);
  }

  // Gives a few rejected jobs that are wanted near that time another chance.
  void recall(ticks time) {
    const std::vector<job_id>& jobs = state_.jobs(state_.rejected);
    for (std::size_t left = jobs.empty() ? 0 : random_.below(tuning::most_recalled + 1);
         left > 0 && !jobs.empty(); --left) {
      std::pair best{std::size_t{0}, ticks{0}};
      for (std::size_t draw = 0; draw < tuning::recall_draws; ++draw) {
        const std::size_t position = random_.below(jobs.size());
        const ticks wanted = descent_.wanted_time(jobs[position]);
        if (draw == 0 || std::abs(wanted - time) < std::abs(best.second - time))
          best = {position, wanted};
      }
      remove(state_.rejected, best.first, best.second);
    }
  }

  void exchange_tails(std::size_t one, std::size_t other, ticks time) {
    state_.save(one);
    state_.save(other);
    const std::size_t from_one = state_.position_at(one, time);
    const std::size_t from_other = state_.position_at(other, time);
    state_.exchange_tails(one, from_one, other, from_other);
    descent_.activate(one, from_one);
    descent_.activate(other, from_other);
  }

  search_context<Cost, plan>& context_;
  random_source& random_;
  plan_round<Cost> state_;
  const plan_model<Cost>& model_;
  std::size_t lines_;
  plan_score<Cost> score_;
  plan_descent<Cost> descent_;
  line_crossover<Cost> crossover_;
  walk_acceptance acceptance_;
  plain_vector<removal> removed_;
  bool settled_ = false;  // The first round only descends.
};

}  // namespace flowshop::detail
