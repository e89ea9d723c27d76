// The library as a part of a larger optimiser: some of the jobs, new costs, scenarios, and a
// function of your own.

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

using flowshop::job_id;
using flowshop::sequence_view;
using flowshop::ticks;

template <class Cost>
void show(const char* what, const flowshop::result<Cost>& best) {
  std::printf("%s:", what);
  for (const job_id job : best.sequence) std::printf(" %u", job);
  std::printf(", %s at %g\n", std::string(to_string(best.status)).c_str(),
              static_cast<double>(best.cost));
}

// A cost that no timing model states: a van leaves with every second job, and both wait for it.
struct vans {
  ticks operator()(sequence_view order) {
    const std::span<const ticks> ends = line.completions(order);
    ticks late = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const ticks leaves = ends[std::min<std::size_t>(i | 1U, order.size() - 1)];
      late += std::max<ticks>(leaves - line.shop().due(order[i]), 0);
    }
    return late;
  }

  flowshop::any_evaluator<std::int64_t> line;
};

// The paint that is flushed between colours. An insertion changes only two joints, so this
// supplies all insertions in O(n), where one call for each would take O(n^2).
struct flushing {
  static ticks joint(job_id from, job_id to) { return from < to ? to - from : 3 * (from - to); }

  ticks operator()(sequence_view order) const {
    ticks litres = 0;
    for (std::size_t i = 1; i < order.size(); ++i) litres += joint(order[i - 1], order[i]);
    return litres;
  }

  void insertions(sequence_view order, sequence_view block,
                  const flowshop::move_filter<ticks>& filter, std::span<ticks> costs) const {
    const ticks apart = (*this)(order) + (*this)(block);
    for (std::size_t p = filter.first; p <= filter.last; ++p) {
      costs[p] = apart;
      if (p > 0) costs[p] += joint(order[p - 1], block.front());
      if (p < order.size()) costs[p] += joint(block.back(), order[p]);
      if (p > 0 && p < order.size()) costs[p] -= joint(order[p - 1], order[p]);
    }
  }
};

}  // namespace

int main() {
  const std::vector<flowshop::job> jobs{
      {.times = {4, 3, 7, 2, 8}, .due = 28, .tardiness_weight = 2},
      {.times = {3, 7, 2, 8, 5}, .due = 33, .tardiness_weight = 3},
      {.times = {1, 2, 4, 3, 7}, .due = 17, .tardiness_weight = 4},
      {.times = {3, 4, 3, 7, 2}, .due = 20, .tardiness_weight = 5},
  };
  const flowshop::instance shop(jobs);
  const flowshop::evaluator model{shop, flowshop::tardiness{}};

  const auto some = flowshop::solve(model, {.jobs = {0, 2, 3}});
  show("three of the jobs", some);

  const auto rushed = model.with_costs(flowshop::tardiness{}, {{.job = 1, .due = 20}});
  const auto squared = model.with_costs(flowshop::tardiness{flowshop::quadratic{}});
  show("job 1 rushed", flowshop::solve(rushed));
  show("squared", flowshop::solve(squared));

  flowshop::random_source random(1);
  std::vector<flowshop::any_evaluator<std::int64_t>> scenarios;
  while (scenarios.size() < 20) {
    std::vector<flowshop::job> sampled = jobs;
    for (flowshop::job& each : sampled) each.times[2] += random.between(0, 4);
    scenarios.push_back(flowshop::evaluator{flowshop::instance(sampled), flowshop::tardiness{}});
  }
  const auto robust = flowshop::solve(flowshop::sum_of(scenarios));
  const auto safest = flowshop::solve(flowshop::worst_of(scenarios));
  show("all scenarios", robust);
  show("the worst one", safest);

  const auto delivered = flowshop::solve(flowshop::black_box(shop, vans{model}));
  show("by van", delivered);

  const std::vector<flowshop::any_evaluator<std::int64_t>> goals{
      model, flowshop::black_box(shop, flushing{})};
  const auto mixed = flowshop::solve(flowshop::sum_of(goals, {1, 10}));
  show("with paint", mixed);
}

// Prints:
//   three of the jobs: 2 3 0, optimal at 0
//   job 1 rushed: 2 3 0 1, optimal at 39
//   squared: 2 3 0 1, optimal at 0
//   all scenarios: 2 3 0 1, optimal at 1050
//   the worst one: 2 3 1 0, optimal at 88
//   by van: 2 3 0 1, optimal at 8
//   with paint: 2 3 0 1, optimal at 110
