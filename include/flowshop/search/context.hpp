#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/search/options.hpp>
#include <flowshop/search/problem.hpp>
#include <flowshop/search/result.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/random.hpp>

namespace flowshop {

/// A time and a number of iterations, both from the start of a run. The defaults are no limits.
struct run_limits {
  seconds time{std::numeric_limits<double>::infinity()};
  std::uint64_t iterations = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool has_time() const { return time < run_limits{}.time; }
  [[nodiscard]] bool has_iterations() const { return iterations < run_limits{}.iterations; }
};

template <class Cost, class Solution = std::vector<job_id>>
class search_context;

namespace detail {

/// Counts the work of a search that ran in a context of its own.
template <class Cost, class Solution>
void count_foreign_work(search_context<Cost, Solution>& context, const result<Cost>& found);

/// Puts the context's reports back as they were `before` such a search, and adds those that it
/// `found`, but for its start. One without a name is that of the method which is running.
template <class Cost, class Solution>
void adopt_reports(search_context<Cost, Solution>& context, std::vector<method_report<Cost>> before,
                   const result<Cost, Solution>& found);

template <class Cost, class Solution>
search_problem<Cost, Solution>& problem_of(search_context<Cost, Solution>& context) {
  return context.problem_;
}

}  // namespace detail

/// One run of a search: the evaluator, the best schedule so far, the bound and the limits. A
/// search policy holds only settings, and works on this.
template <class Cost, class Solution>
class search_context {
  using problem = detail::search_problem<Cost, Solution>;
  using model_type = typename problem::model_type;
  using view = typename problem::view;

 public:
  /// Starts the clock and takes the start sequence. Throws `invalid_input` for a bad option.
  search_context(const model_type& model, solve_options<Cost, Solution> given);
  search_context(model_type&& model, solve_options<Cost, Solution> given);
  search_context(const search_context& other);
  search_context(search_context&& other) noexcept;
  search_context& operator=(const search_context& other);
  search_context& operator=(search_context&& other) noexcept;
  ~search_context();

  [[nodiscard]] model_type& evaluator() { return problem_.model; }
  /// As given, but `threads` is never 0, and `jobs` and `start` have gone into the evaluator's ids.
  [[nodiscard]] const solve_options<Cost, Solution>& options() const { return options_; }
  /// The limits in force, which `within` can tighten.
  [[nodiscard]] const run_limits& limits() const { return limits_; }
  [[nodiscard]] random_source& random() { return random_; }
  [[nodiscard]] seconds elapsed() const { return clock::now() - began_; }

  /// Its sequence is empty, and its cost `infinite_cost`, until a sequence has been offered. Its
  /// cost and bound are the evaluator's, with the penalty for missed deadlines; only `finish` and
  /// the observer give the objective's, and the states `unknown` and `infeasible`.
  [[nodiscard]] const result<Cost, Solution>& best() const { return best_; }

  /// Costs a sequence of all jobs, and keeps it if it is the best so far. Returns whether it was.
  /// A job that stands before one that it must come after is first put off until it may come.
  bool offer(view offered);

  /// States that no sequence costs less than `bound`. A search that has ruled out everything
  /// better than its best schedule passes `best().cost`, which makes that schedule optimal.
  /// Throws `invalid_input` if a sequence does cost less, then or later, by more than rounding.
  void raise_bound(Cost bound);

  /// Whether time is up, a stop is requested, or the target or the bound is reached. Once true it
  /// stays true. It reads the clock: call it every few microseconds to milliseconds of work.
  [[nodiscard]] bool should_stop();

  /// Counts one iteration and returns true, unless the search must stop or has used them all:
  /// `while (context.next_iteration()) { ... }`.
  [[nodiscard]] bool next_iteration();

  /// Adds to the counts of a tree search.
  void count_nodes(std::uint64_t nodes, std::uint64_t complete_schedules = 0) {
    best_.nodes += nodes;
    best_.complete_schedules += complete_schedules;
  }

  /// Calls `work()` under tighter limits, and then lifts them, even if it throws. That is how one
  /// search gives another a part of its budget.
  template <class Work>
  void within(const run_limits& limits, Work&& work) {
    run_within(limits, work);
  }

  /// Calls `work(worker, index)` on each of `options().threads` threads, and returns when all have
  /// returned. Each worker is a context with its own evaluator and random draws. They share the
  /// limits, and see each other's best schedule and bound after `should_stop`. If one throws, all
  /// are told to stop, and the exception is rethrown here. Do not use this context meanwhile.
  template <class Work>
  void in_parallel(Work&& work) {
    run_in_parallel(work);
  }

  /// Calls `work()`, and reports its time and its gains as those of the method of that name, less
  /// what it credits to others in turn.
  template <class Work>
  void credit_to(std::string_view method, Work&& work) {
    run_credited(method, work);
  }

  /// Ends the run. If nothing was offered, the result is the jobs in their given order.
  [[nodiscard]] result<Cost, Solution> finish() &&;

 private:
  friend problem& detail::problem_of<>(search_context&);
  friend void detail::count_foreign_work<>(search_context&, const result<Cost>&);
  friend void detail::adopt_reports<>(search_context&, std::vector<method_report<Cost>>,
                                      const result<Cost, Solution>&);

  using clock = std::chrono::steady_clock;

  struct team;

  search_context(search_context& owner, team& shared);
  void begin();

  // Applies `change` to the context that owns the result and, in a worker, copies that result.
  bool share(detail::callback<bool(search_context&)> change);

  bool keep(view sequence, Cost cost);
  // Returns by how much it rose.
  Cost keep_bound(Cost bound);

  bool stop(stop_reason reason) {
    best_.stopped_by = reason;
    stopped_ = true;
    return true;
  }

  void publish();
  std::size_t report_of(std::string_view method);
  // Returns the time that it added, which is none to the method that is running.
  seconds add_report(std::size_t index, const method_report<Cost>& part);
  void switch_to(std::size_t report);
  void run_credited(std::string_view method, detail::callback<void()> work);
  void check_bound(Cost bound, Cost cost) const;
  void run_within(const run_limits& limits, detail::callback<void()> work);
  void run_in_parallel(detail::callback<void(search_context&, unsigned)> work);

  clock::time_point began_ = clock::now();
  problem problem_;
  solve_options<Cost, Solution> options_;
  run_limits limits_;
  random_source random_;
  result<Cost, Solution> best_;
  std::size_t running_ = 0;  // The index of the method's report.
  seconds running_since_{};
  team* team_ = nullptr;
  std::uint64_t changes_seen_ = 0;
  bool stopped_ = false;
};

template <class Cost>
search_context(any_evaluator<Cost>, solve_options<Cost>) -> search_context<Cost>;

/// A search policy: `template <class Cost> void run(search_context<Cost>&) const`. It offers the
/// sequences that it finds, returns soon after `should_stop()`, and throws `unsupported` for a
/// model that it is not valid for. One for plants takes a `search_context<Cost, plan>`.
template <class Search, class Cost, class Solution = std::vector<job_id>>
concept search_policy = requires(const Search& search, search_context<Cost, Solution>& context) {
  search.run(context);
};

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/search/context.ipp>
#endif
