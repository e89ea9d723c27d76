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
