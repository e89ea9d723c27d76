#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/io.hpp>

#include "reading.hpp"

using namespace flowshop;

namespace {

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

instance two_jobs(const std::string& name) {
  return instance({{.times = {2, 6}, .due = 20, .lags = {1}, .name = name},
                   {.times = {3, 1}, .due = 5, .name = "B"}},
                  {{.name = "Cut"}, {.name = "Weld"}});
}

template <class Timing>
std::string chart(const Timing& timing, const std::vector<ticks>& completions = {}) {
  const line rules(two_jobs("A"), timing);
  return gantt_svg(rules, rules.timetable(std::vector<job_id>{0, 1}, completions));
}

}  // namespace

TEST_CASE("decimal text is exact and has no trailing zeros") {
  CHECK(decimal_text(3925, 2) == "39.25");
  CHECK(decimal_text(-5, 3) == "-0.005");
  CHECK(decimal_text(1000, 2) == "10");
  CHECK(decimal_text(0, 4) == "0");
  CHECK(decimal_text(INT64_MIN, 20) == "-0.09223372036854775808");
  const model_traits squared{.objective = objective_kind::tardiness, .degree = 2};
  CHECK(units{2, 1}.cost(std::int64_t{15625}, squared) == "0.15625");
  CHECK(units{}.cost(2.5, squared) == "2.5");
}

TEST_CASE("an instance survives being written as a table and read") {
  random_source random(1);
  for (int round = 0; round < 1000; ++round) {
    const instance shop = support::awkward_shop(random);
    const units unit{round % 4, round % 3};
    const std::string text = instance_csv(shop, unit);
    INFO(text);
    const instance_file again = parse_instance(text);
    REQUIRE(again.shop == shop);
    REQUIRE(again.units == unit);
  }
}

TEST_CASE("a sequence survives being written as a list or a timetable and read") {
  random_source random(2);
  for (int round = 0; round < 500; ++round) {
    const instance shop = support::awkward_shop(random);
    std::vector<job_id> order = detail::all_jobs(shop.job_count());
    random.shuffle(order);
    const std::string table = timetable_csv(shop, line(shop, standard{}).timetable(order));
    INFO(table);
    REQUIRE(parse_sequence(shop, sequence_text(shop, order)) == order);
    REQUIRE(detail::sequence_in_file(shop, table, nullptr) == order);
  }
}

TEST_CASE("a sequence must name each job once") {
  const auto parse = [](const char* list) { return parse_sequence(two_jobs("Ng, J."), list); };
  CHECK(parse(" B , \"Ng, J.\"") == std::vector<job_id>{1, 0});
  CHECK_THROWS_WITH(parse("B"), "the sequence leaves out job Ng, J.");
  CHECK_THROWS_WITH(parse("B,B"), "the sequence holds job B twice");
  CHECK_THROWS_WITH(parse("B,Ng, J."), doctest::Contains("no job is named \"Ng\""));
}

TEST_CASE("a name is no formula in a table, no markup in a chart and no command to a terminal") {
  const std::vector<job_id> order{0, 1};
  const line sum(two_jobs("=SUM(A1,A2)"), standard{});
  CHECK(timetable_csv(sum.shop(), sum.timetable(order), {1, 0}) ==
        "job,start Cut,end Cut,start Weld,end Weld,due,earliness,tardiness\n"
        "\"'=SUM(A1,A2)\",0,0.2,0.2,0.8,2,1.2,0\nB,0.2,0.5,0.8,0.9,0.5,0,0.4\n");
  const line markup(two_jobs("<script>&\x01"), standard{});
  const std::string svg = gantt_svg(markup, markup.timetable(order), {.title = "\"><script>"});
  CHECK(has(svg, "&#60;script&#62;&#38;\\u0001 on Cut: 0 to 2"));
  CHECK_FALSE(has(svg, "<script"));
  CHECK(printable("a\x1B[2J\n\xFF\xC2\x9Bü") == "a\\u001b[2J\\u000a\uFFFD\\u009bü");
  CHECK(printable("äöüß", 3) == "äö…");
  CHECK(display_width("日本ü") == 5);
}

TEST_CASE("each of hundreds of jobs has a colour of its own") {
  std::set<std::string> colours;
  for (std::size_t i = 0; i < 1080; ++i) colours.insert(detail::pastel(i));
  CHECK(colours.size() == 1080);
}

TEST_CASE("a chart shows the waits that its timetable has, and no others") {
  const std::string plain = chart(standard{});
  CHECK(has(plain, "A: due 20, ends 8, 12 early"));
  CHECK(has(plain, "B: due 5, ends 9, 4 late"));
  for (const char* wait : {"idle", "blocking", "lag"}) CHECK_FALSE(has(plain, wait));
  CHECK(has(chart(blocking{}), "B: blocking from 5 to 8"));
  CHECK(has(chart(exact_lags{}), "A: lag 1"));
  CHECK_FALSE(has(chart(no_wait{}), "idle"));
  CHECK(has(chart(standard{}, {12, 13}), "A: inserted idle time from 2 to 6"));
  CHECK_FALSE(has(chart(standard{}, {12, 13}), "B: inserted"));
  CHECK(has(chart(no_wait{}, {12, 13}), "A: inserted idle time from 0 to 4"));
  CHECK_THROWS_AS(static_cast<void>(gantt_svg(line(two_jobs("A"), standard{}), {})), invalid_input);
}
