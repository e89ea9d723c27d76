#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/bound/machine_bound.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Whether one machine alone has more to do for the jobs with deadlines than fits before those. It
/// takes them by their deadlines less their tails, which keeps them if any order does.
/// Needs `line_is_relaxation`. O(jobs x machines x log jobs).
[[gnu::cold]] inline bool deadlines_overload(const line& rules) {
  const instance& shop = rules.shop();
  std::vector<plain_vector<visit>> stays(shop.machine_count());
  plain_vector<ticks> deadlines;
  for (job_id j = 0; j < shop.job_count(); ++j) {
    if (!shop.jobs()[j].deadline) continue;
    deadlines.push_back(*shop.jobs()[j].deadline);
    follow_route(rules, rules.empty_front(), j,
                 [&](machine_id k, const visit& stay) { stays[k].push_back(stay); });
  }
  plain_vector<ticks> latest(deadlines.size());
  for (const plain_vector<visit>& here : stays) {
    for (std::size_t i = 0; i < here.size(); ++i) latest[i] = deadlines[i] - here[i].tail;
    visit total = visit::none();
    for (const job_id i : jobs_by(latest)) {
      total.add(here[i]);
      if (total.head + total.load > latest[i]) return true;
    }
  }
  return false;
}

}  // namespace flowshop::detail
