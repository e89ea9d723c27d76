#pragma once

#include <cstddef>
#include <span>
#include <string>

#include <flowshop/model/error.hpp>
#include <flowshop/model/job.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Whether machine `k` is an alternative to the one before it.
inline bool continues_stage(std::span<const machine> machines, machine_id k) {
  return k > 0 && !machines[k].stage.empty() && machines[k].stage == machines[k - 1].stage;
}

inline const std::string& stage_name(const machine& member) {
  return member.stage.empty() ? member.name : member.stage;
}

/// The first machine of each stage. Throws for a stage that is split in the list, or a count of 0.
[[gnu::cold]] inline plain_vector<machine_id> find_stages(std::span<const machine> machines) {
  plain_vector<machine_id> firsts;
  for (machine_id k = 0; k < machines.size(); ++k) {
    const machine& own = machines[k];
    if (own.count == 0)
      fail<invalid_input>({"machine ", own.name, ": the count must be 1 or more"});
    if (continues_stage(machines, k)) continue;
    for (std::size_t i = 0; !own.stage.empty() && i < firsts.size(); ++i) {
      if (machines[firsts[i]].stage != own.stage) continue;
      fail<invalid_input>({"stage ", own.stage, " is split: machine ", machines[k - 1].name,
                           " stands between its machines ", machines[firsts[i]].name, " and ",
                           own.name, "; list those next to each other"});
    }
    firsts.push_back(k);
  }
  return firsts;
}

}  // namespace flowshop::detail
