"""The same sites with fewer or more vehicles, another normal shift or another capacity."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ..model.budget import Algorithm, default_seconds
from ..model.edit import carried_over
from ..model.errors import InputError, NoPlanError, StoppedError
from ..model.fleet import MAX_VEHICLES, Vehicle, resized
from ..model.plan import Cause, Itinerary
from ..model.problem import Problem
from ..model.reach import out_of_reach
from ..present import text
from .jobs import Job
from .run import Request, Run
from .solving import prepare, solve_problem

MOST_EXTRA_SOLVES = 8


class Lever(StrEnum):
    VEHICLES = "Vehicles (V)"
    NORMAL_SHIFT = "Normal shift (TNormal)"
    CAPACITY = "Capacity (U)"


@dataclass
class Study:
    """`runs` holds a run for each value tried, or None where nothing could be served. `now` is the present value."""

    request: Request
    lever: Lever
    now: float
    runs: dict[float, Run | None] = field(default_factory=dict)
    conclusion: str = ""
    unsaved: str | None = None

    def label(self, value: float) -> str:
        if self.lever == Lever.VEHICLES:
            return text.count(int(value), "vehicle")
        if self.lever == Lever.CAPACITY:
            return f"capacity {text.amount(value)} {self.request.site_list.unit}"
        return f"normal shift {text.duration(value)}"


def run_study(job: Job, name: str, request: Request, lever: Lever, values: Sequence[float] = ()) -> Study:
    """Without `values`, two steps to either side. Each solve takes a third of the usual time, unless one is set."""
    problem, _ = prepare(job, request)
    seconds = request.seconds or max(2.0, default_seconds(len(problem.sites)) / 3)
    study = Study(request, lever, _present_value(problem, lever))
    values = sorted({study.now, *(values or _steps(problem, lever, study.now))})
    fleets = {value: _fleet(problem, lever, study.now, value) for value in values}

    def attempt(value: float) -> None:
        vehicles = fleets.get(value) or _fleet(problem, lever, study.now, value)
        variant = replace(with_fleet(request, vehicles), seconds=seconds, algorithm=Algorithm.DEFAULT)
        stage, title = f"Solving for {study.label(value)}", f"{name}: {study.label(value)}"
        try:
            changed = replace(problem, vehicles=vehicles, settings=variant.settings)
        except InputError:  # No vehicle of this fleet holds one unit of some item.
            study.runs[value] = None
            return
        try:
            study.runs[value] = solve_problem(
                job, title, variant, changed, start=_start(study, value, changed), stage=stage
            )
        except (NoPlanError, StoppedError):
            study.runs[value] = None
        study.unsaved = study.unsaved or job.unsaved
        if job.stop.is_set():  # A search that was cut short is no fair comparison.
            del study.runs[value]

    for value in values:
        if not job.stop.is_set():
            attempt(value)
    if lever == Lever.VEHICLES:
        hopeless = _never_without_overtime(problem)
        for _ in range(0 if hopeless else MOST_EXTRA_SOLVES):
            if job.stop.is_set() or (count := _next_count(study)) is None:
                break
            attempt(count)
        study.conclusion = hopeless or _fewest(study)
    if job.stop.is_set():
        study.conclusion = "Stopped before every case was tried."
    study.runs = dict(sorted(study.runs.items()))
    return study


def _present_value(problem: Problem, lever: Lever) -> float:
    if lever == Lever.VEHICLES:
        return len(problem.vehicles)
    now = max(vehicle.capacity if lever == Lever.CAPACITY else vehicle.normal_min for vehicle in problem.vehicles)
    if math.isinf(now):
        raise InputError("No normal shift is set. Give one on the Plan page first.")
    return now


def _steps(problem: Problem, lever: Lever, now: float) -> list[float]:
    if lever == Lever.VEHICLES:
        return [now + step for step in (-2, -1, 1, 2) if 1 <= now + step <= MAX_VEHICLES]
    if lever == Lever.CAPACITY:
        return [float(f"{now * factor:.3g}") for factor in (0.8, 0.9, 1.1, 1.25)]
    room = min(vehicle.max_min - vehicle.normal_min for vehicle in problem.vehicles)
    step = 60 if now >= 360 else 30 if now >= 120 else 10
    return [now + k * step for k in (-2, -1, 1, 2) if now + k * step > 0 and k * step <= room]


def _fleet(problem: Problem, lever: Lever, now: float, value: float) -> tuple[Vehicle, ...]:
    """In a mixed fleet, all vehicles change in step."""
    vehicles = problem.vehicles
    if lever == Lever.CAPACITY:
        return tuple(replace(vehicle, capacity=value * (vehicle.capacity / now)) for vehicle in vehicles)
    if lever == Lever.NORMAL_SHIFT:
        return tuple(replace(vehicle, normal_min=max(0.0, vehicle.normal_min - now + value)) for vehicle in vehicles)
    if value != int(value) or not 1 <= value <= MAX_VEHICLES:
        raise InputError(f"{value:g} is not a number of vehicles. Give whole numbers from 1 to {MAX_VEHICLES}.")
    return resized(vehicles, int(value), problem.named_kinds)


def with_fleet(request: Request, vehicles: tuple[Vehicle, ...]) -> Request:
    """As the four simple settings, where those can say it."""
    first = vehicles[0]
    if request.fleet is None:
        settings = replace(
            request.settings, vehicles=len(vehicles), capacity=first.capacity, normal_min=first.normal_min
        )
        if settings.fleet(request.site_list.depots) == vehicles:
            return replace(request, settings=settings)
    return replace(request, fleet=vehicles)


def _start(study: Study, value: float, problem: Problem) -> Itinerary:
    """A plan for a lower value is valid for a higher one, so that more never looks worse through bad luck."""
    lower = [run for tried, run in sorted(study.runs.items()) if run and tried < value]
    return carried_over(lower[-1].front.plans[0], problem) if lower else ()


def serves_all_on_time(run: Run | None) -> bool:
    """As far as the stock goes."""
    plans = run.front.plans if run else ()
    return any(plan.overtime_min == 0 and all(case.cause == Cause.STOCK for case in plan.unserved) for plan in plans)


def _next_count(study: Study) -> int | None:
    """Double the step until the answer changes, then halve the gap."""
    enough = min((int(count) for count, run in study.runs.items() if serves_all_on_time(run)), default=None)
    if enough is None:
        most = int(max(study.runs))
        return min(MAX_VEHICLES, most + max(1, most - int(study.now))) if most < MAX_VEHICLES else None
    too_few = max((int(count) for count in study.runs if count < enough), default=0)
    return (too_few + enough) // 2 if enough - too_few > 1 else None


def _never_without_overtime(problem: Problem) -> str:
    on_time = tuple(
        replace(v, max_min=max(1e-6, min(v.max_min, v.normal_min)), normal_min=0.0) for v in problem.vehicles
    )
    beyond = list(out_of_reach(replace(problem, vehicles=on_time)))
    if not beyond:
        return ""
    return (
        f"No number of vehicles serves everyone without overtime: {text.count(len(beyond), 'site')} cannot be served "
        f"within a normal shift even when driven to directly, such as {problem.place(beyond[0]).label}."
    )


def _fewest(study: Study) -> str:
    enough = [count for count, run in study.runs.items() if serves_all_on_time(run)]
    if enough:
        run = study.runs[min(enough)]
        do = "give out all the stock" if run and run.plan.partial else "serve everyone"
        return f"The fewest found that {do} without overtime: {study.label(min(enough))}."
    return (
        f"No fleet tried serves everyone without overtime; the largest had {study.label(max(study.runs, default=0))}."
    )
