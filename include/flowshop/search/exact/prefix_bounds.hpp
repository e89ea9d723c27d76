#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include <flowshop/bound/assignment_bound.hpp>
#include <flowshop/bound/capacity_dual.hpp>
#include <flowshop/bound/capacity_table.hpp>
#include <flowshop/bound/critical_path_bound.hpp>
#include <flowshop/bound/position_bound.hpp>
#include <flowshop/bound/subset_bound.hpp>
#include <flowshop/bound/time_indexed_bound.hpp>
#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/tree_settings.hpp>
#include <flowshop/support/plain_vector.hpp>

namespace flowshop::detail {

/// Those of the allowed bounds that pay under a model.
template <class Cost>
struct prefix_bounds {
  /// An assignment of more jobs than this takes longer than the subtrees that it could save.
  static constexpr std::size_t most_assigned = 32;

  prefix_bounds(const any_evaluator<Cost>& model, const tree_bounds& allowed) {
    const std::size_t jobs = model.shop().job_count();
    const std::size_t machines = model.shop().machine_count();
    const bool sum = model.traits().has(capability::additive);
    const bool linear = sum && model.traits().degree == 1;
    // The position bound counts every job at the least weight.
    bool by_position = allowed.position && linear;
    plain_vector<ticks> targets(jobs);
    for (job_id j = 0; j < jobs; ++j) {
      targets[j] = model.target(j);
      by_position = by_position && late_weight(model, j) == late_weight(model, 0);
    }
    wants_time_indexed = allowed.time_indexed && time_indexed_bound<Cost>::pays(model);
    if (wants_time_indexed && time_indexed_bound<Cost>::suffices(model)) return;
    wants_capacity = allowed.time_indexed && sum;
    wants_subsets = sum && allowed.subsets && jobs <= subset_bound<Cost>::most_jobs;
    wants_paths = linear && allowed.subsets && critical_path_bound<Cost>::fits(model.shop());
    if (allowed.position && (linear || !sum)) {
      position.emplace(model.line(), targets, model.horizon(), !sum, model.instruction_set());
    }
    if (allowed.assignment && sum && !by_position) {
      assignment.emplace(std::min(jobs, most_assigned), machines);
    }
  }

  /// Whether `tighten` has anything left to do.
  [[nodiscard]] bool tightens() const {
    return wants_time_indexed || wants_subsets || wants_paths || wants_capacity;
  }

  void tighten(any_evaluator<Cost>& model, sequence_view best, std::size_t effort,
               const interruption& interrupted) {
    if (wants_subsets && effort >= subset_bound<Cost>::effort(model.shop())) {
      own_subsets.build(model, model.cost(best), interrupted);
      subsets = own_subsets.ready() ? &own_subsets : nullptr;
      wants_subsets = subsets == nullptr;
    }
    wants_paths = wants_paths && critical_path_bound<Cost>::pays(model, best);
    if (wants_paths && effort >= critical_path_bound<Cost>::effort(model.shop())) {
      own_paths.build(model, interrupted);
      paths = own_paths.ready() ? &own_paths : nullptr;
      wants_paths = paths == nullptr;
    }
    if (wants_capacity) tighten_capacity(model, best, effort, interrupted);
    wants_time_indexed =
        wants_time_indexed &&
        (own_time_indexed.tighten(model, best, effort, interrupted) || interrupted());
    time_indexed = own_time_indexed.ready() ? &own_time_indexed : nullptr;
  }

  // The table is built once the multipliers have settled a little, and again while they gain.
  void tighten_capacity(any_evaluator<Cost>& model, sequence_view best, std::size_t effort,
                        const interruption& interrupted) {
    if (!dual) dual.emplace(model, best);
    wants_capacity = dual->ascend(model, effort / 2, interrupted);
    if (dual->steps() < 64) return;
    own_capacity.build(model, *dual, effort / 2, interrupted);
    capacity = own_capacity.ready() ? &own_capacity : nullptr;
    if (capacity == nullptr) {
      wants_capacity = interrupted();
      return;
    }
    const Cost before = std::exchange(overall, dual->certify(model, effort / 8, interrupted));
    if (dual->steps() > 200 && overall - before < (model.cost(best) - before) / 8) {
      wants_capacity = false;
    }
  }

  std::optional<position_bound<>> position;
  std::optional<assignment_bound<Cost>> assignment;
  /// Null until they are built. They are those below, or those of another thread.
  const subset_bound<Cost>* subsets = nullptr;
  const time_indexed_bound<Cost>* time_indexed = nullptr;
  const critical_path_bound<Cost>* paths = nullptr;
  const capacity_table<Cost>* capacity = nullptr;
  subset_bound<Cost> own_subsets;
  time_indexed_bound<Cost> own_time_indexed;
  critical_path_bound<Cost> own_paths;
  capacity_table<Cost> own_capacity;
  std::optional<capacity_dual<Cost>> dual;
  Cost overall = 0;  ///< That dual's bound on all jobs.
  bool wants_capacity = false;
  bool wants_paths = false;
  bool wants_subsets = false;
  bool wants_time_indexed = false;
};

}  // namespace flowshop::detail
