"""GeoJSON points as a table. A row's number is its feature's, counted from 1."""

import json
from typing import Any

from ..model.errors import InputError
from .decode import decode
from .header import distinct, trim
from .table import Exact, Finding, Row, Severity, Table, check_cells, check_shape

_GEOMETRY = {"Point latitude": "#geo+lat", "Point longitude": "#geo+lon"}


def is_json(data: bytes) -> bool:
    return data[:400].translate(None, b"\0\xef\xbb\xbf\xff\xfe").lstrip().startswith(b"{")


def read_features(text: str, **parsing: Any) -> list[dict[str, Any]]:
    """The features of a collection, a lone feature or a bare geometry."""
    check_cells(text.count(",") + 2 * (text.count("{") + text.count("[")))  # Before they are all built in memory.
    try:
        document = json.loads(text, **parsing)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The GeoJSON breaks off or is faulty at {where}. Export it again.") from None
    except (RecursionError, ValueError):
        raise InputError("This is not usable GeoJSON. Export it again.") from None
    if not isinstance(document, dict):
        document = {}
    features = document.get("features")
    if features is None and ("coordinates" in document or "geometries" in document):
        features = [{"geometry": document}]
    elif features is None and "geometry" in document:
        features = [document]
    if not isinstance(features, list) or not features or not all(isinstance(entry, dict) for entry in features):
        raise InputError("This JSON file holds no GeoJSON features. Export the layer as GeoJSON.")
    check_shape(len(features))
    return features


def read_geojson(data: bytes, encoding: str | None) -> Table:
    text, encoding, findings = decode(data, encoding)
    features = read_features(text, parse_float=Exact, parse_int=Exact, parse_constant=str)
    records = []
    for feature in features:
        properties = feature.get("properties")
        record = dict(properties) if isinstance(properties, dict) else {}
        if "id" in feature and "id" not in {key.casefold() for key in record}:
            record["id"] = feature["id"]
        records.append(record)
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_shape(len(records), len(keys))
    rows = [
        Row(number, [*_position(feature.get("geometry")), *(_text(record.get(key)) for key in keys)])
        for number, (feature, record) in enumerate(zip(features, records, strict=True), start=1)
    ]
    findings += (Finding(Severity.NOTICE, "In a GeoJSON file, row 1 is the first feature."),)
    placed = any(row.cells[0] for row in rows)  # Without any geometry, the properties may hold the positions.
    tags = (*(tag * placed for tag in _GEOMETRY.values()), *(key * key.startswith("#") for key in keys))
    headers = distinct([*(name if placed else "" for name in _GEOMETRY), *map(_text, keys)])
    return Table(rows, findings, encoding=encoding, headers=headers, tags=tags)


def _position(geometry: Any) -> tuple[str, str]:
    if not isinstance(geometry, dict):
        return "", ""
    kind, point = geometry.get("type"), geometry.get("coordinates")
    if kind == "MultiPoint" and isinstance(point, list) and len(point) == 1:
        kind, point = "Point", point[0]
    if kind != "Point":
        return (f"a {_text(kind)}, not a point",) * 2
    return (_text(point[1]), _text(point[0])) if isinstance(point, list) and len(point) >= 2 else ("", "")


def _text(value: Any) -> str:
    if value is None or type(value) is Exact:
        return value or ""
    text = value if isinstance(value, str) else "…" if isinstance(value, list | dict) else str(value).lower()
    return trim(text.encode("utf-8", "replace").decode().replace("\0", ""))
