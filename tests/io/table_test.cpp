#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/io/read.hpp>

#include "reading.hpp"

using namespace flowshop;
using support::check_refused;
using support::mentions;

namespace {

using times = std::vector<ticks>;

const char* const plain = "job,Cut,Weld,due,weight\nTür,3,5,12,2\nB,0,4,-1,1\nC,7,1,9,3\n";

instance plain_shop() {
  return instance({{.times = {3, 5}, .due = 12, .tardiness_weight = 2, .name = "Tür"},
                   {.times = {0, 4}, .due = -1, .name = "B"},
                   {.times = {7, 1}, .due = 9, .tardiness_weight = 3, .name = "C"}},
                  {{.name = "Cut"}, {.name = "Weld"}});
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string widened(std::u16string_view units, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : units) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

void check_plain(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    INFO(text);
    CHECK(parse_instance(text).shop == plain_shop());
  }
}

job first_job(const std::string& text, const read_options& options = {}) {
  return parse_instance(text, options).shop.jobs()[0];
}

}  // namespace

TEST_CASE("a table reads alike with any separator, line end or quoting") {
  check_plain({plain, replaced(plain, ",", ";"), replaced(plain, ",", "\t"),
               replaced(plain, ",", "|"), replaced(plain, ",", "  "), replaced(plain, ",", " , "),
               "sep=:\n" + replaced(plain, ",", ":"), replaced(plain, "\n", "\r\n"),
               replaced(plain, "\n", "\r"), replaced(plain, "\n", "\r\r\n"),
               replaced(plain, "\n", ",,\n\n"), std::string("```csv\n") + plain + "```\n",
               replaced(plain, "\n", "\n,,,,\n"),
               "\"" + replaced(replaced(plain, ",", "\",\""), "\n", "\"\n\"") + "\""});
  CHECK(first_job("job,M\n\"a,\"\"b\"\"\nc\",1").name == "a,\"b\"\nc");
}

TEST_CASE("a table reads alike in any encoding") {
  const std::u16string wide = u"job,Cut,Weld,due,weight\r\nTür,3,5,12,2\r\nB,0,4,-1,1\r\nC,7,1,9,3";
  check_plain({std::string("\xEF\xBB\xBF") + plain, replaced(plain, "ü", "\xFC"),
               widened(wide, true), widened(wide, false), widened(u"\uFEFF" + wide, true),
               widened(u"\uFEFF" + wide, false)});
  CHECK(first_job("job,M\nü\x80\x9F,1").name == "ü€Ÿ");
  CHECK(first_job(widened(u"\uFEFFjob,M\n\U0001F527,1", false)).name == "\U0001F527");
  check_refused(widened(u"\uFEFFjob,M\nA,1", false) + "2", {"line 2", "UTF-16", "cut off"});
  check_refused("\xEF\xBB\xBFjob,M\nT\xC3", {"line 2", "UTF-8"});
}

TEST_CASE("titles, comments, units, totals and notes round a table are passed over") {
  const std::string body = "Tür,3,5,12,2\nB,0,4,-1,1\nC,7,1,9,3\n";
  const std::string whole = plain;
  check_plain({"Plan for May\n\n" + whole, "Plan,,,,\nWeek,12,,,\n,,,,\n" + whole,
               "Plan, hall B, 2027\n" + whole, "job,Cut,Weld,due,weight\n,-,-,-,-\n" + body,
               "# made, on, 3 May\n" + whole + "# end\n",
               "job,Cut,Weld,due,weight\n,min,min,min,\n" + body, whole + "Total,10,10,,\n",
               whole + "\nAsk about C\n", replaced("," + whole, "\n", "\n,"),
               "JOB ID,Cut (min),Weld [min],Due_Date (Minutes),TardinessWeight\n" + body,
               "Auftrag,Cut,Weld,Termin,Gewicht\n" + body, ",Cut,Weld,deadline,w\n" + body,
               "Widget,Cut,Weld,due_min,Job weight\n" + body});
  CHECK(mentions(parse_instance(whole + "Total,10,10,,\n").warnings, "row 5"));
}

TEST_CASE("columns may come in any order, after an index") {
  check_plain({"weight,due,Cut,Weld,job\n2,12,3,5,Tür\n1,-1,0,4,B\n3,9,7,1,C",
               ",job,Cut,Weld,due,w\n0,Tür,3,5,12,2\n1,B,0,4,-1,1\n2,C,7,1,9,3",
               "#,name,Cut,Weld,due,w\n1,Tür,3,5,12,2\n2,B,0,4,-1,1\n3,C,7,1,9,3"});
}

TEST_CASE("machines may be rows, and so may operations") {
  check_plain({"machine,Tür,B,C\nCut,3,0,7\nWeld,5,4,1\ndue,12,-1,9\nweight,2,1,3",
               "Tür,B,C,Remark,machine\n3,0,7,new,Cut\n5,4,1,,Weld\n12,-1,9,,due\n2,1,3,,weight",
               "job,Tür,B,C\nCut,3,0,7\nWeld,5,4,1\ndue,12,-1,9\nweight,2,1,3"});
  const std::string merged =
      "job,machine,time,due,weight\nTür,Cut,3,12,2\n,Weld,5,,\nB,Cut,0,-1,1\nB,Weld,4,-1,1\n"
      "C,Cut,7,9,3\nC,Weld,1,9,3";
  const std::string stepped =
      "station,step,duration,order,due,w\nWeld,20,5,Tür,12,2\nWeld,20,4,B,-1,1\nWeld,20,1,C,9,3\n"
      "Cut,10,3,Tür,,\nCut,10,0,B,,\nCut,10,7,C,,";
  check_plain({merged, stepped});
  CHECK(first_job("job,stage,time\nA,S10,5\nA,S2,3\nB,S2,1\nB,S10,1").times == times{3, 5});
  CHECK(first_job("job,task,duration\nA,cut,3\nA,weld,5").times == times{3, 5});
  CHECK(mentions(parse_instance("job,X\nA,1\nSubtotal,1\nB,2").warnings, "row 3"));
  CHECK(first_job("M1,3,0,7\nM2,5,4,1").times == times{3, 5});
  CHECK(first_job(",Job 1,Job 2\nCut,3,0\nWeld,5,4").times == times{3, 5});
  CHECK(first_job("job,M1,M2\nM1,3,0\nM2,5,4").times == times{3, 0});
  const std::string head = "job,machine,time,due\nA,X,1,5\nA,Y,2,5\n";
  check_refused(head + "B,X,1,5", {"row 4", "\"B\"", "\"Y\""});
  check_refused(head + "A,X,1,5", {"row 4", "row 2", "once"});
  check_refused(head + "B,Y,1,5\nB,X,1,5", {"row 4", "one route"});
  check_refused(head + "B,X,1,5\nB,Y,1,6", {"row 5, column 4", "differs"});
}

TEST_CASE("without a header every row is a job") {
  for (const char* text : {"3,5\n1,4\n7,1", "A,3,5\nB,1,4\nC,7,1", "3\t5\n1\t4\n7\t1",
                           "job,1,2\nA,3,5\nB,1,4\nC,7,1", ",0,1\n0,3,5\n1,1,4\n2,7,1"}) {
    INFO(text);
    CHECK(parse_instance(text).shop.job_count() == 3);
    CHECK(first_job(text).times == times{3, 5});
  }
  CHECK(mentions(parse_instance("0,1,2\n3,5,4").warnings, "header"));
  check_refused(",5,6\n1,4,2\n7,1,2", {"row 1, column 1", "empty"});
  check_refused("job,Cut,Weld\nA,x,y\nB,1,2", {"row 2, column 2", "\"x\""});
  check_refused("A,3,,\nB,1,4,2\nC,7,1,2", {"row 1, column 3", "empty"});
  check_refused("A,x,5\nB,1,4\nC,7,1", {"row 1, column 2", "\"x\""});
}

TEST_CASE("no column of numbers passes as a machine unseen") {
  const std::string text =
      "job,Qty,Cut,Unit price,Customer,due,Crates,Weight (kg)\nA,4,3,9.5,Ng,8,2,70";
  const instance_file file = parse_instance(text);
  CHECK(file.shop.jobs()[0] == job{.times = {3, 2}, .due = 8, .name = "A"});
  CHECK(mentions(file.notes, R"(times on the machines: "Cut", "Crates")"));
  for (const char* name : {"Qty", "Unit price", "Customer", "Crates", "Weight (kg)"}) {
    CHECK(mentions(file.warnings, name));
  }
  const read_options named{.columns = {{"crates", column_role::release}, {"2", column_role::time}}};
  CHECK(first_job(text, named) == job{.times = {4, 3}, .due = 8, .release = 2, .name = "A"});
  check_refused(text, {"\"Boxes\"", "Crates"}, {.columns = {{"Boxes", column_role::ignore}}});
  CHECK(mentions(parse_instance("job,Cut,Priority\nA,1,high").warnings, "holds text"));
  CHECK(first_job("Entered,Widget,Cut\n2027-03-01,A,1").name == "A");
  CHECK(first_job("job,A,B,C,D\nx,1,2,3,4").times == times{1, 2, 3, 4});
  CHECK(first_job("Los,Cut\n1,5\n2,6\n3,7\n4,8").times == times{5});
  CHECK(mentions(parse_instance("job,M1,M10,M2\nA,1,2,3").warnings, "\"M2\""));
  CHECK(mentions(parse_instance("job,Cut,due\nA,1,46447").warnings, "calendar"));
}

TEST_CASE("a lag follows the machine that its name, number or place says") {
  for (const char* text : {"job,X,Y,Z,lag1,lag2\nA,1,2,3,4,5", "job,X,Y,Z,lag 2,lag 1\nA,1,2,3,5,4",
                           "job,X,lag,Y,lag,Z\nA,1,4,2,5,3", "job,X,Y,Z,lag_0,lag_1\nA,1,2,3,4,5",
                           "job,X,Y,Z,Wait before Z,Lag X-Y\nA,1,2,3,5,4",
                           "job,machine,time,lag\nA,X,1,4\nA,Y,2,5\nA,Z,3,0"}) {
    INFO(text);
    CHECK(first_job(text) == job{.times = {1, 2, 3}, .lags = {4, 5}, .name = "A"});
  }
  check_refused("job,X,Y,Z,lag\nA,1,2,3,4", {"column 5", "which machine"});
  check_refused("job,X,Y,lag1,lag2\nA,1,2,3,4", {"column 5", "last machine"});
}

TEST_CASE("decimals are scaled exactly, and only as far as needed") {
  for (const char* text : {"job,X,Y,due,weight\nA,2,0.1,1.25,1.5\nB,1e1,3.0,-.5,",
                           "job;X;Y;due;weight\nA;2;0,1;1,25;1,5\nB;10;3,000;−0,5;"}) {
    const instance_file file = parse_instance(text);
    CHECK(file.units == units{2, 1});
    CHECK(file.shop.jobs()[0] == job{{200, 10}, 125, 15, 10, 0, {}, "A"});
    CHECK(file.shop.jobs()[1] == job{{1000, 300}, -50, 10, 10, 0, {}, "B"});
  }
  CHECK(first_job("job,X,Y\nA,0.30000000000000004,2.6999999999999997").times == times{3, 27});
  CHECK(first_job("job;X;Y\nA;1.250;1 000,5").times == times{12500, 10005});
  CHECK(first_job("job,X,Y\nA,\"1,250\",0.5").times == times{12500, 5});
  CHECK(first_job("job,X\nA,1.250").times == times{125});
  CHECK(first_job("job\tX\nA\t1,250", {.decimal_mark = ','}).times == times{125});
  for (const char* text : {"job,X\nA,\"1,250\"", "job;X\nA;1.250", "job\tX\nA\t1,250"}) {
    check_refused(text, {"row 2, column 2", "read_options::decimal_mark"});
  }
}

TEST_CASE("what is ambiguous is refused with its place, its value and the remedy") {
  const std::string head = "job,Cut,Weld,due\nA,1,2,9\n";
  for (const std::string date : {"2027-03-01", "1.3.2027", "3/1/27 14:00", "1-Mar"}) {
    check_refused(std::string(head).append("B,1,2,").append(date),
                  {"row 3, column 4 (due)", date, "calendar date"});
  }
  for (const std::string time : {"5 min", "1.5h", "5m", "1:30"}) {
    check_refused("job,Cut,Weld\nA,1," + time, {"row 2, column 3 (Weld)", time, "unit"});
  }
  check_refused(head + "B,1,,9", {"row 3, column 3 (Weld)", "empty", "write 0"});
  check_refused("job,Cut,Weld,Paint\nA,1,,9", {"row 2, column 3 (Weld)", "empty"});
  check_refused(head + "B,-4,2,9", {"row 3, column 2", "\"-4\"", "negative"});
  check_refused(head + "B,1O,2,9", {"row 3, column 2", "\"1O\"", "not a number"});
  check_refused(head + "B,#REF!,2,9", {"row 3", "formula"});
  check_refused(head + "\nA,1,2,9", {"row 4", "\"A\"", "row 2"});
  check_refused(head + ",1,2,9", {"row 3, column 1", "name"});
  check_refused(head + "B,1,2", {"row 3, column 4", "cut off"});
  check_refused(head + "B", {"row 3", "cut off"});
  check_refused(head + "B,1,5,2,9", {"row 3, column 5", "beyond"});
  check_refused(head + "\"B,1,2,9", {"row 3, column 1", "never closes"});
  check_refused("job,Cut,Cut\nA,1,2", {"column 3", "column 2", "same name"});
  check_refused("job,Cut,due,deadline\nA,1,2,3", {"column 3", "column 4"});
  check_refused("job,Cut,\nA,1,2", {"column 3", "no header"});
  check_refused("job,Cut (min),Weld,due (h)\nA,1,2,3", {"minutes", "hours", "column 3 (Weld)"});
  check_refused("machine,A,B\nCut,1,x", {"row 2 (Cut), column 3", "\"x\""});
  check_refused("job,Cut\n", {"no jobs"});
  check_refused(" \n", {"empty"});
  check_refused("PK\x03\x04....", {"workbook", "CSV"});
}

TEST_CASE("a table past the limits is refused") {
  check_refused<limit_exceeded>("job,X\nA,0.3333333333333333", {"row 2", "9 decimals"});
  check_refused<limit_exceeded>("job,X\nA,99999999999999999999999", {"row 2", "15 digits"});
  check_refused<limit_exceeded>("job,X\nA,1e14\nB,0.01", {"row 3", "fewer decimals"});
  std::string wide = "1";
  for (std::size_t k = 0; k < limits::machines; ++k) wide += ",1";
  check_refused<limit_exceeded>(wide, {"10001 machines"});
}
