"""Reading an extract with osmium. This runs as a process of its own, which can be ended at any moment and which
leaves the page responsive while osmium holds the GIL.

    python -m ccvrp_core.travel.roads.reader EXTRACT FORMAT WEST SOUTH EAST NORTH TARGET.npz
"""

import sys
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from ...model.frame import Frame
from .network import Network, shrink
from .tags import Road, read_road

UNREADABLE, NO_ROADS, UNWRITABLE = 3, 4, 5
_UNITS_A_DEGREE = 1e7
_UNDEFINED = 2**31 - 1


def read_network(path: str, format_: str, frame: Frame) -> Network | None:
    nodes, xs, ys, sizes, roads = array("q"), array("i"), array("i"), array("q"), list[Road]()
    for way, road in _roads_near(path, format_, frame):
        for node in way.nodes:
            nodes.append(node.ref)
            xs.append(node.x)
            ys.append(node.y)
        sizes.append(len(way.nodes))
        roads.append(road)
    _tell(0.9, "Joining the roads")
    known = np.array(xs) != _UNDEFINED
    points = frame.place(np.column_stack([xs, ys]) / _UNITS_A_DEGREE)
    ways = np.repeat(np.arange(len(sizes)), sizes)
    inside = (
        known & (points >= (frame.west, frame.south)).all(axis=1) & (points <= (frame.east, frame.north)).all(axis=1)
    )
    # A way is broken where it leaves the area or where the extract lacks a node; no gap is bridged.
    joined = (np.diff(ways) == 0) & known[:-1] & known[1:] & (inside[:-1] | inside[1:])
    if not joined.any():
        return None
    follows, leads = np.append(False, joined), np.append(joined, False)
    kept = follows | leads
    stretches = np.cumsum(leads & ~follows) - 1
    return shrink(
        np.array(nodes)[kept], points[kept], stretches[kept], np.array(roads, np.float32)[ways[leads & ~follows]]
    )


def _roads_near(path: str, format_: str, frame: Frame) -> Iterator[tuple[Any, Road]]:
    """In two passes, since some tools write the ways before their nodes."""
    _tell(0.05, "Reading the extract's points")
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    with osmium.io.Reader(osmium.io.File(path, format_), osmium.osm.NODE) as reader:
        osmium.apply(reader, locations)
    ways = osmium.FileProcessor(osmium.io.File(path, format_), osmium.osm.WAY)
    wide = frame.grown(0.5)
    way: Any
    for count, way in enumerate(ways.with_filter(osmium.filter.KeyFilter("highway")).with_filter(locations)):
        if count % 5000 == 0:
            _tell(0.3 + 0.6 * count / (count + 100_000), f"Reading roads ({count:,} so far)")
        if len(way.nodes) > 1 and _may_touch(way.nodes, wide) and (road := read_road(dict(way.tags))):
            yield way, road


def _may_touch(nodes: Any, frame: Frame) -> bool:
    """A quick look at three nodes spares reading every node of a whole country."""
    for k in (0, len(nodes) // 2, len(nodes) - 1):
        x, y = nodes[k].x, nodes[k].y / _UNITS_A_DEGREE
        if x == _UNDEFINED or (
            frame.south <= y <= frame.north and (x / _UNITS_A_DEGREE - frame.west) % 360 <= frame.east - frame.west
        ):
            return True
    return False


def _tell(share: float, stage: str) -> None:
    print(f"{share:.3f} {stage}", flush=True)


def main() -> int:
    path, format_, *box, target = sys.argv[1:]
    west, south, east, north = map(float, box)
    try:
        network = read_network(path, format_, Frame(west, south, east, north, geographic=True))
    except (RuntimeError, ValueError, osmium.InvalidLocationError):
        return UNREADABLE
    if network is None:
        return NO_ROADS
    try:
        with Path(target).open("wb") as file:
            np.savez(file, **network._asdict())
    except OSError:
        return UNWRITABLE
    return 0


if __name__ == "__main__":
    sys.exit(main())
