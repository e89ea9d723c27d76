#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include <flowshop/evaluate/idle_scan.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/timing/idle/convex_chain.hpp>
#include <flowshop/timing/idle/linear_chain.hpp>
#include <flowshop/timing/idle/table_chain.hpp>
#include <flowshop/timing/idle/threshold_chain.hpp>

namespace flowshop::detail {

/// The chains that suit an objective: linear, convex or, failing both, the table.
template <class Objective, int Degree = job_costs<Objective>::degree>
class idle_timer {
  using costs_type = job_costs<Objective>;

 public:
  explicit idle_timer(const model<Objective>& shared) {
    constexpr std::size_t most_pooled = 500;
    if (shared.traits.convex && shared.costs.terms().size() > most_pooled) {
      long_.emplace(shared, shared.costs);
    } else if (shared.traits.convex) {
      convex_.emplace(shared, shared.costs);
    } else if constexpr (Degree != 2) {
      ticks slack = 0;
      for (job_id j = 0; j < shared.rules.shop().job_count(); ++j) {
        slack = std::max(slack, shared.costs.terms()[j].target - shared.rules.earliest(j));
      }
      table_.emplace(shared, shared.costs, slack);
    }
  }

  /// Calls `f` with the `idle_scan`.
  template <class F>
  decltype(auto) with_scan(const F& f) {
    if constexpr (Degree != 2) {
      if (table_) return f(*table_);
    }
    if (long_) return f(*long_);
    return f(*convex_);
  }

  /// Calls `f` with a chain for whole sequences.
  template <class F>
  decltype(auto) with_chain(const F& f) {
    return with_scan([&](auto& scan) { return f(scan.chain()); });
  }

 private:
  std::optional<idle_scan<Objective, convex_chain<costs_type>>> convex_;
  std::optional<idle_scan<Objective, threshold_chain<costs_type>>> long_;
  std::optional<idle_scan<Objective, table_chain<costs_type>>> table_;
};

template <class Objective>
class idle_timer<Objective, 1> {
  using cost_type = typename Objective::cost_type;
  using terms = std::span<const job_terms<cost_type>>;

 public:
  explicit idle_timer(const model<Objective>& shared)
      : scan_(shared, terms(shared.costs.terms())), whole_(shared.costs.terms()) {}

  template <class F>
  decltype(auto) with_scan(const F& f) {
    return f(scan_);
  }
  template <class F>
  decltype(auto) with_chain(const F& f) {
    return f(whole_);
  }

 private:
  idle_scan<Objective, linear_chain<cost_type, breakpoint_list>> scan_;
  linear_chain<cost_type, breakpoint_heap> whole_;
};

}  // namespace flowshop::detail
