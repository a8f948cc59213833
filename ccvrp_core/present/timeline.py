"""A plan over time: what each vehicle is doing, and how much has been delivered."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from ..model.plan import Plan, Route
from ..model.problem import Problem
from ..model.settings import ShiftEnds
from ..model.sites import DAY_MIN, minute_of_day

ACTIVITIES = {"Driving": "#A9C8E3", "Unloading": "#0B5CAD", "Reloading": "#E69F00", "Standing": "#B9B09B"}
"""Each activity's colour."""
LIMITS = {"Normal shift (TNormal)": "#1B2733", "Maximum shift (TOPMax)": "#C1121F"}


class Span(NamedTuple):
    activity: str
    begin_min: float
    end_min: float
    place: str


def spans(problem: Problem, route: Route) -> Iterator[Span]:
    vehicle = problem.shift_of(route)
    stays = [Span("Unloading", stop.start_min, stop.departure_min, stop.site) for stop in route.stops]
    stays += [Span("Standing", s.arrival_min, s.start_min, s.site) for s in route.stops if s.start_min > s.arrival_min]
    stays += [Span("Reloading", reload.arrival_min, reload.departure_min, vehicle.depot) for reload in route.reloads]
    clock = vehicle.start_min
    for stay in sorted(stays, key=lambda stay: (stay.begin_min, stay.end_min)):
        if math.isinf(stay.end_min):
            return
        yield Span("Driving", clock, stay.begin_min, stay.place)
        yield stay
        clock = stay.end_min
    if stays and problem.shift_ends == ShiftEnds.DEPOT and clock < route.end_min < math.inf:
        yield Span("Driving", clock, route.end_min, vehicle.depot)


def limits(problem: Problem, route: Route) -> Iterator[tuple[str, float]]:
    """The name and the minute of each end of shift that the vehicle has."""
    vehicle = problem.shift_of(route)
    for name, length in zip(LIMITS, (vehicle.normal_min, vehicle.max_min), strict=True):
        if math.isfinite(length):
            yield name, vehicle.start_min + length


def share_served(problem: Problem, plan: Plan) -> list[tuple[float, float]]:
    """Minutes, each with the share of all demand that has arrived by then."""
    demand = sum(site.demand for site in problem.sites)
    stops = sorted((stop.start_min, stop.quantity) for route in plan.routes for stop in route.stops)
    totals = itertools.accumulate(quantity for _, quantity in stops)
    curve = [(minute, total / demand) for (minute, _), total in zip(stops, totals, strict=True)]
    return [(0.0, 0.0), *(point for point in curve if math.isfinite(point[0]))]


def day_routes(plan: Plan, day: int) -> list[Route]:
    return [route for route in plan.routes if route.stops and route.day == day]


def day_axis(problem: Problem, plan: Plan, day: int) -> tuple[float, float]:
    """The first and the last minute to show. A limit that lies far beyond all work is left out."""
    first, routes = float((day - 1) * DAY_MIN), day_routes(plan, day)
    busy_min = max((span.end_min for route in routes for span in spans(problem, route)), default=first) - first or 1.0
    ends = [minute for route in routes for _, minute in limits(problem, route) if minute - first < 3 * busy_min]
    return first, max([first + busy_min, *ends])


def ticks(problem: Problem, first_min: float, last_min: float) -> list[float]:
    """Round times for an axis that begins with a day; on the hour where times are clock times."""
    steps, length = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720), last_min - first_min
    step = next((step for step in steps if length / step <= 9), DAY_MIN * math.ceil(length / DAY_MIN / 9))
    departure = problem.settings.departure
    first = -minute_of_day(departure) % step if departure else 0
    return [float(minute) for minute in range(int(first_min) + first, int(last_min) + 1, step)]
