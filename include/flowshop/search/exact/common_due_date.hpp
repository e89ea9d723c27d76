#pragma once

#include <string>

#include <flowshop/model/error.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/common_due_date/partition_tree.hpp>
#include <flowshop/search/improve/common_due_date_heuristics.hpp>

namespace flowshop {
namespace detail {

/// Whether `common_due_date` accepts the model. O(jobs).
template <class Cost>
bool common_due_date_applies(const any_evaluator<Cost>& model) {
  return model.shop().job_count() <= two_machine::most_jobs &&
         common_due_date_obstacle(model) == nullptr;
}

}  // namespace detail

/// The exact method of Gupta, Lauff and Werner, "On the Solution of 2-Machine Flow Shop Problems
/// With a Common Due Date", for any penalties, the same for all jobs or not. It needs one or two
/// machines, one due date, no release dates, at most 64 jobs, and standard timing, with idle time
/// if earliness costs. An iteration is a search of both sides of the due date. Exponential time,
/// and under 15 MB.
struct common_due_date {
  /// Whether `partition_beam` gives the first incumbent.
  bool heuristic_start = true;

  template <class Cost>
  void run(search_context<Cost>& context) const {
    detail::require_common_due_date(context.evaluator());
    if (!detail::common_due_date_applies(context.evaluator())) {
      throw unsupported("the exact common-due-date method takes at most " +
                        std::to_string(detail::two_machine::most_jobs) +
                        " jobs; its heuristics take any number");
    }
    if (heuristic_start) partition_beam{}.run(context);
    if (context.should_stop()) return;
    if (detail::two_machine::partition_tree<Cost>(context).run()) {
      context.raise_bound(context.best().cost);
    }
  }
};

}  // namespace flowshop
