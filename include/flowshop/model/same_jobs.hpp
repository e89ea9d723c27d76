#pragma once

#include <cstddef>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop::detail {

/// Throws unless two evaluators that are to be combined have the same jobs.
[[gnu::cold]] inline void require_same_jobs(const instance& first, const instance& other,
                                            const char* kind, std::size_t index) {
  if (other.job_count() != first.job_count()) {
    fail<invalid_input>({kind, index + 1, " has ", other.job_count(), " jobs, and the first has ",
                         first.job_count()});
  }
  for (job_id j = 0; j < first.job_count(); ++j) {
    const job& own = other.jobs()[j];
    if (own.name != first.jobs()[j].name) {
      fail<invalid_input>({kind, index + 1, " has job ", own.name, " where the first has job ",
                           first.jobs()[j].name});
    }
    if (own.after != first.jobs()[j].after) {
      fail<invalid_input>(
          {kind, index + 1, " differs from the first in the jobs that ", own.name, " comes after"});
    }
  }
}

}  // namespace flowshop::detail
