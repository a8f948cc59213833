"""A unit counts wherever it stands: in the header, below it, in the cell or in a column of its own."""

import pytest

from ccvrp_core import read_sites
from tests.intake.spelling import asked, fleet, sites


@pytest.mark.parametrize("header", ["unit", "UoM", "Unité", "Unidad", "単位"])
def test_a_column_of_units_names_the_unit_and_may_not_mix_them(header):
    assert sites(header, "kg", "KGS").site_list().unit == "kg"
    error = asked(sites(header, "kg", "kg", "t"))
    assert (error.row, error.column) == (4, header)
    assert not sites(header, "kg", "kg", "t", ignore=error.choices[0].value).errors


def test_a_unit_may_be_a_team_and_rows_that_are_filtered_out_may_have_any():
    assert sites("unit", "Team 1", "Team 2").site_list().unit == "units"
    assert sites("unit;good", "kg;rice", "L;water", "L;water", where={"good": "rice"}).site_list().unit == "kg"


def test_one_unit_has_many_spellings_and_a_row_of_units_may_have_dashes():
    text = "id,lat,lon,demand\n-,-,-,t\nD,37.5,36.9,0\nA,37.6,36.9,5 tonnes\nB,37.6,36.8,6 MT"
    site_list = read_sites(text.encode()).site_list()
    assert (site_list.unit, [site.demand for site in site_list.sites]) == ("t", [5, 6])


@pytest.mark.parametrize(
    "text",
    [
        "name,Tonnes capacity\nVan,9",
        "name,Capacity tonnes max\nVan,9",
        "name,capacity,unit\nVan,9,MT",
        "name,Charge utile (t)\nVan,9",
        "name,Capacity (t)\nTruck,9 tonnes",
    ],
)
def test_a_capacity_in_tonnes_is_not_taken_for_kg(text):
    assert fleet(text, answers=asked(fleet(text)).choices[0].value).rows[0]["capacity"] == 9000


@pytest.mark.parametrize("count", ["Nombre", "Nb", "Units", "Unidades"])
def test_a_fleet_has_its_count_and_both_its_capacities(count):
    reading = fleet(f"Type,{count},Capacity (kg),Capacity (m3)\nVan,3,900,6")
    assert [(row["name"], row["count"], row["capacity"], row["volume_m3"]) for row in reading.rows] == [
        ("Van", 3, 900, 6)
    ]
    assert not reading.findings


def test_a_laden_weight_in_kg_is_not_taken_for_tonnes():
    assert asked(fleet("name,capacity,GVW\nVan,900,3500")).column == "GVW"


@pytest.mark.parametrize(("header", "cell", "m3"), [("Volume (L)", 900, 0.9), ("Volume (ft3)", 1000, 28.316846592)])
def test_a_vehicles_volume_is_converted(header, cell, m3):
    reading = fleet(f"name,capacity,{header}\nVan,900,{cell}")
    assert (reading.rows[0]["volume_m3"], reading.findings) == (m3, ())
