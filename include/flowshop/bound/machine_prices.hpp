#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <flowshop/bound/quick_bound.hpp>
#include <flowshop/bound/time_indexed_bound.hpp>

namespace flowshop::detail {

/// The time-indexed bounds of a line: first the last machine's, then those of the busiest others.
/// For rigid jobs the last machine's gaps already stand for all of them.
template <class Cost>
class machine_prices {
 public:
  static constexpr std::size_t most_machines = 5;

  /// The bounds that are ready for use.
  [[nodiscard]] std::size_t size() const { return ready_; }
  const time_indexed_bound<Cost>& operator[](std::size_t index) const { return bounds_[index]; }

  /// Spends about `effort` nanoseconds on the bounds, which reach the first `goal` at most. Returns
  /// whether more effort could help further.
  [[gnu::cold]] bool tighten(const any_evaluator<Cost>& model, Cost goal, std::size_t effort,
                             const interruption& interrupted) {
    const std::size_t jobs = model.shop().job_count();
    if (jobs < 2 || jobs > time_indexed_bound<Cost>::most_jobs) return false;
    if (bounds_.empty()) choose_machines(model.line(), goal);
    const std::size_t steps = effort / nanoseconds_per_step / bounds_.size();
    for (ready_ = 0; ready_ < bounds_.size(); ++ready_) {
      if (!bounds_[ready_].tighten(model, goal, steps, states / bounds_.size(), interrupted)) break;
    }
    return effort < most_effort && (ready_ == 0 || !bounds_[0].saturated());
  }

 private:
  static constexpr std::size_t nanoseconds_per_step = 3;
  static constexpr std::size_t most_effort = 2'000'000'000;
  static constexpr std::size_t states = std::size_t{1} << 22;  // 64 MiB of tables.

  [[gnu::cold]] void choose_machines(const line& rules, Cost ceiling) {
    std::vector<visit> totals = machine_totals(rules);
    totals.pop_back();
    bounds_.emplace_back(totals.size(), ceiling);
    const std::size_t others = rules.waits() == waiting::never ? 0 : totals.size();
    while (bounds_.size() < std::min<std::size_t>(others + 1, 5)) {
      const machine_id k = busiest(totals);
      bounds_.emplace_back(k, ceiling);
      totals[k] = {.head = -1};
    }
  }

  std::vector<time_indexed_bound<Cost>> bounds_;
  std::size_t ready_ = 0;
};

}  // namespace flowshop::detail
