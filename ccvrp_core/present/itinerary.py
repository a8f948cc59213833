"""A route as its driver goes through it: each stop and reload and the way home, with the leg that leads there."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..language import figure, msg
from ..model.geometry import distances_km
from ..model.plan import Rest, Route, Stop
from ..model.problem import Problem, exceeds
from ..model.sites import Site
from ..model.travel import Course
from . import directions, text


class Call(NamedTuple):
    """A `stop`, which has a `number`; or else a call at the depot, to load for `trip` or, with none, to stay.

    One that lies ahead has the `km` to it: by its `course`, or else from the straight line. `rests` lie on that
    way.
    """

    place: Site
    arrival_min: float | None
    trip: int | None = None
    stop: Stop | None = None
    number: int = 0
    is_ahead: bool = True
    course: Course | None = None
    km: float | None = None
    rests: tuple[Rest, ...] = ()


def calls(problem: Problem, route: Route) -> Iterator[Call]:
    depot, reloads = problem.place(problem.shift_of(route).depot), {reload.trip: reload for reload in route.reloads}
    legs = zip(directions.legs_there_and_back(problem, route), directions.courses(problem, route), strict=True)
    rests = [rest for rest in route.rests if rest.end_min > problem.replanned_min]

    def reached(call: Call) -> Call:
        if not call.is_ahead:
            return call
        leg, course = next(legs)
        on_the_way = tuple(rest for rest in rests if rest.start_min < (call.arrival_min or 0.0))
        del rests[: len(on_the_way)]
        km = course.km if course and course.km is not None else _km(problem, route, *leg)
        return call._replace(course=course, km=km, rests=on_the_way)

    for k, stop in enumerate(route.stops):
        is_ahead = k >= route.delivered_count
        if reload := reloads.pop(stop.trip, None):
            drives_there = is_ahead and route.visits[k - route.delivered_count].reload_first
            yield reached(Call(depot, reload.arrival_min, stop.trip, is_ahead=drives_there))
        yield reached(Call(problem.place(stop.site), stop.arrival_min, stop.trip, stop, k + 1, is_ahead))
    if route.visits:
        yield reached(Call(depot, route.back_min))


def _km(problem: Problem, route: Route, origin: str, target: str) -> float | None:
    """Where times are estimates, the distance that they assume; else the straight line, which is the least."""
    vehicle = problem.shift_of(route)
    if problem.travel_of(vehicle).estimated:
        return problem.drive_min(vehicle, origin, target) * vehicle.speed_factor * problem.settings.speed_kmh / 60
    points = [problem.place(origin).point, problem.place(target).point]
    return float(distances_km(points, problem.site_list.geographic)[0, 1]) if problem.site_list.placed else None


def distance(problem: Problem, route: Route, own: list[Call]) -> str:
    """Of those calls together, saying how sure it is."""
    if not own or any(call.km is None for call in own):
        return ""
    total = sum(call.km or 0.0 for call in own)
    km = figure(total, ",.1f" if len(own) == 1 or total < 10 else ",.0f")
    if all(call.km == 0 or (call.course and call.course.km is not None) for call in own):
        return msg("{km} km", km=km)
    if problem.travel_of(problem.shift_of(route)).estimated:
        return msg("about {km} km", km=km)
    return msg("at least {km} km", km=km)


def way(problem: Problem, route: Route, call: Call) -> str:
    return directions.way(call.course) or distance(problem, route, [call])


def what_matters(problem: Problem, route: Route, call: Call) -> list[str]:
    """On the way to a call, and there."""
    sentences, stop = [directions.to_mind(call.course)], call.stop
    for rest in call.rests:
        begins, duration = text.moment(problem, rest.start_min, route.day), text.duration(rest.end_min - rest.start_min)
        sentences.append(msg("On the way, rest for {duration} at {time}.", duration=duration, time=begins))
    if stop is None:
        sentences.append(slot(problem, route, call.trip) if call.trip else "")
        return list(filter(None, sentences))
    if stop.items:
        sentences.append(msg("Hand over {items}.", items=text.units(problem, stop.items)))
    if hours := text.hours(problem, call.place, route.day):
        sentences.append(msg("Open {hours}.", hours=hours))
    if (waiting_min := stop.start_min - stop.arrival_min) >= 0.5:
        begins, duration = text.moment(problem, stop.start_min, route.day), text.duration(waiting_min)
        sentences.append(msg("Stand for {duration}, and unload at {time}.", duration=duration, time=begins))
    if exceeds(stop.start_min, call.place.deadline_min) and math.isfinite(stop.start_min):
        late = math.ceil(stop.start_min - call.place.deadline_min)
        sentences.append(msg("LATE by {duration}.", duration=text.duration(late)))
    return list(filter(None, sentences))


def slot(problem: Problem, route: Route, trip: int) -> str:
    """When and where a trip is loaded, unless that is simply on arrival or the evening before."""
    if (loading := route.loading_for(trip)) is None or not (loading.bay or trip == 1):
        return ""
    time = text.moment(problem, loading.start_min, route.day)
    if loading.bay:
        return msg("Load at bay {bay} at {time}.", bay=loading.bay, time=time)
    return msg("Load at {time}.", time=time)


def leaves_min(problem: Problem, route: Route) -> float:
    """When a vehicle sets out, or goes on after a replan."""
    vehicle = problem.shift_of(route)
    if problem.loads_first(vehicle) and (loading := route.loading_for(1)):
        return loading.departure_min
    return max(vehicle.ready_min, problem.replanned_min)
