#pragma once

#include <flowshop/bound/remaining_work.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

template <class Lazy>
ticks taillard_bound(const line& rules, sequence_view scheduled) {
  require(rules.holds(), capability::declarative, "Taillard's bound");
  sequence_guard(rules.shop()).check(scheduled);
  remaining_work<Lazy> work(rules);
  auto front = plain_vector<ticks>::copy_of(rules.empty_front());
  for (const job_id j : scheduled) {
    rules.advance(front, j);
    work.remove(j);
  }
  return scheduled.size() == rules.shop().job_count() ? front.back() : work.makespan_bound(front);
}

}  // namespace flowshop::detail
