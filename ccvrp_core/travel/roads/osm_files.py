"""The nodes, ways and relations of an extract that bear on driving or on the map, in either of the two formats.

XML is read with expat, since osmium knows neither JOSM's deleted objects nor nodes with negative ids.
"""

import bz2
import gzip
import math
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.parsers import expat

import numpy as np
from numpy.typing import NDArray

from ...language import msg
from ...model.frame import Frame
from .access import Tags
from .tags import NODE_KEYS, ROAD_KEYS, is_of_note, is_road

PLACES = "city", "town", "suburb", "village", "quarter", "hamlet", "neighbourhood"
"""The kinds of place that a map names, from the most important to the least."""
OPENERS: dict[str, Callable[..., Any]] = {"osm": open, "osm.gz": gzip.open, "osm.bz2": bz2.open}
_UNITS_A_DEGREE = 1e7
_UNDEFINED = 2**31 - 1
_MARGIN_DEGREES = 0.5
_LAKES = {"natural": "water", "landuse": "reservoir", "waterway": "riverbank"}
_NODE_KEYS, _WAY_KEYS = {*NODE_KEYS, "place"}, {*ROAD_KEYS, *_LAKES, "waterway"}
"""A node or a way with none of these keys is skipped, unless a relation names it as a lake's shore."""

Progress = Callable[[float, str], None]


class Relation(NamedTuple):
    members: list[tuple[str, int, str]]
    """Each member is the first letter of its type, its id and its role."""
    tags: Tags


@dataclass
class Contents:
    """What was read. `refs`, `xs` and `ys` hold the nodes of all ways end to end, of which way k has `sizes[k]`."""

    way_ids: list[int] = field(default_factory=list)
    way_tags: list[Tags] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    refs: array = field(default_factory=lambda: array("q"))
    xs: array = field(default_factory=lambda: array("i"))
    ys: array = field(default_factory=lambda: array("i"))
    noted_nodes: dict[int, Tags] = field(default_factory=dict)
    places: list[tuple[float, float, Tags]] = field(default_factory=list)
    restrictions: list[Relation] = field(default_factory=list)
    shore_ids: set[int] = field(default_factory=set)
    """The ways that together outline a lake."""
    highway_ids: set[int] = field(default_factory=set)
    """The ids of all highways nearby, including those that no truck can use."""

    @property
    def points(self) -> NDArray[np.float64]:
        """The longitude and latitude of each node of the ways, or NaN where the extract lacks it."""
        units = np.column_stack([self.xs, self.ys])
        return np.where(units == _UNDEFINED, np.nan, units / _UNITS_A_DEGREE)

    def add_node(self, id_: int, lon: float, lat: float, tags: Tags) -> None:
        if is_of_note(tags):
            self.noted_nodes[id_] = tags
        if tags.get("place") in PLACES and "name" in tags:
            self.places.append((lon, lat, tags))

    def add_relation(self, members: Iterable[tuple[str, int, str]], tags: Tags) -> None:
        if tags.get("type", "").startswith("restriction"):
            self.restrictions.append(Relation(list(members), dict(tags)))
        elif is_lake(tags):
            self.shore_ids.update(id_ for kind, id_, _ in members if kind == "w")

    def wants_way(self, id_: int, tags: Tags) -> bool:
        if "highway" in tags:
            self.highway_ids.add(id_)
        return is_road(tags) or is_river(tags) or is_lake(tags) or id_ in self.shore_ids

    def end_way(self, id_: int, tags: Tags, size: int) -> None:
        self.way_ids.append(id_)
        self.way_tags.append(tags)
        self.sizes.append(size)

    def locate(self, ids: Sequence[int], xs: Sequence[int], ys: Sequence[int]) -> None:
        """Give the ways' nodes that have no position yet those of the nodes with these ids."""
        if not len(ids):
            return
        order = np.argsort(ids)
        at = order[np.searchsorted(ids, self.refs, sorter=order).clip(max=len(order) - 1)]
        found = (np.asarray(ids)[at] == self.refs) & (np.asarray(self.xs) == _UNDEFINED)
        np.asarray(self.xs)[found], np.asarray(self.ys)[found] = np.asarray(xs)[at[found]], np.asarray(ys)[at[found]]


def is_lake(tags: Tags) -> bool:
    return any(tags.get(key) == value for key, value in _LAKES.items())


def is_river(tags: Tags) -> bool:
    return tags.get("waterway") in ("river", "canal") and tags.get("tunnel", "no") == "no"


def read_pbf(path: str, frame: Frame, tell: Progress) -> Contents:
    """Read the file in several passes, since some tools write the ways before their nodes."""
    import osmium

    def objects(kind: Any, *filters: Any) -> Iterator[Any]:
        processor: Any = osmium.FileProcessor(osmium.io.File(path, "pbf"), kind)
        for filter_ in filters:
            processor = processor.with_filter(filter_)
        return (thing for thing in processor if thing.visible)

    contents, keys, wide = Contents(), osmium.filter.KeyFilter, frame.grown(_MARGIN_DEGREES)
    tell(0.05, msg("Reading the extract's points"))
    for relation in objects(osmium.osm.RELATION):
        contents.add_relation(((m.type, m.ref, m.role) for m in relation.members), relation.tags)
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    for node in objects(osmium.osm.NODE, locations, keys(*_NODE_KEYS)):
        if _is_within(node.location.x, node.location.y, wide):
            contents.add_node(node.id, node.lon, node.lat, dict(node.tags))

    header = osmium.FileProcessor(osmium.io.File(path, "pbf")).header
    # Looking up the positions would wipe out those that the ways hold themselves.
    is_located = any(header.get(f"pbf_optional_feature_{k}") == "LocationsOnWays" for k in range(8))
    lookups = [] if is_located else [locations]
    passes: list[Any] = [keys(*_WAY_KEYS)]
    if shores := [id_ for id_ in contents.shore_ids if id_ > 0]:
        passes.append(osmium.filter.IdFilter(shores))
    for filter_ in passes:
        seen = set(contents.way_ids)
        for count, way in enumerate(objects(osmium.osm.WAY, filter_, *lookups)):
            if count % 5000 == 0 and not seen:
                tell(0.3 + 0.5 * count / (count + 100_000), msg("Reading roads ({roads:,} so far)", roads=count))
            is_new_and_near = way.id not in seen and _may_touch(way.nodes, wide)
            if is_new_and_near and contents.wants_way(way.id, tags := dict(way.tags)):
                for node in way.nodes:
                    contents.refs.append(node.ref)
                    contents.xs.append(node.x)
                    contents.ys.append(node.y)
                contents.end_way(way.id, tags, len(way.nodes))
    if min(contents.refs, default=0) < 0:
        drawn = [(n.id, n.location.x, n.location.y) for n in objects(osmium.osm.NODE) if n.id < 0]
        contents.locate(*np.array(drawn, dtype=np.int64).reshape(-1, 3).T)
    return contents


def _is_within(x: int, y: int, frame: Frame) -> bool:
    is_level = frame.south <= y / _UNITS_A_DEGREE <= frame.north
    return is_level and (x / _UNITS_A_DEGREE - frame.west) % 360 <= frame.east - frame.west


def _may_touch(nodes: Any, frame: Frame) -> bool:
    """A quick look at three nodes spares reading every node of a whole country. A long way may pass between them."""
    some = [(nodes[k].x, nodes[k].y) for k in (0, len(nodes) // 2, len(nodes) - 1)] if len(nodes) > 1 else []
    is_long = any(math.dist(some[1], point) > _MARGIN_DEGREES * _UNITS_A_DEGREE for point in some)
    return is_long or any(x == _UNDEFINED or _is_within(x, y, frame) for x, y in some)


def read_xml(path: str, format_: str, tell: Progress) -> Contents:
    reader, parser = _XmlReader(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.begin, reader.end
    parser.EntityDeclHandler = _refuse_entities
    with OPENERS[format_](path, "rb") as file:
        megabytes = 0
        while block := file.read(4_000_000):
            share = 0.8 * megabytes / (megabytes + 200)
            tell(share, msg("Reading the extract ({megabytes:,} MB so far)", megabytes=megabytes))
            parser.Parse(block, False)
            megabytes += 4
        parser.Parse(b"", True)
    return reader.finished()


def _refuse_entities(*_: object) -> None:
    raise ValueError("an extract defines no entities")  # untranslated


class _XmlReader:
    def __init__(self) -> None:
        self._contents, self._ids, self._xs, self._ys = Contents(), array("q"), array("i"), array("i")
        self._ways: list[tuple[int, Tags, array]] = []
        self._attributes: dict[str, str] = {}
        self._tags: dict[str, str] = {}
        self._nodes, self._members = array("q"), list[tuple[str, int, str]]()

    def begin(self, name: str, attributes: dict[str, str]) -> None:
        if name == "nd" and "ref" in attributes:
            self._nodes.append(int(attributes["ref"]))
        if name == "nd" and "lat" in attributes:  # Overpass writes positions into the ways, at times without ids.
            x, y = _units(attributes)
            if "ref" not in attributes:
                self._nodes.append(-(2**62) + (x << 31) + y)
            self._locate(self._nodes[-1], x, y)
        elif name == "tag":
            self._tags[attributes["k"]] = attributes["v"]
        elif name == "member":
            self._members.append((attributes["type"][0], int(attributes["ref"]), attributes.get("role", "")))
        elif name in ("node", "way", "relation"):
            self._attributes, self._tags, self._nodes, self._members = attributes, {}, array("q"), []

    def end(self, name: str) -> None:
        attributes, tags = self._attributes, self._tags
        is_deleted = attributes.get("action") == "delete" or attributes.get("visible") == "false"
        if name not in ("node", "way", "relation") or is_deleted:
            return
        id_ = int(attributes["id"])
        if name == "node" and "lat" in attributes:
            self._locate(id_, *_units(attributes))
            if not _NODE_KEYS.isdisjoint(tags):
                self._contents.add_node(id_, float(attributes["lon"]), float(attributes["lat"]), tags)
        elif name == "way" and len(self._nodes) > 1:
            is_wanted = not _WAY_KEYS.isdisjoint(tags) and self._contents.wants_way(id_, tags)
            if is_wanted or "building" not in tags:
                self._ways.append((id_, tags if is_wanted else {}, self._nodes))
        elif name == "relation":
            self._contents.add_relation(self._members, tags)

    def _locate(self, id_: int, x: int, y: int) -> None:
        self._ids.append(id_)
        self._xs.append(x)
        self._ys.append(y)

    def finished(self) -> Contents:
        """Only the relations, which come last, tell which of the other ways are shores. No building is one."""
        contents = self._contents
        for id_, tags, nodes in self._ways:
            if tags or id_ in contents.shore_ids:
                contents.refs.extend(nodes)
                contents.end_way(id_, tags, len(nodes))
        contents.xs, contents.ys = (array("i", [_UNDEFINED]) * len(contents.refs) for _ in "xy")
        contents.locate(self._ids, self._xs, self._ys)
        return contents


def _units(attributes: dict[str, str]) -> tuple[int, int]:
    return round(float(attributes["lon"]) * _UNITS_A_DEGREE), round(float(attributes["lat"]) * _UNITS_A_DEGREE)
