"""Changes to a plan of three days, which begin at minutes 0, 1,440 and 2,880. A km takes a minute."""

from dataclasses import replace

import pytest

from ccvrp_core import InputError, Site, Vehicle, Visit, evaluate
from ccvrp_core.changes.edits import carried_over
from ccvrp_core.changes.levers import Change, Lever
from ccvrp_core.changes.orders import orders_left
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.resizing import resized, with_count
from ccvrp_core.changes.situation import Situation, VehicleState, state_of, stops_done
from tests.support import plane

SITES = Site("A", 10, 0, 5), Site("B", 20, 0, 5), Site("C", 30, 0, 5)
FLEET = [Vehicle(name, 5, "D", normal_min=80, max_min=100) for name in ("Lorry", "Van")]
PROBLEM = plane(*SITES, fleet=FLEET, days=3)
TO_A, TO_B, TO_C = ((Visit(site.id, 5),) for site in SITES)
# The van reaches A at 10, B at 1,460 and C at 2,910.
PLAN = evaluate(PROBLEM, [(), TO_A, (), TO_B, (), TO_C])


def from_now(now):
    return remainder(PROBLEM, PLAN, PROBLEM, now)[0]


def hours(shift):
    return shift.start_min, shift.normal_min, shift.max_min


@pytest.mark.parametrize(
    ("minute", "states"),
    [
        (1539, ["DAY_OVER", "FINISHED", "NOT_LEFT"]),
        (1540, ["DAY_OVER", "DAY_OVER", "NOT_LEFT"]),
        (2890, ["DAY_OVER", "DAY_OVER", "DRIVING"]),
    ],
)
def test_each_days_shift_is_over_at_its_own_time(minute, states):
    found = [state_of(PROBLEM, route, Situation(minute)) for route in PLAN.routes[1::2]]
    assert found == [VehicleState[name] for name in states]


def test_a_stop_of_the_third_day_can_be_confirmed_only_once_that_day_has_begun():
    with pytest.raises(InputError, match="Vehicle 2 on day 3 has not begun"):
        stops_done(PROBLEM, PLAN.routes[5], Situation(2880, {(5, 0)}))
    assert stops_done(PROBLEM, PLAN.routes[5], Situation(2881, {(5, 0)})) == [0]


def test_what_an_earlier_day_left_undone_is_no_drivers_order_any_more():
    orders = orders_left(PROBLEM, PLAN, PROBLEM, Situation(2000, ()))
    assert [[stop.site for stop in own.stops] for own in orders[1::2]] == [[], [], ["C"]]


def test_a_vehicle_that_has_not_left_has_the_rest_of_that_days_shift():
    assert hours(from_now(Situation(2910)).shifts[4]) == (2910, 70, 70)
    assert [hours(shift) for shift in from_now(Situation(1450)).shifts[2::2]] == [(1450, 80, 90), (2880, 80, 100)]


def test_a_breakdown_on_the_second_day_ends_that_shift_and_cancels_the_third():
    problem = from_now(Situation(1470, broken=[1]))
    assert [shift.broken for shift in problem.shifts] == [False, False, False, True, False, True]
    assert [route.operation_min for route in evaluate(problem, ()).routes[1::2]] == [20, 30, 0]


def test_a_day_that_passed_without_a_delivery_was_no_work():
    problem = from_now(Situation(2000, {(1, 0)}))
    assert [route.operation_min for route in evaluate(problem, ()).routes[1::2]] == [20, 0, 0]


def test_a_vehicle_added_on_the_second_day_has_the_rest_of_it_and_all_of_the_third():
    problem = from_now(Situation(1470))
    larger = with_count(problem, 3, from_min=1470)
    assert [hours(shift) for shift in larger.shifts[5::3]] == [(1470, 70, 70), (2880, 80, 100)]
    assert larger.shifts[2].max_min < 0.001
    assert tuple(shift for k, shift in enumerate(larger.shifts) if k % 3 < 2) == problem.shifts


def test_a_vehicle_that_is_taken_away_or_changed_is_so_on_every_day():
    problem = from_now(Situation(1470))
    assert with_count(problem, 1).shifts == problem.shifts[::2]
    assert [shift.capacity for shift in resized(problem, Change(Lever.CAPACITY, 9)).shifts] == [9] * 6


def test_a_vehicle_added_days_after_the_departure_leaves_then():
    problem = plane(*SITES, fleet=[replace(FLEET[0], start_min=2900)])
    assert [with_count(problem, 2, minute).vehicles[1].start_min for minute in (0, 3000)] == [20, 3000]


def test_routes_keep_their_vehicle_and_their_day_in_a_larger_fleet_or_over_fewer_days():
    assert carried_over(PLAN, with_count(PROBLEM, 3)) == [(), TO_A, (), (), TO_B, (), (), TO_C, ()]
    assert carried_over(PLAN, PROBLEM.over_days(2)) == [(), TO_A, (), TO_B]
    assert carried_over(PLAN, plane(*SITES, fleet=FLEET, days="auto")) == list(PLAN.itinerary)
