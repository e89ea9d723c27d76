#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/io/read.hpp>
#include <flowshop/io/read_sequence.hpp>

#include "reading.hpp"

using namespace flowshop;
using support::check_refused;
using support::mentions;

namespace {

using matrix = std::vector<std::vector<ticks>>;

const matrix three_by_two{{4, 8}, {5, 9}, {6, 7}};
const matrix two_by_three{{4, 5, 6}, {8, 9, 7}};

matrix times_in(const instance_file& file) {
  matrix times;
  for (const job& each : file.shop.jobs()) times.push_back(each.times);
  return times;
}

void check_times(const matrix& expected, bool doubted, std::initializer_list<const char*> texts,
                 const read_options& options = {}) {
  for (const std::string text : texts) {
    INFO(text);
    const instance_file file = parse_instance(text, options);
    CHECK(times_in(file) == expected);
    CHECK(mentions(file.warnings, "read_options::rows") == doubted);
  }
}

job only_job(const std::string& text, const read_options& options = {}) {
  return parse_instance(text, options).shop.jobs()[0];
}

std::string refusal(const std::string& text, const read_options& options = {}) {
  try {
    static_cast<void>(parse_instance(text, options));
  } catch (const invalid_input& fault) {
    return fault.what();
  }
  FAIL("it was read: ", text);
  return {};
}

}  // namespace

TEST_CASE("the labels on either edge say which way round a table is") {
  check_times(three_by_two, false,
              {"Job,P,Q,R\nMachine 1,4,5,6\nMachine 2,8,9,7", "Job,1,2,3\nM1,4,5,6\nM2,8,9,7",
               "Job,I,II,III\nM/C A,4,5,6\nM/C B,8,9,7", "J1,J2,J3\n4,5,6\n8,9,7",
               "P,Q,R,Job\n4,5,6,Machine\u00A0A\n8,9,7,Machine\u00A0B",
               "Book,1,2,3\nPrinting time,4,5,6\nBinding time,8,9,7",
               "Job,Job A,Job B,Job C\nCut,4,5,6\nWeld,8,9,7",
               "Machine,M1,M2\nJob 1,4,8\nJob 2,5,9\nJob 3,6,7", "job,M1,M2\nP,4,8\nR,5,9\nW,6,7",
               "job,Cut,Weld\nA,4,8\nB,5,9\nC,6,7", "4,8\n5,9\n6,7"});
  check_times({{4}, {5}, {6}}, false,
              {"Job,A,B,C\nProcessing time,4,5,6", "j,1,2,3\np,4,5,6\nd,8,9,7"});
}

TEST_CASE("a table that could be either way round gets a warning, which `rows` settles") {
  const auto texts = {"Job,1,2,3\nCut,4,5,6\nWeld,8,9,7",
                      ",Gate,Door,Bar\nCut,4,5,6\nWeld,8,9,7",
                      "     o1 o2 o3\ncut   4  5  6\nweld  8  9  7",
                      "4,5,6\n8,9,7",
                      "Part,Saw,Drill,Tap\nM6,4,5,6\nM8,8,9,7",
                      "2 3\n4 5 6\n8 9 7",
                      "2\n3\n4 5 6\n8 9 7"};
  check_times(two_by_three, true, texts);
  check_times(two_by_three, false, texts, {.rows = row_kind::jobs});
  check_times(three_by_two, false, texts, {.rows = row_kind::machines});
  check_times(two_by_three, false, {"machine,A,B,C\nCut,4,5,6\nWeld,8,9,7", "3 2\n4 5 6\n8 9 7"},
              {.rows = row_kind::jobs});
  check_refused("2 2\n0 4 1 8\n0 5 1 9", {"read_options::rows", "vrf"},
                {.rows = row_kind::machines});
}

TEST_CASE("a square matrix gets a warning unless it has Taillard's full header") {
  check_times({{4, 8}, {5, 9}}, true, {"2 2\n4 5\n8 9", "2\n2\n4 8\n5 9"});
  check_times({{4, 8}, {5, 9}}, false, {"2 2 77 30 20\n4 5\n8 9"});
  check_times({{4, 8}, {5, 9}}, false, {"2 2\n4 8\n5 9"}, {.rows = row_kind::jobs});
}

TEST_CASE("sizes may stand above the rows in any usual way, and must be right") {
  check_times(
      three_by_two, false,
      {"3\n2\n4\t8\t\n5\t9\t\n6\t7\t\n", "3\n2\n4 5 6\n8 9 7", "3\n4 8\n5 9\n6 7",
       "3 # jobs\n2 # machines\n4 8\n5 9\n6 7", "3\nA,4,8\nB,5,9\nC,6,7", "3,2\n4,5,6\n8,9,7",
       "3 2\nM1: 4 5 6\nM2: 8 9 7", "Machines: 2\nJobs: 3\n4 8\n5 9\n6 7"});
  CHECK(parse_instance("4\n3\n1 2 3\n1 2 3\n1 2 3\n1 2 3").shop.job_count() == 4);
  CHECK(only_job("2\n# p d w\n4 9 3\n5 8 1") ==
        job{.times = {4}, .due = 9, .tardiness_weight = 3, .name = "1"});
  CHECK(only_job("2\n4 9\n5 8", {.columns = {{"2", column_role::due}}}).due == 9);
  CHECK(mentions(parse_instance("2\n7\n5").warnings, "counts the jobs"));
  check_refused("4\n4 8\n5 9\n6 7", {"row 1", "3 jobs"});
  check_refused("3\n2\n4 8\n5 9\n6 7\n0 1 1\n1 0 1\n1 1 0", {"line 8", "set-ups of machine 2"});
}

TEST_CASE("a typed table may have comments, colons, titles and labels of several words") {
  check_times(
      three_by_two, false,
      {"# minutes per order\n\n# one line, one \"machine\nM1: 4 5 6 # saw\nM2: 8 9 7",
       "M1: 4, 5, 6\nM2: 8, 9, 7", "M1:4 5 6\nM2:8 9 7", "Job 1 4 8\nJob 2 5 9\nJob 3 6 7",
       "Table 1: Processing times\nJob 1 2 3\nMachine 1 4 5 6\nMachine 2 8 9 7",
       "Times of the shop\nMachine A 4 5 6\nMachine B 8 9 7",
       "Job Machine 1 Machine 2 Due date\nA 4 8 1\nB 5 9 1\nC 6 7 1",
       "# Cut Weld d\n101 4 8 1\n104 5 9 1\n107 6 7 1", "A B d w\n4 8 1 1\n5 9 1 1\n6 7 1 1",
       "# job Cut Weld due\nA 4 8 1\nB 5 9 1\nC 6 7 1",
       "         Job 1  Job 2  Job 3\nBig saw  4      5      6\nOven 2   8      9      7",
       "Job  Cut  Weld\n---  ---  ----\nA    4    8\nB    5    9\nC    6    7"});
  CHECK(
      parse_instance("Order     Big saw  Drill\nOld gate  4        8\nBar       5        9").shop ==
      instance({{.times = {4, 8}, .name = "Old gate"}, {.times = {5, 9}, .name = "Bar"}},
               {{.name = "Big saw"}, {.name = "Drill"}}));
  CHECK(only_job("job,Cut\nLot: 3,4").name == "Lot: 3");
  check_refused("job Cut Weld\nA 1 2 3\nB 4 5", {"row 2", "beyond"});
}

TEST_CASE("a minimum or maximum lag is no exact lag") {
  for (const std::string name : {"min lag", "Max. wait", "minlag", "MaxWaitTime", "lag_min",
                                 "Wait (max)", "Minimum delay (min)"}) {
    const std::string text = "job,Cut," + name + ",Weld\nA,1,2,3";
    const job limited = only_job(text);
    const bool most = detail::contains(detail::lower(name), "max");
    CHECK(limited.lags.empty());
    CHECK(limited.min_lags == std::vector<ticks>(most ? 0 : 1, 2));
    CHECK(limited.max_lags == std::vector<std::optional<ticks>>(most ? 1 : 0, 2));
    CHECK(only_job(text, {.columns = {{"3", column_role::lag}}}).lags == std::vector<ticks>{2});
  }
  for (const char* text : {"job,Cut,Lag (min),Weld\nA,1,2,3", "job,X_min,lag_min,Y_min\nA,1,2,3"}) {
    CHECK(only_job(text).lags == std::vector<ticks>{2});
  }
}

TEST_CASE("a column that says it holds the times leaves no other a machine") {
  const instance_file file = parse_instance("job,Age,Processing time (days),due\nA,5,6,20");
  CHECK(times_in(file) == matrix{{6}});
  CHECK(mentions(file.warnings, "(Age) is ignored"));
  check_times({{1, 2}}, false,
              {"job,Saw,Drill,Duration\nA,1,2,3", "job,M1,M2,Time\nA,1,2,9",
               "job,Prep,Processing\nA,1,2", "job,P,Q,due\nA,1,2,9"});
}

TEST_CASE("a quantity is no time") {
  check_refused("order,orderqty,due\nA,40,9", {"no column of times"});
  check_refused("order,customer,crates,due\nA,Ng,40,9", {"no column of times", "crates"});
  CHECK(mentions(parse_instance("job,crates,due\nA,40,9").warnings, "crates"));
  CHECK(parse_instance("order,Oven (min),due\nA,40,9").warnings.empty());
}

TEST_CASE("a cost of being late or early is a weight") {
  for (const char* head : {"tardiness_unit_time_cost,earliness_unit_time_cost",
                           "Delay penalty,Holding cost per day"}) {
    CHECK(only_job(std::string("job,time,") + head + "\nA,1,2,3") ==
          job{.times = {1}, .tardiness_weight = 2, .earliness_weight = 3, .name = "A"});
  }
}

TEST_CASE("routes that differ make a job shop, under whatever headers") {
  for (const char* text : {"job,cell,seq,time\nA,1,10,3\nA,2,20,4\nB,2,10,5\nB,1,20,6",
                           "job,machine,order,time\nA,X,1,3\nA,Y,2,4\nB,X,2,5\nB,Y,1,6",
                           "job,cell,time\nA,1,3\nA,2,4\nB,2,5\nB,1,6",
                           "job,machine,time\nA,X,3\nA,Y,4\nA,Z,1\nB,Z,5\nB,X,6",
                           "job,machine 1,time 1,machine 2,time 2\nA,1,3,2,4\nB,2,5,1,6"}) {
    check_refused(text, {"job shop"});
  }
  check_times({{3, 4}, {5, 6}}, false,
              {"job,cell,seq,time\nA,2,10,3\nA,1,20,4\nB,2,10,5\nB,1,20,6",
               "job,cell,time\nA,1,3\nA,2,4\nB,1,5\nB,2,6"});
}

TEST_CASE("a message names the cause that the file has, and no other") {
  for (const char* text : {"job,X,Y\nA,-,3\nB,-,4\nC,2,1", "job X Y\nA 1 -", "3 2\n4 - 6\n8 9 7"}) {
    check_refused(text, {"\"-\"", "write 0"});
  }
  check_refused("% shop\nn = 2;\np = [| 1, 2 | 3, 4 |];", {"MiniZinc"});
  check_refused("// shop\nJobs = {1, 2};\np = [[1, 2], [3, 4]];", {"OPL"});
  check_refused("param n := 2;", {"AMPL"});
  check_refused("3 2\n4 5 6\n4\t5\n", {"\"4 5\"", "taken for taillard", "csv, json, taillard"});
  const auto lacks = [](const std::string& text, std::string_view part) {
    return refusal(text).find(part) == std::string::npos;
  };
  CHECK(lacks("job;X\nA;1;2\nB;1", "comma"));
  CHECK(lacks("job,X,Y\nA,1\nB,1,2", "cut off"));
  CHECK(lacks("job,machine,time\nA,X,3\nA,Y,4\nB,Y,5\n", "cut off"));
  CHECK(lacks("3 2 1 2 3\n4 5 6\n8 9 7\nEOF\n", "cut off"));
  CHECK(lacks("job,X\nA,-1\nB,2", "taken for"));
  CHECK_THROWS_WITH(static_cast<void>(parse_sequence(instance({job{.times = {1}}}), "B")),
                    "no job is named \"B\"; the jobs are \"1\"");
}

TEST_CASE("messages name options as C++ does, or as the caller spells them") {
  const std::string text = "job,X,Y\nA,1,2\nB,3,x";
  CHECK(refusal(text).ends_with(R"(read_options::columns = {{"3", column_role::ignore}})"));
  const auto spell = [](std::string_view member, std::string_view value) {
    return std::string(member).append(":").append(value);
  };
  CHECK(refusal(text, {.spell = spell}).ends_with(" columns:3=ignore"));
}
