"""Items and stock through edits, locks, replans, what-ifs and the exports."""

import datetime
import json
from dataclasses import replace

import pytest

from ccvrp_core import Visit, evaluate, plan_geojson, plan_pdf, stops_csv, vehicles_csv
from ccvrp_core.changes.edits import Place, move_stop, with_locks
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import Situation
from ccvrp_core.evaluation.stock import accounts
from ccvrp_core.present.timeline import spans
from ccvrp_core.run_model.request import Request
from ccvrp_core.run_model.run import Draft
from ccvrp_core.runs.alternatives.offers import changes_for
from tests.search.cargo_cases import larger_problem
from tests.search.test_cargo import camp, causes, with_items
from tests.support import csv_rows, due_by, pdf_pages, quick


def test_a_move_by_hand_reports_each_limit_that_it_breaks():
    sites = camp("A", 10, 4, 50, closes_min=12, only_vehicles=("1",)), camp("B", 12, 6, 10)
    problem = with_items(*sites, stocks=[(4, 50), (6, 10)], volume_m3=1.5)
    assert move_stop(problem, quick(problem).plans[0], 0, 0, 1, Place(1)).breaches == (
        "Vehicle 2 carries 1.6 m³ on trip 1, above its volume of 1.5.",
        "Vehicle 2 reaches A 6 min after it closes.",
        "Vehicle 2 may not enter A, which takes only: 1.",
        "D1 gives 10 units of rice but holds 6.",
        "D1 gives 60 units of blankets but holds 10.",
    )


def test_a_locked_route_keeps_its_part_of_the_stock():
    problem = with_items(camp("A", 10, 4, 0), camp("B", 12, 6, 0, priority=9), stocks=[(7, 0)], vehicles=2)
    locked = with_locks(problem, evaluate(problem, [[Visit("A", 100)]]), [0])
    assert causes(quick(locked).plans[0]) == {("B", "stock"): (3, 0)}


def test_after_a_replan_a_vehicle_gives_only_the_items_that_it_has_on_board():
    sites = camp("A", 10, 2, 0), camp("B", 20, 4, 0)
    old, new = with_items(*sites), with_items(*sites, camp("C", 11, 0, 20, priority=9))
    plan = quick(old).plans[0]
    problem, start = remainder(old, plan, new, Situation(10, due_by(plan, 10)))
    assert problem.vehicles[0].underway.goods == (4, 0)
    assert causes(quick(problem, start=start).plans[0]) == {("C", "capacity"): (0, 20)}
    assert evaluate(problem, [[Visit("C", 40)]]).breaches == (
        "Vehicle 1 hands over 20 units of blankets more on trip 1 than it has on board.",
    )


def test_what_a_broken_vehicle_carries_is_lost_to_the_stock():
    problem = with_items(camp("A", 10, 4, 0), camp("B", -30, 6, 0), stocks=[(12, 0)], vehicles=2, reload_min=5)
    plan = evaluate(problem, [[Visit("A", 100)], [Visit("B", 150)]])
    problem, start = remainder(problem, plan, problem, Situation(20, due_by(plan, 20), broken=[1]))
    after = quick(problem, start=start).plans[0]
    assert causes(after) == {("B", "stock"): (4, 0)}
    assert accounts(problem, after.routes)["D0"] == ((12, 0), (6, 0), (6, 0))


@pytest.mark.parametrize("seed", range(40))
def test_replanning_twice_with_nothing_changed_keeps_every_limit_and_serves_no_less(seed):
    problem = larger_problem(seed)
    plan = quick(problem, 800).plans[0]
    for minute in (20 + seed, 55 + 2 * seed):
        problem, start = remainder(problem, plan, problem, Situation(minute, due_by(plan, minute)))
        kept = evaluate(problem, start)
        assert (kept.breaches, kept.load) == ((), pytest.approx(plan.load))
        plan = quick(problem, 800, start=start).plans[0]
        for depot in problem.site_list.depots:
            routes = [route for route in plan.routes if problem.shift_of(route).depot == depot.id]
            given = problem.cargo.total(stop.goods for route in routes for stop in route.stops)
            assert all(amount <= held for amount, held in zip(given, depot.stock, strict=False))


def test_more_days_or_vehicles_are_no_answer_to_a_lack_of_stock():
    problem = with_items(camp("A", 10, 4, 0), stocks=[(3, 0)])
    run = Draft.of("", Request(problem.site_list, problem.settings), problem, quick(problem), 0)
    assert changes_for(run, [], None) == []


def test_the_exports_give_the_items_the_stock_and_the_standing():
    sites = camp("A", 10, 4, 50, opens_min=30, closes_min=120), camp("B", 12, 6, 10)
    problem = with_items(*sites, stocks=[(9, 99)], volume_m3=1.2, reload_min=5, departure=datetime.time(8))
    plan = evaluate(problem, [[Visit("A", 200), Visit("B", 145, True, (5, 10))]])
    assert ("wait", "A", 10, 30) in [step[:4] for step in spans(problem, plan.routes[0])]
    wanted = "site", "start_min", "start_time", "volume_m3", "rice (units)", "blankets (units)"
    assert [[row[name] for name in wanted] for row in csv_rows(stops_csv(problem, plan))] == [
        ["A", "30", "08:30", "1.16", "4", "50"],
        ["B", "57", "08:57", "0.4", "5", "10"],
        ["B", "", "", "0.04", "1", "0"],
    ]
    assert [csv_rows(vehicles_csv(problem, plan))[0][name] for name in wanted[3:]] == ["1.56", "9", "60"]
    *summary, sheet = (" ".join(page.split()) for page in pdf_pages(plan_pdf(problem, plan)))
    for words in ("D0 rice 9 9 0", "D0 blankets 99 60 39", "rice 25 0.04 10 9 90% 83.3%", "200 2% 1.16 97% volume"):
        assert words in " ".join(summary)
    for words in (
        "Trip 1: load 200 kg for stop 1 1.16 m³; 2% by weight, 97% by volume rice: 4 blankets: 50",
        "Hand over rice: 4 · blankets: 50. Open 08:30 to 10:00. Stand for 20 min, and unload at 08:30.",
    ):
        assert words in sheet
    on_the_globe = replace(problem, site_list=replace(problem.site_list, geographic=True))
    features = [feature["properties"] for feature in json.loads(plan_geojson(on_the_globe, plan))["features"]]
    assert [found["items"]["rice"] for found in features if "items" in found] == [4, 5, 1]
