"""The part of a problem that is open to the search, and translating between its plans and the model's."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..model.fleet import Vehicle
from ..model.plan import Itinerary, Visit
from ..model.precision import NOISE
from ..model.problem import Problem, exceeds
from ..model.reach import reach
from .kernels.layout import END, RELOAD, Reals
from .solution import Solution


class Workload:
    """The shifts that are free to plan, and the sites that can still get something, both numbered from 0.

    The arrays follow `sites`, and count the problem's smallest unit of quantity.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.free = [k for k, vehicle in enumerate(problem.shifts) if k not in problem.locked and not vehicle.broken]
        self.vehicles = [problem.shifts[k] for k in self.free]
        self.scale = 10.0**problem.decimals

        given, bounds = _given(problem), reach(problem)
        rows = [
            k
            for k, site in enumerate(problem.sites)
            if self.free and site.id not in bounds.proofs and exceeds(site.demand, given[site.id])
        ]
        self.sites = [problem.sites[k] for k in rows]
        self._open = [site.demand - given[site.id] for site in self.sites]
        self.demand = self._units_up([site.demand for site in self.sites])
        self.given = self.units_down([given[site.id] for site in self.sites])
        self.wanted = np.maximum(1.0, self.demand - self.given)
        self.largest_stop = np.maximum(1.0, self.units_down(bounds.largest_stop[rows]))
        self.smallest_stop = np.maximum(1.0, self.units_down(bounds.smallest_stop[rows]))
        priorities = np.array([site.share_priority for site in self.sites], dtype=float)
        # A site of priority 0 is still worth serving when nothing else is.
        self.priority = np.maximum(priorities, 1e-3 * min(priorities[priorities > 0], default=1.0))

    def units_down(self, quantities: ArrayLike) -> Reals:
        return np.floor(np.asarray(quantities, dtype=float) * self.scale * (1 + 10 * NOISE))

    def _units_up(self, quantities: ArrayLike) -> Reals:
        units = np.asarray(quantities, dtype=float) * self.scale
        return np.where(np.abs(units - units.round()) <= NOISE * units, units.round(), np.ceil(units))

    def solution(self, itinerary: Itinerary) -> Solution:
        """The free vehicles' visits to the open sites."""
        numbers, entries = {site.id: s for s, site in enumerate(self.sites)}, []
        for k in self.free:
            for visit in itinerary[k] if k < len(itinerary) else ():
                if visit.reload_first:
                    entries.append((RELOAD, 0.0))
                if (s := numbers.get(visit.site)) is not None:
                    whole = not exceeds(self._open[s], visit.quantity)
                    entries.append((s, self.wanted[s] if whole else float(self.units_down(visit.quantity))))
            entries.append((END, 0.0))
        sites, quantities = np.array(entries, dtype=float).reshape(-1, 2).T
        return Solution(sites.astype(np.int32), quantities.copy())

    def itinerary(self, solution: Solution) -> Itinerary:
        """The routes of all the problem's shifts."""
        routes = [list(self.problem.locked.get(k, ())) for k in range(len(self.problem.shifts))]
        entries = zip(solution.sites.tolist(), self._evened(solution).tolist(), strict=True)
        wanted, left = self.wanted.tolist(), self.wanted.tolist()
        for k in self.free:
            reload_first = False
            for s, units in entries:
                if s == END:
                    break
                if s != RELOAD:
                    routes[k].append(
                        Visit(self.sites[s].id, self._quantity(s, units, wanted[s], left[s]), reload_first)
                    )
                    left[s] -= units
                reload_first = s == RELOAD
        return routes

    def _quantity(self, s: int, units: float, wanted: float, left: float) -> float:
        """The stop that completes a site takes up any rounding of its demand to units."""
        quantity = units / self.scale
        exact = self._open[s] - (wanted - left) / self.scale
        rounded = abs(exact - quantity) > 1e-13 * self.sites[s].demand
        return exact if units == left and rounded and exact > 0 else quantity

    def _evened(self, solution: Solution) -> Reals:
        """Like vehicles that all go to one site and nowhere else share its unloading evenly. No figure gets worse."""
        quantities, routes = solution.quantities.copy(), solution.routes
        convoys: dict[tuple, list[int]] = defaultdict(list)
        for at in np.flatnonzero((solution.sites >= 0) & (np.bincount(routes)[routes] == 2)):
            if self.sites[solution.sites[at]].unload_min:
                convoys[solution.sites[at], *_kind(self.vehicles[routes[at]])].append(int(at))
        for convoy in convoys.values():
            each, rest = divmod(quantities[convoy].sum(), len(convoy))
            quantities[convoy] = each + (np.arange(len(convoy)) < rest)
        return quantities


def _kind(vehicle: Vehicle) -> Sequence[object]:
    return [value for name, value in vars(vehicle).items() if name != "name"]


def _given(problem: Problem) -> dict[str, float]:
    """By site id, what is delivered already or lies on a locked route."""
    given: dict[str, float] = defaultdict(float)
    for vehicle in problem.shifts:
        for stop in vehicle.underway.stops if vehicle.underway else ():
            given[stop.site] += stop.quantity
    for visits in problem.locked.values():
        for visit in visits:
            given[visit.site] += visit.quantity
    return given
