#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/penalty/objective_concept.hpp>

namespace flowshop {
namespace detail {

/// A user's function of a sequence, with its type erased. A neighbourhood returns false if the
/// function does not supply it.
template <class Cost>
class sequence_function {
 public:
  sequence_function() = default;
  sequence_function(const sequence_function&) = delete;
  sequence_function& operator=(const sequence_function&) = delete;
  virtual ~sequence_function() = default;

  [[nodiscard]] virtual std::unique_ptr<sequence_function> clone() const = 0;
  virtual Cost cost(sequence_view sequence) = 0;
  virtual bool insertions(sequence_view sequence, sequence_view block,
                          const move_filter<Cost>& filter, std::span<Cost> costs) = 0;
  virtual bool swaps(sequence_view sequence, std::size_t position, const move_filter<Cost>& filter,
                     std::span<Cost> costs) = 0;
};

template <class F>
concept costs_sequences = std::copy_constructible<F> && requires(F& function) {
  { function(sequence_view{}) } -> number;
};

template <class F>
concept gives_fractions = requires(F& function) {
  { +function(sequence_view{}) } -> std::floating_point;
};

template <class F>
using sequence_cost = std::conditional_t<gives_fractions<F>, double, std::int64_t>;

template <class F, class Cost = sequence_cost<F>>
class inlined_function final : public sequence_function<Cost> {
  static constexpr bool has_insertions = requires(F& function, const move_filter<Cost>& filter) {
    function.insertions(sequence_view{}, sequence_view{}, filter, std::span<Cost>{});
  };
  static constexpr bool has_swaps = requires(F& function, const move_filter<Cost>& filter) {
    function.swaps(sequence_view{}, std::size_t{}, filter, std::span<Cost>{});
  };
  static_assert(
      has_insertions || !requires { &F::insertions; },
      "flowshop: a black box's insertions must be (sequence_view, sequence_view block, const "
      "move_filter<Cost>&, std::span<Cost> costs)");
  static_assert(
      has_swaps || !requires { &F::swaps; },
      "flowshop: a black box's swaps must be (sequence_view, std::size_t position, const "
      "move_filter<Cost>&, std::span<Cost> costs)");

 public:
  explicit inlined_function(F function) : function_(std::move(function)) {}

  [[nodiscard]] std::unique_ptr<sequence_function<Cost>> clone() const override {
    return std::unique_ptr<sequence_function<Cost>>(new inlined_function(function_));
  }
  Cost cost(sequence_view sequence) override { return static_cast<Cost>(function_(sequence)); }
  bool insertions([[maybe_unused]] sequence_view sequence, [[maybe_unused]] sequence_view block,
                  [[maybe_unused]] const move_filter<Cost>& filter,
                  [[maybe_unused]] std::span<Cost> costs) override {
    if constexpr (has_insertions) function_.insertions(sequence, block, filter, costs);
    return has_insertions;
  }
  bool swaps([[maybe_unused]] sequence_view sequence, [[maybe_unused]] std::size_t position,
             [[maybe_unused]] const move_filter<Cost>& filter,
             [[maybe_unused]] std::span<Cost> costs) override {
    if constexpr (has_swaps) function_.swaps(sequence, position, filter, costs);
    return has_swaps;
  }

 private:
  F function_;
};

template <class Cost>
any_evaluator<Cost> make_black_box(const instance& shop,
                                   std::shared_ptr<const sequence_function<Cost>> function);

}  // namespace detail

/// An evaluator for any function from a sequence of some of the jobs to a cost from 0 on, which
/// must be the same whenever it is asked. Each copy of the evaluator, and so each thread, has a
/// copy of the function. Of the instance it keeps the precedence; all other rules are the
/// function's business, and it has no timetables.
///
/// The function may supply whole neighbourhoods, which samples are checked of here. Each writes
/// `costs[p]` for p from `filter.first` to `filter.last`, and may pass over a p that cannot cost
/// less than `filter.below`:
///
///   void insertions(sequence_view, sequence_view block, const move_filter<Cost>&,
///   std::span<Cost>); void swaps(sequence_view, std::size_t position, const move_filter<Cost>&,
///   std::span<Cost>);
template <class F>
[[nodiscard]] any_evaluator<detail::sequence_cost<F>> black_box(const instance& shop, F function) {
  static_assert(detail::costs_sequences<F>,
                "flowshop: a black box needs a copyable callable (sequence_view) -> number");
  std::shared_ptr<const detail::sequence_function<detail::sequence_cost<F>>> erased;
  if constexpr (detail::costs_sequences<F>) {
    erased = std::make_shared<const detail::inlined_function<F>>(std::move(function));
  }
  return detail::make_black_box(shop, std::move(erased));
}

}  // namespace flowshop

#ifndef FLOWSHOP_COMPILED
#include <flowshop/evaluate/black_box.ipp>
#endif
