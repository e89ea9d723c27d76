#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/plant/first_plan.hpp>
#include <flowshop/plant/plan_dual.hpp>
#include <flowshop/plant/plan_evaluator.hpp>
#include <flowshop/plant/plan_programme.hpp>
#include <flowshop/plant/plan_walk.hpp>
#include <flowshop/plant/stages/stage_tree.hpp>
#include <flowshop/search/automatic.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/child_search.hpp>

// The methods of a portfolio of plans.

namespace flowshop::detail {

template <class Cost>
const plan_model<Cost>& plan_model_of(search_context<Cost, plan>& context) {
  return state_of_plan(context.evaluator()).model();
}

/// What it takes to cost the longest line of a plan.
template <class Cost>
scan_cost<Cost> cost_of_scans(search_context<Cost, plan>& context, const plan& given) {
  const auto longest = std::ranges::max_element(given.lines, {}, &std::vector<job_id>::size);
  const auto line = static_cast<std::size_t>(longest - given.lines.begin());
  return {context, state_of_plan(context.evaluator()).timer(line), *longest};
}

/// NEH on plans. When it has to stop, the rest of the jobs are appended.
template <class Cost>
void insert_all(search_context<Cost, plan>& context) {
  constexpr std::size_t reach_if_dated = 64;  // The jobs come in about the right order.
  const plan_evaluator<Cost>& model = context.evaluator();
  std::size_t reach = cost_of_scans(context, first_plan(model)).positions();
  if (model.traits().dated) reach = std::min(reach, reach_if_dated);
  plan_builder<Cost> builder(model);
  for (const job_id job : builder.order()) {
    context.should_stop() ? builder.append(job) : builder.insert(job, reach);
  }
  context.offer(builder.current());
}

/// Walks from the best plan on each thread, and cools down until the context stops. It is the
/// cooler, the fewer rounds the `effort` allows.
template <class Cost>
void walk_plans(search_context<Cost, plan>& context, double effort) {
  using tuning = plan_tuning;
  const plan_model<Cost>& model = plan_model_of(context);
  if (context.best().sequence.empty()) context.offer(first_plan(context.evaluator()));
  const double rounds = effort / tuning::round_effort / static_cast<double>(model.fees.size());
  double hot = model.lines.size() > 1 ? tuning::hot : tuning::hot_for_one_line;
  hot = std::min(hot, tuning::hot_per_machine * static_cast<double>(model.shop().stage_count()));
  if (model.by_maximum) hot = tuning::hot_for_maximum;
  hot *= std::sqrt(std::min(rounds / tuning::enough_rounds, 1.0));
  const pace progress(context, context.options().threads);
  const scan_cost<Cost> scans = cost_of_scans(context, context.best().sequence);
  context.within(scans.last_start(), [&] {
    context.in_parallel([&](search_context<Cost, plan>& worker, unsigned /*index*/) {
      plan_walk<Cost> walk(worker, scans.positions());
      while (worker.next_iteration()) walk.step(hot * std::pow(tuning::cooling, progress(worker)));
    });
  });
}

/// The weight of `solve_lines` beside 1 for the walk. The longer the lines, the more their order
/// matters beside the choice of a line.
template <class Cost>
double weight_of_single_lines(const plan_model<Cost>& model) {
  const double jobs =
      static_cast<double>(model.fees.size()) / static_cast<double>(model.lines.size());
  return jobs < plan_tuning::fewest_jobs_for_single_lines
             ? 0
             : std::min(jobs / plan_tuning::jobs_for_single_lines, 1.0);
}

/// Gives the jobs of each line of the best plan to the heuristics of one line.
template <class Cost>
void solve_lines(search_context<Cost, plan>& context) {
  if (context.best().sequence.empty()) context.offer(first_plan(context.evaluator()));
  const plan_model<Cost>& model = plan_model_of(context);
  plan trial = context.best().sequence;
  for (std::size_t l = 0; l < trial.lines.size(); ++l) {
    if (trial.lines[l].size() < 2) continue;
    with_share(context, 1 / static_cast<double>(trial.lines.size() - l), [&] {
      solve_options<Cost> options = options_for_child(context, context.limits().time);
      options.start = options.jobs = trial.lines[l];
      const result<Cost> found =
          solve(evaluator_of(model.lines[l].given), portfolio{beam_search{}, iterated_greedy{}},
                std::move(options));
      trial.lines[l] = found.sequence;
      context.offer(trial);
      count_foreign_work(context, found);
    });
  }
}

/// `plan_dual`, for as long as it closes a noticeable part of the gap.
template <class Cost>
class plan_dual_method final : public search_method<Cost, plan> {
 public:
  plan_dual_method() : search_method<Cost, plan>("capacity_dual", method_role::bound) {}

  void step(search_context<Cost, plan>& context, double effort) override {
    if (!dual_) begin(context);
    const auto interrupted = [&] { return context.should_stop(); };
    // In slices that double, since one that is cut short yields nothing.
    for (double spent = 0; gains_ && spent + slice_ <= effort && !interrupted(); slice_ *= 2) {
      const Cost value =
          below_rounding(dual_->raise(static_cast<std::size_t>(slice_), interrupted) + last_cost_,
                         context.evaluator().shop().job_count());
      if (interrupted()) return;
      context.raise_bound(value);
      const Cost gain = value - std::exchange(value_, value);
      gains_ = dual_->can_gain() &&
               (!dual_->is_warm() || gain > (context.best().cost - value) / parts_of_gap);
      spent += slice_;
    }
  }

  method_bid bid(search_context<Cost, plan>& context, double /*effort_left*/) override {
    return {gains_ && !context.best().sequence.empty() ? method_outlook::poor
                                                       : method_outlook::spent};
  }

 private:
  static constexpr Cost parts_of_gap = 64;

  void begin(search_context<Cost, plan>& context) {
    const plan_model<Cost>& model = plan_model_of(context);
    dual_guide<Cost> guide(context.best().cost);
    for (const scheduled_job& row : context.evaluator().timetable(context.best().sequence)) {
      guide.jobs.push_back(row.job);
      guide.ends.push_back(row.end.back());
    }
    dual_.emplace(model, std::move(guide));
    if (!model.has_stages()) {
      last_cost_ = plan_floors<Cost>(model).last_cost();
      return;
    }
    stage_bound<Cost> floors(model.stages);
    floors(partial_plan(model.stages));
    last_cost_ = floors.last_cost();
  }

  std::optional<plan_dual<Cost>> dual_;
  Cost last_cost_ = 0;  // A bound on the term on the last completion.
  double slice_ = 1e6;
  Cost value_ = 0;
  bool gains_ = true;
};

/// A `plan_programme` or a `stage_tree`. An iteration is 1,000 nodes.
template <class Cost, class Proof>
class plan_proof_method final : public search_method<Cost, plan> {
 public:
  plan_proof_method(const plan_model<Cost>& model, const branch_and_bound& settings)
      : search_method<Cost, plan>(Proof::name, method_role::prove),
        nodes_left_(settings.node_limit),
        proof_(model, settings.dominance ? settings.memory_limit : 0) {}

  void step(search_context<Cost, plan>& context, double effort) override {
    constexpr std::uint64_t nodes_per_iteration = 1000;
    constexpr double node_effort = 100;
    const bool may_be_slow = context.evaluator().traits().idle;
    for (; effort > 0 && nodes_left_ > 0 && context.next_iteration();
         effort -= node_effort * nodes_per_iteration) {
      std::uint64_t nodes = 0;
      while (nodes < std::min(nodes_per_iteration, nodes_left_) && !proof_.is_done() &&
             !(may_be_slow && context.should_stop())) {
        nodes += proof_.step(context.best().cost);
      }
      nodes = std::min(nodes, nodes_left_);
      context.count_nodes(nodes);
      nodes_left_ -= nodes;
      if (const std::optional<plan> best = proof_.take_best()) context.offer(*best);
      if (proof_.is_done()) return context.raise_bound(context.best().cost);
    }
  }

  method_bid bid(search_context<Cost, plan>& /*context*/, double /*effort_left*/) override {
    return {nodes_left_ == 0 ? method_outlook::spent : proof_.outlook()};
  }

 private:
  std::uint64_t nodes_left_;
  Proof proof_;
};

}  // namespace flowshop::detail
