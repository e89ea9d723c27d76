#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <flowshop/search/result.hpp>

namespace flowshop::mpi {

/// Where a run keeps its state. Only rank 0's setting counts, and only rank 0 touches the file.
struct checkpointing {
  /// Empty for none. If the file exists, the run resumes from it.
  std::string file{};  // NOLINT(readability-redundant-member-init)
  /// It is also written at the start and at the end.
  seconds every{60};
};

/// The same on all ranks, but for `elapsed`. The counts are sums over the ranks.
template <class Cost, class Solution = std::vector<job_id>>
struct result : flowshop::result<Cost, Solution> {
  /// The synchronisation rounds, in each of which the ranks compared their states.
  std::uint64_t meetings = 0;
  /// The payload of all messages, counted once for each rank that received it.
  std::uint64_t message_bytes = 0;
};

}  // namespace flowshop::mpi
