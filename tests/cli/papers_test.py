"""The papers' searches, and the commands bound, export and generate."""

from __future__ import annotations

import itertools
import json
import unittest
from decimal import Decimal

from program_test import JOBS, Session, tardiness

JUST_IN_TIME = ("--objective", "earliness-tardiness", "--idle")
RULES = ("johnson", "cds", "gupta", "edd", "mdd", "slk", "slkp", "lin1", "lin2", "sspt")
DECIMAL_TABLE = "job,Cut,Weld,due\nA,0.4,0.3,0.5\nB,0.1,0.2,0.2\n"


class Papers(Session):
    def test_each_search_is_reachable_by_name(self) -> None:
        self.call("generate", "common-due-date", "--jobs", "7", "--output", "two.csv")
        solve = ("solve", "two.csv", *JUST_IN_TIME, "--search")
        optimum = self.result(*solve, "branch-and-bound")["cost"]
        exact = self.result(*solve, "common-due-date")
        self.assertEqual((exact["status"], exact["cost"]), ("optimal", optimum))
        for name in ("partition-beam", "partition-search", "permutation-search"):
            self.assertLessEqual(self.result(*solve, name)["cost"], optimum * 11 // 10)
        for name, improve in itertools.product(RULES, ("block-swaps", "adjacent-exchange")):
            improved = self.result(*solve, name, "--improve", improve)["cost"]
            self.assertTrue(optimum <= improved <= self.result(*solve, name)["cost"], name)

    def test_lexicographic_search_proves_or_says_why_not(self) -> None:
        best = self.result("solve", "jobs.csv", "--search", "lexicographic")
        optimum = min(map(tardiness, itertools.permutations(JOBS)))
        self.assertEqual((best["status"], best["cost"]), ("optimal", optimum))
        self.refused("solve jobs.csv --search lexicographic " + " ".join(JUST_IN_TIME), "earliness")
        self.refused("solve jobs.csv --search common-due-date", "two machines")

    def test_an_estimate_is_never_called_a_bound(self) -> None:
        self.write("early.csv", "job,Cut,Weld,due\nA,1,1,10\nB,1,1,20\n")
        self.assertEqual(self.result("bound", "early.csv", *JUST_IN_TIME)["lower_bound"], 0)
        estimate = self.result("bound", "early.csv", *JUST_IN_TIME, "--method", "lb2")
        self.assertEqual(estimate["estimate"], 9)
        self.assertNotIn("lower_bound", estimate)

    def test_bounds_and_exported_costs_are_in_the_units_of_the_file(self) -> None:
        self.write("tenths.csv", DECIMAL_TABLE)
        bound = self.result("bound", "tenths.csv", "--method", "lbt")["lower_bound"]
        self.assertEqual(bound, Decimal("0.3"))
        exported = self.call("export", "tenths.csv", "--output", "-").stdout
        self.assertIn("cost: + 1 late_1", exported)
        self.assertIn("arrive_1_1: + 1 done_1_1 - 0.4 x_1_1 - 0.1 x_2_1 >= 0", exported)

    def test_export_warns_of_numbers_that_solvers_may_get_wrong(self) -> None:
        fine = "A,5.123456789,6,9,1\nB,7,2.5,8,2"
        for rows, objective, warning in [
            (fine, "tardiness", None),
            (fine, "tardy-jobs", "late by 0.000000001"),
            ("A,1,5000000,9,1\nB,7,2,8,2", "tardiness", "constraints hold numbers between 1e0"),
            ("A,1,5,9,0.00000002\nB,7,2,8,2", "tardiness", "between 1e-8 and 1e1"),
        ]:
            self.write("shop.csv", "job,Cut,Weld,due,weight\n" + rows)
            said = self.call("export", "shop.csv", "--objective", objective, "--output", "-").stderr
            self.assertEqual("tolerances" in said, warning is not None, said)
            self.assertIn(warning or "", said)

    def test_export_goes_by_the_ending_of_the_file(self) -> None:
        self.call("export", "jobs.csv", "--output", "jobs.mps")
        self.assertTrue((self.folder / "jobs.mps").read_text().endswith("ENDATA\n"))
        self.refused("export jobs.csv --output jobs.txt", ".lp", ".mps")
        self.refused("export jobs.csv --penalty quadratic --output jobs.lp", "linear")

    def test_export_converts_an_instance_and_keeps_its_units(self) -> None:
        self.write("tenths.csv", DECIMAL_TABLE)
        self.call("export", "tenths.csv", "--output", "a.json")
        self.call("export", "a.json", "--output", "b.csv")
        self.call("export", "b.csv", "--output", "c.json")
        text = (self.folder / "a.json").read_text()
        self.assertEqual(json.loads(text)["jobs"][0]["times"], [0.4, 0.3])
        self.assertEqual((self.folder / "c.json").read_text(), text)
        self.refused("export b.csv --output b.csv", "overwrite")
        self.refused("export b.csv --idle --output d.json", "--idle")

    def test_generate_gives_the_first_of_taillards_instances(self) -> None:
        shop = json.loads(self.call("generate", "taillard", "--seed", "873654221").stdout)
        self.assertEqual((len(shop["jobs"]), shop["jobs"][0]["times"]), (20, [54, 79, 16, 66, 58]))
        self.refused("generate makespan --range 1", "--range", "--machines")


if __name__ == "__main__":
    unittest.main()
