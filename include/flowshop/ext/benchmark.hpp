#pragma once

// Times a model's kernels with Google Benchmark.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <cstddef>
#include <cstdint>
#include <string>

#include <benchmark/benchmark.h>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/evaluate/isa.hpp>
#include <flowshop/ext/benchmark/workload.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/timing/models.hpp>

namespace flowshop {

class plant;
template <class Cost>
class plan_evaluator;

namespace detail {

/// `make(set)` gives the evaluator for an instruction set. A line also `has_loops` to compare with.
template <class Objective, class Make>
void register_calls(const std::string& name, const Objective& objective, bool has_loops,
                    const Make& make) {
  using calls = workload<Objective>;
  for (const isa set : {isa::baseline, isa::avx2, isa::avx512}) {
    if (!is_supported(set)) continue;
    const any_evaluator<cost_of<Objective>> model = make(set);
    const auto add = [&](const std::string& row, auto call, std::size_t sequences) {
      const bool pruned = row.starts_with("/best_");
      benchmark::RegisterBenchmark((name + row).c_str(), [=](benchmark::State& state) {
        calls work(model, objective);
        if (pruned) work.improve();
        for ([[maybe_unused]] const auto iteration : state) {
          benchmark::DoNotOptimize((work.*call)());
        }
        state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(sequences));
      });
    };
    const std::size_t jobs = model.shop().job_count();
    if (set == isa::baseline) add("/cost", &calls::cost, 1);
    if (set == isa::baseline && has_loops) {
      if (!model.traits().idle) add("/cost/scalar", &calls::scalar_cost, 1);
      add("/insertions/scalar", &calls::scalar_insertions, jobs);
    }
    const std::string suffix(to_string(set));
    add("/insertions/" + suffix, &calls::insertions, jobs);
    add("/swaps/" + suffix, &calls::swaps, jobs - 1);
    add("/best_insertion/" + suffix, &calls::best_insertion, jobs);
    add("/best_move/" + suffix, &calls::best_move, jobs - 1);
    add("/best_swap/" + suffix, &calls::best_swap, jobs - 1);
  }
}

}  // namespace detail

/// Registers `name`/cost, and for each instruction set that this processor has `name`/CALL/SET for
/// insertions, swaps, best_insertion, best_move and best_swap. `name`/cost/scalar and
/// `name`/insertions/scalar are plain loops to compare with. Items are sequences costed or ruled
/// out, so the rates can be compared.
template <class Objective, class Timing = standard>
void register_benchmarks(const std::string& name, const instance& shop, const Objective& objective,
                         const Timing& timing = {}) {
  detail::register_calls(name, objective, true,
                         [&](isa set) { return evaluator{shop, objective, timing, set}; });
}

/// The same, but for the plain loops, on the `lists` of a plant with overtaking. It needs
/// <flowshop/plant.hpp>.
template <class Objective, class Timing = standard>
void register_benchmarks(const std::string& name, const plant& stages, const Objective& objective,
                         const Timing& timing = {}) {
  detail::register_calls(name, objective, false, [&](isa set) {
    return plan_evaluator<cost_of<Objective>>(stages, objective, timing, set).lists();
  });
}

}  // namespace flowshop

#pragma pop_macro("max")
#pragma pop_macro("min")
