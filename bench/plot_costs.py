"""Draws cost against time, from what `compare.py --peer BINARY --save RUNS` kept.

python3 bench/plot_costs.py RUNS docs/costs.svg
"""

from __future__ import annotations

import argparse
import json
import math
from pathlib import Path
from statistics import mean

import matplotlib.pyplot as plt
from compare import cost_by
from runs import Json, gap, usual_seconds

SOLVERS = {"flowshop": "flowshop", "peer": "ShopSchedulingSolver"}
SHARES = {"flowshop": [1 / 64, 1 / 16, 1 / 4, 1], "peer": [1 / 64, 1 / 16, 1 / 4, 1, 3, 10]}


def mean_gap(runs: list[Json], solver: str, share: float) -> float:
    """Not a number, and so not drawn, until the solver has a schedule for every instance."""
    costs = [cost_by(run["traces"][solver], share * usual_seconds(run["row"])) for run in runs]
    value = mean(gap(cost, run["row"]) for cost, run in zip(costs, runs, strict=True))
    return value if value < math.inf else math.nan


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=Path)
    parser.add_argument("picture", type=Path)
    given = parser.parse_args()
    runs = [run for run in json.loads(given.runs.read_text()) if "peer" in run["traces"]]
    families = ["tardiness", "flowtime", "makespan"]
    plt.rcParams["svg.fonttype"] = "none"
    figure, panels = plt.subplots(1, len(families), figsize=(10, 3.2), layout="constrained")
    for panel, family in zip(panels, families, strict=True):
        own = [run for run in runs if run["row"]["family"] == family]
        for solver, label in SOLVERS.items():
            gaps = [mean_gap(own, solver, share) for share in SHARES[solver]]
            panel.plot(SHARES[solver], gaps, marker="o", label=label)
        panel.axhline(0, color="grey", linewidth=0.6)
        panel.set(xscale="log", title=family, xlabel="milliseconds per operation")
        panel.set_xticks([0.02, 0.1, 1, 10], ["0.02", "0.1", "1", "10"])
        panel.minorticks_off()
    panels[0].set_ylabel("mean gap to the best known, %")
    panels[0].legend()
    figure.savefig(given.picture, metadata={"Date": None})


if __name__ == "__main__":
    main()
