// The MILP and the checkpoints under objectives and timing models that a user has written.

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/ext/mpi/fingerprint.hpp>
#include <flowshop/milp/positional.hpp>

using namespace flowshop;

namespace {

template <combine Combines>
struct late {
  static constexpr combine combines = Combines;
  static constexpr capability holds = capability::regular;
  static constexpr int degree = 1;
  static ticks target(const instance& shop, job_id j) { return shop.due(j); }
  static ticks job_cost(const instance& shop, job_id j, ticks completion) {
    return std::max<ticks>(completion - shop.due(j), 0);
  }
};

struct late_and_long : late<combine::sum> {
  ticks weight = 0;
  [[nodiscard]] ticks last_cost(const instance& /*shop*/, ticks end) const { return weight * end; }
};

// One machine, which is cleaned after job 1.
struct cleaned {
  ticks cleaning = 0;
  static ticks start(const instance& /*shop*/) { return 0; }
  void step(const instance& shop, ticks& free, job_id j, std::span<operation> out) const {
    out[0] = {free, free + shop.time(j, 0)};
    free = out[0].end + (j == 1 ? cleaning : 0);
  }
};

instance two_jobs() { return instance({{.times = {2}, .due = 3}, {.times = {4}, .due = 1}}); }

TEST_CASE("the MILP states a user's linear sum, and says why it cannot state other models") {
  const auto size = [](const any_evaluator<std::int64_t>& model) {
    return positional_milp(model).variables.size();
  };
  const instance shop = two_jobs();
  CHECK(size(evaluator{shop, late<combine::sum>{}, standard{}}) == 4 + 2 + 2);
  CHECK_THROWS_WITH(size(evaluator{shop, late<combine::maximum>{}, standard{}}),
                    doctest::Contains("a sum"));
  CHECK_THROWS_WITH(size(evaluator{shop, late_and_long{{}, 1}, standard{}}),
                    doctest::Contains("a sum"));
  CHECK_THROWS_WITH(size(evaluator{shop, makespan{}, cleaned{1}}), doctest::Contains("stepwise"));
}

TEST_CASE("a checkpoint's fingerprint tells a user's objectives and timing models apart") {
  const instance shop = two_jobs();
  const std::vector<any_evaluator<std::int64_t>> models{
      evaluator{shop, late<combine::sum>{}, standard{}},
      evaluator{shop, late<combine::maximum>{}, standard{}},
      evaluator{shop, late_and_long{{}, 1}, standard{}},
      evaluator{shop, late_and_long{{}, 2}, standard{}},
      evaluator{shop, makespan{}, standard{}},
      evaluator{shop, makespan{}, cleaned{1}},
      evaluator{shop, makespan{}, cleaned{2}}};
  std::set<std::uint64_t> seen;
  for (const auto& model : models) seen.insert(detail::fingerprint(model));
  CHECK(seen.size() == models.size());
}

}  // namespace
