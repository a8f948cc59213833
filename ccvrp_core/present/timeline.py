"""A plan over time: what each vehicle is doing, and how much has been delivered."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from ..language import msg
from ..model.plan import Plan, Route
from ..model.problem import Problem
from ..model.settings import ShiftEnds
from ..model.sites import DAY_MIN, minute_of_day

DRIVING = msg("Driving", meaning="what a vehicle is doing")
UNLOADING = msg("Unloading", meaning="what a vehicle is doing")
LOADING = msg("Loading", meaning="what a vehicle is doing")
QUEUEING = msg("Queueing", meaning="what a vehicle is doing")
RESTING = msg("Resting", meaning="what a vehicle is doing")
WAITING = msg("Standing", meaning="what a vehicle is doing")
ACTIVITIES: dict[str, str] = {
    DRIVING: "#A9C8E3",
    UNLOADING: "#0B5CAD",
    LOADING: "#E69F00",
    QUEUEING: "#882255",
    RESTING: "#009E73",
    WAITING: "#B9B09B",
}
"""Each activity's colour."""
LIMITS: dict[str, str] = {
    msg("Normal shift (TNormal)"): "#1B2733",
    msg("Maximum shift (TOPMax)"): "#C1121F",
    msg("Back by"): "#7A3FC4",
}


class Span(NamedTuple):
    """While driving or resting, `place` is where the vehicle is bound."""

    activity: str
    begin_min: float
    end_min: float
    place: str


def spans(problem: Problem, route: Route) -> Iterator[Span]:
    depot, stays = problem.shift_of(route).depot, []
    for stop in route.stops:
        if stop.start_min > stop.arrival_min:
            stays.append(Span(WAITING, stop.arrival_min, stop.start_min, stop.site))
        stays.append(Span(UNLOADING, stop.start_min, stop.departure_min, stop.site))
    for own in route.reloads:
        if own.start_min > own.arrival_min:
            stays.append(Span(QUEUEING, own.arrival_min, own.start_min, depot))
        stays.append(Span(LOADING, own.start_min, own.departure_min, depot))
    stays.sort(key=lambda stay: (stay.begin_min, stay.end_min))
    home_min = route.end_min if problem.shift_ends == ShiftEnds.DEPOT else 0.0
    if problem.settings.back_by and route.visits and route.back_min is not None:
        home_min = route.back_min
    clock = route.start_min
    for stay in stays:
        if math.isinf(stay.end_min):
            return
        yield from _on_the_way(route, clock, stay.begin_min, stay.place)
        yield stay
        clock = stay.end_min
    if stays and clock < home_min < math.inf:
        yield from _on_the_way(route, clock, home_min, depot)


def _on_the_way(route: Route, clock: float, arrival_min: float, place: str) -> Iterator[Span]:
    for rest in [rest for rest in route.rests if clock <= rest.start_min < arrival_min]:
        yield Span(DRIVING, clock, rest.start_min, place)
        yield Span(RESTING, *rest, place)
        clock = rest.end_min
    yield Span(DRIVING, clock, arrival_min, place)


def limits(problem: Problem, route: Route) -> Iterator[tuple[str, float]]:
    """The name and the minute of each limit that the vehicle has."""
    vehicle = problem.shift_of(route)
    back_by_min = problem.back_by_min(problem.shift_index(route)) if problem.settings.back_by else math.inf
    minutes = route.start_min + vehicle.normal_min, route.start_min + vehicle.max_min, back_by_min
    return ((name, minute) for name, minute in zip(LIMITS, minutes, strict=True) if math.isfinite(minute))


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
