"""The roads of one area, shrunk to links between junctions, with the tags that decide who can pass."""

import functools
import json
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.travel import Line

LINK_GAP_KM = 1.0

Indices = NDArray[np.int64]
Reals = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Network:
    """Link k runs through points[first[k]:first[k + 1]], from junction tail[k] to head[k].

    `km` numbers every spot on every road: the distance along all links laid end to end, with a gap after each.
    A *move* is a link in one direction: 2k along link k, and 2k + 1 against it. Junctions that lie near each other
    have numbers near each other. A node with a barrier, a ford or a signal counts as a junction.
    """

    points: Reals
    km: Reals
    first: Indices
    tail: Indices
    head: Indices
    link_tags: Indices
    junction_tags: Indices
    """`link_tags` and `junction_tags` are indices into `tags`."""
    link_names: Indices
    water_points: Reals
    water_first: Indices
    water_is_lake: NDArray[np.bool_]
    document: NDArray[np.uint8]
    """`tags`, `names`, `bans` and `places` as JSON, since the cache's file holds only arrays."""

    @functools.cached_property
    def _lists(self) -> dict[str, Any]:
        return json.loads(self.document.tobytes())

    @property
    def tags(self) -> list[dict[str, str]]:
        """Every distinct set of tags. The first is empty."""
        return self._lists["tags"]

    @property
    def names(self) -> list[str]:
        return self._lists["names"]

    @property
    def bans(self) -> list[tuple[int, list[int]]]:
        """The tags of a turn restriction, and moves that it forbids to make one after another."""
        return self._lists["bans"]

    @property
    def places(self) -> list[tuple[float, float, str, int]]:
        """The longitude, latitude, name and rank of each town or village."""
        return self._lists["places"]

    @functools.cached_property
    def begins_km(self) -> Reals:
        return self.km[self.first[:-1]]

    @functools.cached_property
    def ends_km(self) -> Reals:
        return self.km[self.first[1:] - 1]

    @functools.cached_property
    def junction_points(self) -> Reals:
        points = np.zeros((len(self.junction_tags), 2))
        points[self.tail], points[self.head] = self.points[self.first[:-1]], self.points[self.first[1:] - 1]
        return points

    def links_at(self, km: Reals) -> Indices:
        return np.searchsorted(self.begins_km, km + LINK_GAP_KM / 2) - 1

    def points_at(self, km: Reals) -> Reals:
        before = (np.searchsorted(self.km, km, side="right") - 1).clip(0, len(self.km) - 2)
        share = (km - self.km[before]) / np.maximum(1e-12, self.km[before + 1] - self.km[before])
        return self.points[before] + share[:, None] * (self.points[before + 1] - self.points[before])

    def line_at(self, km: Reals) -> Line:
        """Return some spots as they are shown and saved: to a tenth of a metre, with longitudes from -180 to 180."""
        points = self.points_at(km)
        points[:, 0] = (points[:, 0] + 180) % 360 - 180
        return tuple(map(tuple, points.round(6).tolist()))
