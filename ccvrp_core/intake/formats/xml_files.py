"""KML and GPX. They are read as plain XML: GDAL picks its driver from the content, and some drivers follow links."""

import functools
import html
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring

from ...language import msg
from ...model.errors import InputError
from ...model.sites import Point
from ..cells.codes import point_of
from ..cells.numbers import CellError
from ..findings import Finding, Severity, notice
from ..limits import check_cells
from ..options import ReadOptions
from ..tables.table import Sheet, Table
from .decode import decode
from .layers import layer_table, place_of

IS_OSM = msg("This is an OpenStreetMap extract. Add it as roads, on the Maps page or with --roads.")
_IS_A_PAGE = msg("This is a web page, not a table. Copy the rows from it and paste them.")
_OTHER_KINDS = {
    "html": _IS_A_PAGE,
    "table": _IS_A_PAGE,
    "osm": IS_OSM,
    "workbook": msg("This is an Excel 2003 XML file. Save it as .xlsx."),
}
_HTML_ROW = re.compile(r"<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>\s*</tr>", re.IGNORECASE)


def parse_xml(xml: bytes | str) -> Element:
    """Parse XML and drop the tags' namespaces. Entities are refused, since one could name a file or swell hugely."""
    text = xml if isinstance(xml, str) else decode(xml)[0]
    if "<!ENTITY" in text:
        raise InputError(msg("This XML file defines entities, which are not read. Export it again."))
    check_cells(text.count("<") // 2)
    try:
        root = fromstring(text.lstrip())
    except ParseError as error:
        line, column = error.position
        message = msg(
            "The XML breaks off or is faulty at line {line}, column {column}. Export it again.",
            line=line,
            column=column + 1,
        )
        raise InputError(message) from None
    except ValueError:
        raise InputError(msg("This is not usable XML. Export it again.")) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def xml_layers(data: bytes, options: ReadOptions) -> list[Sheet]:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data)
    text, _, findings = decode(data, options.encoding, declared[1].decode() if declared else None)
    first = re.search(r"<(?:\w+:)?([A-Za-z]\w*)", re.sub(r"<!--.*?-->", "", text[:5000], flags=re.DOTALL))
    kind = first[1] if first else ""
    if kind not in ("kml", "Document", "gpx"):  # untranslated
        other = msg("This is XML, but no KML or GPX. Export the list as CSV.")
        raise InputError(_OTHER_KINDS.get(kind.lower(), other))
    root = parse_xml(text)
    if kind == "gpx":
        return [Sheet("", lambda _: _waypoints(root, findings))]
    if root.find(".//NetworkLink") is not None:
        message = msg(
            "The file links to another, which is not opened. If sites are missing, export them as KML with no link."
        )
        findings += (Finding(Severity.WARNING, message),)
        if root.find(".//Placemark") is None:
            message = msg("This KML only links to another file, which is not opened. Export the places themselves.")
            raise InputError(message)
    layers: dict[str, list[Element]] = {}
    for folder, placemark in _placemarks(root):
        layers.setdefault(folder, []).append(placemark)
    return [Sheet(name, functools.partial(_places, placemarks, findings)) for name, placemarks in layers.items()]


def _waypoints(root: Element, findings: tuple[Finding, ...]) -> Table:
    waypoints = root.findall("wpt")
    if not waypoints:
        message = msg("This GPX file holds no waypoints, and tracks or routes are no sites. Export the waypoints.")
        raise InputError(message)
    if root.find("trk") is not None or root.find("rte") is not None:
        findings += (notice(msg("Only the waypoints are read, and no track or route.")),)
    records = [
        {part.tag: part.text for part in point.iter() if part is not point and not len(part)} for point in waypoints
    ]
    places = [place_of(_first_point, f"{point.get('lon')},{point.get('lat')}") for point in waypoints]
    return layer_table(records, places, findings=findings)


def _placemarks(root: Element) -> Iterator[tuple[str, Element]]:
    waiting = [("", root)]
    while waiting:
        folder, element = waiting.pop()
        if element.tag == "Placemark":  # untranslated
            yield folder or "Places", element  # untranslated
        else:
            name = (element.findtext("name") or "").strip() if element.tag == "Folder" else ""  # untranslated
            waiting += [(name or folder, child) for child in reversed(element)]


def _places(placemarks: list[Element], findings: tuple[Finding, ...], _: bool) -> Table:
    records = []
    for placemark in placemarks:
        description = placemark.findtext("description") or ""
        fields = {html.unescape(name).strip(): html.unescape(value) for name, value in _HTML_ROW.findall(description)}
        record: dict[str, str | None] = {"name": placemark.findtext("name"), **(fields or {"description": description})}
        record |= {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}  # untranslated
        records.append(record | {data.get("name", ""): data.text for data in placemark.iter("SimpleData")})
    places = [place_of(_point_of_placemark, placemark) for placemark in placemarks]
    return layer_table(records, places, findings=findings)


def _point_of_placemark(placemark: Element) -> Point:
    points = [point.findtext("coordinates") or "" for point in placemark.iter("Point")]  # untranslated
    if len(points) == 1:
        return _first_point(points[0])
    import shapely

    shapes = [shapely.Point(_first_point(point)) for point in points]
    for area in placemark.iter("Polygon"):  # untranslated
        rings = [_points(ring.findtext("coordinates") or "") for ring in area.iter("LinearRing")]
        if rings and min(map(len, rings)) > 3:
            shapes.append(shapely.Polygon(rings[0], rings[1:]))
    if not shapes and placemark.find(".//LineString") is not None:
        raise CellError(msg("This is a line, not a point or an area. Give the site's position."))
    return point_of(shapely.GeometryCollection(shapes))


def _first_point(coordinates: str) -> Point:
    return next(iter(_points(coordinates)), None) or point_of(None)


def _points(coordinates: str) -> list[Point]:
    """Read "lon,lat,height lon,lat,height". Return no points if any is damaged."""
    try:
        points = (part.split(",") for part in re.sub(r"\s*,\s*", ",", coordinates).split())
        return [(float(x), float(y)) for x, y, *_ in points]
    except ValueError:
        return []
