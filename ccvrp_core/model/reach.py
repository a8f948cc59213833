"""What a site can get at best, whatever the rest of the plan is: proofs that it can get nothing, or not all at once.

The bounds use shortest paths through the matrix, since a detour by way of other sites may be quicker than the direct
entry, or the only way there.
"""

import math
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from .plan import Cause
from .problem import ROUNDING, Problem, exceeds
from .settings import ShiftEnds
from .sites import Site


class Reach(NamedTuple):
    """The arrays follow `Problem.sites`. Their bounds are on one stop, by the vehicles that can bring anything."""

    proofs: dict[str, tuple[Cause, str]]
    """The cause and its wording, by id, for every site that no plan can bring even the smallest quantity."""
    largest_stop: NDArray[np.float64]
    """What the best vehicle could bring."""
    smallest_stop: NDArray[np.float64]
    """What the worst could."""
    short_of_time: bool
    """Whether time or a missing road keeps any vehicle from bringing any site all that it holds."""


_known: WeakKeyDictionary[Problem, Reach] = WeakKeyDictionary()


def reach(problem: Problem) -> Reach:
    if problem not in _known:
        direct = _bounds(problem, through_sites=False)
        # Straight lines obey the triangle inequality, so the direct entry is the shortest path.
        settled = problem.travel.estimated or not direct.short_of_time
        _known[problem] = direct if settled else _bounds(problem, through_sites=True)
    return _known[problem]


def out_of_reach(problem: Problem) -> dict[str, tuple[Cause, str]]:
    return reach(problem).proofs


def _bounds(problem: Problem, through_sites: bool) -> Reach:
    sites, minutes, ends = problem.sites, problem.travel.minutes, problem.shift_ends
    rows = [problem.index[site.id] for site in sites]
    working = {replace(vehicle, name="") for vehicle in problem.shifts if not vehicle.broken}

    def times(matrix: NDArray[np.float64], place: str) -> NDArray[np.float64]:
        return (_shortest(matrix, problem.index[place]) if through_sites else matrix[problem.index[place]])[rows]

    out = {place: times(minutes, place) for place in {vehicle.origin for vehicle in working}}
    back = {place: times(minutes.T, place) for place in {vehicle.depot for vehicle in working}}
    demand, deadline = np.array([(site.demand, site.deadline_min) for site in sites], dtype=float).reshape(-1, 2).T
    unloading_is_work = ends != ShiftEnds.ARRIVAL
    stop_min = problem.settings.stop_min if unloading_is_work else 0.0
    unload_min_a_unit = np.array([site.unload_min if unloading_is_work else 0.0 for site in sites]) / demand
    least = np.minimum(demand, 10.0**-problem.decimals)

    soonest, shortest, smallest = np.full((3, len(sites)), math.inf)
    largest, short_of_time = np.zeros(len(sites)), False
    for vehicle in working:
        arrival = vehicle.ready_min + out[vehicle.origin] / vehicle.speed_factor
        driving = arrival - vehicle.start_min + stop_min
        if ends == ShiftEnds.DEPOT:
            driving = driving + back[vehicle.depot] / vehicle.speed_factor
        operation, longest = driving + least * unload_min_a_unit, vehicle.max_min * (1 + ROUNDING)
        soonest, shortest = np.minimum(soonest, arrival), np.minimum(shortest, operation)
        gets_there = np.isfinite(operation) & (arrival <= deadline * (1 + ROUNDING)) & (operation <= longest)
        with np.errstate(divide="ignore", invalid="ignore"):
            in_time = np.where(unload_min_a_unit > 0, (longest - driving) / unload_min_a_unit, math.inf)
        brings = np.where(gets_there, np.minimum(in_time, vehicle.capacity), 0.0)
        largest, smallest = np.maximum(largest, brings), np.minimum(smallest, np.where(gets_there, brings, math.inf))
        short_of_time |= bool((brings < np.minimum(demand, vehicle.capacity)).any())
    hopeless = np.flatnonzero(largest == 0) if working else ()
    proofs = {sites[k].id: _word(problem, sites[k], soonest[k], shortest[k]) for k in hopeless}
    return Reach(proofs, largest, smallest, short_of_time)


def _word(problem: Problem, site: Site, soonest: float, shortest: float) -> tuple[Cause, str]:
    if math.isinf(shortest):
        direction = "to it from the depot" if math.isinf(soonest) else "from it back to the depot"
        return Cause.NO_ROAD, problem.travel.no_road.get(site.id, f"No road leads {direction}.")
    if exceeds(soonest, site.deadline_min):
        return Cause.DEADLINE, (
            f"Its deadline is minute {site.deadline_min:g}; even driven to directly, it is reached at minute "
            f"{soonest:.1f}."
        )
    return Cause.MAX_SHIFT, (
        f"Even driven to directly it takes {shortest:.1f} min, beyond the maximum shift (TOPMax) of any vehicle "
        "that gets there in time."
        if math.isfinite(site.deadline_min)
        else f"Even driven to directly it takes {shortest:.1f} min, beyond the maximum shift (TOPMax)."
    )


def _shortest(minutes: NDArray[np.float64], source: int) -> NDArray[np.float64]:
    """Dijkstra's algorithm on a dense matrix."""
    best = np.full(len(minutes), math.inf)
    best[source] = 0.0
    settled = np.zeros(len(minutes), dtype=bool)
    while True:
        waiting = np.where(settled, math.inf, best)
        nearest = int(waiting.argmin())
        if math.isinf(waiting[nearest]):
            return best
        settled[nearest] = True
        np.minimum(best, best[nearest] + minutes[nearest], out=best)
