"""CP-SAT models of the plants that plants.py generates."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from ortools.sat.python import cp_model
from runs import Json

MACHINES = 5


@dataclass(frozen=True)
class Case:
    objective: str
    lines: int
    setups: bool = False
    optional: bool = False
    idle: bool = False
    no_idle: bool = False
    stages: bool = False

    def flags(self) -> list[str]:
        return ["--json", "--objective", self.objective] + ["--idle"] * self.idle


class Formulation:
    """A start for each job and stage, and the objective."""

    def __init__(self, case: Case, plant: Json) -> None:
        self.case, self.machines, self.jobs = case, plant["machines"], plant["jobs"]
        self.sat = cp_model.CpModel()
        self.horizon = sum(2 * sum(filter(None, job["times"])) + job["due"] for job in self.jobs)
        self.starts = [[self.new_time() for _ in range(MACHINES)] for _ in self.jobs]
        self.rejected = [self.sat.new_int_var(0, int(case.optional), "") for _ in self.jobs]

    def new_time(self) -> cp_model.IntVar:
        return self.sat.new_int_var(0, self.horizon, "")

    def end(self, j: int, k: int) -> cp_model.LinearExpr:
        return self.starts[j][k] + int(self.jobs[j]["times"][k])

    def sequences(self, solver: cp_model.CpSolver) -> dict[str, list[int]]:
        raise NotImplementedError

    def add_setups(self, on: Sequence[cp_model.IntVar], machines: dict[int, Json]) -> None:
        """A circuit through the jobs that are `on` these machines, which are given by stage."""
        sat, jobs, depot = self.sat, self.jobs, len(self.jobs)
        arcs: list[cp_model.ArcT] = [(j, j, ~there) for j, there in enumerate(on)]
        arcs.append((depot, depot, sat.new_bool_var("")))
        for i, j in itertools.permutations(range(depot + 1), 2):
            follows = sat.new_bool_var("")
            arcs.append((i, j, follows))
            for k, machine in machines.items() if depot not in (i, j) else []:
                setup = machine["setups"][int(jobs[i]["family"])][int(jobs[j]["family"])]
                sat.add(self.starts[j][k] >= self.end(i, k) + setup).only_enforce_if(follows)
        sat.add_circuit(arcs)

    def solve(self, seconds: float) -> tuple[float, Json] | None:
        """The cost of the best plan that it finds, and that plan as a result has it."""
        sat, last = self.sat, self.new_time()
        terms: list[cp_model.LinearExpr] = []
        for j, job in enumerate(self.jobs):
            for k in range(1, MACHINES):
                sat.add(self.starts[j][k] >= self.end(j, k - 1))
            completion, late, early = self.end(j, MACHINES - 1), self.new_time(), self.new_time()
            sat.add(last >= completion)
            sat.add(late >= completion - job["due"]).only_enforce_if(~self.rejected[j])
            if self.case.idle:
                sat.add(early >= job["due"] - completion)
            terms += [job["tardiness_weight"] * late, early]
            terms.append(job.get("rejection_cost", 0) * self.rejected[j])
        sat.minimize(last if self.case.objective == "makespan" else cp_model.LinearExpr.sum(terms))
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers = 1
        if solver.solve(sat) == cp_model.UNKNOWN:
            return None
        plan = {key: [f"J{j}" for j in jobs] for key, jobs in self.sequences(solver).items()}
        rejected = [f"J{j}" for j, out in enumerate(self.rejected) if solver.value(out)]
        return solver.objective_value, {"plan": plan, "rejected": rejected}

    def by_start(self, solver: cp_model.CpSolver, k: int) -> list[int]:
        return sorted(range(len(self.jobs)), key=lambda j: solver.value(self.starts[j][k]))


class Lines(Formulation):
    """A Boolean for each job and line, and the order of a line's jobs: by a Boolean for each pair,
    or with set-ups by a circuit for each line."""

    def __init__(self, case: Case, plant: Json) -> None:
        super().__init__(case, plant)
        sat = self.sat
        self.on = [[sat.new_bool_var("") for _ in range(case.lines)] for _ in self.jobs]
        for on, rejected in zip(self.on, self.rejected, strict=True):
            sat.add(sum(on) + rejected == 1)
        for line, k in itertools.product(range(case.lines), range(MACHINES)):
            sat.add_no_overlap(
                sat.new_optional_fixed_size_interval_var(start[k], job["times"][k], on[line], "")
                for start, job, on in zip(self.starts, self.jobs, self.on, strict=True)
            )
        for line in range(case.lines if case.setups else 0):
            self.add_setups([on[line] for on in self.on], dict(enumerate(self.machines)))
        if not case.setups:
            self.add_pairs()
        if case.no_idle:
            self.forbid_pauses()

    def add_pairs(self) -> None:
        sat = self.sat
        for i, j in itertools.combinations(range(len(self.jobs)), 2):
            first, together = sat.new_bool_var(""), sat.new_bool_var("")
            for one, other in zip(self.on[i], self.on[j], strict=True):
                sat.add_bool_or(~one, ~other, together)
            for k in range(MACHINES):
                sat.add(self.end(i, k) <= self.starts[j][k]).only_enforce_if(together, first)
                sat.add(self.end(j, k) <= self.starts[i][k]).only_enforce_if(together, ~first)

    def forbid_pauses(self) -> None:
        for k in range(MACHINES):
            begins, work = self.new_time(), sum(job["times"][k] for job in self.jobs)
            for j, start in enumerate(self.starts):
                self.sat.add(start[k] >= begins)
                self.sat.add(self.end(j, k) <= begins + work)

    def sequences(self, solver: cp_model.CpSolver) -> dict[str, list[int]]:
        return {
            str(line + 1): [j for j in self.by_start(solver, 0) if solver.value(self.on[j][line])]
            for line in range(self.case.lines)
        }


class EqualMachines(Formulation):
    """Each stage is a cumulative resource, and the machines are dealt out afterwards."""

    def __init__(self, case: Case, plant: Json) -> None:
        super().__init__(case, plant)
        for k, machine in enumerate(self.machines):
            operations = [
                self.sat.new_fixed_size_interval_var(start[k], job["times"][k], "")
                for start, job in zip(self.starts, self.jobs, strict=True)
            ]
            self.sat.add_cumulative(operations, [1] * len(operations), machine["count"])

    def sequences(self, solver: cp_model.CpSolver) -> dict[str, list[int]]:
        plan: dict[str, list[int]] = {}
        for k, machine in enumerate(self.machines):
            free = {f"{machine['name']} {i + 1}": 0 for i in range(machine["count"])}
            for j in self.by_start(solver, k):
                first = min(free, key=free.__getitem__)
                plan.setdefault(first, []).append(j)
                free[first] = solver.value(self.end(j, k))
        return plan


class UnequalMachines(Formulation):
    """An optional interval for each job and machine, and a circuit for each machine."""

    def __init__(self, case: Case, plant: Json) -> None:
        super().__init__(case, plant)
        sat = self.sat
        self.ends = [[self.new_time() for _ in range(MACHINES)] for _ in self.jobs]
        self.on = [[sat.new_bool_var("") for _ in self.jobs] for _ in self.machines]
        self.stages = [int(machine["stage"]) for machine in self.machines]
        for m, (k, on) in enumerate(zip(self.stages, self.on, strict=True)):
            operations = []
            for j, job in enumerate(self.jobs):
                if job["times"][m] is None:
                    sat.add(on[j] == 0)
                    continue
                span = self.starts[j][k], job["times"][m], self.ends[j][k]
                operations.append(sat.new_optional_interval_var(*span, on[j], ""))
            sat.add_no_overlap(operations)
            self.add_setups(on, {k: self.machines[m]})
        for (j, job), k in itertools.product(enumerate(self.jobs), range(MACHINES)):
            own = [m for m, stage in enumerate(self.stages) if stage == k and job["times"][m]]
            sat.add(sum(self.on[m][j] for m in own) == min(len(own), 1))
            work = sum(job["times"][m] * self.on[m][j] for m in own)
            sat.add(self.ends[j][k] == self.starts[j][k] + work)

    def end(self, j: int, k: int) -> cp_model.LinearExpr:
        return self.ends[j][k]

    def sequences(self, solver: cp_model.CpSolver) -> dict[str, list[int]]:
        return {
            machine["name"]: [j for j in self.by_start(solver, k) if solver.value(on[j])]
            for machine, k, on in zip(self.machines, self.stages, self.on, strict=True)
        }


def formulate(case: Case, plant: Json) -> Formulation:
    if not case.stages:
        return Lines(case, plant)
    return (UnequalMachines if case.setups else EqualMachines)(case, plant)
