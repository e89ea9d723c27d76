"""The default search on generated plants and no-idle lines, beside OR-Tools CP-SAT.

    python3 bench/plants.py FLOWSHOP [CASE ...] [--jobs 20 50] [--seeds 3]

flowshop gets a millisecond per operation, and CP-SAT 100 times that; each has one thread. CP-SAT's
plan is timed again by `flowshop evaluate`, which can only lower its cost.
"""

from __future__ import annotations

import argparse
import itertools
import json
import math
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ortools.sat.python import cp_model
from runs import Json, percent_above

MACHINES = 5
FAMILIES = 6
PEER_FACTOR = 100


@dataclass(frozen=True)
class Case:
    objective: str
    lines: int
    setups: bool = False
    optional: bool = False
    idle: bool = False
    no_idle: bool = False

    def flags(self) -> list[str]:
        return ["--json", "--objective", self.objective] + ["--idle"] * self.idle


CASES = {
    "makespan": Case("makespan", 3),
    "tardiness": Case("tardiness", 3),
    "setups": Case("tardiness", 2, setups=True),
    "idle": Case("earliness-tardiness", 2, idle=True),
    "optional": Case("tardiness", 2, optional=True),
    "no-idle-makespan": Case("makespan", 1, no_idle=True),
    "no-idle-tardiness": Case("tardiness", 1, no_idle=True),
}


def generate(case: Case, count: int, seed: int) -> Json:
    draw = random.Random(seed).randint
    span = 50 * (count // case.lines + MACHINES)
    machines: list[Json] = [{"name": f"M{k}"} for k in range(MACHINES)]
    jobs: list[Json] = [
        {
            "name": f"J{j}",
            "times": [draw(1, 99) for _ in machines],
            "due": draw(span // 5, span if case.idle else 4 * span // 5),
            "tardiness_weight": draw(1, 5),
        }
        for j in range(count)
    ]
    plant: Json = {"machines": machines, "jobs": jobs}
    if case.lines > 1:
        plant["lines"] = case.lines
    kinds = range(FAMILIES)
    if case.setups:
        plant["families"] = [str(kind) for kind in kinds]
    for machine in machines:
        if case.setups:
            machine["setups"] = [[draw(10, 60) * (a != b) for b in kinds] for a in kinds]
        if case.no_idle:
            machine["no_idle"] = True
    for job in jobs:
        if case.setups:
            job["family"] = str(draw(0, FAMILIES - 1))
        if case.optional:
            job["rejection_cost"] = draw(100, 1000)
    return plant


class Formulation:
    """A start for each operation, a Boolean for each job and line, and the order of a line's jobs:
    by a Boolean for each pair, or with set-ups by a circuit for each line."""

    def __init__(self, case: Case, plant: Json) -> None:
        self.case, self.machines, self.jobs = case, plant["machines"], plant["jobs"]
        self.sat = sat = cp_model.CpModel()
        self.horizon = sum(2 * sum(job["times"]) + job["due"] for job in self.jobs)
        self.starts = [[self.new_time() for _ in self.machines] for _ in self.jobs]
        self.on = [[sat.new_bool_var("") for _ in range(case.lines)] for _ in self.jobs]
        self.rejected = [sat.new_int_var(0, int(case.optional), "") for _ in self.jobs]
        for j, start in enumerate(self.starts):
            sat.add(sum(self.on[j]) + self.rejected[j] == 1)
            for k in range(1, MACHINES):
                sat.add(start[k] >= self.end(j, k - 1))
        for line in range(case.lines):
            self.add_line(line)
        if not case.setups:
            self.add_pairs()
        if case.no_idle:
            self.forbid_pauses()
        self.minimise()

    def new_time(self) -> cp_model.IntVar:
        return self.sat.new_int_var(0, self.horizon, "")

    def end(self, j: int, k: int) -> cp_model.LinearExpr:
        return self.starts[j][k] + int(self.jobs[j]["times"][k])

    def add_line(self, line: int) -> None:
        sat, jobs = self.sat, self.jobs
        for k in range(MACHINES):
            sat.add_no_overlap(
                sat.new_optional_fixed_size_interval_var(start[k], job["times"][k], on[line], "")
                for start, job, on in zip(self.starts, jobs, self.on, strict=True)
            )
        if not self.case.setups:
            return
        depot = len(jobs)
        arcs: list[cp_model.ArcT] = [(j, j, ~on[line]) for j, on in enumerate(self.on)]
        arcs.append((depot, depot, sat.new_bool_var("")))
        for i, j in itertools.permutations(range(depot + 1), 2):
            follows = sat.new_bool_var("")
            arcs.append((i, j, follows))
            for k, machine in enumerate(self.machines if depot not in (i, j) else []):
                setup = machine["setups"][int(jobs[i]["family"])][int(jobs[j]["family"])]
                sat.add(self.starts[j][k] >= self.end(i, k) + setup).only_enforce_if(follows)
        sat.add_circuit(arcs)

    def add_pairs(self) -> None:
        sat = self.sat
        for i, j in itertools.combinations(range(len(self.jobs)), 2):
            first, together = sat.new_bool_var(""), sat.new_bool_var("")
            for one, other in zip(self.on[i], self.on[j], strict=True):
                sat.add_bool_or(~one, ~other, together)
            for k in range(MACHINES):
                sat.add(self.end(i, k) <= self.starts[j][k]).only_enforce_if(together, first)
                sat.add(self.end(j, k) <= self.starts[i][k]).only_enforce_if(together, ~first)

    def forbid_pauses(self) -> None:
        for k in range(MACHINES):
            begins, work = self.new_time(), sum(job["times"][k] for job in self.jobs)
            for j, start in enumerate(self.starts):
                self.sat.add(start[k] >= begins)
                self.sat.add(self.end(j, k) <= begins + work)

    def minimise(self) -> None:
        sat, last = self.sat, self.new_time()
        terms: list[cp_model.LinearExpr] = []
        for j, job in enumerate(self.jobs):
            completion, late, early = self.end(j, MACHINES - 1), self.new_time(), self.new_time()
            sat.add(last >= completion)
            sat.add(late >= completion - job["due"]).only_enforce_if(~self.rejected[j])
            if self.case.idle:
                sat.add(early >= job["due"] - completion)
            terms += [job["tardiness_weight"] * late, early]
            terms.append(job.get("rejection_cost", 0) * self.rejected[j])
        sat.minimize(last if self.case.objective == "makespan" else cp_model.LinearExpr.sum(terms))

    def solve(self, seconds: float) -> tuple[float, Json] | None:
        """The cost of the best plan that it finds, and that plan as a result has it."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = 1
        if solver.solve(self.sat) == cp_model.UNKNOWN:
            return None
        order = sorted(range(len(self.jobs)), key=lambda j: solver.value(self.starts[j][0]))
        lines = {
            str(line + 1): [f"J{j}" for j in order if solver.value(self.on[j][line])]
            for line in range(self.case.lines)
        }
        rejected = [f"J{j}" for j in order if solver.value(self.rejected[j])]
        return solver.objective_value, {"plan": lines, "rejected": rejected}


def compare(program: Path, case: Case, count: int, seed: int) -> tuple[float, float]:
    """Our cost, and CP-SAT's."""
    plant, seconds = generate(case, count, seed), count * MACHINES / 1000
    with tempfile.TemporaryDirectory() as folder:
        shop, plan = Path(folder) / "plant.json", Path(folder) / "plan.json"
        shop.write_text(json.dumps(plant))

        def cost(command: str, *flags: str) -> float:
            words = [str(program), command, str(shop), *case.flags(), *flags]
            return float(json.loads(subprocess.check_output(words))["cost"])

        ours = cost("solve", "--threads", "1", "--time-limit", str(seconds))
        found = Formulation(case, plant).solve(PEER_FACTOR * seconds)
        if found is None:
            return ours, math.inf
        plan.write_text(json.dumps(found[1]))
        sequence = ["--sequence", ",".join(found[1]["plan"]["1"])]
        theirs = cost("evaluate", *(["--plan", str(plan)] if case.lines > 1 else sequence))
    if theirs > found[0] + 0.5:
        raise ValueError(f"CP-SAT's plan costs {theirs}, not {found[0]}")
    return ours, theirs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("cases", nargs="*", help=", ".join(CASES))
    parser.add_argument("--jobs", type=int, nargs="+", default=[20, 50])
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    for name, count in itertools.product(given.cases or CASES, given.jobs):
        costs = [compare(given.flowshop, CASES[name], count, seed) for seed in range(given.seeds)]
        above = ", ".join(f"{percent_above(theirs, ours):+.1f}%" for ours, theirs in costs)
        print(f"{name}, {count} jobs: CP-SAT is above flowshop by {above}", flush=True)


if __name__ == "__main__":
    main()
