"""Keeping a route from ending where no road leads home, although its shift would be over by then.

Such ends are forbidden like any limit. They are allowed only where a site has no way home at all, or where more is
delivered with them.
"""

import numpy as np

from ..model.settings import ShiftEnds
from .instance import new_instance, with_splitting
from .kernels.admission import SAME
from .kernels.layout import END
from .parallel import ParallelSearch
from .residual import ResidualInstance
from .solution import Solution
from .splitting import Splitting
from .strategies import OnlyServeMore

EACH_TRY = 0.1
"""The share of the budget. A try ends as soon as all is served."""


def forbid_dead_ends(
    search: ParallelSearch, residual: ResidualInstance, start: Solution
) -> tuple[ResidualInstance, Solution]:
    """The workload with the ends that its routes may not have, and a plan for it to start from."""
    if residual.problem.shift_ends == ShiftEnds.DEPOT or not (avoidable := _avoidable_ends(residual)).any():
        return residual, start
    strict = residual.without_ends_at(avoidable)
    prize, homeward = _serve_most(search, strict, start)
    if search.archive.complete:
        return strict, homeward
    more, stranded = _serve_most(search, residual, homeward)
    if more <= prize * (1 + SAME):
        return strict, homeward
    last_stops = stranded.sites[np.flatnonzero(stranded.sites == END) - 1]
    avoidable[last_stops[last_stops >= 0]] = False
    return residual.without_ends_at(avoidable), stranded


def _serve_most(search: ParallelSearch, residual: ResidualInstance, start: Solution) -> tuple[float, Solution]:
    residual = residual.within_ration()
    residual = residual.within_stock() if residual.is_short_of_stock else residual
    search.restart(with_splitting(new_instance(residual), residual, Splitting.FREE), [start], from_scratch=True)
    search.run(search.strategies(OnlyServeMore), search.spent + EACH_TRY, to_complete=True)
    return float(search.archive.threshold.prize), search.archive.solution(0)


def _avoidable_ends(residual: ResidualInstance) -> np.ndarray:
    """The sites from which some vehicle has no road home, while some vehicle could get home, if only by other sites."""
    problem = residual.problem
    rows = np.array([problem.index[site.id] for site in residual.sites])
    is_cut_off, can_get_home = np.zeros((2, len(rows)), dtype=bool)
    for travel, depot in {(problem.travel_of(vehicle), problem.index[vehicle.depot]) for vehicle in residual.vehicles}:
        leads_home = found = np.isfinite(travel.minutes[rows, depot])
        is_cut_off |= ~leads_home
        while found.any() and not leads_home.all():
            found = ~leads_home & np.isfinite(travel.minutes[np.ix_(rows, rows[found])]).any(axis=1)
            leads_home = leads_home | found
        can_get_home |= leads_home
    return is_cut_off & can_get_home
