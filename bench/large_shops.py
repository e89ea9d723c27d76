"""The default search on a large shop under every model: time, memory, and the best dispatch rule.

python3 bench/large_shops.py FLOWSHOP [--jobs 5000] [--machines 20] [--seconds 2]
"""

from __future__ import annotations

import argparse
import itertools
import json
import os
import random
import subprocess
import tempfile
import time
from pathlib import Path

RULES = ["edd", "mdd", "slk", "slkp", "lin1", "lin2", "sspt"]


def write_shop(path: Path, jobs: int, machines: int, span: int) -> None:
    """Times from 1 to 99, lags to 50, and due dates from 30% to 110% of `span`."""
    draw = random.Random(1).randint
    rows = [
        {
            "times": [draw(1, 99) for _ in range(machines)],
            "lags": [draw(0, 50) for _ in range(machines - 1)],
            "due": draw(span * 3 // 10, span * 11 // 10),
            "tardiness_weight": draw(1, 5),
            "earliness_weight": draw(1, 5),
        }
        for _ in range(jobs)
    ]
    path.write_text(json.dumps({"format": "flowshop/1", "jobs": rows}))


def models(timing: str) -> list[list[str]]:
    flags = [["--objective", "makespan"], ["--objective", "tardy-jobs"]]
    sums = ["flowtime", "tardiness", "earliness-tardiness"]
    for objective, penalty in itertools.product(sums, ["linear", "quadratic"]):
        flags.append(["--objective", objective, "--penalty", penalty])
        if objective == "earliness-tardiness" and timing != "blocking":
            flags.append([*flags[-1], "--idle"])
    return [[*model, "--timing", timing] for model in flags]


def solve(words: list[str], output: Path) -> tuple[int, float, float]:
    """The cost, the seconds from start to exit, and the peak megabytes."""
    with output.open("w") as result:
        began = time.monotonic()
        child = subprocess.Popen(words, stdout=result, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - began
    if status != 0:
        raise SystemExit(f"failed: {' '.join(words)}")
    return json.loads(output.read_text())["cost"], seconds, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop")
    parser.add_argument("--jobs", type=int, default=5000)
    parser.add_argument("--machines", type=int, default=20)
    parser.add_argument("--seconds", default="2")
    parser.add_argument("--no-rules", action="store_true", help="measure only time and memory")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        shop, output = Path(folder) / "shop.json", Path(folder) / "result.json"
        # Roughly the time between completions in a good schedule.
        for timing, step in {
            "standard": 52,
            "blocking": 75,
            "no-wait": 95,
            "exact-lags": 110,
        }.items():
            write_shop(shop, given.jobs, given.machines, step * (given.jobs + given.machines))
            for model in models(timing):
                words = [given.flowshop, "solve", str(shop), *model, "--json", "--threads", "1"]
                cost, seconds, megabytes = solve([*words, "--time-limit", given.seconds], output)
                line = (
                    f"{' '.join(word for word in model if word[0] != '-' or word == '--idle'):50}"
                )
                line += f"{seconds:6.3f} s {megabytes:4.0f} MB"
                if not given.no_rules:
                    rules = RULES + ["cds", "gupta"] * (
                        model[1] == "makespan" and timing == "standard"
                    )
                    best, rule = min((solve([*words, "--search", r], output)[0], r) for r in rules)
                    line += f"  {cost / max(best, 1):.4f} of {rule}"
                print(line, flush=True)


if __name__ == "__main__":
    main()
