#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include <flowshop/evaluate/isa.hpp>
#include <flowshop/evaluate/kernels/flow_kernels.hpp>
#include <flowshop/evaluate/kernels/lane_layout.hpp>
#include <flowshop/evaluate/kernels/real_kernel.hpp>
#include <flowshop/evaluate/recipe.hpp>
#include <flowshop/timing/latest_completion.hpp>
#include <flowshop/timing/line.hpp>
#include <flowshop/timing/separations.hpp>

namespace flowshop::detail {

/// The timing half of what the copies of an evaluator share and never change.
struct timing_tables {
  /// If there is an `original`, `given` is a copy of its line, and its large tables are shared.
  [[gnu::noinline]] timing_tables(line given, isa set, const timing_tables* original)
      : rules(std::move(given)),
        gaps(original != nullptr ? separations(original->gaps, rules) : separations(rules)),
        lanes(set, 0) {
    if (original == nullptr) return;
    cells = original->cells;
    mirrored = original->mirrored;
    real_cells = original->real_cells;
    latest = original->latest;
    cell_width_ = original->cell_width_;
  }

  timing_tables(const timing_tables&) = delete;
  timing_tables& operator=(const timing_tables&) = delete;
  [[gnu::noinline]] ~timing_tables() = default;

  line rules;
  separations gaps;
  lane_layout lanes;
  cell_table cells;
  cell_table mirrored;
  real_table real_cells;
  ticks latest = 0;  ///< No lane that is in use completes a job later.
  /// Makespans follow from heads and tails, in linear time.
  bool has_tails = false;
  /// Those of the same line in working time, if it has a shared calendar.
  const timing_tables* working_tables = nullptr;

 protected:
  void find_latest() {
    if (latest > 0) return;
    const bool narrowest = gaps.horizon() < std::numeric_limits<std::uint16_t>::max();
    latest = narrowest || rules.has_no_idle() ? gaps.horizon()
                                              : std::min(gaps.horizon(), latest_completion(rules));
  }

  /// Makes the cells that `lanes` need, unless they are there.
  void tabulate_cells(const lane_parts& parts) {
    const bool fresh = std::exchange(cell_width_, lanes.width) != lanes.width;
    if (real_rules_of(rules) != nullptr) return fresh ? parts.real_cells(*this) : void();
    if (fresh) {
      cells = cell_table(rules, lanes, parts.delays, false);
      mirrored = {};
    }
    if (has_tails && !rules.has_no_idle() && mirrored.machines() == 0) {
      mirrored = cell_table(rules, lanes, parts.delays, true);
    }
  }

 private:
  std::size_t cell_width_ = 0;
};

}  // namespace flowshop::detail
