#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/options.hpp>
#include <flowshop/search/result.hpp>
#include <flowshop/support/callback.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/random.hpp>
#include <flowshop/support/thread_pool.hpp>

namespace flowshop {

/// A time and a number of iterations, both from the start of a run. The defaults are no limits.
struct run_limits {
  seconds time{std::numeric_limits<double>::infinity()};
  std::uint64_t iterations = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool has_time() const { return time < run_limits{}.time; }
  [[nodiscard]] bool has_iterations() const { return iterations < run_limits{}.iterations; }
};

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
      detail::fail<invalid_input>(
          {"the time limit is ", options_.time_limit->count(), " s, and must be 0 or more"});
    }
    if (options_.threads > flowshop::limits::threads) {
      detail::fail<limit_exceeded>(
          {options_.threads, " threads exceed the limit of ", flowshop::limits::threads});
    }
    options_.threads = detail::thread_count(options_.threads);
    // A limit too large to reach still says that the caller wants no default one.
    if (options_.time_limit) limits_.time = std::min(*options_.time_limit, seconds{1e18});
    if (options_.iteration_limit) {
      limits_.iterations = std::min(*options_.iteration_limit, std::uint64_t{1} << 62);
    }
    best_.cost = infinite_cost<Cost>;
    best_.sequence.reserve(evaluator_.shop().job_count());
    if (!options_.start.empty()) offer(options_.start);
  }

  [[nodiscard]] any_evaluator<Cost>& evaluator() { return evaluator_; }
  /// As given, but `threads` is never 0.
  [[nodiscard]] const solve_options<Cost>& options() const { return options_; }
  /// The limits in force, which `within` can tighten.
  [[nodiscard]] const run_limits& limits() const { return limits_; }
  [[nodiscard]] random_source& random() { return random_; }
  [[nodiscard]] seconds elapsed() const { return clock::now() - began_; }

  /// Its sequence is empty, and its cost `infinite_cost`, until a sequence has been offered.
  [[nodiscard]] const result<Cost>& best() const { return best_; }

  /// Costs a sequence of all jobs, and keeps it if it is the best so far. Returns whether it was.
  [[gnu::noinline]] bool offer(sequence_view sequence) {
    guard_.check_complete(sequence);
    const Cost cost = evaluator_.cost(sequence);
    if (!(cost < best_.cost)) return false;
    return share([&](search_context& owner) { return owner.keep(sequence, cost); });
  }

  /// States that no sequence costs less than `bound`. A search that has ruled out everything
  /// better than its best schedule passes `best().cost`, which makes that schedule optimal.
  [[gnu::noinline]] void raise_bound(Cost bound) {
    if (!(std::min(bound, best_.cost) > best_.lower_bound)) return;
    share([&](search_context& owner) { return owner.keep_bound(bound); });
  }

  /// Whether time is up, a stop is requested, or the target or the bound is reached. Once true it
  /// stays true. It reads the clock: call it every few microseconds to milliseconds of work.
  [[nodiscard, gnu::noinline]] bool should_stop() {
    if (stopped_) return true;
    if (team_ != nullptr) {
      if (team_->failed) return stop(stop_reason::requested);
      if (team_->changes != changes_seen_) share([](search_context&) { return false; });
    }
    if (best_.status == status::optimal) return stop(stop_reason::proved);
    if (options_.target && !best_.sequence.empty() && best_.cost <= *options_.target) {
      return stop(stop_reason::target);
    }
    if (options_.stop.stop_requested()) return stop(stop_reason::requested);
    if (limits_.has_time() && elapsed() >= limits_.time) {
      return stop(stop_reason::time_limit);
    }
    return false;
  }

  /// Counts one iteration and returns true, unless the search must stop or has used them all:
  /// `while (context.next_iteration()) { ... }`.
  [[nodiscard, gnu::noinline]] bool next_iteration() {
    if (should_stop()) return false;
    if (limits_.has_iterations()) {
      const std::uint64_t used = team_ == nullptr ? best_.iterations : team_->iterations++;
      if (used >= limits_.iterations) return !stop(stop_reason::iteration_limit);
    }
    ++best_.iterations;
    return true;
  }

  /// Adds to the counts of a tree search.
  void count_nodes(std::uint64_t nodes, std::uint64_t complete_schedules = 0) {
    best_.nodes += nodes;
    best_.complete_schedules += complete_schedules;
  }

  /// Calls `work()` under tighter limits, and then lifts them. That is how one search gives another
  /// a part of its budget.
  [[gnu::noinline]] void within(const run_limits& limits, detail::callback<void()> work) {
    const run_limits outer = limits_;
    limits_ = {std::min(outer.time, limits.time), std::min(outer.iterations, limits.iterations)};
    work();
    if ((best_.stopped_by == stop_reason::time_limit && limits.time < outer.time) ||
        (best_.stopped_by == stop_reason::iteration_limit &&
         limits.iterations < outer.iterations)) {
      best_.stopped_by = stop_reason::finished;
      stopped_ = false;
    }
    limits_ = outer;
  }

  /// Calls `work(worker, index)` on each of `options().threads` threads, and returns when all have
  /// returned. Each worker is a context with its own evaluator and random draws. They share the
  /// limits, and see each other's best schedule and bound after `should_stop`. If one throws, all
  /// are told to stop, and the exception is rethrown here. Do not use this context meanwhile.
  [[gnu::noinline]] void in_parallel(detail::callback<void(search_context&, unsigned)> work) {
    if (options_.threads == 1) {
      work(*this, 0);
      return;
    }
    team shared{.owner = this, .iterations = best_.iterations};
    std::vector<search_context> workers;
    workers.reserve(options_.threads);
    while (workers.size() < options_.threads) workers.push_back(search_context(*this, shared));
    const auto work_on = [&](std::size_t index) {
      try {
        work(workers[index], static_cast<unsigned>(index));
      } catch (...) {
        shared.failed = true;
        throw;
      }
    };
    detail::thread_pool<>(options_.threads).run(workers.size(), work_on);
    for (const search_context& worker : workers) {
      best_.iterations += worker.best_.iterations;
      count_nodes(worker.best_.nodes, worker.best_.complete_schedules);
      if (worker.stopped_) stop(worker.best_.stopped_by);
    }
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

  // What the workers of `in_parallel` share. The mutex guards the owner's result.
  struct team {
    search_context* owner = nullptr;
    std::atomic<std::uint64_t> iterations = 0;
    std::atomic<std::uint64_t> changes = 1;
    std::atomic<bool> failed = false;
    std::mutex mutex{};  // NOLINT(readability-redundant-member-init)
  };

  search_context(search_context& owner, team& shared)
      : began_(owner.began_),
        evaluator_(owner.evaluator_),
        options_(owner.options_),
        limits_(owner.limits_),
        random_(owner.random_.bits()),
        guard_(owner.guard_),
        team_(&shared) {
    options_.threads = 1;
    best_.sequence.reserve(evaluator_.shop().job_count());
    share([](search_context&) { return false; });
  }

  // Applies `change` to the context that owns the result and, in a worker, copies that result.
  [[gnu::noinline]] bool share(detail::callback<bool(search_context&)> change) {
    if (team_ == nullptr) return change(*this);
    const std::scoped_lock lock(team_->mutex);
    const bool changed = change(*team_->owner);
    changes_seen_ = changed ? ++team_->changes : team_->changes.load();
    const result<Cost>& best = team_->owner->best_;
    best_.sequence = best.sequence;
    best_.cost = best.cost;
    best_.lower_bound = best.lower_bound;
    best_.status = best.status;
    return changed;
  }

  bool keep(sequence_view sequence, Cost cost) {
    if (!(cost < best_.cost)) return false;
    best_.sequence.assign(sequence.begin(), sequence.end());
    best_.cost = cost;
    publish();
    return true;
  }

  bool keep_bound(Cost bound) {
    if (!(std::min(bound, best_.cost) > best_.lower_bound)) return false;
    best_.lower_bound = bound;
    if (!best_.sequence.empty()) publish();
    return true;
  }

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
  run_limits limits_;
  random_source random_;
  detail::sequence_guard guard_;
  result<Cost> best_;
  team* team_ = nullptr;
  std::uint64_t changes_seen_ = 0;
  bool stopped_ = false;
};

/// A search policy: `template <class Cost> void run(search_context<Cost>&) const`. It offers the
/// sequences that it finds, returns soon after `should_stop()`, and throws `unsupported` for a
/// model that it is not valid for.
template <class Search, class Cost>
concept search_policy =
    requires(const Search& search, search_context<Cost>& context) { search.run(context); };

}  // namespace flowshop
