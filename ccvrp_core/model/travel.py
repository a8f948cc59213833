"""The one interface to travel times, whoever provides them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .sites import Point

Leg = tuple[str, str]
"""The ids of the places that a drive goes from and to."""
Line = tuple[Point, ...]


def no_shapes(legs: Iterable[Leg]) -> dict[Leg, Line]:
    return {}


@dataclass(frozen=True, eq=False)
class Travel:
    """Minutes from row to column, in the order of `SiteList.places`. Infinity means no road.

    `method` says in words where the times come from, and `estimated` that they are from straight lines.
    `shapes` gives the course of those legs whose course is known. `no_road` explains, by site id, why a site cannot
    be reached. `credit` must be shown wherever the shapes are.
    """

    minutes: NDArray[np.float64]
    method: str = "a table of minutes"
    estimated: bool = False
    shapes: Callable[[Iterable[Leg]], Mapping[Leg, Line]] = no_shapes
    no_road: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    credit: str = ""
