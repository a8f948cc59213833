"""The same sites with fewer or more vehicles, another normal shift or another capacity."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum

from ..changes.resizing import kinds_for, with_count, with_each
from ..evaluation.evaluator import evaluate
from ..evaluation.figures import site_shares
from ..evaluation.reachability import unreachable
from ..language import joined, msg, plural
from ..model.budget import default_seconds
from ..model.errors import InputError, NoPlanError, StoppedError
from ..model.fleet import MAX_VEHICLES, Vehicle
from ..model.plan import Cause, Plan
from ..model.problem import Problem
from ..present import text
from ..run_model.request import Request
from ..run_model.run import Run, Title
from .jobs import Job
from .new_runs import keep, prepare
from .variants import Variant

MOST_EXTRA_SOLVES = 8


class Lever(Enum):
    """The setting that a study changes. The value is the wording that is shown."""

    VEHICLES = msg("Vehicles (V)")
    NORMAL_SHIFT = msg("Normal shift (TNormal)")
    CAPACITY = msg("Capacity (U)")


@dataclass
class Study:
    """`runs` holds a run for each value tried, or None where nothing could be served. `now` is the present value."""

    request: Request
    lever: Lever
    now: float
    replan: Run | None = None
    runs: dict[float, Run | None] = field(default_factory=dict)
    conclusion: str = ""
    unsaved: str | None = None

    @property
    def least(self) -> float:
        """The lowest value that may be tried. After a replan, no vehicle that is under way can be left out."""
        return self.now if self.replan and self.lever == Lever.VEHICLES else 0.0

    def label(self, value: float) -> str:
        if self.lever == Lever.VEHICLES:
            return plural("{count} vehicle", "{count} vehicles", int(value))
        if self.lever == Lever.CAPACITY:
            return msg("capacity {quantity}", quantity=text.amount_in(value, self.request.site_list.unit))
        return msg("normal shift {duration}", duration=text.duration(value))


def run_study(
    job: Job, name: str, request: Request, lever: Lever, values: Sequence[float] = (), parent: Run | None = None
) -> Study:
    """Solve for each of the `values`, or else for two steps to either side of the present one.

    Each solve takes a third of the usual time, unless the request sets one.
    The runs join the operation of `parent`. If that is a replan, they go on from where its vehicles stand.
    """
    under_way = parent if parent and parent.result.is_under_way else None
    problem = under_way.problem if under_way else Variant(request, prepare(job, request)[0]).without_the_range().problem
    as_of_min, base = (under_way.result.as_of_min, under_way.request) if under_way else (0.0, request)
    seconds = request.seconds or max(2.0, default_seconds(len(problem.sites)) / 3)
    study = Study(request, lever, _present_value(problem, lever), under_way)
    values = sorted({study.now, *(values or (v for v in _steps(problem, lever, study.now) if v >= study.least))})
    if lever == Lever.VEHICLES:
        _check_counts(study, values)

    def attempt(value: float) -> None:
        job.stage = msg("Solving for {case}", case=study.label(value))
        try:
            changed = _changed(problem, lever, study.now, value, as_of_min)
        except InputError:  # No vehicle of this fleet holds one unit of some item.
            study.runs[value] = None
            return
        fleet = _changed(replace(problem, vehicles=base.vehicles, later_shifts=None), lever, study.now, value, 0.0)
        variant = Variant(replace(base, seconds=seconds), problem).with_fleet(changed, fleet.vehicles)
        like = parent or next(filter(None, study.runs.values()), None)
        title = Title.under(parent, name).extended(study.label(value))
        try:
            found = variant.solved(job, job.budget(base, seconds), _start(study, value), like, title)
            study.runs[value] = keep(job, replace(found, is_what_if=True))
        except (NoPlanError, StoppedError):
            study.runs[value] = None
        study.unsaved = study.unsaved or job.unsaved
        if job.stop.is_set():  # A search that was cut short is no fair comparison.
            del study.runs[value]

    for value in values:
        if not job.stop.is_set():
            attempt(value)
    if lever == Lever.VEHICLES:
        hopeless = _never_without_overtime(problem, as_of_min)
        for _ in range(0 if hopeless else MOST_EXTRA_SOLVES):
            if job.stop.is_set() or (count := _next_count(study)) is None:
                break
            attempt(count)
        study.conclusion = hopeless or _fewest(study)
    if job.stop.is_set():
        study.conclusion = msg("Stopped before every case was tried.")
    study.runs = dict(sorted(study.runs.items()))
    return study


def _present_value(problem: Problem, lever: Lever) -> float:
    if lever == Lever.VEHICLES:
        return len(problem.vehicles)
    now = max(vehicle.capacity if lever == Lever.CAPACITY else vehicle.normal_min for vehicle in problem.vehicles)
    if math.isinf(now):
        raise InputError(msg("No normal shift is set. Give one on the Plan page first."))
    return now


def _steps(problem: Problem, lever: Lever, now: float) -> list[float]:
    if lever == Lever.VEHICLES:
        return [now + step for step in (-2, -1, 1, 2) if 1 <= now + step <= MAX_VEHICLES]
    if lever == Lever.CAPACITY:
        return [float(f"{now * factor:.3g}") for factor in (0.8, 0.9, 1.1, 1.25)]
    room = min(vehicle.max_min - vehicle.normal_min for vehicle in problem.vehicles)
    step = 60 if now >= 360 else 30 if now >= 120 else 10
    return [now + k * step for k in (-2, -1, 1, 2) if now + k * step > 0 and k * step <= room]


def _check_counts(study: Study, values: Sequence[float]) -> None:
    for value in values:
        if value != int(value) or not 1 <= value <= MAX_VEHICLES:
            message = msg(
                "{value:g} is not a number of vehicles. Give whole numbers from 1 to {most}.",
                value=value,
                most=MAX_VEHICLES,
            )
            raise InputError(message)
        if value < study.least:
            message = plural(
                "{count} vehicle is under way. To take it out of service, use Replan.",
                "{count} vehicles are under way. To take one out of service, use Replan.",
                int(study.now),
            )
            raise InputError(message)


def _changed(problem: Problem, lever: Lever, now: float, value: float, as_of_min: float) -> Problem:
    """In a mixed fleet, all vehicles change in step. What is on board stays on board."""
    if lever == Lever.VEHICLES:
        return with_count(problem, int(value), as_of_min)

    def resize(vehicle: Vehicle) -> Vehicle:
        capacity, past = value * (vehicle.capacity / now), vehicle.underway
        past = past and replace(past, on_board=min(past.on_board, capacity))
        return replace(vehicle, capacity=capacity, underway=past)

    def reshift(vehicle: Vehicle) -> Vehicle:
        normal_min = max(0.0, vehicle.normal_min - now + value)
        return replace(vehicle, normal_min=min(normal_min, vehicle.max_min) if problem.later_shifts else normal_min)

    return with_each(problem, resize if lever == Lever.CAPACITY else reshift)


def _start(study: Study, value: float) -> Plan | None:
    """A plan for a lower value is valid for a higher one, so that more never looks worse through bad luck."""
    lower = [run.front.plans[0] for tried, run in sorted(study.runs.items()) if run and tried < value]
    return lower[-1] if lower else study.replan.plan if study.replan else None


def serves_all_on_time(run: Run | None) -> bool:
    """Whether some plan has no overtime, and leaves out only what the stock or a ration does."""
    plans = run.front.plans if run else ()
    return any(
        plan.overtime_min == 0 and all(case.cause in (Cause.STOCK, Cause.RATION) for case in plan.unserved)
        for plan in plans
    )


def _next_count(study: Study) -> int | None:
    """The next fleet size to try: the step doubles until a fleet is enough, and then the gap is halved."""
    enough = min((int(count) for count, run in study.runs.items() if serves_all_on_time(run)), default=None)
    if enough is None:
        most = int(max(study.runs))
        return min(MAX_VEHICLES, most + max(1, most - int(study.now))) if most < MAX_VEHICLES else None
    too_few = max((int(count) for count in study.runs if count < enough), default=max(0, int(study.least) - 1))
    return (too_few + enough) // 2 if enough - too_few > 1 else None


def _never_without_overtime(problem: Problem, as_of_min: float) -> str:
    """A sentence on the sites that no normal shift reaches, even with a further vehicle of each kind at each depot."""
    fresh = [
        replace(vehicle, start_min=max(vehicle.start_min, as_of_min))
        for depot in problem.depots
        for vehicle in kinds_for(problem, depot)
    ]
    served = site_shares(problem, evaluate(problem, ()).routes)
    beyond = [id_ for id_, share in served.items() if share < 1]
    for fleet in (problem.vehicles, fresh[:MAX_VEHICLES]):
        on_time = tuple(vehicle.without_overtime for vehicle in fleet)
        proofs = unreachable(replace(problem, vehicles=on_time, later_shifts=None, locked={}))
        beyond = [id_ for id_ in beyond if id_ in proofs]
    if not beyond:
        return ""
    return plural(
        "No number of vehicles serves everyone without overtime: {count} site cannot be served "
        "within a normal shift even when driven to directly, such as {site}.",
        "No number of vehicles serves everyone without overtime: {count} sites cannot be served "
        "within a normal shift even when driven to directly, such as {site}.",
        len(beyond),
        site=problem.place(beyond[0]).label,
    )


def _fewest(study: Study) -> str:
    enough = [count for count, run in study.runs.items() if serves_all_on_time(run)]
    if not enough:
        largest = study.label(max(study.runs, default=0))
        return msg("No fleet tried serves everyone without overtime; the largest had {vehicles}.", vehicles=largest)
    run = study.runs[min(enough)]
    vehicles = joined(", ", [study.label(min(enough)), *_where(study, run)])
    if run and run.plan.partial:
        return msg("The fewest found that give out all the stock without overtime: {vehicles}.", vehicles=vehicles)
    return msg("The fewest found that serve everyone without overtime: {vehicles}.", vehicles=vehicles)


def _where(study: Study, run: Run | None) -> list[str]:
    if run is None or len(run.problem.depots) == 1:
        return []
    added = Counter(run.problem.place(vehicle.depot).label for vehicle in run.problem.vehicles[int(study.now) :])
    return [plural("{count} more at {depot}", "{count} more at {depot}", n, depot=depot) for depot, n in added.items()]
