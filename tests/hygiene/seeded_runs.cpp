// Prints what seeded searches find. Every platform must print the same.

#include <cstdio>

#include <flowshop/flowshop.hpp>

#include "seeded_shop.hpp"

namespace {

using namespace flowshop;

template <class Cost>
void print(const char* model, const result<Cost>& best) {
  std::printf("%s: %.17g", model, static_cast<double>(best.cost));
  for (const job_id job : best.sequence) std::printf(" %u", job);
  std::printf("\n");
}

template <class Evaluator>
void run(const char* name, const Evaluator& model) {
  print(name, solve(model, iterated_greedy{}, {.iteration_limit = 20, .seed = 7}));
  print(name, solve(model, automatic{}, {.iteration_limit = 20, .seed = 7}));
}

}  // namespace

int main() {
  // Fractions that doubles cannot hold. The division keeps the compiler from fusing a product and
  // a sum here, which would be a difference of this file's making.
  const auto fee = [](job_id job, ticks late) { return static_cast<double>(late) / (3 + job); };

  for (const ticks longest : {20, 100'000}) {
    const instance shop = seeded_shop(longest);
    run("tardiness", evaluator{shop, tardiness{linear{}}, standard{}});
    run("makespan", evaluator{shop, makespan{}, standard{}});
    run("largest", evaluator{shop, max_tardiness{linear{}}, standard{}});
    run("idle", evaluator{shop, earliness_tardiness{linear{}}, idle_inserted{exact_lags{}}});
    run("doubles", evaluator{shop, tardiness{fee}, blocking{}});
  }
}
