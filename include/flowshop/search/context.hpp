#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/model/random.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/options.hpp>
#include <flowshop/search/result.hpp>

namespace flowshop {

/// One run of a search: the evaluator, the best schedule so far, the bound and the limits. A
/// search policy holds only settings, and works on this.
template <class Cost>
class search_context {
 public:
  /// Starts the clock and takes the start sequence. Throws `invalid_input` for a bad option.
  search_context(any_evaluator<Cost> model, solve_options<Cost> given)
      : evaluator_(std::move(model)),
        options_(std::move(given)),
        random_(options_.seed),
        guard_(evaluator_.shop()) {
    if (options_.time_limit && !(options_.time_limit->count() >= 0)) {
      throw invalid_input("the time limit is " + std::to_string(options_.time_limit->count()) +
                          " s, and must be 0 or more");
    }
    best_.cost = infinite_cost<Cost>;
    best_.sequence.reserve(evaluator_.shop().job_count());
    if (!options_.start.empty()) offer(options_.start);
  }

  [[nodiscard]] any_evaluator<Cost>& evaluator() { return evaluator_; }
  [[nodiscard]] const solve_options<Cost>& options() const { return options_; }
  [[nodiscard]] random_source& random() { return random_; }
  [[nodiscard]] seconds elapsed() const { return clock::now() - began_; }

  /// Its sequence is empty, and its cost `infinite_cost`, until a sequence has been offered.
  [[nodiscard]] const result<Cost>& best() const { return best_; }

  /// Costs a sequence of all jobs, and keeps it if it is the best so far. Returns whether it was.
  bool offer(sequence_view sequence) {
    guard_.check_complete(sequence);
    const Cost cost = evaluator_.cost(sequence);
    if (!(cost < best_.cost)) return false;
    best_.sequence.assign(sequence.begin(), sequence.end());
    best_.cost = cost;
    publish();
    return true;
  }

  /// States that no sequence costs less than `bound`. A search that has ruled out everything
  /// better than its best schedule passes `best().cost`, which makes that schedule optimal.
  void raise_bound(Cost bound) {
    if (!(std::min(bound, best_.cost) > best_.lower_bound)) return;
    best_.lower_bound = bound;
    if (!best_.sequence.empty()) publish();
  }

  /// Whether time is up, a stop is requested, or the target or the bound is reached. Once true it
  /// stays true. It reads the clock: call it every few microseconds to milliseconds of work.
  [[nodiscard]] bool should_stop() {
    if (stopped_) return true;
    if (best_.status == status::optimal) return stop(stop_reason::proved);
    if (options_.target && !best_.sequence.empty() && best_.cost <= *options_.target) {
      return stop(stop_reason::target);
    }
    if (options_.stop.stop_requested()) return stop(stop_reason::requested);
    if (options_.time_limit && elapsed() >= *options_.time_limit) {
      return stop(stop_reason::time_limit);
    }
    return false;
  }

  /// Counts one iteration and returns true, unless the search must stop or has used them all:
  /// `while (context.next_iteration()) { ... }`.
  [[nodiscard]] bool next_iteration() {
    if (should_stop()) return false;
    if (options_.iteration_limit && best_.iterations >= *options_.iteration_limit) {
      return !stop(stop_reason::iteration_limit);
    }
    ++best_.iterations;
    return true;
  }

  /// Adds to the counts of a tree search.
  void count_nodes(std::uint64_t nodes, std::uint64_t complete_schedules = 0) {
    best_.nodes += nodes;
    best_.complete_schedules += complete_schedules;
  }

  /// Ends the run. If nothing was offered, the result is the jobs in their given order.
  [[nodiscard]] result<Cost> finish() && {
    if (best_.sequence.empty()) offer(detail::all_jobs(evaluator_.shop().job_count()));
    if (best_.status == status::optimal) best_.stopped_by = stop_reason::proved;
    best_.elapsed = elapsed();
    return std::move(best_);
  }

 private:
  using clock = std::chrono::steady_clock;

  bool stop(stop_reason reason) {
    best_.stopped_by = reason;
    stopped_ = true;
    return true;
  }

  void publish() {
    if (best_.lower_bound >= best_.cost) {
      best_.lower_bound = best_.cost;
      best_.status = status::optimal;
    }
    best_.elapsed = elapsed();
    options_.observer(best_);
  }

  clock::time_point began_ = clock::now();
  any_evaluator<Cost> evaluator_;
  solve_options<Cost> options_;
  random_source random_;
  detail::sequence_guard guard_;
  result<Cost> best_;
  bool stopped_ = false;
};

/// A search policy: `template <class Cost> void run(search_context<Cost>&) const`. It offers the
/// sequences that it finds, returns soon after `should_stop()`, and throws `unsupported` for a
/// model that it is not valid for.
template <class Search, class Cost>
concept search_policy =
    requires(const Search& search, search_context<Cost>& context) { search.run(context); };

}  // namespace flowshop
