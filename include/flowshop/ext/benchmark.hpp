#pragma once

// Times a model's kernels with Google Benchmark.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/evaluate/isa.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/support/random.hpp>
#include <flowshop/timing/models.hpp>

namespace flowshop {
namespace detail {

/// Times `call(model, order, position)`, which costs `sequences` whole sequences. The position
/// jumps about as in a search, so that what the evaluator keeps between calls does not flatter it.
template <class Cost, class Call>
void register_call(const std::string& name, const any_evaluator<Cost>& prototype,
                   std::size_t sequences, Call call) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    any_evaluator<Cost> model = prototype;
    std::vector<job_id> order = all_jobs(model.shop().job_count());
    random_source random(0);
    random.shuffle(order);
    for ([[maybe_unused]] const auto iteration : state) {
      call(model, order, random.below(order.size()));
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(sequences));
  });
}

}  // namespace detail

/// Registers `name`/cost, and `name`/insertions/SET and `name`/swaps/SET for each instruction set
/// that this processor has. Items are sequences costed, so the rates can be compared.
template <class Objective, class Timing = standard>
void register_benchmarks(const std::string& name, const instance& shop, const Objective& objective,
                         const Timing& timing = {}) {
  using model_type = any_evaluator<cost_of<Objective>>;
  const auto cost = [](model_type& model, const std::vector<job_id>& order, std::size_t) {
    benchmark::DoNotOptimize(model.cost(order));
  };
  const auto insertions = [](model_type& model, std::vector<job_id>& order, std::size_t at) {
    const job_id job = order[at];
    const auto gap = order.erase(order.begin() + static_cast<std::ptrdiff_t>(at));
    benchmark::DoNotOptimize(model.insertions(order, job));
    order.insert(gap, job);
  };
  const auto swaps = [](model_type& model, const std::vector<job_id>& order, std::size_t at) {
    benchmark::DoNotOptimize(model.swaps(order, at));
  };

  for (const isa set : {isa::baseline, isa::avx2, isa::avx512}) {
    if (!is_supported(set)) continue;
    const model_type model = evaluator{shop, objective, timing, set};
    if (set == isa::baseline) detail::register_call(name + "/cost", model, 1, cost);
    const auto label = [&](const char* call) { return name + call + std::string(to_string(set)); };
    detail::register_call(label("/insertions/"), model, shop.job_count(), insertions);
    detail::register_call(label("/swaps/"), model, shop.job_count(), swaps);
  }
}

}  // namespace flowshop

#pragma pop_macro("max")
#pragma pop_macro("min")
