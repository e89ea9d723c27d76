#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <span>
#include <type_traits>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// For every set R of jobs and machine k, a bound H(R, k) on their weighted lateness when that
/// machine is free at 0. With W the total weight, they then cost at least W(R) F(k) + H(R, k) after
/// a front F. The first job j hands over to the others on whichever machine l >= k delays them
/// most:
///
///   H(R, k) = min over j of (its own lateness + max over l of W(R - j) end(j, k, l) + H(R - j, l))
///
/// where end(j, k, l) is when j leaves l if it starts on k at 0. With l = k this is one machine's
/// bound; the other l add the time for which later machines wait. Lateness may be negative, so it
/// is of use where nearly all jobs are late, as under flowtime.
///
/// Needs `additive`, degree 1 and `line_is_relaxation`.
template <class Cost>
class critical_path_bound {
 public:
  /// The table then takes 96 MiB at most.
  static bool fits(const instance& shop) {
    return shop.job_count() <= 24 && (shop.machine_count() + 1) << shop.job_count() <= 3U << 23U;
  }

  /// Roughly the nanoseconds that `build` takes.
  static std::size_t effort(const instance& shop) {
    return (shop.job_count() * shop.machine_count()) << shop.job_count();
  }

  /// Whether most jobs are late in `guide`.
  static bool pays(any_evaluator<Cost>& model, sequence_view guide) {
    const std::span<const ticks> ends = model.completions(guide);
    std::size_t late = 0;
    for (std::size_t i = 0; i < guide.size(); ++i)
      late += ends[i] >= model.target(guide[i]) ? 1U : 0U;
    return 3 * late >= 2 * guide.size();
  }

  /// If it is interrupted, the bound stays unready.
  void build(const any_evaluator<Cost>& model, const interruption& interrupted) {
    const std::size_t jobs = model.shop().job_count();
    machines_ = model.shop().machine_count();
    const scratch<std::int32_t> weights(jobs);
    const scratch<step> steps(jobs * machines_);
    lay_out(model, weights.data(), steps.data());
    const std::size_t machines = machines_;
    const std::size_t row = machines + 1;
    table_ = scratch<std::int32_t>(row << jobs);
    for (std::size_t set = 1; set >> jobs == 0; ++set) {
      if (set % 4096 == 0 && interrupted()) return;
      std::int32_t* own = &table_[set * row];
      std::fill_n(own, machines, std::numeric_limits<std::int32_t>::max());
      for (std::size_t left = set; left != 0; left &= left - 1) {
        const auto j = static_cast<std::size_t>(std::countr_zero(left));
        const std::int32_t* others = &table_[(set ^ (std::size_t{1} << j)) * row];
        const std::int32_t weight = others[machines];
        const step* route = &steps[j * machines];
        own[machines] = weight + weights[j];
        std::int32_t after = others[machines - 1];
        for (machine_id k = machines; k-- > 0;) {
          after = std::max(after, others[k]);
          own[k] = std::min(own[k], after + (weight * route[k].load) + route[k].lateness);
          after += weight * route[k].passage;
        }
      }
    }
    ready_ = true;
  }

  [[nodiscard]] bool ready() const { return ready_; }

  /// Bit j of `missing` stands for job j. O(machines).
  Cost operator()(std::uint64_t missing, std::span<const ticks> front) const {
    const std::int32_t* own = &table_[missing * (machines_ + 1)];
    ticks bound = 0;
    for (machine_id k = 0; k < machines_; ++k) {
      bound = std::max(bound, (own[machines_] * (front[k] >> shift_)) + own[k]);
    }
    return unit_ * static_cast<Cost>(bound << shift_);
  }

 private:
  struct step {
    std::int32_t load = 0;
    std::int32_t passage = 0;   // From its end on the machine before to its end here.
    std::int32_t lateness = 0;  // Weighted, if the machine turns to it at 0.
  };

  // Weights and times are rounded in the schedule's favour, so that sums fit 30 bits.
  void lay_out(const any_evaluator<Cost>& model, std::int32_t* weights, step* steps) {
    const line& rules = model.line();
    const std::size_t jobs = rules.shop().job_count();
    Cost heaviest = 0;
    ticks span = rules.horizon();
    for (job_id j = 0; j < jobs; ++j) {
      heaviest = std::max(heaviest, late_weight(model, j));
      span = std::max(span, rules.horizon() + std::abs(model.target(j)));
    }
    unit_ = std::is_integral_v<Cost> || heaviest == 0 ? 1 + (heaviest / 256) : heaviest / 256;
    ticks total = 0;
    for (job_id j = 0; j < jobs; ++j) {
      total += weights[j] = static_cast<std::int32_t>(late_weight(model, j) / unit_);
    }
    shift_ = std::max(bits_of(total) + bits_of(span) - 29, 0);
    const auto down = [&](ticks time) { return static_cast<std::int32_t>(time >> shift_); };
    for (job_id j = 0; j < jobs; ++j) {
      follow_route(rules, rules.empty_front(), j, [&](machine_id k, const visit& stay) {
        steps[(j * machines_) + k] = {
            .load = down(stay.load),
            .passage = down(rules.pause_before(j, k) + rules.shop().time(j, k)),
            .lateness = weights[j] * down(stay.load + stay.tail - model.target(j))};
      });
    }
  }

  std::size_t machines_ = 0;
  Cost unit_ = 1;  // Of weights.
  int shift_ = 0;
  scratch<std::int32_t> table_;  // By set: H by machine, then W.
  bool ready_ = false;
};

}  // namespace flowshop::detail
