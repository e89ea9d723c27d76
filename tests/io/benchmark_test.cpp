#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/generate/taillard.hpp>
#include <flowshop/io/read.hpp>

#include "reading.hpp"

using namespace flowshop;
using support::check_refused;

namespace {

instance three_jobs() {
  return instance({{.times = {4, 8}}, {.times = {5, 9}}, {.times = {6, 7}}});
}

void check_read(const std::string& text, file_format format, const instance& expected,
                const read_options& options = {}) {
  INFO(text.substr(0, 200));
  const instance_file file = parse_instance(text, options);
  CHECK(file.format == format);
  CHECK(file.shop == expected);
}

std::string taillard_block(const std::string& rows) {
  return "number of jobs, number of machines, initial seed, upper bound and lower bound :\r\n"
         "   3   2   12345   30   28\r\nprocessing times :\r\n" +
         rows;
}

// 125 instances of 40 jobs, in which job j of instance i takes 60 + j, weighs 3 and is due at i.
std::string wt_file() {
  std::string text;
  for (int i = 0; i < 125 * 120; ++i) {
    const int value = i % 120 < 40 ? 60 + (i % 120) : i % 120 < 80 ? 3 : 1 + (i / 120);
    text += std::to_string(value) + (i % 20 == 19 ? "\n" : "  ");
  }
  return text;
}

}  // namespace

TEST_CASE("Taillard's files are read with their text, bare, or with a row per job") {
  const std::string rows = " 4 5 6\r\n 8 9 7\r\n";
  for (const std::string& text : {taillard_block(rows), "3 2\n" + rows, "3 2 12345 30 28\n" + rows,
                                  "\xEF\xBB\xBF# mine\n3\t2\n\n" + rows, "My shop\n3 2\n" + rows,
                                  std::string("3 2\n4 8\n5 9\n6 7")}) {
    check_read(text, file_format::taillard, three_jobs());
  }
  const std::string two = taillard_block("1 1 1\n1 1 1\n") + taillard_block(rows);
  check_read(two, file_format::taillard, three_jobs(), {.index = 2});
  check_refused(two, {"read_options::index is 3", "2 instances"}, {.index = 3});
  CHECK(parse_instance("2 2\n1 2\n3 4").shop.jobs()[0].times == std::vector<ticks>{1, 3});
}

TEST_CASE("pairs of machine and time are read with machines from 0 or 1") {
  const std::string pairs = "3 2\n0 4 1 8\n0 5 1 9\n0 6 1 7\n";
  check_read(pairs, file_format::vrf, three_jobs());
  check_read("3 2\n1 4 2 8\n1 5 2 9\n1 6 2 7", file_format::vrf, three_jobs());
  check_read(pairs + "Reldue\n-1 20 -1 2\n3 -1 4 -1\n-1 9 -1 1\nLB 12\n", file_format::vrf,
             instance({{.times = {4, 8}, .due = 20, .tardiness_weight = 2},
                       {.times = {5, 9}, .earliness_weight = 4, .release = 3},
                       {.times = {6, 7}, .due = 9}}));
  check_read(
      "Some prose, 2 lines\n1 of them odd\n+++\ninstance one\n+++\nA 1x1 shop\n1 1\n0 5\n+++\n"
      "instance two\n+++\nA 3x2 shop\n" +
          pairs + "+++ END +++",
      file_format::orlib, three_jobs(), {.index = 2});
  check_refused("3 2\n0 4 1 8\n1 5 0 9\n0 6 1 7", {"machine 1", "one order", "line 3"});
}

TEST_CASE("twice as many jobs as machines are told from pairs") {
  CHECK(parse_instance("4 2\n0 4 1 8\n0 5 1 9\n").format == file_format::taillard);
  CHECK(parse_instance("4 2\n0 4 1 8\n0 5 1 9\n0 1 1 1\n0 2 1 2").format == file_format::vrf);
}

TEST_CASE("Vallada's layout has its due dates first") {
  check_read("3\n2\n20\t-1\t9\t\n4\t8\t\n5\t9\t\n6\t7\t\n", file_format::vallada,
             instance({{.times = {4, 8}, .due = 20},
                       {.times = {5, 9}, .due = -1},
                       {.times = {6, 7}, .due = 9}}));
}

TEST_CASE("a common due date is the factor times the total time, rounded down exactly") {
  const std::string text = "2\n1\n9 9 9\n2\n60 2 3\n40 4 5\n";
  // As doubles, 0.29 x 100 is just below 29.
  check_read(text, file_format::sch, instance({{{60}, 29, 3, 2}, {{40}, 29, 5, 4}}),
             {.index = 2, .due_factor = 0.29});
  check_refused(text, {"read_options::due_factor"});
  check_refused("3 2\n4 5 6\n8 9 7", {"read_options::due_factor", "taillard"}, {.due_factor = 0.2});
}

TEST_CASE("a weighted tardiness file has 125 instances and no header") {
  const std::string text = wt_file();
  const instance shop = parse_instance(text, {.index = 125}).shop;
  CHECK(shop.job_count() == 40);
  CHECK(shop.jobs()[39] == job{.times = {99}, .due = 125, .tardiness_weight = 3, .name = "40"});
  check_refused(text.substr(0, text.find('\n', 9000)), {"cut off"});
}

TEST_CASE("a damaged benchmark file is refused with its line") {
  check_refused("3 2\n4 5 6\n", {"line 2", "cut off"});
  check_refused("3 2\n4 5 6\n8 9\n", {"line 3", "expected 3"});
  check_refused("3 2\n4 5 6\n8 x 7\n", {"line 3", "\"x\""});
  check_refused("3 2\n4 -5 6\n8 9 7\n", {"line 2", "\"-5\"", "negative"});
  check_refused("3 2\n4 5 6\n8 9 7\n1 2 3\n", {"line 4", "follows the last job"});
  check_refused("0 2\n4 5 6\n", {"line 1", "number of jobs"});
  check_refused("4 2\n4 8\n5 9\n6 7\n", {"line 4", "cut off"});
  check_refused("3\n2\n20 1 9\n4 8\n5 9\n", {"line 5", "cut off"});
  check_refused("1000000 200\n1 2 3\n", {"line 2", "expected 1000000"});
  check_refused<limit_exceeded>("3000000000 3000000000\n1 2 3\n", {"line 1", "limit"});
  CHECK_THROWS_WITH(static_cast<void>(read_instance("no/such.txt")),
                    "no/such.txt: cannot read it: No such file or directory");
}

TEST_CASE("Taillard's generator gives his first instance") {
  const instance shop = taillard_instance(20, 5, 873654221);
  CHECK(shop.jobs().front().times == std::vector<ticks>{54, 79, 16, 66, 58});
  CHECK(shop.jobs().back().times == std::vector<ticks>{94, 77, 40, 31, 28});
  CHECK_THROWS_AS(static_cast<void>(taillard_instance(2, 2, 0)), invalid_input);
}
