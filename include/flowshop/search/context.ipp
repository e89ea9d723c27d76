#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/thread_pool.hpp>

namespace flowshop {

// What the workers of `in_parallel` share. The mutex guards the owner's result.
template <class Cost>
struct search_context<Cost>::team {
  search_context* owner = nullptr;
  std::atomic<std::uint64_t> iterations = 0;
  std::atomic<std::uint64_t> changes = 1;
  std::atomic<bool> failed = false;
  std::mutex mutex{};  // NOLINT(readability-redundant-member-init)
};

template <class Cost>
search_context<Cost>::search_context(any_evaluator<Cost> model, solve_options<Cost> given)
    : evaluator_(std::move(model)),
      options_(std::move(given)),
      random_(options_.seed),
      guard_(evaluator_.shop()),
      order_(evaluator_.shop()) {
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
  if (options_.start.empty()) return;
  guard_.check_complete(options_.start);
  order_.require(options_.start);
  offer(options_.start);
}

template <class Cost>
search_context<Cost>::search_context(search_context& owner, team& shared)
    : began_(owner.began_),
      evaluator_(owner.evaluator_),
      options_(owner.options_),
      limits_(owner.limits_),
      random_(owner.random_.bits()),
      guard_(owner.guard_),
      order_(owner.order_),
      team_(&shared) {
  options_.threads = 1;
  best_.sequence.reserve(evaluator_.shop().job_count());
  share([](search_context&) { return false; });
}

template <class Cost>
[[gnu::noinline]] bool search_context<Cost>::offer(sequence_view sequence) {
  guard_.check_complete(sequence);
  sequence = order_.mend(sequence);
  const Cost cost = evaluator_.cost(sequence);
  if (!(cost < best_.cost)) return false;
  return share([&](search_context& owner) { return owner.keep(sequence, cost); });
}

template <class Cost>
[[gnu::noinline]] void search_context<Cost>::raise_bound(Cost bound) {
  check_bound(bound, best_.cost);
  if (!(std::min(bound, best_.cost) > best_.lower_bound)) return;
  share([&](search_context& owner) { return owner.keep_bound(bound); });
}

template <class Cost>
[[gnu::noinline]] bool search_context<Cost>::should_stop() {
  if (stopped_) return true;
  if (team_ != nullptr) {
    if (team_->failed) return stop(stop_reason::requested);
    if (team_->changes != changes_seen_) share([](search_context&) { return false; });
  }
  if (best_.status == status::optimal) return stop(stop_reason::proved);
  if (options_.target && !best_.sequence.empty() && best_.cost <= *options_.target &&
      !evaluator_.misses_deadline(best_.cost)) {
    return stop(stop_reason::target);
  }
  if (options_.stop.stop_requested()) return stop(stop_reason::requested);
  if (limits_.has_time() && elapsed() >= limits_.time) {
    return stop(stop_reason::time_limit);
  }
  return false;
}

template <class Cost>
[[gnu::noinline]] bool search_context<Cost>::next_iteration() {
  if (should_stop()) return false;
  if (limits_.has_iterations()) {
    const std::uint64_t used = team_ == nullptr ? best_.iterations : team_->iterations++;
    if (used >= limits_.iterations) return !stop(stop_reason::iteration_limit);
  }
  ++best_.iterations;
  return true;
}

template <class Cost>
[[gnu::noinline]] void search_context<Cost>::run_within(const run_limits& limits,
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

template <class Cost>
[[gnu::noinline]] void search_context<Cost>::run_in_parallel(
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
  }
}

template <class Cost>
result<Cost> search_context<Cost>::finish() && {
  if (best_.sequence.empty()) offer(detail::all_jobs(evaluator_.shop().job_count()));
  if (best_.status == status::optimal) best_.stopped_by = stop_reason::proved;
  best_.elapsed = elapsed();
  return evaluator_.misses_deadline(best_.cost) ? with_misses() : std::move(best_);
}

template <class Cost>
[[gnu::cold]] result<Cost> search_context<Cost>::with_misses() {
  const detail::objective_costs<Cost>& costs = detail::model_of(evaluator_).costs;
  const std::span<const ticks> ends = evaluator_.completions(best_.sequence);
  result<Cost> shown = best_;
  shown.cost = 0;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const job_id job = best_.sequence[i];
    shown.cost = costs.combined(shown.cost, evaluator_.plain_cost(job, ends[i]));
    if (ends[i] > costs.price.deadlines[job]) shown.missed.push_back(job);
  }
  shown.cost += costs.last_cost(*std::max_element(ends.begin(), ends.end()));
  const bool proved = evaluator_.misses_deadline(best_.lower_bound);
  shown.status = proved ? status::infeasible : status::unknown;
  shown.lower_bound = proved ? 0 : std::min(best_.lower_bound, shown.cost);
  return shown;
}

template <class Cost>
[[gnu::noinline]] bool search_context<Cost>::share(detail::callback<bool(search_context&)> change) {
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

template <class Cost>
bool search_context<Cost>::keep(sequence_view sequence, Cost cost) {
  if (!(cost < best_.cost)) return false;
  check_bound(best_.lower_bound, cost);
  best_.sequence.assign(sequence.begin(), sequence.end());
  best_.cost = cost;
  publish();
  return true;
}

template <class Cost>
bool search_context<Cost>::keep_bound(Cost bound) {
  check_bound(bound, best_.cost);
  if (!(std::min(bound, best_.cost) > best_.lower_bound)) return false;
  best_.lower_bound = bound;
  if (!best_.sequence.empty()) publish();
  return true;
}

template <class Cost>
void search_context<Cost>::publish() {
  if (best_.lower_bound >= best_.cost) {
    best_.lower_bound = best_.cost;
    best_.status = status::optimal;
  }
  best_.elapsed = elapsed();
  if (evaluator_.misses_deadline(best_.cost)) return options_.observer(with_misses());
  options_.observer(best_);
}

template <class Cost>
search_context<Cost>::search_context(const search_context& other) = default;
template <class Cost>
search_context<Cost>::search_context(search_context&& other) noexcept = default;
template <class Cost>
search_context<Cost>& search_context<Cost>::operator=(const search_context& other) = default;
template <class Cost>
search_context<Cost>& search_context<Cost>::operator=(search_context&& other) noexcept = default;
template <class Cost>
[[gnu::noinline]] search_context<Cost>::~search_context() = default;

template <class Cost>
void detail::count_foreign_work(search_context<Cost>& context, const result<Cost>& found) {
  context.best_.iterations += found.iterations;
  if (context.team_ != nullptr) context.team_->iterations += found.iterations;
  context.count_nodes(found.nodes, found.complete_schedules);
  const bool limited = found.stopped_by == stop_reason::time_limit ||
                       found.stopped_by == stop_reason::iteration_limit;
  if (!context.should_stop() && limited) context.stop(found.stopped_by);
}

// Sums of doubles depend on their order, and one that should be 0 may keep a trace of its terms.
template <class Cost>
void search_context<Cost>::check_bound(Cost bound, Cost cost) const {
  if constexpr (std::is_floating_point_v<Cost>) {
    const detail::model<Cost>& shared = detail::model_of(evaluator_);
    bound = (bound * (1 - 1e-9)) - (1e-15 * std::min(shared.worst, shared.costs.price.threshold));
  }
  if (bound > cost) {
    detail::fail<invalid_input>(
        {"a sequence costs ", cost, ", which is below the lower bound of ", bound,
         ": a search has stated a false bound, or the model a capability that it lacks"});
  }
}

}  // namespace flowshop
