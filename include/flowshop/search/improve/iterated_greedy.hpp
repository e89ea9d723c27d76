#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/search/construct/neh.hpp>
#include <flowshop/search/context.hpp>

namespace flowshop {

/// Removes a few jobs, inserts them again where they cost least, improves the result by local
/// moves, and repeats. An iteration is one such round.
struct iterated_greedy {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    if (context.best().sequence.empty()) neh{}.run(context);
    any_evaluator<Cost>& model = context.evaluator();
    std::vector<job_id> jobs = context.best().sequence;
    std::vector<job_id> removed;
    const bool limited = context.options().time_limit || context.options().iteration_limit;
    for (std::size_t round = 0; (limited || round < 1000) && context.next_iteration(); ++round) {
      removed.clear();
      while (removed.size() < 4 && !jobs.empty()) {
        detail::move_block(jobs, context.random().below(jobs.size()), 1, jobs.size() - 1);
        removed.push_back(jobs.back());
        jobs.pop_back();
      }
      for (const job_id job : removed) {
        const std::size_t at = model.best_insertion(jobs, job).value().position;
        jobs.insert(jobs.begin() + static_cast<std::ptrdiff_t>(at), job);
      }
      Cost cost = model.cost(jobs);
      for (std::size_t at = 0; at < jobs.size() && !context.should_stop(); ++at) {
        if (const auto move = model.best_move(jobs, at, 1, {.below = cost})) {
          detail::move_block(jobs, at, 1, move->position);
          cost = move->cost;
        }
      }
      context.offer(jobs);
      if (cost > context.best().cost) jobs = context.best().sequence;
    }
  }
};

}  // namespace flowshop
