"""The goods that the open sites want and that the sources hold, in whole units."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..model.precision import NOISE
from ..model.problem import Problem
from .kernels.layout import Reals


class Supplies:
    """A good is an item, or the smallest quantity of the one good; there are none where the problem counts none.

    The sources are the depots, and then what is on board of each of the `free` shifts that has left.
    """

    def __init__(self, problem: Problem, free: Sequence[int]) -> None:
        scale, items, depots = problem.scale, problem.items, problem.site_list.depots
        self.count = (len(items) or 1) if problem.counts_goods else 0
        self._per_amount = 1.0 if items else scale
        self.weight = np.ceil(np.array([item.kg * scale for item in items] or [1.0] * self.count) * (1 - NOISE))
        self.m3 = np.array([item.m3 for item in items] or [0.0] * self.count)
        numbers = {depot.id: k for k, depot in enumerate(depots)}
        self.source = np.array([numbers[problem.shifts[k].depot] for k in free], dtype=int)
        self.first_source = self.source.copy()
        self.given: dict[str, Reals] = defaultdict(lambda: np.zeros(self.count))
        """By site id, what is delivered already or lies on a locked route."""
        stock = [np.array(depot.stock or [np.inf] * self.count)[: self.count] for depot in depots]
        for k, vehicle in enumerate(problem.shifts if self.count else ()):
            stock[numbers[vehicle.depot]] -= self._taken(problem, k)
        for at, k in enumerate(free if self.count else ()):
            if (past := problem.shifts[k].underway) and past.goods is not None:
                self.first_source[at] = len(stock)
                stock.append(np.array(past.goods))
        self.stock = self.units(np.array(stock).reshape(len(stock), self.count).clip(0.0))
        reloads = problem.settings.reload_min is not None
        self.reachable = np.unique([*self.first_source, *(self.source if reloads else ())]).astype(int)
        """The sources that some vehicle can draw on."""

    def units(self, amounts: Reals) -> Reals:
        return np.floor(amounts * self._per_amount * (1 + 10 * NOISE))

    def _taken(self, problem: Problem, shift: int) -> Reals:
        """What has left a shift's depot, or will on its locked route."""
        past, taken = problem.shifts[shift].underway, np.zeros(self.count)
        is_loaded = past is not None and past.goods is not None
        if past and past.goods is not None:
            taken += past.goods
        if past and past.missing:
            taken += past.missing
        for stop in past.stops if past else ():
            taken += stop.goods
            self.given[stop.site] += stop.goods
        for visit in problem.locked.get(shift, ()):
            is_loaded = is_loaded and not visit.reload_first
            self.given[visit.site] += visit.goods
            if not is_loaded:
                taken += visit.goods
        return taken

    @property
    def total(self) -> Reals:
        return self.stock[self.reachable].sum(axis=0)
