"""Closed points, lines and areas from GeoJSON."""

from collections.abc import Iterator
from typing import Any

from ...model.errors import InputError
from ...model.travel import Closure, Line
from ..formats import File, load
from ..formats.decode import decode
from ..formats.json_files import features_of, parse_json

_KINDS = {"Point": "point", "LineString": "line", "Polygon": "area"}
_MOST = 5000


def read_closures(file: File) -> tuple[Closure, ...]:
    closures: list[Closure] = []
    for number, feature in enumerate(features_of(parse_json(decode(load(file))[0])), start=1):
        properties = feature.get("properties")
        names = (
            [value for key, value in properties.items() if key.lower() == "name"]
            if isinstance(properties, dict)
            else []
        )
        name = " ".join(str(names[0]).encode("utf-8", "replace").decode().split())[:100] if names and names[0] else ""
        try:
            closures += _closures(feature["geometry"], name or f"Feature {number}")
        except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
            raise InputError(
                f"Closures, feature {number}: its geometry is not a point, line or area in degrees, longitude first. "
                "Export the layer as GeoJSON in WGS 84."
            ) from None
    if len(closures) > _MOST:
        raise InputError(f"The file holds more than the limit of {_MOST:,} closures. Keep those of your area.")
    return tuple(closures)


def _closures(geometry: dict[str, Any], name: str) -> Iterator[Closure]:
    if geometry["type"] == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _closures(member, name)
        return
    kind = _KINDS[geometry["type"].removeprefix("Multi")]
    for part in geometry["coordinates"] if geometry["type"].startswith("Multi") else [geometry["coordinates"]]:
        lines = tuple(map(_line, {"point": [[part]], "line": [part], "area": part}[kind]))
        if min(map(len, lines)) < {"point": 1, "line": 2, "area": 3}[kind]:
            raise ValueError("too few points")
        yield Closure(name, kind, lines)


def _line(coordinates: Any) -> Line:
    line = tuple((float(point[0]), float(point[1])) for point in coordinates)
    if not all(abs(lon) <= 360 and abs(lat) <= 90 for lon, lat in line):
        raise ValueError("not degrees")
    return line
