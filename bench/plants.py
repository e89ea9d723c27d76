"""The default search on generated plants and no-idle lines, beside OR-Tools CP-SAT.

    python3 bench/plants.py FLOWSHOP [CASE ...] [--jobs 15 30] [--seeds 3]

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
from pathlib import Path

from plant_models import MACHINES, Case, formulate
from runs import Json, percent_above

FAMILIES = 6
PEER_FACTOR = 100

CASES = {
    "makespan": Case("makespan", 3),
    "tardiness": Case("tardiness", 3),
    "setups": Case("tardiness", 2, setups=True),
    "idle": Case("earliness-tardiness", 2, idle=True),
    "optional": Case("tardiness", 2, optional=True),
    "no-idle-makespan": Case("makespan", 1, no_idle=True),
    "no-idle-tardiness": Case("tardiness", 1, no_idle=True),
    "stages-makespan": Case("makespan", 1, stages=True),
    "stages-tardiness": Case("tardiness", 1, stages=True),
    "stages-idle": Case("earliness-tardiness", 1, idle=True, stages=True),
    "stages-setups": Case("tardiness", 1, setups=True, stages=True),
}


def generate(case: Case, count: int, seed: int) -> Json:
    draw = random.Random(seed).randint
    span = 50 * (count // (2 if case.stages else case.lines) + MACHINES)
    machines: list[Json] = [{"name": f"M{k}"} for k in range(MACHINES)]
    if case.stages and case.setups:
        places = [(k, i) for k in range(MACHINES) for i in range(draw(2, 3))]
        machines = [{"name": f"M{k}.{i}", "stage": str(k)} for k, i in places]
    elif case.stages:
        machines = [machine | {"count": draw(2, 3)} for machine in machines]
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
        if case.setups and case.stages:
            job["times"][1:] = [time if draw(0, 3) else None for time in job["times"][1:]]
        if case.optional:
            job["rejection_cost"] = draw(100, 1000)
    return plant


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
        found = formulate(case, plant).solve(PEER_FACTOR * seconds)
        if found is None:
            return ours, math.inf
        plan.write_text(json.dumps(found[1]))
        if case.no_idle:
            theirs = cost("evaluate", "--sequence", ",".join(found[1]["plan"]["1"]))
        else:
            theirs = cost("evaluate", "--plan", str(plan))
    if theirs > found[0] + 0.5:
        raise ValueError(f"CP-SAT's plan costs {theirs}, not {found[0]}")
    return ours, theirs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("cases", nargs="*", help=", ".join(CASES))
    parser.add_argument("--jobs", type=int, nargs="+", default=[15, 30])
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    for name, count in itertools.product(given.cases or CASES, given.jobs):
        costs = [compare(given.flowshop, CASES[name], count, seed) for seed in range(given.seeds)]
        above = ", ".join(f"{percent_above(theirs, ours):+.1f}%" for ours, theirs in costs)
        print(f"{name}, {count} jobs: CP-SAT is above flowshop by {above}", flush=True)


if __name__ == "__main__":
    main()
