"""A replan changes little, says whom to call, and keeps a history that could have happened."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

from ccvrp_core import (
    Budget,
    InputError,
    Settings,
    Site,
    SiteList,
    Situation,
    Visit,
    evaluate,
    make_problem,
    replan,
)
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import VehicleState, state_of
from ccvrp_core.evaluation.stock import accounts
from ccvrp_core.present import call_list, tables, timeline, trip_loads
from tests.search.cases import ADDITIONS, random_problem
from tests.support import due_by, haiti, plane, quick, received

STEPS = Budget(iterations=1500, threads=2)


def recommended(result):
    return result.front.plans[result.front.recommended]


def still_to_do(plan, minute):
    return [[(stop.site, stop.quantity) for stop in route.stops if stop.start_min > minute] for route in plan.routes]


def some_plan(seed):
    """Found so quickly that a replan with a free hand would change it."""
    random = np.random.default_rng(seed)
    problem = random_problem(seed, 24, [name for name in ADDITIONS if random.random() < 0.4])
    plan = quick(problem, iterations=5).plans[-1]
    return problem, plan, random.uniform(0.1, 0.6) * max(route.end_min for route in plan.routes)


@pytest.mark.parametrize("seed", range(16))
def test_with_nothing_changed_nothing_changes_however_often(seed):
    problem, plan, minute = some_plan(seed)
    for at in (minute, 1.3 * minute):
        result = replan(problem, plan, Situation(at), STEPS)
        (same,) = result.front.plans
        assert result.changed_vehicles() == [] and still_to_do(same, at) == still_to_do(plan, at)
        assert same.total_wait_min == pytest.approx(plan.total_wait_min)
        problem, plan = result.problem, same


@pytest.mark.parametrize("seed", range(16))
def test_after_a_breakdown_the_vehicles_named_are_just_those_whose_stops_differ(seed):
    problem, plan, minute = some_plan(seed)
    result = replan(problem, plan, Situation(minute, broken=[0], reload_min=5), STEPS)
    few, free = recommended(result), result.free.plans[result.free.recommended]
    ahead = [[(visit.site, visit.quantity) for visit in route.visits] for route in few.routes]
    differ = [
        v.name for v, new, old in zip(problem.vehicles, ahead, still_to_do(plan, minute), strict=True) if new != old
    ]
    assert result.changed_vehicles() == differ and len(differ) <= len(result.changed_vehicles(free))
    assert not few.breaches and (not few.partial or (free.partial or plan.partial))


STAR = [
    Site(f"{arm}{k}", k * x, k * y, 2)
    for arm, x, y in zip("NESW", (0, 9, 0, -9), (9, 0, -9, 0), strict=True)
    for k in (1, 2, 3)
]


def star(**settings):
    """Each of four vehicles serves one arm, the wrong way round."""
    problem = plane(*STAR, vehicles=4, capacity=6, **settings)
    return problem, evaluate(problem, [[Visit(f"{arm}{k}", 2) for k in (1, 3, 2)] for arm in "NESW"])


def test_one_new_site_changes_one_vehicle_and_the_free_plan_all():
    problem, plan = star(reload_min=5)
    result = replan(problem, plan, Situation(2, new_sites=[Site("clinic", 5, 1, 1)]), STEPS)
    few, free = recommended(result), result.free.plans[0]
    assert len(result.changed_vehicles()) == 1 and len(result.changed_vehicles(free)) == 4 and not few.partial
    assert call_list.difference(result.problem, few, free).endswith("less wait per site")
    (note,) = call_list.call_table(result.problem, few, result.before).notes
    assert "Add: clinic." in note and re.search(r"From now: \w1 at \d+ min \(2 units\); then .*reload", note)


@pytest.mark.parametrize(("max_min", "helpers"), [(400, 1), (105, 2)])
def test_as_few_vehicles_take_over_as_their_shifts_allow(max_min, helpers):
    sites = [
        Site(name, x, y, 3, 30) for name, x, y in (("A", 9, 0), ("B", 9, 1), ("C", 0, 1), ("E", 0, 2), ("F", 0, 3))
    ]
    problem = plane(*sites, vehicles=4, capacity=6, reload_min=5, max_min=max_min)
    plan = evaluate(problem, [[Visit("A", 3), Visit("B", 3)], *([Visit(name, 3)] for name in "CEF")])
    result = replan(problem, plan, Situation(2, broken=[0]), STEPS)
    assert len(result.changed_vehicles()) == 1 + helpers and not recommended(result).partial


def test_a_driver_whose_way_has_changed_is_called_although_the_stops_stay():
    problem, plan = star()
    minutes = problem.travel.minutes.copy()
    minutes[problem.index["E3"], problem.index["E2"]] += 1
    result = replan(
        problem, plan, Situation(12), STEPS, travel=replace(problem.travel, minutes=minutes, estimated=False)
    )
    assert result.changed_vehicles() == ["2"]
    assert "The way has changed" in call_list.call_table(result.problem, recommended(result), result.before).notes[0]


@pytest.mark.parametrize(("now", "late_by"), [(24, 4), (45, 25), (55, None)])
def test_a_loaded_vehicle_that_would_be_minutes_late_still_goes_marked_late(now, late_by):
    problem = plane(Site("A", 10, 0, 2), Site("B", 20, 0, 3, deadline_min=30), capacity=5)
    plan = evaluate(problem, [[Visit("A", 2), Visit("B", 3)]])
    result = replan(problem, plan, Situation(now, delivered={(0, 0)}), STEPS)
    few = recommended(result)
    assert result.free.plans[0].missing == {"B": 3}
    if late_by is None:
        assert few.missing == {"B": 3} and result.changed_vehicles() == ["1"]
    else:
        assert few.breaches == (f"Vehicle 1 reaches B {late_by} min after its deadline.",) and not few.partial
        assert f"LATE by {late_by} min." in tables.stop_table(result.problem, few.routes[0]).notes[1]


@pytest.mark.parametrize("seed", range(30))
def test_stops_confirmed_early_or_out_of_turn_give_a_history_that_runs_forwards(seed):
    problem, plan, minute = some_plan(seed)
    random = np.random.default_rng(seed)
    for _ in range(3):
        begun = [k for k, vehicle in enumerate(problem.shifts) if vehicle.start_min < minute]
        ticks = {
            key for key in due_by(plan, minute * random.uniform(1, 2.5)) if key[0] in begun and random.random() < 0.9
        }
        problem, rest = remainder(problem, plan, problem, Situation(minute, ticks))
        plan = evaluate(problem, rest)
        if any(np.isinf(route.end_min) for route in plan.routes):
            break
        for route in plan.routes:
            spans = list(timeline.spans(problem, route))
            assert all(span.start_min <= span.end_min + 1e-9 for span in spans), spans
            assert all(a.departure_min <= b.arrival_min + 1e-9 for a, b in itertools.pairwise(route.stops))
            assert all(stop.start_min <= minute for stop in route.stops[: route.delivered_count])
        minute += random.uniform(0, 15)


@pytest.mark.parametrize(
    ("minute", "state"),
    [
        (0, "NOT_LEFT"),
        (5, "DRIVING"),
        (12, "STOPPED"),
        (20, "RETURNING_TO_RELOAD"),
        (30, "RELOADING"),
        (40, "DRIVING"),
        (60, "FINISHED"),
    ],
)
def test_a_vehicles_state_follows_its_schedule(minute, state):
    problem = plane(Site("A", 10, 0, 5, 5), Site("B", 20, 0, 5, 5), capacity=5, reload_min=10)
    (route,) = evaluate(problem, [[Visit("A", 5), Visit("B", 5, True)]]).routes
    assert state_of(problem, route, Situation(minute)) == VehicleState[state]


def with_stock(items=()):
    needs = {"needs": (4, 2)} if items else {}
    sites = (
        Site("A", 10, 0, 8, 4, "Alder", 40, contact="+1 555", **needs),
        Site("B", 20, 0, 8, deadline_min=1500, **needs),
    )
    site_list = SiteList((Site("D", 0, 0, stock=(10, 5) if items else (20,)),), sites, False, "kg", items=items)
    problem = make_problem(site_list, Settings(vehicles=1, capacity=16, reload_min=5))
    return problem, evaluate(problem, [[Visit("A", 8), Visit("B", 8)]])


@pytest.mark.parametrize(("arrived", "again", "lacks"), [(5, [5, 3], {}), (0, [4], {"A": 4})])
def test_what_arrived_short_is_recorded_lost_to_the_stock_and_fetched_again(arrived, again, lacks):
    problem, plan = with_stock()
    result = replan(problem, plan, Situation(16, short={(0, 0): (arrived,)}), STEPS)
    few = recommended(result)
    assert sum(received(few)["A"]) + sum(received(few)["B"]) == sum(again) + 8 and not few.breaches
    assert sum(few.missing.values()) == sum(lacks.values())
    assert accounts(result.problem, few.routes)["D"].left == (20 - 16 - again[-1],)


@pytest.mark.parametrize(
    ("now", "words"),
    [
        (Situation(-1), "minute -1"),
        (Situation(5, broken=[7]), "vehicle 7"),
        (Situation(5, {(0, 9)}), "no stop"),
        (Situation(0, {(0, 0)}), "has not begun"),
        (Situation(16, short={(0, 0): (9,)}), "at Alder a quantity, from 0 up to 8"),
        (Situation(5, new_sites=[Site("A", 1, 1, 1)]), "used twice"),
    ],
)
def test_a_situation_that_cannot_be_is_refused_by_name(now, words):
    with pytest.raises(InputError, match=words):
        replan(*with_stock(), now, STEPS)


@pytest.mark.parametrize(("vehicles", "share"), [(20, "most"), (10, "most"), (10, "even")])
def test_on_haiti_no_change_calls_nobody_and_a_clinic_at_most_two(shared, vehicles, share):
    problem = haiti(shared, vehicles=vehicles, share=share)
    plan, budget = quick(problem, iterations=6000).plans[0], Budget(iterations=3000, threads=2)
    assert replan(problem, plan, Situation(200), budget).changed_vehicles() == []
    result = replan(problem, plan, Situation(200, new_sites=[Site("clinic", -72.3, 18.55, 600, 3, people=300)]), budget)
    assert 1 <= len(result.changed_vehicles()) <= 2 and "clinic" in received(recommended(result))


@pytest.mark.parametrize(("kept", "spare"), [("BC", ""), ("B", "4 units"), ("", "7 units")])
def test_cargo_that_a_replan_leaves_without_a_stop_is_named(kept, spare):
    sites = Site("A", 10, 0, 2), Site("B", 20, 0, 3), Site("C", 30, 0, 4)
    problem = make_problem(SiteList((Site("D", 0, 0),), sites, False), Settings(vehicles=1, capacity=20))
    plan = evaluate(problem, [[Visit(site.id, site.demand) for site in sites]])
    later, rest = remainder(problem, plan, problem, Situation(15, due_by(plan, 15)))
    route = evaluate(later, [[visit for visit in rest[0] if visit.site in kept]]).routes[0]
    assert trip_loads.spare_on_board(later, route).partition(" on board")[0] == spare
