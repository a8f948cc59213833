"""CSV, TSV and pasted rows."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ...language import msg
from ...model.errors import InputError
from ..findings import notice
from ..limits import MAX_COLUMNS, MAX_ROWS, check_cells, check_shape, in_force
from ..options import ReadOptions
from ..tables.table import Grid, HeaderTest, Row
from .decode import decode

SEPARATORS = (",", ";", "\t", "|", "，", "،", " ")


def read_delimited(data: bytes, known: HeaderTest, options: ReadOptions) -> Grid:
    text, encoding, notices = decode(data, options.encoding, options.likely_encoding)
    text = re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text)
    if declared and declared[1] in SEPARATORS:
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _regularity(text[:100_000], candidate, known))

    check_cells(text.count(separator))
    rows: list[Row] = []
    findings, number, most_rows = list(notices), 0, in_force().rows
    try:
        for number, cells in enumerate(_records(text, separator), start=1):
            joined = "".join(cells)
            if joined.strip():
                rows.append(Row(number, cells))
                if len(rows) > most_rows or len(cells) > MAX_COLUMNS:
                    check_shape(len(rows) - 50)
                    check_shape(1, len(cells))
                if "\n" in joined and _swallows_rows(cells, separator, len(rows[max(0, len(rows) - 2)].cells)):
                    message = msg(
                        "A quotation mark opens here and is not closed, so it hides the rows below. Remove it."
                    )
                    raise InputError(msg("Row {row}: {message}", row=number, message=message))
            else:
                check_shape(number - 9 * MAX_ROWS)  # Excel pads a file with up to a million empty rows.
    except csv.Error:
        raise InputError(
            msg("Row {row} has a cell that never ends. Look for a quotation mark that is not closed.", row=number + 1)
        ) from None
    if separator == " " and rows and len(rows[-1].cells) > 1:
        findings.append(notice(msg("The columns were taken to be separated by spaces.")))
    return Grid(rows=rows, findings=tuple(findings), separator=separator, encoding=encoding)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _regularity(head: str, separator: str, is_known: HeaderTest) -> tuple[bool, int, int]:
    """Score how well a separator explains the first rows: by known headers, then by rows of one width."""
    try:
        rows = [cells for cells in itertools.islice(_records(head, separator), 100) if len(cells) > 1]
    except csv.Error:
        rows = []
    if not rows:
        return False, 0, 0
    regular = max(Counter(len(cells) for cells in rows).values())
    known = max(sum(map(is_known, cells[:300])) for cells in rows[:30])
    if separator == " ":  # Prose and padded cells are full of spaces: only a last resort.
        return False, known, regular
    # Decimal commas make regular rows too, so where another separator does as well, that one is meant.
    return regular > 1 or known > 1, known if known > 1 else 0, 2 * regular + (separator != ",")


def _swallows_rows(cells: list[str], separator: str, width: int) -> bool:
    lines = (line for cell in cells if "\n" in cell for line in cell.split("\n")[1:])
    return any(line.count(separator) >= max(2, width - 1) and re.search(r"\d", line) for line in lines)
