"""Latitudes and longitudes as people and survey tools write them."""

import math
import re
import unicodedata
from typing import Literal

from ...language import msg, sentences
from ..findings import quoted
from .numbers import CellError

Axis = Literal["lat", "lon"]

_LOOKALIKES = {"-": "−–", ".": "٫", "°": "ºª˚度", "'": "´′’分", '"': "″”秒"}
_SIGNS = str.maketrans({other: sign for sign, others in _LOOKALIKES.items() for other in others})
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"""([NSEWO])?\ ?([-+])?({_NUMBER})(?:[°:\ ]+({_NUMBER})(?:[':\ ]+({_NUMBER}))?)?[°'"\ ]*([NSEWO])?""",
    re.IGNORECASE | re.VERBOSE,
)
_WITH_A_LETTER = re.compile(r"(\d{1,3}\.\d+) ([NSEW])")
_HYPHENS = re.compile(r"([NSEW] ?)?(\d{1,3})-(\d\d?)(?:-(\d\d?))?([.,]\d+)?( ?[NSEW])?", re.IGNORECASE)
_RUN_TOGETHER = {
    axis: re.compile(rf"([NSEW] ?)?(\d{{{digits}}})(\d\d)(\d\d)?([.,]\d+)?( ?[NSEW])?", re.IGNORECASE)
    for axis, digits in (("lat", 2), ("lon", 3))
}
_HEMISPHERES = {"lat": "NS", "lon": "EWO"}  # O is for ouest and oeste.
_LETTERS = {
    letter: re.compile(rf"(?<![^\W\d])(?:{names})(?![^\W\d])", re.IGNORECASE)
    for letter, names in {
        "N": "north|nord|norte|LU|北[緯纬]",
        "S": "south|sud|sur|sul|LS|南[緯纬]",
        "E": "east|este?|leste|BT|[東东][経经經]",
        "W": "west|ouest|oeste|ovest|BB|西[経经經]",
    }.items()
}
_BLANK = {
    "lat": msg("The latitude is blank. Give the site's position."),
    "lon": msg("The longitude is blank. Give the site's position."),
}


def read_degrees(cell: str, axis: Axis) -> float:
    """Read degrees such as 23.97, 23,97, 23.97 N or 23°58'12"N. The range is not checked here."""
    if cell[-1:] in _HEMISPHERES[axis] and (lettered := _WITH_A_LETTER.fullmatch(cell)):  # A fast path.
        return -float(lettered[1]) if lettered[2] in "SW" else float(lettered[1])
    try:
        if math.isfinite(value := float(cell.replace(",", "."))) and "_" not in cell:
            return value
    except ValueError:
        pass
    if not cell:
        raise CellError(_BLANK[axis])
    found = _ANGLE.fullmatch(_with_spaces(_tidy(cell), axis))
    if found:
        before, sign, *parts, after = found.groups()
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
        whole = (not parts[1] or degrees.is_integer()) and (not parts[2] or minutes.is_integer())
        letter = (before or after or "").upper()
        if letter and letter not in _HEMISPHERES[axis]:
            raise CellError(sentences(_not_one(cell, axis), msg("Check whether the two columns are swapped.")))
        is_signed_twice = (before and after) or (sign == "-" and letter in ("N", "E"))
        if whole and minutes < 60 and seconds <= 60 and not is_signed_twice:
            return (-1 if sign == "-" or letter in ("S", "W", "O") else 1) * (degrees + minutes / 60 + seconds / 3600)
    raise CellError(sentences(_not_one(cell, axis), msg("Write degrees, such as 23.97 or 23°58'12\"N.")))


def _not_one(cell: str, axis: Axis) -> str:
    if axis == "lat":
        return msg("{text} is not a latitude.", text=quoted(cell))
    return msg("{text} is not a longitude.", text=quoted(cell))


def _with_spaces(text: str, axis: Axis) -> str:
    """Space out 37-35.08N and 373505N, as pilots write them. Without a letter, either could be something else."""
    found = _HYPHENS.fullmatch(text) or _RUN_TOGETHER[axis].fullmatch(text)
    if not found or not (found[1] or found[6]):
        return text
    before, *parts, decimals, after = found.groups("")
    return f"{before.strip()}{' '.join(filter(None, parts))}{decimals}{after}"


def split_position(cell: str) -> tuple[str, str]:
    """Split "lat lon altitude accuracy" or "lat, lon" into the latitude and the longitude."""
    if not cell:
        raise CellError(msg("The position is blank. Give the site's latitude and longitude."))
    text = _tidy(cell).strip("()[] ")
    parts = re.split(r" ?[;/] ?|, ", text)
    if len(parts) == 1 and re.search("[NS]", text):
        cut = r" (?=[EWO])" if text[0] in "NSEWO" else r"(?<=[NS])[ ,]*(?=\d)"
        parts = re.split(cut, text)
    if len(parts) == 1:
        parts = text.split(" " if " " in text else "," if "." in text else ";")
    if not 2 <= len(parts) <= 4:
        raise CellError(
            msg("{text} is not a position. Write latitude and longitude, such as 18.54, -72.33.", text=quoted(cell))
        )
    return parts[0], parts[1]


def read_position(cell: str) -> tuple[float, float]:
    """Return the longitude and the latitude of a cell that has the latitude first."""
    lat, lon = split_position(cell)
    point = read_degrees(lon, "lon"), read_degrees(lat, "lat")
    if abs(point[0]) > 180 or abs(point[1]) > 90:
        raise CellError(
            msg("{text} is not on the globe. Write latitude and longitude, such as 18.54, -72.33.", text=quoted(cell))
        )
    return point


def _tidy(cell: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", cell[:200].translate(_SIGNS)).split())
    for letter, names in _LETTERS.items() if re.search(r"[^\W\d]{2}", text) else ():
        text = names.sub(letter, text)
    return text
