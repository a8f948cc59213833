"""Points, lines and areas from GeoJSON that are closed, limited or opened."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...language import msg
from ...model.errors import InputError
from ...model.travel import Closure, Effect, Line
from ..formats import File, load
from ..formats.decode import decode
from ..formats.json_files import features_of, parse_json

_KINDS = {"Point": "point", "LineString": "line", "Polygon": "area"}  # untranslated
_LIMITS = {"max_weight_t": Effect.LIGHT, "speed_kmh": Effect.SLOW}
_MOST = 5000


def read_closures(file: File) -> tuple[Closure, ...]:
    closures: list[Closure] = []
    for number, feature in enumerate(features_of(parse_json(decode(load(file))[0])), start=1):
        properties = feature.get("properties")
        properties = properties if isinstance(properties, dict) else {}
        names = [value for key, value in properties.items() if key.lower() == "name"]
        name = " ".join(str(names[0]).encode("utf-8", "replace").decode().split())[:100] if names and names[0] else ""
        try:
            name = name or msg("Feature {number}", meaning="a shape in a map file", number=number)
            effect, limit = _effect(properties, number)
            places = _closures(feature["geometry"], name) if feature["geometry"] else [Closure(name, "point", ())]
            closures += [replace(place, effect=effect, limit=limit) for place in places]
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
            message = msg(
                "Closures, feature {number}: its geometry is not a point, line or area in degrees, "
                "longitude first. Export the layer as GeoJSON in WGS 84.",
                number=number,
            )
            raise InputError(message) from None
    if len(closures) > _MOST:
        message = msg("The file holds more than the limit of {most:,} closures. Keep those of your area.", most=_MOST)
        raise InputError(message)
    return tuple(closures)


def _effect(properties: dict[str, Any], number: int) -> tuple[Effect, float]:
    given = {key.lower(): value for key, value in properties.items()}
    for key, effect in _LIMITS.items():
        if given.get(key) not in (None, ""):
            try:
                return effect, float(given[key])
            except (TypeError, ValueError):
                message = msg(
                    "Closures, feature {number}: its {key} is no number. Write only digits.", number=number, key=key
                )
                raise InputError(message) from None
    return Effect.OPEN if str(given.get("open")).lower() in ("true", "yes", "1") else Effect.CLOSED, 0.0


def _closures(geometry: dict[str, Any], name: str) -> Iterator[Closure]:
    if geometry["type"] == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _closures(member, name)
        return
    single = geometry["type"].removeprefix("Multi")  # untranslated
    kind = _KINDS[single]
    for part in geometry["coordinates"] if single != geometry["type"] else [geometry["coordinates"]]:
        lines = tuple(map(_line, {"point": [[part]], "line": [part], "area": part}[kind]))
        if min(map(len, lines)) < {"point": 1, "line": 2, "area": 3}[kind]:
            raise ValueError("too few points")  # untranslated
        yield Closure(name, kind, lines)


def _line(coordinates: Any) -> Line:
    line = tuple((float(point[0]), float(point[1])) for point in coordinates)
    if not all(abs(lon) <= 360 and abs(lat) <= 90 for lon, lat in line):
        raise ValueError("not degrees")  # untranslated
    return line
