"""Lists with no coordinates, and the places files that give them some."""

import csv
import io
import json
import shlex
import zipfile
from dataclasses import replace

import osmium
import pytest

from ccvrp_core import InputError, Item, ItemTable, ReadOptions, Settings, Site, make_problem, read_places, read_sites
from ccvrp_core import sheets_pdf as sheets
from ccvrp_core.cli import main
from ccvrp_core.intake import limits
from ccvrp_core.intake.places.place_questions import Mismatch
from tests.support import pdf_pages, quick

VILLAGES = [
    ("XX0101", "Santa Cruz", "", "North", 36.90, 37.70),
    ("XX0102", "Grande-Rivière", "Gran Rivyè", "North", 36.94, 37.72),
    ("XX0103", "Bhimfedi", "", "North", 36.98, 37.68),
    ("XX0201", "Santa Cruz", "", "Kavre", 36.91, 37.50),
    ("XX0202", "Kızılca", "", "Kavre", 36.95, 37.52),
    ("XX0203", "Dolalghat", "", "Kavre", 36.99, 37.48),
]
AT = {code: (x, y) for code, _, _, _, x, y in VILLAGES}
HEADERS = [
    ("ADM3_PCODE", "ADM3_EN", "ADM3ALT1EN", "ADM2_EN"),
    ("admin3Pcod", "admin3Name", "admin3AltN", "admin2Name"),
    ("code", "name", "alt_name", "district"),
]


def boundaries(headers=HEADERS[0]):
    """Squares of 0.02 degrees: 2.224 km by 1.76 km."""
    features = []
    for *own, x, y in VILLAGES:
        ring = [[x + dx / 100, y + dy / 100] for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
        properties = dict(zip(headers, own, strict=True))
        features.append({"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def settlements():
    return "\n".join(["pcode;name;alt name;district;lon;lat", *(";".join(map(str, row)) for row in VILLAGES)]).encode()


def geonames():
    def line(id_, name, others, x, y, class_, kind, unit):
        cells = [
            id_,
            name,
            name,
            others,
            y,
            x,
            class_,
            kind,
            "XX",
            "",
            unit,
            "",
            "",
            "",
            0,
            "",
            9,
            "Asia/Istanbul",
            "2020-01-01",
        ]
        return "\t".join(map(str, cells))

    lines = [
        line(900 + k, name, other, x, y, "P", "PPL", code[2:4])
        for k, (code, name, other, _, x, y) in enumerate(VILLAGES)
    ]
    lines += [
        line(1, "North District", "North,Nord", 36.9, 37.7, "A", "ADM1", "01"),
        line(3, "Dolalghat", "", 30, 30, "H", "STM", "02"),
    ]
    lines += [line(2, "Kavre District", "Kavre", 36.9, 37.5, "A", "ADM1", "02")]
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("readme.txt", "The columns are these.")
        archive.writestr("XX.txt", "\n".join(lines) + "\n")
    return out.getvalue()


def extract():
    nodes = [
        f'<node id="{k + 1}" lat="{y}" lon="{x}"><tag k="place" v="village"/><tag k="name" v="{name}"/>'
        f'<tag k="name:ht" v="{other}"/><tag k="is_in:district" v="{unit}"/></node>'
        for k, (_, name, other, unit, x, y) in enumerate(VILLAGES)
    ]
    return f'<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">{"".join(nodes)}</osm>'.encode()


def read(rows, places=None, header="Where,Within,demand", **options):
    options = ReadOptions(depot="37.6,36.95", places=read_places(places or boundaries()), **options)
    return read_sites("\n".join([header, *rows]).encode(), options)


def codes(reading):
    return [next(code for code, point in AT.items() if point == pytest.approx(site.point)) for site in reading.sites]


@pytest.mark.parametrize("places", [*map(boundaries, HEADERS), settlements(), geonames(), extract()], ids=range(6))
def test_names_are_matched_within_their_units_in_any_kind_of_file(places):
    reading = read(["SANTA  CRUZ,Kavre,1", "santacruz,north,2", "Gran Rivye,North,3", "KIZILCA,Kavre,4"], places)
    assert (reading.errors, reading.unplaced) == ([], ())
    assert codes(reading) == ["XX0201", "XX0101", "XX0102", "XX0202"]
    assert {spot.by for spot in reading.spots.values()} == {"name"}
    assert [site.name for site in reading.sites][1:] == ["santacruz", "Gran Rivye", "KIZILCA"]


def test_an_extract_gives_the_same_places_as_pbf(tmp_path):
    (xml := tmp_path / "a.osm").write_bytes(extract())
    with osmium.SimpleWriter(str(pbf := tmp_path / "a.osm.pbf")) as writer:
        for node in osmium.FileProcessor(str(xml)):
            writer.add(node)
    for file in (pbf, pbf.read_bytes()):
        assert codes(read(["Santa Cruz,Kavre,1", "Bhimfedi,North,1"], file)) == ["XX0201", "XX0103"]


def test_a_code_comes_before_the_name_and_gives_the_site_its_id():
    reading = read(["xx0201,Holy Cross,1", "XX0103,Bhimfedi,2", ",Dolalghat,3"])
    assert codes(reading) == ["XX0201", "XX0103", "XX0203"]
    assert [spot.by for spot in reading.spots.values()] == ["code", "code", "name"]
    only_codes = read(["XX0102,5"], header="c,demand").sites
    assert [(site.id, site.name) for site in only_codes] == [("XX0102", "Grande-Rivière")]


def test_row_numbers_are_no_codes():
    earlier = b"id,name,lat,lon\n1,Alpha,37.7,36.9\n2,Beta,37.5,36.91"
    assert codes(read(["1,Beta,5", "2,Alpha,6"], earlier, "id,name,demand")) == ["XX0201", "XX0101"]


@pytest.mark.parametrize(
    ("row", "why", "first"),
    [
        ("Bhimpedi,North", Mismatch.SPELLING, "XX0103"),
        ("Santa Cruz,", Mismatch.SEVERAL, "XX0101"),
        ("Dolalghat,North", Mismatch.ELSEWHERE, "XX0203"),
        ("Dolalghat,Kabhre", Mismatch.PARENT, "Kavre"),
        ("Zzyzx,North", Mismatch.UNKNOWN, None),
    ],
)
def test_no_doubt_is_settled_silently(row, why, first):
    rows = ["Kizilca,Kavre,1", "Grande Riviere,North,2", f"{row},4"]
    reading = read(rows)
    (doubt,) = reading.doubts
    assert (doubt.why, doubt.candidates[0].answer if doubt.candidates else None) == (why, first)
    assert (codes(reading), reading.unplaced) == (["XX0202", "XX0102"], (row.split(",")[0],))
    assert reading.errors
    if first:
        assert codes(read(rows, placements={doubt.key.upper(): first}))[2] == first.replace("Kavre", "XX0203")
    left = read(rows, answers={"unplaced": "leave-out"})
    assert (left.errors, left.left_out) == ([], (f"{row.split(',')[0]} (row 4, 4 units, 57% of the list)",))
    assert bool(read(rows, answers={"places": "best"}).errors) == (why not in (Mismatch.SPELLING, Mismatch.PARENT))


def test_a_code_and_a_name_of_different_places_are_asked_about():
    (doubt,) = read(["XX0103,Dolalghat,1", "XX0202,Kizilca,2"]).doubts
    assert (doubt.why, [own.answer for own in doubt.candidates]) == (Mismatch.CONFLICT, ["XX0103", "XX0203"])


def test_a_unit_is_told_by_its_places_before_its_spelling():
    places = b"name,district,lat,lon\nAlpha,Kamrup,26.3,91.4\nBeta,Kamrup Metro,26.1,91.7\nGamma,Kamrup Metro,26.1,91.8"
    (doubt,) = read(["Alpha,Kamrup,1", "Beta,Kamrup (M),1", "Gamma,Kamrup (M),1"], places).doubts
    assert [own.answer for own in doubt.candidates] == ["Kamrup Metro", "Kamrup"]


def test_a_click_places_a_row_and_a_bad_answer_is_refused():
    rows = ["Kizilca,Kavre,1", "Zzyzx,North,2"]
    site = read(rows, placements={"Zzyzx, North": "37.66,36.93"}).site_list().sites[1]
    assert (site.point, site.within_km2) == ((36.93, 37.66), None)
    with pytest.raises(InputError, match="latitude,longitude"):
        read(rows, placements={"Zzyzx, North": "somewhere"})


def test_rows_with_their_own_coordinates_keep_them():
    reading = read(["Kizilca,37.61,36.9,1", "Dolalghat,,,2", "Bhimfedi,0,0,3"], header="name,lat,lon,demand")
    assert [site.point for site in reading.site_list().sites] == [
        (36.9, 37.61),
        pytest.approx(AT["XX0203"]),
        pytest.approx(AT["XX0103"]),
    ]
    assert [site.within_km2 for site in reading.sites] == [None, 3.92, 3.91]


def test_a_list_of_districts_lies_at_a_place_in_each():
    villages = [f"Place {k},{'North' if k < 15 else 'Kavre'},{37.7 - k / 100},36.9" for k in range(30)]
    places = "\n".join(["name,district,lat,lon", *villages]).encode()
    sites = read(["Kavre,5", "North,6"], places, "Area,demand").site_list().sites
    assert [(round(site.y, 2), site.within_km2) for site in sites] == [(37.48, 0), (37.63, 0)]


def test_of_several_layers_the_one_that_fits_is_taken():
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("adm2.csv", "ADM2_EN,lat,lon\nNorth,37.9,36.1\nKavre,37.1,36.1")
        archive.writestr("adm3.geojson", boundaries())
        archive.writestr("notes.csv", "what,who\nmade,us")
    assert codes(read(["Santa Cruz,Kavre,1", "Kizilca,Kavre,2"], out.getvalue())) == ["XX0201", "XX0202"]
    assert [site.y for site in read(["North,1", "Kavre,2"], out.getvalue(), "Area,demand").sites] == [37.9, 37.1]


@pytest.mark.parametrize(
    ("places", "words"),
    [
        (b"name,district\nA,B", "no latitude"),
        (geonames()[:-30], "damaged"),
        (extract()[:-20], "damaged"),
        (b"%PDF", "PDF"),
    ],
    ids=range(4),
)
def test_a_file_that_holds_no_places_is_refused_by_name(places, words):
    with pytest.raises(InputError, match=f"Places: .*{words}"):
        read_places(places)


def test_the_limit_of_places_is_named(monkeypatch):
    monkeypatch.setattr(limits, "OF_PLACES", limits.OF_PLACES._replace(rows=4))
    for places in (boundaries(), settlements(), geonames(), extract()):
        with pytest.raises(InputError, match="limit of 4 rows"):
            read_places(places)


def test_another_areas_file_places_nothing():
    assert [error.topic for error in read(["Paris,Seine,1", "Lyon,Rhône,2"]).errors] == ["places-file"]


def test_the_driver_is_told_that_the_position_stands_for_an_area():
    problem = make_problem(read(["Kizilca,Kavre,1"]).site_list(), Settings(vehicles=1, capacity=9))
    page = " ".join(pdf_pages(sheets(problem, quick(problem, 50).plans[0], language="fr"))[0].split())
    assert "dans une zone de 3,92 km²" in page


def test_the_placed_list_reads_back_as_the_same_sites(tmp_path, capsys):
    (listed := tmp_path / "list.csv").write_text("Where,Within,demand\nKizilca,Kavre,1\nBhimpedi,North,2\n")
    (places := tmp_path / "places.geojson").write_bytes(boundaries())

    def inspect(file, *flags):
        code = main(["inspect", str(file), "--depot", "37.6,36.95", "--json", *map(str, flags)])
        return code, json.loads(capsys.readouterr().out)

    code, asked = inspect(listed, "--places", places)
    assert (code, asked["unplaced"], [site["placed_by"] for site in asked["sites"]]) == (2, ["Bhimpedi"], ["name"])
    assert shlex.split(asked["problems"][1]["choices"]["Bhimfedi, North (XX0103)"]) == [
        "--place",
        "Bhimpedi, North=XX0103",
    ]
    flags = "--places", places, "--place", "Bhimpedi, North=XX0103", "--placed-list", tmp_path / "placed.csv"
    code, placed = inspect(listed, *flags)
    assert (code, [site["placed_by"] for site in placed["sites"]]) == (0, ["name", "answer"])
    _, again = inspect(tmp_path / "placed.csv")
    for key in ("name", "lat", "lon", "demand", "within_km2"):
        assert [site[key] for site in again["sites"]] == pytest.approx([site[key] for site in placed["sites"]])


def test_an_added_site_is_read_like_a_row():
    added = (Site("", 36.93, 37.66, name="New", people=30),)
    options = {"demand_per_person": 2, "weight_by_people": True, "unload_min_per_unit": 0.5, "added": added}
    new = read(["Kizilca,Kavre,10"], header="a,b,people", **options).site_list().sites[1]
    assert (new.id, new.demand, new.unload_min, new.priority) == ("new-1", 60, 30, 30)


def test_ukraines_oblasts_are_placed_by_code(shared):
    options = ReadOptions(
        sheet="Overall Affected PIN By Oblast",
        places=read_places(shared / "places/ukraine_places.zip"),
        depot="50.45,30.52",
        columns={"people": "Intersectoral"},
        demand_per_person=1,
    )
    reading = read_sites(shared / "places/ukraine_list.xlsx", options)
    with (shared / "places/ukraine_truth.csv").open(encoding="utf-8-sig") as file:
        truth = {row["pcode"]: (float(row["lon"]), float(row["lat"])) for row in csv.DictReader(file)}
    assert [spot.by for spot in reading.spots.values()] == ["code"] * 27
    assert all(site.point == pytest.approx(truth[site.id], abs=0.1) for site in reading.site_list().sites)
    assert round(sum(site.people for site in reading.sites)) == 17_569_676


def test_nepals_villages(shared):
    folder, items = shared / "places", ItemTable((Item("Tarpaulin", 4), Item("Household kits", 12)))
    with (folder / "nepal_truth.csv").open(encoding="utf-8-sig") as file:
        truth = {(row["district"], row["vdc"]): row for row in csv.DictReader(file)}
    with (folder / "nepal_list.csv").open(encoding="utf-8-sig") as file:
        rows = {k: truth[row["district"], row["vdc"]] for k, row in enumerate(csv.DictReader(file), start=2)}
    options = ReadOptions(
        places=read_places(folder / "nepal_places.geojson"),
        depot="27.7,85.35",
        items=items,
        columns={"demand": "items"},
        ignore={"status"},
        repeats="sum",
    )
    units = [doubt for doubt in read_sites(folder / "nepal_list.csv", options).doubts if doubt.why is Mismatch.PARENT]
    assert sorted(doubt.candidates[0].answer for doubt in units) == [
        "Kavrepalanchok",
        "Makwanpur",
        "Sankhuwasabha",
        "Tanahu",
    ]
    options = replace(options, placements={doubt.key: doubt.candidates[0].answer for doubt in units})
    reading = read_sites(folder / "nepal_list.csv", options)

    def is_right(row, point):
        return bool(rows[row]["pcode"]) and point == pytest.approx(
            (float(rows[row]["lon"]), float(rows[row]["lat"])), abs=0.01
        )

    placed = {row: spot for row, spot in reading.spots.items() if spot.by}
    assert all(is_right(row, spot.point) for row, spot in placed.items())
    assert all(row in placed for row in rows if rows[row]["how"].startswith("exact"))
    first = {
        row
        for doubt in reading.doubts
        for row in doubt.rows
        if doubt.candidates and is_right(row, doubt.candidates[0].spot.point)
    }
    spelled = {id(rows[row]) for row in (*first, *placed) if "spelling" in rows[row]["how"]}
    assert len(spelled) >= 42
    clicked = {doubt.key: "27.8,85.4" for doubt in reading.doubts if doubt.why is not Mismatch.PARENT}
    sites = (
        read_sites(folder / "nepal_list.csv", replace(options, placements=options.placements | clicked))
        .site_list()
        .sites
    )
    assert (len(sites), [sum(site.needs[k] for site in sites) for k in (0, 1)]) == (363, [41_575, 8_032])


TOWNS = (
    b"ADM2_ES,ADM1_ES,POINT_Y,POINT_X\nSucre,Cauca,2.04,-76.92\nCaldas,Antioquia,6.09,-75.63\n"
    b"Sincelejo,Sucre,9.3,-75.4\nManizales,Caldas,5.07,-75.5\nWard 5-1,Caldas,5.1,-75.4"
)


@pytest.mark.parametrize(
    ("header", "rows", "latitudes"),
    [
        ("Municipio,demand", ["Sucre,1", "Caldas,2"], [[2.04, 6.09], [9.3, 5.07]]),
        ("Site name,Departamento,demand", ["New camp,Cauca,1", "Other camp,Antioquia,2"], [[], [2.04, 6.09]]),
        ("From,To,demand", ["Sincelejo,Manizales,1", "Manizales,Sincelejo,2"], [[5.07, 9.3], [9.3, 5.07]]),
        ("Town,Province,demand", ["Sincelejo,Far away,1"], [[9.3]]),
    ],
)
def test_nothing_is_placed_while_it_is_in_doubt_what_a_column_names(header, rows, latitudes):
    options = ReadOptions(depot="5,-75", places=read_places(TOWNS))
    file = "\n".join([header, *rows]).encode()
    reading = read_sites(file, options)
    (asked,) = reading.errors
    assert reading.sites == ()
    assert [[site.y for site in read_sites(file, options.choosing(own)).sites] for own in asked.choices] == latitudes


def test_people_are_not_placed_where_they_came_from():
    rows = ["Sincelejo,Manizales,1", "Sincelejo,Sucre,2"]
    assert {site.y for site in read(rows, TOWNS, "Town,Town of origin,demand", repeats="sum").sites} == {9.3}


def test_numbers_in_a_name_keep_apart():
    assert read(["Ward 51,1", "Sincelejo,2"], TOWNS, "Town,demand").unplaced == ("Ward 51",)
