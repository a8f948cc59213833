import datetime
import json

import pytest

from ccvrp_core import Settings, Site, SiteList, front_json, make_problem, plan_pdf, stops_csv, vehicles_csv
from ccvrp_core.export.fonts import font_warning
from ccvrp_core.geo.coast import land_in
from ccvrp_core.model.frame import Frame
from ccvrp_core.present.choices import offered
from tests.support import csv_rows, paper_problem, pdf_pages, plane, quick


@pytest.fixture(scope="module")
def solved():
    problem = paper_problem(normal_min=90)
    return problem, quick(problem)


def test_the_csv_files_hold_the_plans_numbers(solved):
    problem, front = solved
    plan = front.plans[-1]
    stops = csv_rows(stops_csv(problem, plan))
    expected = [(str(r.number), stop.site, round(stop.arrival_min, 2)) for r in plan.routes for stop in r.stops]
    assert [(row["vehicle"], row["site"], float(row["arrival_min"])) for row in stops] == expected
    total = csv_rows(vehicles_csv(problem, plan))[-1]
    assert float(total["wait_min"]) == round(plan.total_wait_min, 2)
    assert float(total["overtime_cost"]) == round(plan.overtime_cost, 2)


def test_the_json_lists_plans_by_rising_wait_unrounded(solved):
    problem, front = solved
    data = json.loads(front_json(problem, front))
    assert (data["format"], data["recommended"]) == (1, front.recommended)
    assert [plan["total_wait_min"] for plan in data["plans"]] == sorted(plan.total_wait_min for plan in front.plans)


def test_the_pdf_holds_summary_settings_vehicles_and_every_stop(solved):
    problem, front = solved
    plan = front.plans[0]
    text = "\n".join(pdf_pages(plan_pdf(problem, plan, front)))
    assert f"Plan 1 of {len({0, *offered(problem, front)})}, fastest" in text
    for words in (
        f"{plan.total_wait_min:,.1f} min".replace(".0 ", " "),
        "Normal shift (TNormal)",
        "This plan",
        "Operation time",
    ):
        assert words in text
    for site in problem.sites:
        assert f"x {site.x:g}, y {site.y:g}" in text


def named(*names, **settings):
    return plane(*(Site(str(k), k + 1, 1, 1, name=name) for k, name in enumerate(names)), **settings)


def test_five_scripts_print_and_a_sixth_gives_a_warning():
    problem = named("Kırıkhan İğde", "Львів", "مخيم الزعتري", "काठमाडौं", "南投縣埔里镇")
    assert font_warning(problem) is None
    pdf = plan_pdf(problem, quick(problem).plans[0])
    assert all(name in "".join(pdf_pages(pdf)) for name in ("Kırıkhan İğde", "Львів", "南投縣埔里镇"))
    assert b"NotoSansArabic" in pdf  # Shaped scripts do not come back from a PDF as they were typed.

    problem = named("কক্সবাজার")
    assert "no font for Bengali" in pdf_pages(plan_pdf(problem, quick(problem).plans[0]))[0]


def test_a_csv_opens_in_excel_with_names_intact_and_no_formula():
    problem = named("南投", "=1+1", "+x", "-x", "@x")
    data = stops_csv(problem, quick(problem).plans[0])
    assert data.startswith(b"\xef\xbb\xbf")
    assert {row["name"] for row in csv_rows(data)} == {"南投", "'=1+1", "'+x", "'-x", "'@x"}


def test_with_a_departure_time_arrivals_are_clock_times():
    problem = plane(Site("A", 215, 0, 1), Site("B", 1000, 0, 1), departure=datetime.time(11, 0))
    plan = quick(problem).plans[0]
    assert [row["arrival_time"] for row in csv_rows(stops_csv(problem, plan))] == ["14:35", "03:40 +1 d"]
    assert "14:35" in "".join(pdf_pages(plan_pdf(problem, plan)))


def test_sites_across_the_date_line_are_neighbours_in_minutes_and_on_the_map():
    places = Site("D", -179.915, -16.853), Site("A", 179.990, -16.802, 1)
    problem = make_problem(SiteList(places[:1], places[1:], True), Settings(vehicles=1, capacity=1, detour=1))
    plan = quick(problem).plans[0]
    assert plan.total_wait_min == pytest.approx(11.6, abs=0.1)
    frame = Frame.around([place.point for place in places], geographic=True)
    assert frame.east - frame.west == pytest.approx(0.095)
    assert land_in(frame.grown(0.2))
    assert " km" in pdf_pages(plan_pdf(problem, plan))[0]
