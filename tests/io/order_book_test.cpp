#include <chrono>
#include <initializer_list>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/io.hpp>

#include "reading.hpp"

using namespace flowshop;
using support::between_jobs;
using support::check_refused;
using support::mentions;
using support::temporary_file;
using support::times_text;

namespace {

using setup_matrix = std::vector<std::vector<ticks>>;

const read_options in_minutes{.unit = std::chrono::minutes(1)};

read_options from_june() {
  using namespace std::chrono_literals;
  return {.start = std::chrono::local_days(2027y / 6 / 7) + 6h};
}

void check_read(const std::string& wanted, std::initializer_list<std::string> texts,
                const read_options& options = in_minutes) {
  for (const std::string& text : texts) {
    INFO(text);
    CHECK(times_text(parse_instance(text, options)) == wanted);
  }
}

void check_warned(const std::string& text, const std::string& wanted, const char* part,
                  const read_options& options = {}) {
  INFO(text);
  const instance_file file = parse_instance(text, options);
  CHECK(times_text(file) == wanted);
  CHECK(mentions(file.warnings, part));
}

instance_file with_routings(const std::string& orders, const std::string& routings,
                            read_options options = {}) {
  const temporary_file second(routings);
  options.routings = second.path;
  return parse_instance(orders, options);
}

const char* const two_routes =
    "product,step,machine,min per unit\nash,20,Fold,1\nash,10,Cut,0.5\noak,10,Cut,2\n"
    "oak,20,Fold,3\nelm,10,Fold,1\nelm,20,Glue,1\n";

}  // namespace

TEST_CASE("a time per piece and an output per hour count for the quantity") {
  for (const std::string head : {"Cut (min/pc)", "Cut [min per piece]", "minutes_per_unit",
                                 "Cut min/pc", "Time per unit (min)", "Cut (min/Stk.)",
                                 "Cut (min each)", "time_per_piece_min", "Cut per unit"}) {
    check_read("60; 15", {"Order,Qty," + head + "\nA,40,1.5\nB,5,3"});
  }
  for (const std::string head : {"Cut (pcs/h)", "Cut (units per hour)", "pieces_per_hour",
                                 "Cut pcs/h", "Cut (bottles/hr)", "Cut UPH", "Cut per hour"}) {
    check_read("60; 15", {"Order,Quantity," + head + "\nA,40,40\nB,5,20"});
  }
  check_read(
      "60; 15",
      {"job,Menge,Cut (h/100 pcs)\nA,40,2.5\nB,5,5", "job,Lot size,Cut (s/pc)\nA,40,90\nB,5,180",
       "job,Qty,Cut (mm:ss/pc)\nA,40,1:30\nB,5,3:00",
       "job,Qty,Cut\nA,40 pcs,1.5 min/pc\nB,5 pcs,20 pcs/h",
       "job,Qty,Cut\n,pcs,min/pc\nA,40,1.5\nB,5,3",
       "job,Weight (kg),Mix (kg/h)\nA,0.5,0.5\nB,100,400",
       "job,Qty,Cut (1000 pcs/h)\nA,4000,4\nB,500,2",
       "job,Copies,Print (min/copy)\nA,40,1.5\nB,5,3", "job,Qty,Cut (min/dozen)\nA,40,18\nB,5,36",
       "job,Qty,Cut \uFF08min/pc\uFF09\nA,40,1.5\nB,5,3", "job,A,B\nQty,40,5\nCut (min/pc),1.5,3",
       "job,qty,machine,min/pc\nA,40,Cut,1.5\nB,5,Cut,3"});
  const instance_file mixed = parse_instance(
      "job,Qty,Setup (min),Cut (s/pc),Oven (h),due (h)\nA,30,2,4,1,2\nB,0,3,4,0.5,3");
  CHECK(times_text(mixed) == "120 3600; 0 1800");
  CHECK(mixed.shop.machines()[0].name == "Cut");
  CHECK(mixed.shop.machines()[0].first_setups == std::vector<ticks>{120, 180});
  CHECK(mixed.shop.due(0) == 7200);
}

TEST_CASE("a division that is not exact is rounded up, with a warning") {
  check_warned("job,Qty,Cut (pcs/h)\nA,100,300\nB,1,8", "0.3334; 0.125", "rounded up");
  CHECK(parse_instance("job,Qty,Cut (pcs/h)\nA,100,300", in_minutes).warnings.empty());
  check_refused<limit_exceeded>("job,Qty,Cut (h/pc)\nA,1e14,1e14", {"row 2", "15 digits"});
}

TEST_CASE("a quantity is used only on evidence, and a rate needs one") {
  const std::string bare = "job,Qty,Cut (min),Fold (min)\nA,4,2,3";
  check_warned(bare, "2 3", "(min/pc)");
  check_read("8 12", {bare}, {.columns = {{"Qty", column_role::quantity}}});
  check_warned("job,Qty,Cycle time (s)\nA,4,2", "8", "one piece");
  check_warned("job,Cut (min/pc)\nA,2", "2", "one piece");
  check_warned("job,Qty,Wrap (min/pallet)\nA,4,2", "8", "the same things");
  for (const std::string head : {"Cut (min/order)", "Wash/Dry (min)", "Time per job (min)",
                                 "Oven 10/20 (min)", "Paint Pro X (min)"}) {
    check_read("2", {"job,Qty," + head + "\nA,4,2"});
  }
  check_refused("job,Cut (pcs/h)\nA,2", {"column 2", "quantity"});
  check_refused("job,Pallets,Cut (min/pc)\nA,4,2", {"\"2\", column_role::quantity"});
  check_refused("job,Qty,Cut (min/pc),Fold\nA,4,2,3", {"column 4", "names no unit"});
  check_refused("job,Qty,Qty done,Cut (min/pc)\nA,4,1,2", {"both read as \"quantity\""});
  check_refused("job,Qty (pcs),Mix (kg/h)\nA,4,2", {"different things"});
  check_refused("job,Qty,Cut (min/pc)\nA,4,2\nB,,2", {"row 3, column 2", "no quantity"});
  check_refused("job,Qty,Cut (min/pc)\nA,-4,2", {"row 2, column 2", "no quantity"});
}

TEST_CASE("orders take the times of their products' routings") {
  const std::string orders = "order,product,qty,due\nA,oak,10,50\nB,ash,4,60\nC,oak,1,70";
  const instance expected({{.times = {20, 30}, .due = 50, .name = "A"},
                           {.times = {2, 4}, .due = 60, .name = "B"},
                           {.times = {2, 3}, .due = 70, .name = "C"}},
                          {{.name = "Cut"}, {.name = "Fold"}});
  for (const char* routings :
       {two_routes, "Item,Cut (min/pc),Fold (pcs/min)\nash,0.5,1\noak,2,3 min/pc",
        "Material,Work center,Time\noak,Cut,2\noak,Fold,3\nash,Cut,0.5\nash,Fold,1",
        ("id,product,machine,base qty,time\n1,oak,Cut,10,20\n2,oak,Fold,1,3\n3,ash,Cut,100,50\n"
         "4,ash,Fold,1,1"),
        "order,machine,time\nA,Cut,20\nA,Fold,30\nB,Cut,2\nB,Fold,4\nC,Cut,2\nC,Fold,3"}) {
    INFO(std::string(routings));
    CHECK(with_routings(orders, routings).shop == expected);
  }
  CHECK(mentions(with_routings("order,due\nA,9", "order,X (h)\nA,1\nB,2").warnings, "left out"));
  const instance unnamed = with_routings("product,qty\noak,1\noak,2", two_routes).shop;
  CHECK(unnamed.jobs()[1] == job{.times = {4, 6}, .name = "oak #2"});
  const instance coded = with_routings("Sales order,Part,qty\nS1,2,3\nS2,1,1\nS3,2,1",
                                       "Part,machine,setup,min/pc\n1,Cut,7,5\n2,Cut,8,6")
                             .shop;
  CHECK(coded.jobs()[0] == job{.times = {18}, .name = "S1"});
  CHECK(coded.machines()[0].first_setups == std::vector<ticks>{8, 7, 8});
}

TEST_CASE("orders and routings that do not fit are refused in the table at fault") {
  const auto refused = [](const char* orders, const char* routings,
                          std::initializer_list<std::string_view> parts) {
    const temporary_file second(routings);
    check_refused(orders, parts, {.routings = second.path});
  };
  refused("order,product,qty\nA,oak,1\nB,fir,1", two_routes, {"row 3", "\"fir\"", "no routing"});
  refused("order,product,qty\nA,fir,1", two_routes, {"no column holds the products"});
  refused("order,product,qty\nA,oak,1\nB,elm,1", two_routes, {"flowshop_table", "skipped stages"});
  refused("order,product,qty\nA,oak,1", "product,Cut (min/pc)\noak,-1",
          {"flowshop_table", "row 2"});
  check_refused("order,product,qty\nA,oak,1", {"read_options::routings"});
  check_refused("2 1\n4 5", {"read_options::routings", "csv"}, {.routings = "none"});
}

TEST_CASE("changeovers may be a list, and go by other labels on each machine") {
  const std::string jobs =
      "job,Product,Colour,Press (min),Booth (min)\nA,lid,red,1,1\nB,lid,blue,1,1\nC,tub,red,1,1";
  const setup_matrix by_product{{0, 0, 30}, {0, 0, 30}, {40, 40, 0}};
  const setup_matrix by_colour{{0, 5, 0}, {6, 0, 6}, {0, 5, 0}};
  const temporary_file press("From,To,Time (h)\nlid,tub,0.5\ntub,lid,40 min");
  const temporary_file booth(",red,blue\nred,0,5\nblue,6,0");
  const temporary_file rows(
      "machine,from,to,minutes\nPress,lid,tub,30\nPress,*,*,40\nBooth,red,*,5\nBooth,blue,red,6");
  const temporary_file columns(
      "Previous,Next,Press,Booth\nlid,tub,30,\ntub,lid,40,\nred,blue,,5\nblue,red,,6");
  for (const read_options& options :
       {read_options{.changeovers = {{"Press", press.path}, {"Booth", booth.path}}},
        read_options{.changeovers = {{"", rows.path}}},
        read_options{.changeovers = {{"", columns.path}}}}) {
    const instance_file file = parse_instance(jobs, options);
    CHECK(between_jobs(file.shop, 0) == by_product);
    CHECK(between_jobs(file.shop, 1) == by_colour);
    CHECK(file.warnings.empty());
  }
  const temporary_file bare("lid,tub,30\ntub,lid,40");
  CHECK(between_jobs(parse_instance(jobs, {.changeovers = {{"", bare.path}}}).shop, 0) ==
        by_product);
  const temporary_file gap("from,to,time\nlid,tub,3");
  check_refused(jobs, {"from \"tub\" to \"lid\""}, {.changeovers = {{"", gap.path}}});
  const temporary_file twice("from,to,time\nlid,tub,3\nlid,tub,4");
  check_refused(jobs, {"row 3", "row 2"}, {.changeovers = {{"", twice.path}}});
  for (const char* text :
       {"job,X,Y,setup X,setup Y,Family X,Family Y\nA,1,1,3,4,oak,red\nB,1,1,3,4,oak,blue",
        "job,machine,time,setup,family\nA,X,1,3,oak\nA,Y,1,4,red\nB,X,1,3,oak\nB,Y,1,4,blue"}) {
    const instance shop = parse_instance(text).shop;
    CHECK(between_jobs(shop, 0) == setup_matrix{{0, 0}, {0, 0}});
    CHECK(between_jobs(shop, 1) == setup_matrix{{0, 4}, {4, 0}});
  }
}

TEST_CASE("a column of numbers is a machine only on evidence") {
  for (const std::string head : {"Transfer batch", "Sublots", "No. of sub-lots", "Operators",
                                 "Material ($)", "Planned start"}) {
    check_warned("job,Cut,Fold," + head + "\nA,9,8,2", "9 8", (head + ") is ignored").c_str());
  }
  check_warned("job,Cut,Fold,Alles\nA,1,2,3\nB,2,2,4\nC,3,2,5\nD,1,1,2", "1 2; 2 2; 3 2; 1 1",
               "sum");
  check_warned("job,Cut (min),Fold (min),Hooks\nA,9,8,2", "9 8 2", "(Hooks) is read as a machine");
  check_warned("job,X,Y,Hooks\nA,50,60,2\nB,40,70,1\nC,55,65,3\nD,45,80,2",
               "50 60 2; 40 70 1; 55 65 3; 45 80 2", "(Hooks) is read as a machine");
  check_warned("job,Cut\nA,1:30\nB,45", "90; 45", "with a unit and without", in_minutes);
  for (const std::string head : {"Fixed start", "Start (locked)", "Actual start"}) {
    check_refused("job,Cut," + head + "\nA,1,\nB,2,5", {"column 3", "running plan"});
  }
}

TEST_CASE("a row is a job only on evidence") {
  const std::string head = "job,X,Y\nK1,1,2\nK2,3,4\n";
  check_warned(head + "oak Total,4,6\nK3,5,1\nash Total,5,1\nGrand Total,9,7", "1 2; 3 4; 5 1",
               "row 4");
  check_warned(head + "K3,5,1\nYhteensä,9,7", "1 2; 3 4; 5 1", "row 5");
  check_warned(head + "K3,5,1\nSpeed,2,2", "1 2; 3 4; 5 1; 2 2", "\"Speed\" is read as a job");
  check_read("1; 2", {"Part,X\n100/S,1\nBar/H,2"});
  check_read("1 2; 3 4; 9 9", {head + "Total Care 1,9,9"});
  check_read("1 2; 3 4",
             {head + "machines,1,1", "job,machine,time\nA,X,1\nA,Y,2\nA total,,3\nB,X,3\nB,Y,4"});
}

TEST_CASE("tables tell of parallel machines and skipped stages in many ways") {
  const auto layout = [](const char* text) {
    const instance shop = parse_instance(text, {.plants = true}).shop;
    std::string said;
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      const machine& own = shop.machines()[k];
      said += own.name + (own.stage.empty() ? "" : "@" + own.stage) +
              (own.count == 1 ? "" : "*" + std::to_string(own.count));
      for (const job& each : shop.jobs()) {
        said += each.times[k] == cannot_run ? " -" : " " + std::to_string(each.times[k]);
      }
      said += ";";
    }
    return said;
  };
  for (const char* text :
       {"job,X,Y\nmachines,1,2\nA,3,4\nB,5,6", "job,X,Y\nA,3,4\nB,5,6\nNo. of machines,1,2",
        "machine,count,A,B\nX,1,3,5\nY,2,4,6", "job,X,Y (2 machines)\nA,3,4\nB,5,6",
        "job,X,Y (x2)\nA,3,4\nB,5,6"}) {
    CHECK(layout(text) == "X 3 5;Y*2 4 6;");
  }
  for (const char* text :
       {"job,X,Y,Z\nstage,,Oven,Oven\nA,3,4,5\nB,6,,7",
        "job,X,Y (stage Oven),Z (stage: Oven)\nA,3,4,5\nB,6,-,7",
        "job,stage,machine,time\nA,Cut,X,3\nA,Oven,Y,4\nA,Oven,Z,5\nB,Cut,X,6\nB,Oven,Z,7"}) {
    CHECK(layout(text) == "X 3 6;Y@Oven 4 -;Z@Oven 5 7;");
  }
  CHECK(layout("job,step,machine,time\nA,1,X,3\nA,2,Y,4\nA,2,Z,5\nB,1,Z,7") ==
        "X 3 -;Y@Y 4 -;Z@Y 5 7;");
  CHECK(layout("job,machine,time\nA,Y,3\nA,Z,4\nB,X,5\nB,Y,6") == "X - 5;Y 3 6;Z 4 -;");
  CHECK(layout("3 2\n2 1\n1 2 3\n4 5 6") == "1*2 1 2 3;2 4 5 6;");
  const read_options plants{.plants = true};
  check_refused("job,X,Y\nA,3,\nB,5,6", {"empty", "or -"}, plants);
  check_refused("job,X,Y\nA,-,-\nB,5,6", {"job A", "no operation"}, plants);
  check_refused("job,X,Y\nmachines,1,two\nA,3,4\nB,5,6", {"row 2", "number of machines"}, plants);
  check_refused("job,X (stage S),Y,Z (stage S)\nA,3,4,5", {"stage S is split"}, plants);
  check_refused("job,machine,time\nA,X,1\nA,Y,1\nB,Y,1\nB,Z,1\nC,Z,1\nC,X,1", {"job shop"}, plants);
}

TEST_CASE("what needs parallel machines is refused, unless plants are accepted") {
  for (const char* text :
       {"job,X,Y\nmachines,1,2\nA,3,4", "job,X,Y\n# machines,1,2\nA,3,4",
        "job,X,Y\nA,3,4\nNo. of machines,1,2", "machine,count,J1,J2\nX,2,3,4\nY,1,5,6",
        "job,stage,machine,time\nA,1,X,3\nA,2,Y,4\nA,2,Z,5",
        "job,stage,machine,time\nA,Cut,X,3\nA,Cut,Y,4", "job,step,machine,time\nA,1,X,3\nB,1,Y,4",
        "job,machine,time\nA,X,3\nA,Y,4\nB,Y,5"}) {
    check_refused(text, {"parallel machines"});
  }
  check_read("3 4; 5 6",
             {"Job_Type,Sequence_Order,Machine_ID,Process_Time\nA,2,Y,4\nA,1,X,3\nB,1,X,5\nB,2,Y,6",
              "job,stage,machine,time\nA,1,X,3\nA,2,Y,4\nB,1,X,5\nB,2,Y,6"});
}

TEST_CASE("a number among dates is a date if it can be one, and gets a warning") {
  for (const std::string number : {"46546", "20270608", "90"}) {
    const instance_file file =
        parse_instance("job,X (h),due\nA,1,2027-06-09\nB,1," + number, from_june());
    CHECK(file.shop.due(1) == (number == "90" ? 90 : 42));
    CHECK(mentions(file.warnings, number));
  }
}

TEST_CASE("days before a clock, wide digits and Markdown are read as they show") {
  check_read("1590 240", {"job,X,Y\nA,1.02:30:00,0.04:00:00", "job,X,Y\nA,１５９０,４：００",
                          "Job | X | Y\n--- | --: | :-:\nA | 1590 | 240",
                          "| Job | X | Y |\n|:--|--:|--:|\n| A | 1590 | 240 |"});
  CHECK(parse_instance("job,X (min)\n,min\nA,1").shop.machines()[0].name == "X");
  check_warned("job,family,X (h)\nA,ros\u00E9,1\nB,rose\u0301,2", "1; 2", "two families");
  check_refused("job,X\nA,1\nB,1.5:30", {"row 3"}, in_minutes);
  check_refused("job,X\nA,1\n#N/A,2", {"row 3", "formula"});
  check_refused("job,machine,time\nA,#REF!,2", {"row 2", "formula"});
  const instance shop({job{.times = {1}, .name = "a\rb\r\nc"}}, {{.name = "X\r1"}});
  CHECK(parse_instance(instance_csv(shop)).shop == shop);
}

TEST_CASE("shifts by a clock of 12 hours are refused, and a time zone gets a warning") {
  const instance_file file = parse_instance("job,X (h)\nA,1", from_june());
  const auto refused = [&](const char* shifts, const char* advice) {
    CHECK_THROWS_WITH(static_cast<void>(with_shifts(file, shifts)), doctest::Contains(advice));
  };
  refused("Mon-Fri 9-5", "9-17");
  refused("8:30 to 4:30", "08:30-16:30");
  refused("9am-5", "9-17");
  refused("8-12, 1-5", "13-17");
  refused("1-5 pm", "13-17");
  for (const char* shifts : {"22-6", "18-6", "06:00-02:00", "9-5pm", "9-5 am", "14-22, 6-12"}) {
    CHECK(with_shifts(file, shifts).shop.has_breaks());
  }
  CHECK(mentions(with_shifts(file, "", "2027-06-08T12:00Z..13:00").warnings, "time zone"));
}

TEST_CASE("set-ups have one limit") {
  static_assert(limits::setup_entries == limits::changeovers);
  std::string text = "job,X,setup\n";
  for (int j = 1; j <= 8193; ++j)
    text += "J" + std::to_string(j) + ",1," + std::to_string(j) + "\n";
  check_refused<limit_exceeded>(text, {"8193 kinds", "67108864"});
}
