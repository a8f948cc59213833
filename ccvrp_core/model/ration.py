"""What a ration comes to for each site. Arrays have a row for each of `Problem.sites` and a column for each good.

They count whole units: those of an item, or else the smallest quantity of the one good.
"""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from .precision import NOISE
from .problem import Problem

Amounts = NDArray[np.float64]

_needs: WeakKeyDictionary[Problem, Amounts] = WeakKeyDictionary()


def needs(problem: Problem) -> Amounts:
    if problem not in _needs:
        goods = np.reshape([site.goods for site in problem.sites], (-1, len(problem.cargo)))
        _needs[problem] = np.maximum(np.round(goods * problem.goods_scale), goods > 0)
    return _needs[problem]


def item_shares(problem: Problem, ration: float) -> Amounts:
    """For each good, the share of a need that belongs to the ration.

    An item whose stock runs out before that of the others is spread over all who get the ration, so its share is lower.
    """
    totals = needs(problem).sum(axis=0)
    if not problem.has_stock:
        return np.full(len(totals), ration)
    stock = np.sum([depot.stock for depot in problem.depots.values()], axis=0)
    covered = np.floor(stock) / np.maximum(1.0, totals)
    best = covered[totals > 0].max()
    if best == 0:
        return np.full(len(totals), ration)
    return np.where(covered >= best, ration, np.minimum(ration, covered * max(1.0, ration / best)))


def ration_units(problem: Problem, ration: float) -> Amounts:
    """Each site's ration, rounded down but never to nothing. Only of a short item may a small site be due none."""
    need, shares = needs(problem), item_shares(problem, ration)
    units = np.floor(need * shares * (1 + NOISE))
    units = np.where(shares >= ration, np.maximum(units, need > 0), units)
    for row in np.flatnonzero(~units.any(axis=1)):
        units[row, np.where(need[row] > 0, shares, -1.0).argmax()] = 1.0
    return units


def heads(problem: Problem) -> Amounts:
    """For each site its people, or 1 where the list has none."""
    return np.array([site.people or 0.0 if problem.has_people else 1.0 for site in problem.sites], dtype=float)


def worth(problem: Problem) -> Amounts:
    """For each site, the worth of getting its ration: people times priority. With no people, its need stands in."""
    counted, demands = heads(problem), np.array([site.demand for site in problem.sites])
    by_need = demands * counted.sum() / demands[counted > 0].sum()
    priorities = np.array([site.share_priority for site in problem.sites], dtype=float)
    least = 1e-3 * min(priorities[priorities > 0], default=1.0)
    return np.where(counted > 0, counted, by_need) * np.maximum(priorities, least)
