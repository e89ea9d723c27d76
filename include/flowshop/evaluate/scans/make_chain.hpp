#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/timing/idle/convex_chain.hpp>
#include <flowshop/timing/idle/refining_chain.hpp>
#include <flowshop/timing/idle/table_chain.hpp>
#include <flowshop/timing/idle/threshold_chain.hpp>

namespace flowshop::detail {

/// The chain for costs that are not known by their pieces.
template <class Cost, int Degree>
std::unique_ptr<any_chain<Cost>> make_chain(const model<Cost>& shared, work_meter& meter) {
  using pointer = std::unique_ptr<any_chain<Cost>>;
  constexpr std::size_t most_pooled = 500;
  const job_costs<Cost>& costs = shared.chained();
  const std::size_t jobs = costs.terms().size();
  if constexpr (Degree != 2) {
    if (!shared.traits.has(capability::convex)) {
      ticks slack = 0;
      for (job_id j = 0; j < shared.rules.shop().job_count(); ++j)
        slack = std::max(slack, shared.target(j) - shared.rules.earliest(j));
      const ticks narrow =
          std::min<ticks>(1024, static_cast<ticks>(limits::idle_table_cells / jobs));
      if (slack < narrow || slack < 256) return pointer(new table_chain<Cost>(costs, slack, meter));
      return pointer(new refining_chain<Cost>(costs, meter));
    }
  }
  if (jobs > most_pooled) return pointer(new threshold_chain<Cost>(costs));
  return pointer(new convex_chain<Cost>(costs, shared.worst));
}

}  // namespace flowshop::detail
