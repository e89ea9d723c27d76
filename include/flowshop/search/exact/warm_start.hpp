#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <flowshop/search/budget.hpp>
#include <flowshop/search/child_search.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop::detail {

/// Roughly the nanoseconds of all insertions of one job.
template <class Cost>
std::size_t scan_effort(const any_evaluator<Cost>& model) {
  constexpr std::size_t per_call = 200;
  constexpr std::size_t per_job = 8;
  constexpr std::size_t lanes = 16;
  constexpr std::size_t per_link = 10;  // Of a chain with idle time.
  const std::size_t jobs = model.shop().job_count();
  const std::size_t machines = model.shop().machine_count();
  const std::size_t passes = 2 + (model.traits().has(capability::makespan) ? 0 : jobs / lanes);
  return per_call + (jobs * (machines + per_job) * passes) +
         (model.traits().idle ? per_link * jobs * jobs : 0) +
         (model.traits().has(capability::declarative) ? 0 : jobs * jobs * machines);
}

/// Gives a tree a better schedule to prune by. `heuristic` is iterated greedy, and runs for about
/// `effort` in a context of its own, so that its iterations are not counted as the tree's. Returns
/// false if that is too little to begin.
template <class Cost>
bool run_warm_start(search_context<Cost>& context, double effort,
                    void (*heuristic)(search_context<Cost>&)) {
  constexpr double most_effort = 5e8;
  constexpr double effort_for_threads = 1e7;
  constexpr std::uint64_t first_scans_per_job = 2;
  constexpr std::uint64_t scans_per_iteration = 25;
  const any_evaluator<Cost>& model = context.evaluator();
  const std::uint64_t scans =
      static_cast<std::uint64_t>(std::min(effort, most_effort)) / scan_effort(model);
  const bool iterates = scans >= first_scans_per_job * model.shop().job_count();
  if (context.should_stop() || (!iterates && !context.best().sequence.empty())) return false;
  solve_options<Cost> options = options_for_child(context, context.limits().time);
  options.iteration_limit = iterates ? 1 + (scans / scans_per_iteration) : 0;
  options.target = context.options().target;
  if (effort <= effort_for_threads) options.threads = 1;
  options.observer = [&](const result<Cost>& best) { context.offer(best.sequence); };
  search_context<Cost> child(model, std::move(options));
  child.raise_bound(context.best().lower_bound);
  heuristic(child);
  return true;
}

}  // namespace flowshop::detail
