"""Choosing what a map shows behind the routes: roads, water, names and barriers."""

import numpy as np

from ...model.frame import Frame
from ...model.travel import Backdrop, Label
from .access import Driver
from .network import Indices, Network, Reals
from .speeds import RoadSpeeds
from .tags import is_ferry, rank, through_node

MOST_POINTS, MOST_WATER_POINTS = 60_000, 15_000
MOST_LABELS, MOST_BARRIERS = 250, 1500
_MAIN_RANK, _NAMED_RANK = 3, 6
"""Secondary roads and better are drawn bolder. Residential ones and better may be named."""


def backdrop_in(network: Network, frame: Frame) -> Backdrop:
    """Choose the more important and more central things first, and leave out points too close together to see."""
    ranks = np.array([len(network.tags) if is_ferry(tags) else rank(tags) for tags in network.tags])[network.link_tags]
    links, streets = _lines_in(frame, network.points, network.first, ranks, MOST_POINTS)
    sizes = -np.diff(network.water_first)
    waters, water = _lines_in(frame, network.water_points, network.water_first, sizes, MOST_WATER_POINTS)
    main = int((ranks[links] <= _MAIN_RANK).sum())
    return Backdrop(
        streets=streets[main:],
        main_roads=streets[:main],
        rivers=[line for k, line in zip(waters, water, strict=True) if not network.water_is_lake[k]],
        lakes=[line for k, line in zip(waters, water, strict=True) if network.water_is_lake[k]],
        labels=[*_places(network, frame), *_road_names(network, links[ranks[links] <= _NAMED_RANK], ranks, frame)],
        barriers=_barriers(network, frame),
    )


def barrier_junctions(network: Network) -> Indices:
    return np.flatnonzero(np.array(["barrier" in tags for tags in network.tags])[network.junction_tags])


def _off_centre(frame: Frame, points: Reals) -> Reals:
    return np.abs(points - ((frame.west + frame.east) / 2, (frame.south + frame.north) / 2)).max(axis=1, initial=0.0)


def _lines_in(frame: Frame, points: Reals, first: Indices, ranks: Indices, most: int) -> tuple[Indices, list[Reals]]:
    if not len(points):
        return first[:0], []
    points = frame.place(points)
    lines = np.flatnonzero(np.logical_or.reduceat(frame.holds(points), first[:-1]))
    shown = (np.diff(points // (frame.size / 4000), axis=0, prepend=np.inf) != 0).any(axis=1)
    shown[first[:-1]] = shown[first[1:] - 1] = True
    lines = lines[np.lexsort((_off_centre(frame, points[first[lines]]), ranks[lines]))]
    lines = lines[np.add.reduceat(shown.astype(np.int64), first[:-1])[lines].cumsum() <= most]
    return lines, [points[a:b][shown[a:b]] for a, b in zip(first[lines], first[lines + 1], strict=True)]


def _places(network: Network, frame: Frame) -> list[Label]:
    places = network.places
    points = frame.place([place[:2] for place in places])
    order = np.lexsort((_off_centre(frame, points), np.array([place[3] for place in places])))
    shown = order[frame.holds(points[order])][:MOST_LABELS]
    return [Label(tuple(points[k].tolist()), places[k][2], "town" if places[k][3] < 2 else "place") for k in shown]


def _road_names(network: Network, links: Indices, ranks: Indices, frame: Frame) -> list[Label]:
    """Each name stands on its longest link, once in each ninth of the frame."""
    links = links[network.link_names[links] > 0]
    middles = frame.place(network.points_at((network.begins_km[links] + network.ends_km[links]) / 2))
    order = np.lexsort((network.begins_km[links] - network.ends_km[links], ranks[links]))
    labels: dict[tuple, Label] = {}
    for k in order[frame.holds(middles[order])]:
        name = network.names[network.link_names[links[k]]]
        cell = (middles[k] - (frame.west, frame.south)) // (frame.size / 3)
        labels.setdefault((name, *cell), Label(tuple(middles[k].tolist()), name, "road"))
        if len(labels) == MOST_LABELS:
            break
    return list(labels.values())


def _barriers(network: Network, frame: Frame) -> list[Label]:
    """Label the barriers that stop a truck of unknown size."""
    junctions, tags = barrier_junctions(network), network.junction_tags
    obstacles = {
        k: through_node(network.tags[k], Driver(), RoadSpeeds()).obstacle for k in set(tags[junctions].tolist())
    }
    points = frame.place(network.junction_points[junctions])
    order = _off_centre(frame, points).argsort()
    found = ((k, obstacles[tags[junctions[k]]]) for k in order[frame.holds(points[order])])
    return [Label(tuple(points[k].tolist()), words, "barrier") for k, words in found if words][:MOST_BARRIERS]
