#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>

#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/penalty/concepts.hpp>
#include <flowshop/penalty/job_costs.hpp>
#include <flowshop/support/message.hpp>
#include <flowshop/support/plain_vector.hpp>

// The rules for `inlined_costs`.

namespace flowshop::detail {

/// In place of an early penalty.
struct no_penalty {};

/// Stands for any penalty of that degree, whose coefficient is in the weight.
template <int Degree>
struct power {
  static constexpr int degree = Degree;
};

/// The penalty at `deviation`. Throws if it is negative at 0, or higher there.
template <class Cost, class F>
Cost checked_penalty(const F& penalty, const job& data, job_id j, ticks deviation) {
  const auto least = static_cast<Cost>(penalty(j, 0));
  const auto most = static_cast<Cost>(penalty(j, deviation));
  if (!(least >= 0 && most >= least)) {
    fail<invalid_input>({"job ", data.name, ": its penalty gives ", least, " at deviation 0 and ",
                         most, " later on, but must never be negative or fall"});
  }
  return most;
}

/// The weight that `charge` takes.
template <class Cost, class F>
Cost weight_for([[maybe_unused]] const F& penalty, [[maybe_unused]] const job& data,
                [[maybe_unused]] job_id j, std::int64_t weight) {
  const auto factor = static_cast<Cost>(is_weighted<F>() ? weight : 1);
  if constexpr (degree_of<F>() == no_degree) {
    return factor;
  } else {
    return checked_product(factor, checked_penalty<Cost>(penalty, data, j, 1), data);
  }
}

/// A penalty on each side of the target.
template <class Cost, class Early, class Late>
struct penalty_rule {
  static constexpr bool has_early = !std::is_same_v<Early, no_penalty>;

  [[gnu::always_inline]] Cost operator()(const job_terms<Cost>& terms, job_id /*j*/,
                                         ticks completion) const {
    Cost cost = charge(late, terms.id, terms.late_weight, completion - terms.target);
    if constexpr (has_early)
      cost += charge(early, terms.id, terms.early_weight, terms.target - completion);
    return cost;
  }

  /// The same where the target fits the completion's unsigned type, as the deviations then do.
  template <class T>
  [[gnu::always_inline]] Cost narrow(const job_terms<Cost>& terms, job_id /*j*/,
                                     T completion) const {
    const auto target = static_cast<T>(terms.target);
    const T later = completion > target ? completion : target;
    Cost cost = charge(late, terms.id, terms.late_weight, static_cast<T>(later - target));
    if constexpr (has_early) {
      cost += charge(early, terms.id, terms.early_weight, static_cast<T>(later - completion));
    }
    return cost;
  }

  /// The same for a `tick_batch` of completions from `first`, which lie on one side of the target.
  /// The other side then takes one call.
  void one_side(const job_terms<Cost>& terms, job_id /*j*/, ticks first, Cost* __restrict out) const
    requires(has_early && (degree_of<Late>() == no_degree || degree_of<Early>() == no_degree))
  {
    const auto fill = [&](const auto& penalty, Cost weight, ticks sign, Cost other) {
      ticks deviation = sign * (first - terms.target);
#pragma GCC unroll 4
      for (ticks i = 0; i < tick_batch; ++i, deviation += sign) {
        if (deviation <= 0) __builtin_unreachable();
        out[i] = other + charge(penalty, terms.id, weight, deviation);
      }
    };
    if (first > terms.target)
      return fill(late, terms.late_weight, 1, charge(early, terms.id, terms.early_weight, 0));
    fill(early, terms.early_weight, -1, charge(late, terms.id, terms.late_weight, 0));
  }

  [[nodiscard]] Cost worst(const job& data, const job_terms<Cost>& terms, job_id /*j*/,
                           ticks horizon) const {
    Cost cost = worst_side(late, data, terms.id, terms.late_weight, horizon - terms.target);
    if constexpr (has_early) {
      cost = checked_sum(cost, worst_side(early, data, terms.id, terms.early_weight, terms.target),
                         data);
    }
    return cost;
  }

  template <class F>
  static Cost worst_side([[maybe_unused]] const F& penalty, const job& data,
                         [[maybe_unused]] job_id j, Cost weight, ticks deviation) {
    deviation = std::max<ticks>(deviation, 0);
    if constexpr (degree_of<F>() == no_degree) {
      return checked_product(weight, checked_penalty<Cost>(penalty, data, j, deviation), data);
    } else {
      for (int i = 0; i < degree_of<F>(); ++i) {
        weight = checked_product(weight, static_cast<Cost>(deviation), data);
      }
      return weight;
    }
  }

  Early early;
  Late late;
};

/// Throws for what an objective returned for a job or, without one, for the last completion.
template <class Cost>
[[noreturn]] void refuse_cost(const job* data, Cost cost, ticks completion, Cost most) {
  const std::string place = data == nullptr ? "the last completion" : message({"job ", data->name});
  if (cost > most) {
    fail<limit_exceeded>({place, " costs ", cost, " at time ", completion, ", past the limit of ",
                          most, " for each term of the objective"});
  }
  fail<invalid_input>({place, " costs ", cost, " at time ", completion,
                       ", but a cost must be a number from 0 on; add a constant to the objective"});
}

/// An objective's own `job_cost`. Its shape may be unknown, so every value is checked.
template <class Cost, class Objective>
struct objective_rule {
  [[gnu::always_inline]] Cost operator()(const job_terms<Cost>& terms, job_id /*j*/,
                                         ticks completion) const {
    const job_id j = terms.id;
    completion = std::max(completion, floors[j]);
    const auto cost = static_cast<Cost>(objective.job_cost(shop, j, completion));
    if (!(cost >= 0 && cost <= most)) refuse_cost(&shop.jobs()[j], cost, completion, most);
    return cost;
  }

  [[nodiscard]] Cost worst(const job& /*data*/, const job_terms<Cost>& terms, job_id j,
                           ticks horizon) const {
    return (*this)(terms, j, horizon);
  }

  Objective objective;
  instance shop;
  plain_vector<ticks> floors;  ///< By job: earlier completions count as this one.
  Cost most;
};

}  // namespace flowshop::detail
