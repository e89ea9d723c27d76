"""A plan that is running: continuing, explaining, quoting, work lists and calendars."""

from __future__ import annotations

import csv
import json
import unittest

from program_test import STORED, Session

BOOK = "Order,Customer,Mix,Bake,Due\nA,Inn,2,3,5\nB,Deli,2,3,30\nC,Inn,2,3,30\nD,Deli,2,3,30\n"
RUSH = "RUSH-1,Inn,1,1,9\n"
DATED = "Order,Mix (h),Bake (h)\nA,4,4\nB,4,4\n"
CALENDAR = ("--start", "2027-03-12T06:00", "--shifts", "Mon-Fri 06:00-14:00")


def starts(result):
    return {row["name"]: row["start"] for row in result["jobs"]}


class Running(Session):
    def setUp(self):
        super().setUp()
        self.write("book.csv", BOOK)
        self.write("today.csv", BOOK + RUSH)
        for name in ("old.csv", "old.json"):
            self.call("evaluate", "book.csv", "--sequence", "A,B,D,C", "--output", name)

    def test_a_rush_order_joins_the_plan_and_nothing_else_moves(self):
        for old in ("old.csv", "old.json"):
            flags = ("solve", "today.csv", "--continue", old, "--now", "3")
            result = self.result(*flags)
            self.assertEqual(result["sequence"], ["A", "B", "RUSH-1", "D", "C"])
            self.assertEqual((result["status"], result["cost"]), ("optimal", 0))
            self.assertIn(
                "added     RUSH-1\nmoved     none\nends      D +1, C +1\n", self.call(*flags).stdout
            )

    def test_every_kind_of_plant_is_continued_from_every_kind_of_file(self):
        for plant in ((), ("--lines", "2"), ("--count", "Bake=2"), ("--overtaking",)):
            for flag, old in (
                ("--output", "p.json"),
                ("--output", "p.csv"),
                ("--work-list", "w.csv"),
            ):
                first = self.result("solve", "book.csv", *plant, flag, old)
                for now in ("0", "2.5", "100"):
                    again = self.result(
                        "solve", "book.csv", *plant, "--continue", old, "--now", now
                    )
                    self.assertEqual(starts(again), starts(first))

    def test_the_timetables_of_the_releases_are_continued(self):
        for shop, old in (
            ("shop.json", "plan.json"),
            ("shop.csv", "plan.csv"),
            ("line.json", "line_plan.json"),
            ("line.json", "line_plan.csv"),
        ):
            flags = (str(STORED / shop), "--sequence", str(STORED / old))
            first = self.result("evaluate", *flags)
            again = self.result("solve", flags[0], "--continue", flags[2], "--now", "99999")
            self.assertEqual(again["sequence"], first["sequence"])

    def test_an_actual_start_is_typed_over_the_planned_one(self):
        old = json.loads((self.folder / "old.json").read_text())
        old["jobs"][0]["start"] = [0, 2.25]
        self.write("old.json", json.dumps(old))
        result = self.result("solve", "book.csv", "--continue", "old.json", "--now", "3")
        self.assertEqual((starts(result)["B"], result["cost"]), ([2, 5.25], 0.25))

    def test_a_plan_may_have_been_through_a_spreadsheet(self):
        self.write("dated.csv", DATED)
        flags = (
            "solve",
            "dated.csv",
            *CALENDAR,
            "--continue",
            "p.csv",
            "--now",
            "2027-03-12T08:00",
        )
        self.write("p.csv", "JOB;START MIX;START BAKE\nB;12.03.2027 07:00;12.03.2027 11:00\n")
        self.assertEqual(starts(self.result(*flags))["B"], [1, 5])
        self.write("p.csv", "job,start Mix,start Bake\nB,46458.25,46458.5\n")
        self.assertIn("format those cells as dates", self.call(*flags, code=2).stderr)

    def test_an_order_that_has_left_the_book_is_reported(self):
        self.write("less.csv", BOOK.replace("D,Deli,2,3,30\n", ""))
        text = self.call("solve", "less.csv", "--continue", "old.csv", "--now", "3").stdout
        self.assertIn("removed   D\nmoved     none\nends      C -3\n", text)

    def test_an_operation_without_a_start_has_not_begun(self):
        self.write("p.csv", "job,start Mix,start Bake,end Bake\nA,0,,5\n")
        result = self.result("solve", "book.csv", "--continue", "p.csv", "--now", "3.5")
        self.assertEqual(starts(result)["A"], [0, 3.5])

    def test_a_machine_of_one_line_breaks_down(self):
        self.write("p.csv", "job,line,start Mix,start Bake\nA,1,0,2\nB,2,0,2\n")
        flags = ("solve", "book.csv", "--continue", "p.csv", "--now", "3")
        for line, ends in (("1", (15, 5)), ("2", (5, 15))):
            result = self.result(*flags, "--lines", "2", "--breaks", f"{line}: Bake=3-13")
            found = {row["name"]: row["end"][1] for row in result["jobs"]}
            self.assertEqual((found["A"], found["B"]), ends)
        self.refused(" ".join(flags), "job B", "only one line")

    def test_a_contradiction_has_the_time_as_the_plan_has_it(self):
        self.write("dated.csv", DATED)
        self.write("p.csv", "job,start Mix,start Bake\nA,2027-03-12 06:30,2027-03-12 10:00\n")
        done = self.call(
            "solve", "dated.csv", *CALENDAR, "--continue", "p.csv", "--now", "5", code=2
        )
        self.assertIn("job A on machine Bake: the operation at 2027-03-12 10:00", done.stderr)

    def test_mistakes_are_named(self):
        self.write("less.csv", BOOK.replace("A,Inn,2,3,5\n", ""))
        self.write("slow.csv", BOOK.replace("A,Inn,2,3", "A,Inn,2,9"))
        going = "--continue old.csv --now 6"
        self.refused(
            f"solve less.csv {going}", "job A has begun on machine Mix", "cannot be removed"
        )
        self.refused(f"solve slow.csv {going}", "contradicts", "job B on machine Bake")
        self.refused("solve book.csv --continue old.csv", "--now")
        self.refused("solve book.csv --continue book.csv --now 1", "book.csv", "no starts")
        self.refused("solve book.csv --continue old.csv --now noon", '--now "noon"')
        self.refused("solve book.csv --continue old.csv --now 2027-03-08", "--start")
        self.refused(f"solve book.csv {going} --start-from A,B,C,D", "does not go with")
        self.refused(f"solve book.csv {going} --no-idle Bake", "cannot keep machines from idling")
        self.refused("solve today.csv --quote RUSH-1", "--continue")
        self.refused(f"solve today.csv {going} --quote B", "new order")
        self.refused("solve book.csv --explain Z", 'no job is named "Z"')
        self.refused("solve book.csv --work-list book.csv", "would overwrite")
        self.refused("solve book.csv --gantt a.svg --colour family", "no families")

    def test_a_quote_comes_with_the_plan_that_keeps_it(self):
        done = self.call(
            "solve",
            "today.csv",
            "--continue",
            "old.csv",
            "--now",
            "3",
            "--quote",
            "RUSH-1",
            "--json",
        )
        self.assertIn("quote: RUSH-1 can be complete at 9, and no sooner", done.stderr)
        self.assertEqual(starts(json.loads(done.stdout))["RUSH-1"], [4, 8])

    def test_a_job_and_the_plan_are_explained(self):
        text = self.call(
            "evaluate",
            "today.csv",
            "--sequence",
            "B,A,RUSH-1,C,D",
            "--explain",
            "A",
            "--explain",
            "plan",
        ).stdout
        self.assertIn("A completes at 8, 3 late", text)
        self.assertRegex(text, r"work +B +Mix +0 +2\nwork +B +Bake +2 +3\nwork +A +Bake +5 +3\n")
        self.assertIn("waited    2 for Mix, 1 for Bake", text)
        self.assertRegex(text, r"Bake +13 +0 +0 +2 +bottleneck")
        self.assertIn("late      1 of 5 jobs, by 3 in all and 3 at most", text)
        self.assertIn("cost      3, and 0 in due-date order", text)

    def test_a_second_objective_breaks_ties(self):
        self.write(
            "mixed.csv",
            "job,family,Paint,due\n"
            + "".join(f"J{j},{'abc'[j % 3]},2,{100 + j}\n" for j in range(9)),
        )
        self.write("changes.csv", ",a,b,c\na,0,4,4\nb,4,0,4\nc,4,4,0\n")
        for then in ("setups", "makespan"):
            result = self.result(
                "solve", "mixed.csv", "--changeovers", "changes.csv", "--then", then
            )
            self.assertEqual((result["cost"], result["jobs"][-1]["end"]), (0, [26]))

    def test_the_work_list_carries_the_other_columns(self):
        self.call("evaluate", "book.csv", "--sequence", "B,A,C,D", "--work-list", "work.csv")
        with (self.folder / "work.csv").open() as table:
            rows = [(row["machine"], row["job"], row["Customer"]) for row in csv.DictReader(table)]
        self.assertEqual(len(rows), 8)
        self.assertEqual(rows[4:6], [("Bake", "B", "Deli"), ("Bake", "A", "Inn")])

    def test_an_extra_shift_and_a_day_off_for_one_machine(self):
        self.write("dated.csv", DATED)

        def end(*flags):
            return self.result("solve", "dated.csv", *CALENDAR, *flags)["cost"]

        self.assertEqual(end(), 76)
        self.assertEqual(end("--shifts", "2027-03-13 08:00-12:00"), 30)
        self.assertEqual(end("--shifts", "Bake=2027-03-13T08:00..12:00"), 30)
        self.assertEqual(end("--shifts", "Mix=2027-03-13 08:00-12:00"), 76)
        self.assertEqual(end("--days-off", "Bake=2027-03-15"), 100)
        self.assertEqual(end("--days-off", "Mix=2027-03-15"), 76)
        self.assertEqual(end("--days-off", "2027-03-15", "--shifts", "2027-03-15 10-14"), 80)
        self.refused(
            "solve dated.csv --start 2027-03-12 --shifts 2027-03-13T06:00-12:00", "weekly shifts"
        )
        self.refused("solve dated.csv --start 2027-03-12 --shifts 2027-03-13", "needs hours")

    def test_the_chart_tells_now_and_a_breakdown_from_a_night(self):
        self.write("dated.csv", DATED)
        self.call("solve", "dated.csv", *CALENDAR, "--output", "p.csv", "--gantt", "a.svg")
        self.assertNotIn("stoppage", (self.folder / "a.svg").read_text())
        self.call(
            "solve",
            "dated.csv",
            *CALENDAR,
            "--continue",
            "p.csv",
            "--now",
            "2027-03-12T11:00",
            "--breaks",
            "Bake=2027-03-12T12:00..18:00",
            "--gantt",
            "a.svg",
        )
        chart = (self.folder / "a.svg").read_text()
        self.assertIn("Bake: stoppage from 2027-03-12 12:00 to 2027-03-12 14:00", chart)
        self.assertIn("now: 2027-03-12 11:00", chart)

    def test_a_number_alone_stands_only_for_a_name_of_the_usual_kind(self):
        self.write(
            "many.csv",
            "job,Saw\nLong rush order 1,3\n"
            + "".join(f"Customer order {j},3\n" for j in range(2, 40)),
        )
        self.call("solve", "many.csv", "--gantt", "a.svg")
        chart = (self.folder / "a.svg").read_text()
        self.assertIn('class="name">2<', chart)
        self.assertNotIn('class="name">1<', chart)


if __name__ == "__main__":
    unittest.main()
