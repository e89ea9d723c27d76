// A search policy from outside the library: swap descent from random starts. It works with every
// penalty and timing, and gets the limits, the observer and the result from its context.

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <utility>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

struct restarts {
  std::uint64_t most = 100;  // So that it ends when no limit is given.

  template <class Cost>
  void run(flowshop::search_context<Cost>& context) const {
    auto& model = context.evaluator();
    std::vector<flowshop::job_id> order(model.shop().job_count());
    std::iota(order.begin(), order.end(), 0);

    for (std::uint64_t round = 0; round < most && context.next_iteration(); ++round) {
      context.random().shuffle(order);
      Cost cost = model.cost(order);
      for (std::size_t at = 0; at < order.size() && !context.should_stop();) {
        if (const auto move = model.best_swap(order, at, {.below = cost})) {
          std::swap(order[at], order[move->position]);
          cost = move->cost;
          at = 0;
        } else {
          ++at;
        }
      }
      context.offer(order);
    }
  }
};

}  // namespace

int main() {
  const flowshop::instance shop({
      {.times = {5, 9, 4}},
      {.times = {8, 3, 6}},
      {.times = {2, 7, 9}},
      {.times = {9, 8, 2}},
      {.times = {4, 4, 7}},
      {.times = {6, 2, 3}},
      {.times = {1, 6, 8}},
  });
  flowshop::evaluator model{shop, flowshop::flowtime{flowshop::linear{}}, flowshop::blocking{}};

  const auto best = flowshop::solve(model, restarts{}, {.iteration_limit = 20, .seed = 1});
  std::printf("flowtime %jd after %ju restarts\n", best.cost, best.iterations);
}

// Prints:
//   flowtime 222 after 20 restarts
