// Parallel machines: a saw feeds two unequal ovens, and two equal packers. One order needs no oven.

#include <cstddef>
#include <cstdio>
#include <vector>

#include <flowshop/plant.hpp>

int main() {
  using flowshop::cannot_run;
  const flowshop::instance shop(
      {
          {.times = {3, 12, 8, 4}, .due = 18, .name = "vase"},
          {.times = {2, 9, cannot_run, 3}, .due = 14, .name = "cups"},
          {.times = {4, cannot_run, cannot_run, 5}, .due = 15, .name = "crate"},
      },
      {{.name = "Saw"},
       {.name = "Old oven", .stage = "Oven"},
       {.name = "New oven", .stage = "Oven"},
       {.name = "Pack", .count = 2}});
  flowshop::plan_evaluator model{flowshop::plant(shop), flowshop::tardiness{}};
  const auto best = flowshop::solve(model);
  for (std::size_t m = 0; m < 3; ++m) {
    std::printf("%s:", model.rules().name(m).c_str());
    for (const flowshop::job_id job : best.sequence.lines[m]) {
      std::printf(" %s", shop.jobs()[job].name.c_str());
    }
    std::printf("\n");
  }

  // A list of the jobs is one sequence, and has all the calls of an evaluator.
  flowshop::any_evaluator lists = model.lists();
  const std::vector<flowshop::job_id> list{2, 0, 1};
  std::printf("the best plan costs %jd, and that list %jd\n", best.cost, lists.cost(list));
  std::printf("its plan costs %jd\n", model.cost(model.decode(list)));
}

// Prints:
//   Saw: cups vase crate
//   Old oven: cups
//   New oven: vase
//   the best plan costs 0, and that list 8
//   its plan costs 8
