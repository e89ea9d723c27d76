#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/bound/dual_bounds.hpp>
#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/search/budget.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/branch_and_bound.hpp>
#include <flowshop/search/exact/proof.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/search/improve/greedy_search.hpp>
#include <flowshop/support/callback.hpp>

namespace flowshop::detail {

/// The share of `automatic` that goes to the proof and the bounds. The proof runs in turns that
/// each take about four times as long as the one before, and what its bound gained in one turn
/// decides whether it gets the next.
template <class Cost>
class proof_plan {
 public:
  proof_plan(search_context<Cost>& context, const proof_parts<Cost>& parts)
      : context_(context),
        jobs_(context.evaluator().shop().job_count()),
        proof_(context, settings_of(branch_and_bound{}), parts),
        has_tree_(kind_of_tree(context.evaluator(), {}) != tree_kind::none) {}

  /// In place of all the steps below, for a tree that also finds the best schedules.
  void run_alone(double share) {
    with_share(context_, share, [&] { proof_.run(); });
  }

  /// Two short turns, which settle easy instances. Under a long limit they stay short. `timing` is
  /// how long the first schedule took.
  void probe(seconds timing) {
    const instance& shop = context_.evaluator().shop();
    // Unlike the heuristics, proofs and bounds have no surrogate for a penalty that is slow to
    // time.
    if (context_.evaluator().traits().idle && context_.limits().has_time() && jobs_ > few_jobs) {
      if (timing < seconds{0.005})
        timing = scan_cost(context_, context_.best().sequence).one_sequence();
      const double timings = effort_left() / std::max(1e9 * timing.count(), 1.0);
      has_tree_ = has_tree_ && timings > static_cast<double>(4 * jobs_ * jobs_);
      has_duals_ = timings > static_cast<double>(50 * jobs_);
    }
    // A single dive must fit them.
    const auto dive = static_cast<double>(4 * jobs_ * jobs_ * shop.machine_count());
    has_tree_ = has_tree_ && (jobs_ <= 32 || dive <= 0.02 * effort_left());
    turn(0.005, at_most(default_time(shop) / 16));
    turn(0.02, at_most(default_time(shop) / 4));
  }

  /// Calls `improve` briefly, since a proof is judged by the best cost. Then it raises the
  /// Lagrangian bounds while they gain, in a tenth of the budget at most. Other threads improve the
  /// schedule meanwhile.
  void narrow_gap(callback<void()> improve) {
    if (!has_duals_ || proof_.expects_to_end(effort_left())) return;
    with_share(context_, 0.02, [&] {
      context_.within(at_most(default_time(context_.evaluator().shop()) / 4), improve);
    });
    if (!duals_apply(context_.evaluator().traits()) || context_.should_stop()) return;
    const double effort = effort_left() / 10;
    with_share(context_, 0.1, [&] {
      if (!context_.limits().has_time()) return ascend(context_, effort);
      std::atomic<bool> ascending = true;
      context_.in_parallel([&](search_context<Cost>& worker, unsigned index) {
        if (index == 0) {
          ascend(worker, effort);
          ascending = false;
        }
        while (ascending && !worker.should_stop()) {
          worker.within({.time = worker.elapsed() + seconds{0.05}}, [&] { greedy_search(worker); });
        }
      });
    });
    // The proof has gained only what it has above them.
    before_ = std::max(before_, root_);
  }

  /// Gives the proof over a third of the budget unless it is hopeless, and most of it if its bound
  /// is about to meet the cost.
  void pursue() {
    const auto may_end = [&](Cost gains) {
      const double nodes = effort_left() / 1000;
      return has_tree_ && !context_.should_stop() &&
             (closes_in(gains) || sets_within(nodes * nodes) || is_near() ||
              proof_.expects_to_end(effort_left()));
    };
    // Under a short limit the probes may not have got as far as the tree.
    if (proof_.nodes() >= jobs_ && !may_end(4)) return;
    turn(0.1);
    if (!may_end(2)) return;
    turn(0.36);
    const double effort = effort_left();
    if (closes_in(1) || sets_within(effort / 1000) || proof_.expects_to_end(effort)) turn(0.75);
  }

  /// Where the caller has set no limit: goes on until `end` while a proof is likely.
  void finish(seconds end) {
    const auto likely = [&](Cost gains, double nodes) {
      return has_tree_ && (closes_in(gains) || sets_within(nodes) ||
                           proof_.expects_to_end(1e9 * (end - context_.elapsed()).count()));
    };
    if (likely(3, 1e8)) context_.within({.time = end / 5}, [&] { turn(1); });
    if (likely(2, 1e6)) context_.within({.time = end}, [&] { turn(1); });
  }

 private:
  // Up to so many jobs, a tree is likely to end whatever the model.
  static constexpr std::size_t few_jobs = 18;
  // What an iteration is worth where there is no clock to go by, in nanoseconds.
  static constexpr double iteration_effort = 100'000;

  // A limit of `time` from now, unless the run has to be reproducible.
  [[nodiscard]] run_limits at_most(seconds time) const {
    if (!context_.limits().has_time()) return {};
    return {.time = context_.elapsed() + time};
  }

  [[nodiscard]] double effort_left() const {
    const run_limits& limits = context_.limits();
    const std::uint64_t done = std::min(context_.best().iterations, limits.iterations);
    const double by_count = iteration_effort * static_cast<double>(limits.iterations - done);
    if (!limits.has_time()) return std::min(by_count, 1e15);
    return std::min(
        {by_count, 1e9 * std::max((limits.time - context_.elapsed()).count(), 0.0), 1e15});
  }

  [[nodiscard]] Cost gap() const { return context_.best().cost - context_.best().lower_bound; }

  // Whether so many gains like the last would close the gap.
  [[nodiscard]] bool closes_in(Cost gains) const {
    return proof_.reached() > before_ && gap() / gains <= proof_.reached() - before_;
  }

  // With dominance a proof expands a few nodes per set of jobs at worst. Bounds seldom leave fewer
  // than the square root of that.
  [[nodiscard]] bool sets_within(double nodes) const {
    return jobs_ < 63 && static_cast<double>(std::uint64_t{1} << jobs_) <= nodes;
  }

  // Whether the gap is no more than two of the jobs cost. Such a bound may stand still for long,
  // as those of the makespan do, and then meet the cost at once.
  [[nodiscard]] bool is_near() {
    any_evaluator<Cost>& model = context_.evaluator();
    const sequence_view best = context_.best().sequence;
    const std::span<const ticks> ends = model.completions(best);
    Cost paying = 0;
    for (std::size_t i = 0; i < jobs_; ++i) {
      paying += model.traits().last_term || model.job_cost(best[i], ends[i]) > 0 ? 1 : 0;
    }
    return gap() / 2 <= context_.best().cost / std::max<Cost>(paying, 6);
  }

  void turn(double share, const run_limits& cap = {}) {
    if (!has_tree_) return;
    before_ = std::max(proof_.reached(), root_);
    // An iteration of a large tree takes many times as long as one of a heuristic.
    if (context_.limits().has_iterations() && jobs_ > few_jobs) proof_.allow(share * effort_left());
    with_share(context_, share, [&] { context_.within(cap, [&] { proof_.run(); }); });
  }

  // A slice that is cut short yields nothing, so each is sized by how long those before it took.
  void ascend(search_context<Cost>& worker, double effort) {
    any_evaluator<Cost>& model = worker.evaluator();
    const ticks last = quick_bounds<Cost>(model).last;
    const seconds began = worker.elapsed();
    const auto interrupted = [&] { return worker.should_stop(); };
    dual_bounds<Cost> duals(model);
    double spent = 0;
    for (double slice = std::min(effort / 16, 8e6); slice > spent / 4 && !interrupted();) {
      const std::vector<job_id> guide = worker.best().sequence;
      const bool pays = duals.improve(model, guide, static_cast<std::size_t>(slice), interrupted);
      root_ = with_last_term(model, duals.best(), last);
      worker.raise_bound(root_);
      if (!pays) return;
      spent += slice;
      if (worker.limits().has_time()) {
        effort = spent * ((worker.limits().time - began) / (worker.elapsed() - began));
      }
      slice = std::min(2 * slice, (effort - spent) * 0.75);
    }
  }

  search_context<Cost>& context_;
  std::size_t jobs_;
  proof<Cost> proof_;
  bool has_tree_;
  bool has_duals_ = true;
  Cost root_ = 0;    // From the Lagrangian bounds.
  Cost before_ = 0;  // The bound before the last turn.
};

}  // namespace flowshop::detail
