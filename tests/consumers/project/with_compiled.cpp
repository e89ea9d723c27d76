#include <flowshop/flowshop.hpp>

int main() {
  const flowshop::instance shop({{.times = {4, 1}, .due = 5}, {.times = {2, 3}, .due = 5}});
  const auto fee = [](flowshop::job_id, flowshop::ticks late) { return 10 * late; };
  return flowshop::solve(flowshop::evaluator{shop, flowshop::tardiness{fee}}).cost == 20 ? 0 : 1;
}
