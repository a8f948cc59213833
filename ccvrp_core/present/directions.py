"""A route's legs in words: how far, by which roads, what to mind on the way, and the way back."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator

from ..language import joined, msg, plural
from ..model.plan import Plan, Route
from ..model.problem import Problem
from ..model.road_notes import Note
from ..model.settings import ShiftEnds
from ..model.travel import Course, Leg
from . import text
from .heading import Heading, checked_heading, remarks

_MOST_NOTES = 6


def route_legs(problem: Problem, route: Route) -> Iterator[tuple[Leg, int, bool]]:
    """Each leg that is still to be driven, its trip, and whether it leads back to the depot."""
    vehicle = problem.shift_of(route)
    here = vehicle.origin
    for visit, stop in zip(route.visits, route.stops[route.delivered_count :], strict=True):
        if visit.reload_first:
            yield (here, vehicle.depot), stop.trip - 1, True
            here = vehicle.depot
        yield (here, visit.site), stop.trip, False
        here = visit.site
    if route.visits and problem.shift_ends == ShiftEnds.DEPOT:
        yield (here, vehicle.depot), route.trips, True


def legs_there_and_back(problem: Problem, route: Route) -> list[Leg]:
    """With the way home, even where the shift has ended before."""
    legs = [leg for leg, _, _ in route_legs(problem, route)]
    depot = problem.shift_of(route).depot
    return [*legs, (legs[-1][1], depot)] if legs and legs[-1][1] != depot else legs


def courses(problem: Problem, route: Route) -> list[Course | None]:
    """For each of those legs, where it is known."""
    legs = legs_there_and_back(problem, route)
    known = problem.travel_of(problem.shift_of(route)).courses(legs)
    return [known.get(leg) for leg in legs]


def way(course: Course | None) -> str:
    """Such as "12.4 km by RN2, then Rue Capois"."""
    if course is None or course.km is None:
        return ""
    words = msg("{km:,.1f} km", km=course.km)
    if course.roads:
        roads = functools.reduce(lambda first, road: msg("{first}, then {next}", first=first, next=road), course.roads)
        words = msg("{distance} by {roads}", distance=words, roads=roads)
    if course.off_road_km:
        return msg("{way}, the last {metres:,.0f} m off the road", way=words, metres=1000 * course.off_road_km)
    return words


def to_mind(course: Course | None) -> str:
    if course is None or not course.notes:
        return ""
    things: list[str] = list(course.notes)
    if len(things) > _MOST_NOTES + 1:
        things[_MOST_NOTES:] = [msg("and {count} more", count=len(things) - _MOST_NOTES)]
    return msg("Mind {things}.", things=joined("; ", things))


def warnings(problem: Problem, plan: Plan) -> list[str]:
    """What the plan's legs pass that is of note, each with the vehicles that pass it."""
    passing: dict[Note, dict[str, None]] = defaultdict(dict)
    lacks_size, unknown = False, set()
    for route in plan.routes:
        vehicle = problem.shift_of(route)
        if not problem.travel_of(vehicle).roads:
            continue
        for leg, course in zip(legs_there_and_back(problem, route), courses(problem, route), strict=True):
            for note in course.notes if course else ():
                passing[note][f"V{route.number}"] = None
                lacks_size |= note.is_size_limit and None in vehicle.build
            if course is None and leg[1] != vehicle.depot and 0 < problem.drive_min(vehicle, *leg) < math.inf:
                unknown.add(leg)
    lines = text.first_few(
        [
            msg("On the way of {vehicles}: {note}.", vehicles=joined(", ", who), note=note)
            for note, who in passing.items()
        ]
    )
    if lacks_size:
        lines.append(
            msg("Give the vehicles' laden weight, height and width to keep them off roads that they cannot use.")
        )
    if unknown:
        lines.append(
            plural(
                "The course of {count} leg was not saved with this run, so it is drawn straight, "
                "and its limits are not named. The times are still those by road.",
                "The course of {count} legs was not saved with this run, so it is drawn straight, "
                "and its limits are not named. The times are still those by road.",
                len(unknown),
            )
        )
    return lines


def all_warnings(problem: Problem, plan: Plan, heading: Heading | None = None) -> list[str]:
    """Those on the list, on the travel times and on the plan's legs."""
    on_the_list = remarks(problem, checked_heading(heading))
    on_travel = [own for own in problem.travel.warnings if not any(own in other for other in on_the_list)]
    return [*on_the_list, *text.first_few(on_travel), *warnings(problem, plan)]
