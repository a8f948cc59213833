"""Numbers as people write them: 1,200.5, 1.200,5, 1 200, ١٢, 12 kg."""

import itertools
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from ...language import msg
from ...model.sites import LARGEST_NUMBER
from ..findings import quoted
from ..tables.table import Exact

Mark = Literal[".", ","]

_SIGNS = str.maketrans({"−": "-", "–": "-", "٫": ".", "٬": " ", "’": " ", "'": " "})
_WITH_UNIT = re.compile(r"([-+]?[\d.,][\d., ]*(?:[eE][-+]?\d+)?) ?([^\W\d_][^\W\d]{0,11}[23]?\.?)?")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([., ])\d{2,3}(?=\1))*[., ]\d{3}")


class CellError(ValueError):
    """A cell cannot be read. The message gives the value and the remedy; the caller knows the place."""


def tidy(cell: str) -> str:
    if cell.isascii() and "'" not in cell:
        return cell
    return western_digits(unicodedata.normalize("NFKC", cell).translate(_SIGNS).strip())


def western_digits(text: str) -> str:
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def decimal_mark(cells: Iterable[str], grouping: bool = True) -> Mark | None:
    """Return the one decimal mark that the cells prove, or None. Without `grouping`, any mark is a decimal one."""
    proven: set[Mark] = set()
    for cell in set(itertools.islice(cells, None if grouping else 2000)):
        if type(cell) is Exact or ("." not in cell and "," not in cell):
            continue
        found = _WITH_UNIT.fullmatch(tidy(cell))
        if found and not (grouping and _AMBIGUOUS.fullmatch(found[1].strip())):
            proven.add(_evident_mark(found[1].strip()))
    return proven.pop() if len(proven) == 1 else None


def is_ambiguous(cell: str) -> bool:
    """Tell whether the cell's mark may be a decimal or a thousands mark, as in 1,200 or 1.200."""
    return type(cell) is not Exact and _AMBIGUOUS.fullmatch(cell) is not None


def _evident_mark(digits: str) -> Mark:
    """The last mark is the decimal one, unless it is repeated."""
    last: Mark = "," if digits.rfind(",") > digits.rfind(".") else "."
    return last if digits.count(last) == 1 else "." if last == "," else ","


def read_number(cell: str, mark: Mark | None) -> tuple[float, str]:
    """Return the value and the unit written after it. `mark` decides what 1,200 and 1.200 are."""
    if type(cell) is Exact or (cell.isdecimal() and len(cell) < 13):
        return _bounded(float(cell), cell), ""
    if mark and len(cell) < 13 and cell.replace(mark, "", 1).isdecimal():
        return float(cell.replace(",", ".")), ""
    found = _WITH_UNIT.fullmatch(tidy(cell)) if len(cell) < 60 else None
    if not found:
        raise CellError(msg("{text} is not a number. Write it in digits, such as 12.5.", text=quoted(cell)))
    digits, unit = found[1].strip(), found[2] or ""
    if not _AMBIGUOUS.fullmatch(digits):
        mark = _evident_mark(digits) if "," in digits or "." in digits else "."
    elif mark is None:
        small, large = digits.replace(",", ".").rstrip("0").rstrip("."), digits.replace(",", "").replace(".", "")
        message = msg(
            "{text} could be {small} or {large}. Write one of those, or say which decimal mark the file uses.",
            text=quoted(cell),
            small=small,
            large=large,
        )
        raise CellError(message)
    whole, _, fraction = digits.partition(mark)
    if re.search("[., ]", whole) and _GROUPED.fullmatch(whole):
        whole = re.sub("[., ]", "", whole)
    try:
        value = float(f"{whole}.{fraction}" if fraction else whole)
    except ValueError:
        raise CellError(msg("{text} is not a number. Write it in digits, such as 12.5.", text=quoted(cell))) from None
    return _bounded(value, cell), unit.rstrip(".")


def not_negative(value: float, cell: str) -> float:
    if value < 0:
        raise CellError(msg("{text} is negative. Give a number of 0 or more.", text=quoted(cell)))
    return value + 0.0


def check_range(value: float, cell: str, least: float, most: float, whole: bool) -> float:
    if whole and not value.is_integer():
        raise CellError(msg("{text} is no whole number. Write only the digits.", text=quoted(cell)))
    if value < least:
        raise CellError(msg("{text} is too small. Give {least:,.12g} or more.", text=quoted(cell), least=least))
    if value > most:
        raise CellError(msg("{text} is too large. Give at most {most:,.12g}.", text=quoted(cell), most=most))
    return int(value) if whole else value


def scaled(value: float, factor: float) -> float:
    """Convert to another unit, without the noise of binary fractions."""
    return float(f"{value * factor:.12g}")


def _bounded(value: float, cell: str) -> float:
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise CellError(msg("{text} is too large to be meant. Check the value.", text=quoted(cell)))
    return value
