#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>

#include <flowshop/bound/state_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/scans/prefix_states.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/search/exact/prefix_path.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/search/exact/state_dominance.hpp>
#include <flowshop/search/exact/tree_settings.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The tree that needs only `stable_prefixes` and costs that are not negative. A node is a
/// prefix with the timing model's own state, and a choice is the next job.
/// With idle time, no prefix dominates another.
template <class Cost>
class state_tree final : public search_tree<Cost> {
 public:
  /// Without `dominance_bytes`, no prefix is dominated.
  state_tree(const any_evaluator<Cost>& model, const tree_bounds& bounds,
             std::size_t dominance_bytes)
      : model_(model),
        jobs_(model.shop().job_count()),
        machines_(model.shop().machine_count()),
        allowed_(bounds),
        states_(model_of(model_), jobs_ + 1),
        bound_(model_, bounds.assignment, bounds.machine),
        path_(jobs_, false),
        fronts_((jobs_ + 1) * machines_),
        dominance_(model.traits(), states_, model.traits().idle ? 0 : dominance_bytes) {
    std::copy_n(model.line().empty_front().data(), machines_, fronts_.data());
  }

  [[nodiscard]] std::unique_ptr<search_tree<Cost>> clone() const override {
    auto* twin = new state_tree(model_, allowed_, 0);
    twin->dominance_.share_memory_of(dominance_);
    return std::unique_ptr<search_tree<Cost>>(twin);
  }

  [[nodiscard]] tree_pace pace() const override {
    const std::size_t queued = std::min<std::size_t>(jobs_, 32);
    return {.node_effort =
                400 + (10 * jobs_ * machines_) + (queued * queued * (queued + machines_))};
  }

  bool descend(std::size_t depth, choice id, Cost upper) override {
    path_.rewind(depth);
    path_.push(id);
    states_.extend(depth, depth + 1, path_.placed().last(1));
    ticks* front = &fronts_[(depth + 1) * machines_];
    follow_route(model_.line(), front_at(depth), id,
                 [&](machine_id k, const visit& stay) { front[k] = stay.head + stay.load; });
    if (is_stated(model_.line())) {
      std::copy_n(states_.free_times(depth + 1).data(), machines_, front);
    }
    return states_.job_costs(depth + 1) < upper;
  }

  void expand(std::size_t depth, Cost upper, offspring<Cost>& out) override {
    path_.rewind(depth);
    const sequence_view rest = path_.list_rest();
    const bool idle = model_.traits().idle;
    if (rest.size() == 1) {
      states_.extend(depth, jobs_, rest);
      if (idle ? model_.best_insertion(path_.placed(), rest, {upper, depth}).has_value()
               : states_.cost(jobs_) < upper)
        *std::copy_n(path_.placed().data(), depth, out.offer()) = rest[0];
      return;
    }
    if (!dominance_.admit(path_.key(), states_, depth)) return;
    bound_.solve(states_, depth, front_at(depth), rest, upper);
    // What the prefix costs on its own, beyond the lateness that the bounds have.
    const Cost surplus = idle ? model_.cost(path_.placed()) - states_.job_costs(depth) : 0;
    const auto placed = [this](job_id j) { return path_.missing()[j] == 0; };
    for (std::size_t i = 0; i < rest.size(); ++i) {
      const Cost bound =
          idle ? below_rounding(bound_.of_child(i) + surplus, jobs_) : bound_.of_child(i);
      if (bound < upper && may_come_next(model_.shop(), rest[i], placed)) out.add(bound, rest[i]);
    }
  }

 private:
  [[nodiscard]] std::span<const ticks> front_at(std::size_t depth) const {
    return {&fronts_[depth * machines_], machines_};
  }

  any_evaluator<Cost> model_;
  std::size_t jobs_;
  std::size_t machines_;
  tree_bounds allowed_;
  prefix_states<Cost> states_;  // By depth.
  state_bound<Cost> bound_;
  prefix_path path_;
  scratch<ticks> fronts_;  // By depth, for `state_bound`.
  state_dominance<Cost> dominance_;
};

}  // namespace flowshop::detail
