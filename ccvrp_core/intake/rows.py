"""Choosing the rows that count, with the user's mends applied."""

import re
import unicodedata
from collections.abc import Callable, Mapping

from .columns import find_header
from .numbers import CellError
from .options import ReadOptions
from .positions import split_position
from .table import Finding, Row, Severity, Table, Topic, listed, quoted
from .vocabulary import TOTAL_WORDS, plain

_FOOTNOTE = re.compile(
    r"#|\*|//|```|©|(source|note|nota|fuente|kaynak|generated|exported|printed|updated|page|end )", re.I
)


def mended_rows(table: Table, columns: Mapping[str, int], options: ReadOptions) -> list[Row]:
    """The rows after edits and swaps, without those left out."""
    edits: dict[int, dict[int, str]] = {}
    for (number, header), text in options.edits.items():
        edits.setdefault(number, {})[find_header(table, header)] = text.strip()
    rows = []
    for row in table.rows:
        if row.number in edits:  # The editor shows the header's columns only, so an edit settles the whole row.
            cells = row.cells[: len(table.headers)]
            row = Row(row.number, [edits[row.number].get(k, cell) for k, cell in enumerate(cells)])
        if row.number not in options.leave_out:
            rows.append(_swapped(row, columns) if row.number in options.swap else row)
    return rows


def _swapped(row: Row, columns: Mapping[str, int]) -> Row:
    cells = list(row.cells)
    if "lat" in columns and "lon" in columns:
        cells[columns["lat"]], cells[columns["lon"]] = cells[columns["lon"]], cells[columns["lat"]]
    elif "position" in columns:
        try:
            cells[columns["position"]] = "; ".join(reversed(split_position(cells[columns["position"]])))
        except CellError:
            return row
    return Row(row.number, cells)


def describe_mends(table: Table, options: ReadOptions) -> list[Finding]:
    numbers = {row.number for row in table.rows}
    mends = {
        "Left out as you asked": options.leave_out,
        "Latitude and longitude swapped as you asked": options.swap,
        "Position confirmed by you": options.trust,
        "Edited by you": {number for number, _ in options.edits},
    }
    findings = [
        Finding(Severity.NOTICE, f"{what}: row {listed(sorted(numbers & rows))}.")
        for what, rows in mends.items()
        if numbers & rows
    ]
    if unknown := sorted(set().union(*mends.values()) - numbers):
        findings.append(Finding(Severity.ERROR, f"The file has no data in row {listed(unknown)}. Check the number."))
    return findings


def not_a_site(row: Row, columns: Mapping[str, int], is_last: bool) -> Finding | None:
    """A notice if the row is a total or a footnote."""
    placed = all(row.cells[columns[field]] for field in ("lat", "lon", "position", "x", "y") if field in columns)
    if placed and not is_last:
        return None
    filled = [cell for cell in row.cells if cell] or [""]
    # A spreadsheet may have added up the positions too; but a real site may be called Suma.
    if placed and filled[0].casefold().rstrip(":") not in ("total", "totals", "grand total"):
        return None
    if any(plain(cell) in TOTAL_WORDS for cell in filled[:3]) or plain(filled[0]).partition(" ")[0] in TOTAL_WORDS:
        return Finding(Severity.NOTICE, "This is a total, not a site: left out.", row.number)
    if _FOOTNOTE.match(filled[0]) and not any(map(str.isdecimal, filled)):
        return Finding(Severity.NOTICE, f"{quoted(filled[0])} is a remark, not a site: left out.", row.number)
    return None


def row_filter(table: Table, where: Mapping[str, str]) -> tuple[Callable[[Row], bool], list[Finding]]:
    """Cells that equal the text match, whatever the case and accents; if none does, those that hold it as words.

    Chinese has no spaces, and an area's name begins those of its parts, so there any cell that holds the text matches.
    """
    matching: dict[int, set[str]] = {}
    findings = []
    for header, text in where.items():
        k = find_header(table, header)
        values = {row.cells[k] for row in table.rows}
        edge = "[^\\W\u3040-\u9fff]"
        pattern = re.compile(f"(?<!{edge}){re.escape(_folded(text))}(?!{edge})" if text.strip() else "^$")
        equal = {value for value in values if _folded(value) == _folded(text) and re.search(edge, text)}
        matching[k] = equal or {value for value in values if pattern.search(_folded(value))}
        if matching[k]:
            message = f"Only rows with {quoted(text)} are used: {listed(sorted(matching[k]), 5)}."
        else:
            message = f"No row has {quoted(text)}. Filter by one of: {listed(sorted(values))}."
        severity = Severity.NOTICE if matching[k] else Severity.ERROR
        findings.append(Finding(severity, message, column=table.headers[k], topic=Topic.COLUMNS))
    return lambda row: not matching or all(row.cells[k] in values for k, values in matching.items()), findings


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.strip().casefold().replace("ı", "i"))
    return "".join(c for c in letters if not unicodedata.combining(c))
