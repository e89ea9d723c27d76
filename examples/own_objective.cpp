// Objectives from outside the library: one written in full, and one that extends a built-in one.

#include <algorithm>
#include <cstdio>

#include <flowshop/flowshop.hpp>

namespace {

using flowshop::instance;
using flowshop::job_id;
using flowshop::ticks;

// Lorries leave every 8 ticks. The job that is latest when it is collected sets the cost.
struct worst_delivery {
  static constexpr flowshop::combine combines = flowshop::combine::maximum;
  static constexpr flowshop::capability holds = flowshop::capability::regular;

  [[nodiscard]] ticks job_cost(const instance& shop, job_id job, ticks completion) const {
    const ticks collected = (completion + 7) / 8 * 8;
    return std::max<ticks>(collected - shop.due(job), 0);
  }
};

// Tardiness, plus 5 for each tick that the line runs past 38.
struct with_overtime : flowshop::tardiness<flowshop::linear> {
  static constexpr flowshop::capability holds = flowshop::capability::regular;

  [[nodiscard]] ticks last_cost(const instance& /*shop*/, ticks completion) const {
    return 5 * std::max<ticks>(completion - 38, 0);
  }
};

}  // namespace

int main() {
  const instance shop({
      {.times = {5, 9, 4}, .due = 18},
      {.times = {8, 3, 6}, .due = 20},
      {.times = {2, 7, 9}, .due = 19},
      {.times = {9, 8, 2}, .due = 24},
      {.times = {4, 4, 7}, .due = 30},
  });

  const auto delivery = flowshop::solve(flowshop::evaluator{shop, worst_delivery{}});
  const auto overtime = flowshop::solve(flowshop::evaluator{shop, with_overtime{}});
  std::printf("the worst delivery is %jd late\n", delivery.cost);
  std::printf("tardiness and overtime cost %jd\n", overtime.cost);
}

// Prints:
//   the worst delivery is 16 late
//   tardiness and overtime cost 31
