"""Numbers and lengths of time as they are typed on the page, in its language."""

import re

from ...language import Language, msg
from ...model.sites import LARGEST_NUMBER
from ..findings import quoted
from ..tables.words import plain, words
from .numbers import CellError, Mark, check_range, is_ambiguous, read_number, tidy
from .times import MINUTES_IN

_MINUTES_IN = (
    MINUTES_IN | dict.fromkeys(words("m, د, دقيقه, دقايق"), 1.0) | dict.fromkeys(words("sa, س, 时, 个小时"), 60.0)
)
_A_PART = re.compile(r"(\d[\d., ]*?) ?([^\W\d]+|:|$)\.? ?(?:(?:and|et|y|ve|و) ?)?")


def typed_number(
    text: str, language: Language, least: float = 0.0, most: float = LARGEST_NUMBER, whole: bool = False
) -> float | None:
    """Read a number, or None from a blank. The language decides 1,200 and 1.200, unless `most` rules one out."""
    if not (text := tidy(text.strip().replace("،", ","))):
        return None
    mark: Mark = "," if (language.decimal_mark == "," if most >= 1000 else "," in text) else "."
    if most >= 1000 and is_ambiguous(text) and mark in text and text.endswith("0"):  # Mexico writes 8,000 for 8000.
        raise CellError(msg("{text} is not a plain number. Write only the digits.", text=quoted(text)))
    value, unit = read_number(text, mark)
    if unit and whole:
        raise CellError(msg("{text} is no whole number. Write only the digits.", text=quoted(text)))
    if unit:
        raise CellError(msg("{text} is not a plain number. Write only the digits.", text=quoted(text)))
    return check_range(value, text, least, most, whole)


def typed_minutes(text: str, language: Language, small_is_hours: bool) -> float | None:
    """Read a duration such as 8 h, 7,5 h, 7:30, 7 h 30, 450 min or ٧ س, or None from a blank."""
    if not (text := tidy(text.strip().replace("،", ","))):
        return None
    parts, total, last = _A_PART.findall(text), 0.0, 0.0
    fault = CellError(msg("{text} is no length of time. Write it like 8 h, 7:30 or 450 min.", text=quoted(text)))
    if _A_PART.sub("", text) or len(parts) > 2:
        raise fault
    shown = {msg("{hours} h", hours=""): 60.0, msg("{minutes} min", minutes=""): 1.0}
    sizes = _MINUTES_IN | {plain(language.word(unit)): size for unit, size in shown.items()}
    for digits, unit in parts:
        value = typed_number(digits, language) or 0.0
        usual = 60.0 if not last and small_is_hours and value <= 24 else 1.0
        size = 60.0 if unit == ":" else sizes.get(plain(unit), 0.0) if unit else usual
        if not size or (last and size >= last):
            raise fault
        total, last = total + value * size, size
    return total
