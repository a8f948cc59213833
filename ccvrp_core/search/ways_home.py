"""Keeping a route from ending where no road leads home, although its shift would be over by then.

Such ends are forbidden like any limit. They are allowed only where a site has no way home at all, or where more is
delivered with them.
"""

from dataclasses import replace

import numpy as np

from ..model.settings import ShiftEnds
from .engine import serve_most
from .kernels.admission import SAME
from .kernels.layout import END
from .parallel import ParallelSearch
from .residual import ResidualInstance
from .solution import Solution

EACH_TRY = 0.1
"""The share of the budget for the try with such ends forbidden, and for that without. Serving all ends a try early."""


def forbid_dead_ends(
    search: ParallelSearch, residual: ResidualInstance, start: Solution
) -> tuple[np.ndarray, Solution]:
    """The `forbidden_ends` for a residual instance, and a plan to start from that keeps to them."""
    if residual.problem.shift_ends == ShiftEnds.DEPOT or not (avoidable := _avoidable_ends(residual)).any():
        return residual.forbidden_ends, start
    homeward = serve_most(search, replace(residual, forbidden_ends=avoidable), start, EACH_TRY)
    if search.archive.complete:
        return avoidable, homeward
    prize = search.prize
    stranded = serve_most(search, residual, homeward, EACH_TRY)
    if search.prize <= prize * (1 + SAME):
        return avoidable, homeward
    last_stops = stranded.sites[np.flatnonzero(stranded.sites == END) - 1]
    avoidable[last_stops[last_stops >= 0]] = False
    return avoidable, stranded


def _avoidable_ends(residual: ResidualInstance) -> np.ndarray:
    """The sites from which some vehicle has no road home, while some vehicle could get home, if only by other sites."""
    problem = residual.problem
    rows = np.array([problem.index[site.id] for site in residual.sites])
    is_cut_off, can_get_home = np.zeros((2, len(rows)), dtype=bool)
    for travel, depot in {(problem.travel_of(shift), problem.index[shift.depot]) for shift in residual.shifts}:
        leads_home = found = np.isfinite(travel.minutes[rows, depot])
        is_cut_off |= ~leads_home
        while found.any() and not leads_home.all():
            found = ~leads_home & np.isfinite(travel.minutes[np.ix_(rows, rows[found])]).any(axis=1)
            leads_home = leads_home | found
        can_get_home |= leads_home
    return is_cut_off & can_get_home
