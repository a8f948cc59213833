"""An easier problem, whose least wait is no higher than the true one: what the bound is worked out for.

Drives may take a shortcut by way of other sites, volume and stock do not count, loads are rounded down, a site that
closes overnight stays open, and a site whose wait has no weight need not be served.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..jit.records import filled
from ..model.fleet import Vehicle
from ..model.problem import Problem
from ..model.settings import ShiftEnds
from ..model.sites import DAY_MIN, Site
from .kernels import layout
from .kernels.layout import MOST_UNITS, NEIGHBOURS, Reals, Shift

MOST_LOADS = 400
"""A capacity is counted in at most so many parts."""
LEEWAY = 1 + 1e-8
"""More than the evaluator allows on any limit."""


class Kind(NamedTuple):
    shift: Shift
    vehicles: int


def kinds_of_shift(problem: Problem) -> Counter[tuple]:
    """Each with how many there are; the first member of a key stands for them all."""
    examples: dict[tuple, tuple] = {}
    kinds: Counter[tuple] = Counter()
    for k, vehicle in enumerate(problem.shifts):
        day = k // len(problem.vehicles)
        figures = vehicle.depot, vehicle.capacity, vehicle.start_min, vehicle.max_min, vehicle.speed_factor
        key = *figures, problem.travel_of(vehicle), vehicle.known_as & problem.named_kinds, day
        kinds[examples.setdefault(key, (vehicle, day))] += 1
    return kinds


def relaxed(problem: Problem) -> tuple[list[Site], list[Kind]]:
    sites = [site for site in problem.sites if site.priority > 0]
    shortest: dict[tuple, Reals] = {}
    kinds = []
    for (vehicle, day), count in kinds_of_shift(problem).items():
        if (key := (problem.travel_of(vehicle), vehicle.speed_factor)) not in shortest:
            shortest[key] = _shortest_drives(problem, vehicle)
        kinds.append(Kind(_shift(problem, sites, vehicle, day, shortest[key]), count))
    return sites, kinds


def _stays(problem: Problem, sites: list[Site]) -> Reals:
    return np.array([problem.settings.stop_min + site.unload_min for site in sites], dtype=float)


def _shortest_drives(problem: Problem, vehicle: Vehicle) -> Reals:
    """By way of any sites, with their stays: leaving a site out of a route then never delays a later one."""
    travel = problem.travel_of(vehicle)
    minutes = travel.minutes / vehicle.speed_factor
    for site, stay in zip(problem.sites, _stays(problem, list(problem.sites)), strict=True):
        k = problem.index[site.id]
        np.minimum(minutes, minutes[:, k, None] + stay + minutes[k], out=minutes)
    return minutes


def _shift(problem: Problem, sites: list[Site], vehicle: Vehicle, day: int, drives: Reals) -> Shift:
    rows, depot, stays = (
        [problem.index[site.id] for site in sites],
        problem.index[vehicle.depot],
        _stays(problem, sites),
    )
    minutes = stays[:, None] + drives[np.ix_(rows, rows)]
    demands, weights = (
        np.array([getattr(site, name) for site in sites], dtype=float) for name in ("demand", "priority")
    )
    to_the_end = {
        ShiftEnds.ARRIVAL: 0 * stays,
        ShiftEnds.UNLOADING: stays,
        ShiftEnds.DEPOT: stays + drives[rows, depot],
    }
    last_min = np.array([min(site.deadline_min, _closes_min(site) + day * DAY_MIN) for site in sites]) * LEEWAY
    if np.isfinite(vehicle.max_min):
        last_min = np.minimum(last_min, (vehicle.start_min + vehicle.max_min) * LEEWAY - to_the_end[problem.shift_ends])
    serves = (demands <= vehicle.capacity * LEEWAY) & [vehicle.may_enter(site) for site in sites]
    loads, capacity = _in_parts(demands, vehicle.capacity)
    units = np.floor(weights / weights.min()).clip(1, MOST_UNITS).astype(int)
    most_stops = int(np.searchsorted(np.sort(demands).cumsum(), vehicle.capacity * LEEWAY, side="right"))
    neighbours, bit = _neighbourhoods(minutes)
    table = filled(
        layout.Site,
        len(sites),
        weight=weights,
        units=units,
        load=loads,
        first_min=np.where(serves, vehicle.start_min + drives[depot, rows], np.inf),
        opens_min=[site.opens_min + day * DAY_MIN for site in sites],
        latest_min=last_min,
    )
    most_units = int(np.sort(units)[::-1][:most_stops].sum())
    return Shift(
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
