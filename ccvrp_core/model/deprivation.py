"""Deprivation weights: what a unit counts for at each site under the policy `turns`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .problem import Problem

DUE_AFTER_DAYS, DUE_LOADS = 4, 50.0
"""A site that has had nothing for so long is worth so many full loads, and as many more for each further day.

That outweighs a whole shift of other work, so that even the farthest site gets its turn.
"""
NEARLY_DUE_LOADS = 0.03
"""A day before it is due, a site is worth so many loads, which takes it in where a truck passes anyway."""
BEHIND = 0.5
"""A unit counts for up to this much more as a site's share to date falls below the mean, and for each late day."""
FAR_BEHIND, URGENT = 0.82, 8.0
"""Below this part of the mean share, what brings a site up to the mean counts so many times."""
SMALL = 0.2
"""A site that lacks less than this share of a load gets all of it in one stop, or nothing."""


class DeprivationWeights(NamedTuple):
    """For each of `Problem.sites`, a `factor` on its priority, which holds for that `part` of its demand."""

    factor: NDArray[np.float64]
    part: NDArray[np.float64]
    is_small: NDArray[np.bool_]
    is_due: NDArray[np.bool_]


def deprivation_weights(problem: Problem) -> DeprivationWeights:
    weight, sites = problem.cargo.weight, problem.sites
    pasts = [site.past for site in sites]
    need, had = np.array([(weight(past.need), weight(past.had)) for past in pasts]).T
    days, demand = np.array([past.days_without for past in pasts]), np.array([site.demand for site in sites])
    load = min(max(vehicle.capacity for vehicle in problem.vehicles), problem.demand)
    lacks, mean = demand * (problem.settings.ration or 1.0), had.sum() / need.sum()
    relative_share = had / np.maximum(need, 1e-9) / mean if mean else np.ones(len(sites))
    is_small, late = lacks < SMALL * load, (days - DUE_AFTER_DAYS + 1).clip(0)
    overdue = late * (days > _usual(days, demand))
    is_urgent = (overdue > 0) | ((had > 0) & (relative_share < FAR_BEHIND) & ~is_small)
    weighted = np.where(is_urgent, np.minimum(lacks, np.maximum(load, mean * need - had)), lacks)
    loads = np.where(days == DUE_AFTER_DAYS - 1, NEARLY_DUE_LOADS, DUE_LOADS * overdue)
    factor = (
        np.where(is_urgent, URGENT, 1.0) + BEHIND * ((1 - relative_share).clip(0.0) + late) + loads * load / weighted
    )
    return DeprivationWeights(factor, weighted / demand, is_small, overdue > 0)


def _usual(days: NDArray[np.int64], demand: NDArray[np.float64]) -> int:
    """The median days without, weighted by demand. Where most have waited as long, nobody is overdue."""
    order = days.argsort()
    return int(days[order][np.searchsorted(demand[order].cumsum(), demand.sum() / 2)])
