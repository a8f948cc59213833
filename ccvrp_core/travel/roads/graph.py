"""The network as a graph for scipy, with a vertex at each site and without the closed stretches."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from .network import Network
from .tags import CLASS_KMH, SURFACE_KMH, RoadSpeeds

Reals = NDArray[np.float64]
FRAGMENT_KM = 1.0


class Graph:
    """Links are cut into pieces at the sites' `spots` and at the ends of the `closed` stretches.

    A site before a closure on the same link can thus still be reached from its own side.
    """

    def __init__(self, network: Network, speeds: RoadSpeeds, spots: Reals, closed: Reals) -> None:
        self.network = network
        begins, ends = network.begins_km, network.ends_km

        def on_link(km: Reals) -> Reals:
            """Rounding may have carried a spot a hair past its link's end."""
            link = np.searchsorted(begins, km + 1e-6, side="right") - 1
            km = np.where(km - begins[link] < 1e-6, begins[link], km)
            return np.where(ends[link] - km < 1e-6, ends[link], km)

        spots, closed = on_link(spots), on_link(closed.ravel()).reshape(-1, 2)
        cuts = np.unique(np.concatenate([begins, ends, spots, closed.ravel()]))
        link = np.searchsorted(begins, cuts, side="right") - 1
        at_begin, at_end = cuts == begins[link], cuts == ends[link]
        junctions = int(max(network.tail.max(), network.head.max())) + 1
        inner = junctions + np.cumsum(~at_begin & ~at_end) - 1
        vertex = np.where(at_begin, network.tail[link], np.where(at_end, network.head[link], inner))
        self.size = max(junctions, int(inner[-1]) + 1)
        self.vertices = vertex[np.searchsorted(cuts, spots)]

        middles = (cuts[:-1] + cuts[1:]) / 2
        covering = np.searchsorted(np.sort(closed[:, 0]), middles) - np.searchsorted(np.sort(closed[:, 1]), middles)
        pieces = np.flatnonzero(~at_end[:-1] & (covering == 0))
        roads = network.roads[link[pieces]]
        forward, backward = pieces[roads[:, 2] > 0], pieces[roads[:, 3] > 0]
        out, into = np.concatenate([forward, backward + 1]), np.concatenate([forward + 1, backward])
        minutes = np.abs(cuts[into] - cuts[out]) * 60 * speeds.slowness / _link_kmh(network, speeds)[link[out]]

        # scipy would add up parallel edges; only the quickest may stay.
        keys = vertex[out] * self.size + vertex[into]
        order = np.lexsort((minutes, keys))
        order = order[np.diff(keys[order], prepend=-1) != 0]
        self._keys, self._from_km, self._to_km = keys[order], cuts[out[order]], cuts[into[order]]
        edges = vertex[out[order]].astype(np.int32), vertex[into[order]].astype(np.int32)
        self.matrix = csr_array((minutes[order], edges), shape=(self.size, self.size))

    def minutes_from(self, place: int) -> Reals:
        return dijkstra(self.matrix, indices=self.vertices[place])[self.vertices]

    def courses(self, origin: int, targets: list[int], longest_min: float) -> list[Reals]:
        """The points of the quickest way from one place to each of some others, which must be within reach."""
        start = self.vertices[origin]
        _, before = dijkstra(self.matrix, indices=start, return_predecessors=True, limit=longest_min + 1e-6)
        courses = []
        for target in targets:
            path = [self.vertices[target]]
            while path[-1] != start:
                path.append(before[path[-1]])
            trail = np.array(path[::-1], dtype=np.int64)
            edges = np.searchsorted(self._keys, trail[:-1] * self.size + trail[1:])
            km = [self._along(a, b) for a, b in zip(self._from_km[edges], self._to_km[edges], strict=True)]
            courses.append(self.network.points_at(np.concatenate([*km, self._to_km[edges[-1:]]])))
        return courses

    def _along(self, begin: float, end: float) -> Reals:
        km = self.network.km
        between = km[km.searchsorted(min(begin, end), side="right") : km.searchsorted(max(begin, end))]
        return np.append(begin, between if begin < end else between[::-1])

    def parts(self) -> NDArray[np.int32]:
        """For each vertex, the number of the part of the network within which one can drive there and back."""
        return connected_components(self.matrix, connection="strong")[1]


def main_links(network: Network) -> NDArray[np.bool_]:
    """The links that sites are best put on: those of each land mass's largest part that can be driven there and back.

    That leaves out fragments, such as a car park whose way out is not mapped, but not an island's own roads.
    """
    graph = Graph(network, RoadSpeeds(), np.zeros(0), np.zeros((0, 2)))
    parts, mass = graph.parts(), connected_components(graph.matrix, connection="weak")[1][network.tail]
    part, within = parts[network.tail], parts[network.tail] == parts[network.head]
    km = np.bincount(part, (network.ends_km - network.begins_km) * within)[part]
    largest = np.zeros(mass.max() + 1)
    np.maximum.at(largest, mass, km)
    return within & (km == largest[mass]) & (km >= min(FRAGMENT_KM, km.max())) & (network.roads[:, 5] > 0)


def _link_kmh(network: Network, speeds: RoadSpeeds) -> Reals:
    by_class, by_surface = (np.array([speeds.of(name) for name in names]) for names in (CLASS_KMH, SURFACE_KMH))
    kind, surface = network.roads[:, :2].T.astype(np.int64)
    return np.minimum(np.minimum(by_class[kind], by_surface[surface]), network.roads[:, 4])
