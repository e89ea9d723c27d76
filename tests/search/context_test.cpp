#include <doctest/doctest.h>

#include <cstdint>
#include <stdexcept>
#include <vector>

#include <flowshop/evaluate/evaluator.hpp>
#include <flowshop/search/context.hpp>

using namespace flowshop;

namespace {

instance two_jobs() { return instance({{.times = {1}}, {.times = {3}}}); }

}  // namespace

TEST_CASE("`within` lifts its limits when the work throws") {
  search_context<std::int64_t> context(evaluator{two_jobs(), flowtime{}}, {.iteration_limit = 10});
  const auto work = [&] {
    while (context.next_iteration()) continue;
    throw std::range_error("no");
  };
  CHECK_THROWS_AS(context.within({.iterations = 2}, work), std::range_error);
  CHECK(context.limits().iterations == 10);
  CHECK(context.next_iteration());
}

TEST_CASE("a bound above a known cost is an error, whichever comes first") {
  const std::vector<job_id> best{0, 1};
  search_context<std::int64_t> offered(evaluator{two_jobs(), flowtime{}}, {.start = best});
  CHECK_THROWS_WITH_AS(offered.raise_bound(6), doctest::Contains("costs 5"), invalid_input);
  CHECK(offered.best().status == status::feasible);

  search_context<std::int64_t> bounded(evaluator{two_jobs(), flowtime{}}, {});
  bounded.raise_bound(6);
  CHECK_THROWS_AS(bounded.offer(best), invalid_input);
}

TEST_CASE("a bound that is above a cost only by rounding proves it") {
  const auto tenth = [](job_id, ticks time) { return 0.1 * static_cast<double>(time); };
  search_context<double> context(evaluator{two_jobs(), flowtime{tenth}}, {.start = {0, 1}});
  CHECK_THROWS_AS(context.raise_bound(0.500001), invalid_input);
  context.raise_bound(0.5 + 1e-15);
  CHECK(context.best().status == status::optimal);
  CHECK(context.best().lower_bound == context.best().cost);
}
