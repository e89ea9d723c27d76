#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/evaluate/prefix.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/timing/idle/work_meter.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {

template <class Objective, class Timing>
class evaluator;

namespace detail {

template <class Cost>
struct workspace;

/// For the library's own methods.
template <class Cost>
const model<Cost>& model_of(const any_evaluator<Cost>& evaluator) {
  return *evaluator.model_;
}

template <class Cost>
const std::shared_ptr<const model<Cost>>& shared_model_of(const any_evaluator<Cost>& evaluator) {
  return evaluator.model_;
}

template <class Cost>
any_evaluator<Cost> evaluator_of(std::shared_ptr<const model<Cost>> shared) {
  return any_evaluator<Cost>(std::move(shared));
}

/// `any_evaluator::insertions` for the filter's positions alone. Those that cannot pass it may get
/// `infinite_cost`.
template <class Cost>
const Cost* insertions_within(any_evaluator<Cost>& evaluator, sequence_view sequence,
                              sequence_view block, const move_filter<Cost>& filter) {
  return evaluator.insertions_within(sequence, block, filter);
}

/// For as long as `request` lives, a call of `evaluator`, or of a later copy, that is slow to
/// insert idle time asks it now and then, and throws `timing_interrupted` if it says so.
template <class Cost>
void interrupt_when(any_evaluator<Cost>& evaluator,
                    const std::shared_ptr<const stop_request>& request) {
  evaluator.meter().request = request;
}

}  // namespace detail

/// Costs sequences of an instance, and their neighbours. Every `evaluator` whose costs are `Cost`
/// is one, and converts to this type, so searches are compiled once per cost type and not per
/// model.
///
/// - It owns all that it needs. A copy shares the tables and gets scratch space of its own: give
///   each thread a copy.
/// - Only construction, copying, `timetable` and `empty_prefix` allocate, and idle insertion under
///   costs that are not convex when it doubles its room. A returned span lies in the scratch space,
///   and holds until the next call of a member that is not const.
/// - A sequence may leave jobs out. An unknown or repeated job throws `invalid_input`.
/// - One that breaks a precedence costs `infinite_cost`, and no best move leads to it. One that
///   misses a deadline costs more than any that keeps them all, and the more, the further it does.
/// - Work on the jobs at the start of a sequence is kept for the next call that has the same ones.
///
/// Below, n is the length of the sequence, m the number of machines (1 for rigid jobs), and L the
/// number of vector lanes. Idle insertion adds its own cost to each sequence that it times.
template <class Cost>
class any_evaluator {
 public:
  using cost_type = Cost;

  any_evaluator(const any_evaluator& other);
  any_evaluator(any_evaluator&& other) noexcept;
  any_evaluator& operator=(any_evaluator other) noexcept;
  ~any_evaluator();

  [[nodiscard]] const instance& shop() const { return line().shop(); }
  /// The timing rule as data.
  [[nodiscard]] const flowshop::line& line() const { return *rules_; }
  /// What is established about the model.
  [[nodiscard]] const model_traits& traits() const { return *traits_; }
  [[nodiscard]] isa instruction_set() const;

  /// What the job costs if it completes at a time from 0 to `horizon()`; 0 under makespan, which
  /// has no cost per job. Past its deadline it pays for that too. O(1), unchecked.
  [[nodiscard]] Cost job_cost(job_id job, ticks completion) const {
    return jobs_ == nullptr ? 0 : (*jobs_)(job, completion);
  }
  /// The same by the objective alone, whatever the deadline.
  [[nodiscard]] Cost plain_cost(job_id job, ticks completion) const;
  /// Whether a sequence of that cost misses a deadline. For a lower bound: whether all do.
  [[nodiscard]] bool misses_deadline(Cost cost) const;
  /// The objective's term on the last completion, or 0 if it has none. O(1).
  [[nodiscard]] Cost last_cost(ticks completion) const;
  /// The completion that the job's deviation is measured from: its due date, for flowtime its
  /// release, and for makespan 0. With `capability::unimodal`, its cost never rises before that
  /// time, nor falls after it.
  [[nodiscard]] ticks target(job_id job) const {
    return jobs_ == nullptr ? 0 : jobs_->terms()[job].target;
  }
  /// No job completes later in any sequence, inserted idle time included. Under a stepwise timing
  /// model it is only an estimate.
  [[nodiscard]] ticks horizon() const { return horizon_; }
  /// `line().separation`, in O(1) where there is a distance matrix. Unchecked.
  [[nodiscard]] ticks separation(job_id before, job_id after) const;

  /// O(nm).
  Cost cost(sequence_view sequence);
  /// When each job completes, in sequence order. O(nm).
  std::span<const ticks> completions(sequence_view sequence);
  /// Every operation's start and end. Throws for a precedence that it breaks, and names the pair.
  [[nodiscard]] schedule timetable(sequence_view sequence);

  /// A prefix of no jobs, for `append`.
  [[nodiscard]] prefix<Cost> empty_prefix() const { return prefix<Cost>(line()); }
  /// Puts `job` at the end of `start`, and returns the new cost. O(machines); under idle insertion
  /// it times the prefix again, and under a stepwise model it compares it with the last one.
  Cost append(prefix<Cost>& start, job_id job);
  /// Entry i is what `append(start, jobs[i])` would return.
  std::span<const Cost> children(const prefix<Cost>& start, sequence_view jobs);

  /// Entry p, of n + 1, is the cost with the job or block put before `sequence[p]`.
  /// O(n^2 m / L); for makespan, O(nm).
  std::span<const Cost> insertions(sequence_view sequence, job_id job) {
    return insertions(sequence, sequence_view(&job, 1));
  }
  std::span<const Cost> insertions(sequence_view sequence, sequence_view block);

  /// The first of the cheapest insertions that pass the filter. Without a filter there is one,
  /// unless the jobs break a precedence as they are. Faster than `insertions`, since it gives up on
  /// those that cannot win.
  std::optional<placement<Cost>> best_insertion(sequence_view sequence, job_id job,
                                                const move_filter<Cost>& filter = {}) {
    return best_insertion(sequence, sequence_view(&job, 1), filter);
  }
  std::optional<placement<Cost>> best_insertion(sequence_view sequence, sequence_view block,
                                                const move_filter<Cost>& filter = {});

  /// As `best_insertion` of the `length` jobs from `position` into the rest of `sequence`, leaving
  /// out the place where they stand. For a local search it is the faster way.
  std::optional<placement<Cost>> best_move(sequence_view sequence, std::size_t position,
                                           std::size_t length,
                                           const move_filter<Cost>& filter = {});

  /// Entry p, of n, is the cost with the jobs at `position` and p exchanged. O(n^2 m / L).
  std::span<const Cost> swaps(sequence_view sequence, std::size_t position);

  /// The first of the cheapest swaps with another position that pass the filter.
  std::optional<placement<Cost>> best_swap(sequence_view sequence, std::size_t position,
                                           const move_filter<Cost>& filter = {});

 private:
  template <class, class>
  friend class evaluator;
  friend const detail::model<Cost>& detail::model_of<Cost>(const any_evaluator&);
  friend const std::shared_ptr<const detail::model<Cost>>& detail::shared_model_of<Cost>(
      const any_evaluator&);
  friend const Cost* detail::insertions_within<Cost>(any_evaluator&, sequence_view, sequence_view,
                                                     const move_filter<Cost>&);
  friend any_evaluator detail::evaluator_of<Cost>(std::shared_ptr<const detail::model<Cost>>);
  friend void detail::interrupt_when<Cost>(any_evaluator&,
                                           const std::shared_ptr<const detail::stop_request>&);

  explicit any_evaluator(const detail::recipe<Cost>& given);
  explicit any_evaluator(std::shared_ptr<const detail::model<Cost>> shared);
  void attach();
  const Cost* insertions_within(sequence_view sequence, sequence_view block,
                                const move_filter<Cost>& filter);
  [[nodiscard]] const detail::timing_tables& tables() const;
  detail::work_meter& meter();
  void check(const prefix<Cost>& start) const;
  Cost extend(const prefix<Cost>& start, job_id job, std::span<ticks> front, Cost& job_costs);

  std::shared_ptr<const detail::model<Cost>> model_;
  std::unique_ptr<detail::workspace<Cost>> work_;
  // Parts of the model, for the inline members.
  const flowshop::line* rules_ = nullptr;
  const model_traits* traits_ = nullptr;
  const detail::job_costs<Cost>* jobs_ = nullptr;
  ticks horizon_ = 0;
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/evaluate/any_evaluator.ipp>
#endif
