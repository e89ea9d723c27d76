// What does your penalty cost in the kernels? This times it beside a built-in one.

#include <algorithm>
#include <cstdint>

#include <benchmark/benchmark.h>

#include <flowshop/ext/benchmark.hpp>
#include <flowshop/flowshop.hpp>
#include <flowshop/io.hpp>

namespace {

struct capped {
  std::int64_t operator()(flowshop::job_id /*job*/, flowshop::ticks late) const {
    return std::min<std::int64_t>(20 * late, 5000);
  }
};

}  // namespace

int main(int argc, char** argv) {
  const auto shop =
      flowshop::generate(flowshop::just_in_time_recipe{.jobs = 100, .machines = 20}, 1);
  flowshop::register_benchmarks("capped", shop, flowshop::tardiness{capped{}});
  flowshop::register_benchmarks("linear", shop, flowshop::tardiness{flowshop::linear{}});

  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
