#include <string>

#include <doctest/doctest.h>

#include <flowshop/ext/json.hpp>
#include <flowshop/io.hpp>

#include "io/reading.hpp"

using namespace flowshop;

namespace {

instance_file read_json(const std::string& text) {
  return parse_instance(text, {.json = json_reader});
}

template <class Error = invalid_input>
void check_json_refused(const std::string& text, std::initializer_list<std::string_view> parts) {
  support::check_refused<Error>(text, parts, {.json = json_reader});
}

}  // namespace

TEST_CASE("a JSON instance needs only times") {
  CHECK(read_json(R"({"jobs": [{"times": [4, 3], "due": null}]})").shop ==
        instance({job{.times = {4, 3}}}));
  CHECK(read_json("// May\n"
                  R"({"jobs": [{"times": [4]}]})")
            .format == file_format::json);
  support::check_refused(R"({"jobs": [{"times": [4, 3]}]})", {"json_reader"});
}

TEST_CASE("JSON decimals are scaled exactly, whichever comes first") {
  const instance_file file = read_json(
      "\xEF\xBB\xBF"
      R"({"machines": [{"name": "Saw", "ready": 1}, "Paint"], "format": "flowshop/1",
          "jobs": [{"name": 7, "times": [4, 0.1], "due": -9, "release": 2e0, "lags": [0.07],
                    "tardiness_weight": 2.5}]})");
  CHECK(file.units == units{2, 1});
  CHECK(file.shop ==
        instance({job{{400, 10}, -900, 25, 10, 200, {7}, "7"}}, {{"Saw", 100}, {"Paint", 0}}));
}

TEST_CASE("an instance survives being written as JSON and read") {
  random_source random(3);
  for (int round = 0; round < 500; ++round) {
    const instance shop = support::awkward_shop(random);
    const units unit{round % 4, round % 3};
    const std::string text = instance_json(shop, unit);
    INFO(text);
    REQUIRE(read_json(text).shop == shop);
    REQUIRE(read_json(text).units == unit);
  }
}

TEST_CASE("a mistake in JSON is refused with its line and its path") {
  const auto second_job = [](const std::string& members) {
    return "{\"jobs\": [{\"name\": \"A\", \"times\": [1, 2]},\n{" + members + "}\n]}";
  };
  check_json_refused(second_job(R"("times": [1, 2], "deu": 3)"),
                     {"line 2: jobs[1].deu", "\"due\""});
  check_json_refused(second_job(R"("times": [1, "2"])"), {"line 2: jobs[1].times[1]", "a number"});
  check_json_refused(second_job(R"("times": [1, -2])"), {"line 2", "-2", "negative"});
  check_json_refused(second_job(R"("times": [[1], 2])"), {"jobs[1].times[0]", "a number"});
  check_json_refused(second_job(R"("times": [1])"), {"line 2: jobs[1]", "1 time for 2"});
  check_json_refused(second_job(R"("times": [1, 2], "lags": [1, 2])"), {"line 2", "2 lags"});
  check_json_refused(second_job(R"("due": 1, "due": 2)"), {"jobs[1].due", "twice"});
  check_json_refused(second_job(R"("name": "A")"), {"line 2", "\"A\"", "twice"});
  check_json_refused(second_job(R"("due": 3)"), {"line 2", "\"times\""});
  check_json_refused(second_job(R"("times": [1, 2],)"), {"line 2", "not valid JSON"});
  check_json_refused("{\"jobs\": [\n{\"times\": [1", {"line 2", "cut off"});
  check_json_refused("[[1, 2]]", {"top level", "an object"});
  check_json_refused("{}", {"\"jobs\""});
}

TEST_CASE("a newer format is named as the cause, wherever the key stands") {
  check_json_refused(R"({"shifts": 2, "format": "flowshop/2"})", {"flowshop/2", "newer"});
  check_json_refused(R"({"format": "flowshop-result/1"})", {"must be \"flowshop/1\""});
  CHECK_THROWS_WITH(static_cast<void>(json_sequence_reader(R"({"format": "flowshop-result/2"})")),
                    doctest::Contains("newer"));
}

TEST_CASE("deep nesting is refused") {
  check_json_refused<limit_exceeded>("{\"jobs\": " + std::string(100'000, '['), {"limit of 32"});
}
