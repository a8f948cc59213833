"""What only a workbook's styling says counts as if it were typed."""

import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from ccvrp_core import ReadOptions, read_sites
from tests.intake import writers
from tests.intake.spelling import asked, fleet

ROWS = [
    ["name", "lat", "lon", "demand", "unloading"],
    ["Base", 12.05, 77.04, 0, 0],
    ["Alder", 12.125, 77.01, 1.125, 2],
    ["Birch", 12.08, 77.02, 7, 1],
]


def xlsx(change, rows=ROWS):
    book = openpyxl.load_workbook(io.BytesIO(writers.xlsx(rows)))
    change(book.active)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def styled(cells, rows=ROWS, **style):
    def change(sheet):
        for cell in [cell for row in sheet[cells] for cell in row]:
            for name, value in style.items():
                setattr(cell, name, value)

    return xlsx(change, rows)


def repacked(data, name, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {member: archive.read(member).decode() for member in archive.namelist()}
    return writers.zipped(files | {name: change(files[name])})


def ods(styles, of_row="", of_cell=""):
    """With attributes for the last row, or for each of its cells."""

    def change(xml):
        top, _, last = xml.rpartition("<table:table-row>")
        group = f'<office:automatic-styles xmlns:s="s" xmlns:n="n">{styles}</office:automatic-styles><office:body>'
        last = last.replace("<table:table-cell ", f"<table:table-cell {of_cell} ")
        return f"{top.replace('<office:body>', group)}<table:table-row {of_row}>{last}"

    return repacked(writers.ods(ROWS), "content.xml", change)


GONE = {
    "struck": lambda: styled("A4:E4", font=Font(strike=True)),
    "flat": lambda: repacked(
        writers.xlsx(ROWS), "xl/worksheets/sheet1.xml", lambda xml: xml.replace('<row r="4"', '<row r="4" ht="0"')
    ),
    "struck in ods": lambda: ods(
        '<s:style s:name="a"><s:text-properties s:text-line-through-style="solid"/></s:style>'
        '<s:style s:name="b" s:parent-style-name="a"/>',
        of_cell='table:style-name="b"',
    ),
    "flat in ods": lambda: ods(
        '<s:style s:name="a"><s:table-row-properties s:row-height="0cm"/></s:style>', of_row='table:style-name="a"'
    ),
}


@pytest.mark.parametrize("kind", GONE)
def test_a_struck_or_flat_row_is_left_out_like_a_hidden_one(kind):
    reading = read_sites(data := GONE[kind]())
    assert [site.name for site in reading.site_list().sites] == ["Alder"]
    (warning,) = [finding for finding in reading.findings if finding.severity == "warning"]
    assert len(read_sites(data, ReadOptions().choosing(*warning.choices)).site_list().sites) == 2


def test_one_struck_cell_is_asked_about():
    mended = CellRichText(TextBlock(InlineFont(strike=True), "5"), " 300")
    for data in (styled("A4:A4", font=Font(strike=True)), xlsx(lambda sheet: sheet.cell(4, 4, mended))):
        error = asked(read_sites(data))
        assert error.row == 4
        assert not read_sites(data, ReadOptions().choosing(*error.choices)).errors
        assert not read_sites(data, ReadOptions(edits={(4, error.column): "300"})).errors


@pytest.mark.parametrize(
    ("cells", "code", "field", "value", "unit"),
    [
        *[("B2:B4", code, "y", -12.125, "units") for code in ('0.00" S"', r"0.0\°\S", '"S "0.0')],
        ("B2:B4", '0.00"°N";0.00"°S"', "y", 12.125, "units"),
        ("D2:D4", '0" t"', "demand", 1.125, "t"),
        ("D2:D4", 'General" kg"', "demand", 1.125, "kg"),
        ("D2:D4", '0.0," t"', "demand", 0.001125, "t"),
        *[
            ("D2:D4", code, "demand", 1.125, "units")
            for code in ('0,"k"', '#,##0_);[Red](0);"-"', "0.0E+00", '0" USD"')
        ],
        ("E2:E4", '0" h"', "unload_min", 120, "units"),
    ],
)
def test_the_words_of_a_number_format_count(cells, code, field, value, unit):
    site_list = read_sites(styled(cells, number_format=code)).site_list()
    assert (getattr(site_list.sites[0], field), site_list.unit) == (value, unit)


def test_a_format_that_contradicts_the_others_is_an_error_and_one_in_a_fleet_is_converted():
    styles = '<n:number-style s:name="n"><n:number/><n:text> t</n:text></n:number-style>'
    data = ods(styles + '<s:style s:name="a" s:data-style-name="n"/>', of_cell='table:style-name="a"')
    assert any("“7 t”" in error.message for error in read_sites(data).errors)
    text = "name,capacity\nVan,2 t"
    assert fleet(text, answers=asked(fleet(text)).choices[0].value).rows[0]["capacity"] == 2000
