#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/io/contract_penalty.hpp>
#include <flowshop/io/write_csv.hpp>

#include "reading.hpp"

using namespace flowshop;

namespace {

TEST_CASE("terms are read under their usual headers, in every layout") {
  const std::vector<contract_terms> wanted{{.grace = 5, .fee = 1025, .cap = 3000}, {.fee = 0}};
  for (const char* text :
       {"job,Cut,Weld,due,grace,fee,cap\nA,1,2,3,0.5,10.25,30\nB,4,5,6,,0,-\n",
        "job;Cut;Weld;due;Grace period;Late fee;Max penalty\nA;1;2;3;0,5;10,25;30\nB;4;5;6;;0;\n",
        "job,grace,M1,M2,M3,due,fee ($),cap\nA,0.5,1,2,1,3,10.25,30\nB,,4,5,1,6,0,\n",
        "machine,J1,J2\nM1,1,4\nM2,2,5\ndue,3,6\ngrace,0.5,\nfee,10.25,0\ncap,30,\n",
        ("job,machine,time,due,grace,fee,cap\nA,X,1,3,0.5,10.25,30\nA,Y,2,3,,,30\n"
         "B,X,4,6,,0,\nB,Y,5,6,,,\n")}) {
    INFO(std::string(text));
    const instance_file file = parse_instance(text);
    CHECK(file.terms == wanted);
    CHECK(file.units == units{1, 2});
    CHECK(file.warnings.empty());
    CHECK(parse_instance(instance_file_csv(file)).terms == wanted);
  }
}

TEST_CASE("a term's header on a plausible machine or a lone weight keeps that role") {
  const instance_file bottles = parse_instance("job,Fill,Cap,Pack,due,fee\nA,1,2,3,4,5\n");
  CHECK(bottles.shop.machine_count() == 3);
  CHECK(bottles.terms == std::vector<contract_terms>{{.fee = 5}});
  CHECK(bottles.warnings.empty());

  for (const char* text :
       {"job,Cut,late fee,due\nA,1,2,3\n", "job,Cut,Weld,due,fixed penalty\nA,1,1,3,2\n"}) {
    const instance_file file = parse_instance(text);
    CHECK(file.terms.empty());
    CHECK(support::mentions(file.warnings, "column_role::fee"));
  }
  const instance_file stated =
      parse_instance("job,Cut,fee,due\nA,1,2,3\n", {.columns = {{"fee", column_role::fee}}});
  CHECK(stated.terms == std::vector<contract_terms>{{.fee = 2}});
}

TEST_CASE("terms that have no meaning are refused") {
  support::check_refused("job,X,Y,due,fee\nA,1,2,3,-1\n", {"column 5", "negative"});
  support::check_refused("job,X,Y,due,fee,cap\nA,1,2,3,5,4\n", {"job A", "below the fee"});
  support::check_refused("job,X,Y,due,fee,fine\nA,1,2,3,5,4\n", {"both read as \"fee\""});
  support::check_refused("job,X (min),Y,due,grace (h)\nA,1,2,3,5\n", {"names no unit"});
  support::check_refused("job,X (min),Y,due,rate ($/h)\nA,1,2,3,5\n", {"convert the rates"});
  instance_file file = parse_instance("job,X,Y,due\nA,1,2,3\n");
  file.terms.resize(2);
  CHECK_THROWS_AS(static_cast<void>(contract_penalty::late(file)), invalid_input);
}

TEST_CASE("a contract penalty charges in the units of a result") {
  const instance_file file =
      parse_instance("job,X,Y,due,weight,grace,fee,cap,window\nA,1,2,3,2,0.5,10,30,1\n");
  const auto late = contract_penalty::late(file, 2);
  model_traits model;
  model.objective = objective_kind::tardiness;
  const units unit = contract_penalty::result_units(file, 2);
  CHECK(late(0, 5) == 0);
  CHECK(unit.cost(late(0, 6), model) == "10.02");
  CHECK(unit.cost(late(0, limits::total_time), model) == "30");
  CHECK_FALSE(late.convex());
  const auto early = contract_penalty::early(file, 2);
  CHECK(unit.cost(early(0, 25), model) == "2.25");
  CHECK(early.convex());
}

}  // namespace
