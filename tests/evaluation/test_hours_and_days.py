"""An arrival is not the start of unloading, and the third day is not the second. A km takes a minute."""

from dataclasses import replace

import pytest

from ccvrp_core import Site, Visit, evaluate
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import Situation
from ccvrp_core.evaluation.reachability import unreachable
from ccvrp_core.model.plan import Cause
from tests.support import plane

A = Site("A", 10, 0, demand=4, unload_min=8, opens_min=60, people=100)
B = Site("B", 30, 0, demand=2, unload_min=4, opens_min=100, people=300)
# At A at 10, unloading from 60 to 68; at B at 88, unloading from 100 to 104; home at 134.
BOTH = [Visit("A", 4), Visit("B", 2)]
DAYS = pytest.mark.parametrize(("day", "begins"), [(1, 0), (2, 1440), (3, 2880)])


def on_day(day, visits, *sites):
    """The second of two vehicles makes the visits."""
    return evaluate(plane(*sites, vehicles=2, days=3), [*[[]] * (2 * day - 1), visits])


@DAYS
def test_every_wait_lasts_until_the_site_opens_on_that_day(day, begins):
    plan = on_day(day, BOTH, A, B)
    route = plan.routes[2 * day - 1]
    times = [(stop.arrival_min - begins, stop.start_min - begins, stop.departure_min - begins) for stop in route.stops]
    assert times == [(10, 60, 68), (88, 100, 104)]
    assert (route.number, route.day, route.operation_min, route.back_min) == (2, day, 134, begins + 134)
    assert (plan.total_wait_min, plan.mean_wait_min) == (2 * begins + 160, begins + 80)
    assert (plan.longest_wait_min, plan.last_arrival_min) == (begins + 100, begins + 100)
    assert plan.wait_per_person_min == begins + (100 * 60 + 300 * 100) / 400
    assert (plan.days, plan.breaches) == (day, ())


def test_the_last_delivery_may_be_by_the_vehicle_that_arrived_first():
    plan = evaluate(plane(A, replace(B, opens_min=0), vehicles=2), [BOTH[:1], BOTH[1:]])
    assert plan.last_arrival_min == 60


@pytest.mark.parametrize(("shift_ends", "operation"), [("arrival", 100), ("unloading", 104), ("depot", 134)])
def test_standing_at_the_last_site_is_work_however_shifts_end(shift_ends, operation):
    (route,) = evaluate(plane(A, B, normal_min=90, shift_ends=shift_ends), [BOTH]).routes
    assert (route.operation_min, route.overtime_min) == (operation, operation - 90)


def test_a_deadline_is_missed_while_standing():
    plan = evaluate(plane(A, replace(B, deadline_min=95)), [BOTH])
    assert plan.breaches == ("Vehicle 1 reaches B 5 min after its deadline.",)


def test_a_deadline_does_not_come_again_each_day():
    plan = on_day(3, BOTH, A, replace(B, deadline_min=1540))
    assert plan.breaches == ("Vehicle 2 on day 3 reaches B 1,440 min after its deadline.",)


@DAYS
@pytest.mark.parametrize(("closes", "late"), [(88, ""), (81, "7")])
def test_a_site_closes_at_the_same_hour_each_day(day, begins, closes, late):
    plan = on_day(day, BOTH, A, replace(B, opens_min=0, closes_min=closes))
    assert plan.last_arrival_min == begins + 88
    assert plan.breaches == ((f"Vehicle 2 on day {day} reaches B {late} min after it closes.",) if late else ())


@DAYS
@pytest.mark.parametrize(("closes", "start"), [(30, 30), (29, 700)])
def test_a_site_that_has_closed_opens_again_that_same_night(day, begins, closes, start):
    plan = on_day(day, BOTH[1:], replace(B, opens_min=0, closes_min=closes, reopens_min=700))
    assert (plan.last_arrival_min, plan.breaches) == (begins + start, ())


@pytest.mark.parametrize(("site", "max_min"), [(replace(B, deadline_min=99), 200), (B, 100)])
def test_a_site_that_is_reached_in_time_but_opens_too_late_is_out_of_reach(site, max_min):
    ((cause, reason),) = unreachable(plane(site, max_min=max_min)).values()
    assert cause == Cause.CLOSED and reason.startswith("It opens at minute 100, too late for")


@pytest.mark.parametrize(
    ("hours", "in_reach"),
    [
        ({"closes_min": 30}, True),
        ({"closes_min": 29}, False),
        ({"opens_min": 160}, True),
        ({"opens_min": 170}, False),
        ({"closes_min": 29, "reopens_min": 160}, True),
        ({"closes_min": 29, "reopens_min": 170}, False),
    ],
)
def test_with_only_the_third_day_left_its_hours_decide_what_is_in_reach(hours, in_reach):
    """B is 30 min away, so a shift of 200 min must have begun to unload by 170."""
    problem = plane(replace(B, **{"opens_min": 0} | hours), vehicles=2, max_min=200, days=3)
    problem, _ = remainder(problem, evaluate(problem, ()), problem, Situation(2800))
    assert ("B" not in unreachable(problem)) == in_reach
