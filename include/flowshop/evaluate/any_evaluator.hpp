#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/model_traits.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/evaluate/prefix.hpp>
#include <flowshop/model/schedule.hpp>
#include <flowshop/timing/line.hpp>

namespace flowshop {

/// Any `evaluator` whose costs are `Cost`, with the same members and contracts, at one virtual
/// call each. Searches take this type, so they are compiled once per cost type, not per model.
template <class Cost>
class any_evaluator {
 public:
  using cost_type = Cost;

  /// Owns a copy.
  template <class Objective, class Timing>
    requires std::same_as<typename Objective::cost_type, Cost>
  any_evaluator(evaluator<Objective, Timing> typed)  // NOLINT(google-explicit-constructor)
      : self_(std::make_unique<holder<evaluator<Objective, Timing>>>(std::move(typed))) {}

  any_evaluator(const any_evaluator& other) : self_(other.self_->clone()) {}
  any_evaluator(any_evaluator&&) noexcept = default;
  any_evaluator& operator=(any_evaluator other) noexcept {
    self_ = std::move(other.self_);
    return *this;
  }
  ~any_evaluator() = default;

  [[nodiscard]] const instance& shop() const { return line().shop(); }
  [[nodiscard]] const flowshop::line& line() const { return *self_->rules; }
  [[nodiscard]] const model_traits& traits() const { return self_->traits; }
  [[nodiscard]] isa instruction_set() const { return self_->set; }

  [[nodiscard]] Cost job_cost(job_id job, ticks completion) const {
    return self_->job_cost(job, completion);
  }
  [[nodiscard]] ticks target(job_id job) const { return self_->target(job); }
  [[nodiscard]] ticks horizon() const { return self_->horizon(); }
  [[nodiscard]] ticks separation(job_id before, job_id after) const {
    return self_->separation(before, after);
  }

  Cost cost(sequence_view sequence) { return self_->cost(sequence); }
  std::span<const ticks> completions(sequence_view sequence) {
    return self_->completions(sequence);
  }
  [[nodiscard]] schedule timetable(sequence_view sequence) {
    return line().timetable(sequence, completions(sequence));
  }

  [[nodiscard]] prefix<Cost> empty_prefix() const { return prefix<Cost>(line()); }
  Cost append(prefix<Cost>& start, job_id job) { return self_->append(start, job); }
  std::span<const Cost> children(const prefix<Cost>& start, sequence_view jobs) {
    return self_->children(start, jobs);
  }

  std::span<const Cost> insertions(sequence_view sequence, job_id job) {
    return insertions(sequence, sequence_view(&job, 1));
  }
  std::span<const Cost> insertions(sequence_view sequence, sequence_view block) {
    return self_->insertions(sequence, block);
  }
  std::optional<placement<Cost>> best_insertion(sequence_view sequence, job_id job,
                                                const move_filter<Cost>& filter = {}) {
    return best_insertion(sequence, sequence_view(&job, 1), filter);
  }
  std::optional<placement<Cost>> best_insertion(sequence_view sequence, sequence_view block,
                                                const move_filter<Cost>& filter = {}) {
    return self_->best_insertion(sequence, block, filter);
  }
  std::optional<placement<Cost>> best_move(sequence_view sequence, std::size_t position,
                                           std::size_t length,
                                           const move_filter<Cost>& filter = {}) {
    return self_->best_move(sequence, position, length, filter);
  }
  std::span<const Cost> swaps(sequence_view sequence, std::size_t position) {
    return self_->swaps(sequence, position);
  }
  std::optional<placement<Cost>> best_swap(sequence_view sequence, std::size_t position,
                                           const move_filter<Cost>& filter = {}) {
    return self_->best_swap(sequence, position, filter);
  }

 private:
  using costs = std::span<const Cost>;
  using found = std::optional<placement<Cost>>;
  using filter_type = move_filter<Cost>;

  struct interface {
    interface() = default;
    interface(const interface&) = delete;
    interface& operator=(const interface&) = delete;
    virtual ~interface() = default;
    [[nodiscard]] virtual std::unique_ptr<interface> clone() const = 0;
    [[nodiscard]] virtual Cost job_cost(job_id, ticks) const = 0;
    [[nodiscard]] virtual ticks target(job_id) const = 0;
    [[nodiscard]] virtual ticks horizon() const = 0;
    [[nodiscard]] virtual ticks separation(job_id, job_id) const = 0;
    virtual Cost cost(sequence_view) = 0;
    virtual std::span<const ticks> completions(sequence_view) = 0;
    virtual Cost append(prefix<Cost>&, job_id) = 0;
    virtual costs children(const prefix<Cost>&, sequence_view) = 0;
    virtual costs insertions(sequence_view, sequence_view) = 0;
    virtual found best_insertion(sequence_view, sequence_view, const filter_type&) = 0;
    virtual found best_move(sequence_view, std::size_t, std::size_t, const filter_type&) = 0;
    virtual costs swaps(sequence_view, std::size_t) = 0;
    virtual found best_swap(sequence_view, std::size_t, const filter_type&) = 0;

    const flowshop::line* rules = nullptr;
    model_traits traits;
    isa set = isa::baseline;
  };

  template <class Typed>
  struct holder final : interface {
    explicit holder(Typed given) : typed(std::move(given)) {
      this->rules = &typed.line();
      this->traits = typed.traits();
      this->set = typed.instruction_set();
    }
    [[nodiscard]] std::unique_ptr<interface> clone() const override {
      return std::make_unique<holder>(typed);
    }
    [[nodiscard]] Cost job_cost(job_id j, ticks at) const override { return typed.job_cost(j, at); }
    [[nodiscard]] ticks target(job_id j) const override { return typed.target(j); }
    [[nodiscard]] ticks horizon() const override { return typed.horizon(); }
    [[nodiscard]] ticks separation(job_id a, job_id b) const override {
      return typed.separation(a, b);
    }
    Cost cost(sequence_view s) override { return typed.cost(s); }
    std::span<const ticks> completions(sequence_view s) override { return typed.completions(s); }
    Cost append(prefix<Cost>& p, job_id j) override { return typed.append(p, j); }
    costs children(const prefix<Cost>& p, sequence_view s) override { return typed.children(p, s); }
    costs insertions(sequence_view s, sequence_view b) override { return typed.insertions(s, b); }
    found best_insertion(sequence_view s, sequence_view b, const filter_type& f) override {
      return typed.best_insertion(s, b, f);
    }
    found best_move(sequence_view s, std::size_t at, std::size_t length,
                    const filter_type& f) override {
      return typed.best_move(s, at, length, f);
    }
    costs swaps(sequence_view s, std::size_t at) override { return typed.swaps(s, at); }
    found best_swap(sequence_view s, std::size_t at, const filter_type& f) override {
      return typed.best_swap(s, at, f);
    }

    Typed typed;
  };

  std::unique_ptr<interface> self_;
};

template <class Objective, class Timing>
any_evaluator(evaluator<Objective, Timing>) -> any_evaluator<typename Objective::cost_type>;

}  // namespace flowshop
