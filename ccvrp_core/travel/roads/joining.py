"""From an extract's contents to the network of one area."""

import json
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.frame import Frame
from ...model.geometry import steps_km
from . import measures
from .access import Tags
from .network import LINK_GAP_KM, Indices, Network, Reals
from .osm_files import PLACES, Contents, is_lake, is_river
from .restrictions import Links, banned_moves
from .tags import CROSSING_KMH, is_ferry, is_road, that_matter

_LONGEST_NAME = 60


class _Shrunk(NamedTuple):
    """`source` gives each point's place in the row of nodes, and `nodes` each junction's id in the extract."""

    source: Indices
    first: Indices
    tail: Indices
    head: Indices
    nodes: Indices


def join(contents: Contents, frame: Frame) -> Network | None:
    """Return the network, or None if no road lies in the frame."""
    points, ways = frame.place(contents.points), np.repeat(np.arange(len(contents.sizes)), contents.sizes)
    inside = frame.holds(points)
    known = ~np.isnan(points[:, 0])
    of_a_road = np.array([is_road(tags) for tags in contents.way_tags], dtype=bool)[ways]
    # A way is broken where it leaves the area or where the extract lacks a node; no gap is bridged.
    joined = (np.diff(ways) == 0) & known[:-1] & known[1:] & (inside[:-1] | inside[1:]) & of_a_road[1:]
    if not joined.any():
        return None
    follows, leads = np.append(False, joined), np.append(joined, False)
    kept = np.flatnonzero(follows | leads)
    refs, stretches = np.asarray(contents.refs)[kept], np.cumsum(leads & ~follows)[kept]
    noted = np.array([*contents.noted_nodes], dtype=int)
    source, first, tail, head, nodes = _shrink(refs, points[kept], stretches, noted)
    link_ways, link_points = ways[kept[source[first[:-1]]]], points[kept[source]]
    steps = steps_km(link_points) + 1e-7
    steps[first[1:-1] - 1] = LINK_GAP_KM

    tag_sets: dict[Hashable, int] = {(): 0}
    names: dict[Hashable, int] = {"": 0}

    def number(tags: Tags) -> int:
        return tag_sets.setdefault(tuple(sorted(tags.items())), len(tag_sets))

    lines = np.split(points, np.cumsum(contents.sizes)[:-1])
    way_tags = np.array([number(_of_a_way(*way)) for way in zip(contents.way_tags, lines, strict=True)])
    way_names = np.array([names.setdefault(_name(tags), len(names)) for tags in contents.way_tags])
    junction_tags = np.zeros(len(nodes), np.int64)
    for junction in np.flatnonzero(np.isin(nodes, noted)):
        junction_tags[junction] = number(that_matter(contents.noted_nodes[nodes[junction]]))
    links = Links(np.array(contents.way_ids)[link_ways], nodes[tail], nodes[head])
    bans = [(number(that_matter(tags)), moves) for tags, moves in banned_moves(contents, links)]
    places = [(x, y, _short(tags["name"]), PLACES.index(tags["place"])) for x, y, tags in contents.places]
    document = {"tags": [dict(tags) for tags in tag_sets], "names": [*names], "bans": bans, "places": places}  # type: ignore[call-overload]
    water = _water(contents, lines, frame)
    return Network(
        points=link_points,
        km=np.concatenate([[0.0], steps.cumsum()]),
        first=first,
        tail=tail,
        head=head,
        link_tags=way_tags[link_ways],
        junction_tags=junction_tags,
        link_names=way_names[link_ways],
        water_points=np.concatenate([np.zeros((0, 2)), *(line for line, _ in water)]),
        water_first=np.cumsum([0, *(len(line) for line, _ in water)]),
        water_is_lake=np.array([is_filled for _, is_filled in water], dtype=bool),
        document=np.frombuffer(json.dumps(document).encode(), np.uint8),
    )


def _shrink(refs: Indices, points: Reals, stretches: Indices, noted: Indices) -> _Shrunk:
    """A junction is a stretch's end, or a node that is noted or used more than once. Between two lies a link."""
    begins, ends = np.diff(stretches, prepend=-1) != 0, np.diff(stretches, append=-1) != 0
    _, node_number, uses = np.unique(refs, return_inverse=True, return_counts=True)
    inner_junction = ((uses[node_number] > 1) | np.isin(refs, noted)) & ~begins & ~ends
    # A junction within a way ends one link and begins the next, so it is written twice.
    source = np.repeat(np.arange(len(refs)), 1 + inner_junction)
    first = np.flatnonzero(begins[source] | (np.diff(source, prepend=-1) == 0))
    at_ends = source[np.concatenate([first, np.append(first[1:], len(source)) - 1])]
    _, one, junctions = np.unique(node_number[at_ends], return_index=True, return_inverse=True)
    order = _z_order(points[at_ends[one]]).argsort(kind="stable")
    junctions = order.argsort()[junctions]
    tail, head = junctions[: len(first)], junctions[len(first) :]
    return _Shrunk(source, np.append(first, len(source)), tail, head, refs[at_ends[one[order]]])


def _z_order(points: Reals) -> NDArray[np.int64]:
    """Return Morton keys. Sorted by them, junctions that are near each other lie near each other in memory."""
    cells = ((points - points.min(axis=0)) / max(1e-9, np.ptp(points, axis=0).max()) * 65_535).astype(np.int64)
    keys = np.zeros(len(points), np.int64)
    for bit in range(16):
        keys |= ((cells[:, 0] >> bit & 1) << 2 * bit) | ((cells[:, 1] >> bit & 1) << 2 * bit + 1)
    return keys


def _of_a_way(tags: Tags, line: Reals) -> Tags:
    kept = that_matter(tags) if is_road(tags) else {}
    minutes = measures.minutes(tags.get("duration", "")) if is_ferry(tags) else None
    if minutes and (km := np.nansum(steps_km(line))) > 0:
        kept[CROSSING_KMH] = f"{60 * km / minutes:.6g}"
    return kept


def _name(tags: Tags) -> str:
    """Return a road's number, such as RN2, or else its name."""
    return _short(tags.get("ref", "").partition(";")[0] or tags.get("name", "")) if is_road(tags) else ""


def _short(name: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in name).split())[:_LONGEST_NAME]


def _water(contents: Contents, lines: list[Reals], frame: Frame) -> list[tuple[Reals, bool]]:
    """Return the rivers and shores in the frame, each with whether it is the closed outline of a lake or an island."""
    water, shores = [], []
    for id_, tags, line in zip(contents.way_ids, contents.way_tags, lines, strict=True):
        is_shore = id_ in contents.shore_ids or is_lake(tags)
        if (is_shore or is_river(tags)) and len(line := line[~np.isnan(line[:, 0])]) > 1:
            if is_shore:
                shores.append(line)
            else:
                water.append((line, False))
    if shores:
        import shapely

        merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(shores)))
        water += [(shapely.get_coordinates(shore), shore.is_closed) for shore in merged]
    low, high = (frame.west, frame.south), (frame.east, frame.north)
    return [pair for pair in water if (pair[0].max(axis=0) >= low).all() and (pair[0].min(axis=0) <= high).all()]
