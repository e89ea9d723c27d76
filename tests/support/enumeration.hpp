#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/random.hpp>

namespace support {

/// The same shop in a unit `factor` times as fine, with noise in the new digits.
inline flowshop::instance stretched(const flowshop::instance& shop, flowshop::ticks factor,
                                    flowshop::random_source& random) {
  std::vector<flowshop::job> jobs(shop.jobs().begin(), shop.jobs().end());
  const auto stretch = [&](flowshop::ticks& time) {
    time = (time * factor) + random.between(0, factor / 2);
  };
  for (flowshop::job& each : jobs) {
    std::for_each(each.times.begin(), each.times.end(), stretch);
    std::for_each(each.lags.begin(), each.lags.end(), stretch);
    stretch(*each.due);
    each.release *= factor;
  }
  return flowshop::instance(std::move(jobs));
}

/// The least cost of all sequences, by the evaluator.
template <class Cost>
Cost enumerated(flowshop::any_evaluator<Cost> model) {
  std::vector<flowshop::job_id> jobs = flowshop::detail::all_jobs(model.shop().job_count());
  Cost best = model.cost(jobs);
  while (std::next_permutation(jobs.begin(), jobs.end())) best = std::min(best, model.cost(jobs));
  return best;
}

}  // namespace support
