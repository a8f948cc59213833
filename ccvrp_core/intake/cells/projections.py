"""Turning positions in other systems into longitude and latitude. pyproj is imported only when one is met."""

import functools
import math
import re
from collections.abc import Iterable
from typing import Any

from ...language import msg
from ...model.errors import InputError
from ...model.sites import Point
from ..findings import Finding, Severity, notice, quoted
from .numbers import CellError

WGS84 = "EPSG:4326"
_CODE = re.compile(r"(?:^|EPSG(?:\D+\d+\.[\d.]+|/0)?\D*)(\d{4,6})\s*$", re.IGNORECASE)
_ZONE = re.compile(
    r"(?:UTM|zone|zona|huso|\s)*(\d{1,2}) ?(north|south|norte|nord|sur|sul|sud|[C-HJ-NP-X])?", re.IGNORECASE
)
NAMES_A_FILE = re.compile(r"EXTENSION|PARAMETERFILE|PROJ[- ]|nadgrids|\+init|\bREMARK", re.IGNORECASE)
"""Matches the parts of a coordinate system's definition that would make PROJ open a file."""
_BAND_S_NORTHINGS = 3_540_000, 4_440_000
_NEAR_ENOUGH_M = 20
_WGS84_RADIUS_M = 6_378_137
_OFF_CENTRE = re.compile("Greek|Israel(?!i)|IG05|Kuwait|Vietnam")
"""Datums that have an ellipsoid like that of WGS 84, but in another place."""


class Projection:
    def __init__(self, definition: str) -> None:
        import pyproj

        pyproj.network.set_network_enabled(False)
        try:
            self._crs: Any = (
                pyproj.CRS(definition) if definition.startswith("EPSG:") else pyproj.CRS.from_wkt(definition)
            )
            if not (self._crs.is_projected or self._crs.is_geographic):
                message = msg("{system} holds no positions on a map. Give another EPSG code.", system=self._crs.name)
                raise InputError(message)
            self._transformer = pyproj.Transformer.from_crs(self._crs, WGS84, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise _unknown(definition) from None
        self.name: str = self._crs.name
        self.in_degrees: bool = self._crs.is_geographic
        self.is_wgs84: bool = self._crs.to_2d().equals(WGS84, ignore_axis_order=True)

    def to_degrees(self, east: float, north: float) -> Point:
        """A result far outside the system's area means that it is the wrong system, or that the axes are swapped."""
        lon, lat = self._transformer.transform(east, north)
        west, south, far_east, far_north = self._area
        across = (lon - west + 10) % 360 <= (far_east - west) % 360 + 20 or far_east - west >= 340
        if not (math.isfinite(lon + lat) and across and south - 10 <= lat <= far_north + 10):
            message = msg(
                "{position} lies outside the area of {system}. Check the system, and that the easting comes first.",
                position=f"{east:.10g}, {north:.10g}",
                system=self.name,
            )
            raise CellError(message)
        return round(lon, 8), round(lat, 8)

    def conversion_finding(self, points: Iterable[Point]) -> Finding:
        """Return a notice that these points were converted, or a warning if the result cannot be relied on."""
        error_m = 0.0 if self._is_tied_to_wgs84 else max(map(self._error_m, points), default=0.0)
        if error_m <= _NEAR_ENOUGH_M:
            return notice(msg("The positions were converted from {system}.", system=self.name))
        if error_m < 100:
            message = msg(
                "The positions may be {metres:g} m off, since the shift from {system} to WGS 84 is only roughly known "
                "there. Check a site that you know on the map, or get the positions in WGS 84.",
                metres=error_m,
                system=self.name,
            )
        else:
            message = msg(
                "The positions may be hundreds of metres off, since no good shift from {system} to WGS 84 "
                "is known there. Check a site that you know on the map, or get the positions in WGS 84.",
                system=self.name,
            )
        return Finding(Severity.WARNING, message)

    def _error_m(self, point: Point) -> float:
        """Where a datum has shifts for several regions, PROJ states an accuracy only once it has picked one."""
        operation = self._transformer
        if operation.name == "unknown":
            operation.transform(*point)
            operation = operation.get_last_used_operation()
        return operation.accuracy if operation.accuracy >= 0 else math.inf

    @functools.cached_property
    def _is_tied_to_wgs84(self) -> bool:
        """A modern datum is within a few metres with no shift at all, and a definition may bring its own shift."""
        crs = self._crs.to_2d()
        if crs.is_bound and any(crs.coordinate_operation.towgs84):
            return True
        return abs(crs.ellipsoid.semi_major_metre - _WGS84_RADIUS_M) <= 1 and not _OFF_CENTRE.search(crs.datum.name)

    @functools.cached_property
    def _area(self) -> tuple[float, float, float, float]:
        return self._crs.area_of_use.bounds if self._crs.area_of_use else (-180.0, -90.0, 180.0, 90.0)


@functools.lru_cache(maxsize=130)
def projection(name: str) -> Projection:
    """Find a system by its EPSG code, however that is written, or by a definition in WKT that names no file."""
    if "[" in name and not NAMES_A_FILE.search(name):
        return Projection(name)
    if not (code := epsg_code(name)):
        raise _unknown(name)
    return Projection(code)


def _unknown(system: str) -> InputError:
    return InputError(
        msg("The coordinate system {system} is unknown. Give its EPSG code, such as EPSG:32637.", system=quoted(system))
    )


def epsg_code(name: str) -> str | None:
    if re.search(r"CRS:?84$|^WGS ?84$", name.strip(), re.IGNORECASE):
        return WGS84
    found = _CODE.search(name.strip()[:200])
    return f"EPSG:{found[1]}" if found else None


def from_utm(zone: str, east: float, north: float) -> Point:
    """The letter after a zone is its hemisphere or its band of latitude. S may be either; the northing tells which."""
    found = _ZONE.fullmatch(zone.strip())
    if not found or not found[2] or not 1 <= int(found[1]) <= 60:
        raise CellError(
            msg("{zone} is not a UTM zone with its hemisphere, such as 37N or 18 south. Add it.", zone=quoted(zone))
        )
    number, letter = int(found[1]), found[2].upper()
    southern = letter < "N" or letter in ("S", "SOUTH", "SUR", "SUL", "SUD")
    if letter == "S" and _BAND_S_NORTHINGS[0] <= north <= _BAND_S_NORTHINGS[1]:
        if 18 <= number <= 21:  # Only here is there land that far south.
            message = msg(
                "{zone} may be the band S or the south. Write {number}N or {number} south.",
                zone=quoted(zone),
                number=number,
            )
            raise CellError(message)
        southern = False
    return projection(f"EPSG:{(32700 if southern else 32600) + number}").to_degrees(east, north)
