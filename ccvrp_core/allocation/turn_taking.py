"""The answer to a shortage in which sites take turns. Their claims are in the workload's priorities already."""

import functools

import numpy as np

from ..model.deprivation import deprivation_weights
from ..search.instance import wanting
from ..search.kernels.layout import Instance
from ..search.parallel import Team
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.splitting import must_split
from ..search.strategies import FillIn, ServeMore
from . import finishing

SERVE_UNTIL = 0.8
"""The share of the budget. The rest is for the waits."""
DUE_SHARE = 0.25


def front(team: Team, residual: ResidualInstance, free: Instance) -> list[Solution]:
    """From the team's best plan. A site's claim is met first, and what else it lacks only where room is left."""
    own, rows = deprivation_weights(residual.problem), residual.rows
    free = wanting(free, residual.wanted, residual.wanted_units)
    free.sites["divisible"] &= ~own.is_small[rows] | must_split(residual)
    claimed = (np.ceil(own.part[rows] * residual.demand) - residual.given).clip(0.0, residual.wanted)
    units = residual.units_weighing(claimed, np.zeros_like(residual.wanted_units))
    starts, is_due = team.front(), own.is_due[rows] & (claimed > 0)
    if is_due.any():  # A far site is hard to fit into a full day, so the day is built round those who are due.
        team.take_up(wanting(free, claimed * is_due, units * is_due[:, None]), [], afresh=True)
        team.run(team.schedules(ServeMore), min(SERVE_UNTIL, team.spent + DUE_SHARE), to_complete=True)
        starts = team.front()[:1] if team.archive.complete else [*starts, team.archive.solution(0)]
    team.take_up(wanting(free, claimed, units), starts, afresh=not is_due.any())
    _serve(team, residual)
    if team.archive.complete:  # There is time for more than the claims.
        team.take_up(free, team.front())
        _serve(team, residual)
    return finishing.front(team, residual, free, team.archive.solution(0))


def _serve(team: Team, residual: ResidualInstance) -> None:
    """The claims of those who are due dwarf the rest, so the price of a prize goes by the ordinary unit."""
    ordinary = np.array([site.share_priority for site in residual.sites])
    while team.has_time(SERVE_UNTIL) and not team.archive.complete:
        got, steps = team.archive.solution(0).delivered(len(ordinary)), team.steps
        prize, until = float(team.archive.standard.prize), min(SERVE_UNTIL, team.spent + 0.3)
        inflation = max(1.0, prize / (got @ ordinary or prize or 1.0))
        team.run(team.schedules(functools.partial(FillIn, 1.0, inflation)), until, to_complete=True)
        if team.has_time(until) or team.steps == steps:  # Nothing improves any more.
            return
