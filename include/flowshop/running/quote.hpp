#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <flowshop/running/continuation.hpp>

namespace flowshop {

/// What can be promised for a new order.
struct quotation {
  ticks completion = 0;
  bool is_earliest = false;  ///< That is proved.
  stop_reason stopped_by{};
  schedule table;  ///< A plan that keeps the promise.
};

namespace detail {

/// The plant in which only `order` costs anything, and the other jobs keep their promises.
inline plant with_promises(const plant& today, const schedule& current, job_id order) {
  plant_parts parts(today);
  for (job_id j = 0; j < parts.jobs.size(); ++j) {
    parts.shop.jobs[j].tardiness_weight = j == order ? 1 : 0;
    if (parts.jobs[j].rejection_cost) parts.jobs[j].rejection_cost = 0;
  }
  parts.jobs[order].rejection_cost.reset();
  parts.shop.jobs[order].deadline.reset();
  for (const scheduled_job& row : current) {
    job& own = parts.shop.jobs[row.job];
    const ticks due = today.shop().due(row.job);
    if (row.job != order)
      own.deadline = std::max(std::min(due, own.deadline.value_or(due)), row.end.back());
    parts.jobs[row.job].rejection_cost.reset();
  }
  return std::move(parts).joined();
}

/// `make` gives evaluators of linear flowtime.
inline quotation quote(const plant& today, const running_plan& old, job_id order,
                       line_maker<std::int64_t> make, solve_options<std::int64_t, plan> options) {
  sequence_guard(today.shop()).check({&order, 1});
  const std::string& name = today.shop().jobs()[order].name;
  if (std::ranges::count(old.operations, name, &planned_operation::job) > 0) {
    fail<invalid_input>({"job ", name, " is in the old plan already; a quote is for a new order"});
  }
  plant_parts optional(today);
  optional.jobs[order].rejection_cost = 0;
  const continuation<std::int64_t> unchanged(std::in_place, std::move(optional).joined(), old,
                                             make);
  const plan& without = unchanged.old_order();
  if (without.empty()) {
    fail<invalid_input>(
        {"the old order breaks a rule of the file; continue the plan first, and then ask for a "
         "quote"});
  }
  const schedule current = unchanged.timetable(without);
  const continuation<std::int64_t> promised(std::in_place, with_promises(today, current, order),
                                            running_at(unchanged.rules(), current, old.now), make);
  options.start = promised.old_order();
  options.jobs = promised.open_jobs();
  for (const job_id job : std::exchange(options.start.rejected, {})) std::erase(options.jobs, job);
  continued_result<std::int64_t> best = solve_rest(promised, std::move(options));
  if (!best.missed.empty())
    fail<invalid_input>({"no plan was found in which job ", name, " delays no other"});
  const ticks completion = std::ranges::find(best.table, order, &scheduled_job::job)->end.back();
  return {completion, best.status == status::optimal, best.stopped_by, std::move(best.table)};
}

}  // namespace detail

/// The earliest completion that the search finds for `order`, a job of today's book that the old
/// plan lacks. No other job may then end later than its due date or, if it is late already, than it
/// does in the old order.
template <class Timing = standard>
[[nodiscard]] quotation quote(const plant& today, const running_plan& old, job_id order,
                              const Timing& timing = {},
                              const solve_options<std::int64_t, plan>& options = {}) {
  const auto make = [&](const instance& shop) {
    return any_evaluator<std::int64_t>(evaluator{shop, flowtime{linear{}}, timing});
  };
  return detail::quote(today, old, order, make, options);
}

}  // namespace flowshop
