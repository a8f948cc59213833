"""Replanning and moves by hand, with bays and rests."""

import itertools

import numpy as np
import pytest

from ccvrp_core import Budget, InputError, Site, Situation, Vehicle, Visit, evaluate, replan
from ccvrp_core.changes.edits import Place, move_stop
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import state_of
from ccvrp_core.storage.document import read_document, write_document
from tests.search.real_day_cases import mixed_problem
from tests.support import plane, quick, run_of

A = Site("A", 10, 0, 900)
TWO_TRIPS = [Visit("A", 100), Visit("A", 100, True)]


def from_then_on(problem, plan, now):
    problem, rest = remainder(problem, plan, problem, now)
    return problem, evaluate(problem, rest)


def times(route):
    stops = [stop.start_min for stop in route.stops]
    slots = [number for own in route.reloads for number in (own.start_min, own.bay or 0)]
    return [*stops, *slots, *(rest.start_min for rest in route.rests), route.operation_min]


@pytest.mark.parametrize("seed", range(24))
def test_where_nothing_has_happened_every_time_slot_and_rest_stays_through_two_replans(seed):
    problem, random = mixed_problem(seed), np.random.default_rng(seed)
    plan = quick(problem, 50).plans[0]
    moments = [
        own.start_min + step for route in plan.routes for own in (*route.reloads, *route.stops) for step in (-1, 0, 1)
    ]
    for minutes in np.sort(random.choice([*moments, *random.uniform(0, 300, 10)], (6, 2))).clip(0):
        later, going_on = problem, plan
        for minute in minutes:
            later, going_on = from_then_on(later, going_on, Situation(float(minute)))
            for old, new in zip(plan.routes, going_on.routes, strict=True):
                assert not new.visits or times(new) == pytest.approx(times(old)), minutes


def test_a_truck_that_is_loading_keeps_its_bay_and_those_in_line_their_order():
    """They come from minute 20 on, in the order 3, 2, 1."""
    fleet = [Vehicle(str(k), 100, "D", start_min=2 - k) for k in range(3)]
    problem = plane(A, fleet=fleet, reload_min=30, bays=1)
    plan = evaluate(problem, [TWO_TRIPS] * 3)
    _, going_on = from_then_on(problem, plan, Situation(25))
    assert [route.reloads[0].start_min for route in going_on.routes] == [80, 50, 20]
    _, going_on = from_then_on(problem, plan, Situation(25, broken=[2]))
    assert [route.reloads[0].start_min for route in going_on.routes[:2]] == [55, 25]


@pytest.mark.parametrize("seed", [1, 2, 5, 6, 9, 10, 14, 21])
def test_a_replan_after_a_breakdown_keeps_every_limit_shares_no_bay_and_opens_again(seed):
    problem = mixed_problem(seed)
    found = replan(problem, quick(problem, 100).plans[0], Situation(70, broken=[0]), Budget(iterations=100, threads=2))
    for plan in (*found.front.plans, *found.free.plans):
        assert not plan.breaches
        slots = [(found.problem.shift_of(r).depot, own.bay, own) for r in plan.routes for own in r.reloads if own.bay]
        for first, second in itertools.pairwise(sorted(slots, key=lambda slot: (*slot[:2], slot[2].start_min))):
            assert first[:2] != second[:2] or first[2].departure_min <= second[2].start_min + 1e-9
    run = run_of(found.problem, found.front)
    assert read_document(write_document(run)).front == found.front


def test_a_move_by_hand_shows_whom_it_makes_late_in_the_queue():
    problem = plane(A, Site("B", 5, 0, 100), vehicles=3, reload_min=30, bays=1, max_min=65)
    plan = evaluate(problem, [TWO_TRIPS, [Visit("B", 50)], [Visit("B", 50)]])
    moved = move_stop(problem, plan, 2, 0, 1, Place(1, reload_first=True))
    assert not plan.breaches and moved.breaches == ("Vehicle 1 works 80 min, above its maximum shift of 65 min.",)


def test_what_arrived_is_counted_in_whole_packs():
    problem = plane(A, pack=25)
    with pytest.raises(InputError, match="packs of 25, such as 50"):
        from_then_on(problem, evaluate(problem, [TWO_TRIPS[:1]]), Situation(15, short={(0, 0): (60,)}))


def test_a_truck_before_a_closed_gate_is_said_to_wait_and_finishes_its_rest():
    problem = plane(Site("A", 10, 0, 100, opens_min=50), rest_min=30, rest_after_min=15)
    plan = evaluate(problem, [TWO_TRIPS[:1]])
    assert [state_of(problem, plan.routes[0], Situation(minute)).name for minute in (5, 25)] == ["DRIVING", "WAITING"]
    later, going_on = from_then_on(problem, plan, Situation(25))
    assert (later.vehicles[0].ready_min, going_on.routes[0].back_min) == (40, 60)
