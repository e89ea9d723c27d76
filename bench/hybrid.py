"""The default search on published hybrid flow shops under makespan, beside MOAIG.

    python3 bench/hybrid.py FLOWSHOP PEER FILE ... [--factor 10]

PEER is a program that runs MOAIG as `PEER FILE SECONDS`, and prints its makespan. flowshop gets a
millisecond per operation and at least half a second, and the peer that times the factor.
"""

from __future__ import annotations

import argparse
import json
import subprocess
from pathlib import Path
from statistics import mean

from runs import percent_above, usual_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("peer", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--factor", type=float, default=10)
    given = parser.parse_args()
    above = []
    for path in given.files:
        jobs, stages = path.read_text().split()[:2]
        seconds = usual_seconds({"jobs": jobs, "machines": stages})
        solve = [given.flowshop, "solve", path, "--json", "--threads", "1"]
        ours = json.loads(subprocess.check_output([*solve, "--time-limit", str(seconds)]))["cost"]
        theirs = int(subprocess.check_output([given.peer, path, str(given.factor * seconds)]))
        above.append(percent_above(theirs, ours))
        print(f"{path.name}: flowshop {ours}, MOAIG {theirs}, {above[-1]:+.2f}%", flush=True)
    print(f"MOAIG is above flowshop by {mean(above):.2f}%, from {min(above):.2f}%")


if __name__ == "__main__":
    main()
