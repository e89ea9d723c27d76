#include <flowshop/io/write_milp.hpp>

#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/milp/positional.hpp>

#include "support/models.hpp"

using namespace flowshop;
using namespace support;

namespace {

milp_model small_model() {
  using enum milp_model::relation;
  return {.variables = {{"x", 0, true}, {"y", 0.25, false}},
          .constraints = {{"one", {{0, -3}, {1, 1}}, at_least, -2}, {"two", {{0, 1}}, equal, 0}},
          .notes = {"A note"}};
}

TEST_CASE("a model is written in the LP and MPS formats") {
  CHECK(to_lp(small_model()) ==
        "\\ A note\nMinimize\n cost: + 0.25 y\nSubject To\n one: - 3 x + 1 y >= -2\n"
        " two: + 1 x = 0\nBinaries\n x\nEnd\n");
  CHECK(to_mps(small_model()) ==
        "* A note\nNAME flowshop FREE\nROWS\n N cost\n G one\n E two\nCOLUMNS\n"
        " M 'MARKER' 'INTORG'\n x one -3\n x two 1\n M 'MARKER' 'INTEND'\n y cost 0.25\n y one 1\n"
        "RHS\n value one -2\nBOUNDS\n UP limit x 1\nENDATA\n");
}

TEST_CASE("in the file's units, times and costs shrink and the assignment stays") {
  const auto model =
      make_evaluator(instance({{.times = {25}, .due = 5, .tardiness_weight = 3}}), {});
  const milp_model scaled = in_file_units(positional_milp(model), {1, 2}, model.traits());
  CHECK(to_lp(scaled).ends_with(
      "cost: + 0.03 late_1\nSubject To\n job_1: + 1 x_1_1 = 1\n position_1: + 1 x_1_1 = 1\n"
      " arrive_1_1: + 1 done_1_1 - 2.5 x_1_1 >= 0\n ready_1_1: + 1 done_1_1 - 2.5 x_1_1 >= 0\n"
      " late_at_1: - 1 done_1_1 + 0.5 x_1_1 + 1 late_1 >= 0\nBinaries\n x_1_1\nEnd\n"));
  CHECK_FALSE(unsafe_range(scaled).has_value());
  CHECK(unsafe_range(rescaled(scaled, 1e9, 1)).has_value());
  CHECK(unsafe_range(rescaled(scaled, 1, 1e9)).has_value());
}

TEST_CASE("a due date that cannot be missed is no large coefficient") {
  const instance shop({{.times = {2}, .due = 1'000'000'000'000}, {.times = {3}, .due = 1}});
  CHECK_FALSE(unsafe_range(positional_milp(make_evaluator(shop, {}))).has_value());
}

TEST_CASE("a job's name stays within one short comment line") {
  const instance shop({{.times = {1}, .name = "a\nEnd\r" + std::string(5000, 'z')}});
  const std::string text = to_lp(positional_milp(make_evaluator(shop, {})));
  CHECK(text.starts_with("\\ x_1_p = 1: position p is job a\\"));
  CHECK(text.find("\nMinimize") == text.find_first_of("\r\n"));
  CHECK(text.find('\n') < 255);
}

TEST_CASE("a MILP is refused for other penalties than linear ones, and past its size") {
  const auto variables = [](const instance& shop, penalty_kind penalty) {
    return positional_milp(make_evaluator(shop, {.penalty = penalty})).variables.size();
  };
  const instance small(std::vector<job>(3, job{.times = {1, 2}}));
  CHECK(variables(small, penalty_kind::linear) == 9 + 6 + 3);
  CHECK_THROWS_AS(variables(small, penalty_kind::quadratic), unsupported);
  CHECK_THROWS_AS(variables(small, penalty_kind::staircase), unsupported);
  const instance large(std::vector<job>(2000, job{.times = {1, 2}}));
  CHECK_THROWS_AS(variables(large, penalty_kind::linear), limit_exceeded);
}

}  // namespace
