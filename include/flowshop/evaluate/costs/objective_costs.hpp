#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include <flowshop/evaluate/costs/cost_rules.hpp>
#include <flowshop/model/capability.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// An objective's term on the last completion.
template <class Cost>
class last_term {
 public:
  last_term() = default;
  last_term(const last_term&) = delete;
  last_term& operator=(const last_term&) = delete;
  virtual ~last_term() = default;

  [[nodiscard]] virtual Cost operator()(ticks completion) const = 0;
};

/// What a job pays for missing its deadline: more than any schedule costs that keeps them all.
template <class Cost>
struct miss_price {
  [[nodiscard]] bool applies() const { return !deadlines.empty(); }
  [[nodiscard]] Cost of(ticks miss) const {
    return std::max(rate * static_cast<Cost>(miss), Cost{0}) + step;
  }

  plain_vector<ticks> deadlines;  ///< By job; the greatest `ticks` where there is none.
  Cost step = 0;                  ///< Only where a `rate` that is high enough alone could overflow.
  Cost rate = 0;
  Cost threshold = infinite_cost<Cost>;  ///< Sequences cost this or more just if they miss one.
};

struct penalty_breakpoints {
  plain_vector<ticks> early;
  plain_vector<ticks> late;
};

/// An objective applied to an instance, with its type erased.
template <class Cost>
struct objective_costs {
  using pointer = std::unique_ptr<const job_costs<Cost>>;

  [[nodiscard]] bool has(capability needed) const { return includes(holds, needed); }
  [[nodiscard]] Cost combined(Cost a, Cost b) const {
    return has(capability::maximum) ? std::max(a, b) : a + b;
  }
  /// Makes `costs[1]` to `costs[count]` running totals that start from `costs[0]`.
  void accumulate(Cost* costs, std::size_t count) const {
    Cost total = costs[0];
    if (has(capability::maximum)) {
      for (std::size_t i = 1; i <= count; ++i) costs[i] = total = std::max(total, costs[i]);
    } else {
      for (std::size_t i = 1; i <= count; ++i) costs[i] = total += costs[i];
    }
  }
  [[nodiscard]] Cost last_cost(ticks completion) const {
    // The maximum keeps a compiler from fusing the product into the sum, as only some would.
    const Cost linear = std::max(last_rate * static_cast<Cost>(completion), Cost{0});
    return last == nullptr ? linear : linear + (*last)(completion);
  }
  [[nodiscard]] bool has_last() const { return last != nullptr || last_rate > 0; }
  /// Whether there is a term on the last completion that never falls.
  [[nodiscard]] bool last_rises() const {
    return has_last() && (last == nullptr || has(capability::regular));
  }
  /// The jobs' costs without the price of missed deadlines. Null if they have none.
  [[nodiscard]] const job_costs<Cost>* plain() const {
    return price.applies() ? unpriced.get() : jobs.get();
  }
  /// The part of each job's cost that never falls with time, and so bounds it at any later
  /// completion. Null if none is known.
  [[nodiscard]] const job_costs<Cost>* rising() const {
    return late != nullptr ? late.get() : (has(capability::regular) ? plain() : nullptr);
  }

  pointer jobs;  ///< Null if jobs cost nothing by themselves.
  pointer late;
  pointer unpriced;  ///< What `jobs` was before deadlines got their `price`.
  miss_price<Cost> price;
  Cost last_rate = 0;  ///< Per tick of the last completion, beside `last`.
  std::unique_ptr<const last_term<Cost>> last;
  /// Set if each penalty is linear between these deviations, and may step just after them.
  std::optional<penalty_breakpoints> breakpoints;
  bool convex_on_trust = false;  ///< Only a declaration says so.
  capability holds = capability::none;
  objective_kind kind = objective_kind::custom;
};

/// The costs of penalties with a degree, which depend on no user's type and have vector kernels.
template <class Cost, int Degree, bool Early, combine How>
std::unique_ptr<const job_costs<Cost>> make_power_costs(plain_vector<job_terms<Cost>> terms);

}  // namespace flowshop::detail
