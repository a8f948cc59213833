"""An easier problem, whose least wait is no higher than the true one: what the bound is worked out for.

Drives may take a shortcut by way of other sites, volume and stock do not count, loads are rounded down, a site that
closes overnight stays open, and a site whose wait has no weight need not be served.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..jit.records import filled
from ..model.problem import Problem
from ..model.settings import ShiftEnds
from ..model.shifts import Shift
from ..model.sites import DAY_MIN, Site
from .kernels import layout
from .kernels.layout import MOST_UNITS, NEIGHBOURS, Reals

MOST_LOADS = 400
"""A capacity is counted in at most so many parts."""
LEEWAY = 1 + 1e-8
"""The allowance on every limit. It is wider than the evaluator's, so no valid plan is ruled out."""


class Kind(NamedTuple):
    shift: layout.Shift
    vehicles: int


def relaxed(problem: Problem) -> tuple[list[Site], list[Kind]]:
    """The sites that count, and the shifts grouped into kinds that could drive the same routes."""
    sites = [site for site in problem.sites if site.priority > 0]
    groups: dict[tuple, list[Shift]] = defaultdict(list)
    for shift in problem.shifts:
        figures = shift.depot, shift.capacity, shift.start_min, shift.max_min, shift.speed_factor, shift.day
        groups[*figures, problem.travel_of(shift), shift.known_as & problem.named_kinds].append(shift)
    shortest: dict[tuple, Reals] = {}
    kinds = []
    for shift, *others in groups.values():
        if (key := (problem.travel_of(shift), shift.speed_factor)) not in shortest:
            shortest[key] = _shortest_drives(problem, shift)
        kinds.append(Kind(_arrays(problem, sites, shift, shortest[key]), 1 + len(others)))
    return sites, kinds


def _stays(problem: Problem, sites: list[Site]) -> Reals:
    return np.array([problem.settings.stop_min + site.unload_min for site in sites], dtype=float)


def _shortest_drives(problem: Problem, shift: Shift) -> Reals:
    """The quickest drives by way of any sites, with their stays, so that skipping a site never delays a later one."""
    travel = problem.travel_of(shift)
    minutes = travel.minutes / shift.speed_factor
    for site, stay in zip(problem.sites, _stays(problem, list(problem.sites)), strict=True):
        k = problem.index[site.id]
        np.minimum(minutes, minutes[:, k, None] + stay + minutes[k], out=minutes)
    return minutes


def _arrays(problem: Problem, sites: list[Site], shift: Shift, drives: Reals) -> layout.Shift:
    rows, depot = [problem.index[site.id] for site in sites], problem.index[shift.depot]
    stays, day_min = _stays(problem, sites), shift.day_begins_min
    minutes = stays[:, None] + drives[np.ix_(rows, rows)]
    demands = np.array([site.demand for site in sites], dtype=float)
    weights = np.array([site.priority for site in sites], dtype=float)
    to_the_end = {
        ShiftEnds.ARRIVAL: 0 * stays,
        ShiftEnds.UNLOADING: stays,
        ShiftEnds.DEPOT: stays + drives[rows, depot],
    }
    last_min = np.array([min(site.deadline_min, _closes_min(site) + day_min) for site in sites]) * LEEWAY
    if np.isfinite(shift.max_min):
        last_min = np.minimum(last_min, (shift.start_min + shift.max_min) * LEEWAY - to_the_end[problem.shift_ends])
    serves = (demands <= shift.capacity * LEEWAY) & [shift.may_enter(site) for site in sites]
    loads, capacity = _in_parts(demands, shift.capacity)
    units = np.floor(weights / weights.min()).clip(1, MOST_UNITS).astype(int)
    most_stops = int(np.searchsorted(np.sort(demands).cumsum(), shift.capacity * LEEWAY, side="right"))
    neighbours, bit = _neighbourhoods(minutes)
    table = filled(
        layout.Site,
        len(sites),
        weight=weights,
        units=units,
        load=loads,
        first_min=np.where(serves, shift.start_min + drives[depot, rows], np.inf),
        opens_min=[site.opens_min + day_min for site in sites],
        latest_min=last_min,
    )
    most_units = int(np.sort(units)[::-1][:most_stops].sum())
    return layout.Shift(
        table, minutes, np.ascontiguousarray(minutes.T), neighbours, bit, capacity, float(weights.min()), most_units
    )


def _closes_min(site: Site) -> float:
    return site.closes_min + (DAY_MIN if np.isfinite(site.reopens_min) else 0)


def _in_parts(demands: Reals, capacity: float) -> tuple[Reals, int]:
    """Whole numbers that fit together whenever the demands do."""
    if demands.sum() <= capacity:
        return 0 * demands, 0
    if (demands == demands.round()).all() and demands.max() < 2**53:
        part = float(np.gcd.reduce(demands.astype(np.int64)))
        if capacity / part <= MOST_LOADS:
            return np.minimum(demands / part, MOST_LOADS + 1), int(capacity * LEEWAY / part)
    return np.floor(np.minimum(demands / (capacity * LEEWAY), 1) * MOST_LOADS), MOST_LOADS


def _neighbourhoods(minutes: Reals) -> tuple[np.ndarray, np.ndarray]:
    count, there_and_back = len(minutes), minutes + minutes.T
    np.fill_diagonal(there_and_back, -1.0)
    nearest = there_and_back.argsort(axis=1, kind="stable")[:, 1 : NEIGHBOURS + 1]
    neighbours, bit = np.zeros((count, NEIGHBOURS), np.int32), np.zeros((count, count), np.int16)
    neighbours[:, : nearest.shape[1]] = nearest
    np.put_along_axis(bit, nearest, 1 << np.arange(nearest.shape[1], dtype=np.int16), axis=1)
    return neighbours, bit
