#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <flowshop/bound/assignment_bound.hpp>
#include <flowshop/bound/machine_prices.hpp>
#include <flowshop/bound/position_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/dominance.hpp>
#include <flowshop/search/exact/prefix_stages.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/search/exact/tree_settings.hpp>

namespace flowshop::detail {

/// The tree for every model: a node is a prefix, and a choice is the next job.
template <class Cost>
class prefix_tree final : public search_tree<Cost> {
 public:
  /// Without `dominance_bytes`, no prefix is dominated.
  [[gnu::cold]] prefix_tree(const any_evaluator<Cost>& model, const tree_bounds& bounds,
                            std::size_t dominance_bytes)
      : model_(model),
        jobs_(model.shop().job_count()),
        makespan_(model.traits().objective == objective_kind::makespan),
        rigid_(model.line().waits() == waiting::never),
        stages_(model),
        sequence_(jobs_),
        rest_(jobs_ + 1),
        missing_(std::max(jobs_, time_indexed_bound<Cost>::most_jobs + 1)),
        key_((jobs_ / 64) + 1),
        candidates_(jobs_),
        rates_(jobs_) {
    std::fill_n(missing_.begin(), jobs_, 1);
    if (dominance_bytes > 0) memory_ = std::make_shared<dominance_memory<Cost>>(dominance_bytes);
    std::vector<ticks> targets(jobs_);
    const bool linear = !makespan_ && model.traits().degree == 1;
    bool one_weight = linear;
    Cost heaviest = 0;
    for (job_id j = 0; linear && j < jobs_; ++j) {
      targets[j] = model.target(j);
      rates_[j] = {.late = late_weight(model, j), .early = model.job_cost(j, targets[j] - 1)};
      one_weight = one_weight && rates_[j].late == rates_[0].late;
      heaviest = std::max({heaviest, rates_[j].late, rates_[j].early});
    }
    may_shift_ =
        linear && heaviest < static_cast<Cost>(limits::cost / 2 / static_cast<ticks>(jobs_) /
                                               (model.horizon() + 1));
    if (bounds.position && (linear || makespan_)) {
      position_.emplace(model.line(), targets, model.horizon(), makespan_, model.instruction_set());
    }
    if (bounds.assignment && !makespan_ && !(position_ && one_weight)) {
      assignment_.emplace(std::min(jobs_, most_assigned), model.shop().machine_count());
    }
    // Where equal jobs queue at several machines, the position bound is as strong and far cheaper.
    const bool queues = model.traits().regular && !rigid_ && model.shop().machine_count() > 1;
    priced_ = bounds.time_indexed && !makespan_ && !(queues && position_ && one_weight);
  }

  [[nodiscard, gnu::cold]] std::unique_ptr<search_tree<Cost>> clone() const override {
    return std::make_unique<prefix_tree>(*this);
  }

  [[nodiscard]] tree_pace pace() const override {
    const std::size_t machines = model_.shop().machine_count();
    const std::size_t assigned = assignment_ ? std::min(jobs_, most_assigned) : 0;
    const std::size_t timing = model_.traits().idle ? std::max(stages_.width() / 16, 4 * jobs_) : 0;
    return {.node_effort = 200 + (jobs_ * ((machines * (12 + (jobs_ / 8))) + timing)) +
                           (assigned * assigned * (assigned + machines)),
            .dive = 1,
            .tightens = priced_};
  }

  bool descend(std::size_t depth, choice id, Cost upper) override {
    while (depth_ > depth) toggle(sequence_[--depth_]);
    toggle(sequence_[depth_++] = id);
    if (!model_.traits().idle) return stages_.extend(model_, placed(), {}, upper) < upper;
    list_rest();
    return stages_.extend(model_, placed(), sequel(0, id, price_of_rest(0)), upper) < upper;
  }

  void expand(std::size_t depth, Cost upper, offspring<Cost>& out) override {
    while (depth_ > depth) toggle(sequence_[--depth_]);
    const sequence_view rest = list_rest();
    if (rest.size() == 1) {
      sequence_[depth] = rest[0];
      const Cost cost = stages_.extend(model_, sequence_, {}, upper);
      const Cost whole = makespan_ ? static_cast<Cost>(stages_.front(jobs_).back()) : cost;
      if (whole < upper) out.found = sequence_;
      return;
    }
    if (memory_ && depth > 1 && !admit(rest)) return;
    const std::size_t count = bound_children(rest, upper);
    if (position_ && count > 0) position_->solve(count, rest, missing_);
    Cost weight = makespan_ ? 1 : infinite_cost<Cost>;
    for (const job_id j : rest) weight = makespan_ ? weight : std::min(weight, rates_[j].late);
    for (std::size_t i = 0; i < count; ++i) {
      const candidate& child = candidates_[i];
      const Cost queued = position_ ? weight * static_cast<Cost>(position_->of_child(i)) : 0;
      const Cost bound = std::max(child.bound, child.cost + queued);
      if (bound < upper) out.add(bound, child.job);
    }
  }

  [[gnu::cold]] bool tighten(Cost upper, std::size_t effort,
                             const interruption& interrupted) override {
    if (memory_) memory_->clear();
    return prices_->tighten(model_, upper, effort, interrupted);
  }

 private:
  // An assignment of more jobs than this takes longer than the subtrees that it could save.
  static constexpr std::size_t most_assigned = 32;

  struct candidate {
    job_id job = 0;
    Cost cost = 0;
    Cost bound = 0;
  };
  struct rate {
    Cost late = 0;
    Cost early = 0;
  };

  [[nodiscard]] sequence_view placed() const { return {sequence_.data(), depth_}; }

  void toggle(job_id job) {
    missing_[job] ^= 1U;
    key_[job / 64] ^= std::uint64_t{1} << (job % 64);
  }

  sequence_view list_rest() {
    job_id* to = rest_.data();
    const std::uint8_t* missing = missing_.data();
    for (job_id j = 0, count = static_cast<job_id>(jobs_); j < count; ++j) {
      *to = j;
      to += missing[j];
    }
    return {rest_.data(), jobs_ - depth_};
  }

  [[nodiscard]] std::int64_t price_of_rest(std::size_t index) const {
    if (index >= prices_->size()) return 0;
    std::int64_t total = 0;
    for (std::size_t i = 0; i < jobs_ - depth_; ++i) total += (*prices_)[index].price(rest_[i]);
    return total;
  }

  // What follows the placed jobs, of which `last` is the last, on one of the priced machines.
  [[nodiscard]] typename prefix_stages<Cost>::sequel sequel(std::size_t index, job_id last,
                                                            std::int64_t price) const {
    if (index >= prices_->size()) return {};
    return {{(*prices_)[index], last, jobs_ - depth_, price, missing_.data()}};
  }

  bool admit(sequence_view rest) {
    shift_rates<Cost> rates;
    if (may_shift_) {
      rate total;
      for (const job_id j : rest)
        total = {total.late + rates_[j].late, total.early + rates_[j].early};
      rates = {.later = total.late, .earlier = total.early};
    }
    if (model_.traits().regular || model_.traits().idle) rates.earlier = 0;
    // Rigid prefixes compare only with those that end with the same job.
    if (rigid_) key_.push_back(sequence_[depth_ - 1]);
    const bool admitted = memory_->admit(key_, stages_.label(depth_), stages_.costs(depth_), rates);
    if (rigid_) key_.pop_back();
    return admitted;
  }

  // Lists the children that every bound but the position bound leaves below `upper`.
  std::size_t bound_children(sequence_view rest, Cost upper) {
    const Cost paid = stages_.least(depth_);
    const bool assigned = assignment_ && rest.size() <= most_assigned;
    if (assigned &&
        assignment_->solve(model_, stages_.front(depth_), rest, upper - paid) >= upper - paid) {
      return 0;
    }
    std::array<std::int64_t, machine_prices<Cost>::most_machines> totals{};
    const std::size_t priced = prices_->size();
    for (std::size_t k = 0; k < priced; ++k) totals[k] = price_of_rest(k);
    std::size_t count = 0;
    ++depth_;
    for (std::size_t i = 0; i < rest.size(); ++i) {
      Cost bound = assigned ? paid + assignment_->with_first(i) : paid;
      if (bound >= upper) continue;
      const job_id job = sequence_[depth_ - 1] = rest[i];
      const auto after = [&](std::size_t k) {
        return sequel(k, job, k < priced ? totals[k] - (*prices_)[k].price(job) : 0);
      };
      missing_[job] = 0;
      bound = std::max(bound, stages_.extend(model_, placed(), after(0), upper));
      const std::span<const ticks> front = stages_.front(depth_);
      const Cost cost = stages_.least(depth_);
      if (makespan_) bound = static_cast<Cost>(front.back());
      for (std::size_t k = 1; k < priced && bound < upper; ++k) {
        bound = std::max(bound, cost + (*after(k))(front[(*prices_)[k].machine()]));
      }
      missing_[job] = 1;
      if (bound >= upper) continue;
      if (position_) position_->set_child(count, job, front);
      candidates_[count++] = {.job = job, .cost = cost, .bound = bound};
    }
    --depth_;
    return count;
  }

  any_evaluator<Cost> model_;
  std::size_t jobs_;
  bool makespan_;
  bool rigid_;
  bool priced_ = false;
  bool may_shift_ = false;
  prefix_stages<Cost> stages_;
  std::size_t depth_ = 0;
  std::vector<job_id> sequence_;
  std::vector<job_id> rest_;
  std::vector<std::uint8_t> missing_;
  std::vector<std::uint64_t> key_;  // The placed jobs, a bit each.
  std::vector<candidate> candidates_;
  std::vector<rate> rates_;
  std::optional<position_bound> position_;
  std::optional<assignment_bound<Cost>> assignment_;
  // All clones share these two.
  std::shared_ptr<machine_prices<Cost>> prices_ = std::make_shared<machine_prices<Cost>>();
  std::shared_ptr<dominance_memory<Cost>> memory_;
};

}  // namespace flowshop::detail
