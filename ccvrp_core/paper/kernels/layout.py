"""The arrays that the paper's kernels work on. Node 0 is the depot; a position's component i belongs to node i + 1."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

LOWER_BOUND, UPPER_BOUND = 0.0, 1.0
PENALTY = 1e9
"""The paper's M."""

NO_SEARCH, WAIT_2OPT, FLOATING_2OPT, TRAVEL_2OPT = range(4)

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]


class Case(NamedTuple):
    """A shift ends at its last arrival, plus that node's `closing_min`."""

    minutes: Reals
    demand: Reals
    unload_min: Reals
    closing_min: Reals
    capacity: float
    normal_min: float
    max_min: float
    overtime_rate: float


class Paths(NamedTuple):
    """A decoded position: vehicle k visits nodes[starts[k]:starts[k + 1]]. `keys` are its components, sorted."""

    nodes: Integers
    starts: Integers
    keys: Reals


class Sums(NamedTuple):
    """Running sums along one path, by position, that price a reversal in constant time."""

    arrival: Reals
    """The paper's DN."""
    arrival_total: Reals
    backward: Reals
    """How long it would take from arriving at this node to arriving at the first, driving the path in reverse."""
    backward_total: Reals


class Leaders(NamedTuple):
    """Section 3.3's FitnessSet and PosVecSet, with each member's paths. It has one row more than it may keep."""

    fitness: Reals
    positions: Reals
    nodes: Integers
    starts: Integers
    valid: NDArray[np.bool_]
    size: Integers
    bins: Integers


class Pack(NamedTuple):
    positions: Reals
    chosen: Reals
    """The positions of alpha, beta and delta in this iteration."""
    paths: Paths
    sums: Sums
    leaders: Leaders
    random: NDArray[Any]
