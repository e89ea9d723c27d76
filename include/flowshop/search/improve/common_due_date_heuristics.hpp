#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/construct/dispatch.hpp>
#include <flowshop/search/construct/johnson.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/message.hpp>

// The three heuristics that Gupta, Lauff and Werner sketch in "On the Solution of 2-Machine Flow
// Shop Problems With a Common Due Date". The evaluator times every sequence at its cheapest, so
// none of them has to guess a start. The threads of the two local searches share their best.

namespace flowshop {
namespace detail {

/// Why the model is not one of early and tardy jobs around one date, or null if it is. O(jobs).
template <class Cost>
const char* common_due_date_obstacle(const any_evaluator<Cost>& model) {
  if (model.traits().objective == objective_kind::makespan) {
    return "a sum of penalties, which makespan is not";
  }
  if (model.shop().machine_count() > 2) return "at most two machines";
  if (!is_plain_line(model.line())) return "standard timing without release dates";
  if (!model.traits().regular && !model.traits().idle) return "idle time to be inserted";
  for (job_id j = 1; j < model.shop().job_count(); ++j) {
    if (model.target(j) != model.target(0)) return "the same due date for all jobs";
  }
  return nullptr;
}

template <class Cost>
void require_common_due_date(const any_evaluator<Cost>& model) {
  if (const char* need = common_due_date_obstacle(model)) {
    fail<unsupported>({"the common-due-date methods need ", need});
  }
}

/// Some jobs in sequence, of which the first `early` count as early.
template <class Cost>
struct split_sequence {
  std::vector<job_id> jobs;
  std::size_t early = 0;
  Cost cost = 0;

  /// Puts `job` where it costs least on one side.
  void insert(any_evaluator<Cost>& model, job_id job, bool as_early) {
    const move_filter<Cost> side{.first = as_early ? 0 : early,
                                 .last = as_early ? early : jobs.size()};
    const placement<Cost> best = model.best_insertion(jobs, job, side).value();
    jobs.insert(jobs.begin() + static_cast<std::ptrdiff_t>(best.position), job);
    early += as_early ? 1 : 0;
    cost = best.cost;
  }

  /// Takes out the job at `position`, and puts it back on its own side or on the other.
  void reinsert(any_evaluator<Cost>& model, std::size_t position, bool change_side) {
    const job_id job = jobs[position];
    const bool was_early = position < early;
    jobs.erase(jobs.begin() + static_cast<std::ptrdiff_t>(position));
    early -= was_early ? 1 : 0;
    insert(model, job, was_early != change_side);
  }

  /// Sets `early` to the number of jobs that do complete by the due date.
  void recount(any_evaluator<Cost>& model) {
    const std::span<const ticks> ends = model.completions(jobs);
    early = static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end(), model.target(0)) -
                                     ends.begin());
  }
};

/// The iterations of `partition_search`, from the best sequence so far, while `go_on()`.
template <class Cost, class GoOn>
void improve_partition(search_context<Cost>& context, const GoOn& go_on) {
  any_evaluator<Cost>& model = context.evaluator();
  split_sequence<Cost> current{.jobs = {}, .cost = infinite_cost<Cost>};
  split_sequence<Cost> trial;
  while (go_on()) {
    const result<Cost>& best = context.best();
    if (best.cost < current.cost) current = {.jobs = best.sequence, .cost = best.cost};
    trial = current;
    trial.recount(model);
    for (std::size_t left = context.random().below(3) + 1; left > 0; --left) {
      trial.reinsert(model, context.random().below(trial.jobs.size()), true);
    }
    for (std::size_t at = 0; at < trial.jobs.size() && !context.should_stop(); ++at) {
      trial.reinsert(model, at, false);
    }
    if (trial.cost < current.cost) context.offer(trial.jobs);
    if (trial.cost <= current.cost) std::swap(current, trial);
  }
}

/// Ends a local search that has no limit, after so many iterations in a row without a gain.
template <class Cost>
class patience {
 public:
  patience(search_context<Cost>& context, std::uint64_t iterations)
      : context_(context), iterations_(iterations) {}

  [[nodiscard]] bool next_iteration() {
    fruitless_ = context_.best().cost < record_ ? 0 : fruitless_ + 1;
    record_ = context_.best().cost;
    const bool limited = context_.limits().has_time() || context_.limits().has_iterations();
    return (limited || fruitless_ < iterations_) && context_.next_iteration();
  }

 private:
  search_context<Cost>& context_;
  std::uint64_t iterations_;
  std::uint64_t fruitless_ = 0;
  Cost record_ = infinite_cost<Cost>;
};

}  // namespace detail

/// Beam search on the tree of `common_due_date`, for the same models and any number of jobs. From
/// the shortest job on the last machine to the longest, each goes to its best place among the early
/// or among the tardy ones. Two insertions for each job and unit of width.
struct partition_beam {
  /// How many of the cheapest partial sequences stay at each level.
  std::size_t width = 32;

  template <class Cost>
  void run(search_context<Cost>& context) const {
    if (width == 0) detail::fail<invalid_input>({"the beam width must be at least 1"});
    const instance& shop = context.evaluator().shop();
    detail::require_common_due_date(context.evaluator());
    std::vector<ticks> times;
    times.reserve(shop.job_count());
    for (const job& each : shop.jobs()) times.push_back(each.times.back());
    std::vector<detail::split_sequence<Cost>> beam(1);
    for (const job_id j : detail::jobs_by(times)) {
      if (!grow(beam, j, context)) break;
    }
    detail::append_missing(beam.front().jobs, shop);
    context.offer(beam.front().jobs);
  }

 private:
  template <class Cost>
  bool grow(std::vector<detail::split_sequence<Cost>>& beam, job_id job,
            search_context<Cost>& context) const {
    std::vector<detail::split_sequence<Cost>> children;
    for (const auto& parent : beam) {
      for (const bool as_early : {true, false}) {
        if (context.should_stop()) return false;
        auto child = parent;
        child.insert(context.evaluator(), job, as_early);
        child.recount(context.evaluator());
        children.push_back(std::move(child));
      }
    }
    const auto before = [&](job_id a, job_id b) {
      const auto& x = children[a];
      const auto& y = children[b];
      return x.cost < y.cost || (x.cost == y.cost && x.jobs < y.jobs);
    };
    beam.clear();
    for (const job_id i : detail::ordered_by(children.size(), before)) {
      if (beam.size() == width) break;
      if (beam.empty() || beam.back().jobs != children[i].jobs)
        beam.push_back(std::move(children[i]));
    }
    return true;
  }
};

/// Local search on the partition, for the models of `common_due_date` and any number of jobs. An
/// iteration sends up to three random jobs to the other side of the due date, reinserts each job
/// within its side, and keeps the outcome unless it is worse. It starts from the best sequence so
/// far or from a narrow `partition_beam`.
struct partition_search {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    detail::require_common_due_date(context.evaluator());
    if (context.best().sequence.empty()) partition_beam{.width = 1}.run(context);
    context.in_parallel([](search_context<Cost>& worker, unsigned /*index*/) {
      detail::patience<Cost> limit(worker, 500);
      detail::improve_partition(worker, [&] { return limit.next_iteration(); });
    });
  }
};

/// Local search on the whole sequence, under any model. An iteration shifts a random job or swaps
/// two, and keeps the outcome unless it is worse: one evaluation. It starts from the best sequence
/// so far or from the jobs by due date.
struct permutation_search {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    std::vector<job_id> start = context.best().sequence;
    detail::append_missing(start, context.evaluator().shop());
    context.offer(start);
    context.in_parallel([](search_context<Cost>& worker, unsigned /*index*/) { wander(worker); });
  }

 private:
  template <class Cost>
  static void wander(search_context<Cost>& context) {
    std::vector<job_id> current;
    std::vector<job_id> trial;
    Cost current_cost = infinite_cost<Cost>;
    detail::patience<Cost> limit(context, 10'000);
    while (limit.next_iteration()) {
      if (context.best().cost < current_cost) current = context.best().sequence;
      current_cost = context.best().cost;
      trial = current;
      move_at_random(trial, context.random());
      const Cost cost = context.evaluator().cost(trial);
      if (cost < current_cost) context.offer(trial);
      if (cost == current_cost) std::swap(current, trial);
    }
  }

  static void move_at_random(std::vector<job_id>& jobs, random_source& random) {
    const std::size_t from = random.below(jobs.size());
    const std::size_t to = random.below(jobs.size());
    if (random.below(2) == 0) {
      std::swap(jobs[from], jobs[to]);
    } else {
      detail::move_block(jobs, from, 1, to);
    }
  }
};

}  // namespace flowshop
