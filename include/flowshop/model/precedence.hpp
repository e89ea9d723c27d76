#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/job.hpp>
#include <flowshop/model/name_index.hpp>
#include <flowshop/model/types.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// A list of jobs for each job, or none at all.
struct adjacency {
  plain_vector<std::size_t> first;
  std::vector<job_id> jobs;

  [[nodiscard]] bool empty() const { return jobs.empty(); }
  [[nodiscard]] sequence_view of(job_id j) const {
    return empty() ? sequence_view()
                   : sequence_view(jobs.data() + first[j], first[j + 1] - first[j]);
  }
};

/// The jobs' `after`, by ids and in both directions.
class precedence {
 public:
  precedence() = default;

  /// Throws for an unknown name and for a cycle.
  [[gnu::cold]] explicit precedence(std::span<const job> jobs) {
    std::size_t arcs = 0;
    for (const job& each : jobs) arcs += each.after.size();
    if (arcs == 0) return;
    const auto name_of = [&](std::size_t j) -> const std::string& { return jobs[j].name; };
    const name_index names(jobs.size(), name_of);
    into = out_of = {plain_vector<std::size_t>(jobs.size() + 1), std::vector<job_id>(arcs)};
    arcs = 0;
    for (job_id j = 0; j < jobs.size(); ++j) {
      for (const std::string& name : jobs[j].after) {
        const auto before = names.find(name);
        if (!before) {
          fail<invalid_input>(
              {"job ", jobs[j].name, " is to come after \"", name, "\", but no job has that name"});
        }
        ++out_of.first[into.jobs[arcs++] = *before];
      }
      into.first[j + 1] = arcs;
    }
    for (job_id j = 0; j < jobs.size(); ++j) out_of.first[j + 1] += out_of.first[j];
    for (auto j = static_cast<job_id>(jobs.size()); j-- > 0;) {
      for (const job_id before : into.of(j)) out_of.jobs[--out_of.first[before]] = j;
    }
    refuse_cycles(jobs);
  }

  adjacency into;
  adjacency out_of;

 private:
  // Takes away the jobs that wait for none. Each that is left waits for another that is left.
  void refuse_cycles(std::span<const job> jobs) const {
    plain_vector<std::size_t> waits_for(jobs.size());
    std::vector<job_id> taken(jobs.size());
    std::size_t count = 0;
    for (job_id j = 0; j < jobs.size(); ++j) {
      waits_for[j] = into.of(j).size();
      if (waits_for[j] == 0) taken[count++] = j;
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (const job_id next : out_of.of(taken[i])) {
        if (--waits_for[next] == 0) taken[count++] = next;
      }
    }
    if (count == jobs.size()) return;
    const auto blocker = [&](job_id j) {
      const job_id* before = into.of(j).data();
      while (waits_for[*before] == 0) ++before;
      return *before;
    };
    job_id on_cycle = 0;
    while (waits_for[on_cycle] == 0) ++on_cycle;
    for (std::size_t i = 0; i < jobs.size(); ++i) on_cycle = blocker(on_cycle);
    std::string cycle = jobs[on_cycle].name;
    for (job_id j = blocker(on_cycle);; j = blocker(j)) {
      cycle += " after " + jobs[j].name;
      if (j == on_cycle) break;
    }
    fail<invalid_input>({"no sequence can keep the cycle ", cycle});
  }
};

}  // namespace flowshop::detail
