"""Numbers are rounded as a person would, and never so as to mislead."""

import random
import re
from decimal import Decimal

import pytest

from ccvrp_core import (
    Budget,
    Item,
    Settings,
    Site,
    SiteList,
    Situation,
    Vehicle,
    Visit,
    evaluate,
    loading_list_pdf,
    make_problem,
    replan,
    sheets_pdf,
    stops_csv,
    vehicles_csv,
    waybills_pdf,
)
from ccvrp_core.present import tables, text, trip_loads
from ccvrp_core.present.comparison import figure_table
from ccvrp_core.present.scene import plan_scene
from ccvrp_core.present.unserved import unserved_table
from tests.support import csv_rows, pdf_pages, plane


def one_trip(demands, capacity, unit="kg", brought=None, **settings):
    sites = tuple(Site(f"S{k}", k + 1, 0, demand) for k, demand in enumerate(demands))
    site_list = SiteList((Site("D", 0, 0),), sites, False, unit)
    problem = make_problem(site_list, Settings(vehicles=1, capacity=capacity, **settings))
    visits = [Visit(site.id, quantity) for site, quantity in zip(sites, brought or demands, strict=True)]
    return problem, evaluate(problem, [visits])


def printed(pdf):
    return " ".join(" ".join(pdf_pages(pdf)).split())


def read(cell):
    return Decimal(re.match(r"[\d,.]+", cell)[0].replace(",", ""))


@pytest.mark.parametrize(
    ("value", "unit", "words"),
    [
        (13899.325, "kg", "13,899 kg"),
        (772.5, "kg", "773 kg"),
        (45.263, "kg", "45.3 kg"),
        (2.675, "kg", "2.68 kg"),
        (0.0004, "kg", "0.0004 kg"),
        (0, "kg", "0 kg"),
        (12.25, "t", "12.25 t"),
        (408.3217, "t", "408.3 t"),
        (0.1 + 0.2, "t", "0.3 t"),
        (33, "pallets", "33 pallets"),
        (1.00001, "pallets", "1 pallet"),
    ],
)
def test_a_quantity_has_the_digits_that_it_deserves(value, unit, words):
    assert text.quantity_in(value, unit) == words


@pytest.mark.parametrize(
    ("minutes", "length", "wait"),
    [
        (0, "0 min", "0 min"),
        (1 / 60, "<1 min", "<0.1 min"),
        (0.5, "<1 min", "0.5 min"),
        (4.4, "4 min", "4.4 min"),
        (42, "42 min", "42 min"),
        (59.7, "1 h", "59.7 min"),
        (1933.58, "32 h 14 min", "1,933.6 min"),
        (48213.72, "803 h 34 min", "48,214 min"),
    ],
)
def test_a_time_has_no_seconds_and_is_zero_only_if_it_is_none(minutes, length, wait):
    assert (text.duration(minutes), text.minutes(minutes)) == (length, wait)


def test_people_are_whole():
    assert [text.people(count) for count in (0, 0.4, 1204.6)] == ["0 people", "1 person", "1,205 people"]


def test_a_second_of_overtime_never_reads_as_none():
    problem = plane(Site("A", 10, 0, 1), normal_min=10 - 1 / 60, stop_min=0, overtime_rate=1)
    plan = evaluate(problem, [[Visit("A", 1)]])
    whole = tables.vehicle_table(problem, plan)
    cells = dict(zip(whole.headers, whole.rows[0], strict=True))
    assert (cells["Overtime (min)"], tables.vehicles_in_short(problem, plan).rows[0][-1]) == ("<1", "<1 min")
    assert "Overtime <1 min" in printed(sheets_pdf(problem, plan))


@pytest.mark.parametrize(
    ("load", "capacity", "unit", "shown"),
    [(33.001, 33, "pallets", "33.01 pallets"), (8000.2, 8000, "kg", "8,001 kg"), (1250.5, 1250.5, "kg", "1,250 kg")],
)
def test_a_load_reads_as_above_the_capacity_just_when_it_is(load, capacity, unit, shown):
    problem, plan = one_trip([load], capacity, unit)
    sheet, loading = printed(sheets_pdf(problem, plan)), printed(loading_list_pdf(problem, plan))
    assert f"load {shown} for" in sheet and tables.vehicles_in_short(problem, plan).rows[0][1] == shown
    overload = f"OVERLOAD: Vehicle 1 carries {shown} on trip 1, above its {capacity:,}."
    assert shown in loading and (overload in loading) == (load > capacity)


def test_a_slight_excess_of_volume_or_time_still_reads_as_one():
    items = (Item("Tents", 1, 1.001),)
    site_list = SiteList((Site("D", 0, 0),), (Site("A", 10.01, 0, 2, needs=(2,)),), False, "kg", items=items)
    problem = make_problem(site_list, Settings(stop_min=0), fleet=[Vehicle("1", 900, "D", max_min=10, volume_m3=2)])
    plan = evaluate(problem, [[Visit("A", 2)]])
    assert plan.breaches == (
        "Vehicle 1 carries 2.01 m³ on trip 1, above its volume of 2.",
        "Vehicle 1 works 11 min, above its maximum shift of 10 min.",
    )
    assert trip_loads.trip_table(problem, plan.routes).rows[0][2:6] == ["2", "1%", "2.01", "101%"]


def test_a_site_that_goes_short_is_not_listed_as_getting_its_need():
    problem, plan = one_trip([772.4], 900, brought=[772.2])
    assert unserved_table(problem, plan).rows[0][2:] == ["772", "773"]
    assert tables.stop_table(problem, plan.routes[0]).rows[0][-1] == "772"


def test_a_sheet_and_its_waybill_add_up_while_the_files_for_programs_keep_their_digits():
    problem, plan = one_trip([4633.45, 4633.4, 4632.475], 14000)
    sheet, bill = printed(sheets_pdf(problem, plan)), printed(waybills_pdf(problem, plan))
    for paper in (sheet, bill):
        assert re.findall(r"[\d,.]+(?= kg)", paper) == ["13,899", "4,633", "4,633", "4,633"]
    assert [row["quantity"] for row in csv_rows(stops_csv(problem, plan))] == ["4633.45", "4633.4", "4632.475"]
    assert csv_rows(vehicles_csv(problem, plan))[0]["load"] == "13899.325"


def test_the_map_and_a_comparison_give_the_sheets_figures():
    solved = one_trip([4633.45, 4633.45, 4632.45], 14000, brought=[4633.45, 4633.4, 4000.3])
    tips = " ".join(mark.tip for mark in plan_scene(*solved).marks)
    assert re.findall(r"[\d,.]+ kg(?: of [\d,.]+)?", tips) == ["4,634 kg", "4,633 kg", "4,000 kg of 4,632"]
    rows = figure_table(solved, one_trip([13899.325], 14000)).rows
    assert ["Delivered (kg)", "13,267", "13,899", "+632"] in rows


def test_after_a_replan_the_stops_ahead_add_up_to_what_is_on_board():
    """Of the whole trip's 901 kg, the one kg that is left over goes to the first stop, which has been made."""
    problem, plan = one_trip([100.45, 200.4, 300.4, 300.2], 1000, stop_min=10)
    result = replan(problem, plan, Situation(11.5), Budget(iterations=100))
    ahead = printed(sheets_pdf(result.problem, result.front.plans[0]))
    assert "on board 801 kg" in ahead
    assert sum(map(int, re.findall(r"min · (\d+) kg", ahead))) == 801


def test_a_waybills_weights_add_up_by_item_and_in_all():
    items = Item("Rice", 25.2), Item("Oil", 4.7), Item("Soap", 0.125)
    sites = tuple(Site(name, 1, 0, 311.925, needs=(12, 2, 1)) for name in "AB")
    problem = make_problem(
        SiteList((Site("D", 0, 0),), sites, False, "kg", items=items), Settings(vehicles=1, capacity=900)
    )
    plan = evaluate(problem, [[Visit("A", 311.925), Visit("B", 311.925)]])
    assert re.findall(r"(?:Rice|Oil|Soap|Total) \d+ (.+?) kg", printed(waybills_pdf(problem, plan))) == [
        *("605", "19", "under 1", "624"),
        *("303", "10", "under 1"),
        *("302", "9", "under 1"),
    ]


def test_packs_keep_their_size():
    problem, plan = one_trip([1225.25], 2000, pack=122.525)
    assert "load 10 × 122.525 kg" in printed(sheets_pdf(problem, plan))


@pytest.mark.parametrize("unit", ["kg", "t"])
def test_any_trips_stops_add_up_to_its_load_and_each_is_near_its_true_quantity(unit):
    rng = random.Random(unit)
    for _ in range(150):
        largest = rng.uniform(-1, 4)
        demands = [round(10 ** rng.uniform(largest - 2, largest), 4) for _ in range(rng.randint(1, 12))]
        exact = [Decimal(str(demand)) for demand in demands]
        capacity = rng.choice([sum(exact), sum(exact) - Decimal("0.0001"), sum(exact) * 2])
        problem, plan = one_trip(demands, float(capacity), unit)
        stops = [read(row[-1]) for row in tables.stop_table(problem, plan.routes[0]).rows if row[0]]
        load = read(tables.vehicles_in_short(problem, plan).rows[0][1])
        assert sum(stops) == load and (load > capacity) == (sum(exact) > capacity)
        assert all(abs(shown - true) <= true / 50 for shown, true in zip(stops, exact, strict=True))
