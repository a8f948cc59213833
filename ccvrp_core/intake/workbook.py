"""Excel workbooks, read by calamine."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..model.errors import InputError
from .table import MAX_CELLS, Exact, Finding, Grid, Row, Severity, check_bytes, check_shape, listed, quoted

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>]*(?<!/)>""")


def read_workbook(data: bytes, sheet: str | None, known: Callable[[str], bool]) -> Grid:
    """Without a `sheet`, the one with the most `known` headers is read; where several have as many, that is asked."""
    try:
        if data.startswith(ZIP_MARK):
            _check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        names = tuple(entry.name for entry in sheets)
        findings: tuple[Finding, ...] = ()
        if sheet is None:
            visible = [entry.name for entry in sheets if entry.visible == SheetVisibleEnum.Visible]
            sheet, findings = _choose(book, visible or list(names), known)
        elif sheet not in names:
            raise InputError(f"There is no sheet {quoted(sheet)}. The sheets are: {listed(list(names), 30)}.")
        cells = book.get_sheet_by_name(sheet)
        check_shape(cells.height - 50, cells.width)
        values = cells.to_python()
        first = cells.start[0] + 1 if cells.start else 1
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # A damaged file can make calamine panic, which is not an Exception.
        raise InputError(
            "This workbook cannot be opened: it is damaged or has a password. Save it again as .xlsx or CSV."
        ) from None
    rows = [Row(number, [_text(value) for value in row]) for number, row in enumerate(values, start=first)]
    return Grid(rows, findings, sheet=sheet, sheets=names)


def _check_archive(data: bytes) -> None:
    """calamine lays a sheet out as one block, so a cell in a far corner must be caught before it gets there."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), "Unzipped, the workbook")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("This archive is not an Excel workbook. Unpack it, or save the list as .xlsx or CSV.")
        for name in (name for name in archive.namelist() if name.endswith(".xml") and "sheet" in name):
            cells = _FILLED_CELL.findall(archive.read(name))
            letters = max({column for column, _ in cells}, key=lambda column: (len(column), column), default=b"A")
            columns = sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters)))
            rows = max((int(row) for _, row in cells), default=0)
            if rows * columns > MAX_CELLS:
                raise InputError(
                    f"A sheet reaches to cell {letters.decode()}{rows}, past the limit of {MAX_CELLS:,} cells. "
                    "Copy the list alone into a new workbook."
                )


def _choose(book: Any, names: list[str], known: Callable[[str], bool]) -> tuple[str, tuple[Finding, ...]]:
    if len(names) == 1:
        return names[0], ()
    scores = {}
    for name in names:
        top = book.get_sheet_by_name(name).to_python(nrows=40)
        headers = max((sum(known(cell) for cell in row[:300] if isinstance(cell, str)) for row in top), default=0)
        scores[name] = min(3, headers), len(top) > 1
    best = [name for name in names if scores[name] == max(scores.values())]
    if len(best) > 1:
        return best[0], (Finding(Severity.ERROR, f"Which sheet is meant: {listed(best)}? Choose the sheet."),)
    return best[0], (Finding(Severity.NOTICE, f"Of {len(names)} sheets, {quoted(best[0])} is read."),)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Exact(f"{value:.15g}")  # Excel's own precision.
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
