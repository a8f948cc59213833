"""Which ration a plan brings, and who gets it."""

import math
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.allocation import allocation_of
from ..model.plan import Route
from ..model.precision import NOISE
from ..model.problem import Problem
from ..model.ration import Amounts, heads, item_shares, needs, ration_units
from .figures import site_goods

STEPS = 1000
"""An even share is named in thousandths."""


def ration_of(problem: Problem, routes: Sequence[Route]) -> float:
    """The ration that was asked for; under `even`, the largest that every site with a delivery gets.

    Where several rations round to the same units, it is the one nearest to the share that those units really are.
    """
    asked = problem.settings.ration or 1.0
    if not allocation_of(problem.settings).shares_evenly:
        return asked
    got = _received(problem, routes)
    served, highest = got.any(axis=1), math.floor(asked * STEPS + 1e-6)

    def due_at(thousandths: int) -> Amounts:
        return ration_units(problem, thousandths / STEPS)[served]

    too_high = bisect_left(range(highest, 1, -1), True, key=lambda step: bool((got[served] >= due_at(step)).all()))
    due = due_at(largest := max(1, highest - too_high))
    least = 1 + bisect_left(range(1, largest), True, key=lambda step: (due_at(step) == due).all())
    in_fact = float((due / np.maximum(1.0, needs(problem)[served])).max(axis=1).min(initial=1.0))
    return min(largest, max(least, math.floor(in_fact * STEPS + 1e-6))) / STEPS


def has_ration(problem: Problem, routes: Sequence[Route], ration: float) -> NDArray[np.bool_]:
    """For each site, whether it gets at least that ration of every good."""
    return np.asarray((_received(problem, routes) >= ration_units(problem, ration)).all(axis=1))


def rounded_ration(problem: Problem, routes: Sequence[Route], ration: float) -> float:
    """The share of their need, taken together, that the ration is in whole units for the sites that get it."""
    got, need = _rations_and_needs(problem, routes, ration)
    return float(got.sum() / need.sum()) if len(need) else ration


def rounded_shares(problem: Problem, routes: Sequence[Route], ration: float) -> Amounts:
    """For each site that gets the ration, the share of its need that this is in whole units."""
    got, need = _rations_and_needs(problem, routes, ration)
    return got / need


def _rations_and_needs(problem: Problem, routes: Sequence[Route], ration: float) -> tuple[Amounts, Amounts]:
    """The weights of the ration and of the need, for the sites that get the ration, or for all if none does.

    An even share is rounded up for some sites, which counts. What they get beyond that does not.
    An item whose stock is short has a share of its own, and is left out.
    """
    received, due = _received(problem, routes), ration_units(problem, ration)
    units = np.maximum(due, np.minimum(received, np.ceil(ration * needs(problem) * (1 - NOISE))))
    weights = np.array([good.kg for good in problem.cargo.goods]) * (item_shares(problem, ration) >= ration)
    got, need, have_it = units @ weights, needs(problem) @ weights, (received >= due).all(axis=1)
    counted = (have_it | ~have_it.any()) & (need > 0)
    return got[counted], need[counted]


def share_of_heads(problem: Problem, sites: NDArray[np.bool_]) -> float:
    counted = heads(problem)
    return 1.0 if sites.all() else float(counted[sites].sum() / counted.sum())


def _received(problem: Problem, routes: Sequence[Route]) -> Amounts:
    got, nothing = site_goods(problem, routes), problem.cargo.nothing
    goods = np.array([got.get(site.id, nothing) for site in problem.sites], dtype=float)
    return np.floor(goods * problem.goods_scale * (1 + 1e-9) + 0.5)
