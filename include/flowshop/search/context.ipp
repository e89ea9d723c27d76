#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/support/message.hpp>
#include <flowshop/support/thread_pool.hpp>

namespace flowshop {

// What the workers of `in_parallel` share. The mutex guards the owner's result.
template <class Cost, class Solution>
struct search_context<Cost, Solution>::team {
  search_context* owner = nullptr;
  std::atomic<std::uint64_t> iterations = 0;
  std::atomic<std::uint64_t> changes = 1;
  std::atomic<bool> failed = false;
  std::mutex mutex{};  // NOLINT(readability-redundant-member-init)
};

template <class Cost, class Solution>
search_context<Cost, Solution>::search_context(const model_type& model,
                                               solve_options<Cost, Solution> given)
    : problem_(model, std::exchange(given.jobs, {})),
      options_(std::move(given)),
      random_(options_.seed) {
  begin();
}

template <class Cost, class Solution>
search_context<Cost, Solution>::search_context(model_type&& model,
                                               solve_options<Cost, Solution> given)
    : problem_(given.jobs.empty() ? problem(std::move(model))
                                  : problem(model, std::exchange(given.jobs, {}))),
      options_(std::move(given)),
      random_(options_.seed) {
  begin();
}

template <class Cost, class Solution>
void search_context<Cost, Solution>::begin() {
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
  problem_.reserve(best_.sequence);
  report_of("start");
  if (options_.start.empty()) return;
  problem_.take_start(options_.start);
  offer(options_.start);
}

template <class Cost, class Solution>
search_context<Cost, Solution>::search_context(search_context& owner, team& shared)
    : began_(owner.began_),
      problem_(owner.problem_),
      options_(owner.options_),
      limits_(owner.limits_),
      random_(owner.random_.bits()),
      team_(&shared) {
  options_.threads = 1;
  problem_.reserve(best_.sequence);
  report_of(owner.best_.methods[owner.running_].name);
  share([](search_context&) { return false; });
}

template <class Cost, class Solution>
[[gnu::noinline]] bool search_context<Cost, Solution>::offer(view offered) {
  const view sequence = problem_.mend(offered);
  const Cost cost = problem_.model.cost(sequence);
  const bool kept =
      cost < best_.cost && share([&](search_context& owner) { return owner.keep(sequence, cost); });
  if (kept) ++best_.methods[running_].improvements;
  return kept;
}

template <class Cost, class Solution>
[[gnu::noinline]] void search_context<Cost, Solution>::raise_bound(Cost bound) {
  check_bound(bound, best_.cost);
  if (!(std::min(bound, best_.cost) > best_.lower_bound)) return;
  Cost gain = 0;
  share([&](search_context& owner) { return (gain = owner.keep_bound(bound)) > 0; });
  best_.methods[running_].bound_gain += gain;
}

template <class Cost, class Solution>
[[gnu::noinline]] bool search_context<Cost, Solution>::should_stop() {
  if (stopped_) return true;
  if (team_ != nullptr) {
    if (team_->failed) return stop(stop_reason::requested);
    if (team_->changes != changes_seen_) share([](search_context&) { return false; });
  }
  if (best_.status == status::optimal) return stop(stop_reason::proved);
  if (options_.target && !best_.sequence.empty() && best_.cost <= *options_.target &&
      !problem_.model.misses_deadline(best_.cost)) {
    return stop(stop_reason::target);
  }
  if (options_.stop.stop_requested()) return stop(stop_reason::requested);
  if (limits_.has_time() && elapsed() >= limits_.time) {
    return stop(stop_reason::time_limit);
  }
  return false;
}

template <class Cost, class Solution>
[[gnu::noinline]] bool search_context<Cost, Solution>::next_iteration() {
  if (should_stop()) return false;
  if (limits_.has_iterations()) {
    const std::uint64_t used = team_ == nullptr ? best_.iterations : team_->iterations++;
    if (used >= limits_.iterations) return !stop(stop_reason::iteration_limit);
  }
  ++best_.iterations;
  return true;
}

template <class Cost, class Solution>
[[gnu::noinline]] void search_context<Cost, Solution>::run_within(const run_limits& limits,
                                                                  detail::callback<void()> work) {
  const run_limits outer = limits_;
  limits_ = {std::min(outer.time, limits.time), std::min(outer.iterations, limits.iterations)};
  const auto lift = [&] {
    if ((best_.stopped_by == stop_reason::time_limit && limits.time < outer.time) ||
        (best_.stopped_by == stop_reason::iteration_limit &&
         limits.iterations < outer.iterations)) {
      best_.stopped_by = stop_reason::finished;
      stopped_ = false;
    }
    limits_ = outer;
  };
  try {
    work();
  } catch (...) {
    lift();
    throw;
  }
  lift();
}

template <class Cost, class Solution>
[[gnu::noinline]] void search_context<Cost, Solution>::run_in_parallel(
    detail::callback<void(search_context&, unsigned)> work) {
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
    for (const method_report<Cost>& part : worker.best_.methods) {
      add_report(report_of(part.name), part);
    }
  }
}

template <class Cost, class Solution>
seconds search_context<Cost, Solution>::add_report(std::size_t index,
                                                   const method_report<Cost>& part) {
  method_report<Cost>& whole = best_.methods[index];
  const seconds time = index == running_ ? seconds{} : part.time;
  whole.time += time;
  whole.improvements += part.improvements;
  whole.bound_gain += part.bound_gain;
  return time;
}

template <class Cost, class Solution>
[[gnu::noinline]] std::size_t search_context<Cost, Solution>::report_of(std::string_view method) {
  std::size_t index = 0;
  while (index < best_.methods.size() && best_.methods[index].name != method) ++index;
  if (index == best_.methods.size()) best_.methods.push_back({.name = std::string(method)});
  return index;
}

template <class Cost, class Solution>
[[gnu::noinline]] void search_context<Cost, Solution>::switch_to(std::size_t report) {
  const seconds now = elapsed();
  best_.methods[running_].time += now - std::exchange(running_since_, now);
  running_ = report;
}

template <class Cost, class Solution>
[[gnu::noinline]] void search_context<Cost, Solution>::run_credited(std::string_view method,
                                                                    detail::callback<void()> work) {
  const std::size_t outer = running_;
  switch_to(report_of(method));
  try {
    work();
  } catch (...) {
    switch_to(outer);
    throw;
  }
  switch_to(outer);
}

template <class Cost, class Solution>
result<Cost, Solution> search_context<Cost, Solution>::finish() && {
  if (best_.sequence.empty()) offer(problem_.any_solution());
  problem_.confirm(best_.sequence, best_.cost);
  if (best_.status == status::optimal) best_.stopped_by = stop_reason::proved;
  switch_to(running_);
  best_.elapsed = running_since_;
  problem_.show(best_);
  return std::move(best_);
}

template <class Cost, class Solution>
[[gnu::noinline]] bool search_context<Cost, Solution>::share(
    detail::callback<bool(search_context&)> change) {
  if (team_ == nullptr) return change(*this);
  const std::scoped_lock lock(team_->mutex);
  const bool changed = change(*team_->owner);
  changes_seen_ = changed ? ++team_->changes : team_->changes.load();
  const result<Cost, Solution>& best = team_->owner->best_;
  if (!best.sequence.empty()) problem::copy(best.sequence, best_.sequence);
  best_.cost = best.cost;
  best_.lower_bound = best.lower_bound;
  best_.status = best.status;
  return changed;
}

template <class Cost, class Solution>
bool search_context<Cost, Solution>::keep(view sequence, Cost cost) {
  if (!(cost < best_.cost)) return false;
  check_bound(best_.lower_bound, cost);
  problem::copy(sequence, best_.sequence);
  best_.cost = cost;
  publish();
  return true;
}

template <class Cost, class Solution>
Cost search_context<Cost, Solution>::keep_bound(Cost bound) {
  check_bound(bound, best_.cost);
  const Cost gain = std::min(bound, best_.cost) - best_.lower_bound;
  if (!(gain > 0)) return 0;
  best_.lower_bound = bound;
  if (!best_.sequence.empty()) publish();
  return gain;
}

template <class Cost, class Solution>
void search_context<Cost, Solution>::publish() {
  if (best_.lower_bound >= best_.cost) {
    best_.lower_bound = best_.cost;
    best_.status = status::optimal;
  }
  best_.elapsed = elapsed();
  if (!options_.observer) return;
  if (problem_.shows_as_it_is(best_)) return options_.observer(best_);
  result<Cost, Solution> shown = best_;
  problem_.show(shown);
  options_.observer(shown);
}

template <class Cost, class Solution>
search_context<Cost, Solution>::search_context(const search_context& other) = default;
template <class Cost, class Solution>
search_context<Cost, Solution>::search_context(search_context&& other) noexcept = default;
template <class Cost, class Solution>
search_context<Cost, Solution>& search_context<Cost, Solution>::operator=(
    const search_context& other) = default;
template <class Cost, class Solution>
search_context<Cost, Solution>& search_context<Cost, Solution>::operator=(
    search_context&& other) noexcept = default;
template <class Cost, class Solution>
[[gnu::noinline]] search_context<Cost, Solution>::~search_context() = default;

template <class Cost, class Solution>
void detail::count_foreign_work(search_context<Cost, Solution>& context,
                                const result<Cost>& found) {
  context.best_.iterations += found.iterations;
  if (context.team_ != nullptr) context.team_->iterations += found.iterations;
  context.count_nodes(found.nodes, found.complete_schedules);
  const bool limited = found.stopped_by == stop_reason::time_limit ||
                       found.stopped_by == stop_reason::iteration_limit;
  if (!context.should_stop() && limited) context.stop(found.stopped_by);
}

template <class Cost, class Solution>
void detail::adopt_reports(search_context<Cost, Solution>& context,
                           std::vector<method_report<Cost>> before,
                           const result<Cost, Solution>& found) {
  context.best_.methods = std::move(before);
  for (std::size_t i = 1; i < found.methods.size(); ++i) {
    const method_report<Cost>& part = found.methods[i];
    const std::size_t index = part.name.empty() ? context.running_ : context.report_of(part.name);
    context.running_since_ += context.add_report(index, part);
  }
}

template <class Cost, class Solution>
void search_context<Cost, Solution>::check_bound(Cost bound, Cost cost) const {
  bound = problem_.less_rounding(bound);
  if (bound > cost) {
    detail::fail<invalid_input>(
        {"a sequence costs ", cost, ", which is below the lower bound of ", bound,
         ": a search has stated a false bound, or the model a capability that it lacks"});
  }
}

}  // namespace flowshop
