"""The interface of an allocation policy, and what all policies have in common."""

from dataclasses import replace

import numpy as np

from ..search import engine
from ..search.kernels.layout import Reals
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from .quotas import by_priority, within_ration

SERVE_UNTIL = 0.6
"""The share of the budget by which the attempt to serve every site is given up."""


class Policy(engine.Allocator):
    """One search under one policy. A subclass answers the engine's questions, and may share a short stock its own way.

    In `capped`, no site wants more than its ration. In `quotas`, the wants are cut further, to what the stock can meet.
    """

    def __init__(self, search: ParallelSearch, residual: ResidualInstance, start: Solution) -> None:
        self.search, self.start, self.capped = search, start, within_ration(residual)
        units, stock = self.capped.wanted_units.copy(), residual.supplies.total
        short_goods = np.flatnonzero(units.sum(axis=0) > stock).tolist()
        for good in short_goods:
            units[:, good] = self.share_stock(good, stock[good])
        self.quotas, self.is_short_of_stock = replace(self.capped, wanted_units=units), bool(short_goods)

    def share_stock(self, good: int, stock: float) -> Reals:
        """How many units each site is to get of a good of which there is too little."""
        return by_priority(self.capped, good, stock)

    def front(self) -> list[Solution]:
        """The front of wait against overtime, among the plans that serve best by this policy."""
        return engine.solve(self.search, self.quotas, self.start, self)

    def fullest_plan(self) -> Solution:
        """One plan that serves as much as can be found, whatever its wait."""
        return engine.serve_most(self.search, self.quotas, self.start, 1.0)

    def reallocate(self) -> None:
        """The quotas stay as they are."""
