#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>
#include <flowshop/penalty/concepts.hpp>
#include <flowshop/penalty/objectives.hpp>
#include <flowshop/support/message.hpp>

namespace flowshop {

/// Above every cost that an evaluator can return.
template <class Cost>
inline constexpr Cost infinite_cost =
    std::numeric_limits<Cost>::has_infinity ? std::numeric_limits<Cost>::infinity()
                                            : std::numeric_limits<Cost>::max();

namespace detail {

/// What a job's cost depends on. Deviations are measured from `target`: the due date or, for
/// flowtime, the release. Under a penalty with a degree the weights are its whole coefficients.
template <class Cost>
struct job_terms {
  ticks target = 0;
  Cost early_weight = 0;
  Cost late_weight = 0;
};

/// An objective applied to an instance: the cost of each job by its completion. Under makespan,
/// which is no sum, every job costs 0.
template <class Objective>
class job_costs {
 public:
  using cost_type = typename Objective::cost_type;
  static constexpr bool is_sum = Objective::kind != objective_kind::makespan;
  static constexpr bool regular = Objective::kind != objective_kind::earliness_tardiness;

  /// The degree that all its penalties share, or `no_degree`.
  static constexpr int degree = [] {
    if constexpr (!is_sum) {
      return 1;
    } else if constexpr (regular) {
      return degree_of<decltype(Objective::late)>();
    } else {
      constexpr int late_degree = degree_of<decltype(Objective::late)>();
      return degree_of<decltype(Objective::early)>() == late_degree ? late_degree : no_degree;
    }
  }();

  /// Rules out overflow for all completions from 0 to `horizon`, or throws.
  job_costs(const instance& shop, Objective objective, ticks horizon)
      : objective_(std::move(objective)), terms_(shop.job_count()) {
    if constexpr (is_sum) {
      for (job_id j = 0; j < terms_.size(); ++j) {
        const job& data = shop.jobs()[j];
        job_terms<cost_type>& terms = terms_[j];
        terms.target = Objective::kind == objective_kind::flowtime ? data.release : shop.due(j);
        const side late_side{data, j, data.tardiness_weight, horizon - terms.target};
        const cost_type latest = prepare(objective_.late, late_side, terms.late_weight);
        cost_type earliest = 0;
        if constexpr (!regular) {
          const side early_side{data, j, data.earliness_weight, terms.target};
          earliest = prepare(objective_.early, early_side, terms.early_weight);
        }
        for (const cost_type worst : {latest, earliest}) {
          if (worst > ceiling - worst_total_) refuse_overflow(data);
          worst_total_ += worst;
        }
      }
    }
  }

  [[nodiscard]] cost_type operator()(job_id j, ticks completion) const {
    cost_type cost = late(j, completion);
    if constexpr (!regular) {
      const job_terms<cost_type>& terms = terms_[j];
      cost += apply(objective_.early, j, terms.early_weight, terms.target - completion);
    }
    return cost;
  }

  /// The part of the cost that never falls with time: a bound for any later completion.
  [[nodiscard]] cost_type late([[maybe_unused]] job_id j, [[maybe_unused]] ticks completion) const {
    if constexpr (is_sum) {
      return apply(objective_.late, j, terms_[j].late_weight, completion - terms_[j].target);
    } else {
      return 0;
    }
  }

  [[nodiscard]] bool convex() const {
    if constexpr (!is_sum) {
      return true;
    } else if constexpr (regular) {
      return is_convex(objective_.late);
    } else {
      return is_convex(objective_.early) && is_convex(objective_.late);
    }
  }

  [[nodiscard]] const std::vector<job_terms<cost_type>>& terms() const { return terms_; }
  /// No sequence costs more.
  [[nodiscard]] cost_type worst_total() const { return worst_total_; }

 private:
  static constexpr cost_type ceiling = [] {
    if constexpr (std::is_integral_v<cost_type>) {
      return limits::cost;
    } else {
      return 1e300;
    }
  }();

  struct side {
    const job& data;
    job_id id;
    std::int64_t weight;
    ticks reach;  // The greatest deviation, or less than 0 if there can be none.
  };

  template <class F>
  static cost_type apply([[maybe_unused]] const F& penalty, [[maybe_unused]] job_id j,
                         [[maybe_unused]] cost_type weight, ticks signed_deviation) {
    const ticks deviation = std::max<ticks>(signed_deviation, 0);
    if constexpr (degree_of<F>() == 0) {
      return deviation > 0 ? weight : cost_type{0};
    } else if constexpr (degree_of<F>() == 1) {
      return weight * static_cast<cost_type>(deviation);
    } else if constexpr (degree_of<F>() == 2) {
      return weight * static_cast<cost_type>(deviation) * static_cast<cost_type>(deviation);
    } else if constexpr (is_weighted<F>()) {
      return weight * static_cast<cost_type>(penalty(j, deviation));
    } else {
      return static_cast<cost_type>(penalty(j, deviation));
    }
  }

  // Sets the weight that `apply` takes, and returns the most that this side can cost.
  template <class F>
  static cost_type prepare(const F& penalty, const side& at, cost_type& weight) {
    constexpr int power = degree_of<F>();
    const ticks reach = std::max<ticks>(at.reach, 0);
    const auto least = static_cast<cost_type>(penalty(at.id, 0));
    const auto most = static_cast<cost_type>(penalty(at.id, power == no_degree ? reach : 1));
    if (!(least >= 0 && most >= least)) {
      fail<invalid_input>({"job ", at.data.name, ": its penalty gives ", least,
                           " at deviation 0 and ", most,
                           " later on, but must never be negative or fall"});
    }
    weight = static_cast<cost_type>(is_weighted<F>() ? at.weight : 1);
    cost_type worst = product(weight, most, at.data);
    if constexpr (power != no_degree) {
      weight = worst;
      for (int i = 0; i < power; ++i) {
        worst = product(worst, static_cast<cost_type>(reach), at.data);
      }
    }
    return worst;
  }

  static cost_type product(cost_type a, cost_type b, const job& data) {
    if (b > 0 && !(a <= ceiling / b)) refuse_overflow(data);
    return a * b;
  }

  [[noreturn]] static void refuse_overflow(const job& data) {
    fail<limit_exceeded>({"job ", data.name, ": with its penalty the cost could pass the limit of ",
                          (std::is_integral_v<cost_type> ? "2^62" : "1e300"),
                          "; use a coarser unit of time or smaller weights"});
  }

  Objective objective_;
  std::vector<job_terms<cost_type>> terms_;
  cost_type worst_total_ = 0;
};

}  // namespace detail
}  // namespace flowshop
