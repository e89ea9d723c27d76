"""The gap that the default search certifies on one thread, by objective and size.

    python3 bench/bounds.py FLOWSHOP DATA [--seconds 3] [--seeds 1]

The table is as runs.py describes. It needs no family, size or best_known, and may have the columns
released_cost and known_bound, with which the results are then compared.
"""

from __future__ import annotations

import argparse
import itertools
import statistics
from collections import defaultdict
from pathlib import Path

from runs import Program, read_table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("--table", default="bounds.csv", help="relative to the data folder")
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seeds", type=int, default=1)
    given = parser.parse_args()
    program = Program(given.flowshop, given.data)
    gaps: dict[str, list[float]] = defaultdict(list)
    shares, excesses = [], []
    for row, seed in itertools.product(read_table(given.data / given.table), range(given.seeds)):
        result = program.solve(row, given.seconds, "--seed", str(seed))
        cost, bound = result["cost"], result["lower_bound"]
        model = f"{row['objective']}, {row['timing']}" + ", idle" * (row["idle"] == "1")
        size = f"{len(result['jobs'])} x {len(result['jobs'][0]['start'])}"
        gap = 100 * (cost - bound) / max(cost, 1)
        for group in (model, size, "all"):
            gaps[group].append(gap)
        line = f"{row['file']:30} {model:36} {bound:7} to {cost:7}, gap {gap:5.1f}%"
        if "known_bound" in row:
            shares.append(100 * bound / max(int(row["known_bound"]), 1))
            excesses.append(100 * (cost / max(int(row["released_cost"]), 1) - 1))
            line += f"; {shares[-1]:4.0f}% of the known bound, cost {excesses[-1]:+.2f}%"
        print(line, flush=True)
    for group, each in sorted(gaps.items()):
        print(f"{group:36} mean gap {statistics.mean(each):5.1f}%, widest {max(each):5.1f}%")
    if shares:
        reached = statistics.mean(min(share, 100) for share in shares)
        print(f"{reached:.1f}% of the known bounds, counting at most 100% a row")
        print(f"costs {statistics.mean(excesses):+.2f}% on average")


if __name__ == "__main__":
    main()
