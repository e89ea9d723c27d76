#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/plant/checked_plan.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/plan_problem.hpp>
#include <flowshop/plant/stages/list_annealer.hpp>
#include <flowshop/plant/stages/list_model.hpp>
#include <flowshop/search/automatic.hpp>
#include <flowshop/search/child_search.hpp>
#include <flowshop/search/construct/orders.hpp>

namespace flowshop::detail {

/// The accepted jobs of the best plan, in the order in which they start. Without a plan, all jobs.
template <class Cost>
std::vector<job_id> list_of_best(search_context<Cost, plan>& context) {
  if (context.best().sequence.empty()) context.offer(problem_of(context).any_solution());
  const stage_model<Cost>& model = state_of_plan(context.evaluator()).model().stages;
  stage_timer<Cost> timer(model);
  timer.load(context.best().sequence);
  plain_vector<ticks> starts(model.rules->jobs);
  for (job_id j = 0; j < starts.size(); ++j) {
    const std::size_t k = model.rules->first_stages[j];
    starts[j] = timer.end(k, j) - model.rules->stages[k].least[j];
  }
  std::vector<job_id> list = jobs_by(starts);
  std::erase_if(list, [&](job_id job) { return timer.accepted[job] == 0; });
  return list;
}

/// The searches of one sequence on the lists of one rule.
template <class Cost>
class list_search {
 public:
  list_search(const stage_model<Cost>& model, list_rule rule)
      : problem_(std::make_shared<const list_problem<Cost>>(model, rule, model.traits().idle)) {}

  /// Of its best list.
  [[nodiscard]] Cost cost() const { return cost_; }

  /// Goes on from that order of the jobs, and with just those.
  void start_from(search_context<Cost, plan>& context, const std::vector<job_id>& order) {
    list_ = order;
    if (problem_->rule == list_rule::backwards) std::ranges::reverse(list_);
    context.offer(problem_->decode(list_));
  }

  template <class Search>
  void run(search_context<Cost, plan>& context, const Search& search) {
    const std::vector<job_id> jobs = list_;
    solve_options<Cost> options = options_for_child(context, context.limits().time);
    options.start = all_jobs(jobs.size());
    seconds next_offer{};
    const auto pass_on = [&](const result<Cost>& best) {
      // Decoding every small gain of a long list would take most of the time.
      constexpr double pause_per_offer = 20;
      const seconds began = context.elapsed();
      if (began < next_offer && !is_reproducible(context)) return;
      for (std::size_t i = 0; i < jobs.size(); ++i) list_[i] = jobs[best.sequence[i]];
      context.offer(problem_->decode(list_));
      next_offer = began + (pause_per_offer * (context.elapsed() - began));
    };
    child_search<Cost> child(context,
                             evaluator_of(list_objective<Cost>::make(problem_, jobs, true)),
                             std::move(options), pass_on);
    search.run(child.context);
    cost_ = child.context.best().cost;
    next_offer = {};
    pass_on(child.context.best());
    count_foreign_work(context, child.context.best());
  }

 private:
  std::shared_ptr<const list_problem<Cost>> problem_;
  std::vector<job_id> list_;
  Cost cost_ = infinite_cost<Cost>;
};

/// Searches the lists of the jobs that the best plan accepts. The default search of one line gives
/// the first, on the shop's `permutations`. The rules that suit the shop then race, and the winner
/// goes on.
template <class Cost>
class list_method final : public search_method<Cost, plan> {
 public:
  explicit list_method(const stage_model<Cost>& model)
      : search_method<Cost, plan>("lists", method_role::improve), model_(model) {}

  void step(search_context<Cost, plan>& context, double effort) override {
    const bool is_line = model_.permutations != nullptr && !model_.rules->shop.has_stages();
    if (effort > tuning::fresh_start * std::exchange(spent_, spent_ + effort) || is_line) {
      std::vector<job_id> order = list_of_best(context);
      if (order.empty()) return;
      const double share =
          is_line ? 1 : (model_.is_makespan() ? tuning::fluid_for_makespan : tuning::fluid);
      with_share(context, share, [&] { search_permutations(context, order); });
      start_from(context, order);
    }
    if (searches_.size() > 1) {
      with_share(context, tuning::race, [&] { improve(context, searches_); });
    }
    const auto winner = std::ranges::min_element(searches_, {}, &list_search<Cost>::cost);
    if (winner != searches_.end()) improve(context, {&*winner, 1});
  }

  method_bid bid(search_context<Cost, plan>& /*context*/, double /*effort_left*/) override {
    double weight = model_.rules->has_only_pools() ? tuning::for_pools : tuning::for_others;
    if (model_.is_makespan()) weight = tuning::for_makespan;
    if (model_.traits().idle) weight = tuning::for_idle;
    return {method_outlook::poor,
            model_.rules->shop.has_stages() ? weight : tuning::for_plain_line};
  }

  /// NEH on the lists of each rule.
  void construct(search_context<Cost, plan>& context) {
    const std::vector<job_id> order = list_of_best(context);
    if (order.empty()) return;
    start_from(context, order);
    take_turns(context, neh{}, searches_);
  }

 private:
  using tuning = list_tuning;

  void start_from(search_context<Cost, plan>& context, const std::vector<job_id>& order) {
    if (searches_.empty()) {
      const stage_model<Cost> working = model_.without_calendar();
      searches_.emplace_back(working, list_rule::by_arrival);
      if (working.is_makespan() && is_reversible(*working.rules)) {
        searches_.emplace_back(working, list_rule::backwards);
      }
      if (!working.rules->has_only_pools() || !working.rules->shop.has_stages()) {
        searches_.emplace_back(working, list_rule::by_priority);
      }
    }
    for (list_search<Cost>& each : searches_) each.start_from(context, order);
  }

  void improve(search_context<Cost, plan>& context, std::span<list_search<Cost>> takers) {
    if (model_.is_makespan()) return take_turns(context, list_annealing{}, takers);
    if (model_.rules->has_only_pools() && model_.rules->jobs >= tuning::many_jobs) {
      with_share(context, tuning::annealing,
                 [&] { take_turns(context, list_annealing{}, takers); });
    }
    take_turns(context, iterated_greedy{}, takers);
  }

  template <class Search>
  void take_turns(search_context<Cost, plan>& context, const Search& search,
                  std::span<list_search<Cost>> takers) {
    for (std::size_t i = 0; i < takers.size(); ++i) {
      with_share(context, 1 / static_cast<double>(takers.size() - i),
                 [&] { takers[i].run(context, search); });
    }
  }

  void search_permutations(search_context<Cost, plan>& context, std::vector<job_id>& order) {
    if (model_.permutations == nullptr) return;
    solve_options<Cost> options = options_for_child(context, context.limits().time);
    options.start = options.jobs = order;
    const result<Cost> found =
        solve(evaluator_of(model_.permutations), portfolio{beam_search{}, iterated_greedy{}},
              std::move(options));
    order = found.sequence;
    count_foreign_work(context, found);
  }

  const stage_model<Cost>& model_;
  std::vector<list_search<Cost>> searches_;
  double spent_ = 0;
};

}  // namespace flowshop::detail
