"""Grace periods, fees, rates, caps and due windows, against enumeration in exact decimals."""

from __future__ import annotations

import itertools
import random
import unittest
from collections.abc import Sequence
from decimal import Decimal

from program_test import Session

Job = dict[str, Decimal]
TERMS = ("grace", "fee", "rate", "cap", "window")
COLUMNS = ("Cut", "Weld", "due", "weight", "earliness weight", *TERMS)
ZERO = Decimal(0)
STEP = Decimal("0.1")
EARLY = "--objective earliness-tardiness"


def job_cost(job: Job, end: Decimal, model: str) -> Decimal:
    power = 2 if "quadratic" in model else 1
    late = end - job["due"] - job.get("grace", ZERO)
    early = job["due"] - end - job.get("window", ZERO)
    if late > 0 and "tardy-jobs" in model:
        return job["weight"]
    if late > 0:
        cost = job.get("fee", ZERO) + job.get("rate", job["weight"]) * late**power
        return min(cost, job.get("cap", cost))
    return job["earliness weight"] * early**power if early > 0 and EARLY in model else ZERO


def sequence_cost(jobs: Sequence[Job], model: str) -> Decimal:
    """Keeps the least cost for each completion of the jobs so far."""
    cut, costs = ZERO, {ZERO: ZERO}
    for job in jobs:
        cut += job["Cut"]
        first = max(cut, min(costs)) + job["Weld"]
        ends = [first + STEP * wait for wait in range(60 if "--idle" in model else 1)]
        costs = {
            end: job_cost(job, end, model)
            + min(cost for before, cost in costs.items() if before <= end - job["Weld"])
            for end in ends
        }
    return min(costs.values())


def draw_jobs(draw: random.Random, count: int) -> list[Job]:
    def number(low: int, high: int, places: int) -> Decimal:
        return Decimal(draw.randint(low, high)).scaleb(-places)

    jobs = []
    for _ in range(count):
        job = {name: number(1, 9, 1) for name in ("Cut", "Weld", "grace", "window")}
        job |= {name: number(1, 40, 1) for name in ("weight", "earliness weight", "rate")}
        job |= {"due": number(0, 25, 1), "fee": number(0, 200, 2), "cap": number(2, 4, 0)}
        jobs.append({k: v for k, v in job.items() if k not in TERMS or draw.random() < 0.7})
    jobs[0]["Cut"] = STEP  # Idle time moves in steps of the finest decimal place.
    return jobs


def table(jobs: Sequence[Job]) -> str:
    rows = [
        [f"J{j}", *(str(job.get(name, "")) for name in COLUMNS)] for j, job in enumerate(jobs, 1)
    ]
    return "".join(",".join(row) + "\n" for row in [["job", *COLUMNS], *rows])


class Costs(Session):
    def test_solve_evaluate_and_bound_agree_with_enumeration(self) -> None:
        draw = random.Random(14)
        models = [
            f"{objective} {penalty}"
            for objective in ("--objective tardiness", EARLY, f"{EARLY} --idle")
            for penalty in ("", "--penalty quadratic")
        ]
        for model, flagged in itertools.product([*models, "--objective tardy-jobs"], range(3)):
            jobs = draw_jobs(draw, 3 if "--idle" in model else 5)
            if flagged == 2:  # Without fees and caps the penalty is convex.
                jobs = [{k: v for k, v in job.items() if k not in ("fee", "cap")} for job in jobs]
            self.write("terms.csv", table(jobs))
            flags = {"grace": Decimal("0.2")} if flagged == 1 else {}
            if flags and "tardy-jobs" not in model:
                flags |= {"fee": Decimal("4.125"), "cap": Decimal("5.5")}
            jobs = [job | flags for job in jobs]
            words = ["terms.csv", *model.split(), *(f"--{k}={v}" for k, v in flags.items())]
            with self.subTest(words):
                best = min(sequence_cost(order, model) for order in itertools.permutations(jobs))
                result = self.result("solve", *words, "--threads", "1")
                self.assertEqual((result["cost"], result["status"]), (best, "optimal"))
                ends = [(jobs[int(row["name"][1:]) - 1], row["end"][-1]) for row in result["jobs"]]
                self.assertEqual(sum(job_cost(job, end, model) for job, end in ends), best)
                self.assertLessEqual(self.result("bound", *words)["lower_bound"], best)
                order = ",".join(f"J{j + 1}" for j in range(len(jobs)))
                given = self.result("evaluate", *words, "--sequence", order)
                self.assertEqual(given["cost"], sequence_cost(jobs, model))

    def test_a_flag_may_be_finer_than_the_file(self) -> None:
        self.write("one.csv", "job,Cut,Weld,due,weight\nA,4,6,7,3\n")
        for flags, cost in [
            ("--grace 0.25", "8.25"),
            ("--grace 0.5 --fee 0.01 --penalty quadratic", "18.76"),
            ("--grace 3 --fee 9", "0"),
            ("--rate 0 --fee 1e2", "100"),
            ("--rate 1e15 --grace 0.001 --cap 7 --penalty quadratic", "7"),
        ]:
            with self.subTest(flags):
                result = self.result("solve", "one.csv", *flags.split())
                self.assertEqual(result["cost"], Decimal(cost))


class Messages(Session):
    def test_what_has_no_meaning_is_refused(self) -> None:
        self.write("plain.csv", "job,Cut,Weld\nA,1,2\n")
        self.write("low.csv", "job,Cut,Weld,due,fee,cap\nA,1,2,1,5,4.5\n")
        for line, part in [
            ("solve jobs.csv --fee 5 --objective makespan", "--fee has no meaning"),
            ("solve jobs.csv --grace 5 --objective flowtime", "--grace has no meaning"),
            ("bound jobs.csv --cap 5 --objective tardy-jobs", "--cap has no meaning"),
            ("solve jobs.csv --window 2", "earliness-tardiness"),
            ("solve plain.csv --rate 2", "needs due dates"),
            ("solve jobs.csv --fee 5 --cap 4", "the cap of 4 is below the fee of 5"),
            ("solve low.csv", "job A: the cap of 4.5 is below the fee of 5"),
            ("solve jobs.csv --grace=-1", "--grace"),
            ("solve jobs.csv --fee 5eur", "--fee"),
            ("solve jobs.csv --fee 0.0000000001", "9 decimals"),
            ("solve jobs.csv --rate 1e15 --grace 0.001 --penalty quadratic", "limit"),
            ("export jobs.csv --fee 5 --output jobs.lp", "cannot express these terms: fee 5"),
        ]:
            with self.subTest(line):
                self.refused(line, part)

    def test_ignored_data_gets_a_warning(self) -> None:
        self.write("all.csv", "job,Cut,Weld,due,weight,fee,rate,window\nA,1,2,1,3,5,2,1\n")
        for flags, part in [
            ("", "the window of each job is ignored"),
            ("", "the weights are ignored for jobs with a rate"),
            ("--objective makespan", "the fee of each job is ignored"),
            ("--fee 1", "the file's fee is ignored"),
        ]:
            self.assertIn(part, self.call("solve", "all.csv", *flags.split()).stderr)

    def test_every_output_states_the_terms(self) -> None:
        self.write("cap.csv", "job,Cut,Weld,due,cap\nA,1,2,1,77\n")
        words = ("solve", "cap.csv", "--fee", "1.50")
        done = self.call(*words, "--gantt", "plan.svg")
        for text in (done.stdout, done.stderr):
            self.assertIn("--fee 1.5, with each job's cap", text)
        self.assertRegex(done.stdout, r"cap +cost\n.* 77 +3.5\n")
        self.assertIn("fee 1.5, cap per job", (self.folder / "plan.svg").read_text("utf-8"))
        self.assertEqual(self.result(*words)["terms"], "fee 1.5, cap per job")


class Files(Session):
    def test_export_keeps_the_terms_and_adds_the_flags(self) -> None:
        self.write("terms.csv", table(draw_jobs(random.Random(3), 5)))
        self.call("export", "terms.csv", "--window", "0.25", "--output", "a.json")
        self.call("export", "a.json", "--output", "b.csv")
        self.call("export", "b.csv", "--output", "c.json")
        self.assertEqual(*((self.folder / name).read_bytes() for name in ("a.json", "c.json")))
        first = self.result("solve", "terms.csv", "--window", "0.25", *EARLY.split())
        self.assertEqual(self.result("solve", "b.csv", *EARLY.split())["cost"], first["cost"])


if __name__ == "__main__":
    unittest.main()
