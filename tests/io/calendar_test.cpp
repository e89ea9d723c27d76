#include <algorithm>
#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <flowshop/io.hpp>

#include "reading.hpp"

using namespace flowshop;
using support::check_refused;
using support::mentions;

namespace {

using spans = std::vector<time_span>;

constexpr ticks day = 24 * 60;

// From Thursday, 4 March 2027, 06:00.
read_options from_thursday() {
  using namespace std::chrono_literals;
  return {.start = std::chrono::local_days(2027y / 3 / 4) + 6h};
}

instance_file dated(const std::string& text) { return parse_instance(text, from_thursday()); }

std::string due_at(const std::string& date) { return "job;Cut (min);due\nA;5;" + date; }

spans first_breaks(const std::string& shifts, const std::string& days_off = "") {
  const instance_file file = with_shifts(dated(due_at("1")), shifts, days_off);
  const spans& all = file.shop.machines()[0].breaks;
  return {all.begin(), all.begin() + std::min<std::ptrdiff_t>(3, std::ssize(all))};
}

}  // namespace

TEST_CASE("a date reads alike in every usual spelling") {
  for (const char* date :
       {"2027-03-15 14:30", "2027-03-15T14:30:00", "15.03.2027 14:30", "15.3.27 14:30",
        "15/03/2027 14:30", "3/15/2027 2:30 PM", "2027/03/15 14:30:00.000", "15-Mar-27 14:30",
        "Mon, March 15, 2027 14:30"}) {
    INFO(date);
    CHECK(dated(due_at(date)).shop.due(0) == (11 * day) + 510);
  }
}

TEST_CASE("a day alone is its end for a due date or a deadline, and its beginning for a release") {
  const instance shop = dated(
                            "job,Cut (min),release,due,hard deadline\n"
                            "A,5,2027-03-05,2027-03-05,2027-03-06\nB,5,2027-03-01,2027-03-03,")
                            .shop;
  CHECK(shop.release(0) == 18 * 60);
  CHECK(shop.due(0) == 42 * 60);
  CHECK(shop.jobs()[0].deadline == 66 * 60);
  CHECK(shop.release(1) == 0);
  CHECK(shop.due(1) == -6 * 60);
  CHECK(mentions(dated(due_at("2027-03-05 00:00")).warnings, "beginning of that day"));
}

TEST_CASE("day and month are told apart by the other dates, else by the user") {
  CHECK(dated(due_at("05/03/2027\nB;5;13/03/2027")).shop.due(0) == 42 * 60);
  CHECK(dated(due_at("03/05/2027\nB;5;03/13/2027")).shop.due(0) == 42 * 60);
  read_options options = from_thursday();
  check_refused(due_at("05/03/2027"), {"row 2", "date_order::dmy"}, options);
  check_refused(due_at("05/03/2027\nB;5;13/03/2027\nC;5;03/13/2027"), {"date_order"}, options);
  check_refused(due_at("2027-02-30"), {"row 2", "no day"}, options);
  check_refused(due_at("14:00"), {"time of day"}, options);
  check_refused(due_at("2027-03-05"), {"read_options::start"});
  check_refused("job,Cut,due\nA,5,2027-03-05", {"read_options::unit"}, options);
  options.date_order = date_order::mdy;
  CHECK(parse_instance(due_at("03/05/2027"), options).shop.due(0) == 42 * 60);
  check_refused(due_at("13/03/2027"), {"month first"}, options);
}

TEST_CASE("dates under a word for delivery are due dates, and their times of day stay with them") {
  CHECK(dated("job,Cut (min),Ordered,Delivery\nA,5,2027-03-01,2027-03-04").shop.due(0) == 18 * 60);
  for (const std::string title : {"Time", "Due time"}) {
    check_refused("job,Cut (min),Due date," + title + "\nA,5,2027-03-04,14:00",
                  {"column 4", "time of day of column 3"}, from_thursday());
  }
  check_refused(due_at("ASAP"), {"row 2", "no date"}, from_thursday());
}

TEST_CASE("durations and columns in other units are converted") {
  const read_options minutes{.unit = std::chrono::minutes(1)};
  for (const char* time :
       {"90", "1:30", "01:30:00", "1:30 h", "90 min", "90m", "1,5 h", "1.5 Hours", "1h30",
        "1 h 30 min", "5400 s", "0 days 01:30:00", "90:00 min"}) {
    INFO(time);
    const instance_file file = parse_instance(std::string("job;Cut\nA;") + time, minutes);
    CHECK(file.units.time(file.shop.time(0, 0)) == "90");
  }
  CHECK(parse_instance("job,Cut (mm:ss)\nA,1:30", minutes).shop.time(0, 0) == 15);
  for (const char* time : {"1 min 2 h", "1:2:3:4", "3 min later", "1:", "1:5", "1:75"}) {
    check_refused(std::string("job,Cut\nA,1\nB,") + time, {"row 3"}, minutes);
  }
  const std::string mixed = "job,Cut (min),Dry (h),due (days from now)\nA,20,1.5,2";
  CHECK(parse_instance(mixed).shop.jobs()[0] ==
        job{.times = {20, 90}, .due = 2 * day, .name = "A"});
  const instance_file hours = parse_instance(mixed, {.unit = std::chrono::hours(1)});
  CHECK(hours.units.time(hours.shop.time(0, 0)) == "0.3333");
  CHECK(mentions(hours.warnings, "rounded"));
}

TEST_CASE("work that fills a shift still fits when its times must be rounded") {
  const instance_file file =
      with_shifts(dated("job,X (h),Y (h),due\nA,0:40,0:40,2027-03-04 07:20"), "06:00-07:20");
  const ticks work = file.shop.time(0, 0) + file.shop.time(0, 1);
  CHECK(file.units.time(work) == "1.3332");
  CHECK(work <= file.shop.due(0));
  CHECK(work <= file.shop.machines()[1].breaks[0].from);
}

TEST_CASE("all time outside the shifts is a break") {
  const spans weekdays{{480, day}, {day + 480, 4 * day}, {(4 * day) + 480, 5 * day}};
  for (const char* shifts : {"Mon-Fri 06:00-14:00", "mo-we, Thursday & Fri: 6 am to 2 pm",
                             "Mon-Thu 6-10, 10-14, Fri 6-14", "Mon-Fri 6-12; Mon-Fri 8-14",
                             "weekdays 6-10; 10-14", "daily 0-24\ncut=Mon-Thu 6-14; Fri 6-14"}) {
    INFO(shifts);
    CHECK(first_breaks(shifts) == weekdays);
  }
  CHECK(first_breaks("Sun-Thu 22:00-06:00") ==
        spans{{0, 960}, {day, (3 * day) + 960}, {4 * day, (4 * day) + 960}});
  CHECK(first_breaks("Mon-Fri 6-14", "2027-03-05..2027-03-08")[0] == time_span{480, 5 * day});
  CHECK(first_breaks("", "2027-03-04T12:00..13:00, 5.3.2027") == spans{{360, 420}, {1080, 2520}});
  for (const char* shifts : {"Mon-Fri", "Mon-Fry 6-14", "6", "6-25", "6-14 Mon", "Oven=6-14",
                             "Cut=", "Cut=6-14; 2=6-12", "6-14; Cut=6-12"}) {
    CHECK_THROWS_AS(first_breaks(shifts), invalid_input);
  }
  CHECK_THROWS_WITH(static_cast<void>(with_shifts(parse_instance(due_at("1")), "6-14")),
                    doctest::Contains("read_options::start"));
}

TEST_CASE("the shifts last for all the work that there is") {
  const instance_file file = with_shifts(
      dated("job,Cut (h),Weld (h),release\nA,9000,1,0\nB,1,500,2031-01-01"), "Sat 08:00-09:30");
  const ticks release = file.shop.release(1);
  ticks open = *file.shifts_until - release;
  for (const time_span each : file.shop.machines()[0].breaks) {
    open -= std::max(each.to, release) - std::max(each.from, release);
  }
  CHECK(file.units.time_decimals == 1);
  CHECK(open > 95'020);
  instance_file whole = dated("job,Cut (h)\nA,9");
  whole.shop = instance({job{.times = {9}}}, {{.resumes = false}});
  CHECK_THROWS_WITH(static_cast<void>(with_shifts(whole, "6-14")), doctest::Contains("any shift"));
}

TEST_CASE("with a calendar, timetables and charts show dates") {
  const instance_file file = dated("job,Cut (h),due\nA,20.5,2027-03-05 12:00");
  const line rules(file.shop, standard{});
  const schedule table = rules.timetable(std::vector<job_id>{0});
  CHECK(timetable_csv(file.shop, table, file.units, file.calendar) ==
        "job,start Cut,end Cut,due,earliness,tardiness\n"
        "A,2027-03-04 06:00,2027-03-05 02:30,2027-03-05 12:00,9.5,0\n");
  const std::string svg = gantt_svg(rules, table, {"", file.units, file.calendar});
  for (const char* part :
       {">Thu 2027-03-04<", ">Fri 2027-03-05<", ">12:00<", "ends 2027-03-05 02:30"}) {
    CHECK(detail::contains(svg, part));
  }
}
