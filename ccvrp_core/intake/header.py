"""Finding the header, and the HXL tags, among a file's first rows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable

from ..model.errors import InputError
from .table import Exact, Finding, Grid, Row, Severity, Table, check_shape, listed
from .vocabulary import is_known

_SEARCHED_ROWS = 40
_TAG = re.compile(r"#\s*[A-Za-z]\w*(\s*\+\s*\w*)*")
_NUMERIC = re.compile(r"[-+]?\d[\d.,]*")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_GUARDED = re.compile(r"""'([-=+@].*)|="(.*)\"""", re.DOTALL)


def to_table(grid: Grid, known: Callable[[str], bool] = is_known) -> Table:
    """`known` says whether a cell is one of the headers that this kind of file has."""
    rows = [Row(number, trimmed) for number, cells in grid.rows if any(trimmed := [trim(cell) for cell in cells])]
    if not rows:
        raise InputError("The file is empty. It needs a row of headers and then one row for each entry.")
    findings = list(grid.findings)
    tags: list[str]
    at = _header_index(rows[:_SEARCHED_ROWS], known)
    if at is None:
        headers, tags, body = [""] * max(len(row.cells) for row in rows[:_SEARCHED_ROWS]), [], rows
        findings.append(Finding(Severity.NOTICE, "The file has no row of headers, so its columns are numbered."))
    else:
        headers, tags, body = rows[at].cells, [], rows[at + 1 :]
        if _is_tag_row(headers):
            tags = headers
        elif body and _is_tag_row(body[0].cells):
            tags, body = body[0].cells, body[1:]
        elif at and _is_tag_row(rows[at - 1].cells):
            tags, at = rows[at - 1].cells, at - 1
        if at:
            titles = listed([row.number for row in rows[:at]])
            findings.append(Finding(Severity.NOTICE, f"Above the headers and not read as data: row {titles}."))
        if repeats := [row.number for row in body if row.cells in (headers, tags)]:
            findings.append(Finding(Severity.NOTICE, f"The headers stand again in row {listed(repeats)}: not data."))
            body = [row for row in body if row.cells not in (headers, tags)]

    width = len(headers)
    check_shape(len(body), width)
    for row in body:
        row.cells.extend([""] * (width - len(row.cells)))
    tags = [*tags, *[""] * width][:width]
    source = grid.separator, grid.encoding, grid.sheet, grid.sheets
    return Table(body, tuple(findings), *source, headers=distinct(headers), tags=tuple(tags))


def trim(cell: str) -> str:
    """Without padding, and without the guard that keeps a spreadsheet from taking text for a formula."""
    if type(cell) is Exact:
        return cell
    if cell.isalnum() and cell.isascii():
        return cell
    cell = cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell.strip().strip(_INVISIBLE).strip())
    if cell.startswith(("'", '="')) and (guarded := _GUARDED.fullmatch(cell)):
        return guarded[1] or guarded[2]
    return cell


def _header_index(rows: list[Row], known: Callable[[str], bool]) -> int | None:
    def numbers(row: Row) -> int:
        return sum(1 for cell in row.cells if _NUMERIC.fullmatch(cell))

    scores = [len({cell for cell in row.cells[:2000] if known(cell)}) - numbers(row) for row in rows]
    if max(scores) >= 2:
        return scores.index(max(scores))
    for at, row in enumerate(rows):
        if _is_tag_row(row.cells):
            return at - 1 if at and sum(map(bool, rows[at - 1].cells)) > 1 else at
    filled = [sum(map(bool, row.cells)) for row in rows]
    usual = Counter(filled).most_common(1)[0][0]
    first = next(at for at, count in enumerate(filled) if count >= min(usual, max(2, 0.6 * usual)))
    return first if numbers(rows[first]) < 2 or scores[first] + numbers(rows[first]) >= 2 else None


def _is_tag_row(cells: list[str]) -> bool:
    tags = sum(1 for cell in cells if _TAG.fullmatch(cell))
    return tags >= 2 and 2 * tags > sum(map(bool, cells))


def distinct(headers: list[str]) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for number, header in enumerate(headers, start=1):
        name = " ".join(header.split()) or f"Column {number}"
        while name in names:
            name = f"{name} [{number}]"
        names[name] = None
    return tuple(names)
