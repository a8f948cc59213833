"""The roads of one area, shrunk to links between junctions."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..straight import chord_to_km, on_unit_sphere

LINK_GAP_KM = 1.0


class Network(NamedTuple):
    """Link k runs through points[first[k]:first[k + 1]], from junction tail[k] to head[k].

    `km` numbers every spot on every road: the distance along all links laid end to end, with a gap after each.
    `roads` holds each link's fields of a Road.
    """

    points: NDArray[np.float64]
    km: NDArray[np.float64]
    first: NDArray[np.int64]
    tail: NDArray[np.int64]
    head: NDArray[np.int64]
    roads: NDArray[np.float32]

    @property
    def begins_km(self) -> NDArray[np.float64]:
        return self.km[self.first[:-1]]

    @property
    def ends_km(self) -> NDArray[np.float64]:
        return self.km[self.first[1:] - 1]

    def points_at(self, km: NDArray[np.float64]) -> NDArray[np.float64]:
        before = (np.searchsorted(self.km, km, side="right") - 1).clip(0, len(self.km) - 2)
        share = (km - self.km[before]) / np.maximum(1e-12, self.km[before + 1] - self.km[before])
        return self.points[before] + share[:, None] * (self.points[before + 1] - self.points[before])


def shrink(
    nodes: NDArray[np.int64], points: NDArray[np.float64], ways: NDArray[np.int64], roads: np.ndarray
) -> Network:
    """From the nodes of all ways in a row, each with its point and the number of its way, to links.

    A junction is a way's end, or a node that is used more than once; the chain of nodes between two is one link.
    """
    begins, ends = np.diff(ways, prepend=-1) != 0, np.diff(ways, append=-1) != 0
    _, node_number, uses = np.unique(nodes, return_inverse=True, return_counts=True)
    inner_junction = (uses[node_number] > 1) & ~begins & ~ends
    # A junction within a way ends one link and begins the next, so it is written twice.
    source = np.repeat(np.arange(len(nodes)), 1 + inner_junction)
    first = np.flatnonzero(begins[source] | (np.diff(source, prepend=-1) == 0))
    last = np.append(first[1:], len(source)) - 1
    _, junctions = np.unique(node_number[source[np.concatenate([first, last])]], return_inverse=True)

    points = points[source]
    steps = chord_to_km(np.linalg.norm(np.diff(on_unit_sphere(points), axis=0), axis=1)) + 1e-7
    steps[last[:-1]] = LINK_GAP_KM
    km = np.concatenate([[0.0], steps.cumsum()])
    tail, head = junctions[: len(first)], junctions[len(first) :]
    return Network(points, km, np.append(first, len(source)), tail, head, roads[ways[source[first]]])
