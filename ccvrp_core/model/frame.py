"""The part of the world that a map shows."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .sites import Point

KM_A_DEGREE = 111.195


@dataclass(frozen=True)
class Frame:
    """A box round some points. Where it spans the date line, `east` runs on past 180."""

    west: float
    south: float
    east: float
    north: float
    geographic: bool

    @classmethod
    def around(cls, points: Iterable[Point], geographic: bool) -> "Frame":
        x, y = np.array(list(points), dtype=float).T
        if geographic:  # The box leaves out the widest gap between longitudes.
            x, y = np.sort(x), y.clip(-85, 85)
            widest = int(np.diff(x, prepend=x[-1] - 360).argmax())
            x = np.concatenate([x[widest:], x[:widest] + 360])
        least = 0.002 if geographic else 0.2
        pad_x, pad_y = (max(0.0, least - float(np.ptp(axis))) / 2 for axis in (x, y))
        west, south, east, north = map(float, (x.min() - pad_x, y.min() - pad_y, x.max() + pad_x, y.max() + pad_y))
        return cls(west, south, east, north, geographic)

    def place(self, points: ArrayLike) -> NDArray[np.float64]:
        """The points with each longitude on the frame's side of the date line."""
        placed = np.array(points, dtype=float).reshape(-1, 2)
        if self.geographic:
            placed[:, 0] += 360 * np.round(((self.west + self.east) / 2 - placed[:, 0]) / 360)
        return placed

    def holds(self, placed: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Return which points lie in the frame. They must have come from `place`."""
        x, y = placed.T
        return (self.west <= x) & (x <= self.east) & (self.south <= y) & (y <= self.north)

    @property
    def stretch(self) -> float:
        """How long a unit eastwards is, against a unit northwards."""
        return math.cos(math.radians((self.south + self.north) / 2)) if self.geographic else 1.0

    @property
    def size(self) -> float:
        """The longer side, in degrees of latitude or the plane's units."""
        return max((self.east - self.west) * self.stretch, self.north - self.south)

    @property
    def surroundings(self) -> "Frame":
        """How far round a map's subject its streets are drawn."""
        return self.grown(0.6 * self.size)

    def grown(self, margin: float) -> "Frame":
        """Return the frame with a margin on every side, in the units of `size`."""
        across = min(margin / self.stretch, (360 - self.east + self.west) / 2) if self.geographic else margin
        return Frame(self.west - across, self.south - margin, self.east + across, self.north + margin, self.geographic)


def within(rings: Iterable[NDArray[np.float64]], points: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Return which points lie within an odd number of the rings, so that a ring inside another is a hole."""
    import shapely

    inside = np.zeros(len(points), dtype=bool)
    for ring in rings:
        inside ^= len(ring) > 2 and shapely.contains_xy(shapely.Polygon(ring), points)
    return inside
