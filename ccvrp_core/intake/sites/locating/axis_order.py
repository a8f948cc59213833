"""Which comes first where one cell holds both latitude and longitude."""

import contextlib
import re
from statistics import median

from ....geo.towns import whereabouts
from ....language import msg
from ...cells.degrees import split_position
from ...cells.numbers import CellError
from ...findings import Choice, quoted
from ...tables.checked import CheckedTable
from ...tables.qualifiers import header_words
from ..site_columns import LATITUDE, LONGITUDE

_SAMPLE = 200
_LON_FIRST = LONGITUDE | {"x", "lonlat", "lnglat"}
_LAT_FIRST = LATITUDE | {"y", "latlon", "latlng", "geolocation"}  # The last is KoboToolbox's.


def is_longitude_first(checked: CheckedTable) -> bool:
    """Decide by the user's answer, else the header, else the cells. Programs write both orders in square brackets."""
    header = checked.header("position")
    if answer := checked.options.answers.get("order"):
        return answer == "lon-lat"
    if named := [word for word in header_words(header) if word in _LON_FIRST | _LAT_FIRST]:
        return named[0] in _LON_FIRST
    by_its_words = re.search("[经經経]度?[纬緯]", header)
    cells = [cell for cell in checked.cells("position") if by_its_words or cell.startswith("[")][:_SAMPLE]
    if not (pairs := _pairs(cells)):
        return bool(by_its_words)
    first, second = (median(numbers) for numbers in zip(*pairs, strict=True))
    if abs(second) > 90:
        return False
    if abs(first) > 90 or by_its_words:
        checked.note("position", msg("Read with the longitude first."))
        return True
    lon_lat = Choice.answer(msg("Longitude first: {where}", where=whereabouts([(first, second)])), "order", "lon-lat")
    lat_lon = Choice.answer(msg("Latitude first: {where}", where=whereabouts([(second, first)])), "order", "lat-lon")
    message = msg("Which comes first in {cell}, the longitude or the latitude?", cell=quoted(cells[0]))
    checked.ask(header, message, lon_lat, lat_lon)
    return False


def _pairs(cells: list[str]) -> list[tuple[float, float]]:
    pairs = []
    for cell in cells:
        with contextlib.suppress(CellError, ValueError):
            first, second = (float(half.replace(",", ".").rstrip("°")) for half in split_position(cell))
            pairs += [(first, second)] if abs(first) <= 360 and abs(second) <= 360 else []
    return pairs
