"""Proofs on one machine by the default search, beside Shunji Tanaka's SiPS and SiPSi.

    python3 bench/one_machine.py FLOWSHOP SIPS wt100.txt --count 125 [--step 5]
    python3 bench/one_machine.py FLOWSHOP SIPSI FILE... --idle

Without --idle the objective is weighted tardiness; with it, earliness and tardiness with idle time.
Each solver has one thread, and is timed by its own clock.
"""

from __future__ import annotations

import argparse
import itertools
import re
import statistics
import subprocess
from pathlib import Path

from runs import Json, Program


def run_peer(binary: Path, instance: Json, idle: bool) -> tuple[float, int]:
    """Its time and optimum. Only SiPSi has a column for releases."""
    lines = [str(len(instance["jobs"]))]
    for job in instance["jobs"]:
        dates = [job.get("release", 0), job["due"]] if idle else [job["due"]]
        weights = [job.get("earliness_weight", 1) if idle else 0, job.get("tardiness_weight", 1)]
        lines.append(" ".join(map(str, [*job["times"], *dates, *weights])))
    output = subprocess.check_output([binary], input="\n".join(lines) + "\n", text=True)
    seconds = re.findall(r"Total time: *([\d.]+)", output)[-1]
    return float(seconds), int(re.findall(r"Optimal solution: *(\d+)", output)[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("peer", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--count", type=int, default=1, help="instances in each file")
    parser.add_argument("--step", type=int, default=1, help="takes every so many of them")
    parser.add_argument("--idle", action="store_true")
    parser.add_argument("--cap", type=float, default=60, help="flowshop's time limit")
    given = parser.parse_args()
    program = Program(given.flowshop, Path())
    ours, theirs, ratios = [], [], []
    for file, index in itertools.product(given.files, range(1, given.count + 1, given.step)):
        row = {
            "file": str(file),
            "index": str(index) if given.count > 1 else "",
            "objective": "earliness-tardiness" if given.idle else "tardiness",
            "penalty": "linear",
            "timing": "standard",
            "idle": str(int(given.idle)),
        }
        result = program.solve(row, given.cap)
        seconds, optimum = run_peer(given.peer.resolve(), program.instance(row), given.idle)
        name = f"{file.name} {row['index']}"
        if (result["status"], result["cost"]) != ("optimal", optimum):
            raise SystemExit(f"{name}: {result['cost']} is {result['status']}, against {optimum}")
        ours.append(result["seconds"])
        theirs.append(seconds)
        if optimum > 0:  # Both see a cost of 0 at once, too soon for their clocks.
            ratios.append(seconds / result["seconds"])
        print(f"{name:20} {optimum:8} {ours[-1]:8.3f} s, peer {seconds:8.3f} s", flush=True)
    for solver, times in (("flowshop", ours), ("peer", theirs)):
        print(f"{solver}: median {statistics.median(times):.3f} s, longest {max(times):.2f} s")
    mean = statistics.geometric_mean(ratios)
    print(f"{mean:.2f} times as fast by the geometric mean, and {min(ratios):.2f} at the least")


if __name__ == "__main__":
    main()
