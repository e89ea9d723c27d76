// A stepwise timing model in which times depend on the hour: work that starts at night takes twice
// as long. Starting later can then end sooner, so the model declares only that it is never ahead of
// standard timing.

#include <algorithm>
#include <cstdio>
#include <span>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

using flowshop::ticks;

struct night_shift {
  using state = std::vector<ticks>;  // When each machine is free.

  static constexpr flowshop::capability holds = flowshop::capability::line_is_relaxation;

  [[nodiscard]] state start(const flowshop::instance& shop) const {
    state free;
    for (const flowshop::machine& each : shop.machines()) free.push_back(each.ready);
    return free;
  }

  void step(const flowshop::instance& shop, state& free, flowshop::job_id job,
            std::span<flowshop::operation> operations) const {
    ticks clock = shop.release(job);
    for (flowshop::machine_id k = 0; k < free.size(); ++k) {
      const ticks begins = std::max(clock, free[k]);
      const bool night = begins % 24 >= 16;
      clock = free[k] = begins + ((night ? 2 : 1) * shop.time(job, k));
      operations[k] = {begins, clock};
    }
  }
};

}  // namespace

int main() {
  const flowshop::instance shop({
      {.times = {5, 9, 4}},
      {.times = {8, 3, 6}},
      {.times = {2, 7, 9}},
      {.times = {9, 8, 2}},
      {.times = {4, 4, 7}},
      {.times = {6, 2, 3}},
  });
  const auto by_day = flowshop::solve(flowshop::evaluator{shop, flowshop::makespan{}});
  flowshop::evaluator model{shop, flowshop::makespan{}, night_shift{}};
  std::printf("the plan that ignores the nights ends at %jd\n", model.cost(by_day.sequence));
  std::printf("the best plan ends at %jd\n", flowshop::solve(model).lower_bound);
}

// Prints:
//   the plan that ignores the nights ends at 52
//   the best plan ends at 45
