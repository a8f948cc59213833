"""The site list that a user is working on: the file, their answers about it, and what was read."""

from dataclasses import replace
from typing import Any

from ..intake.files import read_grid
from ..intake.header import to_table
from ..intake.options import ReadOptions
from ..intake.sites import Reading, read_table
from ..intake.table import Finding, Severity, Table
from ..model.errors import InputError
from .form import Form


class Source:
    """The file is read again only when an answer changes."""

    def __init__(self, name: str, data: bytes, credit: str = "") -> None:
        self.name, self.data, self.credit = name, data, credit
        self.options = ReadOptions()
        self._table: tuple[tuple, Table] | None = None
        self._reading: tuple[ReadOptions, Reading] | None = None

    def answer(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)

    def table(self) -> Table:
        key = self.options.encoding, self.options.sheet
        if self._table is None or self._table[0] != key:
            self._table = key, to_table(read_grid(self.data, *key))
        return self._table[1]

    def reading(self, form: Form) -> Reading:
        try:
            options = replace(
                self.options,
                unload_min=form.unload_min or 0.0,
                unload_min_per_unit=form.unload_min_per_unit or 0.0,
                departure=form.departure,
            )
            if self._reading is None or self._reading[0] != options:
                self._reading = options, read_table(self.table(), options)
        except InputError as error:
            return Reading((), (), (Finding(Severity.ERROR, str(error)),))
        return self._reading[1]
