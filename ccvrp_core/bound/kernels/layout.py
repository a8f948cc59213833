"""The arrays that the pricing works on, for one kind of shift.

A route's *reduced cost* is its wait less the prizes of its sites. The routes are *ng-routes* (Baldacci, Mingozzi and
Roberti, 2011): a route may come back to a site only after it has left that site's neighbourhood. Every true route is
one, so the cheapest of them is no dearer than the cheapest true route. A *memory* has a bit for each neighbour of the
present site that may not be visited next.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit.records import Table

NEIGHBOURS = 8
"""The size of a site's neighbourhood, not counting the site itself."""
MEMORIES = 2**NEIGHBOURS
MOST_UNITS = 7
"""The most units of weight that one site counts for."""
TIMES = 64
"""At so many times, the gain of going on from each site is worked out."""
NONE = -1

Reals = NDArray[np.float64]


class Site:
    weight: float
    units: int
    """Its weight is at least so many of `Shift.unit`, and at least one."""
    load: int
    first_min: float
    """The earliest arrival. It is infinite where the shift cannot serve the site."""
    opens_min: float
    latest_min: float
    """The latest start of unloading, by its deadline, its hours and the maximum shift."""


class Shift(NamedTuple):
    """The data of one kind of shift. Its loads are rounded down to whole numbers."""

    sites: Table[Site]
    minutes: Reals
    """From the beginning of unloading at one site to the arrival at another. They keep the triangle inequality."""
    minutes_to: Reals
    neighbours: NDArray[np.int32]
    bit: NDArray[np.int16]
    """For a site and another, the other's bit in the memory, or 0."""
    capacity: int
    unit: float
    most_units: int
    """The most units of weight that one route can hold."""


class Ends(NamedTuple):
    """Lower bounds on the reduced cost of the rest of a route, each for one price on a unit of load."""

    prices: Reals
    gains: Reals
    """By price, site and time."""
    step_min: Reals
    """For each site, the step between those times, which begin at its `first_min`."""


class Label:
    """A route so far."""

    start_min: float
    cost: float
    site: int
    load: int
    memory: int
    parent: int


class Labels(NamedTuple):
    labels: Table[Label]
    heap: NDArray[np.int32]
    heap_min: Reals
    row_of: NDArray[np.int32]
    """By site and memory, its row of `least`."""
    least: Reals
    """By row and load, the least cost of the settled labels that have no more load."""
    best: NDArray[np.int32]
    """The cheapest label that ends at each site."""
