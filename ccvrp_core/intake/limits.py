"""How large a file may be, in any format, packed or not."""

import contextlib
import gc
from collections.abc import Iterator
from contextvars import ContextVar
from typing import NamedTuple

from ..language import msg
from ..model.errors import InputError

MAX_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 20_000
MAX_CELLS = 10_000_000


class Limits(NamedTuple):
    size: int
    rows: int
    cells: int


OF_PLACES = Limits(size=300_000_000, rows=500_000, cells=40_000_000)
"""A places file may be larger, since it is mostly outlines, of which only a point and a size are kept."""
_IN_FORCE = ContextVar("limits", default=Limits(MAX_BYTES, MAX_ROWS, MAX_CELLS))  # noqa: B039


def in_force() -> Limits:
    return _IN_FORCE.get()


@contextlib.contextmanager
def under(limits: Limits) -> Iterator[None]:
    """Apply other limits to what this thread reads within the block."""
    token = _IN_FORCE.set(limits)
    try:
        yield
    finally:
        _IN_FORCE.reset(token)


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would rescan a long list's many objects. All threads share its switch."""
    if was_on := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def check_bytes(size: int, unzipped: bool = False) -> None:
    if size > in_force().size:
        most = in_force().size // 10**6
        raise InputError(
            msg(
                "Unzipped, the archive is larger than the limit of {most} MB. Keep only the rows and columns you need.",
                most=most,
            )
            if unzipped
            else msg(
                "The file is larger than the limit of {most} MB. Keep only the rows and columns you need.", most=most
            )
        )


def check_shape(rows: int, columns: int = 1) -> None:
    limits = in_force()
    if rows > limits.rows:
        raise InputError(
            msg("The file has more than the limit of {most:,} rows. Keep only the area you plan for.", most=limits.rows)
        )
    if columns > MAX_COLUMNS:
        raise InputError(
            msg("The file has more than the limit of {most:,} columns. Keep only those you need.", most=MAX_COLUMNS)
        )
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > (most := in_force().cells):
        message = msg("The file has more than the limit of {most:,} cells. Keep only the columns you need.", most=most)
        raise InputError(message)
