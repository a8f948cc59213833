"""What every file format is turned into, and the remarks that reading it gives rise to."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ..model.errors import InputError

MAX_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 20_000
MAX_CELLS = 10_000_000


class Severity(StrEnum):
    ERROR = "error"
    """Must be mended, or its row left out, before a solve."""
    WARNING = "warning"
    NOTICE = "notice"


class Topic(StrEnum):
    """What kind of answer settles a finding."""

    CELL = "cell"
    POSITION = "position"
    SWAP = "swap"
    COLUMNS = "columns"
    DEMAND = "demand"
    DEPOT = "depot"
    FILE = "file"


@dataclass(frozen=True, slots=True)
class Finding:
    """`row` is the file's own row number and `column` its header. `message` gives the value and the remedy."""

    severity: Severity
    message: str
    row: int | None = None
    column: str | None = None
    topic: Topic = Topic.FILE

    def __str__(self) -> str:
        place = [f"row {self.row}"] * (self.row is not None) + [f"column “{self.column}”"] * (self.column is not None)
        where = ", ".join(place)
        return f"{where[0].upper()}{where[1:]}: {self.message}" if where else self.message


class Exact(str):
    """A cell that the file itself stores as a number, so that its point is surely a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    """A file's rows as they stand, before the header is found."""

    rows: list[Row]
    findings: tuple[Finding, ...] = ()
    separator: str = ""
    encoding: str = ""
    sheet: str = ""
    sheets: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Table(Grid):
    """Distinct headers, an HXL tag or "" for each, and data rows of at least as many trimmed cells."""

    headers: tuple[str, ...]
    tags: tuple[str, ...]


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{what} is larger than the limit of {MAX_BYTES // 10**6} MB. Keep only the rows and columns you need."
        )


def check_shape(rows: int, columns: int = 1) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"The file has more than the limit of {MAX_ROWS:,} rows. Keep only the area you plan for.")
    if columns > MAX_COLUMNS:
        raise InputError(f"The file has more than the limit of {MAX_COLUMNS:,} columns. Keep only those you need.")
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"The file has more than the limit of {MAX_CELLS:,} cells. Keep only the columns you need.")


def quoted(text: str) -> str:
    """A user's value for a message, shortened if need be."""
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"


def listed(items: list[str] | list[int], most: int = 8) -> str:
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
