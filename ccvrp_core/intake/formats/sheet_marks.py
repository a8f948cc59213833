"""What a workbook knows besides its values: merged cells, hidden rows, errors and formulas that were never worked out.

calamine lays a sheet out as one block, so a cell in a far corner is caught here too, before it gets there.
"""

import re
import zipfile
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from ...model.errors import InputError
from ..limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from ..tables.table import Faulty
from .xml_files import attributes, parse_xml

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>]*(?<!/)>""")
_CELL = re.compile(r"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_VALUE = re.compile(r"<(?:\w+:)?v>([^<]*)")
_FORMULA = re.compile(r"<(?:\w+:)?f[\s>/]")
_ADDRESS = re.compile(r"""\br=["']([A-Z]{1,3})(\d+)""")
_MERGE = re.compile(r"""<(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_HIDDEN = re.compile(r"""<(?:\w+:)?(row|col)\s([^>]*\bhidden=["'](?:1|true)[^>]*)""")


@dataclass
class Marks:
    """Rows count from 1 and columns from 0. A merge is its first row, its first column and its last row."""

    merges: list[tuple[int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    faults: dict[tuple[int, int], Faulty] = field(default_factory=dict)

    def add_error(self, row: int, column: int, error: str) -> None:
        self.faults[row, column] = Faulty(f"Cell {_letters(column)}{row} shows the error {error}. Mend its formula.")

    def add_uncalculated(self, row: int, column: int) -> None:
        self.faults[row, column] = Faulty(
            f"Cell {_letters(column)}{row} is a formula with no stored value. Open the workbook in a spreadsheet "
            "and save it."
        )


def excel_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """By the sheet's name."""
    book = parse_xml(archive.read("xl/workbook.xml"))
    files = {
        entry.get("Id"): entry.get("Target", "") for entry in parse_xml(archive.read("xl/_rels/workbook.xml.rels"))
    }
    # Programs that write formulas without working them out store a 0, and ask for this.
    zero_is_blank = any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in book.iter("calcPr"))
    marks = {}
    for sheet in book.iter("sheet"):
        file = files[attributes(sheet)["id"]]
        xml = archive.read(file[1:] if file.startswith("/") else f"xl/{file}")
        cells = _FILLED_CELL.findall(xml)
        letters = max({column for column, _ in cells}, key=lambda column: (len(column), column), default=b"A")
        _check_reach(max((int(row) for _, row in cells), default=0), _column(letters.decode()))
        marks[sheet.get("name", "")] = _marks_of_sheet(xml.decode("utf-8", "replace"), zero_is_blank)
    return marks


def _marks_of_sheet(xml: str, zero_is_blank: bool) -> Marks:
    marks = Marks([(int(top), _column(left), int(bottom)) for left, top, bottom in _MERGE.findall(xml)])
    for kind, tag in _HIDDEN.findall(xml) if "hidden=" in xml else ():
        numbers = {name: int(number) for name, number in re.findall(r"""\b(r|min|max)=["'](\d+)""", tag)}
        if kind == "row":
            marks.hidden_rows.add(numbers.get("r", 0))
        else:
            marks.hidden_columns.update(range(numbers["min"] - 1, min(numbers["max"], MAX_COLUMNS)))
    for tag, content in _CELL.findall(xml) if re.search(r"""t=["']e["']""", xml) or _FORMULA.search(xml) else ():
        is_error = re.search(r"""\bt=["']e["']""", tag)
        if (is_error or _FORMULA.search(content)) and (address := _ADDRESS.search(tag)):
            value, cell = found[1] if (found := _VALUE.search(content)) else "", (int(address[2]), _column(address[1]))
            if is_error:
                marks.add_error(*cell, value)
            elif (not value and "str" not in tag.casefold()) or (value == "0" and zero_is_blank):
                marks.add_uncalculated(*cell)
    return marks


def open_document_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    content = parse_xml(archive.read("content.xml"))
    if content.find("body/spreadsheet") is None:
        raise InputError("This is a text document or a presentation, not a workbook. Save the list as CSV or .ods.")
    return {attributes(table).get("name", ""): _marks_of_table(table) for table in content.iter("table")}


def _marks_of_table(table: Element) -> Marks:
    marks, number, k, widest = Marks(), 1, 0, 0
    for column in map(attributes, table.iter("table-column")):
        repeated = min(int(column.get("number-columns-repeated", 1)), MAX_COLUMNS)
        if column.get("visibility", "visible") != "visible":
            marks.hidden_columns.update(range(k, k + repeated))
        k += repeated
    for row in table.iter("table-row"):
        rows, k = int(attributes(row).get("number-rows-repeated", 1)), 0
        for cell in row:
            own = attributes(cell)
            columns = int(own.get("number-columns-repeated", 1))
            if len(cell) or "value-type" in own or "formula" in own:
                widest = max(widest, k + columns - 1)
                _check_reach(number + rows - 1, widest)
                shown = "".join(cell.itertext()).strip()
                if "error" in cell.attrib.values() or ("formula" in own and re.match(r"#[A-Z]|Err:", shown)):
                    marks.add_error(number, k, shown)
                elif "formula" in own and not len(cell) and "value-type" not in own:
                    marks.add_uncalculated(number, k)
            if (spanned := int(own.get("number-rows-spanned", 1))) > 1:
                marks.merges.append((number, k, number + spanned - 1))
            k += columns
        if attributes(row).get("visibility", "visible") != "visible":
            marks.hidden_rows.update(range(number, min(number + rows, MAX_ROWS + 50)))
        number += rows
    return marks


def _check_reach(row: int, column: int) -> None:
    if row * (column + 1) > MAX_CELLS:
        raise InputError(
            f"A sheet reaches to cell {_letters(column)}{row}, past the limit of {MAX_CELLS:,} cells. "
            "Copy the list alone into a new workbook."
        )


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
