"""Weights, lengths, speeds and durations as mappers write them. What cannot be read is no limit."""

import math
import re

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_TONNES = {
    "": 1.0,
    "t": 1.0,
    "ton": 1.0,
    "tonne": 1.0,
    "kg": 1e-3,
    "lb": 0.45359237e-3,
    "st": 0.90718474,
    "lt": 1.016047,
}
_METRES = {"": 1.0, "m": 1.0, "meter": 1.0, "metre": 1.0, "cm": 0.01, "mm": 0.001}
_KMH = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "mph": 1.609344, "knot": 1.852}
_FEET = re.compile(rf"{_NUMBER} ?(?:'|′|’|ft|feet) ?(?:{_NUMBER} ?(?:\"|″|''|in|inches)?)?")
_ISO_DURATION = re.compile(r"PT(?:(\d+)H)?(?:(\d+)M)?(?:\d+S)?")


def tonnes(text: str) -> float:
    return _least(re.sub(r"(?<=\d),(?=\d{3}\b)", "", text), _TONNES)


def metres(text: str) -> float:
    if found := _FEET.fullmatch(text.strip()):
        return 0.3048 * _number(found[1]) + 0.0254 * _number(found[2] or "0") or math.inf
    return _least(text, _METRES)


def kmh(text: str) -> float:
    return 5.0 if text == "walk" else _least(text, _KMH)


def minutes(text: str) -> float | None:
    """Read a duration such as 45, 1:30, 01:30:00 or PT1H30M."""
    if found := _ISO_DURATION.fullmatch(text) or re.fullmatch(r"(?:(\d+):)?(\d+)(?::\d\d)?(?: ?min)?", text):
        return 60 * int(found[1] or 0) + int(found[2] or 0) or None
    return None


def _least(text: str, factors: dict[str, float]) -> float:
    """Return the lowest of the values in a tag, which may have one for each lane."""
    values = [math.inf]
    for part in re.split("[;|]", text.casefold()):
        found = re.fullmatch(rf"\s*{_NUMBER} ?([a-z/]*)\.?\s*", part)
        factor = found and factors.get(found[2], factors.get(found[2].removesuffix("s")))
        if found and factor and _number(found[1]) > 0:
            values.append(_number(found[1]) * factor)
    return min(values)


def _number(digits: str) -> float:
    return float(digits.replace(",", "."))
