"""The site list that a user is working on: the file, their answers about it, and what was read."""

import math
import secrets
from dataclasses import replace
from typing import Any

from ..export.csv_tables import write_csv
from ..intake.columns import find_header
from ..intake.files import load, site_table
from ..intake.options import ReadOptions
from ..intake.rows import mended_rows
from ..intake.sites import Reading, read_table
from ..intake.table import Finding, Row, Severity, Table, Topic
from ..model.errors import InputError
from ..model.sites import SiteList
from .form import Form
from .unloading import StopTimes


class Source:
    """The file is read again only when an answer changes."""

    def __init__(self, name: str, data: bytes, credit: str = "") -> None:
        self.name, self.data, self.credit = name, data, credit
        self.id = secrets.token_hex(4)
        self.options = ReadOptions()
        self.filter_column: str | None = None
        self.placing_depot = False
        self.raised: set[Topic] = set()
        """The topics that have needed an answer. Their controls stay unfolded."""
        self._table: tuple[tuple, Table | str] | None = None
        self._reading: tuple[ReadOptions, Reading] | None = None
        self._glance: tuple[ReadOptions, Reading] | None = None

    @classmethod
    def of(cls, name: str, site_list: SiteList) -> "Source":
        """A saved run's sites as a file again, with every question about them answered."""
        axes = ("lon", "lat") if site_list.geographic else ("x", "y")
        numbers = ("x", "y", "demand", "unload_min", "people", "share_priority", "deadline_min")
        rows = [["id", "name", "type", *axes, "demand", "unload_min", "people", "priority", "deadline_min"]]
        for k, place in enumerate(site_list.places):
            values = (getattr(place, field) for field in numbers)
            kind = "depot" if k < len(site_list.depots) else "site"
            rows.append(
                [place.id, place.name, kind, *("" if v in (None, math.inf) else repr(float(v)) for v in values)]
            )
        source = cls(name, write_csv(rows))
        source.answer(columns={axis: axis for axis in axes}, decimal_mark=".", unit=site_list.unit)
        source.answer(weight_by_people=any(site.own_priority is not None for site in site_list.sites))
        suspects = source.reading(Form()).errors
        source.answer(trust=frozenset(error.row for error in suspects if error.row))
        source.raised.clear()
        return source

    def answer(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)

    def table(self) -> Table | None:
        """None if the file cannot be read at all; the reading then says why."""
        found = self._table_or_fault()
        return found if isinstance(found, Table) else None

    def _table_or_fault(self) -> Table | str:
        key = self.options.encoding, self.options.sheet
        if self._table is None or self._table[0] != key:
            try:
                self._table = key, site_table(load(self.data), *key)
            except InputError as error:
                self._table = key, str(error)
        return self._table[1]

    def reading(self, form: Form) -> Reading:
        try:
            if isinstance(table := self._table_or_fault(), str):
                raise InputError(table)
            times = StopTimes.of(form, self._first_rows(table))
            options = replace(
                self.options,
                unload_min=times.unload_min,
                unload_min_per_unit=times.unload_min_per_unit,
                departure=form.departure,
            )
            if self._reading is None or self._reading[0] != options:
                self._reading = options, read_table(table, options)
        except InputError as error:
            return Reading((), (), (Finding(Severity.ERROR, str(error)),))
        self.raised |= {error.topic for error in self._reading[1].errors}
        return self._reading[1]

    def _first_rows(self, table: Table) -> Reading:
        """Enough to know the columns and the unit, on which the unloading times depend."""
        if self._glance is None or self._glance[0] != self.options:
            self._glance = self.options, read_table(replace(table, rows=table.rows[:1000]), self.options)
        return self._glance[1]

    def mended(self, table: Table, reading: Reading) -> list[Row]:
        columns = {field: find_header(table, header) for field, header in reading.columns.items()}
        return mended_rows(table, columns, self.options)

    def mended_csv(self, table: Table, reading: Reading) -> bytes:
        """In the file's own separator, which may be what settles its decimal mark."""
        head = [table.headers, *[table.tags] * any(table.tags)]
        separator = table.separator if table.separator in (";", "\t") else ","
        return write_csv([*head, *(row.cells for row in self.mended(table, reading))], separator)
