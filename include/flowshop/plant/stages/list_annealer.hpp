#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/model/sequence.hpp>
#include <flowshop/plant/stages/stage_tuning.hpp>
#include <flowshop/plant/stages/steered_acceptance.hpp>
#include <flowshop/search/budget.hpp>

namespace flowshop::detail {

/// Simulated annealing on lists. A decoder cannot give up on a move early, and so a descent is
/// dear. A step here takes one pass of the lanes: it draws a job and as many neighbouring
/// positions, and tries the best move or swap among those. An iteration is 10 steps.
struct list_annealing {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    const pace progress(context, context.options().threads);
    context.in_parallel(
        [&](search_context<Cost>& worker, unsigned /*index*/) { walk(worker, progress); });
  }

 private:
  using tuning = list_tuning;

  template <class Cost>
  static void walk(search_context<Cost>& context, const pace& progress) {
    constexpr std::size_t steps_per_iteration = 10;
    any_evaluator<Cost>& model = context.evaluator();
    random_source& random = context.random();
    std::vector<job_id> list = context.best().sequence;
    Cost cost = context.best().cost;
    const bool by_ends = is_like_makespan(model_of(model));
    const double first = by_ends ? tuning::first_share_for_makespan : tuning::first_share;
    steered_acceptance acceptance(tuning::list_steering);
    while (list.size() > 1 && context.next_iteration()) {
      acceptance.aim_at(first * std::pow(tuning::last_share / first, progress(context)));
      for (std::size_t step = 0; step < steps_per_iteration && !context.should_stop(); ++step) {
        const std::size_t from = draw_position(random, list.size(), by_ends);
        const bool swaps = random.fraction() < tuning::swap_chance;
        const bool block = !swaps && random.fraction() < tuning::list_block_chance;
        const std::size_t length = std::min(block ? 2 + random.below(3) : 1, list.size() - from);
        const move_filter<Cost> filter = draw_window<Cost>(random, from, list.size() + 1 - length);
        const std::optional<placement<Cost>> best =
            swaps ? model.best_swap(list, from, filter)
                  : model.best_move(list, from, length, filter);
        if (!best || !acceptance.accepts(model, cost, best->cost, random)) continue;
        swaps ? std::swap(list[from], list[best->position])
              : move_block(list, from, length, best->position);
        cost = best->cost;
        if (cost < context.best().cost) context.offer(list);
      }
    }
  }

  static std::size_t draw_position(random_source& random, std::size_t size, bool by_ends) {
    if (!by_ends || random.fraction() >= tuning::end_chance) return random.below(size);
    const std::size_t inwards = random.below(std::min(size, tuning::window));
    return random.below(2) == 0 ? inwards : size - 1 - inwards;
  }

  template <class Cost>
  static move_filter<Cost> draw_window(random_source& random, std::size_t near,
                                       std::size_t positions) {
    const std::size_t width = std::min(tuning::window, positions);
    const std::size_t last = random.fraction() < tuning::near_chance
                                 ? near + random.below(2 * width) - std::min(near, width / 2)
                                 : random.below(positions + width - 1);
    const std::size_t end = std::clamp(last + 1, width, positions);
    return {.first = end - width, .last = end - 1};
  }
};

}  // namespace flowshop::detail
