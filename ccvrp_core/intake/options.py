"""What a user adds to a file: answers to questions, what the file lacks, and mends."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..model.checks import check_numbers, check_type
from ..model.errors import InputError
from ..model.sites import LARGEST_NUMBER
from .numbers import Mark


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Rows are the file's own row numbers, and columns are named by header.

    columns: field to header, or to "" for none.
    depot: a site's id or name, or "lat,lon" ("x,y" on a plane).
    where: keep only the rows whose cell in each of these columns holds the text.
    unload_min, unload_min_per_unit: the unloading time of sites that give none.
    departure: turns deadlines such as 14:35 into minutes.
    edits: new text for cells, by row and header.
    swap: rows whose latitude and longitude change places.
    trust: rows whose position is right although it looks swapped or far away.
    """

    encoding: str | None = None
    sheet: str | None = None
    decimal_mark: Mark | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    depot: str | None = None
    where: Mapping[str, str] = field(default_factory=dict)
    demand_per_person: float | None = None
    unload_min: float = 0.0
    unload_min_per_unit: float = 0.0
    weight_by_people: bool = False
    unit: str | None = None
    departure: datetime.time | None = None
    edits: Mapping[tuple[int, str], str] = field(default_factory=dict)
    swap: frozenset[int] = frozenset()
    trust: frozenset[int] = frozenset()
    leave_out: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        check_numbers(self, "unload_min", "unload_min_per_unit")
        check_numbers(self, "demand_per_person", optional=True)
        for name in ("encoding", "sheet", "decimal_mark", "depot", "unit"):
            check_type(name, getattr(self, name), str | None, "text")
        for name in ("columns", "where", "edits"):
            check_type(name, getattr(self, name), Mapping, "a dict")
        for name in ("swap", "trust", "leave_out"):
            check_type(name, getattr(self, name), Collection, "a set of row numbers")
            object.__setattr__(self, name, frozenset(getattr(self, name)))
        check_type("departure", self.departure, datetime.time | datetime.datetime | None, "a datetime.time")
        if self.demand_per_person is not None and not 0 < self.demand_per_person <= LARGEST_NUMBER:
            raise InputError(f"Demand per person is {self.demand_per_person:g}. Give a number above 0.")
        for minutes in (self.unload_min, self.unload_min_per_unit):
            if not 0 <= minutes <= 1e6:
                raise InputError(f"The default unloading time is {minutes:g} min. Give a number of 0 or more.")

    @property
    def amount_field(self) -> str:
        """The field that a site's demand comes from."""
        return "demand" if self.demand_per_person is None else "people"
