"""The course of legs: their line and length, the main roads that they follow, and what a driver must know of."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...language import joined, msg
from ...model.sites import Site
from ...model.travel import Course, Leg
from ..kernels.turns import NONE
from .graph import Graph, Trail
from .network import Network, Reals
from .rules import Rules
from .tags import Passage

MOST_ROADS = 4
LEAST_SHARE = 0.08
"""A road is named if it makes up at least this share of the leg."""
OFF_ROAD_KM = 0.1
"""A site this far from where the vehicle leaves the road is noted."""


class Courses:
    """The courses of one routing profile's legs. Each is worked out when it is first asked for."""

    def __init__(self, places: Sequence[Site], rules: Rules, graph: Graph, minutes: Reals, off_km: Reals) -> None:
        self._places, self._rules, self._graph, self._minutes, self._off_km = places, rules, graph, minutes, off_km
        self._index = {place.id: k for k, place in enumerate(places)}
        self._known: dict[Leg, Course] = {}

    def __call__(self, legs: Iterable[Leg]) -> dict[Leg, Course]:
        legs = list(legs)
        wanted = defaultdict(list)
        for leg in set(legs) - self._known.keys():
            origin, target = self._index[leg[0]], self._index[leg[1]]
            if 0 < self._minutes[origin, target] < math.inf:
                wanted[origin].append(target)
        for origin, targets in wanted.items():
            for target, trail in zip(targets, self._graph.trails(origin, targets), strict=True):
                if trail:
                    self._known[self._places[origin].id, self._places[target].id] = self._course(origin, target, trail)
        return {leg: self._known[leg] for leg in legs if leg in self._known}

    def _course(self, origin: int, target: int, trail: Trail) -> Course:
        network, off_km = self._rules.network, self._off_km
        line = (self._places[origin].point, *network.line_at(_spots(network, trail)), self._places[target].point)
        km = np.abs(trail.to_km - trail.from_km)
        notes = [note.at(where) for passage, where in passages(self._rules, trail) for note in passage.notes]
        roads = _main_roads([network.names[k] for k in network.link_names[trail.moves // 2]], km.tolist())
        off_road_km = float(off_km[target]) if off_km[target] >= OFF_ROAD_KM else 0.0
        total_km = float(km.sum() + off_km[origin] + off_km[target])
        return Course(line, total_km, roads, tuple(dict.fromkeys(notes)), off_road_km)


def passages(rules: Rules, trail: Trail) -> Iterator[tuple[Passage, str]]:
    """Yield each passage of the trail that has notes or an obstacle, with its road's name and its position."""
    network, last = rules.network, None
    for k, (move, junction) in enumerate(zip(trail.moves.tolist(), trail.junctions.tolist(), strict=True)):
        way, name = rules.along(move), network.names[network.link_names[move // 2]]
        found = [(way, trail.from_km[k])] if (way.notes or way.obstacle) and (way.notes, way.obstacle) != last else []
        last = way.notes, way.obstacle
        if junction != NONE and k + 1 < len(trail.moves) and ((node := rules.through(junction)).notes or node.obstacle):
            found.append((node, trail.to_km[k]))
        for passage, km in found:
            lon, lat = network.points_at(np.array([km]))[0]
            position = f"{lat:.4f}, {(lon + 180) % 360 - 180:.4f}"
            yield passage, joined(", ", [name, msg("at {position}", position=position)])


def _spots(network: Network, trail: Trail) -> Reals:
    spots = []
    for begin, end in zip(trail.from_km, trail.to_km, strict=True):
        low, high = sorted((begin, end))
        between = network.km[network.km.searchsorted(low, side="right") : network.km.searchsorted(high)]
        spots += [[begin], between if begin < end else between[::-1]]
    return np.concatenate([*spots, trail.to_km[-1:]])


def _main_roads(names: list[str], km: list[float]) -> tuple[str, ...]:
    named = [pair for pair in zip(names, km, strict=True) if pair[0]]
    runs = [(name, sum(length for _, length in run)) for name, run in itertools.groupby(named, lambda pair: pair[0])]
    longest = sorted(range(len(runs)), key=lambda k: -runs[k][1])[:MOST_ROADS]
    chosen = [runs[k][0] for k in sorted(longest) if runs[k][1] >= LEAST_SHARE * sum(km)]
    return tuple(name for name, _ in itertools.groupby(chosen))
