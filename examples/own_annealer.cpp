// The evaluator inside an optimiser of your own. One call costs a job in every position, so this
// annealer draws the job's new place from all of them instead of trying one.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <span>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

// Picks a position with a chance in proportion to exp(-cost / temperature).
std::size_t draw(std::span<const std::int64_t> costs, double temperature,
                 flowshop::random_source& random) {
  const std::int64_t least = *std::min_element(costs.begin(), costs.end());
  std::size_t chosen = 0;
  double total = 0;
  for (std::size_t position = 0; position < costs.size(); ++position) {
    const double chance = std::exp(static_cast<double>(least - costs[position]) / temperature);
    total += chance;
    if (random.fraction() * total < chance) chosen = position;
  }
  return chosen;
}

}  // namespace

int main() {
  const flowshop::instance shop({
      {.times = {5, 9, 4}, .due = 28},
      {.times = {8, 3, 6}, .due = 20},
      {.times = {2, 7, 9}, .due = 39},
      {.times = {9, 8, 2}, .due = 24},
      {.times = {4, 4, 7}, .due = 30},
      {.times = {6, 2, 3}, .due = 46},
      {.times = {1, 6, 8}, .due = 35},
      {.times = {7, 5, 5}, .due = 41},
  });
  flowshop::evaluator model{shop, flowshop::tardiness{flowshop::quadratic{}}, flowshop::standard{}};
  flowshop::random_source random(1);

  std::vector<flowshop::job_id> order(shop.job_count());
  std::iota(order.begin(), order.end(), 0);
  std::int64_t best = model.cost(order);

  for (int step = 0; step < 2000; ++step) {
    const auto from = order.begin() + random.between(0, std::ssize(order) - 1);
    const flowshop::job_id job = *from;
    order.erase(from);

    const auto costs = model.insertions(order, job);  // costs[p]: with the job at position p
    const std::size_t to = draw(costs, 200 * std::pow(0.998, step), random);
    order.insert(order.begin() + static_cast<std::ptrdiff_t>(to), job);
    best = std::min(best, costs[to]);
  }
  std::printf("best cost %jd\n", best);
}

// Prints:
//   best cost 528
