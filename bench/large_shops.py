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


def write_real_line(path: Path, jobs: int, machines: int) -> None:
    """Such a shop with 20 families, every rule of a real line, deadlines and precedence."""
    span = 160 * (jobs + machines)
    write_shop(path, jobs, machines, span)
    shop = json.loads(path.read_text())
    draw = random.Random(2).randint
    shop["families"] = [f"F{number}" for number in range(20)]
    for number, job in enumerate(shop["jobs"]):
        job["min_lags"] = job.pop("lags")
        job["max_lags"] = [least + draw(50, 200) for least in job["min_lags"]]
        job["family"] = shop["families"][draw(0, 19)]
        if number % 10 == 5:
            job["after"] = [str(draw(1, number))]
            job["deadline"] = job["due"] + 2 * span
    shop["machines"] = [
        {
            "setups": [[draw(1, 50) * (a != b) for b in range(20)] for a in range(20)],
            "breaks": [[start, start + 60] for start in range(420, 2 * span, 480)],
            "resumes": k % 3 > 0,
            **({"buffer": draw(0, 3)} if k + 1 < machines else {}),
        }
        for k in range(machines)
    ]
    path.write_text(json.dumps(shop))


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


def measure(given: argparse.Namespace, shop: Path, model: list[str], output: Path) -> None:
    words = [given.flowshop, "solve", str(shop), *model, "--json", "--threads", "1"]
    cost, seconds, megabytes = solve([*words, "--time-limit", given.seconds], output)
    line = f"{' '.join(word for word in model if word[0] != '-' or word == '--idle'):50}"
    line += f"{seconds:6.3f} s {megabytes:4.0f} MB"
    if not given.no_rules:
        rules = RULES + ["cds", "gupta"] * (model[1] == "makespan" and model[-1] == "standard")
        best, rule = min((solve([*words, "--search", r], output)[0], r) for r in rules)
        line += f"  {cost / max(best, 1):.4f} of {rule}"
    print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop")
    parser.add_argument("--jobs", type=int, default=5000)
    parser.add_argument("--machines", type=int, default=20)
    parser.add_argument("--seconds", default="2")
    parser.add_argument("--no-rules", action="store_true", help="measure only time and memory")
    parser.add_argument("--real-line", action="store_true", help="only the line with every rule")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        shop, output = Path(folder) / "shop.json", Path(folder) / "result.json"
        # Roughly the time between completions in a good schedule.
        steps = {"standard": 52, "blocking": 75, "no-wait": 95, "exact-lags": 110}
        for timing, step in [] if given.real_line else steps.items():
            write_shop(shop, given.jobs, given.machines, step * (given.jobs + given.machines))
            for model in models(timing):
                measure(given, shop, model, output)
        write_real_line(shop, given.jobs, given.machines)
        for objective in ["makespan", "flowtime", "tardiness", "tardy-jobs", "max-tardiness"]:
            measure(given, shop, ["--objective", objective], output)


if __name__ == "__main__":
    main()
