"""The answer to a shortage in which sites take turns. Their claims are in the workload's priorities already."""

import functools

import numpy as np

from ..model.deprivation import deprivation_weights
from ..search.instance import with_wants
from ..search.kernels.layout import Instance
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.splitting import must_split
from ..search.strategies import FillIn, ServeMore
from . import finishing

SERVE_UNTIL = 0.8
"""The share of the budget. The rest is for the waits."""
DUE_SHARE = 0.25


def front(search: ParallelSearch, residual: ResidualInstance, free: Instance) -> list[Solution]:
    """From the team's best plan. A site's claim is met first, and what else it lacks only where room is left."""
    own, rows = deprivation_weights(residual.problem), residual.rows
    free = with_wants(free, residual.wanted, residual.wanted_units)
    free.sites["divisible"] &= ~own.is_small[rows] | must_split(residual)
    claimed = (np.ceil(own.part[rows] * residual.demand) - residual.given).clip(0.0, residual.wanted)
    units = residual.units_weighing(claimed, np.zeros_like(residual.wanted_units))
    starts, is_due = search.front(), own.is_due[rows] & (claimed > 0)
    if is_due.any():  # A far site is hard to fit into a full day, so the day is built round those who are due.
        search.restart(with_wants(free, claimed * is_due, units * is_due[:, None]), [], from_scratch=True)
        search.run(search.strategies(ServeMore), min(SERVE_UNTIL, search.spent + DUE_SHARE), to_complete=True)
        starts = search.front()[:1] if search.archive.complete else [*starts, search.archive.solution(0)]
    search.restart(with_wants(free, claimed, units), starts, from_scratch=not is_due.any())
    _serve(search, residual)
    if search.archive.complete:  # There is time for more than the claims.
        search.restart(free, search.front())
        _serve(search, residual)
    return finishing.front(search, residual, free, search.archive.solution(0))


def _serve(search: ParallelSearch, residual: ResidualInstance) -> None:
    """The claims of those who are due dwarf the rest, so the price of a prize goes by the ordinary unit."""
    ordinary = np.array([site.share_priority for site in residual.sites])
    while search.has_time(SERVE_UNTIL) and not search.archive.complete:
        got, steps = search.archive.solution(0).delivered(len(ordinary)), search.steps
        prize, until = float(search.archive.threshold.prize), min(SERVE_UNTIL, search.spent + 0.3)
        inflation = max(1.0, prize / (got @ ordinary or prize or 1.0))
        search.run(search.strategies(functools.partial(FillIn, 1.0, inflation)), until, to_complete=True)
        if search.has_time(until) or search.steps == steps:  # Nothing improves any more.
            return
