// Re-planning: two jobs have started when a rush order comes in, and the material for the next one
// is laid out. What has started becomes the machines' ready times. The next job is fixed by having
// all others come after it, and the rest of the old plan is where the search starts.

#include <cstddef>
#include <cstdio>
#include <numeric>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

auto model_of(const flowshop::instance& shop) {
  return flowshop::evaluator{shop, flowshop::tardiness{flowshop::linear{}}, flowshop::standard{}};
}

}  // namespace

int main() {
  const flowshop::instance morning(
      {
          {.times = {4, 6}, .due = 10, .name = "door"},
          {.times = {5, 3}, .due = 13, .name = "frame"},
          {.times = {3, 7}, .due = 21, .name = "desk"},
          {.times = {6, 2}, .due = 23, .name = "bench"},
          {.times = {2, 5}, .due = 28, .name = "crate"},
      },
      {{.name = "saw"}, {.name = "paint"}});
  auto old_model = model_of(morning);
  const flowshop::schedule plan = old_model.timetable(flowshop::solve(old_model).sequence);
  const std::size_t started = 2;

  std::vector<flowshop::machine> machines(morning.machines().begin(), morning.machines().end());
  for (std::size_t k = 0; k < machines.size(); ++k) machines[k].ready = plan[started - 1].leave[k];

  std::vector<flowshop::job> jobs;
  for (std::size_t i = started; i < plan.size(); ++i) jobs.push_back(morning.jobs()[plan[i].job]);
  jobs.push_back({.times = {2, 2}, .due = 16, .tardiness_weight = 10, .name = "rush"});
  for (std::size_t i = 1; i < jobs.size(); ++i) jobs[i].after = {jobs[0].name};

  std::vector<flowshop::job_id> old_order(jobs.size());  // Ids count the new instance's jobs.
  std::iota(old_order.begin(), old_order.end(), 0);

  const flowshop::instance noon(jobs, machines);
  auto model = model_of(noon);
  const auto best = flowshop::solve(model, flowshop::automatic{}, {.start = old_order});

  std::printf("with the rush order last: %jd\n", model.cost(old_order));
  std::printf("with %s fixed and %s next: %jd\n", jobs[best.sequence[0]].name.c_str(),
              jobs[best.sequence[1]].name.c_str(), best.cost);
}

// Prints:
//   with the rush order last: 130
//   with desk fixed and rush next: 62
