#include <flowshop/search/improve/chain_moves.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <doctest/doctest.h>

#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/shops.hpp"

using namespace flowshop;
using namespace support;

namespace {

TEST_CASE("two blocks change places round the jobs between them") {
  const std::vector<job_id> from{0, 1, 2, 3, 4, 5, 6};
  std::vector<job_id> to = from;
  detail::block_exchange{1, 3, 5, 6}.apply(from, to.data());
  CHECK(to == std::vector<job_id>{0, 5, 3, 4, 1, 2, 6});
  to = from;
  detail::block_exchange{0, 0, 5, 7}.apply(from, to.data());
  CHECK(to == std::vector<job_id>{5, 6, 0, 1, 2, 3, 4});
}

TEST_CASE("the moves that estimates propose under idle time are mostly gains") {
  random_source random(11);
  for (const model_spec& spec : all_models()) {
    if (!spec.idle || spec.objective != objective_kind::earliness_tardiness) continue;
    if (spec.penalty != penalty_kind::linear && spec.penalty != penalty_kind::quadratic) continue;
    INFO(describe(spec));
    int proposed = 0;
    int gains = 0;
    for (int round = 0; round < 10; ++round) {
      const instance shop = random_shop(random, {.jobs = 12});
      auto model = make_evaluator(shop, spec);
      const std::vector<job_id> jobs = random_sequence(random, shop.job_count());
      const std::int64_t cost = reference_cost(shop, spec, jobs);
      detail::chain_moves<std::int64_t> estimates(detail::model_of(model));
      estimates.read(jobs, model.completions(jobs));
      for (std::size_t position = 0; position + 2 <= jobs.size(); ++position) {
        const std::size_t length = 1 + random.below(2);
        const auto move = estimates.best(position, length, random.below(3), jobs.size());
        if (!move) continue;
        std::vector<job_id> moved = jobs;
        move->apply(jobs, moved.data());
        REQUIRE(std::ranges::is_permutation(moved, jobs));
        ++proposed;
        gains += reference_cost(shop, spec, moved) < cost ? 1 : 0;
      }
    }
    CHECK(proposed >= 55);
    CHECK(gains * 10 >= proposed * 8);
  }
}

}  // namespace
