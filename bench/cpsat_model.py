"""A `flowshop/1` JSON instance as an OR-Tools CP-SAT model, for the comparison scripts.

    outcome = solve(json.loads(text), Model("earliness-tardiness", idle=True), seconds=10)

There are three formulations, and `formulations` lists those that can state a problem:

    pyjobshop   PyJobShop's own model: linear penalties and one weight per job
    pairwise    an interval per operation, and one Boolean per pair of jobs for their order
    positional  a Boolean per job and position; the only one that can forbid idle time
"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from typing import Any, TypeAlias

import pyjobshop  # type: ignore[import-untyped]
from ortools.sat.python import cp_model
from pyjobshop.solvers.ortools.CPModel import CPModel  # type: ignore[import-untyped]

Instance = dict[str, Any]
Expression: TypeAlias = cp_model.LinearExpr | int
WAITING_TIMINGS = ("standard", "blocking")


@dataclass(frozen=True)
class Model:
    """The values of the program's model flags."""

    objective: str
    penalty: str = "linear"
    timing: str = "standard"
    idle: bool = False

    @property
    def counts_earliness(self) -> bool:
        return self.objective == "earliness-tardiness"

    def flags(self) -> list[str]:
        """The same model on the command line of `flowshop`."""
        flags = ["--objective", self.objective, "--timing", self.timing]
        flags += ["--penalty", self.penalty] if self.penalty != "linear" else []
        return flags + (["--idle"] if self.idle else [])


@dataclass(frozen=True)
class Outcome:
    """`cost` is None if no schedule was found. `seconds` leaves out building the model."""

    cost: int | None
    bound: int
    proved: bool
    seconds: float


@dataclass(frozen=True)
class Job:
    times: list[int]
    pauses: list[int]
    due: int
    release: int
    early_weight: int
    late_weight: int


class Shop:
    """An instance with its defaults filled in, under one model."""

    def __init__(self, instance: Instance, model: Model) -> None:
        self.model = model
        self.machines = range(len(instance["jobs"][0]["times"]))
        self.jobs = [self._read(job) for job in instance["jobs"]]
        listed = instance.get("machines") or [{} for _ in self.machines]
        self.ready: list[int] = [machine.get("ready", 0) for machine in listed]
        dates = [max(job.release, job.due if model.idle else 0) for job in self.jobs]
        work = sum(sum(job.times) + sum(job.pauses) for job in self.jobs)
        self.horizon = max(dates + self.ready) + work

    def _read(self, job: Instance) -> Job:
        lags = job.get("lags") if self.model.timing == "exact-lags" else None
        return Job(
            times=job["times"],
            pauses=lags or [0] * (len(self.machines) - 1),
            due=job.get("due", 0),
            release=job.get("release", 0),
            early_weight=job.get("earliness_weight", 1),
            late_weight=job.get("tardiness_weight", 1),
        )


def formulations(instance: Instance, model: Model) -> list[str]:
    """The formulations that state the problem exactly, PyJobShop's first."""
    if model.counts_earliness and not model.idle:
        return ["positional"]
    jobs = Shop(instance, model).jobs
    one_weight = not model.counts_earliness or all(j.early_weight == j.late_weight for j in jobs)
    plain_dates = all(job.due >= 0 and job.release == 0 for job in jobs)
    fits = model.penalty == "linear" and one_weight and plain_dates
    return (["pyjobshop"] if fits else []) + ["pairwise", "positional"]


def solve(
    instance: Instance,
    model: Model,
    seconds: float,
    workers: int = 1,
    formulation: str = "",
) -> Outcome:
    """Runs CP-SAT for at most `seconds`, by default on the first formulation that fits."""
    allowed = formulations(instance, model)
    formulation = formulation or allowed[0]
    if formulation not in allowed:
        raise ValueError(f"{formulation} cannot state {model}; use one of {allowed}")
    build = {"pyjobshop": _pyjobshop, "pairwise": _pairwise, "positional": _positional}
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    status = solver.solve(build[formulation](Shop(instance, model)))
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"CP-SAT calls the {formulation} model {solver.status_name(status)}")
    found = status != cp_model.UNKNOWN
    return Outcome(
        cost=round(solver.objective_value) if found else None,
        bound=max(0, math.ceil(solver.best_objective_bound - 1e-6)) if found else 0,
        proved=status == cp_model.OPTIMAL,
        seconds=solver.wall_time,
    )


def _pyjobshop(shop: Shop) -> cp_model.CpModel:
    stated = pyjobshop.Model()
    machines = [stated.add_machine() for _ in shop.machines]
    timing = shop.model.timing
    for job in shop.jobs:
        owner = stated.add_job(job.late_weight, deadline=shop.horizon, due_date=job.due)
        tasks = []
        for k in shop.machines:
            holds = timing == "blocking" and k != shop.machines[-1]
            task = stated.add_task(
                owner,
                earliest_start=shop.ready[k],
                latest_end=shop.horizon,
                allow_idle=holds,
            )
            stated.add_mode(task, machines[k], job.times[k])
            tasks.append(task)
        link = stated.add_end_before_start if timing == "standard" else stated.add_end_at_start
        for (before, after), pause in zip(itertools.pairwise(tasks), job.pauses, strict=True):
            link(before, after, pause)
    for pair in itertools.pairwise(machines):
        stated.add_same_sequence(*pair)
    weights = {
        "makespan": ["makespan"],
        "flowtime": ["total_flow_time"],
        "tardiness": ["total_tardiness"],
        "tardy-jobs": ["tardy_jobs"],
        "earliness-tardiness": ["total_earliness", "total_tardiness"],
    }
    stated.set_objective(**{f"weight_{name}": 1 for name in weights[shop.model.objective]})
    built: cp_model.CpModel = CPModel(stated.data()).model
    return built


def _pairwise(shop: Shop) -> cp_model.CpModel:
    sat = cp_model.CpModel()
    starts: list[list[Expression]] = []
    leaves: list[list[Expression]] = []
    for job in shop.jobs:
        start: list[Expression] = [sat.new_int_var(job.release, shop.horizon, "")]
        for k in shop.machines[1:]:
            arrival = start[-1] + job.times[k - 1] + job.pauses[k - 1]
            waits = shop.model.timing in WAITING_TIMINGS
            start.append(sat.new_int_var(0, shop.horizon, "") if waits else arrival)
            sat.add(start[-1] >= arrival)
        for k in shop.machines:
            sat.add(start[k] >= shop.ready[k])
        ends = [start[k] + job.times[k] for k in shop.machines]
        starts.append(start)
        leaves.append(start[1:] + ends[-1:] if shop.model.timing == "blocking" else ends)
    for k in shop.machines:
        rows = zip(starts, shop.jobs, strict=True)
        sat.add_no_overlap(sat.new_fixed_size_interval_var(s[k], j.times[k], "") for s, j in rows)
    for i, j in itertools.combinations(range(len(shop.jobs)), 2):
        first = sat.new_bool_var("")
        for k in shop.machines:
            sat.add(leaves[i][k] <= starts[j][k]).only_enforce_if(first)
            sat.add(leaves[j][k] <= starts[i][k]).only_enforce_if(~first)
    _minimise(sat, shop, [leave[-1] for leave in leaves])
    return sat


def _positional(shop: Shop) -> cp_model.CpModel:
    sat = cp_model.CpModel()
    grid = [[sat.new_bool_var("") for _ in shop.jobs] for _ in shop.jobs]
    for line in grid + [list(column) for column in zip(*grid, strict=True)]:
        sat.add_exactly_one(line)
    completions: list[Expression] = [sat.new_int_var(0, shop.horizon, "") for _ in shop.jobs]
    front: list[Expression] = list(shop.ready)
    for here in grid:
        front = _place(sat, shop, here, front)
        for chosen, completion in zip(here, completions, strict=True):
            sat.add(completion == front[-1]).only_enforce_if(chosen)
    _minimise(sat, shop, completions)
    return sat


def _place(
    sat: cp_model.CpModel,
    shop: Shop,
    here: list[cp_model.IntVar],
    front: list[Expression],
) -> list[Expression]:
    """When each machine is free after the job in one position."""

    def of_job(values: list[int]) -> Expression:
        return cp_model.LinearExpr.weighted_sum(here, values)

    def after(moments: list[Expression]) -> Expression:
        start = sat.new_int_var(0, shop.horizon, "")
        if shop.model.counts_earliness and not shop.model.idle:
            sat.add_max_equality(start, moments)
        else:
            for moment in moments:
                sat.add(start >= moment)
        return start

    times = [of_job([job.times[k] for job in shop.jobs]) for k in shop.machines]
    release = of_job([job.release for job in shop.jobs])
    starts: list[Expression] = []
    if shop.model.timing in WAITING_TIMINGS:
        for k in shop.machines:
            starts.append(after([starts[-1] + times[k - 1] if k else release, front[k]]))
    else:
        offsets = [
            of_job([sum(job.times[:k]) + sum(job.pauses[:k]) for job in shop.jobs])
            for k in shop.machines
        ]
        first = after([release] + [front[k] - offsets[k] for k in shop.machines])
        starts = [first + offset for offset in offsets]
    ends = [starts[k] + times[k] for k in shop.machines]
    return starts[1:] + ends[-1:] if shop.model.timing == "blocking" else ends


def _minimise(sat: cp_model.CpModel, shop: Shop, completions: list[Expression]) -> None:
    model = shop.model
    if model.objective == "makespan":
        last = sat.new_int_var(0, shop.horizon, "")
        sat.add_max_equality(last, completions)
        sat.minimize(last)
        return

    def penalty(deviation: Expression, most: int) -> Expression:
        most = max(most, 0)
        if model.objective == "tardy-jobs":
            late = sat.new_bool_var("")
            sat.add(deviation <= 0).only_enforce_if(~late)
            return late
        size = sat.new_int_var(0, most, "")
        sat.add_max_equality(size, [deviation, 0])
        if model.penalty == "linear":
            return size
        square = sat.new_int_var(0, most * most, "")
        sat.add_multiplication_equality(square, [size, size])
        return square

    terms: list[Expression] = []
    for job, completion in zip(shop.jobs, completions, strict=True):
        target = job.release if model.objective == "flowtime" else job.due
        terms.append(job.late_weight * penalty(completion - target, shop.horizon - target))
        if model.counts_earliness:
            terms.append(job.early_weight * penalty(target - completion, target))
    sat.minimize(cp_model.LinearExpr.sum(terms))
