// All insertions of one job, with no pruning, by the evaluator and by a plain scalar loop. Each
// benchmark checks that the two agree, times them in turn, and reports the ratio. `share` is how
// much of the processor's peak goes into the recurrence of a standard line: a maximum and a sum for
// each operation that has to be timed, in full vectors.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/evaluate/kernels/simd.hpp>
#include <flowshop/evaluate/model.hpp>
#include <flowshop/plant.hpp>
#include <flowshop/support/random.hpp>

#include "list_baseline.hpp"
#include "real_baseline.hpp"
#include "scalar_baseline.hpp"

namespace {

using namespace flowshop;
using bench::line_rule;
using bench::scalar_baseline;
using scan = std::function<scalar_baseline::costs(job_id)>;

// Times from 1 to 99, and due dates from 30% to 90% of a typical makespan, the jobs in their order.
instance make_shop(std::size_t count, std::size_t machines) {
  random_source random(count);
  const auto span = static_cast<ticks>(55 * (count + machines));
  std::vector<job> jobs(count);
  for (job& each : jobs) {
    for (std::size_t k = 0; k < machines; ++k) each.times.push_back(random.between(1, 99));
    each.due = random.between(span * 3 / 10, span * 9 / 10);
  }
  return instance(jobs);
}

// The same with ten families and set-ups up to 50, lags from up to 20 to up to 100 more, buffers of
// up to two places, or a break of 60 in every 480, which a third of the machines cannot resume.
template <line_rule Rule>
instance make_real_shop(std::size_t count, std::size_t machines) {
  const instance plain = make_shop(count, machines);
  random_source random(machines);
  std::vector<job> jobs(plain.jobs().begin(), plain.jobs().end());
  std::vector<machine> line(machines);
  const std::vector<std::string> families{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j"};
  for (job& each : jobs) {
    each.family = families[random.below(families.size())];
    for (std::size_t k = 1; Rule == line_rule::lags && k < machines; ++k) {
      each.min_lags.push_back(random.between(0, 20));
      each.max_lags.emplace_back(each.min_lags.back() + random.between(0, 100));
    }
  }
  for (std::size_t k = 0; k < machines; ++k) {
    for (std::size_t a = 0; Rule == line_rule::setups && a < families.size(); ++a) {
      std::vector<ticks>& row = line[k].setups.emplace_back(families.size());
      for (std::size_t b = 0; b < row.size(); ++b) row[b] = a == b ? 0 : random.between(1, 50);
    }
    if (Rule == line_rule::buffers && k + 1 < machines) line[k].buffer = random.below(3);
    const auto span = static_cast<ticks>(80 * (count + machines));
    for (ticks from = random.between(0, 420); Rule == line_rule::breaks && from < span;
         from += 480) {
      line[k].breaks.push_back({from, from + 60});
    }
    line[k].resumes = k % 3 != 1;
  }
  return instance(jobs, line, families);
}

// The same with one shift of 480 a day on all machines, and due dates as far into the work.
instance make_shift_shop(std::size_t count, std::size_t machines) {
  const instance plain = make_shop(count, machines);
  std::vector<job> jobs(plain.jobs().begin(), plain.jobs().end());
  for (job_id j = 0; j < count; ++j) jobs[j].due = (plain.due(j) / 480 * 1440) + 480;
  machine shifts;
  for (ticks day = 0; 480 * day < static_cast<ticks>(80 * (count + machines)); ++day) {
    shifts.breaks.push_back({(1440 * day) + 480, 1440 * (day + 1)});
  }
  return instance(jobs, std::vector<machine>(machines, shifts));
}

double seconds_per_call(const scan& run, job_id job, int calls) {
  const auto began = std::chrono::steady_clock::now();
  for (int call = 0; call < calls; ++call) benchmark::DoNotOptimize(run(job).data());
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() / calls;
}

// Maxima and sums that keep every vector unit busy.
struct peak_kernel {
  static constexpr int rounds = 1000;
  static constexpr int chains = 12;

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(std::uint16_t* data) {
    using V = detail::vec<std::uint16_t, Bytes>;
    constexpr std::size_t lanes = Bytes / 2;
    V clocks[chains];
    V floor;
    V time;
    detail::load(clocks, data);
    detail::load(floor, data + (chains * lanes));
    detail::load(time, data + ((chains + 1) * lanes));
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (V& clock : clocks) {
        detail::raise_to(clock, floor);
        clock += time;
      }
    }
    detail::store(data, clocks);
  }
};

// The least time for one vector of operations.
double peak_seconds(isa set) {
  std::vector<std::uint16_t> data(512, 1);
  double least = 1;
  for (int trial = 0; trial < 200; ++trial) {
    const auto began = std::chrono::steady_clock::now();
    detail::kernel_for<peak_kernel>(set)(data.data());
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
    least = std::min(least, taken.count());
  }
  return least / peak_kernel::rounds / peak_kernel::chains;
}

// The two take turns of about 5 ms, and each is credited with its median turn, so that a noisy
// moment or a change of clock speed cannot favour either.
void compare(benchmark::State& state, const scan& library, const scan& scalar, job_id job,
             double peak) {
  const scalar_baseline::costs ours = library(job);
  const scalar_baseline::costs theirs = scalar(job);
  if (!std::equal(ours.begin(), ours.end(), theirs.begin(), theirs.end())) {
    state.SkipWithError("the evaluator and the scalar loop disagree");
    return;
  }
  const scan* runs[] = {&library, &scalar};
  std::vector<double> turns[2];
  for (int side = 0; side < 2; ++side) turns[side].push_back(seconds_per_call(*runs[side], job, 3));
  for ([[maybe_unused]] auto iteration : state) {
    for (int side = 0; side < 2; ++side) {
      const int calls = 1 + static_cast<int>(0.005 / turns[side].back());
      turns[side].push_back(seconds_per_call(*runs[side], job, calls));
    }
    state.SetIterationTime(turns[0].back());
  }
  for (std::vector<double>& times : turns) std::sort(times.begin(), times.end());
  state.counters["scalar_us"] = 1e6 * turns[1][turns[1].size() / 2];
  if (peak > 0) state.counters["share"] = peak / turns[0][0];
  state.counters["ratio"] = turns[1][turns[1].size() / 2] / turns[0][turns[0].size() / 2];
}

template <class Baseline = scalar_baseline, class Objective, class Timing, class Scalar>
void add(const std::string& name, Objective objective, Timing timing, Scalar scalar,
         instance (*make)(std::size_t, std::size_t) = make_shop) {
  for (const auto& size : {std::pair{50U, 10U}, std::pair{100U, 20U}, std::pair{350U, 50U}}) {
    for (const isa set : {isa::avx512, isa::avx2, isa::baseline}) {
      if (!is_supported(set)) continue;
      const std::string title = name + "/" + std::to_string(size.first) + "x" +
                                std::to_string(size.second) + "/" + std::string(to_string(set));
      const auto run = [=](benchmark::State& state) {
        const instance shop = make(size.first, size.second);
        std::vector<job_id> rest(size.first);
        for (job_id j = 0; j < rest.size(); ++j) rest[j] = j;
        std::sort(rest.begin(), rest.end(), [&](job_id a, job_id b) {
          return std::pair(shop.due(a), a) < std::pair(shop.due(b), b);
        });
        const job_id job = rest[rest.size() / 2];
        std::erase(rest, job);
        evaluator model{shop, objective, timing, set};
        Baseline plain(shop, rest);
        // Taillard's method times each operation once, and adds a tail to it.
        const double operations =
            size.first * size.second * (model.traits().last_term ? 2 : (size.first + 1) / 2.0);
        const auto lanes = static_cast<double>(detail::model_of(model).lanes.count);
        const bool standard_line = model.traits().has(capability::classical);
        compare(
            state, [&](job_id j) { return model.insertions(rest, j); },
            [&](job_id j) { return scalar(plain, j); }, job,
            standard_line ? operations / lanes * peak_seconds(set) : 0);
      };
      benchmark::RegisterBenchmark(title.c_str(), run)
          ->UseManualTime()
          ->Iterations(21)
          ->Unit(benchmark::kMicrosecond);
    }
  }
}

// Stages of three machines, and one of two.
template <class Objective>
void add_lists(const std::string& name, Objective objective) {
  for (const auto& size : {std::pair{40U, 5U}, std::pair{120U, 10U}, std::pair{240U, 20U}}) {
    for (const isa set : {isa::avx2, isa::baseline}) {
      if (!is_supported(set)) continue;
      const auto run = [=](benchmark::State& state) {
        const instance plain = make_shop(size.first, size.second);
        std::vector<job> jobs(plain.jobs().begin(), plain.jobs().end());
        for (job_id j = 0; j < jobs.size(); ++j) jobs[j].due = plain.due(j) / 2;
        std::vector<machine> stages(size.second, {.count = 3});
        stages[size.second / 2].count = 2;
        const instance shop(jobs, stages);
        std::vector<job_id> rest = detail::all_jobs(size.first - 1);
        any_evaluator model = plan_evaluator(plant(shop), objective, standard{}, set).lists();
        bench::list_baseline scalar(shop, rest);
        compare(
            state, [&](job_id j) { return model.insertions(rest, j); },
            [&](job_id j) {
              return scalar.insertions(j, Objective::kind == objective_kind::tardiness);
            },
            size.first - 1, 0);
      };
      const std::string title =
          detail::message({name, "/", size.first, "x", size.second, "/", to_string(set)});
      benchmark::RegisterBenchmark(title.c_str(), run)
          ->UseManualTime()
          ->Iterations(21)
          ->Unit(benchmark::kMicrosecond);
    }
  }
}

template <line_rule Rule, class Timing>
void add_real(const std::string& name, Timing timing,
              instance (*make)(std::size_t, std::size_t) = make_real_shop<Rule>) {
  using baseline = bench::real_baseline<Rule>;
  add<baseline>(name, tardiness{linear{}}, timing, std::mem_fn(&baseline::tardiness), make);
}

template <class Penalty>
auto sum_of(Penalty penalty) {
  return [penalty](scalar_baseline& plain, job_id job) {
    return plain.sum(job, [&](int late) { return penalty(0, std::max(late, 0)); });
  };
}

}  // namespace

int main(int argc, char** argv) {
  const auto fee = [](job_id, ticks late) { return late == 0 ? 0 : 500 + (20 * late); };
  add("tardiness", tardiness{linear{}}, standard{}, sum_of(linear{}));
  add("quadratic", tardiness{quadratic{}}, standard{}, sum_of(quadratic{}));
  add("lambda", tardiness{fee}, standard{}, sum_of(fee));
  add("makespan", makespan{}, standard{}, std::mem_fn(&scalar_baseline::makespan));
  add("no-wait", tardiness{linear{}}, no_wait{}, std::mem_fn(&scalar_baseline::no_wait_tardiness));
  add("idle", earliness_tardiness{linear{}}, idle_inserted{standard{}},
      [](scalar_baseline& plain, job_id job) { return plain.idle(job, false); });
  add("idle-no-wait", earliness_tardiness{linear{}}, idle_inserted{no_wait{}},
      [](scalar_baseline& plain, job_id job) { return plain.idle(job, true); });
  add_real<line_rule::setups>("set-ups", with_setups{});
  add_real<line_rule::lags>("lags", with_lags{});
  add_real<line_rule::buffers>("buffers", with_buffers{});
  add_real<line_rule::breaks>("breaks", with_breaks{});
  add_real<line_rule::breaks>("shifts", with_breaks{}, make_shift_shop);
  add_lists("lists", makespan{});
  add_lists("lists-tardiness", tardiness{linear{}});
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
