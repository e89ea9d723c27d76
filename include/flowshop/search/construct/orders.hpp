#pragma once

#include <algorithm>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/job_set.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/support/plain_vector.hpp>

// Sequences that take no more than a sort.

namespace flowshop::detail {

inline plain_vector<ticks> due_dates(const instance& shop) {
  plain_vector<ticks> dues(shop.job_count());
  for (job_id j = 0; j < dues.size(); ++j) dues[j] = shop.due(j);
  return dues;
}

/// Completes a sequence with the jobs that it lacks, by due date.
[[gnu::noinline]] inline void append_missing(std::vector<job_id>& sequence, const instance& shop) {
  if (sequence.size() == shop.job_count()) return;
  job_set placed(shop.job_count());
  for (const job_id j : sequence) placed[j] = true;
  for (const job_id j : jobs_by(due_dates(shop))) {
    if (!placed[j]) sequence.push_back(j);
  }
}

/// The order in which NEH takes the jobs, and a fair sequence in itself: by target where those are
/// dates, longest first for makespan, and otherwise shortest per weight first.
template <class Cost>
std::vector<job_id> priority_order(const any_evaluator<Cost>& model) {
  const model_traits& traits = model.traits();
  plain_vector<double> keys(model.shop().job_count());
  for (job_id j = 0; j < keys.size(); ++j) {
    const auto length = static_cast<double>(model.line().length(j));
    if (traits.dated) {
      keys[j] = static_cast<double>(model.target(j));
    } else if (is_black_box(model_of(model)) && model.shop().has_due_dates()) {
      keys[j] = static_cast<double>(model.shop().due(j));
    } else if (is_like_makespan(model_of(model))) {
      keys[j] = -length;
    } else {
      const auto weight = static_cast<double>(model.shop().jobs()[j].tardiness_weight);
      keys[j] = static_cast<double>(model.shop().release(j)) +
                (weight > 0 ? length / weight : infinite_cost<double>);
    }
  }
  return mended(model.shop(), jobs_by(keys));
}

/// The jobs with deadlines and those that they wait for, the most pressing first, and then the rest
/// as in `sequence`, which must keep the precedence.
[[gnu::cold]] inline std::vector<job_id> deadlines_first(const instance& shop,
                                                         sequence_view sequence) {
  plain_vector<ticks> keys(sequence.size());
  for (std::size_t i = sequence.size(); i-- > 0;) {
    const job_id j = sequence[i];
    keys[j] = shop.jobs()[j].deadline.value_or(limits::total_time + static_cast<ticks>(i));
    for (const job_id after : shop.successors(j)) keys[j] = std::min(keys[j], keys[after] - 1);
  }
  return jobs_by(keys);
}

}  // namespace flowshop::detail
