#pragma once

#include <algorithm>
#include <cstddef>

#include <flowshop/bound/relaxation.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/dominance.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// What a tick of lateness or of earliness costs each job, under linear penalties.
template <class Cost>
class cost_slopes {
 public:
  explicit cost_slopes(const any_evaluator<Cost>& model)
      : slopes_(model.shop().job_count()),
        may_shift_(!model.traits().has(capability::makespan) && model.traits().degree == 1),
        free_earlier_(model.traits().regular || model.traits().idle) {
    const std::size_t jobs = may_shift_ ? model.shop().job_count() : 0;
    for (job_id j = 0; j < jobs; ++j) {
      const ticks steepest = limits::cost / 2 / static_cast<ticks>(jobs) / (model.horizon() + 1);
      slopes_[j] = {.late = late_weight(model, j), .early = model.job_cost(j, model.target(j) - 1)};
      if (std::max(slopes_[j].late, slopes_[j].early) > static_cast<Cost>(steepest)) {
        may_shift_ = false;
      }
    }
  }

  /// For dominance, when `rest` remain.
  [[nodiscard]] shift_rates<Cost> rates(sequence_view rest) const {
    slope total;
    for (const job_id j : may_shift_ ? rest : sequence_view()) {
      total = {total.late + slopes_[j].late, total.early + slopes_[j].early};
    }
    shift_rates<Cost> found;
    if (may_shift_) found = {.later = total.late, .earlier = total.early};
    if (free_earlier_) found.earlier = 0;
    return found;
  }

  [[nodiscard]] Cost least_late_weight(sequence_view rest) const {
    Cost weight = infinite_cost<Cost>;
    for (const job_id j : rest) weight = std::min(weight, slopes_[j].late);
    return weight;
  }

 private:
  struct slope {
    Cost late = 0;
    Cost early = 0;
  };

  scratch<slope> slopes_;
  bool may_shift_;  // Whether the slopes are constant, and their sums cannot overflow.
  bool free_earlier_;
};

}  // namespace flowshop::detail
