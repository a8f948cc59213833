"""However a list was saved, it gives the same sites."""

import io
import json
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccvrp_core import InputError, ReadOptions, read_sites
from ccvrp_core.intake.limits import MAX_BYTES, MAX_ROWS

ROWS = [
    ["id", "name", "lat", "lon", "demand", "unload_min"],
    ["D", "Entrepôt", 18.55, -72.3, 0, 0],
    ["007", "Pétion-Ville", 18.512, -72.285, 1200, 7.5],
    ["NA", "Carrefour, Sud", 18.54, -72.399, 35.25, 10],
    ["1E3", "Cité Soleil", 18.58, -72.335, 8, 12],
]


def text(rows=ROWS, separator=",", end="\n", number=str):
    def cell(value):
        value = value if isinstance(value, str) else number(value)
        return f'"{value}"' if separator in value else value

    return "".join(separator.join(map(cell, row)) + end for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def geojson(rows=ROWS):
    features = [
        {
            "type": "Feature",
            "id": id_,
            "geometry": {"type": "Point", "coordinates": [lon, lat, 12]},
            "properties": {"name": f" {name} ", "demand": demand, "unload_min": unload},
        }
        for id_, name, lat, lon, demand, unload in rows[1:]
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def headed(*headers):
    return text([list(headers), *ROWS[1:]]).encode()


def survey(separator, *position_headers):
    rows = [["group/name", *position_headers, "demand", "unload_min", "id"]]
    for id_, name, lat, lon, demand, unload in ROWS[1:]:
        position = [f"{lat} {lon} 40.0 5.0", lat, lon][-len(position_headers) if len(position_headers) == 2 else 0 :]
        rows.append([name, *position[: len(position_headers)], demand, unload, id_])
    return "\n".join(separator.join(f'"{cell}"' for cell in row) for row in rows).encode()


VARIANTS = {
    **{name: text().encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252", "mac_roman")},
    "semicolons and decimal commas": text(separator=";", number=lambda v: str(v).replace(".", ",")).encode(),
    "thousands": text(number=lambda v: f"{v:,}").encode(),
    "European thousands": text(separator=";", number=lambda v: f"{v:,}".translate({44: ".", 46: ","})).encode(),
    "tabs": text(separator="\t").encode(),
    "bars": text(separator="|").encode(),
    "CR": text(end="\r").encode(),
    "CR CR LF": text(end="\r\r\n").encode(),
    "Excel's sep line": ("sep=;\n" + text(separator=";")).encode(),
    "title, gaps, total": text(
        [["Camps, May"], [], *ROWS[:3], [""] * 6, *ROWS[3:], ["Total", "", "", "", 1243.25]]
    ).encode(),
    "footnote": text([*ROWS, [], ["Source: survey"]]).encode(),
    "fenced": f"```csv\n{text()}```".encode(),
    "terminal colours": text().replace("Cité Soleil", "\x1b[32mCité Soleil\x1b[0m").encode(),
    "headers again": text([*ROWS[:3], ROWS[0], *ROWS[3:]]).encode(),
    "padding": text(separator=" , ").replace("Carrefour, Sud", '"Carrefour, Sud"').encode(),
    "upper case": headed("ID", "NAME", "LATITUDE", "LONGITUDE", "DEMAND", "UNLOAD MIN"),
    "French": headed("Code", "Nom du site", "Latitude", "Longitude", "Quantité", "Déchargement (min)"),
    "Spanish": headed("Código", "Nombre", "Latitud", "Longitud", "Demanda", "Tiempo de descarga"),
    "Turkish": headed("KOD", "ADI", "ENLEM", "BOYLAM", "İHTİYAÇ", "Boşaltma süresi"),
    "Arabic": headed("الرمز", "الاسم", "خط العرض", "خط الطول", "الكمية", "وقت التفريغ"),
    "Chinese": headed("编号", "名称", "纬度", "经度", "需求量", "卸货时间"),
    "HXL": text(
        [["a", "b", "c", "d", "demand", "unload"], ["#loc+code", "#loc +name", "#geo+lat", "#geo+x+lon"], *ROWS[1:]]
    ).encode(),
    "Kobo": survey(";", "Où êtes-vous ?", "_Où êtes-vous ?_latitude", "_Où êtes-vous ?_longitude"),
    "Kobo, combined only": survey(";", "group/Où êtes-vous ?"),
    "ODK": survey(",", "gps-Latitude", "gps-Longitude"),
    "Excel": workbook(Notes=[["Read me"], ["first"]], Sites=[["Camps"], [], *ROWS]),
    "GeoJSON": geojson().encode(),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_reads_like_the_clean_file(name):
    site_list = read_sites(VARIANTS[name]).site_list()
    assert [[p.id, p.name, p.y, p.x, p.demand, p.unload_min] for p in site_list.places] == ROWS[1:]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Léogâne", "Cañete", "São João"]),
        ("cp1254", ["Kırıkhan", "Gölbaşı", "İskenderun"]),
        ("cp1250", ["Łódź", "Příbram", "Győr"]),
        ("cp1251", ["Львов", "Харьков", "Новая Каховка"]),
        ("cp1256", ["مخيم الزعتري", "حلب", "مدرسة النور"]),
        ("big5", ["南投縣埔里鎮", "五峰活動中心", "國民小學"]),
        ("gbk", ["汶川县映秀镇", "北川中学", "体育馆"]),
        ("shift_jis", ["石巻市立みなと小学校", "気仙沼", "ふれあいセンター"]),
        ("euc_kr", ["포항시", "흥해 체육관", "경주"]),
    ],
)
def test_a_guessed_encoding_keeps_names_and_is_stated(encoding, names):
    rows = [
        ROWS[0],
        ["D", "Depot", *ROWS[1][2:]],
        *([row[0], name, *row[2:]] for row, name in zip(ROWS[2:], names, strict=True)),
    ]
    reading = read_sites(text(rows).encode(encoding))
    assert [site.name for site in reading.sites] == names
    assert any("encoding was guessed" in finding.message for finding in reading.findings)


def test_the_encoding_can_be_changed():
    assert read_sites(text().encode("cp1252"), ReadOptions(encoding="cp1251")).sites[0].name == "Pйtion-Ville"
    with pytest.raises(InputError, match="not utf-8 text"):
        read_sites(text().encode("cp1252"), ReadOptions(encoding="utf-8"))


def test_an_encoding_is_guessed_from_names_far_down_the_file():
    rows = [
        *ROWS[:1],
        *([f"S{k}", "Camp", 18.5, -72.3, k, 0] for k in range(1000)),
        ["Z", "Новая Каховка", *ROWS[2][2:]],
    ]
    assert read_sites(text(rows).encode("cp1251")).sites[-1].name == "Новая Каховка"


@pytest.mark.parametrize(
    ("data", "likely", "name"),
    [
        (text().encode("cp1252"), "cp1251", "Pйtion-Ville"),
        (text().encode(), "cp1251", "Pétion-Ville"),
        (text().encode("cp1252"), "utf-8", "Pétion-Ville"),
        (text().encode("cp1252"), "no such encoding", "Pétion-Ville"),
    ],
    ids=["taken", "not for UTF-8", "does not fit", "unknown"],
)
def test_a_likely_encoding_replaces_only_a_guess(data, likely, name):
    assert read_sites(data, ReadOptions(likely_encoding=likely)).sites[0].name == name


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_with_no_mark_is_guessed_and_can_be_chosen(encoding):
    assert read_sites(text().encode(encoding)).sites[0].name == "Pétion-Ville"
    assert read_sites(text().encode(encoding), ReadOptions(encoding=encoding)).sites[0].name == "Pétion-Ville"


@pytest.mark.parametrize(
    "names",
    [
        "Talca, Cañete, Linares, Chillán, Parral, Curicó, Lota, Viña del Mar, Los Andes, San Carlos, La Serena",
        "Delmas, La Cour\xa0Neuve, Carrefour, Tabarre, Croix des Bouquets",
    ],
)
def test_plain_names_help_to_tell_a_western_list_with_few_accents(names):
    rows = [*ROWS[:2], *([f"S{k}", name, *ROWS[2][2:]] for k, name in enumerate(names.split(", ")))]
    assert [site.name.split() for site in read_sites(text(rows).encode("cp1252")).sites] == [
        name.split() for name in names.split(", ")
    ]


def test_utf_8_with_a_stray_byte_keeps_its_numbers_and_states_a_guess():
    data = text().encode().replace(b"Carrefour", b"Carrefour\xa0")
    reading = read_sites(data)
    assert [[p.y, p.x, p.demand, p.unload_min] for p in reading.site_list().places] == [row[2:] for row in ROWS[1:]]
    assert any("encoding was guessed" in finding.message for finding in reading.findings)
    with pytest.raises(InputError, match=f"byte {data.index(0xA0)} does not fit"):
        read_sites(data, ReadOptions(encoding="utf-8"))


def test_of_two_likely_sheets_none_is_guessed():
    data = workbook(May=ROWS, June=ROWS[:-1])
    assert "Which sheet is meant: May, June" in read_sites(data).errors[0].message
    assert len(read_sites(data, ReadOptions(sheet="June")).site_list().sites) == 2


def test_rows_keep_the_files_own_numbers():
    rows = [
        ["Title"],
        [],
        ROWS[0],
        ["#loc+code", "#loc", "#lat_deg", "#lon_deg"],
        *ROWS[1:3],
        [],
        ["X", "", 18.5, -72.3, "?"],
    ]
    for data in (text(rows).encode(), workbook(Sites=[[], *rows[1:]])):
        assert [error.row for error in read_sites(data).errors] == [8]


def zipped(name, data):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return out.getvalue()


def far_corner():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "id", "x"
    book.save(out := io.BytesIO())
    return out.getvalue()


REFUSED = {
    "empty": (lambda: b" \n", "empty"),
    "bytes": (lambda: b"x" * (MAX_BYTES + 1), "limit of 50 MB"),
    "rows": (lambda: b"id,x,y,demand\n" + b"1,1,1,1\n" * (MAX_ROWS + 1), "limit of 200,000 rows"),
    "unzipped": (lambda: zipped("xl/workbook.xml", b" " * (MAX_BYTES + 1)), "Unzipped, the archive is larger"),
    "far corner": (far_corner, "XFD1048576"),
    "other archive": (lambda: zipped("a.txt", b"a"), "not an Excel workbook"),
    "cut workbook": (lambda: workbook(Sites=ROWS)[:900], "damaged"),
    "cut GeoJSON": (lambda: geojson().encode()[:200], "line 1"),
    "picture": (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table"),
    "zero byte": (lambda: text().replace("Sud", "S\0d").encode(), "Line 4 holds a zero byte"),
    "open quote": (lambda: text(ROWS[:3] + ROWS[4:]).replace("Pé", '"Pé').encode(), "Row 3: A quotation mark"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_no_site_list_or_past_a_limit_is_refused_by_name(name):
    make, words = REFUSED[name]
    with pytest.raises(InputError, match=words):
        read_sites(make())


def sites_or_input_error(data, options=None):
    try:
        reading = read_sites(data, options)
        site_list = reading.site_list()
    except InputError as error:
        assert str(error).encode()
    else:
        assert site_list.depots and any(site.demand > 0 for site in site_list.sites)
        assert all(abs(place.y) <= 90 for place in site_list.places) or not site_list.geographic


@given(
    st.sampled_from([b"", b"{", b"PK\x03\x04", b"\xff\xfe", b"\xd0\xcf\x11\xe0", b"id,lat,lon,demand\n"]), st.binary()
)
def test_arbitrary_bytes_give_sites_or_an_input_error(start, rest):
    sites_or_input_error(start + rest)


@given(st.sampled_from(sorted(VARIANTS)), st.integers(0, 6000), st.binary(max_size=4), st.integers(0, 9))
def test_a_damaged_file_gives_sites_or_an_input_error(name, at, new, removed):
    data = VARIANTS[name]
    sites_or_input_error(data[: at % len(data)] + new + data[at % len(data) + removed :])


CELLS = st.one_of(st.text(max_size=12), st.text("0123456789.,-+eE°'NW: ²٣", max_size=9), st.floats().map(str))
HEADERS = st.sampled_from(["lat,lon,demand", "x,y,demand", "gps,priority,demand", "lat,lon,people", "x,y,deadline"])


@given(HEADERS, st.lists(st.lists(CELLS | st.just("12"), min_size=3, max_size=4), max_size=5), st.booleans())
def test_arbitrary_cells_give_sites_or_an_input_error(headers, rows, per_person):
    lines = [headers + ",unload", *(",".join('"{}"'.format(cell.replace('"', '""')) for cell in row) for row in rows)]
    options = ReadOptions(depot="12,12", demand_per_person=2.0 if per_person else None)
    sites_or_input_error("\n".join(lines).encode(), options)


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=5), lambda inner: st.lists(inner, max_size=3)
)


@given(JSON, JSON, JSON)
def test_arbitrary_geojson_values_give_sites_or_an_input_error(coordinates, demand, kind):
    feature = {"geometry": {"type": kind or "Point", "coordinates": coordinates}, "properties": {"demand": demand}}
    sites_or_input_error(json.dumps({"features": [feature]}).encode(), ReadOptions(depot="1,1"))
