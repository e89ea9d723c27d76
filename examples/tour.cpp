// The library in one screen: an instance, two models, two searches.

#include <cstdio>
#include <vector>

#include <flowshop/flowshop.hpp>
using namespace std::chrono_literals;

int main() {
  const flowshop::instance shop({
      {.times = {4, 3, 7, 2, 8}, .due = 28, .tardiness_weight = 2},
      {.times = {3, 7, 2, 8, 5}, .due = 33, .tardiness_weight = 3},
      {.times = {1, 2, 4, 3, 7}, .due = 17, .tardiness_weight = 4},
      {.times = {3, 4, 3, 7, 2}, .due = 20, .tardiness_weight = 5},
  });

  flowshop::evaluator plain{shop, flowshop::tardiness{flowshop::linear{}}, flowshop::standard{}};
  const std::vector<flowshop::job_id> order{3, 2, 1, 0};
  plain.cost(order);  // 66

  auto contract = [](flowshop::job_id, flowshop::ticks late) {
    return late == 0 ? 0.0 : 500.0 + 20.0 * static_cast<double>(late);
  };
  flowshop::evaluator jit{shop, flowshop::earliness_tardiness{flowshop::quadratic{}, contract},
                          flowshop::idle_inserted{flowshop::no_wait{}}};

  auto quick = flowshop::solve(jit, flowshop::iterated_greedy{}, {.time_limit = 100ms, .seed = 7});
  auto best = flowshop::solve(jit);  // picks the method
  // best.sequence, best.cost, best.lower_bound, best.status == flowshop::status::optimal

  std::printf("the given order costs %jd\n", plain.cost(order));
  std::printf("the quick search finds %g\n", quick.cost);
  std::printf("%g is %s\n", best.cost,
              best.status == flowshop::status::optimal ? "optimal" : "open");
}

// Prints:
//   the given order costs 66
//   the quick search finds 0
//   0 is optimal
