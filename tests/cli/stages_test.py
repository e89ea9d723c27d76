"""Parallel machines, skipped stages and overtaking, from the files to the outputs."""

from __future__ import annotations

import csv
import json
import unittest

from program_test import Session

SHOP = {
    "format": "flowshop/1",
    "machines": [
        {"name": "Saw"},
        {"name": "Old", "stage": "Oven"},
        {"name": "New", "stage": "Oven"},
        {"name": "Pack", "count": 2},
    ],
    "jobs": [
        {"name": "A", "times": [4, 9, 6, 3], "min_lags": [0, 1.5]},
        {"name": "B", "times": [2, None, 5, None]},
    ],
}
TWINS = "job,Cut,Bake\nA,1,10\nB,1,10\nC,1,10\n"


class Stages(Session):
    def setUp(self):
        super().setUp()
        self.write("shop.json", json.dumps(SHOP))
        self.write("twins.csv", TWINS)

    def test_a_result_names_each_machine_and_has_nothing_where_a_job_skips(self):
        result = self.result("solve", "shop.json")
        self.assertEqual((result["status"], result["cost"]), ("optimal", 15))
        self.assertEqual(list(result["plan"]), ["Saw", "Old", "New", "Pack 1", "Pack 2"])
        self.assertEqual(result["stages"], ["Saw", "Oven", "Pack"])
        row = next(row for row in result["jobs"] if row["name"] == "B")
        self.assertEqual(row["machine"], ["Saw", "New", None])
        self.assertEqual((row["start"], row["end"]), ([4, 10, None], [6, 15, None]))

    def test_a_shop_and_its_plan_are_written_and_read_back(self):
        self.call("export", "shop.json", "--output", "copy.json")
        self.assertEqual(json.loads((self.folder / "copy.json").read_text()), SHOP)
        self.refused("export shop.json --output copy.csv", "parallel machines")
        for name in ("plan.json", "plan.csv"):
            done = self.call("solve", "shop.json", "--output", name, "--gantt", "plan.svg")
            self.assertRegex(done.stdout, r"B +4-6 +New: 10-15 +-\n")
            self.assertEqual(self.result("evaluate", "shop.json", "--plan", name)["cost"], 15)
        with (self.folder / "plan.csv").open() as table:
            rows = [(row["machine"], row["job"], row["start"]) for row in csv.DictReader(table)]
        self.assertEqual(rows[:3], [("Saw", "A", "0"), ("Saw", "B", "4"), ("New", "A", "4")])
        self.assertIn("Pack 2", (self.folder / "plan.svg").read_text())
        self.write("short.csv", "job,machine\nA,Saw\nB,Saw\nB,New\n")
        self.refused("evaluate shop.json --plan short.csv", "job A is on no machine of stage Oven")

    def test_flags_add_machines_and_reach_one_of_them(self):
        def cost(flags):
            return self.result("solve", "twins.csv", *flags.split(";"))["cost"]

        self.assertEqual(cost("--count;Bake=3"), 13)
        self.assertEqual(cost("--count;Bake=2"), 21)
        self.assertEqual(cost("--count;Bake=3;--breaks;Bake 2=0-100"), 21)
        self.assertEqual(cost("--count;Bake=3;--breaks;Bake=0-100"), 110)
        self.assertEqual(cost("--count;Bake=2;--search;edd"), 21)
        self.refused("solve twins.csv --count Bake=0", "from 1 on")
        self.refused("solve twins.csv --count Bake=2 --lines 2", "several lines")
        self.refused("solve twins.csv --count Bake=2 --timing no-wait", "standard timing")

    def test_overtaking_starts_from_a_sequence(self):
        self.write("four.csv", "job,P,Q,R,S\nA,4,1,1,4\nB,1,4,4,1\n")
        self.assertEqual(self.result("solve", "four.csv", "--output", "line.json")["cost"], 14)
        flags = ["four.csv", "--overtaking"]
        self.assertEqual(self.result("evaluate", *flags, "--plan", "line.json")["cost"], 14)
        self.assertEqual(self.result("solve", *flags, "--start-from", "line.json")["cost"], 12)


if __name__ == "__main__":
    unittest.main()
