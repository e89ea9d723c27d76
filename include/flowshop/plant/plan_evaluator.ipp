#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/composite.hpp>
#include <flowshop/plant/check.hpp>
#include <flowshop/plant/checked_plan.hpp>
#include <flowshop/plant/make_model.hpp>
#include <flowshop/plant/stages/checked_stages.hpp>
#include <flowshop/plant/stages/list_model.hpp>

namespace flowshop {
namespace detail {

/// The least cost that is more than this one, by more than rounding.
template <class Cost>
Cost just_above(Cost cost) {
  if constexpr (std::is_floating_point_v<Cost>) {
    constexpr double rounding = 1e-9;
    if (cost > 0) return cost * (1 + rounding);
  }
  return cost + 1;
}

}  // namespace detail

template <class Cost>
plan_evaluator<Cost>::plan_evaluator(const std::vector<any_evaluator<Cost>>& lines,
                                     const plan_options<Cost>& options)
    : plan_evaluator(
          std::make_shared<const detail::plan_model<Cost>>(detail::models_of(lines), options)) {}

template <class Cost>
plan_evaluator<Cost>::plan_evaluator(std::shared_ptr<const detail::plan_model<Cost>> shared)
    : state_(std::make_unique<detail::checked_plan<Cost>>(std::move(shared))) {
  const detail::plan_model<Cost>& model = state_->model();
  if (model.has_stages()) stages_ = std::make_unique<detail::checked_stages<Cost>>(model.stages);
}

template <class Cost>
plan_evaluator<Cost>::plan_evaluator(const plan_evaluator& other)
    : plan_evaluator(other.state_->shared()) {
  stages_ ? static_cast<void>(stages_->load(other.current())) : state_->load(other.current());
}

template <class Cost>
plan_evaluator<Cost>::plan_evaluator(plan_evaluator&& other) noexcept = default;

template <class Cost>
plan_evaluator<Cost>& plan_evaluator<Cost>::operator=(plan_evaluator other) noexcept {
  state_.swap(other.state_);
  stages_.swap(other.stages_);
  return *this;
}

template <class Cost>
plan_evaluator<Cost>::~plan_evaluator() = default;

template <class Cost>
const plant_rules& plan_evaluator<Cost>::rules() const {
  return state_->model().rules;
}

template <class Cost>
const model_traits& plan_evaluator<Cost>::traits() const {
  return state_->model().traits();
}

template <class Cost>
any_evaluator<Cost> plan_evaluator<Cost>::evaluator_at(std::size_t line) const {
  state_->check_position(line);
  return detail::evaluator_of(state_->model().lines[line].given);
}

template <class Cost>
Cost plan_evaluator<Cost>::rejection_cost(job_id job) const {
  state_->check_job(job);
  return state_->model().fees[job];
}

template <class Cost>
bool plan_evaluator<Cost>::misses_deadline(Cost cost) const {
  return cost >= state_->model().threshold && cost < infinite_cost<Cost>;
}

template <class Cost>
Cost plan_evaluator<Cost>::cost(const plan& given) {
  if (stages_) return stages_->load(given);
  state_->check(given);
  state_->load(given);
  return state_->total();
}

template <class Cost>
Cost plan_evaluator<Cost>::cost() {
  return stages_ ? stages_->cost() : state_->total();
}

template <class Cost>
const plan& plan_evaluator<Cost>::current() const {
  return stages_ ? stages_->current() : state_->current();
}

template <class Cost>
void plan_evaluator<Cost>::require_lines() const {
  if (!stages_) return;
  detail::fail<unsupported>(
      {"a job is on a machine of each stage here, so the moves between lines do not apply; change "
       "the plan and call cost, or use lists"});
}

template <class Cost>
void plan_evaluator<Cost>::take_out(job_id job) {
  require_lines();
  const std::size_t place = state_->check_job(job);
  if (place != state_->nowhere) state_->erase(place, state_->position_of(job));
}

template <class Cost>
void plan_evaluator<Cost>::insert(sequence_view block, std::size_t line, std::size_t position) {
  require_lines();
  state_->check_block(block);
  state_->check_position(line, position);
  state_->insert(block, line, position);
}

template <class Cost>
void plan_evaluator<Cost>::reject(job_id job) {
  take_out(job);
  state_->insert({&job, 1}, state_->rejected, current().rejected.size());
}

template <class Cost>
void plan_evaluator<Cost>::exchange(job_id a, job_id b) {
  require_lines();
  state_->check_job(a, true);
  state_->check_job(b, true);
  state_->exchange(a, b);
}

template <class Cost>
void plan_evaluator<Cost>::exchange_tails(std::size_t line_a, std::size_t from_a,
                                          std::size_t line_b, std::size_t from_b) {
  require_lines();
  state_->check_position(line_a, from_a);
  state_->check_position(line_b, from_b);
  if (line_a == line_b) detail::fail<invalid_input>({"tails are exchanged between two lines"});
  state_->exchange_tails(line_a, from_a, line_b, from_b);
}

template <class Cost>
std::optional<plan_placement<Cost>> plan_evaluator<Cost>::best_insertion(sequence_view block,
                                                                         Cost below) {
  require_lines();
  state_->check_block(block);
  const detail::plan_model<Cost>& model = state_->model();
  if (cost() == infinite_cost<Cost>) return std::nullopt;
  std::optional<plan_placement<Cost>> best;
  Cost least_own = 0;
  for (std::size_t l = 0; l < state_->line_count(); ++l) {
    const detail::line_outcome<Cost> rest = state_->others(l);
    move_filter<Cost> filter;
    if (const Cost limit = best ? best->cost : below; limit != infinite_cost<Cost>) {
      filter.below = detail::just_above(limit) - state_->paid() - (model.by_maximum ? 0 : rest.own);
    }
    const auto found = state_->scan(l, block, filter);
    if (!found) continue;
    const Cost whole = model.total(model.joined(rest, found->outcome), state_->paid());
    if (best ? std::pair(whole, found->outcome.own) < std::pair(best->cost, least_own)
             : whole < below) {
      best = {l, found->position, whole};
      least_own = found->outcome.own;
    }
  }
  return best;
}

template <class Cost>
std::optional<plan_placement<Cost>> plan_evaluator<Cost>::best_exchange(job_id job, Cost below) {
  require_lines();
  const std::size_t own = state_->check_job(job, true);
  const detail::plan_model<Cost>& model = state_->model();
  std::optional<plan_placement<Cost>> best;
  const auto consider = [&](std::size_t line, std::size_t position, Cost whole) {
    if (whole < (best ? best->cost : below)) best = {line, position, whole};
  };
  for (std::size_t l = 0; l < state_->line_count(); ++l) {
    if (l == own && !model.has_spans && cost() != infinite_cost<Cost>) {
      const detail::line_outcome<Cost> rest = state_->others(l);
      if (const auto found =
              state_->timer(l).best_swap(state_->jobs(l), state_->position_of(job))) {
        consider(l, found->position,
                 model.total(model.joined(rest, {found->cost}), state_->paid()));
      }
      continue;
    }
    for (std::size_t at = 0; at < state_->jobs(l).size(); ++at) {
      const job_id other = state_->jobs(l)[at];
      if (other == job) continue;
      state_->exchange(job, other);
      consider(l, at, cost());
      state_->exchange(job, other);
    }
  }
  return best;
}

template <class Cost>
schedule plan_evaluator<Cost>::timetable(const plan& given) const {
  if (stages_) {
    detail::checked_stages<Cost> own(state_->model().stages);
    own.require_rules(given);
    own.load(given);
    return own.timer().timetable(given);
  }
  std::vector<job_id> all;
  detail::list_jobs(rules(), given, all);
  detail::sequence_guard(shop()).check(all);
  if (const auto fault = detail::find_misplaced(rules(), given)) throw invalid_input(*fault);
  schedule table;
  for (std::size_t l = 0; l < given.lines.size(); ++l) {
    if (given.lines[l].empty()) continue;
    const auto& models = state_->model().lines[l];
    any_evaluator<Cost> timer = detail::evaluator_of(models.own ? models.own : models.given);
    std::size_t position = 0;
    for (scheduled_job& row : timer.timetable(given.lines[l])) {
      row.line = rules().has_overtaking() ? 0 : l;
      if (rules().has_overtaking()) row.places = {{l, position++}};
      table.push_back(std::move(row));
    }
  }
  return table;
}

template <class Cost>
any_evaluator<Cost> plan_evaluator<Cost>::lists(list_rule rule) const {
  return detail::evaluator_of(detail::list_objective<Cost>::make(
      std::make_shared<const detail::list_problem<Cost>>(state_->model().stages, rule), {}, false));
}

template <class Cost>
plan plan_evaluator<Cost>::decode(sequence_view list, list_rule rule) const {
  detail::sequence_guard(shop()).check(list);
  return detail::list_problem<Cost>(state_->model().stages, rule).decode(list);
}

}  // namespace flowshop
