"""What a header says of its numbers is understood or asked about."""

import pytest

from ccvrp_core import ReadOptions, Settings, read_sites
from ccvrp_core.intake.findings import errors_among
from ccvrp_core.intake.fleet import FLEET, read_fleet_table
from ccvrp_core.intake.formats import open_table
from tests.intake.spelling import asked, sites

PER_PERSON = {"amount": "other", "demand_per_person": 1}


@pytest.mark.parametrize(
    ("header", "people"),
    [
        *[(header, 30) for header in ("Nb de personnes", "# of people", "Nº de personas", "Population 12 May 2020")],
        *[(header, 150) for header in ("Number of households", "Total families", "Jumlah KK", "Nb ménages")],
        ("Population (10,000)", 300_000),
    ],
)
def test_a_count_is_known_by_what_it_counts(header, people):
    assert sites(header, "30", people_per_household=5, **PER_PERSON).site_list().sites[0].demand == people


@pytest.mark.parametrize("header", ["pop_0_17", "Population 65", "Population (10^3)"])
def test_a_number_in_the_header_of_the_people_is_asked_about(header):
    assert header in asked(sites(header, "30", **PER_PERSON)).message


@pytest.mark.parametrize("unit", ["100 kg", "50 kg bags", "25kg sacks"])
def test_a_pack_of_so_many_kg_is_not_a_kg(unit):
    assert sites("other", "", amount=f"demand ({unit})").site_list().unit == unit


@pytest.mark.parametrize(
    ("header", "cells", "weights"),
    [
        *[(f"Priority ({scale})", "1|2|3", [3, 2, 1]) for scale in ("high=1, low=3", "highest = 1", "low 3, high 1")],
        *[(f"Priority ({scale})", "1|2|3", [1, 2, 3]) for scale in ("low=1, high=3", "lowest 1, highest 3")],
        ("Prioridade (1 = maior)", "1|2|3", [3, 2, 1]),
        *[("Priority", cells, [2, 1]) for cells in ("1st|2nd", "Priority 1|Priority 2", "середня|низька")],
    ],
)
def test_the_most_urgent_site_weighs_most(header, cells, weights):
    assert [site.priority for site in sites(header, *cells.split("|")).site_list().sites] == weights


def test_bare_priorities_beside_labelled_ones_are_asked_about():
    assert "most urgent" in asked(sites("Priority", "1 - High", "2", "3")).message


@pytest.mark.parametrize("header", ["Priority", "Priority (H/M/L)"])
def test_priorities_by_their_first_letters(header):
    assert [site.priority for site in sites(header, "VH", "H", "m", "L").site_list().sites] == [4, 3, 2, 1]


@pytest.mark.parametrize("header", ["Delivered/Quantity", "Quantity (received)", "Stock/Qty", "Entregado/Cantidad"])
def test_what_is_there_already_is_not_taken_for_the_demand(header):
    assert asked(sites("name", "Alder", amount=header)).choices[0].value == {"demand": header}
    assert sites("To be delivered/Quantity", 7, amount=header).site_list().sites[0].demand == 7


@pytest.mark.parametrize("tag", ["#reached", "#reached+ind", "#capacity", "#indicator+killed"])
def test_a_tag_that_counts_other_people_is_asked_about(tag):
    text = f"Lat,Lon,People\n#geo+lat,#geo+lon,{tag}\n37.58,36.92,40"
    assert tag in asked(read_sites(text.encode(), ReadOptions(depot="37.54,36.95", demand_per_person=1))).message


@pytest.mark.parametrize(
    ("header", "options", "unit"),
    [("people", {"demand_per_person": 2}, "people"), ("demand (kg)", {}, "kg")],
)
def test_what_goes_with_a_row_is_said_before_and_after_it_is_left_out(header, options, unit):
    def read(*rows):
        text = f"name,lat,lon,{header}\nAlder,37.58,36.92,7000\nBirch,,,2000\nCedar,37.6,36.9,1000\nTotal,,,10000"
        return read_sites(text.encode(), ReadOptions(depot="37.54,36.95", leave_out=set(rows), **options))

    assert read().stakes.of([3]) == f"2,000 {unit}, 20% of the list"
    assert read(3).left_out == (f"Birch (row 3, 2,000 {unit}, 20% of the list)",)
    assert read(3, 4).left_out[:2] == (f"2 rows with 3,000 {unit}, 30% of the list", f"Birch (row 3, 2,000 {unit})")


def fleet(header, cells, options=None):
    options = options or ReadOptions()
    text = f"Name,الحمولة,{header}\n" + "".join(f"Truck {k},900,{cell}\n" for k, cell in enumerate(cells))
    return read_fleet_table(open_table(text.encode(), FLEET.knows, options), options, Settings(), "kg")


@pytest.mark.parametrize("header", ["Total", "Operational", "Functional", "In service"])
@pytest.mark.parametrize("cells", [(3, 1, 2), (3, 0, 2)])
def test_a_column_that_may_count_the_vehicles_is_asked_about(header, cells):
    (question,) = errors_among(fleet(header, cells).findings)
    assert question.message == f"Is “{header}” the number of vehicles, as its cells stand?"
    reading = fleet(header, cells, ReadOptions().choosing(question.choices[0]))
    assert [(row["count"], row["capacity"]) for row in reading.rows] == [(count, 900) for count in cells]


@pytest.mark.parametrize(("header", "cells", "kept"), [("Total", (1, 1, 1), 3), ("Operational", (1, 0, 1), 2)])
def test_ones_and_zeros_count_no_vehicles(header, cells, kept):
    reading = fleet(header, cells)
    assert not errors_among(reading.findings)
    assert [row["count"] for row in reading.rows] == [None] * kept
