#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/penalty/objective_concept.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Which terms of an objective a derived model has.
enum class cost_terms : std::uint8_t {
  all,
  jobs,      ///< All but the term on the last completion.
  makespan,  ///< None, but the last completion itself, whatever the deadlines.
};

/// How one model follows from another; see derived_model.hpp.
template <class Cost>
struct derivation {
  /// Job i there is `jobs[i]` here. Without any, it has all jobs and shares the timing's tables.
  sequence_view jobs{};  // NOLINT(readability-redundant-member-init)
  /// See `objective_costs::dearest_whole`.
  Cost dearest_whole = 0;
  cost_terms terms = cost_terms::all;
  ticks least_horizon = 0;
};

template <class Cost>
using model_list = std::vector<std::shared_ptr<const model<Cost>>>;

/// The cost of a sequence where that is not made of completions on one line: the weighted costs of
/// some `parts`, or without any, a user's function.
template <class Cost>
class sequence_objective {
 public:
  sequence_objective() = default;
  sequence_objective(const sequence_objective&) = delete;
  sequence_objective& operator=(const sequence_objective&) = delete;
  virtual ~sequence_objective() = default;

  /// Here and below, `own` is the model that has this objective.
  [[nodiscard]] virtual std::unique_ptr<scan<Cost>> make_scan(const model<Cost>& own,
                                                              work_meter& meter) const = 0;
  [[nodiscard]] virtual std::shared_ptr<const model<Cost>> derived(
      const model<Cost>& own, const derivation<Cost>& wanted) const = 0;

  /// `total` with the `cost` of one more part.
  [[nodiscard]] Cost with_part(Cost total, std::size_t part, Cost cost) const {
    if (cost > most[part]) refuse(part);
    // The maximum keeps a compiler from fusing the product into the sum, as only some would.
    const Cost own = std::max(weights[part] * cost, Cost{0});
    return how == combine::sum ? total + own : std::max(total, own);
  }

  /// The same for as many `totals` as there are `costs`.
  void add_part(std::size_t part, std::span<const Cost> costs, Cost* totals) const {
    if constexpr (std::is_integral_v<Cost>) {
      const Cost weight = weights[part];
      const Cost limit = most[part];
      if (how == combine::sum) {
        for (const Cost cost : costs) {
          if (cost > limit) refuse(part);
          *totals++ += weight * cost;
        }
        return;
      }
    }
    for (const Cost cost : costs) {
      *totals = with_part(*totals, part, cost);
      ++totals;
    }
  }

  /// A part that costs this or more takes the whole from `total` to `limit` or more.
  [[nodiscard]] Cost part_limit(Cost total, std::size_t part, Cost limit) const {
    if (limit == infinite_cost<Cost>) return limit;
    const Cost room = how == combine::sum ? limit - total : limit;
    if constexpr (std::is_integral_v<Cost>) {
      return room <= 0 ? 0 : ((room - 1) / weights[part]) + 1;
    } else {
      constexpr double rounding = 1e-9;
      return (room + (rounding * limit)) / weights[part];
    }
  }

  /// From a bound on each part.
  [[nodiscard]] Cost bound(Cost (*of_part)(const any_evaluator<Cost>&)) const {
    Cost total = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      total = with_part(total, i, of_part(evaluator_of(parts[i])));
    }
    return total;
  }

  model_list<Cost> parts;
  plain_vector<Cost> weights;
  plain_vector<Cost> most;  ///< That each part may cost, so that the whole cannot overflow.
  combine how = combine::sum;

 private:
  [[noreturn]] static void refuse(std::size_t part) {
    fail<limit_exceeded>({"with its weight, part ", part + 1,
                          " could take the whole past the limit of costs; use a coarser unit of "
                          "time or smaller weights"});
  }
};

}  // namespace flowshop::detail
