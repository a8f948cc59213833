"""Items, stock, opening hours and access, as files give them."""

import datetime
import json
import math
import shlex

import pytest

from ccvrp_core import InputError, Item, ReadOptions, read_items, read_sites
from ccvrp_core.cli import main

SITES = "id,type,x,y,people,rice\nD,depot,0,0,,\nA,site,3,4,30,7\nB,site,6,8,101,\n"
ITEMS = "item,kg,m3,per_person,stock\nRice,25,0.04,0.1,\nSoap,0.2,0.001,2,150\n"
FLEET = "name,count,capacity,volume_m3\nVan,1,900,4\nMule,0,40,\n"


@pytest.fixture
def solve(tmp_path, capsys, monkeypatch):
    def run(flags="--items items.csv --fleet fleet.csv", code=0, **files):
        monkeypatch.chdir(tmp_path)
        for name, text in ({"sites": SITES, "items": ITEMS, "fleet": FLEET} | files).items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        assert main(["solve", "sites.csv", *shlex.split(flags), "--iterations", "500", "--json"]) == code, (
            capsys.readouterr()
        )
        out, err = capsys.readouterr()
        return err if code else json.loads(out)

    return run


def test_a_need_is_the_column_else_the_people_rounded_up():
    site_list = read_sites(SITES.encode(), ReadOptions(items=read_items(ITEMS.encode()))).site_list()
    assert [(site.needs, site.demand) for site in site_list.sites] == [((7, 60), 187), ((11, 202), 315.4)]
    assert (site_list.unit, site_list.depots[0].stock) == ("kg", (math.inf, 150))


@pytest.mark.parametrize(
    "table",
    [
        "Item;Weight (kg);Volume (m³);Per person;Stock (units)\nSoap;0,2;0,001;2;1 500",
        "name,weight (g),volume (litres),per_person,stock_units\nSoap,200,1,2,1500",
        'Items for May\n\nitem,kg,m3,per_person,stock\nSoap,0.2 kg,0.001 m3,2,"1,500 bars"',
    ],
)
def test_an_item_table_reads_the_same_however_it_is_written(table):
    read = read_items(table.encode())
    assert (read.items, read.stock) == ((Item("Soap", 0.2, 0.001, 2),), {"": (1500,)})


def test_the_json_gives_items_trips_and_stock(solve):
    plan = solve()["plans"][0]
    (route,) = plan["routes"]
    assert [stop["items"]["Rice"] for stop in route["stops"]] == [7, 11]
    assert route["trips"][0] == {
        "trip": 1,
        "load": pytest.approx(480),
        "volume_m3": pytest.approx(0.87),
        "weight_share": pytest.approx(480 / 900),
        "volume_share": pytest.approx(0.87 / 4),
        "binds": "weight",
        "items": {"Rice": 18, "Soap": 150},
    }
    assert plan["stock"][1] == {"depot": "D", "item": "Soap", "holds": 150, "gives": 150, "remains": 0}
    assert sum(case["items"]["Soap"] for case in plan["unserved"] if case["cause"] == "stock") == 112


@pytest.mark.parametrize(
    ("sites", "flags"),
    [
        ("id,x,y,demand\nD,0,0,0\nA,3,4,9", "--stock 6"),
        ("id,x,y,demand\nA,3,4,9", "--stock 6 --depot 0,0"),
        ("id,x,y,demand (t),stock (tonnes)\nD,0,0,0,6\nA,3,4,9,40", ""),
    ],
)
def test_the_one_good_has_its_stock_by_flag_or_in_the_depots_row(solve, sites, flags):
    (case,) = solve(f"--vehicles 1 --capacity 20 {flags}", sites=sites)["plans"][0]["unserved"]
    assert (case["quantity"], case["cause"]) == (3, "stock")


def column(header, *cells):
    lines = SITES.splitlines()
    return "\n".join(f"{line},{cell}" for line, cell in zip(lines, [header, *cells], strict=True))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"items": ITEMS.replace("0.2,", ",")}, "Items, row 3, column “kg”: “Soap” has no weight"),
        ({"items": ITEMS.replace("0.2,", "0,")}, "Items, row 3, column “kg”: “Soap” has no weight"),
        ({"items": ITEMS.replace("25,", "2500,")}, "Items, row 2, column “kg”: One unit of Rice"),
        ({"items": ITEMS.replace("0.04", "40")}, "Items, row 2, column “m3”: One unit of Rice"),
        ({"items": ITEMS.replace("150", "150 kg")}, "Items, row 3, column “stock”: The stock is in kg"),
        ({"items": ITEMS.replace("stock", "stock (t)")}, "Items, row 3, column “stock (t)”: The stock is in t"),
        ({"items": ITEMS.replace("stock", "stock_kg")}, "Items, row 3, column “stock_kg”: The stock is in kg"),
        ({"items": ITEMS.replace("stock", "stock Port")}, "row 1, column “stock Port”: “Port” is not a depot"),
        ({"items": ITEMS.replace(",2,", ",,")}, "Nothing says how much “Soap” a site needs"),
        ({"items": ITEMS.replace("Soap", "rice")}, "Items, row 3, column “item”: “rice” stands twice"),
        ({"sites": SITES.replace(",7", ",7.5")}, "Row 3, column “rice”: “7.5” is no whole number"),
        ({"sites": SITES.replace("rice", "rice (kg)")}, "Is “rice (kg)” the need of Rice"),
        ({"sites": SITES.replace("rice", "rice_kg")}, "Is “rice_kg” the need of Rice"),
        ({"sites": column("only_vehicles", "", "Van;Boat", "")}, "Row 3, column “only_vehicles”: “Boat” is no kind"),
        ({"sites": column("opens_min,closes_min", ",", ",", "90,30")}, "Row 4, column “closes_min”: It closes at"),
        ({"sites": column("opening hours", "", "8:00-12:00", "")}, "--departure HH:MM"),
        ({"sites": column("opens,closes", ",", "8,17", ",")}, "--answer hours=clock"),
        ({"sites": column("stock", 5, "", "")}, "Row 2, column “stock”: With items"),
    ],
)
def test_bad_input_is_named_by_its_row_and_column(solve, files, words):
    assert words in solve(code=2, **files)


def test_stock_in_another_unit_than_the_demand_is_refused(solve):
    sites = "id,x,y,demand (kg),stock (t)\nD,0,0,0,6\nA,3,4,900,"
    assert "Row 2, column “stock (t)”: The stock is in t" in solve("--vehicles 1 --capacity 900", 2, sites=sites)


def test_a_kind_that_is_known_but_not_in_service_is_a_cause_and_no_error(solve):
    plan = solve(sites=column("only_vehicles", "", "mule", "VAN; Mule"))["plans"][0]
    assert [case["cause"] for case in plan["unserved"] if case["site"] == "A"] == ["no vehicle may enter"]


@pytest.mark.parametrize(
    ("header", "cells", "window"),
    [
        ("opens_min,closes_min", "30,90", (30, 90, math.inf)),
        ("opens_min,closes_min", "09:00,17:00", (60, 540, math.inf)),
        ("Opening time,Closing time", "6:00,5pm", (0, 540, math.inf)),
        ("opens,closes", "22:00,06:00", (840, 1320, math.inf)),
        ("opens,closes", "20:00,10:00", (0, 120, 720)),
        ("opens,closes", "05:00,07:00", (1260, 1380, math.inf)),
        ("opens,closes", "07:00,", (0, math.inf, math.inf)),
        ("opens,closes", ",24:00", (0, 960, math.inf)),
        ("opens (h),closes (h)", "1,2.5", (60, 150, math.inf)),
        ("Opening hours", "9h – 12h30", (60, 270, math.inf)),
        ("horario", "0900-1700", (60, 540, math.inf)),
        ("Opening hours", "24/7", (0, math.inf, math.inf)),
        ("Opening hours", "00:00-24:00", (0, math.inf, math.inf)),
    ],
)
def test_hours_become_minutes_from_a_departure_at_eight(header, cells, window):
    rows = f"id,x,y,demand,{header}\nA,3,4,9,{cells}".encode()
    (site,) = read_sites(rows, ReadOptions(depot="0,0", departure=datetime.time(8))).site_list().sites
    assert (site.opens_min, site.closes_min, site.reopens_min) == window


@pytest.mark.parametrize("cell", ["9-5", "Mon-Fri 9:00-17:00", "8:00-12:00 / 14:00-17:00", "25:00-26:00"])
def test_hours_that_are_not_one_plain_span_are_not_guessed(cell):
    with pytest.raises(InputError, match="Row 2, column “Opening hours”"):
        rows = f"id,x,y,demand,Opening hours\nA,3,4,9,{cell}".encode()
        read_sites(rows, ReadOptions(depot="0,0", departure=datetime.time(8))).site_list()
