"""Choosing the rows that count, with the user's edits applied."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from ...language import msg
from ..findings import Choice, Finding, Severity, Topic, listed, notice, quoted
from ..options import ReadOptions
from .columns import find_header
from .table import Row, Table
from .words import TOTAL_WORDS, plain

_FOOTNOTE = re.compile(
    r"#|\*|//|```|©|(source|note|nota|fuente|kaynak|generated|exported|printed|updated|page|end(?= ))s?(?![^\W\d])",
    re.I,
)


def edited_rows(table: Table, options: ReadOptions) -> list[Row]:
    edits: dict[int, dict[int, str]] = {}
    for (number, header), text in options.edits.items():
        edits.setdefault(number, {})[find_header(table, header)] = text.strip()
    rows = []
    for row in table.rows:
        if row.number in edits:  # The editor shows the header's columns only, so an edit settles the whole row.
            cells = row.cells[: len(table.headers)]
            row = Row(row.number, [edits[row.number].get(k, cell) for k, cell in enumerate(cells)])
        if row.number not in options.leave_out:
            rows.append(row)
    return rows


def visible_rows(table: Table, rows: list[Row], options: ReadOptions) -> tuple[list[Row], list[Finding]]:
    hidden = [row.number for row in rows if row.number in table.hidden_rows]
    if not hidden:
        return rows, []
    struck = {number for number, _ in table.struck}.intersection(hidden)
    used, left_out, label = _why_hidden(listed(hidden), len(struck), len(hidden))
    if "hidden" in options.answers:
        return rows, [notice(used)]
    choice = Choice.answer(label, "hidden", "use")
    warning = Finding(Severity.WARNING, left_out, topic=Topic.CHOICE, choices=(choice,))
    return [row for row in rows if row.number not in table.hidden_rows], [warning]


def _why_hidden(rows: str, struck: int, in_all: int) -> tuple[str, str, str]:
    """Word the notice that the rows are used, the warning that they are left out, and the offer to use them."""
    if struck == in_all:
        return (
            msg("Struck through in the workbook, but used as you asked: row {rows}.", rows=rows),
            msg("Struck through in the workbook, so left out: row {rows}.", rows=rows),
            msg("Use the struck rows too"),
        )
    if struck:
        return (
            msg("Hidden or struck through in the workbook, but used as you asked: row {rows}.", rows=rows),
            msg("Hidden or struck through in the workbook, so left out: row {rows}.", rows=rows),
            msg("Use the hidden and struck rows too"),
        )
    return (
        msg("Hidden or filtered out in the workbook, but used as you asked: row {rows}.", rows=rows),
        msg("Hidden or filtered out in the workbook, so left out: row {rows}.", rows=rows),
        msg("Use the hidden rows too"),
    )


def describe_edits(table: Table, options: ReadOptions) -> list[Finding]:
    numbers, findings = {row.number for row in table.rows}, []
    edited = {number for number, _ in options.edits}
    if rows := listed(sorted(numbers & options.leave_out)):
        findings.append(notice(msg("Left out as you asked: row {rows}.", rows=rows)))
    if rows := listed(sorted(numbers & options.swap)):
        findings.append(notice(msg("Latitude and longitude swapped as you asked: row {rows}.", rows=rows)))
    if rows := listed(sorted(numbers & options.trust)):
        findings.append(notice(msg("Position confirmed by you: row {rows}.", rows=rows)))
    if rows := listed(sorted(numbers & edited)):
        findings.append(notice(msg("Edited by you: row {rows}.", rows=rows)))
    if unknown := sorted(edited.union(options.leave_out, options.swap, options.trust) - numbers):
        message = msg("The file has no data in row {rows}. Check the number.", rows=listed(unknown))
        findings.append(Finding(Severity.ERROR, message))
    return findings


def not_an_entry(row: Row, key_fields: Sequence[int], is_last: bool) -> Finding | None:
    """Return a notice if the row is a total or a footnote. A real entry fills the columns in `key_fields`."""
    placed = bool(key_fields) and all(row.cells[k] for k in key_fields)
    if placed and not is_last:
        return None
    filled = [cell for cell in row.cells if cell] or [""]
    # A spreadsheet may have added up the positions too; but a real site may be called Suma.
    if placed and filled[0].casefold().rstrip(":") not in ("total", "totals", "grand total"):  # untranslated
        return None
    if any(plain(cell) in TOTAL_WORDS for cell in filled[:3]) or plain(filled[0]).partition(" ")[0] in TOTAL_WORDS:
        return Finding(Severity.NOTICE, msg("This is a total: left out."), row.number)
    if _FOOTNOTE.match(filled[0]) and not any(map(str.isdecimal, filled)):
        return Finding(Severity.NOTICE, msg("{text} is a remark: left out.", text=quoted(filled[0])), row.number)
    return None


def row_filter(table: Table, where: Mapping[str, str]) -> tuple[Callable[[Row], bool], list[Finding]]:
    """Match cells that equal the text, or else hold it as words. In Chinese, which has no spaces, any part matches."""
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
            message = msg(
                "Only rows with {text} are used: {values}.", text=quoted(text), values=listed(sorted(matching[k]), 5)
            )
        else:
            message = msg(
                "No row has {text}. Filter by one of: {values}.", text=quoted(text), values=listed(sorted(values))
            )
        severity = Severity.NOTICE if matching[k] else Severity.ERROR
        findings.append(Finding(severity, message, column=table.headers[k], topic=Topic.COLUMNS))
    return lambda row: not matching or all(row.cells[k] in values for k, values in matching.items()), findings


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.strip().casefold().replace("ı", "i"))
    return "".join(c for c in letters if not unicodedata.combining(c))
