"""The router beside a plain search over a vehicle's last few nodes, on seeded networks with turn bans."""

import functools
import heapq
import itertools
import math
import random
from collections import defaultdict

import numpy as np
import pytest

from ccvrp_core import Site, SiteList
from ccvrp_core.model.frame import Frame
from ccvrp_core.travel.roads.graph import Graph
from ccvrp_core.travel.roads.joining import join
from ccvrp_core.travel.roads.osm_files import read_xml
from ccvrp_core.travel.roads.router import Router
from ccvrp_core.travel.roads.rules import Driver, Rules
from ccvrp_core.travel.roads.speeds import RoadSpeeds
from tests.travel.networks import BLOCK_KM, lon_lat, osm

KMH = {"primary": 55, "residential": 20}


def network(seed):
    """A crooked grid whose ways are one block each. A turn is its nodes, and whether it is the only one allowed."""
    rng, side = random.Random(seed), 5
    nodes = {
        1 + x + side * y: (0.1 * (x + rng.uniform(-0.3, 0.3)), 0.1 * (y + rng.uniform(-0.3, 0.3)))
        for x in range(side)
        for y in range(side)
    }
    pairs = [(a, b) for a in nodes for b in (a + 1, a + side) if b in nodes and (b - a == side or a % side)]
    roads = {pair: (rng.choice(list(KMH)), rng.random() < 0.2) for pair in pairs if rng.random() < 0.85}
    near = defaultdict(list)
    for a, b in roads:
        near[a].append(b)
        near[b].append(a)
    turns = []
    for _ in range(25):
        walk = [rng.choice(sorted(near))]
        for _ in range(rng.choice([2, 2, 3, 4])):
            walk += rng.sample(onward, 1) if (onward := [n for n in near[walk[-1]] if n not in walk]) else []
        if len(walk) > 2:
            turns.append((tuple(walk), rng.random() < 0.2))
    return nodes, roads, near, tuple(turns), rng.sample(sorted(near), 3)


@functools.lru_cache(4096)
def is_banned(walk, turns):
    return any(
        any(walk[-k - 1 : -1] == turn[:k] and walk[-1] != turn[k] for k in range(2, len(turn)))
        if only
        else walk[-len(turn) :] == turn
        for turn, only in turns
    )


def plain_search(nodes, roads, near, turns, marked, start):
    bollard, *signals = marked

    def road(a, b):
        return roads.get((a, b)) or roads[b, a]

    def heading(a, b):
        return math.degrees(math.atan2(nodes[b][1] - nodes[a][1], nodes[b][0] - nodes[a][0]))

    def turning(a, b, c):
        seconds = math.inf if b == bollard else 5 * (b in signals)
        if a == c:
            return math.inf if len(near[b]) == 2 else seconds + 40
        if len(near[b]) < 3:
            return seconds
        gives_way = road(a, b)[0] != "primary" and any(road(b, other)[0] == "primary" for other in near[b])
        return seconds + 0.5 + 2 * gives_way + 5 * (abs((heading(b, c) - heading(a, b) + 180) % 360 - 180) / 90) ** 1.5

    arrivals, seen, waiting = defaultdict(list), set(), [(0.0, 0.0, (start,))]
    while waiting:
        seconds, km, walk = heapq.heappop(waiting)
        if walk in seen or math.isinf(seconds):
            continue
        seen.add(walk)
        arrivals[here := walk[-1]].append((seconds / 60, km))
        for there in near[here]:
            kind, one_way = road(here, there)
            if ((here, there) in roads or not one_way) and not is_banned((*walk, there), turns):
                length_km = BLOCK_KM * math.dist(nodes[here], nodes[there])
                drive = 3600 * length_km / KMH[kind]
                turn = turning(walk[-2], here, there) if len(walk) > 1 else 0
                heapq.heappush(waiting, (seconds + turn + drive, km + length_km, (*walk[-3:], there)))
    return arrivals


@pytest.mark.parametrize("seed", range(60))
def test_times_and_km_equal_those_of_a_plain_search(seed, tmp_path):
    nodes, roads, near, turns, marked = network(seed)
    numbers = {frozenset(pair): k for k, pair in enumerate(roads, start=1)}
    relations = []
    for walk, only in turns:
        first, *via, last = (numbers[frozenset(pair)] for pair in itertools.pairwise(walk))
        relations.append((first, via or walk[1], last, {"restriction": "only_left_turn" if only else "no_left_turn"}))
    ways = [(pair, {"highway": kind, "oneway": "yes" if one_way else "no"}) for pair, (kind, one_way) in roads.items()]
    node_tags = {marked[0]: {"barrier": "bollard"}} | {node: {"highway": "traffic_signals"} for node in marked[1:]}
    (file := tmp_path / "grid.osm").write_bytes(osm(nodes, ways, node_tags=node_tags, turns=relations))
    built = join(read_xml(str(file), "osm", lambda *_: None), Frame(9, -1, 11, 1, geographic=True))
    stops = sorted(near)
    spots = [built.km[np.abs(built.points - lon_lat(*nodes[stop])).sum(axis=1).argmin()] for stop in stops]
    # Further sites in mid-block cut the links, those of the bans too, and must change nothing.
    graph = Graph(Rules(built, Driver(), RoadSpeeds()), np.array([*spots, *(built.begins_km + 0.02)[::2]]))
    for k, start in enumerate(stops):
        arrivals = plain_search(nodes, roads, near, turns, marked, start)
        found_min, found_km = graph.minutes_and_km_from(k)
        for j, stop in enumerate(stops):
            ways = arrivals[stop] or [(math.inf, math.inf)]
            least_min = ways[0][0]
            assert found_min[j] == pytest.approx(least_min, abs=2e-3)
            # Of two ways that are as quick to a hundredth of a second, either may be taken.
            assert pytest.approx(found_km[j], abs=2e-4) in [km for minutes, km in ways if minutes <= least_min + 1e-4]


def test_the_course_of_a_leg_keeps_a_ban_by_way_of_a_road(tmp_path):
    nodes = {1: (0, 0), 2: (1, 0), 3: (2, 0), 4: (3, 0), 5: (1.5, 1)}
    ways = [([1, 2], {}), ([2, 3], {}), ([3, 4], {}), ([2, 5, 3], {})]
    (file := tmp_path / "ban.osm").write_bytes(osm(nodes, ways, turns=[(1, [2], 3, {"restriction": "no_straight_on"})]))
    places = [Site(id_, *lon_lat(x, 0), demand=1) for id_, x in (("D", 0), ("on the via", 1.5), ("A", 3))]
    travel = Router(file, SiteList(places[:1], places[1:], True)).travel(RoadSpeeds())
    by_the_north = {
        leg: max(y for _, y in line) > 0 for leg, line in travel.shapes([("D", "A"), ("on the via", "A")]).items()
    }
    assert by_the_north == {("D", "A"): True, ("on the via", "A"): False}
