"""Choosing the roads that a map shows behind the routes."""

import numpy as np
from numpy.typing import NDArray

from ...model.frame import Frame
from .network import Network

MOST_POINTS = 60_000


def streets_in(network: Network, frame: Frame) -> list[NDArray[np.float64]]:
    """The roads in a frame, the more important and the more central first, with points too close to see left out."""
    points, first = frame.place(network.points), network.first
    inside = (points >= (frame.west, frame.south)).all(axis=1) & (points <= (frame.east, frame.north)).all(axis=1)
    links = np.flatnonzero(np.logical_or.reduceat(inside, first[:-1]))
    shown = (np.diff(points // (frame.size / 4000), axis=0, prepend=np.inf) != 0).any(axis=1)
    shown[first[:-1]] = shown[first[1:] - 1] = True
    middle = (frame.west + frame.east) / 2, (frame.south + frame.north) / 2
    links = links[np.lexsort((np.abs(points[first[links]] - middle).max(axis=1), network.roads[links, 0]))]
    links = links[np.add.reduceat(shown.astype(np.int64), first[:-1])[links].cumsum() <= MOST_POINTS]
    return [points[a:b][shown[a:b]] for a, b in zip(first[links], first[links + 1], strict=True)]
