// The smallest use: three jobs, two machines, and a penalty of your own for being late.

#include <cstdio>

#include <flowshop/flowshop.hpp>

int main() {
  const flowshop::instance shop({
      {.times = {4, 3}, .due = 9, .name = "table"},
      {.times = {2, 5}, .due = 7, .name = "shelf"},
      {.times = {3, 1}, .due = 6, .name = "stool"},
  });
  const auto fee = [](flowshop::job_id, flowshop::ticks late) { return late == 0 ? 0 : 50 + late; };
  flowshop::evaluator model{shop, flowshop::tardiness{fee}, flowshop::standard{}};
  const auto best = flowshop::solve(model);
  for (const flowshop::scheduled_job& row : model.timetable(best.sequence)) {
    std::printf("%s is done at %jd\n", shop.jobs()[row.job].name.c_str(), row.end.back());
  }
}

// Prints:
//   shelf is done at 7
//   stool is done at 8
//   table is done at 12
