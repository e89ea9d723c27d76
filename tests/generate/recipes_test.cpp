#include <flowshop/generate/recipes.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

using namespace flowshop;

namespace {

using extent = std::pair<std::int64_t, std::int64_t>;

template <class Field>
extent extent_of(const instance& shop, const Field& field) {
  std::vector<std::int64_t> values;
  for (const job& each : shop.jobs()) values.push_back(field(each));
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return {*least, *most};
}

ticks last_time(const job& each) { return each.times.back(); }
ticks due_date(const job& each) { return each.due.value(); }

TEST_CASE("each recipe draws from the whole of its paper's ranges") {
  const instance weighted = generate(weighted_tardiness_recipe{10'000, 2}, 1);
  CHECK(extent_of(weighted, last_time) == extent(0, 99));
  CHECK(extent_of(weighted, due_date) == extent(0, 999));
  CHECK(extent_of(weighted, [](const job& each) { return each.tardiness_weight; }) == extent(0, 9));
  CHECK(extent_of(generate(makespan_recipe{2000, 3}, 1), last_time) == extent(0, 99));
  CHECK(extent_of(generate(common_due_date_recipe{2000, 50}, 1), last_time) == extent(1, 50));
  CHECK(extent_of(generate(just_in_time_recipe{2000, 3}, 1), last_time) == extent(1, 100));
  const instance lagged = generate(exact_lags_recipe{2000, 3}, 1);
  CHECK(extent_of(lagged, last_time) == extent(20, 50));
  CHECK(extent_of(lagged, [](const job& each) { return each.lags.at(1); }) == extent(0, 100));
}

TEST_CASE("due dates follow the load, or the bound on the makespan") {
  CHECK(extent_of(generate(common_due_date_recipe{40, 1, 0.75}, 1), due_date) == extent(30, 30));
  const instance shop = generate(exact_lags_recipe{2000, 3, 0.6, 0.5}, 1);
  const auto bound = static_cast<double>(taillard_bound(line(shop, exact_lags{})));
  const auto [least, most] = extent_of(shop, due_date);
  CHECK(static_cast<double>(least) / bound == doctest::Approx(0.15).epsilon(0.002));
  CHECK(static_cast<double>(most) / bound == doctest::Approx(0.65).epsilon(0.002));
}

TEST_CASE("a seed gives one instance everywhere, and another seed another") {
  // SplitMix64 from 0 begins with 16294208416658607535 and 7960286522194355700.
  CHECK(generate(makespan_recipe{1, 2}, 0).jobs()[0].times == std::vector<ticks>{35, 0});
  CHECK(generate(exact_lags_recipe{}, 5) == generate(exact_lags_recipe{}, 5));
  CHECK_FALSE(generate(exact_lags_recipe{}, 5) == generate(exact_lags_recipe{}, 6));
}

TEST_CASE("a recipe without meaning, or past the limits, is refused") {
  const auto draw = [](const auto& recipe) { return generate(recipe, 1).job_count(); };
  CHECK_THROWS_AS(draw(makespan_recipe{.jobs = 0}), invalid_input);
  CHECK_THROWS_AS(draw(exact_lags_recipe{.machines = 0}), invalid_input);
  CHECK_THROWS_AS(draw(exact_lags_recipe{.max_lag = -1}), invalid_input);
  CHECK_THROWS_AS(draw(common_due_date_recipe{.max_time = 0}), invalid_input);
  CHECK_THROWS_AS(draw(just_in_time_recipe{.range = -1}), invalid_input);
  CHECK_THROWS_AS(draw(just_in_time_recipe{.jobs = limits::jobs + 1}), limit_exceeded);
  CHECK_THROWS_AS(draw(common_due_date_recipe{100, limits::value, 1}), limit_exceeded);
}

}  // namespace
