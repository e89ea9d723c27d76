"""The default search on real lines, beside OR-Tools CP-SAT with 100 times the time.

    python3 bench/real_lines.py FLOWSHOP DATA [FAMILY ...] [--rows N]

DATA/lines.csv has the columns family, file, jobs, machines, objective and best_known. CP-SAT gets
PyJobShop's model, which has no limited buffers, so rows with those are left out. Its sequence is
timed again by `flowshop evaluate`, which can only lower its cost.
"""

from __future__ import annotations

import argparse
import itertools
import json
import math
from pathlib import Path

import pyjobshop  # type: ignore[import-untyped]
from runs import Json, Program, gap, read_table, usual_seconds

WEIGHTS = {"makespan": "makespan", "flowtime": "total_flow_time", "tardiness": "total_tardiness"}


def can_state(instance: Json) -> bool:
    keys = {key for part in instance["machines"] + instance["jobs"] for key in part}
    return not keys & {"buffer", "deadline", "after", "ready", "release"}


def cpsat_sequence(instance: Json, objective: str, seconds: float) -> list[str] | None:
    """The jobs' names in the best order that it finds, if it finds one."""
    jobs, line = instance["jobs"], instance["machines"]
    families = instance.get("families")
    rows = [families.index(job["family"]) if families else j for j, job in enumerate(jobs)]
    model = pyjobshop.Model()
    machines = [model.add_machine(breaks=list(map(tuple, m.get("breaks", [])))) for m in line]
    tasks = []
    for job, row in zip(jobs, rows, strict=True):
        owner = model.add_job(job.get("tardiness_weight", 1), due_date=job.get("due", 0))
        own = [
            model.add_task(owner, allow_breaks="breaks" in m and m.get("resumes", True))
            for m in line
        ]
        for task, machine, time in zip(own, machines, job["times"], strict=True):
            model.add_mode(task, machine, time)
        for k, (before, after) in enumerate(itertools.pairwise(own)):
            model.add_end_before_start(before, after, job.get("min_lags", [0] * len(line))[k])
            if (most := job.get("max_lags", [None] * len(line))[k]) is not None:
                model.add_start_before_end(after, before, -most)
        tasks.append((row, own))
    for k, data in enumerate(line):
        first = None
        if "first_setups" in data:  # A task of no length that goes before all others.
            first = model.add_task(latest_end=0)
            model.add_mode(first, machines[k], 0)
        for b, after in tasks:
            if first is not None:
                model.add_end_before_start(first, after[k])
                model.add_setup_time(machines[k], first, after[k], data["first_setups"][b])
            for a, before in tasks if "setups" in data else []:
                if before is not after:
                    model.add_setup_time(machines[k], before[k], after[k], data["setups"][a][b])
    for pair in itertools.pairwise(machines):
        model.add_same_sequence(*pair)
    model.set_objective(**{"weight_" + WEIGHTS[objective]: 1})
    result = model.solve(time_limit=seconds, display=False, num_workers=1)
    if not result.best.tasks:
        return None
    ends = [task.end for task in result.best.tasks[len(line) - 1 :: len(line)]]
    return [jobs[j].get("name", str(j + 1)) for j in sorted(range(len(jobs)), key=ends.__getitem__)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("families", nargs="*")
    parser.add_argument("--rows", type=int, default=10**6, help="at most so many of each family")
    given = parser.parse_args()
    program = Program(given.flowshop, given.data)
    table = read_table(given.data / "lines.csv")
    for family in given.families or dict.fromkeys(row["family"] for row in table):
        own = [row for row in table if row["family"] == family]
        for row in own[: given.rows]:
            instance = program.instance(row)
            mixed = int(row.get("makespan_weight", 0)) > 0
            if mixed or row["objective"] not in WEIGHTS or not can_state(instance):
                continue
            flags = ["--json", "--objective", row["objective"]]
            limits = ["--threads", "1", "--time-limit", str(usual_seconds(row))]
            ours = json.loads(program.call("solve", row, *flags, *limits))["cost"]
            theirs = math.inf
            if names := cpsat_sequence(instance, row["objective"], 100 * usual_seconds(row)):
                timed = program.call("evaluate", row, *flags, "--sequence", ",".join(names))
                theirs = json.loads(timed)["cost"]
            gaps = f"flowshop {gap(ours, row):+.2f}%  CP-SAT, 100x {gap(theirs, row):+.2f}%"
            print(row["file"], gaps, sep="  ", flush=True)


if __name__ == "__main__":
    main()
