"""A plan as the search holds it."""

from typing import NamedTuple

import numpy as np

from .kernels.layout import END, Integers, Reals


class Solution(NamedTuple):
    """Every route's site numbers, with RELOAD between its trips and END after it, and the quantity of each entry."""

    sites: Integers
    quantities: Reals

    @classmethod
    def empty(cls, routes: int) -> "Solution":
        return cls(np.full(routes, END, np.int32), np.zeros(routes))

    @property
    def routes(self) -> Integers:
        """The route of each entry."""
        is_end = self.sites == END
        return (np.cumsum(is_end) - is_end).astype(np.int32)

    @property
    def idle(self) -> np.ndarray:
        """For each route, whether it is empty."""
        return np.bincount(self.routes) == 1

    def delivered(self, sites: int) -> Reals:
        stops = self.sites >= 0
        return np.bincount(self.sites[stops], self.quantities[stops], sites).astype(np.float64)

    def stop_counts(self, sites: int) -> np.ndarray:
        return np.bincount(self.sites[self.sites >= 0], minlength=sites)

    def without(self, entries: np.ndarray) -> "Solution":
        return Solution(np.delete(self.sites, entries), np.delete(self.quantities, entries))
