"""Coastlines for any map, with no network: Natural Earth's 1:10m land polygons (public domain).

land.npz holds `steps`, the differences between successive points in thousandths of a degree, and the `sizes` of the
rings. A point is on land if it lies within an odd number of rings. tools/make_land.py writes the file.
"""

import functools
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..model.frame import Frame

CREDIT = "Coasts: Natural Earth"
_MOST_POINTS = 25_000
Ring = NDArray[np.float64]


@functools.lru_cache(maxsize=8)
def land_in(frame: Frame) -> list[Ring]:
    """The rings of land, cut off at the frame, and coarser where there would be too many points."""
    rings, boxes = _world()
    cut = []
    for turn in (-360, 0, 360):
        across = (boxes[:, 0] + turn < frame.east) & (boxes[:, 2] + turn > frame.west)
        for k in np.flatnonzero(across & (boxes[:, 1] < frame.north) & (boxes[:, 3] > frame.south)):
            ring = rings[k] + (turn, 0)
            for axis, edge, side in (
                (0, frame.west, 1),
                (0, frame.east, -1),
                (1, frame.south, 1),
                (1, frame.north, -1),
            ):
                ring = _clip(ring, axis, edge, side)
            cut.append(ring)
    cell = frame.size / 8000
    while sum(map(len, cut)) > _MOST_POINTS:
        cut = [ring[(np.diff(ring // cell, axis=0, prepend=np.inf) != 0).any(axis=1)] for ring in cut if len(ring) > 2]
        cell *= 1.5
    return [ring for ring in cut if len(ring) > 2]


def _clip(ring: Ring, axis: int, edge: float, side: int) -> Ring:
    """One step of Sutherland and Hodgman's clipping: keep what lies on one side of an edge."""
    depth = side * (ring[:, axis] - edge)
    inside = depth >= 0
    if inside.all():
        return ring
    crosses = inside != np.roll(inside, -1)
    share = depth / np.where(crosses, depth - np.roll(depth, -1), 1.0)
    crossing = ring + share[:, None] * (np.roll(ring, -1, axis=0) - ring)
    return np.stack([ring, crossing], axis=1)[np.column_stack([inside, crosses])]


@functools.cache
def _world() -> tuple[list[Ring], NDArray[np.float64]]:
    with np.load(Path(__file__).with_name("land.npz")) as data:
        points, starts = data["steps"].cumsum(axis=1).T / 1000, data["sizes"].cumsum() - data["sizes"]
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    return np.split(points, starts[1:]), boxes
