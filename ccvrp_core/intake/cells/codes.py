"""Positions that are more than two numbers: map links, Plus Codes, MGRS, UTM and WKT. No link is ever opened."""

import math
import re
import warnings
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote

import numpy as np

from ...language import msg
from ...model.frame import KM_A_DEGREE
from ...model.sites import Point
from ..findings import quoted
from .numbers import CellError
from .projections import from_utm

_PLUS_DIGITS = "23456789CFGHJMPQRVWX"
_PLUS_CODE = re.compile(rf"([{_PLUS_DIGITS}0]{{4,8}})\+([{_PLUS_DIGITS}]*)(?:[ ,].*)?", re.IGNORECASE)
_MGRS = re.compile(r"(\d{1,2}) ?([C-HJ-NP-X]) ?([A-HJ-NP-Z][A-HJ-NP-V]) ?(\d+) ?(\d*)", re.IGNORECASE)
_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_UTM = re.compile(
    r"(\d{1,2} ?[A-Z])[ ,;]+(\d{6}(?:\.\d+)?) ?(?:m? ?E)?[ ,;]+(\d{1,7}(?:\.\d+)?) ?(?:m? ?N)?", re.IGNORECASE
)
_WKT = re.compile(
    r"(?:SRID=4326;)?((?:MULTI)?(?:POINT|POLYGON|LINESTRING) ?[ZM]{0,2} ?\(.*)", re.IGNORECASE | re.DOTALL
)
_LINK = re.compile(r"geo:|https?://|www\.|maps\.|goo\.gl/", re.IGNORECASE)
_HOST = re.compile(r"(?:https?://)?([^/?#]+)")
_DEGREES = r"(-?\d{1,3}(?:\.\d+)?)"
_PAIR = rf"{_DEGREES},[ +]*{_DEGREES}"
# By host, patterns for a link's latitude and longitude. Those of a marker come first, and the view's middle last.
_IN_LINKS = {
    "google": (
        rf"!3d{_DEGREES}!4d{_DEGREES}(?!.*!3d)",
        rf"[?&](?:q|query|destination|daddr)=(?:loc:)?{_PAIR}",
        rf"/(?:place|search)/{_PAIR}",
        rf"^(?!.*/dir/).*(?:@|[?&]ll=){_PAIR}",
    ),
    "openstreetmap|osm": (rf"mlat={_DEGREES}&mlon={_DEGREES}", rf"map=[\d.]+/{_DEGREES}/{_DEGREES}"),
    "apple|waze": (rf"[?&](?:coordinate|q|daddr|ll)={_PAIR}",),
    "bing": (rf"[?&]cp={_DEGREES}~{_DEGREES}",),
    "geo": (rf"[?&]q={_PAIR}", rf"^geo:{_PAIR}"),
}

# mgrs only warns of what `_is_in_band` refuses. The filter stays, since all threads share the filters.
warnings.filterwarnings("ignore", ".*Latitude Warning", RuntimeWarning, re.escape(__name__))


class Inside(tuple[float, float]):
    """A point that stands for an area. Its `size` is in the square of the point's own units."""

    size: float

    def __new__(cls, point: Point, size: float) -> "Inside":  # untranslated
        inside = super().__new__(cls, point)
        inside.size = size
        return inside

    def km2(self, to_degrees: Callable[[float, float], Point] = lambda x, y: (x, y)) -> float:
        """Measure a square of this size at the point, to three digits. Return 0 if that cannot be done."""
        (x, y), half = self, math.sqrt(self.size) / 2
        try:
            west, east, south, north = (
                to_degrees(*p) for p in ((x - half, y), (x + half, y), (x, y - half), (x, y + half))
            )
        except CellError:
            return 0.0
        degrees = abs((east[0] - west[0]) * (north[1] - south[1]) - (east[1] - west[1]) * (north[0] - south[0]))
        km2 = degrees * KM_A_DEGREE**2 * abs(math.cos(math.radians(west[1])))
        return float(f"{km2:.3g}") if km2 < 1e9 else 0.0


def is_code(cell: str) -> bool:
    """Tell whether a cell is surely a map link, a Plus Code, an MGRS or UTM reference, or WKT."""
    is_map_link = _LINK.match(cell) and re.search(r"^geo:|maps|openstreetmap|plus\.codes|waze", cell, re.IGNORECASE)
    is_mgrs = (found := _MGRS.fullmatch(cell)) and len(found[4] + found[5]) >= 6
    is_plus_code = (found := _PLUS_CODE.fullmatch(cell)) and not found[1].isdecimal()
    return bool(is_map_link or is_mgrs or is_plus_code or _UTM.fullmatch(cell) or _WKT.match(cell))


def read_code(cell: str) -> Point | None:
    """Return the longitude and latitude in a link or a code, or None if the cell is neither."""
    if _LINK.match(cell):
        return _from_link(cell)
    if found := _PLUS_CODE.fullmatch(cell):
        return _from_plus_code(cell, found[1].upper(), found[2].upper())
    if found := _MGRS.fullmatch(cell):
        return _from_mgrs(cell, found)
    if found := _UTM.fullmatch(cell):
        return from_utm(found[1], float(found[2]), float(found[3]))
    if found := _WKT.match(cell):
        import shapely

        with np.errstate(all="ignore"):
            return point_of(shapely.from_wkt(found[1], on_invalid="ignore"))
    return None


def point_of(shape: Any) -> Point:
    """Return a shapely point's position, or a point inside an area. An area's centre may lie outside it."""
    import shapely

    if shape is None or shape.is_empty:
        raise CellError(msg("The geometry is missing or damaged. Give the site's position."))
    parts = list(shapely.get_parts(shape))
    points = [part for part in parts if isinstance(part, shapely.Point)]
    areas = [part for part in parts if isinstance(part, shapely.Polygon)]
    if len(points) != 1 and not areas:
        raise CellError(
            msg("This is a {geometry}, not a point or an area. Give the site's position.", geometry=shape.geom_type)
        )
    try:
        if len(points) == 1:
            return points[0].x, points[0].y
        with np.errstate(all="ignore"):
            point = max(areas, key=lambda area: area.area).representative_point()
            return Inside((point.x, point.y), sum(area.area for area in areas))
    except shapely.errors.ShapelyError:
        raise CellError(msg("The area's outline is damaged. Give the site's position.")) from None


def _from_link(cell: str) -> Point:
    link = unquote(cell[:2000])
    found = _HOST.match(link)
    host = "geo" if link.lower().startswith("geo:") else found[1].lower() if found else ""
    if host == "plus.codes" and (point := _PLUS_CODE.fullmatch(link.rpartition("/")[2])):
        return _from_plus_code(cell, point[1].upper(), point[2].upper())
    for hosts, patterns in _IN_LINKS.items():
        for pattern in patterns if re.search(rf"\b({hosts})\b", host) else ():
            if found := re.search(pattern, link):
                return float(found[2]), float(found[1])
    message = msg(
        "{text} holds no position that can be read: a short link or a place's name needs the "
        "internet. Open it, and copy the latitude and longitude.",
        text=quoted(cell),
    )
    raise CellError(message)


def _from_plus_code(cell: str, first: str, last: str) -> Point:
    """Return the middle of the code's cell. Five pairs of digits count in base 20, and later ones split 4 by 5."""
    if len(first) < 8:
        message = msg(
            "{text} is a short Plus Code, which fits many places. Give the full one, with 8 letters before the +.",
            text=quoted(cell),
        )
        raise CellError(message)
    if "0" in first or len(last) == 1 or first[0] not in _PLUS_DIGITS[:9] or first[1] not in _PLUS_DIGITS[:18]:
        raise CellError(msg("{text} is no full Plus Code of a site. Copy it again.", text=quoted(cell)))
    digits = [_PLUS_DIGITS.index(letter) for letter in (first + last)[:15]]
    lat, lon, height, width = -90.0, -180.0, 400.0, 400.0
    for row, column in zip(digits[0:10:2], digits[1:10:2], strict=True):
        height, width = height / 20, width / 20
        lat, lon = lat + row * height, lon + column * width
    for digit in digits[10:]:
        height, width = height / 5, width / 4
        lat, lon = lat + digit // 4 * height, lon + digit % 4 * width
    return round(lon + width / 2, 8), round(lat + height / 2, 8)


def _from_mgrs(cell: str, found: re.Match[str]) -> Point:
    import mgrs

    digits = found[4] + found[5]
    fault = CellError(
        msg("{text} is no MGRS reference of a site, such as 37S CB 16330 61224. Copy it again.", text=quoted(cell))
    )
    if len(digits) not in (4, 6, 8, 10) or len(found[5]) not in (0, len(found[4])) or not cell.isascii():
        raise fault
    try:
        lat, lon = mgrs.MGRS().toLatLon(f"{int(found[1]):02}{found[2]}{found[3]}{digits}".upper())
    except (mgrs.core.MGRSError, Warning):
        raise fault from None
    if not _is_in_band(lat, found[2].upper(), leeway=0.1 ** (len(digits) // 2)):
        raise fault
    return round(lon, 8), round(lat, 8)


def _is_in_band(lat: float, band: str, leeway: float) -> bool:
    """Bands are 8° high, but the two outermost reach further. A reference's cell may straddle a border by `leeway`."""
    south = 8 * _BANDS.index(band) - 80
    return (-80.5 if band == "C" else south) - leeway <= lat <= (84.5 if band == "X" else south + 8) + leeway
