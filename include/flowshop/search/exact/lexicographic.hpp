#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/job_set.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/search/construct/dispatch.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {
namespace detail {

/// The walk through all sequences in dictionary order. Its stack is explicit, and O(machines) a
/// level, so that any number of jobs fits.
template <class Cost>
class dictionary_walk {
 public:
  dictionary_walk(search_context<Cost>& context, Cost tolerance)
      : context_(context),
        model_(context.evaluator()),
        tolerance_(tolerance),
        placed_(model_.shop().job_count()) {
    const std::span<const ticks> ready = model_.line().empty_front();
    levels_.push_back({.front = {ready.begin(), ready.end()}});
  }

  /// Returns whether it has ruled out everything that beats the incumbent by over the tolerance.
  bool run() {
    while (context_.next_iteration()) {
      if (!find_dearest_child()) return false;
      if (!descend()) return true;
    }
    return false;
  }

 private:
  struct level {
    std::vector<ticks> front;
    Cost cost = 0;
    Cost dearest_child = 0;
    job_id next = 0;  // The lower ones have been tried here.
  };

  level& top() { return levels_[sequence_.size()]; }

  [[nodiscard]] bool hopeless(Cost cost) const {
    return !(cost < context_.best().cost - tolerance_);
  }

  // Writes the child for `job` to the level above the top.
  Cost extend(job_id job) {
    if (levels_.size() == sequence_.size() + 1) levels_.emplace_back();
    level& child = levels_[sequence_.size() + 1];
    child.front = top().front;
    const ticks completion = model_.line().advance(child.front, job);
    child.next = 0;
    return child.cost = model_.traits().objective == objective_kind::makespan
                            ? static_cast<Cost>(completion)
                            : top().cost + model_.job_cost(job, completion);
  }

  // Theorem 1: each job has to come at some point, and costs no less then than it would next. So
  // no continuation is cheaper than the dearest child. Returns false if the search must stop.
  bool find_dearest_child() {
    constexpr job_id jobs_between_polls = 256;
    Cost dearest = 0;
    for (job_id j = 0; j < placed_.size() && !hopeless(dearest); ++j) {
      if (placed_[j]) continue;
      if ((j + 1) % jobs_between_polls == 0 && context_.should_stop()) return false;
      dearest = std::max(dearest, extend(j));
      context_.count_nodes(1);
    }
    top().dearest_child = dearest;
    return true;
  }

  // Moves to the next prefix in the dictionary that is still open, if there is one.
  bool descend() {
    while (true) {
      job_id job = top().next;
      while (job < placed_.size() && placed_[job]) ++job;
      if (job < placed_.size() && !hopeless(top().dearest_child)) {
        top().next = job + 1;
        extend(job);
        placed_[job] = true;
        sequence_.push_back(job);
        if (sequence_.size() < placed_.size()) return true;
        context_.count_nodes(0, 1);
        context_.offer(sequence_);
      }
      if (sequence_.empty()) return false;
      placed_[sequence_.back()] = false;
      sequence_.pop_back();
    }
  }

  search_context<Cost>& context_;
  const any_evaluator<Cost>& model_;
  Cost tolerance_;
  job_set placed_;
  std::vector<job_id> sequence_;
  std::vector<level> levels_;
};

}  // namespace detail

/// Gupta, "Optimal Flowshop Scheduling with Due Dates and Penalty Costs": depth-first in dictionary
/// order. Exact for every timing model and every objective under which no job gains from completing
/// later. An iteration is a prefix whose children are costed, and `nodes` counts those children.
/// Exponential: `branch_and_bound` reaches much further.
struct lexicographic {
  /// The result may exceed the optimum by this much, and its lower bound says so.
  double tolerance = 0;
  /// Whether the first incumbent is the jobs by falling tardiness weight.
  bool trial_solution = true;

  template <class Cost>
  void run(search_context<Cost>& context) const {
    if (!context.evaluator().traits().regular) {
      detail::fail<unsupported>(
          {"lexicographic search needs an objective without earliness, because its cut assumes "
           "that "
           "no job gains from completing later"});
    }
    if (!(tolerance >= 0)) {
      detail::fail<invalid_input>({"the tolerance is ", tolerance, ", and must be 0 or more"});
    }
    if (trial_solution) context.offer(by_falling_weight(context.evaluator().shop()));
    const auto slack = static_cast<Cost>(std::min(tolerance, static_cast<double>(limits::cost)));
    if (detail::dictionary_walk<Cost>(context, slack).run()) {
      context.raise_bound(context.best().cost - slack);
    }
  }

 private:
  static std::vector<job_id> by_falling_weight(const instance& shop) {
    std::vector<std::int64_t> keys;
    keys.reserve(shop.job_count());
    for (const job& each : shop.jobs()) keys.push_back(-each.tardiness_weight);
    return detail::jobs_by(keys);
  }
};

}  // namespace flowshop
