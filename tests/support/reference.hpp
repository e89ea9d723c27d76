#pragma once

#include <cstdint>
#include <vector>

#include "support/model_spec.hpp"

// The definitions, stated plainly and slowly. They share no code with the library's timing or
// costs. `Cost` is std::int64_t or double.

namespace support {

template <class Cost = std::int64_t>
Cost reference_job_cost(const flowshop::instance& shop, const model_spec& spec,
                        flowshop::job_id job, flowshop::ticks completion);

/// The completions with every operation as early as possible.
std::vector<flowshop::ticks> reference_earliest(const flowshop::instance& shop,
                                                const model_spec& spec,
                                                flowshop::sequence_view sequence);

/// With idle time this takes O(jobs x horizon).
template <class Cost = std::int64_t>
Cost reference_cost(const flowshop::instance& shop, const model_spec& spec,
                    flowshop::sequence_view sequence);

/// The least `reference_cost` over all sequences.
template <class Cost = std::int64_t>
Cost reference_optimum(const flowshop::instance& shop, const model_spec& spec);

}  // namespace support
