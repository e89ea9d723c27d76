#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/workspace.hpp>

namespace flowshop {

template <class Cost>
any_evaluator<Cost>::any_evaluator(const detail::recipe<Cost>& given)
    : any_evaluator(std::make_shared<const detail::model<Cost>>(given)) {}

template <class Cost>
any_evaluator<Cost>::any_evaluator(std::shared_ptr<const detail::model<Cost>> shared)
    : model_(std::move(shared)) {
  attach();
}

template <class Cost>
[[gnu::noinline]] any_evaluator<Cost>::any_evaluator(const any_evaluator& other)
    : model_(other.model_) {
  attach();
  meter().request = other.work_->meter.request;
}

template <class Cost>
any_evaluator<Cost>::any_evaluator(any_evaluator&& other) noexcept = default;

template <class Cost>
any_evaluator<Cost>& any_evaluator<Cost>::operator=(any_evaluator other) noexcept {
  work_.swap(other.work_);
  model_.swap(other.model_);
  rules_ = other.rules_;
  traits_ = other.traits_;
  jobs_ = other.jobs_;
  horizon_ = other.horizon_;
  return *this;
}

template <class Cost>
[[gnu::noinline]] any_evaluator<Cost>::~any_evaluator() = default;

template <class Cost>
void any_evaluator<Cost>::attach() {
  work_ = std::make_unique<detail::workspace<Cost>>(*model_);
  rules_ = &model_->rules;
  traits_ = &model_->traits;
  jobs_ = model_->costs.jobs.get();
  horizon_ = model_->horizon;
}

template <class Cost>
detail::work_meter& any_evaluator<Cost>::meter() {
  return work_->meter;
}

template <class Cost>
const detail::timing_tables& any_evaluator<Cost>::tables() const {
  return *model_;
}

template <class Cost>
isa any_evaluator<Cost>::instruction_set() const {
  return model_->lanes.set;
}

template <class Cost>
Cost any_evaluator<Cost>::last_cost(ticks completion) const {
  return model_->costs.last_cost(completion);
}

template <class Cost>
[[gnu::noinline]] ticks any_evaluator<Cost>::separation(job_id before, job_id after) const {
  return model_->gaps(before, after);
}

template <class Cost>
[[gnu::noinline]] Cost any_evaluator<Cost>::cost(sequence_view sequence) {
  return work_->cost(sequence);
}

template <class Cost>
schedule any_evaluator<Cost>::timetable(sequence_view sequence) {
  const std::span<const ticks> ends = completions(sequence);
  if (is_black_box(*model_)) {
    detail::fail<unsupported>({"a list has no timetable of its own; decode it into a plan"});
  }
  work_->order.require(sequence);
  return line().timetable(sequence, ends);
}

template <class Cost>
Cost any_evaluator<Cost>::plain_cost(job_id job, ticks completion) const {
  const detail::job_costs<Cost>* plain = model_->costs.plain();
  return plain == nullptr ? 0 : (*plain)(job, completion);
}

template <class Cost>
bool any_evaluator<Cost>::misses_deadline(Cost cost) const {
  return cost >= model_->costs.big_m.threshold && cost < infinite_cost<Cost>;
}

template <class Cost>
std::span<const ticks> any_evaluator<Cost>::completions(sequence_view sequence) {
  work_->rebase(sequence);
  return work_->method->completions();
}

template <class Cost>
void any_evaluator<Cost>::check(const prefix<Cost>& start) const {
  if (start.jobs_.size() != shop().job_count() || start.front_.size() != shop().machine_count()) {
    detail::fail<invalid_input>({"the prefix belongs to an instance of another size"});
  }
}

// The cost of `start` with `job` appended. `front` and `job_costs` are moved past the job.
template <class Cost>
Cost any_evaluator<Cost>::extend(const prefix<Cost>& start, job_id job, std::span<ticks> front,
                                 Cost& job_costs) {
  const bool declarative = traits().has(capability::declarative);
  const ticks completion = declarative ? line().advance(front, job) : 0;
  if (start.cost_ == infinite_cost<Cost> ||
      !detail::may_come_next(shop(), job, [&](job_id j) { return start.contains(j); })) {
    return infinite_cost<Cost>;
  }
  if (declarative && !traits().idle) {
    job_costs = model_->costs.combined(job_costs, job_cost(job, completion));
    return job_costs + last_cost(completion);
  }
  return best_insertion(start.jobs(), job, {.first = start.size_}).value().cost;
}

template <class Cost>
Cost any_evaluator<Cost>::append(prefix<Cost>& start, job_id job) {
  check(start);
  if (job >= shop().job_count() || start.contains(job)) children(start, {&job, 1});  // Throws.
  start.cost_ = extend(start, job, start.front_, start.job_costs_);
  start.jobs_[start.size_++] = job;
  start.placed_[job] = 1;
  return start.cost_;
}

template <class Cost>
std::span<const Cost> any_evaluator<Cost>::children(const prefix<Cost>& start, sequence_view jobs) {
  check(start);
  work_->guard.check(start.jobs(), jobs);
  const std::span<ticks> front(work_->front.data(), start.front_.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    std::copy(start.front_.begin(), start.front_.end(), front.begin());
    Cost job_costs = start.job_costs_;
    work_->costs[i] = extend(start, jobs[i], front, job_costs);
  }
  return {work_->costs.data(), jobs.size()};
}

template <class Cost>
std::span<const Cost> any_evaluator<Cost>::insertions(sequence_view sequence, sequence_view block) {
  detail::move_sink<Cost> sink{.filter = {}, .all = work_->costs.data()};
  work_->insertions(sequence, block, sink);
  return {sink.all, sequence.size() + 1};
}

template <class Cost>
const Cost* any_evaluator<Cost>::insertions_within(sequence_view sequence, sequence_view block,
                                                   const move_filter<Cost>& filter) {
  detail::move_sink<Cost> sink{.filter = filter, .all = work_->costs.data()};
  for (std::size_t at = filter.first; at <= std::min(filter.last, sequence.size()); ++at) {
    sink.all[at] = infinite_cost<Cost>;
  }
  work_->insertions(sequence, block, sink);
  return sink.all;
}

template <class Cost>
std::optional<placement<Cost>> any_evaluator<Cost>::best_insertion(
    sequence_view sequence, sequence_view block, const move_filter<Cost>& filter) {
  detail::move_sink<Cost> sink{.filter = filter};
  work_->insertions(sequence, block, sink);
  return sink.best;
}

template <class Cost>
[[gnu::noinline]] std::optional<placement<Cost>> any_evaluator<Cost>::best_move(
    sequence_view sequence, std::size_t position, std::size_t length,
    const move_filter<Cost>& filter) {
  detail::move_sink<Cost> sink{.filter = filter, .left_out = position};
  work_->moves(sequence, {position, length}, sink);
  return sink.best;
}

template <class Cost>
std::span<const Cost> any_evaluator<Cost>::swaps(sequence_view sequence, std::size_t position) {
  detail::move_sink<Cost> sink{.filter = {}, .all = work_->costs.data()};
  work_->swaps(sequence, position, sink);
  sink.all[position] = work_->cost(sequence);
  return {sink.all, sequence.size()};
}

template <class Cost>
std::optional<placement<Cost>> any_evaluator<Cost>::best_swap(sequence_view sequence,
                                                              std::size_t position,
                                                              const move_filter<Cost>& filter) {
  detail::move_sink<Cost> sink{.filter = filter};
  work_->swaps(sequence, position, sink);
  return sink.best;
}

}  // namespace flowshop
