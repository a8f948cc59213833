"""Leaving the best plan's valley, where episodes that all start from that plan keep falling back into it."""

import numpy as np

from .archive import Archive
from .kernels.layout import Instance
from .solution import Solution

STRIDE = 0.2
"""How much worse a next plan may be on average, at the start of the search, as a share of one stop's wait."""
FARTHEST = 1.002
HOME_AT = 0.92
"""From this share of the budget on, every episode starts from the best plan again."""
CUTS = 5


class IteratedLocalSearch:
    """Each episode starts from the best plan of the one before, even if that was a little worse than its own start.

    It is for a front of one plan. A longer front gives starts enough.
    """

    def __init__(self, instance: Instance, stops: int, random: np.random.Generator) -> None:
        self.finds = Archive(instance)
        self._stops, self._random = stops, random
        self._here: tuple[float, Solution] | None = None

    def next_start(self, archive: Archive, spent: float) -> Solution:
        least_wait = float(archive.entries["wait"][0])
        if len(self.finds) and self.finds.complete and self._here:
            wait = float(self.finds.entries["wait"][0])
            slack = STRIDE * least_wait / self._stops * (1.05 - spent) * self._random.exponential()
            if wait < self._here[0] + slack:
                self._here = wait, self.finds.solution(0)
        if not self._here or spent >= HOME_AT or self._here[0] >= FARTHEST * least_wait:
            self._here = least_wait, archive.solution(0)
        self.finds.clear()
        return self._here[1]


def shuffled(solution: Solution, random: np.random.Generator) -> Solution:
    """The solution with one route cut into pieces, which are joined in another order and either way round."""
    stops = np.flatnonzero(solution.sites >= 0)
    routes = solution.routes[stops]
    route = stops[routes == random.choice(routes)]
    pieces = np.split(route, np.sort(random.permutation(len(route))[:CUTS]))
    order = np.arange(len(solution.sites))
    order[route] = np.concatenate([pieces[k][:: random.choice((1, -1))] for k in random.permutation(len(pieces))])
    return Solution(*(rows[order] for rows in solution))  # type: ignore[arg-type]
