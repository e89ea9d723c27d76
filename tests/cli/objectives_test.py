"""The largest tardiness, a weight on the makespan, deadlines and precedence, in decimal units."""

from __future__ import annotations

import itertools
import json
import unittest
from decimal import Decimal

from program_test import Session

JOBS = {"A": ("1.5", "2", "3", 2), "B": ("2.25", "1", "4.5", 3), "C": ("0.5", "3", "4", 1)}
TABLE = "job,Cut,Weld,due,weight\n" + "".join(
    f"{name},{','.join(map(str, row))}\n" for name, row in JOBS.items()
)


def cost(order: tuple[str, ...], objective: str, power: int, weight: str) -> Decimal:
    cut = weld = Decimal(0)
    costs = []
    for name in order:
        first, second, due, own = JOBS[name]
        cut += Decimal(first)
        weld = max(weld, cut) + Decimal(second)
        late = max(weld - Decimal(due), Decimal(0))
        costs.append(own * late**power if late else late)
    combined = max(costs) if objective == "max-tardiness" else sum(costs)
    return combined + Decimal(weight) * weld


class Objectives(Session):
    def test_optima_are_those_of_enumeration(self) -> None:
        self.write("jobs.csv", TABLE)
        models = [("tardy-jobs", 0), *itertools.product(["tardiness", "max-tardiness"], [1, 2])]
        for (objective, power), weight in itertools.product(models, ["0", "3", "0.125"]):
            flags = ["--objective", objective, "--makespan-weight", weight]
            flags += ["--penalty", "quadratic"] * (power == 2)
            best = min(cost(o, objective, power, weight) for o in itertools.permutations(JOBS))
            result = self.result("solve", "jobs.csv", *flags)
            self.assertEqual((result["cost"], result["status"]), (best, "optimal"), flags)

    def test_a_makespan_weight_needs_another_objective_and_a_number(self) -> None:
        self.refused("solve jobs.csv --objective makespan --makespan-weight 2", "another objective")
        self.refused("solve jobs.csv --makespan-weight much", "--makespan-weight", "number")


class Gaps(Session):
    def test_a_wide_gap_after_a_search_comes_with_a_remark(self) -> None:
        self.call(*"generate just-in-time --jobs 80 --machines 20 --output large.json".split())
        searched = self.call("solve", "large.json", "--iterations", "5")
        self.assertIn("bound may be the loose side", searched.stdout)
        self.assertNotIn("loose", self.call("solve", "large.json", "--search", "edd").stdout)


class Constraints(Session):
    def shop(self, *jobs: object) -> None:
        self.write("shop.json", json.dumps({"format": "flowshop/1", "jobs": jobs}))

    def test_missed_deadlines_end_with_code_3_and_name_the_jobs(self) -> None:
        self.shop(
            {"name": "A", "times": [2.5], "due": 1, "deadline": 2.5},
            {"name": "B", "times": [2], "due": 1, "deadline": 4},
        )
        done = self.call("solve", "shop.json", "--json", "--penalty", "quadratic", code=3)
        result = json.loads(done.stdout)
        self.assertEqual((result["status"], result["missed"]), ("infeasible", ["B"]))
        self.assertEqual(result["cost"], 1.5**2 + 3.5**2)
        self.assertIn("B by 0.5", done.stderr)
        self.call("bound", "shop.json", code=3)

    def test_a_given_sequence_that_misses_one_proves_nothing(self) -> None:
        self.shop({"name": "A", "times": [2]}, {"name": "B", "times": [2], "deadline": 2})
        done = self.call("evaluate", "shop.json", "--sequence", "A,B", "--json", code=3)
        self.assertEqual(json.loads(done.stdout)["status"], "unknown")
        self.assertEqual(self.result("solve", "shop.json")["sequence"], ["B", "A"])

    def test_a_broken_precedence_and_a_cycle_are_named(self) -> None:
        self.shop({"name": "A", "times": [2]}, {"name": "B", "times": [1], "after": ["A"]})
        self.refused("evaluate shop.json --sequence B,A", "job B must come after job A")
        self.refused("solve shop.json --start-from B,A", "job B must come after job A")
        self.shop(*({"name": a, "times": [1], "after": [b]} for a, b in [("A", "B"), ("B", "A")]))
        self.refused("solve shop.json", "cycle", "A after B")


if __name__ == "__main__":
    unittest.main()
