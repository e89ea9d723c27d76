"""Proofs of Taillard's instances from scratch.

    python3 bench/makespan_proofs.py FLOWSHOP DATA pbb PBB_BINARY PBB_CONFIG
    python3 bench/makespan_proofs.py FLOWSHOP DATA no-wait [FIRST LAST]
    python3 bench/makespan_proofs.py FLOWSHOP DATA flowtime [FIRST LAST]
    python3 bench/makespan_proofs.py FLOWSHOP DATA scaling FLOWSHOP_MPI

DATA holds Taillard's files, tai20_5.txt to tai500_20.txt. pbb is Gmys's solver: its multicore/bb,
run on one thread with its own multicore/mcconfig.ini.
"""

from __future__ import annotations

import argparse
import json
import re
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

SIZES = "20_5 20_10 20_20 50_5 50_10 50_20 100_5 100_10 100_20 200_10 200_20 500_20".split()
BESIDE_PBB = [*range(11, 17), 18, 19, 20, 30, 41, *range(43, 50), 71, 72, 73]
LOCAL_RANKS = Path(__file__).parent.parent / "tests" / "mpi" / "local_ranks.sh"


def prove(given: argparse.Namespace, number: int, *flags: str, ranks: int = 0) -> dict[str, Any]:
    """The result, with what the program said on standard error under "remarks"."""
    size, index = divmod(number - 1, 10)
    program = ["bash", str(LOCAL_RANKS), str(ranks), given.mpi] if ranks else [given.flowshop]
    command = [*program, "solve", f"{given.data}/tai{SIZES[size]}.txt"]
    command += ["--index", str(index + 1), "--search", "branch-and-bound", "--json"]
    command += ["--time-limit", "60", *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    result: dict[str, Any] = json.loads(done.stdout)
    if result["status"] != "optimal":
        raise SystemExit(f"ta{number:03} was not proved within 60 s")
    return {**result, "remarks": done.stderr}


def run_pbb(given: argparse.Namespace, number: int) -> tuple[float, int | None]:
    """Its own search time and optimum, or the cap and None."""
    command = [str(Path(given.binary).resolve()), "-f", str(Path(given.config).resolve())]
    command += ["-z", f"p=fsp,i=ta{number}", "-t", "1"]
    with tempfile.TemporaryDirectory() as folder:  # It writes a log where it runs.
        try:
            output = subprocess.check_output(command, cwd=folder, text=True, timeout=given.cap)
        except subprocess.TimeoutExpired:
            return given.cap, None
    seconds = re.findall(r"Walltime\s*:\s*([\d.]+)", output)[-1]
    return float(seconds), int(re.findall(r"Min Cmax:\s*(\d+)", output)[-1])


def pbb(given: argparse.Namespace) -> None:
    ratios, capped = [], 0
    for number in BESIDE_PBB:
        ours = prove(given, number, "--threads", "1")
        seconds, optimum = run_pbb(given, number)
        if optimum not in (None, ours["cost"]):
            raise SystemExit(f"ta{number:03}: pbb proves {optimum}, against {ours['cost']}")
        ratios.append(seconds / ours["seconds"])
        capped += optimum is None
        over = ">" if optimum is None else ""
        print(
            f"ta{number:03} {ours['cost']}  {ours['seconds']:.4f} s  pbb {over}{seconds:.3f} s  "
            f"{over}{ratios[-1]:.1f}x",
            flush=True,
        )
    mean = statistics.geometric_mean(ratios)
    print(f"geometric mean {'at least ' if capped else ''}{mean:.1f}x; pbb capped {capped} times")


def series(given: argparse.Namespace) -> None:
    seconds = []
    for number in range(given.first, given.last + 1):
        result = prove(given, number, "--threads", "1", *given.model)
        seconds.append(result["seconds"])
        print(f"ta{number:03} {result['cost']}  {seconds[-1]:.4f} s", flush=True)
    print(f"median {statistics.median(seconds):.4f} s, longest {max(seconds):.4f} s")


def scaling(given: argparse.Namespace) -> None:
    layouts = {"1 thread": (1, 0), "2 threads": (2, 0), "1 rank": (1, 1), "2 ranks": (1, 2)}
    seconds: dict[str, list[float]] = {name: [] for name in layouts}
    for _ in range(given.repeats):
        for name, (threads, ranks) in layouts.items():
            result = prove(given, given.instance, "--threads", str(threads), ranks=ranks)
            seconds[name].append(result["seconds"])
            remark = re.findall(r"search: .*", result["remarks"])[-1]
            print(f"{name:10} {result['seconds']:.3f} s  {remark}", flush=True)
    alone = statistics.median(seconds["1 thread"])
    for name, taken in seconds.items():
        median = statistics.median(taken)
        print(f"{name:10} median {median:.3f} s, {alone / median:.2f}x")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("flowshop", help="the program")
    parser.add_argument("data", help="the folder of Taillard's files")
    tasks = parser.add_subparsers(required=True)
    task = tasks.add_parser("pbb")
    task.add_argument("binary")
    task.add_argument("config")
    task.add_argument("--cap", type=float, default=60, help="most seconds for a run of pbb")
    task.set_defaults(run=pbb)
    for flag, name, last in (("--timing", "no-wait", 90), ("--objective", "flowtime", 20)):
        task = tasks.add_parser(name)
        task.add_argument("first", type=int, nargs="?", default=1)
        task.add_argument("last", type=int, nargs="?", default=last)
        task.set_defaults(run=series, model=[flag, name])
    task = tasks.add_parser("scaling")
    task.add_argument("mpi", help="the program flowshop_mpi")
    task.add_argument("--instance", type=int, default=30)
    task.add_argument("--repeats", type=int, default=5)
    task.set_defaults(run=scaling)
    given = parser.parse_args()
    given.run(given)


if __name__ == "__main__":
    main()
