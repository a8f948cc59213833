"""Telling a file's format from its content, whatever it is called."""

from pathlib import Path

from ..model.errors import InputError
from .delimited import read_delimited
from .header import to_table
from .options import ReadOptions
from .sites import Reading, read_table
from .table import MAX_BYTES, Grid, check_bytes


def read_sites(source: str | Path | bytes, options: ReadOptions | None = None) -> Reading:
    """Read a site list from a path or from a file's bytes."""
    options = options or ReadOptions()
    return read_table(to_table(read_grid(load(source), options.encoding, options.sheet)), options)


def load(source: str | Path | bytes) -> bytes:
    if isinstance(source, bytes):
        return source
    try:
        with Path(source).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{source} cannot be read: {error.strerror}. Check the name and the folder.") from None
    check_bytes(len(data))
    return data


def read_grid(data: bytes, encoding: str | None = None, sheet: str | None = None) -> Grid:
    check_bytes(len(data))
    return read_delimited(data, encoding)
