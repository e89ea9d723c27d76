"""Schedules that beat a published best known value, kept in records.csv beside this file.

python3 bench/records.py FLOWSHOP DATA    times each one again, and checks its cost
"""

from __future__ import annotations

import argparse
import csv
from pathlib import Path

from runs import Json, Program, Row, gap, read_table

FILE = Path(__file__).with_name("records.csv")
PROBLEM = ["file", "index", "due_factor", "objective", "penalty", "timing", "idle"]
COLUMNS = [*PROBLEM, "best_known", "cost", "sequence"]


def keep(row: Row, result: Json) -> None:
    """Adds a checked result if it beats both the row's best known value and our record."""
    records = read_table(FILE) if FILE.exists() else []
    same = [old for old in records if all(old[column] == row[column] for column in PROBLEM)]
    if result["cost"] >= min([int(row["best_known"]), *(int(old["cost"]) for old in same)]):
        return
    new = row | {"cost": str(result["cost"]), "sequence": " ".join(result["sequence"])}
    records = [old for old in records if old not in same] + [new]
    with FILE.open("w", newline="") as table:
        writer = csv.DictWriter(table, COLUMNS, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(records, key=lambda record: [record[key] for key in PROBLEM]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowshop", type=Path)
    parser.add_argument("data", type=Path)
    given = parser.parse_args()
    program = Program(given.flowshop, given.data)
    for record in read_table(FILE):
        sequence = record["sequence"].replace(" ", ",")
        cost = program.checked("evaluate", record, "--sequence", sequence)["cost"]
        if cost != int(record["cost"]) or cost >= int(record["best_known"]):
            raise SystemExit(f"{record['file']}: costs {cost}, and is kept as {record['cost']}")
        print(
            record["file"], record["index"], record["objective"], cost, f"{gap(cost, record):+.2f}%"
        )


if __name__ == "__main__":
    main()
