"""Numbers as people write them: 1,200.5, 1.200,5, 1 200, ١٢, 12 kg, 0:45."""

import datetime
import itertools
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from ..model.sites import LARGEST_NUMBER
from .table import Exact, quoted

Mark = Literal[".", ","]

_SIGNS = str.maketrans({"−": "-", "–": "-", "٫": ".", "٬": " ", "’": " ", "'": " "})
_WITH_UNIT = re.compile(r"([-+]?[\d.,][\d., ]*(?:[eE][-+]?\d+)?) ?([^\W\d_][^\W\d]{0,11}[23]?\.?)?")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([., ])\d{2,3}(?=\1))*[., ]\d{3}")
_CLOCK = re.compile(r"(\d{1,4})[:h]([0-5]\d)(?::([0-5]\d))?(?: ?([ap])\.?m\.?)?", re.IGNORECASE)
_MINUTES_IN = {
    **dict.fromkeys(
        ("", "min", "mins", "minute", "minutes", "minutos", "mn", "dk", "dakika", "分", "分钟", "分鐘"), 1.0
    ),
    **dict.fromkeys(
        (
            "h",
            "hr",
            "hrs",
            "hour",
            "hours",
            "heures",
            "horas",
            "saat",
            "heure",
            "hora",
            "ساعة",
            "ساعات",
            "小时",
            "小時",
        ),
        60.0,
    ),
    **dict.fromkeys(("d", "day", "days", "jour", "jours", "días", "gün", "يوم", "أيام", "天"), 1440.0),
    **dict.fromkeys(("s", "sec", "secs", "seconds", "secondes", "segundos", "秒"), 1 / 60),
}


class CellError(ValueError):
    """A cell cannot be read. The message gives the value and the remedy; the caller knows the place."""


def tidy(cell: str) -> str:
    if cell.isascii() and "'" not in cell:
        return cell
    return unicodedata.normalize("NFKC", cell).translate(_SIGNS).strip()


def decimal_mark(cells: Iterable[str], grouping: bool = True) -> Mark | None:
    """The decimal mark that the cells prove, or None if they prove neither or both.

    Without `grouping` the values are known to be small, as degrees are, so that any mark in them is a decimal one.
    """
    proven: set[Mark] = set()
    for cell in set(itertools.islice(cells, None if grouping else 2000)):
        if type(cell) is Exact or ("." not in cell and "," not in cell):
            continue
        found = _WITH_UNIT.fullmatch(tidy(cell))
        if found and not (grouping and _AMBIGUOUS.fullmatch(found[1].strip())):
            proven.add(_own_mark(found[1].strip()))
    return proven.pop() if len(proven) == 1 else None


def is_ambiguous(cell: str) -> bool:
    """Whether it is like 1,200 or 1.200."""
    return type(cell) is not Exact and _AMBIGUOUS.fullmatch(cell) is not None


def _own_mark(digits: str) -> Mark:
    """The last mark is the decimal one, unless it is repeated."""
    last: Mark = "," if digits.rfind(",") > digits.rfind(".") else "."
    return last if digits.count(last) == 1 else "." if last == "," else ","


def read_number(cell: str, mark: Mark | None) -> tuple[float, str]:
    """The value and the unit written after it. `mark` decides what 1,200 and 1.200 are."""
    if type(cell) is Exact or (cell.isdecimal() and len(cell) < 13):
        return _bounded(float(cell), cell), ""
    if mark and len(cell) < 13 and cell.replace(mark, "", 1).isdecimal():
        return float(cell.replace(",", ".")), ""
    found = _WITH_UNIT.fullmatch(tidy(cell)) if len(cell) < 60 else None
    if not found:
        raise CellError(f"{quoted(cell)} is not a number. Write it in digits, such as 12.5.")
    digits, unit = found[1].strip(), found[2] or ""
    if not _AMBIGUOUS.fullmatch(digits):
        mark = _own_mark(digits) if "," in digits or "." in digits else "."
    elif mark is None:
        small, large = digits.replace(",", ".").rstrip("0").rstrip("."), digits.replace(",", "").replace(".", "")
        raise CellError(
            f"{quoted(cell)} could be {small} or {large}. Write one of those, or say which decimal mark the file uses."
        )
    whole, _, fraction = digits.partition(mark)
    if re.search("[., ]", whole) and _GROUPED.fullmatch(whole):
        whole = re.sub("[., ]", "", whole)
    try:
        value = float(f"{whole}.{fraction}" if fraction else whole)
    except ValueError:
        raise CellError(f"{quoted(cell)} is not a number. Write it in digits, such as 12.5.") from None
    return _bounded(value, cell), unit.rstrip(".")


def _bounded(value: float, cell: str) -> float:
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise CellError(f"{quoted(cell)} is too large to be meant. Check the value.")
    return value


def read_clock(cell: str) -> float | None:
    """The minutes in 0:45, 14:35, 14h35 or 2:35 pm; None for anything else."""
    found = _CLOCK.fullmatch(tidy(cell))
    if not found:
        return None
    hours = int(found[1]) % 12 + 12 * (found[4].lower() == "p") if found[4] else int(found[1])
    return 60 * hours + int(found[2]) + int(found[3] or 0) / 60


def minutes_after(cell: str, departure: datetime.time | None) -> float:
    """From the departure to a clock time. One that is earlier by the clock means the next day, if that is soon."""
    if departure is None:
        raise CellError(f"{quoted(cell)} is a clock time. Set the departure time, or give minutes from departure.")
    clock = read_clock(cell) or 0.0
    after = clock - 60 * departure.hour - departure.minute
    if clock > 1440 or -720 < after < 0:
        raise CellError(f"{quoted(cell)} is no time of day after the departure at {departure:%H:%M}. Give minutes.")
    return after if after >= 0 else after + 1440


def minutes_in(remark: str) -> float:
    """The minutes in the unit that a header's remark names, as in "(in hours)"; 1 if it names none."""
    words = re.findall(r"[^\W\d_]+", remark.casefold())
    return next((_MINUTES_IN[word] for word in words if word in _MINUTES_IN), 1.0)


def read_minutes(cell: str, mark: Mark | None, remark: str = "") -> float:
    """A duration, in the cell's own unit, else the one in its header's `remark`, else minutes."""
    if not cell.replace(".", "").replace(",", "").isdecimal() and (clock := read_clock(cell)) is not None:
        return clock / 60 if remark.casefold().startswith("m") and ":s" in remark.casefold() else clock
    value, unit = read_number(cell, mark)
    if unit.casefold() not in _MINUTES_IN:
        raise CellError(f"{quoted(cell)} is not a time. Give minutes, such as 15.")
    return value * (_MINUTES_IN[unit.casefold()] if unit else minutes_in(remark) if remark else 1.0)
