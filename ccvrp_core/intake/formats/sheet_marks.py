"""What a workbook knows besides its values: merged cells, hidden rows, styles, errors and formulas with no value.

calamine lays a sheet out as one block, so a cell in a far corner is caught here too, before it gets there.
"""

import functools
import itertools
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from ...language import msg
from ...model.errors import InputError
from ..limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from ..tables.table import Faulty
from .sheet_styles import STRIKE, Style, excel_styles, open_document_styles, struck_texts
from .xml_files import attributes, parse_xml

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^>]*(?<!/)>""")
_CELL = re.compile(r"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_VALUE = re.compile(r"<(?:\w+:)?v>([^<]*)")
_FORMULA = re.compile(r"<(?:\w+:)?f[\s>/]")
_ADDRESS = re.compile(r"""\br=["']([A-Z]{1,3})(\d+)""")
_MERGE = re.compile(r"""<(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_HIDDEN = re.compile(r"""<(?:\w+:)?(row|col)\s([^>]*\bhidden=["'](?:1|true)[^>]*)""")
_FLAT_ROW = re.compile(r"""<(?:\w+:)?row\s([^>]*\bht=["'][01](?:\.\d*)?["'][^>]*)""")
_FLAT = re.compile(r"""ht=["'][01][."']""")
_CELL_AT = re.compile(r"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d+)""")
_SHARED = re.compile(r"""\bt=["']s["']""")


@dataclass
class Marks:
    """Rows count from 1 and columns from 0. A merge is its first row, its first column and its last row."""

    merges: list[tuple[int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    faults: dict[tuple[int, int], Faulty] = field(default_factory=dict)
    struck: set[tuple[int, int]] = field(default_factory=set)
    codes: dict[tuple[int, int], str] = field(default_factory=dict)
    """The number formats that show words, by cell."""

    def add_style(self, cell: tuple[int, int], style: Style) -> None:
        if style.struck:
            self.struck.add(cell)
        if style.code:
            self.codes[cell] = style.code

    def add_error(self, row: int, column: int, error: str) -> None:
        message = msg("Cell {cell} shows the error {error}. Mend its formula.", cell=_address(row, column), error=error)
        self.faults[row, column] = Faulty(message)

    def add_uncalculated(self, row: int, column: int) -> None:
        message = msg(
            "Cell {cell} is a formula with no stored value. Open the workbook in a spreadsheet and save it.",
            cell=_address(row, column),
        )
        self.faults[row, column] = Faulty(message)


def excel_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    book = parse_xml(archive.read("xl/workbook.xml"))
    relations = parse_xml(archive.read("xl/_rels/workbook.xml.rels"))
    files = {entry.get("Id"): entry.get("Target", "") for entry in relations}  # untranslated
    # Programs that write formulas without working them out store a 0, and ask for a full calculation on loading.
    zero_is_blank = any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in book.iter("calcPr"))
    marks, styles, texts = {}, excel_styles(archive), struck_texts(archive)
    for sheet in book.iter("sheet"):
        file = files[attributes(sheet)["id"]]
        xml = archive.read(file[1:] if file.startswith("/") else f"xl/{file}")
        cells = _FILLED_CELL.findall(xml)
        letters = max({column for column, _ in cells}, key=lambda column: (len(column), column), default=b"A")
        _check_reach(max((int(row) for _, row in cells), default=0), _column(letters.decode()))
        text = xml.decode("utf-8", "replace")
        sheet_marks = marks[sheet.get("name", "")] = _marks_of_sheet(text, zero_is_blank)
        _add_styles(sheet_marks, text, styles, texts)
    return marks


def _add_styles(marks: Marks, xml: str, styles: dict[str, Style], texts: set[str]) -> None:
    """Add the cells' styles to the marks. `texts` are the numbers of the shared texts that are partly struck."""
    for found in re.finditer(rf"""s=["']({"|".join(styles)})["']""", xml) if styles else ():
        at = found.start()
        if xml[at - 1].isspace() and (cell := _CELL_AT.match(xml, xml.rfind("<", max(0, at - 200), at))):
            marks.add_style((int(cell[2]), _column(cell[1])), styles[found[1]])
    for tag, content in _CELL.findall(xml) if texts or "strike" in xml else ():
        is_shared = texts and _SHARED.search(tag) and (value := _VALUE.search(content)) and value[1] in texts
        if (is_shared or STRIKE.search(content)) and (address := _ADDRESS.search(tag)):
            marks.struck.add((int(address[2]), _column(address[1])))


def _marks_of_sheet(xml: str, zero_is_blank: bool) -> Marks:
    marks = Marks([(int(top), _column(left), int(bottom)) for left, top, bottom in _MERGE.findall(xml)])
    for kind, tag in _HIDDEN.findall(xml) if "hidden=" in xml else ():
        numbers = {name: int(number) for name, number in re.findall(r"""\b(r|min|max)=["'](\d+)""", tag)}
        if kind == "row":
            marks.hidden_rows.add(numbers.get("r", 0))
        else:
            marks.hidden_columns.update(range(numbers["min"] - 1, min(numbers["max"], MAX_COLUMNS)))
    for tag in _FLAT_ROW.findall(xml) if _FLAT.search(xml) else ():
        marks.hidden_rows.update(map(int, re.findall(r"""\br=["'](\d+)""", tag)))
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
        message = msg("This is a text document or a presentation, not a workbook. Save the list as CSV or .ods.")
        raise InputError(message)
    shared = [parse_xml(archive.read("styles.xml"))] if "styles.xml" in archive.namelist() else []
    styles = open_document_styles([*shared, content])
    return {attributes(table).get("name", ""): _marks_of_table(table, styles) for table in content.iter("table")}


def _marks_of_table(table: Element, styles: dict[str, Style]) -> Marks:
    marks, number, k, widest = Marks(), 1, 0, 0
    of_columns: dict[int, str] = {}
    for column in map(attributes, table.iter("table-column")):
        repeated = min(int(column.get("number-columns-repeated", 1)), MAX_COLUMNS)
        if column.get("visibility", "visible") != "visible":
            marks.hidden_columns.update(range(k, k + repeated))
        if (name := column.get("default-cell-style-name", "")) in styles and k < MAX_COLUMNS:
            of_columns |= dict.fromkeys(range(k, k + repeated), name)
        k += repeated
    for row in table.iter("table-row"):
        of_row = attributes(row)
        rows, k = int(of_row.get("number-rows-repeated", 1)), 0
        for cell in row:
            of_cell = attributes(cell)
            columns = int(of_cell.get("number-columns-repeated", 1))
            if len(cell) or "value-type" in of_cell or "formula" in of_cell:
                widest = max(widest, k + columns - 1)
                _check_reach(number + rows - 1, widest)
                shown = "".join(cell.itertext()).strip()
                if "error" in cell.attrib.values() or ("formula" in of_cell and re.match(r"#[A-Z]|Err:", shown)):
                    marks.add_error(number, k, shown)
                elif "formula" in of_cell and not len(cell) and "value-type" not in of_cell:
                    marks.add_uncalculated(number, k)
                for place in itertools.product(range(number, number + rows), range(k, k + columns)) if styles else ():
                    inherited = of_row.get("default-cell-style-name") or of_columns.get(place[1], "")
                    name = of_cell.get("style-name") or inherited
                    for each in (name, *(attributes(span).get("style-name", "") for span in cell.iter("span"))):
                        marks.add_style(place, styles.get(each, Style()))
            if (spanned := int(of_cell.get("number-rows-spanned", 1))) > 1:
                marks.merges.append((number, k, number + spanned - 1))
            k += columns
        if of_row.get("visibility", "visible") != "visible" or styles.get(of_row.get("style-name", ""), Style()).flat:
            marks.hidden_rows.update(range(number, min(number + rows, MAX_ROWS + 50)))
        number += rows
    return marks


def _check_reach(row: int, column: int) -> None:
    if row * (column + 1) > MAX_CELLS:
        message = msg(
            "A sheet reaches to cell {cell}, past the limit of {most:,} cells. "
            "Copy the list alone into a new workbook.",
            cell=_address(row, column),
            most=MAX_CELLS,
        )
        raise InputError(message)


@functools.cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def _address(row: int, column: int) -> str:
    from xlsxwriter.utility import xl_col_to_name

    return f"{xl_col_to_name(column)}{row}"
