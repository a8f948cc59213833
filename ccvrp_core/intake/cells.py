"""One row to one site, with a finding for each cell that cannot be read."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal

from ..model.sites import LARGEST_NUMBER, Point, Site
from .columns import unit_in
from .numbers import CellError, Mark, decimal_mark, is_ambiguous, minutes_after, read_clock, read_minutes, read_number
from .options import ReadOptions
from .positions import read_degrees, split_position
from .table import Finding, Row, Severity, Table, Topic, quoted
from .vocabulary import remark

_CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]")
_NUMERIC = ("x", "y", "demand", "people", "unload_min", "priority", "deadline_min")


class SiteReader:
    def __init__(self, table: Table, columns: Mapping[str, int], options: ReadOptions, rows: Sequence[Row]) -> None:
        self.table, self.columns, self.options = table, columns, options
        self.findings: list[Finding] = []
        self.defaulted: list[int] = []
        """The rows that got the default unloading time."""
        self._marks = self._decimal_marks(rows)
        self._remarks = {field: remark(table.headers[k]) for field, k in columns.items()}
        self.unit = self._demand_unit(rows)

    def site(self, row: Row, id_: str, is_depot: bool) -> Site | None:
        """None if any cell is at fault. Of a depot only the position is read."""
        faults = len(self.findings)
        if any(row.cells[len(self.table.headers) :]):
            message = "This row has more cells than the headers. Put quotation marks round text that holds a separator."
            self.findings.append(Finding(Severity.ERROR, message, row.number, topic=Topic.CELL))
            return None
        x, y = self._point(row)
        name = " ".join(_CONTROLS.sub(" ", self.text(row, "name")).split())
        if is_depot:
            return Site(id_, x, y, name=name) if len(self.findings) == faults else None

        options = self.options
        needs_people = options.demand_per_person is not None or options.weight_by_people
        people = self._read(row, "people", self._amount) if needs_people else self.quiet_number(row, "people")
        if options.demand_per_person is None:
            demand = self._read(row, "demand", self._amount)
        else:  # In decimals, so that 3 people at 0.1 need 0.3 and not 0.30000000000000004.
            demand = float(Decimal(repr(people)) * Decimal(repr(options.demand_per_person)))
        if self.text(row, "unload_min"):
            unload = self._read(row, "unload_min", self._duration)
        else:
            unload = options.unload_min + options.unload_min_per_unit * demand
            self.defaulted.append(row.number)
        priority = self._read(row, "priority", self._amount) if self.text(row, "priority") else 1.0
        own_priority = None
        if options.weight_by_people:
            own_priority, priority = priority, priority * (people or 0.0)
        deadline = self._read(row, "deadline_min", self._deadline) if self.text(row, "deadline_min") else math.inf
        if max(demand, unload, priority) > LARGEST_NUMBER:
            self._fault(row, None, "This row's numbers are too large to be meant. Check them.")
        if len(self.findings) > faults:
            return None
        return Site(id_, x, y, demand, unload, name, people, priority, deadline, own_priority)

    def text(self, row: Row, field: str) -> str:
        return row.cells[self.columns[field]] if field in self.columns else ""

    def quiet_number(self, row: Row, field: str) -> float | None:
        """The number in a cell that nothing depends on, if there is one."""
        try:
            return self._amount(self.text(row, field), field) if field in self.columns else None
        except CellError:
            return None

    def _point(self, row: Row) -> Point:
        if "x" in self.columns:
            return self._read(row, "x", self._coordinate), self._read(row, "y", self._coordinate)
        if "lat" in self.columns:
            lat = self._read(row, "lat", lambda cell, _: read_degrees(cell, "lat"))
            lon = self._read(row, "lon", lambda cell, _: read_degrees(cell, "lon"))
        else:
            try:
                lat_text, lon_text = split_position(self.text(row, "position"))
                lat, lon = read_degrees(lat_text, "lat"), read_degrees(lon_text, "lon")
            except CellError as error:
                self._fault(row, "position", str(error))
                return 0.0, 0.0
        if max(abs(lat), abs(lon)) > 180:
            field = "position" if "position" in self.columns else "lat" if abs(lat) > 180 else "lon"
            remedy = "Check the decimal mark; projected metres must be converted to latitude and longitude."
            self._fault(row, field, f"{quoted(self.text(row, field))} is not in degrees. {remedy}")
        return lon, lat

    def _read(self, row: Row, field: str, parse: Callable[[str, str], float]) -> float:
        if field not in self.columns:  # The missing column has its own finding.
            return 0.0
        try:
            return parse(row.cells[self.columns[field]], field)
        except CellError as error:
            self._fault(row, field, str(error))
            return 0.0

    def _fault(self, row: Row, field: str | None, message: str) -> None:
        column = self.table.headers[self.columns[field]] if field else None
        self.findings.append(Finding(Severity.ERROR, message, row.number, column, Topic.CELL))

    def _coordinate(self, cell: str, field: str) -> float:
        if not cell:
            raise CellError(f"{field} is blank. Give the site's position in km.")
        value, unit = read_number(cell, self._marks[field])
        if unit.casefold() not in ("", "km"):
            raise CellError(f"{quoted(cell)} is not in km. Give a plain number of km.")
        return value

    def _amount(self, cell: str, field: str) -> float:
        if not cell:
            raise CellError("The cell is blank. Give a number, or 0 if the site needs no visit.")
        value, unit = read_number(cell, self._marks[field])
        if unit and (field != "demand" or unit.casefold() != self.unit.casefold()):
            expected = f" in {self.unit}" if field == "demand" and self.unit else ""
            raise CellError(f"{quoted(cell)} is not a plain number{expected}. Write only the digits.")
        if field == "people" and not value.is_integer() and is_ambiguous(cell):
            raise CellError(f"{quoted(cell)} would be {value:g} people. Write the number without any mark.")
        return _not_negative(value, cell)

    def _duration(self, cell: str, field: str) -> float:
        return _not_negative(read_minutes(cell, self._marks[field], self._remarks[field]), cell)

    def _deadline(self, cell: str, field: str) -> float:
        return self._duration(cell, field) if read_clock(cell) is None else minutes_after(cell, self.options.departure)

    def _decimal_marks(self, rows: Sequence[Row]) -> dict[str, Mark | None]:
        """For each column: the user's word, else its own cells, else the other columns, else the separator."""
        marks = {
            field: decimal_mark((row.cells[k] for row in rows), grouping=field in _NUMERIC)
            for field, k in self.columns.items()
            if field in _NUMERIC or field in ("lat", "lon")
        }
        # Degrees are often pasted in with a point, whatever the rest of the file uses, so that proves nothing.
        proven = {mark for field, mark in marks.items() if mark == "," or (mark and field in _NUMERIC)}
        shared = proven.pop() if len(proven) == 1 else "." if self.table.separator == "," and not proven else None
        return {field: self.options.decimal_mark or mark or shared for field, mark in marks.items()}

    def _demand_unit(self, rows: Sequence[Row]) -> str:
        """The unit in the demand's header, else the one that all its cells carry."""
        if "demand" not in self.columns or self.options.demand_per_person is not None:
            return ""
        header = self.table.headers[self.columns["demand"]]
        if unit := unit_in(header) or self._remarks["demand"]:
            return unit if len(unit) <= 12 and not unit.isdecimal() else ""
        units: Counter[str] = Counter()
        for row in rows[:1000]:
            try:
                units[read_number(self.text(row, "demand"), ".")[1]] += 1
            except CellError:
                continue
        return units.most_common(1)[0][0] if units else ""


def _not_negative(value: float, cell: str) -> float:
    if value < 0:
        raise CellError(f"{quoted(cell)} is negative. Give a number of 0 or more.")
    return value + 0.0
