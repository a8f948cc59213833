"""Random numbers from a state that the caller owns, so that a run repeats on whichever thread it is given."""

import numpy as np
from numpy.typing import NDArray

from . import inlined


@inlined
def uniform(state: NDArray[np.uint64]) -> float:
    """Draw a number in [0, 1) by SplitMix64 (Steele, Lea and Flood, 2014)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inlined
def below(state: NDArray[np.uint64], limit: int) -> int:
    """A whole number from 0 to limit - 1."""
    return int(uniform(state) * limit)
