#pragma once

#include <vector>

#include <flowshop/bound/remaining_work.hpp>
#include <flowshop/search/construct/orders.hpp>
#include <flowshop/search/construct/waiting_jobs.hpp>

namespace flowshop::detail {

template <class Cost>
[[gnu::noinline]] void dispatch_by(search_context<Cost>& context, chooser choose) {
  context.evaluator().traits().require(capability::declarative, "a dispatch rule");
  const line& rules = context.evaluator().line();
  std::vector<job_id> sequence;
  const auto extend = [&] {
    const std::vector<ticks> dues = due_dates(rules.shop());
    std::vector<ticks> front(rules.empty_front().begin(), rules.empty_front().end());
    waiting_jobs<> waiting(rules, context.evaluator().instruction_set());
    if (context.should_stop()) return;
    remaining_work<> work(rules);
    sequence.reserve(dues.size());
    while (!waiting.jobs().empty() && !context.should_stop()) {
      const dispatch_candidate shared{.now = front[0],
                                      .makespan_bound = work.makespan_bound(front)};
      const std::size_t slot =
          choose(shared, waiting.jobs(), dues.data(), waiting.completions_after(front).data());
      const job_id next = waiting.jobs()[slot];
      sequence.push_back(next);
      rules.advance(front, next);
      work.remove(next);
      waiting.remove(slot);
    }
  };
  if (!context.should_stop()) extend();
  append_missing(sequence, rules.shop());
  context.offer(sequence);
}

}  // namespace flowshop::detail
