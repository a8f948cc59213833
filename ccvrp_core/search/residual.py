"""The part of a problem that is open to the search, and translating between its plans and the model's."""

import copy
from collections import defaultdict

import numpy as np
from numpy.typing import ArrayLike

from ..allocation.quotas import evenly, in_order, mix_weighing
from ..evaluation.reachability import reachability
from ..model.cargo import weight_kg
from ..model.deprivation import deprivation_weights
from ..model.plan import Itinerary, Visit
from ..model.precision import NOISE
from ..model.problem import ROUNDING, Problem, exceeds
from ..model.ration import item_shares, ration_units
from ..model.settings import Share
from .kernels.layout import END, RELOAD, Reals
from .solution import Solution
from .supplies import Supplies

LEEWAY = 1 + ROUNDING / 2
"""Half the evaluator's allowance for rounding, so that it accepts whatever the kernels do."""


class ResidualInstance:
    """The shifts that are free to plan, and the sites that can still get something, both numbered from 0.

    The arrays follow `sites`, and count the problem's smallest unit of quantity.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.free = [k for k, vehicle in enumerate(problem.shifts) if k not in problem.locked and not vehicle.broken]
        self.vehicles = [problem.shifts[k] for k in self.free]
        self.scale = problem.scale

        given, bounds = _given(problem), reachability(problem)
        self.supplies = supplies = Supplies(problem, self.free)

        def open_items(k: int) -> Reals:
            return (problem.sites[k].needs - supplies.given[problem.sites[k].id]).clip(0) * bounds.carried[k]

        rows = [
            k
            for k, site in enumerate(problem.sites)
            if self.free and site.id not in bounds.proofs
            if (open_items(k).any() if problem.items else exceeds(site.demand, given[site.id]))
        ]
        self.rows, self.sites = rows, [problem.sites[k] for k in rows]
        self._open = [site.demand - given[site.id] for site in self.sites]
        self.demand = self._units_up([site.demand for site in self.sites])
        self.given = self.units_down([given[site.id] for site in self.sites])
        self.wanted = np.maximum(1.0, self.demand - self.given)
        if problem.items:
            shape = len(rows), supplies.count
            self._needs = np.reshape([site.needs for site in self.sites], shape).astype(float)
            self._given_units = np.reshape([supplies.given[site.id] for site in self.sites], shape)
            self.wanted_units = np.reshape([open_items(k) for k in rows], shape)
            self.wanted = self.wanted_units @ supplies.weight
        else:
            self._needs, self._given_units, self.wanted_units = map(
                self._as_units, (self.demand, self.given, self.wanted)
            )
        self.largest_stop = np.maximum(1.0, self.units_down(bounds.largest_stop[rows]))
        self.smallest_stop = np.maximum(1.0, self.units_down(bounds.smallest_stop[rows]))
        priorities = np.array([site.share_priority for site in self.sites], dtype=float)
        # A site of priority 0 is still worth serving when nothing else is.
        self.priority = np.maximum(priorities, 1e-3 * min(priorities[priorities > 0], default=1.0))
        if problem.settings.share == Share.TURNS:
            self.priority = self.priority * deprivation_weights(problem).factor[rows]
        self.forbidden_ends = np.zeros(len(rows), dtype=bool)
        """The sites at which a route may end only if a road leads home from there."""

    def without_ends_at(self, sites: np.ndarray) -> "ResidualInstance":
        strict = copy.copy(self)
        strict.forbidden_ends = sites.copy()
        return strict

    def _as_units(self, quantities: Reals) -> Reals:
        """Of the one good."""
        return np.repeat(quantities[:, None], self.supplies.count, axis=1)

    @property
    def is_short_of_stock(self) -> bool:
        return bool((self.wanted_units.sum(axis=0) > self.supplies.total).any())

    @property
    def needs_several_sources(self) -> np.ndarray:
        """For each site, whether no one source holds all that it can get."""
        supplies, enough = self.supplies, np.zeros(len(self.sites), dtype=bool)
        obtainable = np.minimum(self.wanted_units, supplies.total)
        for stock in supplies.stock[supplies.reachable]:
            enough |= (obtainable <= stock).all(axis=1)
        return ~enough

    def to_date(self) -> "ResidualInstance":
        """For levelling shares: with the need of all days so far as the demand, and what was had as given."""
        if not self.problem.has_history:
            return self
        whole, supplies = copy.copy(self), self.supplies
        pasts = [site.past for site in self.sites]
        need, had = (np.array([past[k] for past in pasts], dtype=float) for k in (0, 1))
        if self.problem.items:
            whole._needs, whole._given_units = need, self._given_units + had
            whole.demand, whole.given = need @ supplies.weight, self.given + had @ supplies.weight
        else:
            whole.given = self.given + self.units_down(had[:, 0])
            whole.demand = np.maximum(self._units_up(need[:, 0]), whole.given + self.wanted)
            whole._needs, whole._given_units = self._as_units(whole.demand), self._as_units(whole.given)
        return whole

    def within_ration(self) -> "ResidualInstance":
        """With no site wanting more than its ration. What rounding leaves of a short item goes to the lowest shares."""
        if not (ration := self.problem.settings.ration):
            return self
        problem, capped = self.problem, copy.copy(self)
        due = ration_units(problem, ration)[self.rows]
        if not problem.items:
            capped.wanted = self.wanted if ration == 1 else (due[:, 0] - self.given).clip(0.0, self.wanted)
            capped.wanted_units = self._as_units(capped.wanted)
            return capped
        wanted, most = (due - self._given_units).clip(0.0, self.wanted_units), self._most_units(ration)
        for i in np.flatnonzero(item_shares(problem, ration) < ration):
            lowest = ((wanted + self._given_units)[:, i] / np.maximum(1.0, self._needs[:, i])).argsort(kind="stable")
            spare = max(0.0, self.supplies.total[i] - wanted[:, i].sum())
            wanted[:, i] += in_order(spare, (wanted < most)[:, i].astype(float), lowest)
        capped.wanted_units, capped.wanted = wanted, wanted @ self.supplies.weight
        return capped

    def _most_units(self, ration: float) -> Reals:
        """Of each good, what a site could still get under the ration if no stock were short."""
        due = np.maximum(1.0, np.floor(self._needs * ration * (1 + NOISE)))
        return (due - self._given_units).clip(0.0, self.wanted_units)

    def within_stock(self) -> "ResidualInstance":
        """With wants that the stock can meet, shared by the problem's answer to a shortage."""
        problem, rationed, wanted = self.problem, copy.copy(self), self.wanted_units.copy()
        origins = sorted({problem.index[vehicle.origin] for vehicle in self.vehicles})
        far_min = problem.travel.minutes[origins].min(axis=0)[[problem.index[site.id] for site in self.sites]]
        wait_a_unit = np.minimum(far_min, 1e9) * [site.priority for site in self.sites] / self.demand
        people = np.array([site.people or 0.0 for site in self.sites], dtype=float)
        for i in np.flatnonzero(wanted.sum(axis=0) > (total := self.supplies.total)):
            if problem.settings.share == Share.EVEN:
                whole = self.to_date()
                claim = self.priority * whole._needs[:, i]
                wanted[:, i] = evenly(total[i], wanted[:, i], whole._given_units[:, i], claim, people)
            else:
                wanted[:, i] = in_order(total[i], wanted[:, i], np.lexsort((wait_a_unit, -self.priority)))
        rationed.wanted_units, rationed.wanted = wanted, wanted @ self.supplies.weight
        return rationed

    def share_of_each(self, quantities: Reals) -> Reals:
        """Of each item, the share that a quantity is of the site's demand: rounded down, and never nothing."""
        shares = (quantities + self.given) / self.demand
        units = np.maximum(1.0, np.floor(shares[:, None] * self._needs * (1 + NOISE))) - self._given_units
        return units.clip(0.0, self.wanted_units)

    def units_weighing(self, quantities: Reals, least: Reals) -> Reals:
        """Goods for each site that come to its quantity or a little more, and are no fewer than `least`."""
        if not self.problem.items:
            return self._as_units(quantities)
        return mix_weighing(quantities, least, self.wanted_units, self._given_units, self._needs, self.supplies.weight)

    def units_down(self, quantities: ArrayLike) -> Reals:
        return np.floor(np.asarray(quantities, dtype=float) * self.scale * (1 + 10 * NOISE))

    def _units_up(self, quantities: ArrayLike) -> Reals:
        units = np.asarray(quantities, dtype=float) * self.scale
        return np.where(np.abs(units - units.round()) <= NOISE * units, units.round(), np.ceil(units))

    def solution(self, itinerary: Itinerary) -> Solution:
        """The free vehicles' visits to the open sites."""
        numbers = {site.id: s for s, site in enumerate(self.sites)}
        entries: list[tuple] = []
        nothing = (0,) * len(self.problem.items)
        for k in self.free:
            for visit in itinerary[k] if k < len(itinerary) else ():
                if visit.reload_first:
                    entries.append((RELOAD, 0.0, *nothing))
                if (s := numbers.get(visit.site)) is not None:
                    whole = not exceeds(self._open[s], visit.quantity)
                    entries.append((s, self.wanted[s] if whole else self.units_down(visit.quantity), *visit.items))
            entries.append((END, 0.0, *nothing))
        table = np.array(entries, dtype=float).reshape(-1, 2 + len(nothing))
        sites, quantities, units = table[:, 0].astype(np.int32), table[:, 1].copy(), table[:, 2:].copy()
        if self.problem.items:
            return Solution(sites, units @ self.supplies.weight, units)
        return Solution(sites, quantities, self._as_units(quantities))

    def itinerary(self, solution: Solution) -> Itinerary:
        """The routes of all the problem's shifts."""
        routes = [list(self.problem.locked.get(k, ())) for k in range(len(self.problem.shifts))]
        entries = zip(solution.sites.tolist(), self._evened(solution).tolist(), solution.units.tolist(), strict=True)
        wanted, left = self.wanted.tolist(), self.wanted.tolist()
        for k in self.free:
            reload_first = False
            for s, units, goods in entries:
                if s == END:
                    break
                if s != RELOAD and (items := self.problem.items):
                    routes[k].append(
                        Visit(self.sites[s].id, weight_kg(items, goods), reload_first, tuple(map(int, goods)))
                    )
                elif s != RELOAD:
                    routes[k].append(
                        Visit(self.sites[s].id, self._quantity(s, units, wanted[s], left[s]), reload_first)
                    )
                    left[s] -= units
                reload_first = s == RELOAD
        return routes

    def _quantity(self, s: int, units: float, wanted: float, left: float) -> float:
        """The stop that completes a site takes up any rounding of its demand to units."""
        quantity = self.problem.whole_packs(units / self.scale)
        exact = self._open[s] - (wanted - left) / self.scale
        rounded = abs(exact - quantity) > 1e-13 * self.sites[s].demand
        return exact if units == left and rounded and exact > 0 else quantity

    def _evened(self, solution: Solution) -> Reals:
        """Like vehicles that all go to one site and nowhere else share its unloading evenly. No figure gets worse."""
        quantities, routes = solution.quantities.copy(), solution.routes
        if self.supplies.count or self.problem.has_queues:
            return quantities
        convoys: dict[tuple, list[int]] = defaultdict(list)
        for at in np.flatnonzero((solution.sites >= 0) & (np.bincount(routes)[routes] == 2)):
            if self.sites[solution.sites[at]].unload_min:
                convoys[solution.sites[at], self.vehicles[routes[at]].unnamed].append(int(at))
        for convoy in convoys.values():
            each, rest = divmod(quantities[convoy].sum(), len(convoy))
            quantities[convoy] = each + (np.arange(len(convoy)) < rest)
        return quantities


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
