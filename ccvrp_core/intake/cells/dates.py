"""Days as lists give them, where only their order counts: 2023-02-17, 17/02/23, 17 févr. 2023, Feb-23 or 44974."""

import datetime
import functools
import re
from collections.abc import Collection, Iterator

from babel.dates import get_month_names

from ..tables.words import plain
from .numbers import tidy
from .times import read_clock

_LANGUAGES = "en", "fr", "es", "pt", "it", "tr", "id", "uk", "ar"
_TIME = re.compile(r"[ T,]+(\d\d?:\d\d(?::\d\d)?)(?:\.\d+)?( ?[ap]m)? ?(?:Z|UTC|[-+]\d\d:?\d\d)?$", re.IGNORECASE)
_IN_NUMBERS = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})")
_YEAR_FIRST = re.compile(r"((?:19|20)\d\d)[-/年]?([01]\d|(?<=\D)\d)(?:月?([0-3]\d|(?<=月)\d)日?|月)?")
_SERIAL = re.compile(r"[45]\d{4}(\.\d+)?")
_SERIAL_ZERO = datetime.datetime(1899, 12, 30)

Moments = dict[str, datetime.datetime]


def ways_to_read(cells: Collection[str], serials: bool = False) -> dict[str, Moments]:
    """Map each order of day and month that fits all cells to their moments. `serials` admits 44974 as a date."""
    ways = {}
    for order in ("day-first", "month-first"):
        moments: Moments = {}
        for cell in cells:
            if (moment := _moment(tidy(cell), order == "day-first", serials)) is None:
                break
            moments[cell] = moment
        else:
            ways[order] = moments
    return ways if cells else {}


def _moment(cell: str, day_first: bool, serials: bool) -> datetime.datetime | None:
    if serials and _SERIAL.fullmatch(cell):
        return _SERIAL_ZERO + datetime.timedelta(days=float(cell))
    minutes = 0.0
    if time := _TIME.search(cell):
        cell, minutes = cell[: time.start()], read_clock(time[1] + (time[2] or "")) or 0.0
    for year, month, day in _days(cell, day_first):
        try:
            midnight = datetime.datetime(year + 2000 * (year < 100), month, day)
        except ValueError:
            return None
        return midnight + datetime.timedelta(minutes=minutes) if 1900 < midnight.year < 2200 else None
    return None


def _days(cell: str, day_first: bool) -> Iterator[tuple[int, int, int]]:
    """Yield the cell's year, month and day, if it has them. A month alone stands for its first day."""
    if found := _IN_NUMBERS.fullmatch(cell):
        first, second, third = int(found[1]), int(found[3]), int(found[4])
        day, month = (first, second) if day_first else (second, first)
        yield (first, second, third) if len(found[1]) == 4 else (third, month, day)
    elif found := _YEAR_FIRST.fullmatch(cell):
        if found[3] or not cell.isdecimal():
            yield int(found[1]), int(found[2]), int(found[3] or 1)
    elif len(cell) < 30 and 1 <= len(numbers := re.findall(r"\d+", cell)) <= 2:
        names = [word for word in plain(re.sub(r"\d+(st|nd|rd|th|er)?", " ", cell)).split() if word not in ("de", "of")]
        if len(names) == 1 and names[0] in _months():
            year, day = (numbers[0], numbers[-1]) if len(numbers[0]) == 4 else (numbers[-1], numbers[0])
            yield int(year), _months()[names[0]], int(day) if len(numbers) == 2 else 1


def period_of(cell: str) -> tuple[int, int] | None:
    """Return the year (or 0) and the number of a period such as R12, March, Q4 2025 or 2025-W52."""
    numbers = [int(number) for number in re.findall(r"\d{1,9}", cell)]
    years = [number for number in numbers if 1990 <= number <= 2200]
    others = [_months()[word] for word in plain(cell).split() if word in _months()]
    others += [number for number in numbers if number not in years]
    return (max(years, default=0), others[-1] if others else 0) if years or others else None


@functools.cache
def _months() -> dict[str, int]:
    return {"sept": 9} | {
        plain(name): month
        for language in reversed(_LANGUAGES)
        for width in ("wide", "abbreviated")
        for month, name in get_month_names(width, locale=language).items()
    }
