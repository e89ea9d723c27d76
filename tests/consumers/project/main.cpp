#include <cstdio>
#include <vector>

#include <flowshop/flowshop.hpp>

int main() {
  const flowshop::instance shop({{.times = {4, 1}}, {.times = {2, 3}}});
  flowshop::evaluator model{shop, flowshop::makespan{}, flowshop::standard{}};
  const std::vector<flowshop::job_id> order{1, 0};
  std::printf("flowshop %d.%d.%d: %lld\n", flowshop::version_major, flowshop::version_minor,
              flowshop::version_patch, static_cast<long long>(model.cost(order)));
}
