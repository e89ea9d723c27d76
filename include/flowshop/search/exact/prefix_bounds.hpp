#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <flowshop/bound/assignment_bound.hpp>
#include <flowshop/bound/position_bound.hpp>
#include <flowshop/bound/subset_bound.hpp>
#include <flowshop/bound/time_indexed_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/tree_settings.hpp>

namespace flowshop::detail {

/// Whether one machine has a quarter more load than any other.
inline bool has_bottleneck(const line& rules) {
  ticks most = 0;
  ticks next = 0;
  for (const visit& total : machine_totals(rules)) {
    next = std::max(next, std::min(most, total.load));
    most = std::max(most, total.load);
  }
  return most >= next + (next / 4);
}

/// Those of the allowed bounds that pay under a model.
template <class Cost>
struct prefix_bounds {
  /// An assignment of more jobs than this takes longer than the subtrees that it could save.
  static constexpr std::size_t most_assigned = 32;
  /// Past this, the time-indexed bound of rigid jobs has a grid too coarse to be of use.
  static constexpr std::size_t most_rigid_indexed = 64;

  prefix_bounds(const any_evaluator<Cost>& model, const tree_bounds& allowed) {
    const std::size_t jobs = model.shop().job_count();
    const std::size_t machines = model.shop().machine_count();
    const bool sum = model.traits().has(capability::additive);
    const bool linear = sum && model.traits().degree == 1;
    const bool rigid = model.traits().has(capability::rigid);
    // The position bound counts every job at the least weight.
    bool by_position = allowed.position && linear;
    std::vector<ticks> targets(jobs);
    for (job_id j = 0; j < jobs; ++j) {
      targets[j] = model.target(j);
      by_position = by_position && late_weight(model, j) == late_weight(model, 0);
    }
    // The time-indexed bound sees one machine. It outdoes the others where that is all there is to
    // see, and adds to them where earliness counts or one machine sets the pace.
    const bool may_index =
        sum && allowed.time_indexed &&
        jobs <= (rigid ? most_rigid_indexed : time_indexed_bound<Cost>::most_jobs);
    const bool index_suffices = may_index && (rigid || machines == 1);
    wants_time_indexed = index_suffices || (may_index && !model.traits().regular) ||
                         (may_index && has_bottleneck(model.line()));
    if (index_suffices) return;
    wants_subsets = sum && allowed.subsets && jobs <= subset_bound<Cost>::most_jobs;
    if (allowed.position && (linear || !sum)) {
      position.emplace(model.line(), targets, model.horizon(), !sum, model.instruction_set());
    }
    if (allowed.assignment && sum && !by_position) {
      assignment.emplace(std::min(jobs, most_assigned), machines);
    }
  }

  /// Whether `tighten` has anything left to do.
  [[nodiscard]] bool tightens() const { return wants_time_indexed || wants_subsets; }

  void tighten(any_evaluator<Cost>& model, sequence_view best, std::size_t effort,
               const interruption& interrupted) {
    if (wants_subsets && effort >= subset_bound<Cost>::effort(model.shop())) {
      own_subsets.build(model, model.cost(best), interrupted);
      subsets = own_subsets.ready() ? &own_subsets : nullptr;
      wants_subsets = false;
    }
    wants_time_indexed =
        wants_time_indexed && own_time_indexed.tighten(model, best, effort, interrupted);
    time_indexed = own_time_indexed.ready() ? &own_time_indexed : nullptr;
  }

  std::optional<position_bound<>> position;
  std::optional<assignment_bound<Cost>> assignment;
  /// Null until they are built. They are the two below, or those of another thread.
  const subset_bound<Cost>* subsets = nullptr;
  const time_indexed_bound<Cost>* time_indexed = nullptr;
  subset_bound<Cost> own_subsets;
  time_indexed_bound<Cost> own_time_indexed;
  bool wants_subsets = false;
  bool wants_time_indexed = false;
};

}  // namespace flowshop::detail
