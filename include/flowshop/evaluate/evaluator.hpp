#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/evaluate/prefix.hpp>
#include <flowshop/evaluate/workspace.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/models.hpp>

namespace flowshop {

/// Costs sequences of an instance, and their neighbours, under an objective and a timing model.
///
/// - It owns all that it needs. A copy shares the tables and gets scratch space of its own: give
///   each thread a copy.
/// - Only construction, copying, `timetable` and `empty_prefix` allocate. A returned span lies in
///   the scratch space, and holds until the next call of a member that is not const.
/// - A sequence may leave jobs out. An unknown or repeated job throws `invalid_input`.
/// - Work on the jobs at the start of a sequence is kept for the next call that has the same ones.
///
/// Below, n is the length of the sequence, m the number of machines (1 for rigid jobs), and L the
/// number of vector lanes. Idle insertion adds its own cost to each sequence that it times.
template <class Objective, class Timing = standard>
class evaluator {
  static_assert(detail::objective<Objective>,
                "flowshop: the objective must be makespan, tardy_jobs, or a penalty wrapped in "
                "flowtime, tardiness or earliness_tardiness");
  static_assert(detail::require_timing<Timing>());
  using checked = decltype(detail::checked(std::declval<Objective>()));

 public:
  using cost_type = typename checked::cost_type;

  /// Throws `limit_exceeded` if a cost could overflow, so that later calls need no check. To find
  /// out, it calls each job's penalty at deviation 0 and at one beyond any schedule's.
  explicit evaluator(const instance& shop, Objective objective = {}, const Timing& timing = {},
                     isa set = best_isa())
      : model_(std::make_shared<const model>(shop, detail::checked(std::move(objective)), timing,
                                             set)),
        work_(std::make_unique<workspace>(*model_)) {}

  evaluator(const evaluator& other)
      : model_(other.model_), work_(std::make_unique<workspace>(*model_)) {}
  evaluator(evaluator&&) noexcept = default;
  evaluator& operator=(evaluator other) noexcept {
    work_ = std::move(other.work_);
    model_ = std::move(other.model_);
    return *this;
  }
  ~evaluator() = default;

  [[nodiscard]] const instance& shop() const { return line().shop(); }
  [[nodiscard]] const flowshop::line& line() const { return model_->rules; }
  [[nodiscard]] const model_traits& traits() const { return model_->traits; }
  [[nodiscard]] isa instruction_set() const { return model_->lanes.set; }

  /// What the job adds to the cost if it completes at a time from 0 to `horizon()`; 0 under
  /// makespan, which is no sum. O(1), unchecked.
  [[nodiscard]] cost_type job_cost(job_id job, ticks completion) const {
    return model_->costs(job, completion);
  }
  /// The completion that the job's deviation is measured from: its due date, for flowtime its
  /// release, and for makespan 0. Its cost never rises before that time, nor falls after it.
  [[nodiscard]] ticks target(job_id job) const { return model_->costs.terms()[job].target; }
  /// No job completes later in any sequence, inserted idle time included.
  [[nodiscard]] ticks horizon() const { return model_->horizon; }
  /// `line().separation`, in O(1) where there is a distance matrix. Unchecked.
  [[nodiscard]] ticks separation(job_id before, job_id after) const {
    return model_->gaps(before, after);
  }

  /// O(nm).
  cost_type cost(sequence_view sequence) { return work_->cost(sequence); }
  /// When each job completes, in sequence order. O(nm).
  std::span<const ticks> completions(sequence_view sequence) {
    return work_->completions(sequence);
  }
  /// Every operation's start and end.
  [[nodiscard]] schedule timetable(sequence_view sequence) {
    return line().timetable(sequence, completions(sequence));
  }

  [[nodiscard]] prefix<cost_type> empty_prefix() const { return prefix<cost_type>(line()); }

  /// Puts `job` at the end of `start`, and returns the new cost. O(machines); under idle insertion
  /// it times the prefix again.
  cost_type append(prefix<cost_type>& start, job_id job) {
    check(start);
    if (job >= shop().job_count() || start.contains(job)) children(start, {&job, 1});  // Throws.
    start.cost_ = work_->extend(start.jobs(), start.cost_, start.front_, job);
    start.jobs_[start.size_++] = job;
    start.placed_[job] = true;
    return start.cost_;
  }

  /// Entry i is what `append(start, jobs[i])` would return.
  std::span<const cost_type> children(const prefix<cost_type>& start, sequence_view jobs) {
    check(start);
    return work_->children(start.jobs(), start.cost(), start.front(), jobs);
  }

  /// Entry p, of n + 1, is the cost with the job or block put before `sequence[p]`.
  /// O(n^2 m / L); for makespan, O(nm).
  std::span<const cost_type> insertions(sequence_view sequence, job_id job) {
    return insertions(sequence, sequence_view(&job, 1));
  }
  std::span<const cost_type> insertions(sequence_view sequence, sequence_view block) {
    return work_->template all<false>(sequence, block, 0);
  }

  /// The first of the cheapest insertions that pass the filter. Without a filter there always is
  /// one. Faster than `insertions`, since it gives up on those that cannot win.
  std::optional<placement<cost_type>> best_insertion(sequence_view sequence, job_id job,
                                                     const move_filter<cost_type>& filter = {}) {
    return best_insertion(sequence, sequence_view(&job, 1), filter);
  }
  std::optional<placement<cost_type>> best_insertion(sequence_view sequence, sequence_view block,
                                                     const move_filter<cost_type>& filter = {}) {
    return work_->template best<false>(sequence, block, 0, filter);
  }

  /// As `best_insertion` of the `length` jobs from `position` into the rest of `sequence`, leaving
  /// out the place where they stand. For a local search it is the faster way.
  std::optional<placement<cost_type>> best_move(sequence_view sequence, std::size_t position,
                                                std::size_t length,
                                                const move_filter<cost_type>& filter = {}) {
    return work_->best_move(sequence, {position, length}, filter);
  }

  /// Entry p, of n, is the cost with the jobs at `position` and p exchanged. O(n^2 m / L).
  std::span<const cost_type> swaps(sequence_view sequence, std::size_t position) {
    return work_->template all<true>(sequence, {}, position);
  }

  /// The first of the cheapest swaps with another position that pass the filter.
  std::optional<placement<cost_type>> best_swap(sequence_view sequence, std::size_t position,
                                                const move_filter<cost_type>& filter = {}) {
    return work_->template best<true>(sequence, {}, position, filter);
  }

 private:
  using model = detail::model<checked>;
  using workspace =
      detail::workspace<checked, detail::lanes_for<Timing>,
                        detail::inserts_idle<Timing> && !detail::job_costs<checked>::regular>;

  void check(const prefix<cost_type>& start) const {
    if (start.jobs_.size() != shop().job_count() || start.front_.size() != shop().machine_count()) {
      detail::fail<invalid_input>({"the prefix belongs to an instance of another size"});
    }
  }

  std::shared_ptr<const model> model_;
  std::unique_ptr<workspace> work_;
};

}  // namespace flowshop
