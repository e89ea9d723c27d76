"""Checks that HiGHS reads what `flowshop export` writes, and finds the library's optimum.

GLPK is checked too if glpsol is installed. With --wide, times and weights have all magnitudes, and
a solver may be wrong only where the export has warned.

    pip install highspy
    python3 bench/papers/check_with_highs.py build/bin/flowshop

Use an environment without OR-Tools, whose own copy of HiGHS clashes with highspy.
"""

from __future__ import annotations

import argparse
import itertools
import json
import math
import random
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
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


def draw_instance(seed: int, wide: bool) -> dict[str, Any]:
    """Every other one has weights and release dates. A third have whole times, and the others one
    decimal or nine."""
    draw = random.Random(seed)
    machines = draw.randint(1, 3)
    time_scale = 10.0 ** draw.randint(-5, 5) if wide else 1
    weight_scale = 10.0 ** draw.randint(-7, 7) if wide else 1
    spread = draw.choice((0, 0, 2, 4)) if wide else 0

    def scaled(value: float, scale: float, decimals: int) -> float:
        """Ticks and whole weights have few enough digits for every cost to fit."""
        digits = min(decimals - round(math.log10(scale)), 9)
        return round(value * scale / 10.0 ** draw.randint(0, spread), digits)

    def time(most: int) -> float:
        return scaled(draw.uniform(0, most), time_scale, (1, 0, 6 if wide else 9)[seed % 3])

    def weight() -> float:
        return scaled(draw.uniform(0, 5), weight_scale, spread)

    def job(number: int) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "name": f"Müller & Söhne: {number} >= End",
            "times": [time(20) for _ in range(machines)],
            "lags": [time(10) for _ in range(machines - 1)],
            "due": time(120),
        }
        if seed % 2 == 0:
            fields["release"] = time(30)
            fields["tardiness_weight"] = weight()
            fields["earliness_weight"] = weight()
        return fields

    return {
        "format": "flowshop/1",
        "machines": [{"ready": time(10)} for _ in range(machines)],
        "jobs": [job(number) for number in range(draw.randint(2, 5))],
    }


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done


def optimum_by_highs(path: Path) -> float | None:
    solver = highspy.Highs()  # type: ignore[no-untyped-call,unused-ignore]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("threads", 1)
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        return None
    solver.run()
    solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(solver.getObjectiveValue()) if solved else None


def optimum_by_glpk(path: Path) -> float | None:
    solution = path.with_suffix(".sol")
    run(
        "glpsol",
        "--lp" if path.suffix == ".lp" else "--freemps",
        path,
        "--tmlim",
        "20",
        "-w",
        solution,
    )
    summary = next(line for line in solution.read_text().splitlines() if line.startswith("s "))
    *_, status, value = summary.split()
    return float(value) if status == "o" else None


def check(program: Path, shop: Path, flags: list[str]) -> Iterator[tuple[str, bool, bool]]:
    """For each format and solver: its name, whether the export warned, and whether it agrees."""
    solved = run(program, "solve", shop, *flags, "--search", "branch-and-bound", "--json")
    best = json.loads(solved.stdout)
    solvers = {"HiGHS": optimum_by_highs}
    if shutil.which("glpsol"):
        solvers["GLPK"] = optimum_by_glpk
    for suffix in (".lp", ".mps"):
        exported = shop.with_suffix(suffix)
        warned = "tolerances" in run(program, "export", shop, *flags, "--output", exported).stderr
        for name, optimum_by in solvers.items():
            found = optimum_by(exported)
            agrees = best["status"] == "optimal" and found is not None
            agrees = agrees and math.isclose(found or 0, best["cost"], rel_tol=1e-4, abs_tol=1e-5)
            if not agrees and not warned:
                print(f"{exported.name} {' '.join(flags)}: {name} {found}, flowshop {best['cost']}")
            yield name, warned, agrees


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--instances", type=int, default=12)
    parser.add_argument("--wide", action="store_true")
    arguments = parser.parse_args()
    outcomes: Counter[tuple[str, bool, bool]] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(arguments.instances):
            shop = Path(folder) / f"seed_{seed}.json"
            shop.write_text(json.dumps(draw_instance(seed, arguments.wide)))
            for flags in models():
                outcomes.update(check(arguments.program.resolve(), shop, flags))
    for name, warned in sorted({key[:2] for key in outcomes}):
        right, wrong = outcomes[name, warned, True], outcomes[name, warned, False]
        kind = "with" if warned else "without"
        print(f"{name} agrees on {right} of {right + wrong} files {kind} a warning")
    return 0 if outcomes and all(warned or agrees for _, warned, agrees in outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
