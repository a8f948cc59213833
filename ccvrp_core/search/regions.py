"""Choosing a few routes that lie beside each other."""

import numpy as np
from numpy.typing import NDArray

from .kernels.layout import Instance
from .solution import Solution


def neighbouring_routes(
    instance: Instance, solution: Solution, stops: float, random: np.random.Generator
) -> tuple[NDArray[np.bool_], int]:
    """Choose at least three routes with at least so many stops, and any idle vehicles. It counts their stops too.

    From one route at random, the region takes in whichever route holds the most neighbours of its sites, with noise.
    """
    routes, is_stop = len(instance.vehicles), solution.sites >= 0
    sites, route_of_stop = solution.sites[is_stop], solution.routes[is_stop]
    route_of_site = np.full(len(instance.sites), routes)
    route_of_site[sites] = route_of_stop
    region, noise = np.zeros(routes, dtype=bool), random.uniform(0.3, 1.0, routes)
    region[route_of_stop[random.integers(len(sites))]] = True
    while (inside := region[route_of_stop]).sum() < min(stops, len(sites)) or region.sum() < min(3, routes):
        links = np.bincount(route_of_site[instance.neighbours[sites[inside], :10]].ravel(), minlength=routes + 1)
        region[np.where(region, -1.0, (links[:routes] + 0.1) * noise).argmax()] = True
    return region | solution.idle, int(inside.sum())
