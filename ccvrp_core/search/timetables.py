"""Building the kernels' arrays for bays and rests."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..evaluation.driving import bays_free_min
from ..evaluation.evaluator import evaluate
from ..jit.records import Table, blank, filled
from ..model.problem import Problem
from ..model.settings import ShiftEnds
from ..model.sites import DAY_MIN
from .kernels import layout
from .kernels.layout import HORIZON_MIN, NO_ROAD_MIN, Limits, Timetable
from .residual import LEEWAY, ResidualInstance


def needs_timetable(problem: Problem) -> bool:
    return problem.has_queues or problem.has_rests or (problem.has_hours and problem.reserve > 0)


def ends_of_shifts(problem: Problem, shifts: Sequence[int]) -> dict[str, Any]:
    """The columns that the kernels' vehicles and a timetable's shifts share."""
    fleet = [problem.shifts[k] for k in shifts]
    max_end = np.array([min(HORIZON_MIN, v.start_min + v.max_min * LEEWAY) for v in fleet])
    back_by = np.array([problem.back_by_min(k) * LEEWAY for k in shifts])
    if problem.shift_ends == ShiftEnds.DEPOT and not (problem.has_queues and problem.settings.load_first):
        max_end, back_by = np.minimum(max_end, back_by), np.full(len(fleet), np.inf)
    return {
        "normal_end_min": [min(HORIZON_MIN, v.start_min + v.normal_min * LEEWAY) for v in fleet],
        "max_end_min": max_end,
        "back_by_min": back_by,
        "idle_end_min": [v.underway.end_min if v.underway else v.start_min for v in fleet],
        "overtime_rate": [v.overtime_rate for v in fleet],
    }


def timetable_parts(residual: ResidualInstance) -> dict[str, Any]:
    """The fields of `Limits` from which timetables are made."""
    problem = residual.problem
    locked = [k for k, visits in sorted(problem.locked.items()) if visits and problem.has_queues]
    ranks = [*residual.free, *locked] if needs_timetable(problem) else []
    fleet, first_bay, free_min = [problem.shifts[k] for k in ranks], {}, list[float]()
    for depot in problem.site_list.depots if problem.has_queues else ():
        first_bay[depot.id] = len(free_min)
        free_min += sorted(bays_free_min(problem, depot.id))
    alone = evaluate(problem, [problem.locked.get(k, ()) for k in range(len(problem.shifts))]) if locked else None
    shifts, calls = blank(layout.Shift, len(ranks)), _locked_calls(problem, locked)
    columns = ends_of_shifts(problem, ranks) | {
        "rank": ranks,
        "first_bay": [first_bay.get(v.depot, 0) for v in fleet],
        "bays": [(problem.bays_at(v.depot) or 0) * problem.has_queues for v in fleet],
        "loads_first": [problem.loads_first(v) for v in fleet],
        "is_overruled": [bool(alone and alone.breaches_of(k)) for k in ranks],
        "start_min": [v.ready_min for v in fleet],
        "driven_min": [v.underway.driven_min if v.underway else 0.0 for v in fleet],
        "length": [sum(1 + visit.reload_first for visit in problem.locked.get(k, ())) for k in ranks],
        "is_changed": True,
    }
    for name, column in columns.items():
        shifts[name] = column
    bays = filled(layout.Bay, len(free_min), first_free_min=free_min, free_min=free_min)
    return {"shifts": shifts, "locked_calls": calls, "bays": bays}


def _locked_calls(problem: Problem, locked: Sequence[int]) -> Table[Table[layout.Call]]:
    calls = blank(layout.Call, len(locked), 1 + 2 * max((len(problem.locked[k]) for k in locked), default=0))
    for row, shift in zip(calls, locked, strict=True):
        vehicle, day_min = problem.shifts[shift], shift // len(problem.vehicles) * DAY_MIN
        here, visits = vehicle.origin, problem.locked[shift]
        entries = [entry for visit in visits for entry in ((None, visit) if visit.reload_first else (visit,))]
        for k, (call, visit) in enumerate(zip(row, [*entries, None], strict=False)):
            site = problem.place(visit.site if visit else vehicle.depot)
            call.is_depot, call.is_joined = visit is None, k > 0 and site.id == here
            call.drive_min = min(NO_ROAD_MIN, problem.drive_min(vehicle, here, site.id)) if site.id != here else 0.0
            if visit:
                call.stay_min = problem.stay_min(site, visit.quantity) - problem.settings.stop_min * call.is_joined
                call.weight, call.deadline_min = (
                    site.priority * visit.quantity / site.demand,
                    site.deadline_min * LEEWAY,
                )
                call.opens_min, call.reopens_min = day_min + site.opens_min, day_min + site.reopens_min
                call.closes_min = day_min + min(HORIZON_MIN, site.closes_min * LEEWAY)
            here = site.id
    return calls


def new_timetable(limits: Limits, width: int, entries: int) -> Timetable:
    """For routes of up to `width` legs, with so many `entries` in all."""
    rows, locked = len(limits.shifts), np.asarray(limits.locked_calls)
    calls = blank(layout.Call, rows, width := max(width, locked.shape[1]))
    calls[rows - len(locked) :, : locked.shape[1]] = locked
    return Timetable(
        shifts=limits.shifts.copy(),
        calls=calls,
        times=blank(layout.Times, 2, rows, width),
        bays=limits.bays.copy(),
        line=np.zeros(rows, np.int32),
        loadings=blank(layout.Loading, rows + entries + locked.size if rows else 0),
    )
