#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "support/models.hpp"
#include "support/neighbourhoods.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

template <class Cost>
std::vector<any_evaluator<Cost>> on_every_isa(const instance& shop, const model_spec& spec) {
  std::vector<any_evaluator<Cost>> evaluators;
  for (const isa set : {isa::baseline, isa::avx2, isa::avx512}) {
    if (!is_supported(set)) continue;
    if constexpr (std::is_integral_v<Cost>) {
      evaluators.push_back(make_evaluator(shop, spec, set));
    } else {
      evaluators.push_back(make_real_evaluator(shop, spec, set));
    }
  }
  return evaluators;
}

// The reference's idle insertion is slow, so on large cases moves are held to the evaluator's own
// cost of a whole sequence, which the small cases hold to the reference.
template <class Cost>
void check_shop(random_source& random, const instance& shop, const model_spec& spec, int rounds) {
  INFO(describe(spec), ": ", shop.job_count(), " x ", shop.machine_count());
  std::vector<any_evaluator<Cost>> evaluators = on_every_isa<Cost>(shop, spec);
  any_evaluator<Cost> whole = evaluators.front();
  const bool slow = spec.idle && whole.horizon() * std::ssize(shop.jobs()) > 2000;
  std::vector<job_id> sequence = random_sequence(random, shop.job_count());
  if (random.below(2) == 0) {  // Near a good order, bounds are tight and blocks form.
    std::sort(sequence.begin(), sequence.end(), [&](job_id a, job_id b) {
      return std::pair(shop.due(a), a) < std::pair(shop.due(b), b);
    });
  }
  for (int round = 0; round < rounds; ++round) {
    check_round(random, evaluators, sequence, [&](sequence_view jobs) {
      return slow ? whole.cost(jobs) : reference_cost<Cost>(shop, spec, jobs);
    });
  }
}

template <class MakeShop>
void check_all_models(std::uint64_t seed, int rounds, const MakeShop& make_shop) {
  random_source random(seed);
  for (const model_spec& spec : all_models()) {
    check_shop<std::int64_t>(random, make_shop(random, spec), spec, rounds);
  }
  for (const model_spec& spec : real_models()) {
    check_shop<double>(random, make_shop(random, spec), spec, rounds);
  }
}

bool needs_table(const model_spec& spec) {
  return spec.idle &&
         (spec.penalty == penalty_kind::staircase || spec.penalty == penalty_kind::contract);
}

// Moves the whole instance later, until its horizon under `spec` is about `horizon`.
instance ending_at(const instance& shop, const model_spec& spec, ticks horizon) {
  std::vector<job> jobs(shop.jobs().begin(), shop.jobs().end());
  std::vector<machine> machines(shop.machines().begin(), shop.machines().end());
  const timing_kind timing = spec.timing;
  const ticks shift =
      horizon - make_evaluator(shop, {objective_kind::makespan, {}, timing}).horizon();
  for (machine& each : machines) each.ready += shift;
  for (job& each : jobs) {
    each.due = *each.due + shift;
    each.release += shift;
  }
  return instance(jobs, machines);
}

}  // namespace

TEST_CASE("neighbourhoods equal the reference on small shops, down to one job and one machine") {
  for (std::size_t jobs = 1; jobs <= 8; ++jobs) {
    for (const std::size_t machines : {1U, 2U, 4U}) {
      check_all_models(10 * jobs + machines, 2, [&](random_source& random, const model_spec&) {
        return random_shop(random, {jobs, machines});
      });
    }
  }
}

TEST_CASE("neighbourhoods equal the reference at sizes around the lane edges") {
  for (const std::size_t jobs : {9U, 15U, 16U, 17U, 31U, 32U, 33U, 34U, 64U, 65U, 135U}) {
    check_all_models(jobs, jobs > 60 ? 1 : 2, [&](random_source& random, const model_spec& spec) {
      if (!spec.idle) return random_shop(random, {jobs, 1 + random.below(4), 30});
      // Past one block of lanes, idle insertion has no edge of its own.
      return random_shop(random, {std::min<std::size_t>(jobs, 36), 1 + random.below(4), 4});
    });
  }
}

TEST_CASE("neighbourhoods equal the reference at horizons around 2^15, 2^16 and 2^31") {
  for (const int bits : {15, 16, 31}) {
    for (const ticks past : {-1, 0, 40}) {
      const ticks horizon = (ticks{1} << bits) + past;
      check_all_models(static_cast<std::uint64_t>(horizon), 1,
                       [&](random_source& random, const model_spec& spec) {
                         // On one machine, without releases, the horizon is reached.
                         const shop_shape shape{2 + random.below(needs_table(spec) ? 10 : 35),
                                                1 + random.below(2)};
                         const instance shop = random_shop(random, shape);
                         return spec.penalty == penalty_kind::quadratic && bits == 31 &&
                                        spec.objective == objective_kind::earliness_tardiness
                                    ? shop  // Its cost could overflow.
                                    : ending_at(shop, spec, horizon);
                       });
    }
  }
}

TEST_CASE("neighbourhoods equal the reference when deviations and sums need wide lanes") {
  for (const ticks longest : {ticks{1'500}, ticks{200'000}, ticks{40'000'000}, ticks{1} << 33}) {
    check_all_models(static_cast<std::uint64_t>(longest), 1,
                     [&](random_source& random, const model_spec& spec) {
                       ticks most = needs_table(spec) ? 2 : longest;
                       if (spec.penalty == penalty_kind::quadratic) {
                         most = std::min<ticks>(most, 200'000);
                       }
                       return random_shop(random, {2 + random.below(40), 3, most});
                     });
  }
}
