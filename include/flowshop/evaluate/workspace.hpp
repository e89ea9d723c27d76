#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include <flowshop/evaluate/flow_lanes.hpp>
#include <flowshop/evaluate/idle_timer.hpp>
#include <flowshop/evaluate/lane_scan.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/evaluate/moves.hpp>
#include <flowshop/evaluate/rigid_lanes.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/timing/models.hpp>
#include <flowshop/timing/recurrence.hpp>

namespace flowshop::detail {

/// The lanes for a timing model. Models with the same rule share them, and so their code.
template <class Timing,
          class Base = std::remove_cvref_t<decltype(base_timing(std::declval<Timing>()))>>
using lanes_for =
    std::conditional_t<waits_of<Timing>() == waiting::never, rigid_lanes,
                       flow_lanes<recurrence<waits_of<Timing>() == waiting::on_machine,
                                             has_pause<Base> || has_setup<Base>>>>;

/// Takes the moves that a scan finds: all of them, or the best. One type serves both, so that each
/// scan is compiled once.
template <class Cost>
struct move_sink {
  move_filter<Cost> filter;
  Cost* all = nullptr;
  std::optional<placement<Cost>> best = std::nullopt;
  std::size_t left_out = std::numeric_limits<std::size_t>::max();

  void take(std::size_t position, Cost cost) {
    if (all != nullptr) {
      all[position] = cost;
    } else if (position != left_out) {
      best = {position, cost};
      filter.below = cost;
    }
  }
};

/// An evaluator's scratch space, and the choice of method behind each of its calls.
template <class Objective, class Lanes, bool Idle>
class workspace {
  using cost_type = typename Objective::cost_type;
  using filter_type = move_filter<cost_type>;

 public:
  explicit workspace(const model<Objective>& shared)
      : scan_(shared),
        model_(&shared),
        guard_(shared.rules.shop()),
        idle_(shared),
        costs_(shared.rules.shop().job_count() + 1),
        completions_(Idle ? costs_.size() : 0),
        rest_(shared.rules.shop().job_count()),
        front_(shared.rules.shop().machine_count()) {}

  cost_type cost(sequence_view sequence) {
    rebase(sequence);
    if constexpr (Idle) {
      return idle_.with_chain([&](auto& chain) {
        fill(chain);
        return chain.cost();
      });
    } else {
      return scan_.cost_of(sequence.size());
    }
  }

  std::span<const ticks> completions(sequence_view sequence) {
    cost(sequence);
    if constexpr (Idle) {
      idle_.with_chain([&](auto& chain) { chain.completions(completions_); });
      return {completions_.data(), sequence.size()};
    } else {
      return scan_.ends();
    }
  }

  /// The cost of a prefix with `job` appended. `front` is moved past the job.
  cost_type extend(sequence_view jobs, cost_type cost, std::span<ticks> front, job_id job) {
    const ticks completion = model_->rules.advance(front, job);
    if constexpr (Idle) {
      return best<false>(jobs, {&job, 1}, 0, {.first = jobs.size()}).value().cost;
    } else if constexpr (job_costs<Objective>::is_sum) {
      return cost + model_->costs(job, completion);
    } else {
      return completion;
    }
  }

  std::span<const cost_type> children(sequence_view jobs, cost_type cost,
                                      std::span<const ticks> front, sequence_view next) {
    guard_.check(jobs, next);
    for (std::size_t i = 0; i < next.size(); ++i) {
      front_.assign(front.begin(), front.end());
      costs_[i] = extend(jobs, cost, front_, next[i]);
    }
    return {costs_.data(), next.size()};
  }

  /// Every insertion of `block`, or with `Swaps` every swap of the job at `position`.
  template <bool Swaps>
  std::span<const cost_type> all(sequence_view sequence, sequence_view block,
                                 std::size_t position) {
    move_sink<cost_type> sink{.filter = {}, .all = costs_.data()};
    scan<Swaps>(sequence, block, position, sink);
    if constexpr (Swaps) costs_[position] = cost(sequence);
    return {costs_.data(), sequence.size() + (Swaps ? 0 : 1)};
  }

  template <bool Swaps>
  std::optional<placement<cost_type>> best(sequence_view sequence, sequence_view block,
                                           std::size_t position, const filter_type& filter) {
    move_sink<cost_type> sink{.filter = filter};
    scan<Swaps>(sequence, block, position, sink);
    return sink.best;
  }

  std::optional<placement<cost_type>> best_move(sequence_view sequence, const segment& moved,
                                                const filter_type& filter) {
    if (moved.length == 0) fail<invalid_input>({"the block to move is empty"});
    if (moved.position >= sequence.size() || moved.length > sequence.size() - moved.position) {
      refuse_position(std::max(moved.position, sequence.size()), sequence.size());
    }
    move_sink<cost_type> sink{.filter = filter, .left_out = moved.position};
    if constexpr (job_costs<Objective>::is_sum && !Idle) {
      rebase(sequence);
      scan_.moves(moved, sink.filter,
                  [&sink](std::size_t at, cost_type cost, std::size_t) { sink.take(at, cost); });
    } else {
      const sequence_view after = sequence.subspan(moved.position + moved.length);
      rest_.assign(sequence.data(), sequence.data() + moved.position);
      rest_.insert(rest_.end(), after.data(), after.data() + after.size());
      scan<false>(rest_, sequence.subspan(moved.position, moved.length), 0, sink);
    }
    return sink.best;
  }

 private:
  struct no_idle_timer {
    explicit no_idle_timer(const model<Objective>& /*shared*/) {}
  };

  void rebase(sequence_view sequence, sequence_view block = {}) {
    guard_.check(sequence, block);
    scan_.rebase(sequence);
  }

  template <class Chain>
  void fill(Chain& chain) const {
    const sequence_view jobs = scan_.base();
    chain.clear(direction::forward);
    chain_link last;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      last = model_->follow(last, i, jobs[i], scan_.ends()[i]);
      chain.push(last);
    }
  }

  template <bool Swaps>
  void scan(sequence_view sequence, sequence_view block, std::size_t position,
            move_sink<cost_type>& sink) {
    filter_type& filter = sink.filter;
    const auto visit = [&sink](std::size_t at, cost_type cost, std::size_t /*lane*/) {
      sink.take(at, cost);
    };
    if (Swaps && position >= sequence.size()) refuse_position(position, sequence.size());
    if (!Swaps && block.empty()) fail<invalid_input>({"the block to insert is empty"});
    rebase(sequence, block);
    if (filter.first > std::min(filter.last, sequence.size())) return;
    if constexpr (Idle && Swaps) {
      idle_.with_scan([&](auto& idle) { idle.swaps(scan_, position, filter, visit); });
    } else if constexpr (Idle) {
      idle_.with_scan([&](auto& idle) { idle.insertions(scan_, block, filter, visit); });
    } else if constexpr (Swaps) {
      scan_.swaps(position, filter, visit);
    } else {
      scan_.insertions(block, filter, visit);
    }
  }

  [[noreturn]] static void refuse_position(std::size_t position, std::size_t size) {
    fail<invalid_input>({"position ", position, " is not in a sequence of ", size, " jobs"});
  }

  lane_scan<Objective, Lanes, Idle> scan_;
  const model<Objective>* model_;
  sequence_guard guard_;
  std::conditional_t<Idle, idle_timer<Objective>, no_idle_timer> idle_;
  std::vector<cost_type> costs_;
  std::vector<ticks> completions_;
  std::vector<job_id> rest_;
  std::vector<ticks> front_;
};

}  // namespace flowshop::detail
