#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/plant.hpp>
#include <flowshop/running/changes.hpp>
#include <flowshop/running/remaining_plant.hpp>
#include <flowshop/running/ties.hpp>
#include <flowshop/running/whole_timetable.hpp>

namespace flowshop {

/// A whole plan, the past included. No evaluator can time it again, so it comes with its timetable.
template <class Cost>
struct continued_result : result<Cost, plan> {
  schedule table;
};

namespace detail {

template <class Cost>
using line_maker = callback<any_evaluator<Cost>(const instance&)>;

/// A sequence as a plan of one line.
template <class Cost>
result<Cost, plan> as_plan_result(const result<Cost>& best) {
  plan one_line;
  if (!best.sequence.empty()) one_line.lines = {best.sequence};
  return {std::move(one_line),     best.cost,    best.lower_bound, best.status,
          best.stopped_by,         best.elapsed, best.iterations,  best.nodes,
          best.complete_schedules, best.missed,  best.methods};
}

/// The options of a plant of one line, for that line. It leaves out the observer.
template <class Cost>
solve_options<Cost> for_one_line(const solve_options<Cost, plan>& given) {
  return {given.time_limit,
          given.iteration_limit,
          given.target,
          given.seed,
          given.threads,
          given.stop,
          given.start.empty() ? std::vector<job_id>() : given.start.lines[0],
          {},
          given.jobs};
}

/// What the objective alone gives a timetable: its jobs, and then the term on the last completion.
/// The lines have one objective.
template <class Cost>
std::pair<Cost, Cost> cost_of_timetable(const any_evaluator<Cost>& model, const schedule& table) {
  Cost jobs = 0;
  for (const scheduled_job& row : table) {
    const Cost own = model.plain_cost(row.job, std::min(row.end.back(), limits::total_time));
    jobs = model.traits().has(capability::maximum) ? std::max(jobs, own) : jobs + own;
  }
  return {jobs, table.empty() ? 0 : model.last_cost(latest_end(table))};
}

}  // namespace detail

/// Today's order book, given a plan that is running.
///
/// - An operation that starts before now keeps its machine and its start, and lasts as long as the
///   book now says. No other starts before now. Nor does its set-up, unless it follows the same job
///   as in the old plan.
/// - Without overtaking, the jobs that have begun stay first on their line, in their order.
///
/// That leaves an ordinary problem, the `rest`, for any search. `solve` does all the steps. A copy
/// shares everything, and its members may be called from several threads.
template <class Cost>
class continuation {
 public:
  /// Throws `invalid_input` for a past that contradicts the book, and names the operation.
  template <class Objective, class Timing = standard>
  continuation(const plant& today, const running_plan& old, const Objective& objective,
               const Timing& timing = {})
      : continuation(std::in_place, today, old, [&](const instance& shop) {
          return any_evaluator<Cost>(evaluator<Objective, Timing>(shop, objective, timing));
        }) {}

  /// For the library's own methods.
  continuation(std::in_place_t /*erased*/, const plant& today, const running_plan& old,
               detail::line_maker<Cost> make)
      : data_(std::make_shared<const data>(today, old, make)) {}

  /// Of today's book, for the checker and the writers.
  [[nodiscard]] const plant_rules& rules() const { return data_->whole.rules(); }
  [[nodiscard]] ticks now() const { return data_->old.now; }
  /// The problem that is left. It has the same job ids, and the same lines or machines.
  [[nodiscard]] const plan_evaluator<Cost>& rest() const { return data_->rest; }
  /// The jobs that are left to plan in it. There may be none.
  [[nodiscard]] const std::vector<job_id>& open_jobs() const { return data_->open; }
  /// Those in their old order and the new ones last, to start from. Empty if that breaks a rule.
  [[nodiscard]] const plan& old_order() const { return data_->start; }

  /// A plan of the rest that costs no more, and in which as few jobs as `break_ties` can manage
  /// have left their old places. A `second` objective in whole numbers comes before that.
  [[nodiscard]] plan nearest(const plan& of_rest, const solve_options<Cost, plan>& options = {},
                             const plan_measure& second = {}) const {
    const auto most = static_cast<double>(1 + (data_->open.size() * data_->old.stages));
    const auto measure = [&](const plan& given) {
      return (second ? second(given) * most : 0) + data_->order.distance(given);
    };
    return detail::break_ties<Cost>(rest(), of_rest, measure, options, data_->start);
  }

  /// The past, and then a plan of the rest.
  [[nodiscard]] schedule timetable(const plan& of_rest) const {
    schedule table = detail::whole_timetable(
        data_->old, data_->past, of_rest.empty() ? schedule() : rest().timetable(of_rest));
    if (const auto fault = detail::find_timing_fault(rules(), table)) {
      detail::fail<unsupported>(
          {"a plan cannot be continued under a timing model's own rules: ", *fault});
    }
    return table;
  }

  /// Such a timetable with its plan and its cost. The bound and the figures of the search come from
  /// a result of the rest.
  [[nodiscard]] continued_result<Cost> assess(schedule table,
                                              const result<Cost, plan>& of_rest = {}) const {
    const data& own = *data_;
    continued_result<Cost> found{of_rest, std::move(table)};
    found.sequence = detail::plan_of(rules(), found.table);
    const any_evaluator<Cost> model = rest().evaluator_at(0);
    const auto [jobs, last] = detail::cost_of_timetable(model, found.table);
    found.cost = jobs + last;
    for (const job_id job : found.sequence.rejected) found.cost += rest().rejection_cost(job);
    found.missed.clear();
    schedule certain;
    for (const scheduled_job& row : found.table) {
      if (detail::missed_by(rules().shop(), row) > 0) found.missed.push_back(row.job);
      const bool fixed = own.past.is_exact || own.old.has_begun(row.job, own.old.stages - 1);
      if (own.past.is_settled(row.job) && fixed) certain.push_back(row);
    }
    const auto [paid, ended] = detail::cost_of_timetable(model, certain);
    const Cost open = own.past.is_exact ? of_rest.lower_bound : 0;
    found.lower_bound = std::min(
        found.cost,
        std::max(paid + ended, open + (model.traits().has(capability::maximum) ? 0 : paid)));
    found.status = found.lower_bound < found.cost ? status::feasible : status::optimal;
    if (found.missed.empty()) return found;
    const bool proved = detail::find_missed_deadline(rules().shop(), certain) ||
                        (own.past.is_exact && of_rest.status == status::infeasible);
    found.status = proved ? status::infeasible : status::unknown;
    return found;
  }

  /// Both steps for a result of the rest. It gives the old order if that costs less.
  [[nodiscard]] continued_result<Cost> whole(const result<Cost, plan>& of_rest) const {
    continued_result<Cost> found = assess(timetable(of_rest.sequence), of_rest);
    if (!old_order().empty() && !(of_rest.sequence == old_order())) {
      continued_result<Cost> old = assess(timetable(old_order()), of_rest);
      if (old.missed.empty() && old.cost < found.cost) return old;
    }
    return found;
  }

  /// What such a timetable changes in the old plan.
  [[nodiscard]] plan_changes changes(const schedule& table) const {
    plan_changes found;
    const std::vector<std::vector<job_id>> rows = data_->old.lines.rows_by_machine(table);
    const detail::old_order before(data_->old.sequences, rules().shop().job_count());
    std::vector<bool> moved(rules().shop().job_count());
    for (std::size_t m = 0; m < rows.size(); m += data_->stride()) {
      std::vector<job_id> jobs;
      for (const job_id i : rows[m]) jobs.push_back(table[i].job);
      for (const job_id job : before.moved(m, jobs)) moved[job] = true;
    }
    for (const scheduled_job& row : table) {
      if (moved[row.job]) found.moved.push_back(row.job);
      if (!before.knows(row.job)) found.added.push_back(row.job);
      const ticks end = data_->old.completions[row.job].value_or(row.end.back());
      if (end != row.end.back()) found.completions.push_back({row.job, end, row.end.back()});
    }
    found.removed = data_->old.removed;
    found.dropped = detail::plan_of(rules(), table).rejected;
    std::erase_if(found.dropped, [&](job_id job) { return !before.knows(job); });
    return found;
  }

 private:
  struct data {
    data(const plant& today, const running_plan& given, detail::line_maker<Cost> make)
        : whole(detail::make_plan_model<Cost>(today, make)),
          old(whole.rules(), given),
          past(old, whole.traits().idle),
          rest(make_rest(today, make)),
          start(follow_old_plan()),
          order(start.lines, old.completions.size()) {
      place_new_jobs();
      if (plan_evaluator<Cost>(rest).cost(start) == infinite_cost<Cost>) start = {};
    }

    // The objective keeps the releases that flowtime counts from.
    plan_evaluator<Cost> make_rest(const plant& today, detail::line_maker<Cost> make) const {
      return plan_evaluator<Cost>(detail::make_plan_model<Cost>(
          detail::remaining_plant(today, old, past).joined(), [&](const instance& shop) {
            detail::instance_parts parts(shop);
            for (job_id j = 0; j < parts.jobs.size(); ++j)
              parts.jobs[j].release = today.shop().release(j);
            return make(std::move(parts).joined());
          }));
    }

    // A plan has a sequence for each machine, or for each line's first.
    [[nodiscard]] std::size_t stride() const {
      return whole.rules().has_overtaking() ? 1 : old.stages;
    }

    [[nodiscard]] plan follow_old_plan() const {
      plan found;
      for (std::size_t m = 0; m < old.sequences.size(); m += stride()) {
        std::erase_if(found.lines.emplace_back(old.sequences[m]),
                      [&](job_id job) { return old.has_begun(job, old.lines.stage_of(m)); });
      }
      return found;
    }

    void place_new_jobs() {
      for (job_id j = 0; j < old.completions.size(); ++j) {
        if (past.is_settled(j)) continue;
        open.push_back(j);
        if (!order.knows(j) && rest.rules().may_reject(j)) {
          start.rejected.push_back(j);
          continue;
        }
        for (std::size_t k = 0; k < old.stages; k += stride()) {
          if (old.visits(j, k) && old.at(j, k).machine == machine_place::skipped) append(j, k);
        }
      }
    }

    // To the shortest sequence that can take it.
    void append(job_id job, std::size_t k) {
      const detail::stage_rules* shop = old.lines.stages();
      std::vector<job_id>* best = nullptr;
      for (std::size_t i = 0; i < start.lines.size(); ++i) {
        const bool takes = shop == nullptr
                               ? rest.rules().may_run(job, i)
                               : shop->group_of(i).stage == k && shop->group_of(i).takes(job);
        if (takes && (best == nullptr || start.lines[i].size() < best->size()))
          best = &start.lines[i];
      }
      (best != nullptr ? *best : start.rejected).push_back(job);
    }

    plan_evaluator<Cost> whole;
    detail::old_plan old;
    detail::settled_past past;
    plan_evaluator<Cost> rest;
    std::vector<job_id> open;
    plan start;
    detail::old_order order;
  };

  std::shared_ptr<const data> data_;
};

template <class Objective, class... Rest>
continuation(const plant&, const running_plan&, const Objective&, const Rest&...)
    -> continuation<cost_of<Objective>>;

namespace detail {

/// Whether the searches of one line can take a plant.
template <class Cost>
bool is_one_line(const plan_evaluator<Cost>& model) {
  bool plain = !model.rules().has_overtaking() && model.rules().line_count() == 1;
  for (job_id j = 0; plain && j < model.shop().job_count(); ++j)
    plain = !model.rules().may_reject(j);
  return plain;
}

/// `options` have the jobs to plan and the start.
template <class Cost>
continued_result<Cost> solve_rest(const continuation<Cost>& next,
                                  solve_options<Cost, plan> options) {
  if (options.jobs.empty()) return next.whole({});
  options.target.reset();
  options.observer = {};
  const tie_limits<Cost> for_ties(options, next.rest().shop());
  result<Cost, plan> best =
      is_one_line(next.rest())
          ? as_plan_result(solve(next.rest().evaluator_at(0), for_one_line(options)))
          : solve(next.rest(), options);
  best.sequence = next.nearest(best.sequence, for_ties.after(best.elapsed));
  return next.whole(best);
}

}  // namespace detail

/// Runs the default search on the rest from the old order, and returns the whole plan that is
/// nearest to the old one. The options' `start`, `jobs`, `target` and `observer` are not used.
template <class Cost>
[[nodiscard]] continued_result<Cost> solve(const continuation<Cost>& next,
                                           solve_options<Cost, plan> options = {}) {
  options.start = next.old_order();
  options.jobs = next.open_jobs();
  return detail::solve_rest(next, std::move(options));
}

}  // namespace flowshop
