#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/model/plan.hpp>
#include <flowshop/model/plant.hpp>
#include <flowshop/plant/plan_terms.hpp>
#include <flowshop/plant/plant_rules.hpp>

namespace flowshop {

template <class Cost>
class plan_evaluator;

namespace detail {

template <class Cost>
struct plan_model;
template <class Cost>
class checked_plan;
template <class Cost>
class checked_stages;

/// For the library's own methods.
template <class Cost>
checked_plan<Cost>& state_of_plan(const plan_evaluator<Cost>& evaluator) {
  return *evaluator.state_;
}

/// Null unless it has several stages with overtaking.
template <class Cost>
checked_stages<Cost>* stages_of_plan(const plan_evaluator<Cost>& evaluator) {
  return evaluator.stages_.get();
}

/// The model of a plant, where `make(instance)` gives the evaluator of a plain line.
template <class Cost>
std::shared_ptr<const plan_model<Cost>> make_plan_model(
    const plant& given, callback<any_evaluator<Cost>(const instance&)> make);

}  // namespace detail

/// Costs the plans of a plant, and moves in them. It is made of an evaluator for each line. Their
/// objective counts the accepted jobs of all lines, so a makespan or a maximum is taken over all of
/// them, and the rejection costs are added to it.
///
/// - It holds a *current* plan, which `cost(plan)` sets and the moves change. A job may be in none
///   of its lists, and then costs nothing.
/// - A plan that breaks a rule of the plant costs `infinite_cost`, and no best move leads to it.
///   One that misses a deadline costs more than any that keeps them all.
/// - An unknown job, line or position, or a job that stands twice, throws `invalid_input`.
/// - Only construction, copying, `timetable`, `lists` and `decode` allocate. Give each thread a
/// copy.
/// - With overtaking, a job is on one machine of each stage that it visits. On several stages the
///   moves throw `unsupported`: change the plan itself, or a list.
template <class Cost>
class plan_evaluator {
 public:
  using cost_type = Cost;
  using solution_type = plan;

  /// The lines have the same jobs and precedence, and objectives that combine them alike. Copies of
  /// one evaluator count as equal lines.
  explicit plan_evaluator(const std::vector<any_evaluator<Cost>>& lines,
                          const plan_options<Cost>& options = {});

  /// All lines under one objective and one timing model. With overtaking that must be `standard` or
  /// `real_line`, perhaps with `idle_inserted`.
  template <class Objective, class Timing = standard>
  plan_evaluator(const plant& lines, const Objective& objective, const Timing& timing = {},
                 isa set = best_isa())
      : plan_evaluator(detail::make_plan_model<Cost>(lines, [&](const instance& shop) {
          return any_evaluator<Cost>(evaluator<Objective, Timing>(shop, objective, timing, set));
        })) {}

  plan_evaluator(const plan_evaluator& other);
  plan_evaluator(plan_evaluator&& other) noexcept;
  plan_evaluator& operator=(plan_evaluator other) noexcept;
  ~plan_evaluator();

  [[nodiscard]] const plant_rules& rules() const;
  [[nodiscard]] const instance& shop() const { return rules().shop(); }
  /// The first line's.
  [[nodiscard]] const model_traits& traits() const;
  /// A copy of that line's evaluator.
  [[nodiscard]] any_evaluator<Cost> evaluator_at(std::size_t line) const;
  /// `infinite_cost` if the job must be accepted.
  [[nodiscard]] Cost rejection_cost(job_id job) const;
  /// Whether a plan of that cost misses a deadline. For a lower bound: whether all do.
  [[nodiscard]] bool misses_deadline(Cost cost) const;

  /// Makes it the current plan. O(jobs), and the time of the lines that have changed.
  Cost cost(const plan& given);
  /// Of the current plan. So are all the calls below, but `timetable`.
  Cost cost();
  [[nodiscard]] const plan& current() const;

  /// Takes the job off its line, or off the list of those rejected.
  void take_out(job_id job);
  /// Puts jobs that are in no list before that position of a line.
  void insert(sequence_view block, std::size_t line, std::size_t position);
  void insert(job_id job, std::size_t line, std::size_t position) {
    insert({&job, 1}, line, position);
  }
  /// Takes the job out, and rejects it.
  void reject(job_id job);
  /// Exchanges the places of two jobs. One may be rejected, and then the other is.
  void exchange(job_id a, job_id b);
  /// Exchanges the jobs of two lines from those positions on.
  void exchange_tails(std::size_t line_a, std::size_t from_a, std::size_t line_b,
                      std::size_t from_b);

  /// The cheapest place on any line for jobs that are in no list, if it costs less than `below`.
  /// Of equal ones it is that where the line itself costs least, and then the first. It takes one
  /// scan of each line.
  std::optional<plan_placement<Cost>> best_insertion(sequence_view block,
                                                     Cost below = infinite_cost<Cost>);
  std::optional<plan_placement<Cost>> best_insertion(job_id job, Cost below = infinite_cost<Cost>) {
    return best_insertion({&job, 1}, below);
  }
  /// The place of the accepted job with which `exchange` is cheapest, if it costs less than
  /// `below`. It takes one scan of the job's own line, and times two lines for each other job.
  std::optional<plan_placement<Cost>> best_exchange(job_id job, Cost below = infinite_cost<Cost>);

  /// The rows of the first line, then of the second, and so on; with several stages, in the order
  /// of their completions. Throws `invalid_input` for a rule of the plant that the plan breaks.
  [[nodiscard]] schedule timetable(const plan& given) const;

  /// With overtaking: an evaluator of lists, for the searches of one sequence. A list costs what
  /// `decode` makes of it, without the rejection costs. The best list is seldom the best plan, so
  /// what a search proves holds for lists alone.
  [[nodiscard]] any_evaluator<Cost> lists(list_rule rule = list_rule::by_arrival) const;
  /// The plan of a list. The jobs that the list lacks are rejected.
  [[nodiscard]] plan decode(sequence_view list, list_rule rule = list_rule::by_arrival) const;

  /// For the library's own methods.
  explicit plan_evaluator(std::shared_ptr<const detail::plan_model<Cost>> shared);

 private:
  friend detail::checked_plan<Cost>& detail::state_of_plan<Cost>(const plan_evaluator&);
  friend detail::checked_stages<Cost>* detail::stages_of_plan<Cost>(const plan_evaluator&);

  void require_lines() const;

  std::unique_ptr<detail::checked_plan<Cost>> state_;
  std::unique_ptr<detail::checked_stages<Cost>> stages_;
};

template <class Objective, class... Rest>
plan_evaluator(const plant&, const Objective&, const Rest&...)
    -> plan_evaluator<cost_of<Objective>>;

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/plant/plan_evaluator.ipp>
#endif
