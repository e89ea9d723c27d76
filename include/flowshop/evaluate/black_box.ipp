#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <flowshop/evaluate/costs/declaration_check.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/scans/scan.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/order_guard.hpp>
#include <flowshop/support/random.hpp>
#include <flowshop/support/scratch.hpp>
#include <flowshop/timing/line_part.hpp>

namespace flowshop::detail {

/// The scan of a black box: the function's own neighbourhoods, or else one call for each neighbour.
template <class Cost>
class black_box_scan final : public scan<Cost> {
 public:
  /// The function calls job j `ids[j]`.
  black_box_scan(const sequence_function<Cost>& function, sequence_view ids)
      : function_(function.clone()),
        ids_(ids),
        base_(ids.size()),
        trial_(ids.size()),
        costs_(ids.size() + 1) {}

  void rebase(sequence_view sequence) override {
    size_ = sequence.size();
    for (std::size_t i = 0; i < size_; ++i) base_[i] = ids_[sequence[i]];
  }
  Cost cost() override { return size_ == 0 ? 0 : checked(function_->cost(base())); }
  std::span<const ticks> completions() override {
    fail<unsupported>({"a black box has no timetable: only its function knows when jobs run"});
  }

  void insertions(sequence_view given, move_sink<Cost>& sink) override {
    job_id* block = &base_[size_];
    for (std::size_t i = 0; i < given.size(); ++i) block[i] = ids_[given[i]];
    const move_filter<Cost> filter = open(sink, size_ + 1);
    const bool supplied =
        function_->insertions(base(), {block, given.size()}, filter, {costs_.data(), size_ + 1});
    report(filter, sink.left_out, supplied, sink, [&](std::size_t at) {
      job_id* end = std::copy_n(block, given.size(), std::copy_n(base_.data(), at, trial_.data()));
      return sequence_view(trial_.data(), std::copy_n(&base_[at], size_ - at, end));
    });
  }

  void swaps(std::size_t position, move_sink<Cost>& sink) override {
    const move_filter<Cost> filter = open(sink, size_);
    if (filter.first > filter.last) return;
    const bool supplied = function_->swaps(base(), position, filter, {costs_.data(), size_});
    report(filter, position, supplied, sink, [&](std::size_t at) {
      std::copy_n(base_.data(), size_, trial_.data());
      std::swap(trial_[at], trial_[position]);
      return sequence_view(trial_.data(), size_);
    });
  }

 private:
  static constexpr Cost passed_over = infinite_cost<Cost>;

  [[nodiscard]] sequence_view base() const { return {base_.data(), size_}; }

  static Cost checked(Cost cost) {
    if (cost >= 0 && cost <= cost_limit<Cost>) return cost;
    if (cost > 0) fail<limit_exceeded>({"the black box gives ", cost, ", past the limit of costs"});
    fail<invalid_input>({"the black box gives ", cost,
                         ", but a cost must be a number from 0 on; add a constant to it"});
  }

  move_filter<Cost> open(const move_sink<Cost>& sink, std::size_t positions) {
    move_filter<Cost> filter = sink.filter;
    filter.last = std::min(filter.last, positions - 1);
    for (std::size_t at = filter.first; at <= filter.last; ++at) costs_[at] = passed_over;
    return filter;
  }

  template <class Neighbour>
  void report(const move_filter<Cost>& filter, std::size_t left_out, bool supplied,
              move_sink<Cost>& sink, const Neighbour& neighbour) {
    for (std::size_t at = filter.first; at <= filter.last; ++at) {
      if (at == left_out || (sink.barred != nullptr && sink.barred[at] != 0)) continue;
      if (supplied && costs_[at] == passed_over && filter.below != passed_over) continue;
      sink.take(at, checked(supplied ? costs_[at] : function_->cost(neighbour(at))));
    }
  }

  std::unique_ptr<sequence_function<Cost>> function_;
  sequence_view ids_;
  scratch<job_id> base_;
  std::size_t size_ = 0;
  scratch<job_id> trial_;
  scratch<Cost> costs_;
};

template <class Cost>
class black_box_objective final : public sequence_objective<Cost> {
  using pointer = std::shared_ptr<const model<Cost>>;

 public:
  /// The model's line has standard timing, and only guides heuristics.
  static pointer make(const instance& shop, std::shared_ptr<const sequence_function<Cost>> function,
                      std::vector<job_id> ids) {
    const auto own = std::make_shared<black_box_objective>();
    own->function_ = std::move(function);
    own->ids_ = std::move(ids);
    return std::make_shared<model<Cost>>(line(shop, line_source::ignoring_rules(shop)), best_isa(),
                                         nullptr, own);
  }

  [[nodiscard]] std::unique_ptr<scan<Cost>> make_scan(const model<Cost>& /*own*/,
                                                      work_meter& /*meter*/) const override {
    return std::unique_ptr<scan<Cost>>(new black_box_scan<Cost>(*function_, ids_));
  }

  [[nodiscard]] pointer derived(const model<Cost>& own,
                                const derivation<Cost>& wanted) const override {
    if (wanted.jobs.empty()) return make(own.rules.shop(), function_, ids_);
    const instance shop = instance_of_jobs(own.rules, wanted.jobs);
    std::vector<job_id> ids;
    for (const job_id job : wanted.jobs) ids.push_back(ids_[job]);
    return make(shop, function_, std::move(ids));
  }

 private:
  std::shared_ptr<const sequence_function<Cost>> function_;
  std::vector<job_id> ids_;
};

/// Throws `invalid_input` if a neighbourhood that the function supplies disagrees with it on a few
/// seeded sequences.
template <class Cost>
[[gnu::cold]] void check_neighbourhoods(const instance& shop, sequence_function<Cost>& function) {
  constexpr std::size_t samples = 6;
  constexpr std::size_t longest_block = 3;
  random_source random(0);
  order_guard order(shop);
  std::vector<Cost> costs(shop.job_count() + 1);
  for (std::size_t sample = 0; sample < samples; ++sample) {
    std::vector<job_id> jobs = all_jobs(shop.job_count());
    random.shuffle(jobs);
    jobs = mended(shop, std::move(jobs));
    const std::size_t length = std::min(1 + (sample % longest_block), jobs.size());
    const std::size_t at = random.below(jobs.size() + 1 - length);
    const std::size_t other = random.below(jobs.size());
    const move_filter<Cost> filter{.first = at, .last = at};
    const auto compare = [&](const char* member) {
      const Cost own = function.cost(jobs);
      if (!costs_differ(costs[at], own)) return;
      fail<invalid_input>({"the black box's ", member, " gives ", costs[at], " at position ", at,
                           ", but the black box itself gives that sequence ", own});
    };
    std::vector<job_id> other_order = jobs;
    move_block(other_order, at, length, jobs.size() - length);
    const sequence_view rest = sequence_view(other_order).first(jobs.size() - length);
    if (function.insertions(rest, sequence_view(other_order).last(length), filter,
                            {costs.data(), rest.size() + 1})) {
      compare("insertions");
    }
    other_order = jobs;
    std::swap(other_order[at], other_order[other]);
    if (at != other && (!order.applies() || order.read(other_order)) &&
        function.swaps(other_order, other, filter, {costs.data(), jobs.size()})) {
      compare("swaps");
    }
  }
}

template <class Cost>
any_evaluator<Cost> make_black_box(const instance& shop,
                                   std::shared_ptr<const sequence_function<Cost>> function) {
  check_neighbourhoods(shop, *function->clone());
  return evaluator_of(
      black_box_objective<Cost>::make(shop, std::move(function), all_jobs(shop.job_count())));
}

}  // namespace flowshop::detail
