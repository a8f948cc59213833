"""Proofs that no vehicle can serve a site, whatever the rest of the plan is."""

import math
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from .plan import Cause
from .problem import Problem, exceeds
from .settings import ShiftEnds
from .sites import Site

_proofs: WeakKeyDictionary[Problem, dict[str, tuple[Cause, str]]] = WeakKeyDictionary()


def out_of_reach(problem: Problem) -> dict[str, tuple[Cause, str]]:
    """The cause and its wording, by id, for every site that provably cannot be served.

    The bounds use shortest paths through the matrix, since a detour by way of other sites may be quicker than the
    direct entry, or the only way there.
    """
    if problem not in _proofs:
        _proofs[problem] = _prove(problem)
    return _proofs[problem]


def _prove(problem: Problem) -> dict[str, tuple[Cause, str]]:
    if not _failures(problem, through_sites=False):
        return {}
    return _failures(problem, through_sites=True)


def _failures(problem: Problem, through_sites: bool) -> dict[str, tuple[Cause, str]]:
    minutes, rows = problem.travel.minutes, [problem.index[site.id] for site in problem.sites]
    working = [vehicle for vehicle in problem.vehicles if not vehicle.broken]
    if not working:
        return {}
    # Straight lines obey the triangle inequality, so the direct entry is the shortest path.
    shorten = through_sites and not problem.travel.estimated

    def times(matrix: NDArray[np.float64], place: str) -> NDArray[np.float64]:
        return (_shortest(matrix, problem.index[place]) if shorten else matrix[problem.index[place]])[rows]

    ends = problem.settings.shift_ends
    out = {place: times(minutes, place) for place in {vehicle.origin for vehicle in working}}
    back = {place: times(minutes.T, place) for place in {vehicle.depot for vehicle in working}}
    # A site above the smallest capacity may be served in parts, each with less unloading.
    smallest = min(vehicle.capacity for vehicle in working)
    unload = np.array([site.unload_min if site.demand <= smallest else 0.0 for site in problem.sites])
    deadline = np.array([site.deadline_min for site in problem.sites])

    soonest, shortest = np.full(len(rows), math.inf), np.full(len(rows), math.inf)
    servable = np.zeros(len(rows), dtype=bool)
    for vehicle in working:
        arrival = vehicle.ready_min + out[vehicle.origin] / vehicle.speed_factor
        operation = arrival - vehicle.start_min + (0 if ends == ShiftEnds.ARRIVAL else unload)
        if ends == ShiftEnds.DEPOT:
            operation = operation + back[vehicle.depot] / vehicle.speed_factor
        soonest, shortest = np.minimum(soonest, arrival), np.minimum(shortest, operation)
        late = exceeds(arrival, deadline) | exceeds(operation, vehicle.max_min)  # type: ignore[arg-type]
        servable |= np.isfinite(operation) & ~late
    return {
        problem.sites[k].id: _word(problem, problem.sites[k], soonest[k], shortest[k])
        for k in np.flatnonzero(~servable)
    }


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
