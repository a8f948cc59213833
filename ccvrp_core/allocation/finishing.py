"""From a plan that says who is served to a front: fill the room that is left, then shorten the waits."""

import numpy as np

from ..search.engine import reroute
from ..search.kernels.layout import Instance
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.strategies import Aim
from ..search.worker import NO_SITES, Worker

LEAST_PART = 0.1
"""Less than this share of what a site wants, and of a load, is not worth a stop."""


def filled_front(
    search: ParallelSearch, residual: ResidualInstance, splittable: Instance, best: Solution
) -> list[Solution]:
    """The front of the plans that bring each site what `best` does, once its spare room has been filled."""
    best = _filled(residual, splittable, best)
    return [best] if best.idle.all() else reroute(search, splittable, best)


def _filled(residual: ResidualInstance, splittable: Instance, best: Solution) -> Solution:
    filler, count = Worker(splittable, np.random.default_rng(0)), len(residual.sites)
    filler.repair(best, filler.by_prize, Aim.SERVE_MOST)
    if not filler.is_valid:
        return best
    filled = filler.solution()
    least = LEAST_PART * np.minimum(residual.wanted, splittable.vehicles["capacity"].min())
    is_crumb = (filled.delivered(count) < least)[filled.sites.clip(0)] & (filled.sites >= 0)
    filler.repair(filled.without(np.flatnonzero(is_crumb)), NO_SITES)
    return filler.solution() if filler.is_valid and not filler.solution().idle.all() else filled
