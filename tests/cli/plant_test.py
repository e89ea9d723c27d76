"""Several lines, declined orders and machines that never idle, from the files to the outputs."""

from __future__ import annotations

import csv
import itertools
import json
import unittest
from decimal import Decimal

from program_test import Session

ORDERS = """job,Saw,Oven,due,lines,rejection cost
A,4,3,7,North,
B,2,6,8,,
C,5,2.5,9,South,
D,6,6,10,North/South,2.25
E,1,2,12,,40
"""
TIMES = {"A": (4, 3), "B": (2, 6), "C": (5, Decimal("2.5")), "D": (6, 6), "E": (1, 2)}
DUE = {"A": 7, "B": 8, "C": 9, "D": 10, "E": 12}
FEES = {"D": Decimal("2.25"), "E": 40}
PLANT = {
    "format": "flowshop/1",
    "machines": [{"name": "Saw"}, {"name": "Oven"}],
    "lines": [
        {"name": "North"},
        {"name": "South", "machines": [{"name": "Saw", "ready": 60}, {"name": "Oven"}]},
    ],
    "jobs": [
        {"name": "A", "times": [4, 3], "times_on": {"South": [5, 5.5]}},
        {"name": "B", "times": [2, 6], "times_on": {"North": None}, "rejection_cost": 90},
    ],
}


def ends(order):
    saw, oven, found = 0, 0, {}
    for name in order:
        saw += TIMES[name][0]
        found[name] = oven = max(saw, oven) + TIMES[name][1]
    return found


def optimum(cost):
    return min(
        cost(ends(order[:a]) | ends(order[a:b])) + sum(FEES[name] for name in order[b:])
        for order in itertools.permutations(TIMES)
        for a, b in itertools.combinations_with_replacement(range(6), 2)
        if "A" in order[:a] and "C" in order[a:b] and set(order[b:]) <= set(FEES)
    )


def lateness(power):
    return lambda done: sum(max(end - DUE[name], 0) ** power for name, end in done.items())


class Plants(Session):
    def setUp(self):
        super().setUp()
        self.write("orders.csv", ORDERS)
        self.write("plant.json", json.dumps(PLANT))

    def test_a_table_is_solved_as_by_enumeration_in_its_own_units(self):
        for flags, cost in [
            ("", lateness(1)),
            ("--penalty quadratic", lateness(2)),
            ("--objective makespan", lambda done: max(done.values())),
            (
                "--makespan-weight 0.5",
                lambda done: lateness(1)(done) + max(done.values()) / Decimal(2),
            ),
        ]:
            result = self.result("solve", "orders.csv", *flags.split())
            self.assertEqual((result["status"], result["cost"]), ("optimal", optimum(cost)), flags)
            self.assertCountEqual(result["sequence"] + result["rejected"], TIMES)
            for row in result["jobs"]:
                self.assertEqual(row["end"][-1], ends(result["plan"][row["line"]])[row["name"]])

    def test_a_plan_is_written_and_read_back(self):
        for name in ("plan.json", "plan.csv"):
            done = self.call("solve", "orders.csv", "--output", name, "--gantt", "plan.svg")
            self.assertRegex(
                done.stdout, r"line North +A.*\nline South .*\ndeclined +D, at a cost of 2.25"
            )
            best = optimum(lateness(1))
            self.assertEqual(self.result("evaluate", "orders.csv", "--plan", name)["cost"], best)
            again = self.result("solve", "orders.csv", "--start-from", name, "--iterations", "0")
            self.assertEqual(again["cost"], best)
        with (self.folder / "plan.csv").open() as table:
            rows = {row["job"]: (row["line"], row["declined"]) for row in csv.DictReader(table)}
        self.assertEqual((rows["C"], rows["D"]), (("South", ""), ("", "yes")))
        chart = (self.folder / "plan.svg").read_text()
        self.assertIn("South: Oven", chart)
        self.assertIn("declined: D", chart)

    def test_a_plant_is_written_back_unchanged(self):
        self.call("export", "plant.json", "--output", "copy.json")
        self.assertEqual(json.loads((self.folder / "copy.json").read_text()), PLANT)
        self.assertEqual(
            self.result("solve", "plant.json")["plan"], {"North": ["A"], "South": ["B"]}
        )
        self.refused("export plant.json --output copy.csv", "a line's own machines or times")
        self.call("export", "orders.csv", "--output", "copy.csv")
        self.assertEqual(self.result("solve", "copy.csv")["cost"], optimum(lateness(1)))

    def test_a_flag_reaches_the_machines_of_every_line(self):
        result = self.result("solve", "plant.json", "--breaks", "Oven=0-70")
        self.assertEqual([row["end"][-1] for row in result["jobs"]], [73, 76])

    def test_equal_lines_by_flag_and_by_the_published_layout(self):
        self.write("three.txt", "3 2\n2\n0 4 1 3\n0 2 1 6\n0 1 1 2\nDuedate\n7\n8\n3\n")
        result = self.result("solve", "three.txt")
        self.assertEqual((result["cost"], list(result["plan"])), (1, ["1", "2"]))
        self.assertEqual(self.result("solve", "three.txt", "--lines", "3")["cost"], 0)
        self.assertLessEqual(self.result("bound", "three.txt")["lower_bound"], 1)

    def test_all_orders_may_be_declined(self):
        self.write("dear.csv", "job,Saw,rejection cost\nA,9,1\nB,8,2\n")
        result = self.result("solve", "dear.csv", "--gantt", "none.svg", "--output", "none.json")
        self.assertEqual((result["cost"], result["plan"], result["jobs"]), (3, {"1": []}, []))
        self.assertIn("cost 3", self.call("evaluate", "dear.csv", "--plan", "none.json").stdout)

    def test_what_makes_no_sense_is_refused(self):
        self.refused("solve orders.csv --lines 2", 'no line is named "North"')
        self.refused("solve plant.json --lines 2", "the file has lines of its own")
        self.refused("solve plant.json --search beam", "for one line")
        self.refused("export plant.json --output plant.lp", "for one line")
        self.refused("evaluate plant.json --sequence A,B", "--plan")
        self.write("wrong.json", json.dumps({"plan": {"North": ["A", "B"]}}))
        self.refused("evaluate plant.json --plan wrong.json", "job B cannot run on line North")
        self.write("wrong.json", json.dumps({"plan": {"West": ["A", "B"]}}))
        self.refused("evaluate plant.json --plan wrong.json", 'no line is named "West"')
        self.write("none.json", json.dumps({"jobs": [{"times": [1], "times_on": {"1": None}}]}))
        self.refused("solve none.json", "no line can take job 1")

    def test_a_machine_never_idles_by_flag_and_by_key(self):
        self.write("two.csv", "job,X,Y\nA,1,1\nB,5,1\n")
        self.call("export", "two.csv", "--no-idle", "Y", "--output", "two.json")
        for words in (["two.csv", "--no-idle", "all"], ["two.json"]):
            result = self.result("evaluate", *words, "--sequence", "A,B")
            self.assertEqual(result["jobs"][0]["start"], [0, 5])
        self.refused("solve two.json --timing no-wait", "only under standard timing")


if __name__ == "__main__":
    unittest.main()
