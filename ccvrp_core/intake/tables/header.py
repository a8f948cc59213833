"""Finding the header, and the HXL tags, among a file's first rows."""

import itertools
import re
import unicodedata
from collections import Counter
from dataclasses import fields

from ...language import msg
from ...model.errors import InputError
from ..findings import listed, notice
from ..limits import check_shape
from .qualifiers import header_words, is_qualifier, scale_of
from .table import Grid, HeaderTest, Row, Table

_SEARCHED_ROWS = 40
_TAG = re.compile(r"#\s*[A-Za-z]\w*(\s*\+\s*\w*)*")
_NUMERIC = re.compile(r"[-+]?\d[\d.,]*")
_AMOUNT = re.compile(r"\d[\d.,]* ?[^\W\d]+")
_NOTHING = "", "-", "–", "—"
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_GUARDED = re.compile(r"""'([-=+@].*)|="(.*)\"""", re.DOTALL)


def to_table(grid: Grid, known: HeaderTest) -> Table:
    if isinstance(grid, Table):
        return grid
    rows = [Row(number, trimmed) for number, cells in grid.rows if any(trimmed := [trim(cell) for cell in cells])]
    if not rows:
        raise InputError(msg("The file is empty. It needs a row of headers and then one row for each entry."))
    findings = list(grid.findings)
    tags: list[str]
    at = _header_index(rows[:_SEARCHED_ROWS], known)
    if at is None:
        headers, tags, body = [""] * max(len(row.cells) for row in rows[:_SEARCHED_ROWS]), [], rows
        findings.append(notice(msg("The file has no row of headers, so its columns are numbered.")))
    else:
        headers, tags, body = rows[at].cells, [], rows[at + 1 :]
        header_rows = [headers]
        if at and _are_two_halves(rows[at - 1], rows[at]):
            header_rows.append(rows[at - 1].cells)
            headers, at = _joined(rows[at - 1].cells, headers, known), at - 1
        while body and len(header_rows) < 3 and _says_more(rows[at].cells, body[0].cells, known):
            header_rows.append(body[0].cells)
            findings.append(notice(msg("Row {row} is read as a part of the headers.", row=body[0].number)))
            headers, body = _joined(headers, body[0].cells, known), body[1:]
        if _is_tag_row(headers):
            tags = headers
        elif body and _is_tag_row(body[0].cells):
            tags, body = body[0].cells, body[1:]
        elif at and _is_tag_row(rows[at - 1].cells):
            tags, at = rows[at - 1].cells, at - 1
        if at:
            titles = listed([row.number for row in rows[:at]])
            findings.append(notice(msg("Above the headers and not read as data: row {rows}.", rows=titles)))
        header_rows.append(tags)
        if repeats := [row.number for row in body if row.cells in header_rows]:
            findings.append(notice(msg("The headers stand again in row {rows}: not data.", rows=listed(repeats))))
            body = [row for row in body if row.cells not in header_rows]

    width = len(headers)
    check_shape(len(body), width)
    for row in body:
        row.cells.extend([""] * (width - len(row.cells)))
    tags = [*tags, *[""] * width][:width]
    source = {field.name: getattr(grid, field.name) for field in fields(Grid)}
    source.update(rows=body, findings=tuple(findings))
    return Table(**source, headers=distinct(headers), tags=tuple(tags))


def _are_two_halves(upper: Row, lower: Row) -> bool:
    """Tell whether the row above the headers belongs to them: it shares merged cells with them, or fills blanks."""
    pairs = list(zip(upper.cells, lower.cells, strict=False))
    if upper.number + 1 != lower.number or _is_tag_row(upper.cells) or _is_tag_row(lower.cells):
        return False
    shares = any(above and below in ("", above) for above, below in pairs)
    return shares and sum(map(bool, upper.cells)) > 1 and not any(_NUMERIC.fullmatch(above) for above, _ in pairs)


def _says_more(headers: list[str], cells: list[str], known: HeaderTest) -> bool:
    """Tell whether the row below the headers holds their units or their parts, and no data."""
    if _is_tag_row(headers) or _is_tag_row(cells) or cells == headers or any(map(_NUMERIC.fullmatch, cells)):
        return False
    if any((_AMOUNT.fullmatch(cell) and scale_of(cell) == 1) or cell.casefold() == "n/a" for cell in cells):
        return False
    pairs = itertools.zip_longest(headers, cells, fillvalue="")
    added = [below for above, below in pairs if below not in (*_NOTHING, above)]
    parts = sum(known(cell) or is_qualifier(cell) for cell in added)
    return parts > 0 and 2 * parts >= len(added) and not any(re.search(r"\d[.,°]\d", cell) for cell in added)


def _joined(upper: list[str], lower: list[str], known: HeaderTest) -> list[str]:
    """Join two rows of headers. A blank upper cell continues its left one; Latitude below Coordinates is latitude."""
    headers, group = [], ""
    lower = ["" if cell in _NOTHING else cell for cell in lower]
    for above, below in itertools.zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        if not group or below in ("", group):
            headers.append(below or group)
        elif is_qualifier(below) and set(header_words(below)) <= set(header_words(group)):  # The unit stands twice.
            headers.append(group)
        else:
            headers.append(f"{group}/{below}" if known(below) and not is_qualifier(below) else f"{group} ({below})")
    return headers


def trim(cell: str) -> str:
    """Remove padding, and the guard that keeps a spreadsheet from taking text for a formula."""
    if type(cell) is not str or (cell.isalnum() and cell.isascii()):
        return cell
    cell = cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell.strip().strip(_INVISIBLE).strip())
    if cell.startswith(("'", '="')) and (guarded := _GUARDED.fullmatch(cell)):
        return guarded[1] or guarded[2]
    return cell


def _header_index(rows: list[Row], known: HeaderTest) -> int | None:
    def numbers(row: Row) -> int:
        return sum(1 for cell in row.cells if _NUMERIC.fullmatch(cell))

    scores = [len({cell for cell in row.cells[:2000] if known(cell)}) - numbers(row) for row in rows]
    if max(scores) >= 2 and not _is_tag_row(rows[scores.index(max(scores))].cells):
        return scores.index(max(scores))
    for at, row in enumerate(rows):
        if _is_tag_row(row.cells):
            if at + 1 < len(rows) and scores[at + 1] >= 2:
                return at + 1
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
        name = " ".join(header.split()) or f"Column {number}"  # untranslated
        while name in names:
            name = f"{name} [{number}]"
        names[name] = None
    return tuple(names)
