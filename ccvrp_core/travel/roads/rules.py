"""A network's tags, worked out for one kind of vehicle."""

import functools

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .access import Driver
from .network import Indices, Network
from .speeds import RoadSpeeds
from .tags import BACKWARD, FORWARD, Passage, along_way, is_roadside, rank, through_node, turn_rule_binds

FRAGMENT_KM = 1.0
_FORCED_KMH, _FORCED_S = 0.05, 3600.0


class Rules:
    """The speed of each move and the delay at each junction. The barriers at the `opened` junctions are open.

    With `forcing`, what cannot be passed is only very slow: the quickest way then shows what is in the way.
    """

    def __init__(
        self, network: Network, driver: Driver, speeds: RoadSpeeds, opened: Indices | None = None, forcing: bool = False
    ) -> None:
        self.network, self.driver, self.speeds, tags = network, driver, speeds, network.tags
        self._of_ways = [Passage()] * (2 * len(tags))
        for k in np.unique(network.link_tags).tolist():
            self._of_ways[2 * k : 2 * k + 2] = [along_way(tags[k], way, driver, speeds) for way in (FORWARD, BACKWARD)]
        self._of_nodes = [Passage()] * len(tags)
        for k in np.unique(network.junction_tags).tolist():
            self._of_nodes[k] = through_node(tags[k], driver, speeds)
        self._node_tags = network.junction_tags.copy()
        if opened is not None:
            self._node_tags[opened] = 0
        self._move_tags = (2 * network.link_tags[:, None] + (0, 1)).ravel()

        def kmh(way: Passage) -> float:
            return way.kmh if not way.obstacle else _FORCED_KMH if forcing and way.public else 0.0

        def through_s(node: Passage) -> float:
            return node.delay_s if not node.obstacle else _FORCED_S if forcing else np.inf

        self.kmh = np.array([kmh(way) for way in self._of_ways], np.float32)[self._move_tags]
        """The speed of each move, which is 0 where the vehicle cannot go."""
        self.through_s = np.array([through_s(node) for node in self._of_nodes], np.float32)[self._node_tags]
        self.ranks = np.array([rank(tag_set) for tag_set in tags], np.uint8)[network.link_tags]

    def boarding_s(self, moves: Indices) -> NDArray[np.float32]:
        return np.array([way.delay_s for way in self._of_ways], np.float32)[self._move_tags[moves]]

    def along(self, move: int) -> Passage:
        return self._of_ways[self._move_tags[move]]

    def through(self, junction: int) -> Passage:
        return self._of_nodes[self._node_tags[junction]]

    @property
    def bans(self) -> list[list[int]]:
        binds = functools.cache(lambda k: turn_rule_binds(self.network.tags[k], self.driver))
        return [moves for k, moves in self.network.bans if binds(k)]

    def public_links(self) -> NDArray[np.bool_]:
        """Return which links a site may be put on, whether or not the vehicle can get there."""
        return np.array([way.public for way in self._of_ways])[self._move_tags].reshape(-1, 2).any(axis=1)

    def main_links(self) -> NDArray[np.bool_]:
        """Return which links sites are best put on: the largest strongly connected part of each land mass.

        That leaves out fragments, such as a car park whose way out is not mapped, but not an island's own roads.
        """
        network, is_open = self.network, (self.kmh > 0).reshape(-1, 2)
        ends = np.column_stack([network.tail, network.head])
        at_barriers = np.isinf(self.through_s)[ends]
        mass = _parts(ends, np.ones_like(is_open), "weak")[network.tail]
        ends[at_barriers] = len(self.through_s) + np.arange(at_barriers.sum())
        part, far_part = _parts(ends, is_open, "strong")[ends.T]
        within = (part == far_part) & is_open.any(axis=1)
        km = np.bincount(part, (network.ends_km - network.begins_km) * within)[part]
        largest = np.zeros(mass.max() + 1)
        np.maximum.at(largest, mass, km)
        roadside = np.array([is_roadside(tag_set) for tag_set in network.tags])[network.link_tags]
        return within & (km == largest[mass]) & (km >= min(FRAGMENT_KM, km.max())) & roadside


def _parts(ends: Indices, is_open: NDArray[np.bool_], connection: str) -> NDArray[np.int32]:
    pairs, size = np.vstack([ends[is_open[:, 0]], ends[is_open[:, 1], ::-1]]).astype(np.int32), int(ends.max()) + 1
    matrix = coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(size, size))
    return connected_components(matrix, connection=connection)[1]
