"""A file that a user is working on: its content, their answers about it, and what was read."""

import contextlib
import secrets
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Generic, TypeVar

from ...export.csv_tables import write_csv
from ...intake.cells.degrees import split_position
from ...intake.cells.numbers import CellError
from ...intake.findings import Choice, Finding, Severity, Topic, errors_among
from ...intake.fleet import FLEET, FleetReading, read_fleet_table
from ...intake.formats import open_table
from ...intake.items import ITEMS, ItemReading, read_item_table
from ...intake.options import ReadOptions
from ...intake.sites import Reading
from ...intake.tables.columns import Schema
from ...intake.tables.rows import edited_rows, visible_rows
from ...intake.tables.table import Grid, Table
from ...intake.travel.matrix import MatrixReading, open_matrix, read_matrix_grid
from ...intake.travel.matrix_layouts import PAIRS, Places
from ...model.errors import InputError
from ...model.settings import Settings

G = TypeVar("G", bound=Grid)
AnyReading = Reading | FleetReading | ItemReading | MatrixReading


class FileSource(Generic[G]):
    """The file is opened again only when an answer about its format changes."""

    schema: Schema

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data
        self.id = secrets.token_hex(4)
        self.options = ReadOptions()
        self.raised: set[Topic] = set()
        """The topics that have needed an answer. Their controls stay unfolded."""
        self._opened: tuple[tuple, G | str] | None = None

    def answer(self, **changes: Any) -> None:
        """Change reading options. Another sheet or encoding has other headers and rows, so answers about those go."""
        if "sheet" in changes:
            changes |= dict.fromkeys(("swap", "trust", "leave_out"), frozenset())
        if "sheet" in changes or "encoding" in changes:
            changes |= {"columns": {}, "where": {}, "edits": {}, "ignore": frozenset()}
        self.options = replace(self.options, **changes)

    def choose(self, choice: Choice) -> None:
        self.answer(**{choice.option: getattr(self.options.choosing(choice), choice.option)})

    def sheet(self) -> G | None:
        """Return the opened sheet, or None if the file cannot be read at all. The reading then says why."""
        try:
            return self._sheet()
        except InputError:
            return None

    def _open(self) -> G:
        raise NotImplementedError

    def _sheet(self) -> G:
        key = self.options.encoding, self.options.sheet, self.options.crs
        if self._opened is None or self._opened[0] != key:
            try:
                self._opened = key, self._open()
            except InputError as error:
                self._opened = key, str(error)
        if isinstance(sheet := self._opened[1], str):
            raise InputError(sheet)
        return sheet

    def _raise(self, findings: tuple[Finding, ...]) -> None:
        self.raised |= {finding.topic for finding in findings if finding.severity != Severity.NOTICE}


def refusal(error: InputError) -> tuple[Finding, ...]:
    return (Finding(Severity.ERROR, str(error)),)


class TableSource(FileSource[Table]):
    def _open(self) -> Table:
        return open_table(self.data, self.schema.knows, self.options)

    def edited_csv(self, table: Table, reading: AnyReading) -> bytes:
        """Write the edited table with the file's own separator, which may be what settles its decimal mark."""
        rows, _ = visible_rows(table, edited_rows(table, self.options), self.options)
        columns = {field: table.headers.index(header) for field, header in reading.columns.items()}
        body = [_swapped(row.cells, columns) if row.number in self.options.swap else row.cells for row in rows]
        separator = table.separator if table.separator in (";", "\t") else ","
        return write_csv([table.headers, *([table.tags] if any(table.tags) else []), *body], separator)


def _swapped(cells: list[str], columns: Mapping[str, int]) -> list[str]:
    cells = list(cells)
    for first, second in (("lat", "lon"), ("x", "y")):
        if first in columns and second in columns:
            cells[columns[first]], cells[columns[second]] = cells[columns[second]], cells[columns[first]]
    if "position" in columns:
        with contextlib.suppress(CellError):
            cells[columns["position"]] = "; ".join(reversed(split_position(cells[columns["position"]])))
    return cells


class FleetSource(TableSource):
    schema = FLEET

    def reading(self, settings: Settings, unit: str) -> FleetReading:
        try:
            reading = read_fleet_table(self._sheet(), self.options, settings, unit)
        except InputError as error:
            reading = FleetReading((), refusal(error))
        self._raise(tuple(errors_among(reading.findings)))
        return reading


class ItemSource(TableSource):
    schema = ITEMS

    def reading(self) -> ItemReading:
        try:
            reading = read_item_table(self._sheet(), self.options)
        except InputError as error:
            reading = ItemReading(None, refusal(error))
        self._raise(tuple(errors_among(reading.findings)))
        return reading


class MatrixSource(FileSource[Grid]):
    """A table of minutes, for the site list as it was at the upload."""

    schema = PAIRS

    def __init__(self, name: str, data: bytes, sites: Reading) -> None:
        super().__init__(name, data)
        self._site_list, self.order = sites.site_list(), sites.file_order
        self._places = Places(self._site_list, sites.other_ids)
        self._reading: tuple[ReadOptions, MatrixReading] | None = None

    def _open(self) -> Grid:
        return open_matrix(self.data, self._places, self.options)

    def reading(self) -> MatrixReading:
        if self._reading is None or self._reading[0] != self.options:
            try:
                reading = read_matrix_grid(self._sheet(), self._places, self._site_list, self.options, self.order)
            except InputError as error:
                reading = MatrixReading(None, refusal(error))
            self._reading = self.options, reading
        self._raise(tuple(errors_among(self._reading[1].findings)))
        return self._reading[1]
