"""Each vehicle's steps and the km driven, as the API and the JSON give them."""

import itertools
import json
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from ccvrp_core import Front, Site, Travel, Vehicle, Visit, driven_km, evaluate, front_json, vehicle_steps
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import Situation
from tests.search.real_day_cases import mixed_problem
from tests.support import due_by, plane, quick

A, B = Site("A", 30, 0, 10, unload_min=10, opens_min=45), Site("B", 0, 40, 6, unload_min=6)


def listed(steps):
    return [(*step[:4], step.quantity) for step in steps]


def as_json(problem, plan):
    return json.loads(front_json(problem, Front((plan,))))["plans"][0]


def replanned(problem, plan, now):
    later, rest = remainder(problem, plan, problem, now)
    return later, evaluate(later, rest)


def test_a_day_with_a_wait_a_reload_a_rest_and_the_way_home():
    problem = plane(A, B, capacity=10, reload_min=15, rest_min=20, rest_after_min=80)
    plan = evaluate(problem, [[Visit("A", 10), Visit("B", 6, reload_first=True)]])
    assert listed(vehicle_steps(problem, plan)[1]) == [
        ("load", "D", 0, 0, 10),
        ("drive", "A", 0, 30, 0),
        ("wait", "A", 30, 45, 0),
        ("unload", "A", 45, 55, 10),
        ("drive", "D", 55, 85, 0),
        ("load", "D", 85, 100, 6),
        ("drive", "B", 100, 120, 0),
        ("rest", "B", 120, 140, 0),
        ("drive", "B", 140, 160, 0),
        ("unload", "B", 160, 166, 6),
        ("drive", "D", 166, 206, 0),
    ]
    assert (plan.routes[0].end_min, driven_km(problem, plan)) == (166, 140)


def test_a_vehicle_waits_for_its_bay():
    problem = plane(Site("A", 5, 0, 40), vehicles=2, capacity=10, reload_min=15, bays=1)
    twice = [Visit("A", 10), Visit("A", 10, reload_first=True)]
    steps = vehicle_steps(problem, evaluate(problem, [twice, twice]))[2]
    assert [(*step[:4], step.bay) for step in steps[4:6]] == [("wait", "D", 10, 25, 1), ("load", "D", 25, 40, 1)]


def test_the_json_lists_each_vehicle_that_is_used_once_with_all_its_days():
    fleet = [Vehicle("Idle", 10, "D"), Vehicle("Late", 10, "D", start_min=60)]
    problem = plane(replace(A, opens_min=0), B, fleet=fleet, days=3, detour=1.5)
    data = as_json(problem, evaluate(problem, [[], [Visit("A", 10)], [], [], [], [Visit("B", 6)]]))
    (vehicle,) = data["vehicles"]
    assert (vehicle["vehicle"], vehicle["depot"], data["km"]) == ("Late", "D", 210)
    assert vehicle["steps"][3:6] == [
        {"kind": "drive", "place": "D", "start_min": 115, "end_min": 160},
        {"kind": "load", "place": "D", "start_min": 2880, "end_min": 2880, "quantity": 6},
        {"kind": "drive", "place": "B", "start_min": 2940, "end_min": 3000},
    ]


def test_a_vehicle_that_comes_home_after_midnight_loads_only_then():
    problem = plane(Site("A", 500, 0, 2), fleet=[Vehicle("Night", 1, "D", start_min=600)], days=2)
    steps = vehicle_steps(problem, evaluate(problem, [[Visit("A", 1)], [Visit("A", 1)]]))[1]
    assert listed(steps[3:5]) == [("drive", "D", 1100, 1600, 0), ("load", "D", 1600, 1600, 1)]


def test_a_vehicle_with_no_road_home_has_no_last_drive_in_the_json_and_no_km():
    problem = plane(Site("A", 3, 0, 1), minutes=[[0, 7], [math.inf, 0]])
    data = as_json(problem, evaluate(problem, [[Visit("A", 1)]]))
    assert ([step["kind"] for step in data["vehicles"][0]["steps"]], data["km"]) == (["load", "drive", "unload"], None)


def test_a_list_with_no_positions_has_km_only_where_they_are_given():
    problem = plane(Site("A", 0, 0, 1), minutes=[[0, 7], [9, 0]])
    problem = replace(problem, site_list=replace(problem.site_list, placed=False))
    assert driven_km(problem, evaluate(problem, [[Visit("A", 1)]])) is None
    problem = replace(problem, travel=Travel(problem.travel.minutes, km=np.array([[0, 3.0], [4.5, 0]])))
    assert driven_km(problem, evaluate(problem, [[Visit("A", 1)]])) == 7.5


@pytest.mark.parametrize(
    ("now", "past", "ahead"),
    [
        (Situation(70), [("drive", "B", 55, 105)], [("drive", "B", 105, 105), ("unload", "B", 105, 111)]),
        (Situation(120, {(0, 0)}), [("wait", "A", 55, 120)], [("drive", "B", 120, 170), ("unload", "B", 170, 176)]),
    ],
    ids=["on schedule", "behind"],
)
def test_after_a_replan_the_steps_go_on_from_where_the_vehicle_is(now, past, ahead):
    problem = plane(A, B)
    steps = vehicle_steps(*replanned(problem, evaluate(problem, [[Visit("A", 10), Visit("B", 6)]]), now))[1]
    assert [step[:4] for step in steps if not step.is_ahead][4:] == past
    assert [step[:4] for step in steps if step.is_ahead][:-1] == ahead


def test_a_vehicle_that_is_out_of_service_does_not_drive_home():
    problem = plane(A, B)
    plan = evaluate(problem, [[Visit("A", 10), Visit("B", 6)]])
    assert vehicle_steps(*replanned(problem, plan, Situation(70, broken=[0])))[1][-1][:4] == ("unload", "A", 45, 55)


@pytest.mark.parametrize("seed", range(40))
def test_following_the_steps_alone_gives_the_plans_figures(seed):
    problem = mixed_problem(seed)
    plan = quick(problem, 200).plans[0]
    data, wait_min, got = as_json(problem, plan), 0.0, Counter()
    for used in data["vehicles"]:
        vehicle = next(vehicle for vehicle in problem.vehicles if vehicle.name == used["vehicle"])
        here, clock, load, driven_min = vehicle.depot, 0.0, 0.0, 0.0
        for step in used["steps"]:
            assert clock <= step["start_min"] <= step["end_min"]
            clock, kind, place = step["end_min"], step["kind"], step["place"]
            if kind in ("drive", "rest"):
                driven_min += (step["end_min"] - step["start_min"]) * (kind == "drive")
                if kind == "drive" and driven_min == pytest.approx(problem.drive_min(vehicle, here, place)):
                    here, driven_min = place, 0.0
                continue
            assert (place, driven_min) == (here, 0)
            load += step.get("quantity", 0) * (1 if kind == "load" else -1)
            assert -1e-6 <= load <= vehicle.capacity + 1e-6
            if kind == "unload":
                site = problem.place(place)
                got[place] += step["quantity"]
                wait_min += site.priority * step["start_min"] * step["quantity"] / site.demand
        assert (here, load) == (vehicle.depot, pytest.approx(0, abs=1e-6))
    assert (wait_min, got.total()) == pytest.approx((plan.total_wait_min, plan.load)) and plan.load > 0


@pytest.mark.parametrize("seed", range(40))
def test_the_steps_stay_in_order_and_keep_every_stop_through_three_replans(seed):
    problem, random, minute = mixed_problem(seed), np.random.default_rng(seed), 0.0
    plan = quick(problem, 200).plans[0]
    for _ in range(3):
        minute += random.uniform(5, 90)
        made = {key for key in due_by(plan, minute) if random.random() < 0.85}
        problem, plan = replanned(problem, plan, Situation(minute, made, broken=[0] * (random.random() < 0.2)))
        for number, steps in vehicle_steps(problem, plan).items():
            assert all(step.start_min <= step.end_min + 1e-9 for step in steps)
            assert all(first.end_min <= second.start_min + 1e-9 for first, second in itertools.pairwise(steps))
            routes = [route for route in plan.routes if route.number == number]
            ahead = [(step.stop, step.start_min) for step in steps if step.stop and step.is_ahead]
            assert ahead == [(stop, stop.start_min) for route in routes for stop in route.stops_ahead]
            assert [step.stop for step in steps if step.stop] == [stop for route in routes for stop in route.stops]
