// Due windows: a job is free of charge from its window's opening to its due date. Machines stand
// idle where that keeps a job from being early.

#include <algorithm>
#include <cstdio>
#include <vector>

#include <flowshop/flowshop.hpp>

int main() {
  using flowshop::ticks;
  const flowshop::instance shop({
      {.times = {3, 4}, .due = 20, .tardiness_weight = 5, .name = "bread"},
      {.times = {2, 6}, .due = 22, .tardiness_weight = 5, .name = "rolls"},
      {.times = {5, 3}, .due = 40, .tardiness_weight = 5, .name = "cakes"},
  });
  const std::vector<ticks> window{1, 2, 10};  // How long before its due date each opens.

  const auto storage = [window](flowshop::job_id job, ticks early) {
    return 2 * std::max<ticks>(early - window[job], 0);
  };
  flowshop::evaluator model{
      shop, flowshop::earliness_tardiness{flowshop::assume_convex{storage}, flowshop::linear{}},
      flowshop::idle_inserted{flowshop::standard{}}};

  const auto best = flowshop::solve(model);
  for (const flowshop::scheduled_job& row : model.timetable(best.sequence)) {
    std::printf("%s: %jd\n", shop.jobs()[row.job].name.c_str(), row.end.back());
  }
  std::printf("cost %jd\n", best.cost);
}

// Prints:
//   bread: 16
//   rolls: 22
//   cakes: 30
//   cost 6
