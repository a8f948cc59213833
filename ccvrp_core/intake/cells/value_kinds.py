"""The kinds of value that a column can hold. Each reads and checks a cell that is not blank."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...language import msg
from ...model.sites import LARGEST_NUMBER
from ..findings import quoted
from ..tables.words import plain
from .numbers import CellError, Mark, check_range, not_negative, read_number


@dataclass(frozen=True)
class Text:
    def read(self, cell: str, header: str, mark: Mark | None) -> Any:
        return " ".join(cell.split())

    def write(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Number:
    """A number from `least` to `most`, which may be followed by `unit`. Subclasses convert other units."""

    least: float = 0
    most: float = LARGEST_NUMBER
    whole: bool = False
    unit: str = ""

    def read(self, cell: str, header: str, mark: Mark | None) -> float:
        value, unit = read_number(cell, mark)
        return self.checked(self.converted(value, unit, cell, header), cell)

    def converted(self, value: float, unit: str, cell: str, header: str) -> float:
        if unit not in ("", self.unit):
            raise CellError(msg("{text} is not a plain number. Write only the digits.", text=quoted(cell)))
        return value

    def checked(self, value: float, cell: str) -> float:
        return check_range(not_negative(value, cell), cell, self.least, self.most, self.whole)


@dataclass(frozen=True)
class OneOf:
    """One of two values, each with its `spellings`. `labels` name them on the page; a yes or no needs none."""

    spellings: Mapping[Any, frozenset[str]]
    labels: Mapping[str, str] = field(default_factory=dict)

    def read(self, cell: str, header: str, mark: Mark | None) -> Any:
        for value, spellings in self.spellings.items():
            if plain(cell) in spellings:
                return value
        first, second = self.labels or ("yes", "no")
        raise CellError(
            msg("{text} is not known here. Write {first} or {second}.", text=quoted(cell), first=first, second=second)
        )


ValueKind = Text | Number | OneOf
