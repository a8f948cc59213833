"""Coastlines for any map, with no network: Natural Earth's 1:10m land polygons (public domain).

land.npz holds `steps`, the differences between successive points in thousandths of a degree, and the `sizes` of the
rings. A ring's longitudes run on past 180°, so Eurasia lies a whole turn to the west. A point is on land if it lies
within an odd number of rings. tools/make_land.py writes the file.
"""

import functools
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..language import msg
from ..model.frame import KM_A_DEGREE, Frame, within

CREDIT = msg("Coasts: Natural Earth")
_MOST_POINTS = 25_000
_MOST_MEASURED = 500
Ring = NDArray[np.float64]


@functools.lru_cache(maxsize=8)
def land_in(frame: Frame) -> list[Ring]:
    """The rings of land, cut off at the frame, and coarser where there would be too many points."""
    cut = _rings_in(frame)
    cell = frame.size / 8000
    while sum(map(len, cut)) > _MOST_POINTS:
        cut = [ring[(np.diff(ring // cell, axis=0, prepend=np.inf) != 0).any(axis=1)] for ring in cut if len(ring) > 2]
        cell *= 1.5
    return [ring for ring in cut if len(ring) > 2]


def km_offshore(points: NDArray[np.float64], frame: Frame) -> NDArray[np.float64]:
    """Return each point's km out to sea: 0 on land, and infinity if no coast is near or too many points are at sea."""
    import shapely

    scale = KM_A_DEGREE * frame.stretch, KM_A_DEGREE
    rings, flat = [ring * scale for ring in _rings_in(frame.grown(1.0))], frame.place(points) * scale
    km = np.where(within(rings, flat), 0.0, np.inf)
    if rings and np.count_nonzero(km) <= _MOST_MEASURED:
        shore = shapely.GeometryCollection([shapely.LinearRing(ring) for ring in rings])
        km[km > 0] = shapely.distance(shore, shapely.points(flat[km > 0]))
    return km


def _rings_in(frame: Frame) -> list[Ring]:
    """Cut the rings at the frame. Some cross themselves, and there shapely's clipping can swap land and sea."""
    points, starts, boxes = _world()
    edges = (0, frame.west, 1), (0, frame.east, -1), (1, frame.south, 1), (1, frame.north, -1)
    cut = []
    for turn in (-360, 0, 360):
        across = (boxes[:, 0] + turn < frame.east) & (boxes[:, 2] + turn > frame.west)
        for k in np.flatnonzero(across & (boxes[:, 1] < frame.north) & (boxes[:, 3] > frame.south)):
            near = _without_far_points(points[starts[k] : starts[k + 1]] + np.array([turn, 0]), edges)
            cut.append(functools.reduce(lambda ring, edge: _clip(ring, *edge), edges, near))
    return [ring for ring in cut if len(ring) > 2]


def _without_far_points(ring: Ring, edges: Iterable[tuple[int, float, int]]) -> Ring:
    """A point that lies beyond the same edges as both its neighbours does not change what is within the frame."""
    beyond = np.array([side * (ring[:, axis] - edge) < 0 for axis, edge, side in edges])
    crosses = (beyond != np.roll(beyond, -1, axis=1)).any(axis=0)
    return ring[crosses | np.roll(crosses, 1) | ~beyond.any(axis=0)]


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
def _world() -> tuple[Ring, NDArray[np.int64], NDArray[np.float64]]:
    """All points, where each ring begins and the last ends, and the box round each ring."""
    with np.load(Path(__file__).with_name("land.npz")) as data:
        points, starts = data["steps"].cumsum(axis=1).T / 1000, data["sizes"].cumsum() - data["sizes"]
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    return points, np.append(starts, len(points)), boxes
