#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <flowshop/bound/lawler_bound.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop {

template <class Cost>
void lawler::run(search_context<Cost>& context) const {
  const any_evaluator<Cost>& model = context.evaluator();
  const instance& shop = model.shop();
  model.traits().require(detail::lawler_needs, "Lawler's rule");
  const detail::plain_vector<detail::visit> stays =
      detail::visits_to(model.line(), detail::busiest(detail::machine_totals(model.line())));
  std::vector<job_id> jobs = detail::priority_order(model);
  detail::plain_vector<detail::queued_job> queue(jobs.size());
  detail::plain_vector<std::size_t> successors(jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    queue[i] = {jobs[i], stays[jobs[i]]};
    successors[jobs[i]] = shop.successors(jobs[i]).size();
  }
  bool stopped = false;
  const Cost bound = detail::lawler_bound(model, std::span(queue), successors,
                                          [&] { return stopped = context.should_stop(); });
  for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i] = queue[i].job;
  context.offer(jobs);
  const bool exact = !stopped && shop.machine_count() == 1 &&
                     model.traits().has(capability::declarative | capability::shift_invariant);
  context.raise_bound(exact ? context.best().cost : bound);
}

}  // namespace flowshop
