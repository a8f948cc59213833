"""From a plan that says who is served to a front: fill the room that is left, then shorten the waits."""

import numpy as np

from ..search.instance import with_wants
from ..search.kernels.layout import Instance
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.strategies import Aim, ShortenWaits
from ..search.worker import NO_SITES, Worker

LEAST_PART = 0.1
"""Less than this share of what a site wants, and of a load, is not worth a stop."""


def front(search: ParallelSearch, residual: ResidualInstance, free: Instance, best: Solution) -> list[Solution]:
    """Of the plans that bring each site what `best` does, once it has been filled. `free` may split any site."""
    best, count = _topped_up(residual, free, best), len(residual.sites)
    if best.idle.all():
        return [best]
    search.restart(with_wants(free, best.delivered(count), best.delivered_units(count)), [best])
    search.run(search.strategies(ShortenWaits), 1.0)
    return search.front()


def _topped_up(residual: ResidualInstance, free: Instance, best: Solution) -> Solution:
    filler, count = Worker(free, np.random.default_rng(0)), len(residual.sites)
    filler.repair(best, filler.by_prize, Aim.SERVE_MOST)
    if not filler.is_valid:
        return best
    filled = filler.solution()
    least = LEAST_PART * np.minimum(residual.wanted, free.vehicles["capacity"].min())
    is_crumb = (filled.delivered(count) < least)[filled.sites.clip(0)] & (filled.sites >= 0)
    filler.repair(filled.without(np.flatnonzero(is_crumb)), NO_SITES)
    return filler.solution() if filler.is_valid and not filler.solution().idle.all() else filled
