// A real line: a mixer, an oven and a packer, with invented data in minutes. Cleaning depends on
// the dough before, dough must rest but not for too long, one rack fits behind the oven, the packer
// has a break, one order has a deadline, and one must follow another.

#include <cstdio>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/flowshop.hpp>

int main() {
  const auto order = [](const char* name, const char* dough, std::vector<flowshop::ticks> times,
                        flowshop::ticks due) {
    return flowshop::job{.times = std::move(times),
                         .due = due,
                         .name = name,
                         .family = dough,
                         .min_lags = {20, 10},
                         .max_lags = {45, std::nullopt}};
  };
  std::vector<flowshop::job> jobs{
      order("rolls", "wheat", {15, 20, 10}, 90),      order("loaves", "rye", {20, 50, 10}, 170),
      order("baguettes", "wheat", {15, 25, 10}, 120), order("crispbread", "rye", {10, 15, 20}, 240),
      order("nut cake", "nut", {25, 40, 15}, 200),    order("toast", "wheat", {15, 35, 15}, 260)};
  jobs[1].deadline = 180;
  jobs[3].after = {"loaves"};
  const flowshop::instance shop(jobs,
                                {{.name = "mixer", .setups = {{0, 5, 5}, {10, 0, 10}, {30, 30, 0}}},
                                 {.name = "oven", .first_setups = {30, 40, 30}, .buffer = 1},
                                 {.name = "packer", .breaks = {{180, 210}}}},
                                {"wheat", "rye", "nut"});

  // Each minute of the worst delay counts five times as much as one of the whole shift.
  const auto delay = [](flowshop::job_id, flowshop::ticks late) { return 5 * late; };
  flowshop::evaluator model{shop, flowshop::plus_makespan{flowshop::max_tardiness{delay}, 1},
                            flowshop::real_line{}};
  const auto best = flowshop::solve(model);
  if (!best.missed.empty()) return 1;

  for (const flowshop::scheduled_job& row : model.timetable(best.sequence)) {
    std::printf("%-10s mixed from %3jd, baked from %3jd, packed by %3jd\n",
                jobs[row.job].name.c_str(), row.start[0], row.start[1], row.end[2]);
  }
  std::printf("cost %jd, %s\n", best.cost,
              best.status == flowshop::status::optimal ? "optimal" : "open");
}

// Prints:
//   rolls      mixed from   0, baked from  35, packed by  75
//   baguettes  mixed from  15, baked from  55, packed by 100
//   loaves     mixed from  35, baked from  80, packed by 150
//   crispbread mixed from  75, baked from 130, packed by 175
//   nut cake   mixed from  95, baked from 145, packed by 225
//   toast      mixed from 150, baked from 185, packed by 245
//   cost 370, optimal
