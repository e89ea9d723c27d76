"""How long `flowshop` takes to prove an optimum on one thread, beside OR-Tools CP-SAT.

    python3 bench/proofs.py FLOWSHOP times [--seeds N]    medians over the due-date settings
    python3 bench/proofs.py FLOWSHOP cpsat [--jobs N]     the same instances, beside CP-SAT
    python3 bench/proofs.py FLOWSHOP largest              the largest size proved within 60 s

The instances come from `flowshop generate`, after the recipes of the papers.
"""

from __future__ import annotations

import argparse
import itertools
import json
import statistics
import subprocess
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Problem:
    name: str
    recipe: str
    jobs: int
    machines: int
    settings: list[str]
    objective: str
    timing: str
    idle: bool
    # The sizes that `largest` tries, and its setting.
    ladder: list[int]
    ladder_setting: str
    search: str = "branch-and-bound"


def due_dates(tightness: list[float], ranges: list[float]) -> list[str]:
    return [f"--tightness {t} --range {r}" for t, r in itertools.product(tightness, ranges)]


LAGS = due_dates([0.2, 0.6], [0.25, 0.75])
JIT = due_dates([0, 0.2, 0.4], [0.2, 0.6, 1])
COMMON = [f"--due-factor {factor}" for factor in (0, 0.1, 0.25, 0.5, 0.75, 1)]
BOTH = "earliness-tardiness"
# fmt: off
PROBLEMS = [
    Problem("lags-10", "exact-lags", 15, 10, LAGS, BOTH, "exact-lags", True,
            [30, 40, 50], LAGS[3]),
    Problem("lags-5", "exact-lags", 20, 5, LAGS, BOTH, "exact-lags", True,
            [30, 40, 50], LAGS[3]),
    Problem("common", "common-due-date", 20, 2, COMMON, BOTH, "standard", True,
            [30, 40, 50], COMMON[4], "common-due-date"),
    Problem("idle", "just-in-time", 15, 5, JIT, BOTH, "standard", True,
            [20, 22, 24], JIT[7]),
    Problem("tardiness", "just-in-time", 20, 5, JIT, "tardiness", "standard", False,
            [24, 27, 30], JIT[7]),
    Problem("narrow", "just-in-time", 20, 5, LAGS, "tardiness", "standard", False,
            [22, 24, 26], LAGS[0]),
    Problem("flowtime-2", "makespan", 50, 2, [""] * 4, "flowtime", "standard", False,
            [50, 55, 60], ""),
]
# fmt: on


def run(command: list[str], given: str = "") -> Json:
    done = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
    parsed: Json = json.loads(done.stdout)
    return parsed


def generate(program: str, problem: Problem, setting: str, jobs: int, seed: int) -> Json:
    machines = [] if problem.settings is COMMON else ["--machines", str(problem.machines)]
    size = ["--jobs", str(jobs), *machines]
    return run([program, "generate", problem.recipe, *size, *setting.split(), "--seed", str(seed)])


def prove(program: str, problem: Problem, instance: Json, cap: float) -> Json:
    model = ["--objective", problem.objective, "--timing", problem.timing]
    model += ["--idle"] if problem.idle else []
    search = ["--search", problem.search, "--threads", "1", "--time-limit", str(cap)]
    return run([program, "solve", "-", *model, *search, "--json"], json.dumps(instance))


def instances(given: argparse.Namespace, problem: Problem) -> list[tuple[str, Json]]:
    """Every setting, `--seeds` times, each with a seed of its own."""
    jobs = given.jobs or problem.jobs
    return [
        (setting, generate(given.flowshop, problem, setting, jobs, seed))
        for seed, setting in enumerate(problem.settings * given.seeds, 1)
    ]


def shown(seconds: float, proved: bool) -> str:
    return f"{'' if proved else '>'}{seconds:.4f} s"


def times(given: argparse.Namespace, problem: Problem) -> None:
    results = []
    for setting, instance in instances(given, problem):
        results.append(prove(given.flowshop, problem, instance, given.cap))
        took = shown(results[-1]["seconds"], results[-1]["status"] == "optimal")
        print(f"  {setting:32} cost {results[-1]['cost']:6} {took}", flush=True)
    seconds = [result["seconds"] for result in results]
    proved = sum(result["status"] == "optimal" for result in results)
    print(
        f"{problem.name}: {proved} of {len(results)} proved, "
        f"median {statistics.median(seconds):.4f} s, longest {max(seconds):.3f} s"
    )


def cpsat(given: argparse.Namespace, problem: Problem) -> None:
    """CP-SAT is stopped once it has had `--factor` times our time, so that ratio is a floor."""
    import cpsat_model  # Only this comparison needs OR-Tools.

    model = cpsat_model.Model(problem.objective, "linear", problem.timing, problem.idle)
    formulation = given.formulation
    ours_all, ratios, agreed = [], [], 0
    for setting, instance in instances(given, problem):
        ours = prove(given.flowshop, problem, instance, given.cap)
        cap = min(max(given.factor * ours["seconds"], given.least), given.cap)
        peer = cpsat_model.solve(instance, model, cap, formulation=formulation)
        if peer.bound > ours["cost"] or (peer.cost is not None and peer.cost < ours["lower_bound"]):
            raise SystemExit(f"{problem.name} {setting}: CP-SAT has {peer}, against {ours['cost']}")
        proved = ours["status"] == "optimal"
        agreed += peer.proved and proved
        ours_all.append(ours["seconds"])
        ratios.append(peer.seconds / max(ours["seconds"], 1e-6) if proved else 0)
        print(
            f"  {setting:32} cost {ours['cost']:6} {shown(ours['seconds'], proved):>11}   CP-SAT "
            f"{peer.bound} to {peer.cost} {shown(peer.seconds, peer.proved)}",
            flush=True,
        )
    print(
        f"{problem.name}: median {statistics.median(ours_all):.4f} s, median ratio at least "
        f"{statistics.median(ratios):.1f}; CP-SAT ({formulation}) proved the same optimum in "
        f"{agreed} of {len(ratios)}"
    )


def largest(given: argparse.Namespace, problem: Problem) -> None:
    for jobs in [given.jobs] if given.jobs else problem.ladder:
        instance = generate(given.flowshop, problem, problem.ladder_setting, jobs, 1)
        result = prove(given.flowshop, problem, instance, given.cap)
        proved = result["status"] == "optimal"
        took = shown(result["seconds"], proved)
        print(f"{problem.name}: {jobs} jobs, {result['lower_bound']} to {result['cost']}, {took}")
        if not proved:
            return


def main() -> None:
    tasks = {"times": times, "cpsat": cpsat, "largest": largest}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("flowshop", help="the program")
    parser.add_argument("task", choices=tasks)
    parser.add_argument("--only", nargs="+", choices=[problem.name for problem in PROBLEMS])
    parser.add_argument("--jobs", type=int, help="in place of each problem's own size")
    parser.add_argument("--seeds", type=int, default=1, help="instances for each setting")
    parser.add_argument("--cap", type=float, default=60, help="most seconds for any run")
    parser.add_argument("--least", type=float, default=2, help="CP-SAT gets at least these seconds")
    parser.add_argument("--factor", type=float, default=20, help="and this many times ours")
    parser.add_argument(
        "--formulation", choices=["pyjobshop", "pairwise", "positional"], default="pairwise"
    )
    given = parser.parse_args()
    for problem in PROBLEMS:
        if not given.only or problem.name in given.only:
            tasks[given.task](given, problem)


if __name__ == "__main__":
    main()
