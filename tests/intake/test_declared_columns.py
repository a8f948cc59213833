"""What follows from the declaration of a column."""

import dataclasses

import pytest

from ccvrp_core import Item, ReadOptions, Settings, Site, SiteList, Vehicle, read_sites
from ccvrp_core.dashboard.uploads import column_editor
from ccvrp_core.export.csv_tables import write_csv
from ccvrp_core.intake.cells.numbers import CellError
from ccvrp_core.intake.cells.value_kinds import Number
from ccvrp_core.intake.fleet import FLEET, build_fleet, fleet_rows
from ccvrp_core.intake.items import ITEMS
from ccvrp_core.intake.sites import SITES
from ccvrp_core.intake.sites.site_rows import site_rows

DEPOT = Site("D", 0, 0, bays=2)
SITE_LIST = SiteList((DEPOT,), (Site("A", 3, 4, 5, only_vehicles=("Van", "Mule")),), geographic=False)


@pytest.mark.parametrize(("schema", "model"), [(FLEET, Vehicle), (SITES, Site), (ITEMS, Item)])
def test_every_ordinary_column_has_a_field_and_every_labelled_one_is_on_the_page(schema, model):
    columns = schema.fields.values()
    assert {c.attribute for c in columns if not c.is_special} <= {field.name for field in dataclasses.fields(model)}
    assert sorted(c.field for c in schema.in_page_order()) == sorted(c.field for c in columns if c.label)


def test_a_column_is_shown_after_the_one_that_it_names():
    shown = " ".join(column.field for column in FLEET.in_page_order())
    assert "overtime_rate speed_factor speed_kmh volume_m3" in shown and "travel driver plate type" in shown


@pytest.mark.parametrize(("cell", "value"), [("12 km", 12), ("1.200", 1200), ("5", 5), ("2000", 2000)])
def test_a_number_is_read_in_its_unit_and_range(cell, value):
    assert Number(5, 2000, whole=True, unit="km").read(cell, "range", ",") == value


@pytest.mark.parametrize(
    ("cell", "words"),
    [("12 mi", "not a plain"), ("-1", "negative"), ("4", "5 or more"), ("2001", "at most 2,000"), ("7,5", "no whole")],
)
def test_any_other_number_is_refused(cell, words):
    with pytest.raises(CellError, match=words):
        Number(5, 2000, whole=True, unit="km").read(cell, "range", ",")


def test_vehicles_become_rows_that_give_them_again_and_are_blank_where_they_follow_the_settings():
    settings = Settings(capacity=9, max_min=600, height_m=3)
    usual = Vehicle("Van", 9, "D", max_min=600, height_m=3)
    other = Vehicle("Bell", 2, "D", 60, 90, 5, 30, 2, None, 4, "heli", 3, 4, 2, True, "air", "Ana", "X1")
    rows = fleet_rows([usual, other], settings)
    assert build_fleet(rows, SITE_LIST, settings) == (usual, other)
    filled = {name: value for name, value in rows[0].values.items() if value is not None}
    assert filled == {"name": "Van", "count": 1, "capacity": 9, "depot": "D", "start_min": 0, "speed_factor": 1}


def test_a_site_list_becomes_rows_that_give_it_again():
    assert read_sites(write_csv(site_rows(SITE_LIST, [])), ReadOptions()).site_list() == SITE_LIST


def test_a_depots_column_is_not_read_for_a_site():
    reading = read_sites(b"id,type,x,y,demand,bays\nD,depot,0,0,,2\nA,site,3,4,5,many")
    assert [place.bays for place in reading.site_list().places] == [2, None]
    assert "Only a depot's bays count, not those in row 3." in [finding.message for finding in reading.findings]


def test_the_editor_follows_the_kind_of_value():
    count, capacity, drive, travel, driver = (
        column_editor(FLEET.fields[name], "kg")
        for name in ("count", "capacity", "four_wheel_drive", "travel", "driver")
    )
    assert [count["type_config"][key] for key in ("type", "min_value", "max_value", "step")] == ["number", 0, None, 1]
    assert (capacity["label"], capacity["type_config"]["step"]) == ("Capacity, kg", None)
    assert [column["type_config"]["type"] for column in (drive, travel, driver)] == ["checkbox", "selectbox", "text"]
    assert driver["help"] == "For several, put ; between."
