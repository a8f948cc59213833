"""Telling a file's format from its content, whatever it is called."""

import contextlib
import gc
import os
from collections.abc import Callable, Iterator
from pathlib import Path

from ..model.checks import check_type
from ..model.errors import InputError
from .delimited import read_delimited
from .geojson import is_json, read_geojson
from .header import to_table
from .options import ReadOptions
from .sites import Reading, read_table
from .table import MAX_BYTES, Grid, Table, check_bytes
from .vocabulary import is_known
from .workbook import XLS_MARK, ZIP_MARK, read_workbook

File = str | Path | bytes
"""A path, or a file's content."""


def read_sites(file: File, options: ReadOptions | None = None) -> Reading:
    """Read a site list: CSV, TSV, an Excel workbook or GeoJSON.

    Faults in the rows come back as findings. InputError means the file cannot be read as a table, or the options
    name something it lacks.
    """
    check_type("options", options, ReadOptions | None, "a ReadOptions")
    options = options or ReadOptions()
    with _collector_paused():
        return read_table(site_table(load(file), options.encoding, options.sheet), options)


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """A long list makes many small objects and no cycles, which the garbage collector would scan again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def load(file: File) -> bytes:
    check_type("file", file, str | os.PathLike | bytes, "a path, or the file's bytes")
    if not isinstance(file, bytes):
        try:
            with Path(file).open("rb") as stream:
                file = stream.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"{file!s} cannot be read: {error.strerror}. Check the name and the folder.") from None
    check_bytes(len(file))
    return file


def site_table(data: bytes, encoding: str | None, sheet: str | None) -> Table:
    return read_geojson(data, encoding) if is_json(data) else to_table(read_grid(data, is_known, encoding, sheet))


def read_grid(data: bytes, known: Callable[[str], bool], encoding: str | None = None, sheet: str | None = None) -> Grid:
    """`known` says whether a cell is one of the headers that this kind of file has."""
    if data.startswith((ZIP_MARK, XLS_MARK)):
        return read_workbook(data, sheet, known)
    return read_delimited(data, encoding, known)
