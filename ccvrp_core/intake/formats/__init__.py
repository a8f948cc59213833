"""From bytes to a sheet of cells. The format is told from the content, whatever the file is called.

Reading a file never opens another file or the network.
"""

import os
from pathlib import Path

from ...model.checks import check_type
from ...model.errors import InputError
from ..limits import check_bytes, in_force
from ..options import ReadOptions
from ..tables.table import Grid, HeaderTest, Table
from .kinds import sheets_in
from .sheet_choice import choose_sheets, one_table

File = str | Path | bytes


def load(file: File) -> bytes:
    check_type("file", file, str | os.PathLike | bytes, "a path, or the file's bytes")
    if not isinstance(file, bytes):
        try:
            with Path(file).open("rb") as stream:
                file = stream.read(in_force().size + 1)
        except OSError as error:
            message = f"{file!s} cannot be read: {error.strerror}. Check the name and the folder."  # untranslated
            raise InputError(message) from None
    check_bytes(len(file))
    return file


def open_grids(file: File, known: HeaderTest, options: ReadOptions) -> list[Grid]:
    """Read the sheet that is meant, or several. Only the options on the encoding, sheet and system count here."""
    return choose_sheets(sheets_in(load(file), known, options), known, options.sheet)


def open_table(file: File, known: HeaderTest, options: ReadOptions) -> Table:
    return one_table(open_grids(file, known, options), known)
