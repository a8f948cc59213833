"""Which time each table, map and export gives, for a vehicle that stands at its sites on the third day."""

import datetime
import io
import json
import re
from dataclasses import replace

import numpy as np
import openpyxl

import ccvrp_core as api
from ccvrp_core import Front, Settings, Site, SiteList, Travel, Visit, evaluate, make_problem
from ccvrp_core.changes.orders import Orders, orders_of
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import Situation
from ccvrp_core.export.sheets import sheets_pdf
from ccvrp_core.export.svg_timeline import timeline_svg
from ccvrp_core.export.waybills import waybills_pdf
from ccvrp_core.export.workbook import plan_xlsx
from ccvrp_core.present import call_list, comparison, summary, tables, timeline
from ccvrp_core.present.answer import answer
from ccvrp_core.present.scene import plan_scene, share_scene
from tests.export.test_for_drivers import gpx_files
from tests.support import csv_rows, pdf_pages

SITES = (
    Site("A", 36.1, 37, demand=4, unload_min=8, opens_min=60, closes_min=120),
    Site("B", 36.3, 37, demand=2, unload_min=4, opens_min=100, deadline_min=2975),
    Site("C", 36, 37.1, demand=2),
)
MINUTES = np.array([[0, 10, 30, 5], [10, 0, 20, 15], [30, 20, 0, 35], [5, 15, 35, 0]], dtype=float)
SETTINGS = Settings(vehicles=2, capacity=6, normal_min=150, max_min=200, days=3, departure=datetime.time(8))
PROBLEM = make_problem(SiteList((Site("D", 36, 37),), SITES, True, "t"), SETTINGS, travel=Travel(MINUTES))
# Day 3 begins at minute 2,880. At A at 08:10, unloading from 09:00 to 09:08; at B at 09:28, unloading from 09:40 to
# 09:44, which is 5 min late; home at 10:14.
PLAN = evaluate(PROBLEM, [[], [Visit("C", 2)], [], [], [], [Visit("A", 4), Visit("B", 2)]])
ROUTE = PLAN.routes[5]
AT_A = "Open 09:00 to 10:00. Stand for 50 min, and unload at 09:00."
AT_B = "Open from 09:40. Stand for 12 min, and unload at 09:40. LATE by 5 min."


def pages(pdf):
    return [" ".join(page.split()) for page in pdf_pages(pdf)]


def test_the_last_delivery_is_when_unloading_begins():
    assert answer(PROBLEM, PLAN) == "All 3 sites by day 3, 09:40."
    assert summary.headline(PROBLEM, PLAN)["Last delivery"] == "day 3, 09:40"
    rows = comparison.figure_table((PROBLEM, PLAN), (PROBLEM, PLAN)).rows
    assert ["Last delivery (min)", "2,980", "2,980", "0"] in rows


def test_the_table_of_stops_gives_arrivals_and_says_when_to_unload():
    table = tables.stop_table(PROBLEM, ROUTE)
    assert [row[4:6] for row in table.rows] == [["08:10", ""], ["09:28", "09:35"], ["10:14", ""]]
    assert [note.strip() for note in table.notes] == [AT_A, AT_B, ""]


def test_the_table_of_vehicles_has_every_day_up_to_the_last():
    rows = tables.vehicle_table(PROBLEM, PLAN).rows
    assert [(row[1], row[-1]) for row in rows] == list(zip("112233", ["", "08:10", "", "", "", "10:14"], strict=True))


def test_the_map_gives_both_times_and_only_that_days_routes():
    tips = [mark.tip for mark in plan_scene(PROBLEM, PLAN, day=3).marks if mark.kind == "stop"]
    assert [tip.splitlines()[-2:] for tip in tips] == [
        ["Arrives: 08:10, 4 t", "Stands until it opens: 09:00"],
        ["Arrives: 09:28, 2 t", "Stands until it opens: 09:40"],
    ]
    assert [len(share_scene(PROBLEM, PLAN, day).drives) for day in (1, 2, 3)] == [2, 0, 3]


def test_the_timeline_parts_waiting_from_unloading():
    assert [(timeline.activity_of(step).label, *step[2:4]) for step in timeline.spans(PROBLEM, ROUTE)] == [
        ("Driving", 2880, 2890),
        ("Standing", 2890, 2940),
        ("Unloading", 2940, 2948),
        ("Driving", 2948, 2968),
        ("Standing", 2968, 2980),
        ("Unloading", 2980, 2984),
        ("Driving", 2984, 3014),
    ]
    assert timeline.share_served(PROBLEM, PLAN) == [(0, 0), (5, 0.25), (2940, 0.75), (2980, 1)]


def test_the_timeline_of_a_day_begins_with_that_day():
    assert [minute for _, minute in timeline.limits(PROBLEM, ROUTE)] == [3030, 3080]
    assert timeline.day_axis(PROBLEM, PLAN, 3) == (2880, 3080)
    labels = re.findall(r">([^<]*:\d\d)<", timeline_svg(PROBLEM, PLAN, 3, 500))
    assert labels == ["08:00", "08:30", "09:00", "09:30", "10:00", "10:30", "11:00"]


def test_a_driver_who_is_called_is_told_the_arrival():
    problem, rest = remainder(PROBLEM, PLAN, PROBLEM, Situation(2945))
    told = call_list.what_to_tell(problem, evaluate(problem, rest).routes[5], Orders(()))
    assert told[-1] == "From now: B at 09:28 (2 t)."


def test_the_stops_csv():
    headers = "day", "arrival_min", "arrival_time", "start_min", "start_time", "departure_min"
    assert [[row[header] for header in headers] for row in csv_rows(api.stops_csv(PROBLEM, PLAN))] == [
        ["1", "5", "08:05", "5", "08:05", "5"],
        ["3", "2890", "08:10", "2940", "09:00", "2948"],
        ["3", "2968", "09:28", "2980", "09:40", "2984"],
    ]


def test_the_json():
    (plan,) = json.loads(api.front_json(PROBLEM, Front((PLAN,))))["plans"]
    route = plan["routes"][-1]
    assert (plan["days"], plan["last_arrival_min"], route["day"]) == (3, 2980, 3)
    assert [(stop["arrival_min"], stop["start_min"]) for stop in route["stops"]] == [(2890, 2940), (2968, 2980)]


def test_the_geojson():
    last = json.loads(api.plan_geojson(PROBLEM, PLAN))["features"][-1]["properties"]
    assert [last[key] for key in ("day", "arrival_min", "arrival", "start_min")] == [3, 2968, "day 3, 09:28", 2980]


def test_the_gpx():
    waypoints = gpx_files(api.plan_gpx(PROBLEM, PLAN))["vehicle-02-day-3.gpx"].waypoints
    assert [point.description for point in waypoints[:3]] == [
        "day 3, 08:00",
        "day 3, 08:10, 4 t, id A, opens day 3, 09:00",
        "day 3, 09:28, 2 t, id B, opens day 3, 09:40",
    ]


def test_the_workbook():
    book = openpyxl.load_workbook(io.BytesIO(plan_xlsx(PROBLEM, PLAN)))
    figures = {row[0]: row[1] for row in book["Summary"].values}
    assert (figures["Last delivery"], figures["Days"]) == (2980, 3)
    assert [row[2:5] for row in book["Loading lists"].values][-2:] == [
        (1, 1, "DRAFT-D1-V2-T1"),
        (3, 1, "DRAFT-D3-V2-T1"),
    ]


def test_the_pdf_has_each_day_with_a_delivery_and_the_sheet_says_when_to_arrive_and_when_to_unload():
    *report, _, sheet = pages(api.plan_pdf(PROBLEM, PLAN))
    assert re.findall(r"Routes, day (\d)", " ".join(report)) == ["1", "3"]
    assert "Vehicle 2, day 3" in sheet and "Leaves 08:00 Shift ends 10:14 Back at depot 10:14" in sheet
    assert re.findall(r"(\S+ \S+) · \d t", sheet) == ["A 08:10", "B 09:28"]
    assert AT_A in sheet and f"{AT_B} Deadline 09:35." in sheet


def test_new_orders_for_one_day_leave_the_same_vehicles_other_days_alone():
    before = list(orders_of(PLAN))
    before[5] = replace(before[5], stops=ROUTE.stops[::-1])
    (sheet,) = pages(sheets_pdf(PROBLEM, PLAN, before=before))
    assert "Vehicle 2, day 3" in sheet and "NEW ORDERS" in sheet
    first, third = pages(api.plan_pdf(PROBLEM, PLAN, before=before))[-2:]
    assert "No change to this route" in first and "NEW ORDERS" in third


def test_a_waybill_tells_the_receiver_when_unloading_begins():
    bill = pages(waybills_pdf(PROBLEM, PLAN))[-1]
    assert "DRAFT-D3-V2-T1" in bill and "Leaves 08:00" in bill
    assert re.findall(r"id (\w) · (\S+)", bill) == [("A", "09:00"), ("B", "09:40")]
