// Linked to seeded_runs.cpp, and built for another processor. Both hold every header and the same
// kernels. It runs before main, and prints only if something is wrong.

#include <cstdio>
#include <numeric>
#include <vector>

#include "core_headers.hpp"
#include "seeded_shop.hpp"

namespace {

bool kernels_agree_with_cost() {
  flowshop::evaluator model{seeded_shop(20), flowshop::tardiness{flowshop::linear{}},
                            flowshop::standard{}};
  std::vector<flowshop::job_id> order(model.shop().job_count());
  std::iota(order.begin(), order.end(), 0);
  const auto whole = model.cost(order);
  const auto others = flowshop::sequence_view(order).subspan(1);
  return whole > 0 && model.insertions(others, order.front()).front() == whole;
}

[[maybe_unused]] const int checked =
    kernels_agree_with_cost() ? 0 : std::puts("the second unit's kernels are wrong");

}  // namespace
