"""Choosing a few routes that lie beside each other."""

import numpy as np
from numpy.typing import NDArray

from .kernels.layout import END, Instance


def neighbouring_routes(
    instance: Instance, tour: NDArray[np.int32], jobs: float, random: np.random.Generator
) -> tuple[NDArray[np.bool_], int]:
    """At least three routes of a complete plan, with at least `jobs` jobs, and any idle vehicles; and their job count.

    From one route at random, the region takes in whichever route holds the most neighbours of its jobs, with noise.
    """
    routes = len(instance.vehicles)
    route_of = np.empty(len(instance.jobs), np.int64)
    route_of[tour[tour >= 0]] = np.cumsum(tour == END)[tour >= 0]
    region, noise = np.zeros(routes, dtype=bool), random.uniform(0.3, 1.0, routes)
    region[route_of[random.integers(len(route_of))]] = True
    while (inside := region[route_of]).sum() < jobs or region.sum() < min(3, routes):
        links = np.bincount(route_of[instance.neighbours[inside, :10]].ravel(), minlength=routes)
        region[np.where(region, -1.0, (links + 0.1) * noise).argmax()] = True
    return region | (np.bincount(route_of, minlength=routes) == 0), int(inside.sum())
