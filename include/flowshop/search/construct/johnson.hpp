#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/support/message.hpp>

// Johnson's rule, and two heuristics that apply it to longer lines.

namespace flowshop {
namespace detail {

/// Orders jobs as Johnson's rule does, which is also the order of sign / min(first, second).
constexpr ticks johnson_key(ticks first, ticks second) {
  return first < second ? std::numeric_limits<ticks>::min() + first : -second;
}

/// The two-machine problems within a line. In problem k, from 0, the first k + 1 machines together
/// stand for one machine, and the last k + 1 for the other.
class two_machine_problems {
 public:
  /// A single machine makes one problem too. O(jobs x machines).
  explicit two_machine_problems(const instance& shop)
      : jobs_(shop.job_count()), count_(std::max<std::size_t>(shop.machine_count() - 1, 1)) {
    keys_.reserve(jobs_ * count_);
    for (const job& each : shop.jobs()) {
      ticks first = 0;
      ticks second = 0;
      for (std::size_t k = 0; k < count_; ++k) {
        first += each.times[k];
        second += each.times[each.times.size() - 1 - k];
        keys_.push_back(johnson_key(first, second));
      }
    }
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Johnson's order for one problem. Ties go by id or, with `consult_others`, first by the later
  /// problems and then by the earlier ones, nearest first.
  [[nodiscard]] std::vector<job_id> order(std::size_t problem, bool consult_others) const {
    const std::size_t opinions = consult_others ? count_ : 1;
    return ordered_by(jobs_, [&](job_id a, job_id b) {
      for (std::size_t turn = 0; turn < opinions; ++turn) {
        const std::size_t k = problem + turn < count_ ? problem + turn : count_ - 1 - turn;
        if (key(a, k) != key(b, k)) return key(a, k) < key(b, k);
      }
      return false;
    });
  }

 private:
  [[nodiscard]] ticks key(job_id j, std::size_t k) const { return keys_[(j * count_) + k]; }

  std::size_t jobs_;
  std::size_t count_;
  std::vector<ticks> keys_;
};

/// Whether jobs wait in buffers, with no pause, set-up or release date.
inline bool is_plain_line(const line& rules) {
  return rules.waits() == waiting::in_buffer && !rules.has_pauses() && !rules.has_setups() &&
         !rules.shop().has_releases();
}

template <class Cost>
void offer_johnson_orders(search_context<Cost>& context, std::optional<std::size_t> limit,
                          bool consult_others) {
  if (limit == 0U) fail<invalid_input>({"the number of two-machine problems must be at least 1"});
  const any_evaluator<Cost>& model = context.evaluator();
  const two_machine_problems problems(model.shop());
  const std::size_t count = std::min(problems.count(), limit.value_or(problems.count()));
  for (std::size_t k = 0; k < count && (k == 0 || !context.should_stop()); ++k) {
    context.offer(problems.order(k, consult_others));
  }
  if (model.shop().machine_count() <= 2 && model.traits().objective == objective_kind::makespan &&
      is_plain_line(model.line())) {
    context.raise_bound(context.best().cost);
  }
}

}  // namespace detail

/// Johnson's rule for two machines. It proves the least makespan under standard timing without
/// release dates, and is a heuristic under other models. O(jobs log jobs).
struct johnson {
  template <class Cost>
  void run(search_context<Cost>& context) const {
    const std::size_t machines = context.evaluator().shop().machine_count();
    if (machines != 2) {
      detail::fail<unsupported>({"Johnson's rule needs 2 machines, and the instance has ", machines,
                                 "; cds and gupta extend it to any number"});
    }
    detail::offer_johnson_orders(context, 1, false);
  }
};

// NOLINTBEGIN(readability-redundant-member-init): the braces keep -Wextra quiet for callers.

/// Campbell, Dudek and Smith: the best of Johnson's orders for the first k against the last k
/// machines, for each k below their number. Made for makespan; it keeps what is best under the
/// model in force. A sort and an evaluation for each k.
struct cds {
  /// Tries k up to this at most.
  std::optional<std::size_t> problems{};

  template <class Cost>
  void run(search_context<Cost>& context) const {
    detail::offer_johnson_orders(context, problems, false);
  }
};

/// Gupta, "A heuristic algorithm for the flowshop scheduling problem": `cds`, with ties broken by
/// the other k.
struct gupta {
  /// Tries k up to this at most: the paper's K. Ties consult every k.
  std::optional<std::size_t> problems{};

  template <class Cost>
  void run(search_context<Cost>& context) const {
    detail::offer_johnson_orders(context, problems, true);
  }
};

// NOLINTEND(readability-redundant-member-init)

}  // namespace flowshop
