"""GeoJSON, ArcGIS features, lists of records, and a router's table of durations."""

import json
import re
from dataclasses import replace
from typing import Any

from ...language import joined, msg
from ...model.errors import InputError
from ...model.sites import Point
from ..cells.codes import point_of
from ..limits import check_cells, check_shape
from ..options import ReadOptions
from ..tables.table import Exact, Grid, Row, Table
from .decode import decode
from .layers import cell_text, layer_table, place_of

_DEEPEST = 4
_POINT, _TOPOLOGY = "Point", "Topology"  # untranslated
_READ: dict[str, Any] = {}


def read_json(data: bytes, options: ReadOptions) -> Grid:
    text, encoding, findings = decode(data, options.encoding, options.likely_encoding)
    grid = _grid(parse_json(text, parse_float=Exact, parse_int=Exact, parse_constant=str), options)
    return replace(grid, encoding=encoding, findings=findings + grid.findings)


def parse_json(text: str, **parsing: Any) -> Any:
    """Parse JSON. A file with one record on each line is read as a list of them."""
    check_cells(text.count(",") + 2 * (text.count("{") + text.count("[")))  # Check the size before parsing.
    if re.match(r"\s*\{[^\n]*\}\s*\n\{", text):
        text = "[" + re.sub(r"\}\s*\n\{", "},\n{", text) + "]"
    try:
        return json.loads(text, **parsing)
    except json.JSONDecodeError as error:
        message = msg(
            "The JSON breaks off or is faulty at line {line}, column {column}. Export it again.",
            line=error.lineno,
            column=error.colno,
        )
        raise InputError(message) from None
    except (RecursionError, ValueError):
        raise InputError(msg("This is not usable JSON. Export it again.")) from None


def features_of(document: Any) -> list[dict[str, Any]]:
    """List the features of a collection, a list of features, a lone feature or a bare geometry."""
    features: Any = document.get("features") if isinstance(document, dict) else document
    if features is None and isinstance(document, dict) and ("coordinates" in document or "geometries" in document):
        features = [{"geometry": document}]
    elif features is None and isinstance(document, dict) and "geometry" in document:
        features = [document]
    if not _is_list_of(features, dict):
        message = msg("This JSON file holds no GeoJSON features and no list of records. Export it as GeoJSON or CSV.")
        raise InputError(message)
    check_shape(len(features))
    return features


def _grid(document: Any, options: ReadOptions) -> Grid:
    if isinstance(document, dict) and document.get("type") == _TOPOLOGY:
        raise InputError(msg("This is TopoJSON. Export the layer as GeoJSON."))
    if isinstance(document, dict) and _is_list_of(document.get("durations"), list):  # From OSRM or openrouteservice.
        return _rows([["seconds"], *document["durations"]])
    if isinstance(document, dict) and not {"features", "geometry", "coordinates", "geometries"} & document.keys():
        lists = {key: value for key, value in document.items() if _is_list_of(value, dict) or _is_list_of(value, list)}
        if len(lists) > 1 and options.sheet not in lists:
            message = msg(
                "This JSON file holds several lists: {lists}. Name one as the sheet.",
                lists=joined(", ", map(cell_text, lists)),
            )
            raise InputError(message)
        document = lists.get(options.sheet or "") or next(iter(lists.values()), None)
    if _is_list_of(document, list):
        return _rows(document)
    features = features_of(document)
    if isinstance(document, list) and not any("properties" in feature for feature in features):
        return layer_table([_flat(record) for record in features])
    return _layer(features, options.crs or (_crs(document) if isinstance(document, dict) else None))


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(entry, kind) for entry in value)


def _rows(rows: list[list[Any]]) -> Grid:
    check_shape(len(rows), max(map(len, rows)))
    return Grid(rows=[Row(number, list(map(cell_text, row))) for number, row in enumerate(rows, start=1)])


def _flat(record: dict[str, Any], group: str = "", depth: int = 0) -> dict[str, Any]:
    """Flatten a record. Nested fields get their group before a slash, as survey tools write them."""
    if not group and {dict, list}.isdisjoint(map(type, record.values())):
        return record
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and value.get("type") == _POINT and isinstance(value.get("coordinates"), list):
            flat |= dict(zip((f"{group}{key}/longitude", f"{group}{key}/latitude"), value["coordinates"], strict=False))
        elif isinstance(value, dict) and depth < _DEEPEST:
            flat |= _flat(value, f"{group}{key}/", depth + 1)
        elif isinstance(value, list) and key.casefold() in ("coordinates", "coords"):
            # Programs write both orders under this name.
            flat[f"{group}{key} (in which order?)"] = value  # untranslated
        elif isinstance(value, list) and len(value) in (2, 3) and all(type(part) is Exact for part in value):
            flat[f"{group}{key}"] = f"[{', '.join(value)}]"  # If it is a position, its order is in doubt too.
        else:
            flat[f"{group}{key}"] = value
    return flat


def _layer(features: list[dict[str, Any]], crs: str | None) -> Table:
    """Each feature is let go once it is read, since a large file's would not fit in memory twice."""
    records, places = [], []
    for k, feature in enumerate(features):
        features[k] = _READ
        places.append(place_of(_point, feature.get("geometry")))
        properties = feature.get("properties", feature.get("attributes"))
        record = _flat(properties) if isinstance(properties, dict) else {}
        if "id" in feature and "id" not in {key.casefold() for key in record}:
            record["id"] = feature["id"]
        records.append(record)
    return layer_table(records, places, crs)


def _crs(document: dict[str, Any]) -> str | None:
    """Find the coordinate system as ArcGIS, or GeoJSON before 2016, gives it. A link to one is not fetched."""
    crs, reference = document.get("crs"), document.get("spatialReference")
    if isinstance(reference, dict):
        return cell_text(reference.get("latestWkid") or reference.get("wkid") or reference.get("wkt")) or None
    properties = crs.get("properties") if isinstance(crs, dict) else None
    if isinstance(properties, dict):
        return cell_text(properties.get("name") or properties.get("code") or properties.get("href")) or None
    return cell_text(crs) or None


def _point(geometry: Any) -> Point:
    try:
        if "x" in geometry:
            return float(geometry["x"]), float(geometry["y"])
        if geometry.get("type") == _POINT:
            return float(geometry["coordinates"][0]), float(geometry["coordinates"][1])
        import shapely

        area = {"type": "MultiPolygon", "coordinates": [[ring] for ring in geometry.get("rings", ())]}
        text = json.dumps(area if "rings" in geometry else geometry)
    except (TypeError, ValueError, LookupError, AttributeError, RecursionError):
        return point_of(None)
    return point_of(shapely.from_geojson(re.sub(r'"(-?\d[\d.eE+-]*)"', r"\1", text), on_invalid="ignore"))
