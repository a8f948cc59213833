"""The one interface to travel times, whoever provides them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .checks import check_type
from .errors import InputError
from .frame import Frame
from .sites import Point

Leg = tuple[str, str]
"""The ids of the places that a drive goes from and to."""
Line = tuple[Point, ...]


@dataclass(frozen=True)
class Closure:
    """A closed `point`, `line` or `area`. An area's first ring is its outline and any others are holes."""

    name: str
    kind: str
    lines: tuple[Line, ...]


@dataclass(frozen=True, eq=False)
class RoadMap:
    """What a map can show of the roads behind some travel times. `credit` must be shown with it.

    `shapes` gives the course of legs, `streets` the main roads within a frame, and `nearest` the nearest point on a
    road, if there is one close by.
    """

    shapes: Callable[[Iterable[Leg]], Mapping[Leg, Line]]
    streets: Callable[[Frame], Sequence[NDArray[np.float64]]]
    nearest: Callable[[Point], Point | None]
    closures: tuple[Closure, ...]
    credit: str


@dataclass(frozen=True, eq=False)
class Travel:
    """Minutes from row to column, in the order of `SiteList.places`. Infinity means no road.

    `method` says in words where the times come from, and `estimated` that they are from straight lines.
    `no_road` explains, by site id, why a site cannot be reached.
    """

    minutes: NDArray[np.float64]
    method: str = "a table of minutes"
    estimated: bool = False
    no_road: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    roads: RoadMap | None = None

    def __post_init__(self) -> None:
        check_type("minutes", self.minutes, np.ndarray, "a square numpy array, such as numpy.array(rows, dtype=float)")
        if self.minutes.dtype.kind not in "fiu":
            raise InputError(f"minutes holds {self.minutes.dtype.name}. Give numbers, and infinity for no road.")

    def shapes(self, legs: Iterable[Leg]) -> Mapping[Leg, Line]:
        """The course of those legs whose course is known."""
        return self.roads.shapes(legs) if self.roads else {}
