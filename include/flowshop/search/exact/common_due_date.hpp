#pragma once

#include <cstdint>
#include <optional>

#include <flowshop/model/error.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/common_due_date/partition_tree.hpp>
#include <flowshop/search/exact/common_due_date/priced_search.hpp>
#include <flowshop/search/improve/common_due_date_heuristics.hpp>
#include <flowshop/support/message.hpp>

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
/// if earliness costs. An iteration is a search of both sides of the due date, or a step of the
/// relaxation. Exponential time, and under 60 MB.
struct common_due_date {
  /// Whether `partition_beam` and `partition_search` give the first incumbents.
  bool heuristic_start = true;
  /// Whether a Lagrangian relaxation takes over from the paper's tree where that is not done soon
  /// and the times are short enough to tabulate. It is much faster.
  bool relaxation = true;

  template <class Cost>
  void run(search_context<Cost>& context) const {
    detail::require_common_due_date(context.evaluator());
    if (!detail::common_due_date_applies(context.evaluator())) {
      detail::fail<unsupported>({"the exact common-due-date method takes at most ",
                                 detail::two_machine::most_jobs,
                                 " jobs; its heuristics take any number"});
    }
    if (heuristic_start) partition_beam{}.run(context);
    if (!context.should_stop() && prove(context)) context.raise_bound(context.best().cost);
  }

 private:
  template <class Cost>
  bool prove(search_context<Cost>& context) const {
    using namespace detail::two_machine;
    const problem<Cost> jobs(context.evaluator());
    const std::optional<std::uint64_t> cells =
        relaxation ? priced_line<Cost>::cells(jobs) : std::nullopt;
    // Easy cases are over before better starts and prices could pay.
    if (partition_tree<Cost>(context, jobs, cells ? *cells / 32 : 20'000).run()) return true;
    if (heuristic_start) {
      std::size_t left = 10 * jobs.size();
      detail::improve_partition(context, [&] { return left-- > 0 && !context.should_stop(); });
    }
    if (context.should_stop()) return false;
    return cells ? search_priced_line(context, jobs) : partition_tree<Cost>(context, jobs).run();
  }
};

}  // namespace flowshop
