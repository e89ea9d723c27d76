// A timing model from outside the library: a job needs a minimum time to get from one machine to
// the next. It gets the vector kernels, idle insertion, the checker and the searches.

#include <cstdio>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

struct transport {
  static constexpr flowshop::waiting waits = flowshop::waiting::in_buffer;

  std::vector<flowshop::ticks> drive;  // From each machine to the next.

  [[nodiscard]] flowshop::ticks pause(const flowshop::instance& /*shop*/, flowshop::job_id /*job*/,
                                      flowshop::machine_id after) const {
    return drive.at(after);
  }
};

}  // namespace

int main() {
  const flowshop::instance shop({
      {.times = {6, 2, 5}, .due = 25},
      {.times = {3, 8, 4}, .due = 24},
      {.times = {7, 5, 2}, .due = 36},
      {.times = {2, 4, 9}, .due = 50},
      {.times = {5, 6, 6}, .due = 33},
  });
  const transport forklift{.drive = {4, 3}};

  flowshop::evaluator model{shop, flowshop::makespan{}, forklift};
  const auto best = flowshop::solve(model);
  std::printf("makespan %jd\n", best.cost);

  const auto fault = flowshop::find_fault(model.line(), model.timetable(best.sequence));
  std::printf("%s\n", fault.value_or("the timetable keeps every rule").c_str());

  flowshop::evaluator punctual{shop, flowshop::earliness_tardiness{flowshop::linear{}},
                               flowshop::idle_inserted{forklift}};
  std::printf("earliness and tardiness %jd\n", flowshop::solve(punctual).cost);
}

// Prints:
//   makespan 39
//   the timetable keeps every rule
//   earliness and tardiness 4
