"""The default search beside other solvers, one after the other, by default on one thread each.

    python3 bench/compare.py FLOWSHOP DATA [FAMILY ...] [--peer BINARY] [--cpsat] [--mdd]

It prints each family's mean and worst gap to the best known costs. runs.py describes the table.
The peer is Florian Fontan's ShopSchedulingSolver, on makespan, flowtime and tardiness.
"""

from __future__ import annotations

import argparse
import itertools
import json
import math
import subprocess
import tempfile
from pathlib import Path
from statistics import mean

import records
from runs import Json, Program, Row, gap, percent_above, read_table, usual_seconds

PEER_OBJECTIVES = {"makespan": "makespan", "flowtime": "tft", "tardiness": "tt"}
Trace = list[tuple[float, float]]  # Seconds and cost.


def peer_takes(row: Row) -> bool:
    plain = row["penalty"] == "linear" and row["timing"] == "standard"
    return plain and row["objective"] in PEER_OBJECTIVES and row["machines"] != "1"


def peer_trace(binary: Path, instance: Json, row: Row, seconds: float) -> Trace:
    """When its tree search and its local search, each run for `seconds`, reached each cost."""
    jobs = [
        {
            "due_date": job.get("due", 0),
            "weight": job.get("tardiness_weight", 1),
            "operations": [
                {"alternatives": [{"machine": machine, "processing_time": time}]}
                for machine, time in enumerate(job["times"])
            ],
        }
        for job in instance["jobs"]
    ]
    machines: list[Json] = [{} for _ in instance["machines"]]
    objective = PEER_OBJECTIVES[row["objective"]]
    stated = {"objective": objective, "permutation": True, "machines": machines, "jobs": jobs}
    trace = []
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder) / "in.json", Path(folder) / "out.json"
        given.write_text(json.dumps(stated))
        for search in ("tree-search-pfss", "local-search-pfss"):
            name = search + "-makespan" * (objective == "makespan")
            words = ["-i", given, "-f", "json", "-a", name, "-t", str(seconds), "-o", found, "-e"]
            done = subprocess.run([str(word) for word in [binary, *words]], capture_output=True)
            if (
                done.returncode != 0
            ):  # Its local search aborts if time is up before its first result.
                print(f"  {name} ended with code {done.returncode} and no schedule")
                continue
            for step in json.loads(found.read_text()).get("IntermediaryOutputs", []):
                if step["Solution"]["NumberOfOperations"] == len(jobs) * len(machines):
                    trace.append((step["Time"], step["Value"]))
    return sorted(trace)


def cost_by(trace: Trace, seconds: float) -> float:
    return min((cost for time, cost in trace if time <= seconds), default=math.inf)


def run_row(given: argparse.Namespace, row: Row, seed: int) -> Json:
    """The costs by solver, infinite where one found no schedule, and traces for a plot."""
    program = Program(given.flowshop, given.data)
    seconds = usual_seconds(row) * given.factor
    ours = program.solve(row, seconds, "--seed", str(seed))
    if given.records:
        records.keep(row, ours)
    costs = {"flowshop": ours["cost"]}
    traces: dict[str, Trace] = {"flowshop": [(seconds, ours["cost"])]}
    if given.threads > 1:
        costs[f"flowshop, {given.threads} threads"] = program.solve(
            row, seconds, "--seed", str(seed), threads=given.threads
        )["cost"]
    if given.mdd:
        costs["MDD, improved"] = program.solve(
            row, seconds, "--search", "mdd", "--improve", "block-swaps"
        )["cost"]
    if given.peer and peer_takes(row):
        # The search plans for its limit, so each point of our curve is a run of its own.
        shorter = [seconds / 4**power for power in (3, 2, 1)]
        traces["flowshop"][:0] = [(limit, program.solve(row, limit)["cost"]) for limit in shorter]
        longer = seconds * given.peer_factor
        traces["peer"] = peer_trace(given.peer, program.instance(row), row, longer)
        costs["peer"] = cost_by(traces["peer"], seconds)
        costs[f"peer, {given.peer_factor:g}x"] = cost_by(traces["peer"], longer)
    if given.cpsat:
        import cpsat_model

        model = cpsat_model.Model(
            row["objective"], row["penalty"], row["timing"], row["idle"] == "1"
        )
        cost = cpsat_model.solve(program.instance(row), model, 100 * seconds).cost
        costs["CP-SAT, 100x"] = math.inf if cost is None else cost
    return {"row": row, "costs": costs, "traces": traces}


def summarise(runs: list[Json]) -> None:
    """A line per family and solver. A loss is an instance on which that solver beat flowshop."""
    print("\n| Family | Solver | Runs | No schedule | Mean gap | Worst | Above flowshop | Losses |")
    print("|---|---|---|---|---|---|---|---|")
    for family in dict.fromkeys(run["row"].get("family", "") for run in runs):
        own = [run for run in runs if run["row"].get("family", "") == family]
        for solver in dict.fromkeys(solver for run in own for solver in run["costs"]):
            tried = [run for run in own if solver in run["costs"]]
            gaps = [gap(run["costs"][solver], run["row"]) for run in tried]
            found = [value for value in gaps if value < math.inf]
            losses = sum(run["costs"][solver] < run["costs"]["flowshop"] for run in tried)
            above = [
                percent_above(run["costs"][solver], run["costs"]["flowshop"])
                for run in tried
                if run["costs"][solver] < math.inf and run["costs"]["flowshop"] > 0
            ]
            figures = [
                f"{summary(values):+.2f}%" if values else ""
                for summary, values in ((mean, found), (max, found), (mean, above))
            ]
            cells = [family, solver, len(gaps), len(gaps) - len(found), *figures, losses]
            print("|", " | ".join(map(str, cells)), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("families", nargs="*")
    parser.add_argument("--table", default="suite.csv", help="relative to the data folder")
    parser.add_argument("--factor", type=float, default=1, help="on the usual time")
    parser.add_argument("--threads", type=int, default=1, help="flowshop again, on so many")
    parser.add_argument("--seeds", type=int, default=1, help="runs of each instance")
    parser.add_argument("--peer", type=Path, help="ShopSchedulingSolver's binary")
    parser.add_argument("--peer-factor", type=float, default=10, help="on our time")
    parser.add_argument("--cpsat", action="store_true", help="OR-Tools, with 100 times our time")
    parser.add_argument("--mdd", action="store_true", help="MDD with its improvement pass")
    parser.add_argument("--records", action="store_true", help="keep what beats a best known cost")
    parser.add_argument("--save", type=Path, help="a JSON file for plot_costs.py")
    given = parser.parse_args()
    runs = []
    for seed, row in itertools.product(range(given.seeds), read_table(given.data / given.table)):
        if given.families and row["family"] not in given.families:
            continue
        runs.append(run_row(given, row, seed))
        costs = runs[-1]["costs"].items()
        print(
            row["file"],
            row["index"],
            *(f"{name} {gap(cost, row):+.2f}%" for name, cost in costs),
            sep="  ",
            flush=True,
        )
        if given.save:
            given.save.write_text(json.dumps(runs))
    summarise(runs)


if __name__ == "__main__":
    main()
