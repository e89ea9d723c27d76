"""Checks that HiGHS reads what `flowshop export` writes, and finds the library's optimum.

    pip install highspy
    python3 bench/papers/check_with_highs.py build/bin/flowshop

Use an environment without OR-Tools, whose own copy of HiGHS clashes with highspy.
"""

from __future__ import annotations

import argparse
import itertools
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import highspy

OBJECTIVES = ("makespan", "flowtime", "tardiness", "tardy-jobs", "earliness-tardiness")
TIMINGS = ("standard", "no-wait", "exact-lags", "blocking")


def models() -> Iterator[list[str]]:
    for objective, timing in itertools.product(OBJECTIVES, TIMINGS):
        flags = ["--objective", objective, "--timing", timing]
        yield flags
        if objective == "earliness-tardiness" and timing != "blocking":
            yield [*flags, "--idle"]


def draw_instance(seed: int) -> dict[str, Any]:
    """Every other one has weights and release dates, and every third has decimal times."""
    draw = random.Random(seed)
    machines = draw.randint(1, 3)

    def time(most: int) -> float:
        return draw.randint(0, most) / (10 if seed % 3 == 0 else 1)

    def job(number: int) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "name": f"Müller & Söhne: {number} >= End",
            "times": [time(20) for _ in range(machines)],
            "lags": [time(10) for _ in range(machines - 1)],
            "due": time(120),
        }
        if seed % 2 == 0:
            fields["release"] = time(30)
            fields["tardiness_weight"] = draw.randint(0, 5)
            fields["earliness_weight"] = draw.randint(0, 5)
        return fields

    return {
        "format": "flowshop/1",
        "machines": [{"ready": time(10)} for _ in range(machines)],
        "jobs": [job(number) for number in range(draw.randint(2, 5))],
    }


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def optimum_by_highs(path: Path) -> float | None:
    solver = highspy.Highs()  # type: ignore[no-untyped-call,unused-ignore]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("threads", 1)
    if solver.readModel(str(path)) != highspy.HighsStatus.kOk:
        return None
    solver.run()
    solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(solver.getObjectiveValue()) if solved else None


def check(program: Path, shop: Path, flags: list[str]) -> Iterator[bool]:
    best = json.loads(run(program, "solve", shop, *flags, "--search", "branch-and-bound", "--json"))
    for suffix in (".lp", ".mps"):
        exported = shop.with_suffix(suffix)
        run(program, "export", shop, *flags, "--output", exported)
        found = optimum_by_highs(exported)
        agrees = best["status"] == "optimal" and found is not None
        agrees = agrees and abs(found - best["cost"]) < 1e-3
        if not agrees:
            print(f"{exported.name} {' '.join(flags)}: HiGHS {found}, flowshop {best['cost']}")
        yield agrees


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--instances", type=int, default=12)
    arguments = parser.parse_args()
    outcomes: list[bool] = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(arguments.instances):
            shop = Path(folder) / f"seed_{seed}.json"
            shop.write_text(json.dumps(draw_instance(seed)))
            for flags in models():
                outcomes += check(arguments.program.resolve(), shop, flags)
    print(f"HiGHS agrees on {sum(outcomes)} of {len(outcomes)} files")
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
