"""The precision of quantities. It is that of the demands and capacities, so that whole pallets stay whole."""

import math
from collections.abc import Callable, Sequence

import numpy as np

NOISE = 1e-11
"""A number this close to a whole count of units, as a share of itself, is that count."""
_MOST_UNITS = 1e15
"""Sums of whole numbers are exact in floating point up to 9e15."""


def in_packs(quantity: float, pack: float, rounding: Callable[[float], float]) -> float:
    """A quantity rounded to whole packs, without the noise of binary fractions."""
    packs = quantity / pack
    return float(f"{pack * (round(packs) if abs(packs - round(packs)) <= NOISE * packs else rounding(packs)):.14g}")


def decimals(demands: Sequence[float], capacities: Sequence[float]) -> int:
    """The fewest decimal places that hold all these numbers; fewer, if the demand would be too many units."""
    values = np.array([*demands, *capacities], dtype=float)
    most = min(30, math.floor(math.log10(_MOST_UNITS) - math.log10(math.fsum(demands) or 1.0)))
    for places in range(most):
        units = values * 10.0**places
        if (np.abs(units - units.round()) <= NOISE * units).all():
            return places
    return most
