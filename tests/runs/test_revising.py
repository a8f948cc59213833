"""Changes by hand, locked routes, replanning and what-ifs."""

from dataclasses import replace

import numpy as np
import pytest

from ccvrp_core import InputError, Site, Visit, evaluate
from ccvrp_core.changes.edits import Place, move_stop
from ccvrp_core.changes.levers import Lever
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import Situation
from ccvrp_core.present.comparison import wait_changes
from ccvrp_core.runs.alternatives.studies import run_study
from ccvrp_core.runs.revisions import replan, solve_the_rest
from ccvrp_core.storage import store
from tests.runs.helpers import in_a_job, paper_request, solved
from tests.search.cases import ADDITIONS, random_problem
from tests.support import due_by, plane, quick

LINE = Site("A", 10, 0, 2, 5), Site("B", 20, 0, 3, 5), Site("C", 30, 0, 4, 5)


def test_moving_a_stop_keeps_the_other_trips_and_names_any_broken_limit():
    problem = plane(*LINE, vehicles=2, capacity=5, reload_min=10)
    plan = evaluate(problem, [[Visit("C", 4), Visit("A", 2, True), Visit("B", 3)]])
    moved = move_stop(problem, plan, 0, 1, 1, Place(0))
    assert moved.itinerary == ((Visit("C", 4), Visit("B", 3, True)), (Visit("A", 2),))
    assert moved.total_wait_min == 30 + 95 + 10 and not moved.breaches
    assert wait_changes((problem, plan), (problem, moved)) == {"B": (100, 95), "A": (85, 10)}
    assert move_stop(problem, moved, 0, 0, 1, Place(1)).breaches == (
        "Vehicle 2 carries 6 units on trip 1, above its 5.",
    )


def test_a_locked_route_stays_even_if_it_breaks_a_limit_and_the_earlier_run_is_kept():
    run = solved(paper_request(capacity=110))
    while not any("Vehicle 2 carries" in breach for breach in run.plan.breaches):
        run = run.with_edit(move_stop(run.problem, run.plan, 0, len(run.plan.routes[0].visits) - 1, 1, Place(0)))
    rest = in_a_job(lambda job: solve_the_rest(job, run, [1]))
    for plan in rest.front.plans:
        assert plan.routes[1] == run.plan.routes[1]
        assert not plan.partial and all(breach.startswith("Vehicle 2") for breach in plan.breaches)
    assert store.load(rest.id).problem.locked == rest.problem.locked
    assert len(store.entries()) == 2


@pytest.mark.parametrize("seed", range(24))
def test_a_replan_with_nothing_changed_is_no_worse_than_the_rest_of_the_plan(seed):
    random = np.random.default_rng(seed)
    problem = random_problem(seed, 24, [name for name in ADDITIONS if random.random() < 0.4])
    plan, minute = quick(problem).plans[-1], 0.0
    for _ in range(3):
        minute += random.uniform(0, 0.45) * max(route.end_min for route in plan.routes)
        done = [(k, plan.routes[k].stops[at]) for k, at in due_by(plan, minute)]
        problem, start = remainder(problem, plan, problem, Situation(minute, due_by(plan, minute)))
        same = evaluate(problem, start)
        assert (same.total_wait_min, same.overtime_cost) == pytest.approx((plan.total_wait_min, plan.overtime_cost))
        assert not same.breaches
        front = quick(problem, iterations=200, start=start)
        no_worse = [
            new
            for new in front.plans
            if new.unserved != plan.unserved
            or (new.total_wait_min <= plan.total_wait_min + 1e-6 and new.overtime_cost <= plan.overtime_cost + 1e-6)
        ]
        plan = no_worse[0]
        assert all(stop in plan.routes[k].stops for k, stop in done)
        assert all(stop.arrival_min >= minute - 1e-9 for r in plan.routes for stop in r.stops[r.delivered_count :])


def line_plan(**settings):
    problem = plane(*LINE, vehicles=2, capacity=5, normal_min=60, **settings)
    return problem, evaluate(problem, [[Visit("A", 2), Visit("B", 3)], [Visit("C", 4)]])


def test_a_broken_vehicles_stops_go_to_another_that_reloads_with_its_hours_counted():
    problem, plan = line_plan(reload_min=10)
    problem, start = remainder(problem, plan, problem, Situation(17, due_by(plan, 17), broken={0}))
    (new,) = quick(problem, start=start).plans
    assert [(stop.site, stop.arrival_min) for stop in new.routes[0].stops] == [("A", 10)]
    assert [(stop.site, stop.trip, stop.arrival_min) for stop in new.routes[1].stops] == [("C", 1, 30), ("B", 2, 95)]
    assert (new.total_wait_min, new.routes[1].overtime_min) == (135, 40)


def test_without_reloads_a_vehicle_gives_only_what_it_still_carries():
    problem, plan = line_plan()
    problem, start = remainder(problem, plan, problem, Situation(17, due_by(plan, 17), broken={0}))
    assert [(case.site, case.cause) for case in quick(problem, start=start).plans[0].unserved] == [("B", "capacity")]


def test_after_a_replan_the_evaluator_refuses_more_than_is_on_board():
    problem, plan = line_plan()
    problem, _ = remainder(problem, plan, problem, Situation(17, due_by(plan, 17)))
    assert not evaluate(problem, [[Visit("B", 3)]]).breaches
    assert evaluate(problem, [[Visit("C", 4)]]).breaches == ("Vehicle 1 carries 4 units on trip 1, above its 3.",)


def test_a_vehicle_that_was_not_used_leaves_at_the_replan_and_not_in_the_past():
    problem = plane(*LINE[:2], vehicles=2, capacity=5)
    plan = evaluate(problem, [[Visit("A", 2), Visit("B", 3)]])
    problem, start = remainder(problem, plan, problem, Situation(17, due_by(plan, 17), broken={0}))
    spare = quick(problem, start=start).plans[0].routes[1]
    assert (spare.stops[0].arrival_min, spare.operation_min) == (37, 25)


def test_a_vehicle_behind_its_plan_goes_on_from_its_last_confirmed_stop():
    problem, plan = line_plan()
    problem, start = remainder(problem, plan, problem, Situation(50, {(0, 0), (1, 0)}))
    assert [stop.arrival_min for stop in evaluate(problem, start).routes[0].stops] == [10, 60]


def test_a_replan_does_not_turn_an_overload_by_hand_into_cargo():
    problem, plan = line_plan()
    plan = move_stop(problem, plan, 1, 0, 0, Place(2))
    assert remainder(problem, plan, problem, Situation(17, due_by(plan, 17)))[0].vehicles[0].underway.on_board == 3


def test_a_vehicle_that_is_still_loading_at_a_second_replan_can_still_take_a_full_load():
    problem = plane(*LINE, capacity=5, reload_min=30)
    plan = evaluate(problem, [[Visit("A", 2), Visit("B", 3), Visit("C", 4, True)]])
    for minute, on_board in ((55, 5), (60, 5), (90, 4)):
        problem, start = remainder(problem, plan, problem, Situation(minute, due_by(plan, minute)))
        plan = evaluate(problem, start)
        assert problem.vehicles[0].underway.on_board == on_board


@pytest.mark.parametrize("replanned_before", [False, True])
def test_a_vehicle_turns_back_from_a_leg_that_has_been_closed(replanned_before):
    problem, plan = line_plan()
    if replanned_before:
        problem, start = remainder(problem, plan, problem, Situation(16, due_by(plan, 16)))
        plan = evaluate(problem, start)
    minutes = problem.travel.minutes.copy()
    minutes[1, 2] = 70
    slower = replace(problem, travel=replace(problem.travel, minutes=minutes, estimated=False))
    underway = remainder(problem, plan, slower, Situation(17, due_by(plan, 17)))[0].vehicles[0].underway
    assert (underway.place, underway.ready_min, underway.on_board) == ("A", 17, 3)


def test_a_replan_takes_new_sites_is_saved_and_cannot_go_back_in_time():
    run = solved(paper_request())
    now = Situation(40, due_by(run.plan, 40), broken=[2], new_sites=[Site("new", 31, 41, 20)], reload_min=10)
    later = in_a_job(lambda job: replan(job, run, now))
    assert later.plan.load == 638 and not later.plan.routes[2].visits
    assert store.load(later.id).front == later.front and store.load(run.id).front == run.front
    with pytest.raises(InputError, match="later one"):
        replan(None, later, replace(now, minute=30))


def test_what_if_finds_the_fewest_vehicles_without_overtime_beyond_its_first_range():
    request = replace(paper_request(vehicles=2), seconds=1.0)
    study = in_a_job(lambda job: run_study(job, "paper", request, Lever.VEHICLES))
    assert study.conclusion == "The fewest found that serve everyone without overtime: 5 vehicles."
    assert study.runs[4].plan.partial and len(store.entries()) == len(study.runs)


def test_what_if_says_where_no_fleet_can_avoid_overtime():
    study = in_a_job(lambda job: run_study(job, "paper", paper_request(normal_min=30), Lever.VEHICLES, [7]))
    assert study.conclusion.startswith("No number of vehicles") and list(study.runs) == [6, 7]


@pytest.mark.parametrize(
    ("lever", "field", "value"), [(Lever.NORMAL_SHIFT, "normal_min", 150), (Lever.CAPACITY, "capacity", 200)]
)
def test_what_if_varies_the_shift_or_the_capacity(lever, field, value):
    study = in_a_job(lambda job: run_study(job, "paper", paper_request(), lever, [value]))
    assert {getattr(vehicle, field) for vehicle in study.runs[value].problem.vehicles} == {value}
    assert study.runs[value].front.plans[0].total_wait_min <= study.runs[study.now].front.plans[0].total_wait_min + 1e-9
