"""A route's legs in words: how far, by which roads, what to mind on the way, and the way back."""

import functools
import math
from collections import defaultdict
from collections.abc import Sequence

from ..evaluation.schedules import legs_ahead
from ..language import joined, msg, plural
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.road_notes import Note
from ..model.travel import Course
from . import near_closures, text
from .heading import Heading, checked_heading, remarks

_MOST_NOTES = 6


def way(course: Course | None) -> str:
    """A leg's length and its main roads, such as "12.4 km by RN2, then Rue Capois"."""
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


def warnings(problem: Problem, plan: Plan, closures: near_closures.ClosuresNow = None) -> list[str]:
    """What the plan's legs pass that is of note, each with the vehicles that pass it."""
    passing: dict[Note, dict[str, None]] = defaultdict(dict)
    lacks_size, unknown = False, set()
    for route in plan.routes:
        shift = problem.shift_of(route)
        legs = legs_ahead(problem, route) if problem.travel_of(shift).roads else []
        courses = problem.travel_of(shift).courses(legs)
        for leg, course in zip(legs, map(courses.get, legs), strict=True):
            for note in course.notes if course else ():
                passing[note][f"V{route.number}"] = None
                lacks_size |= note.is_size_limit and None in shift.build
            if course is None and leg[1] != shift.depot and 0 < problem.drive_min(shift, *leg) < math.inf:
                unknown.add(leg)
    lines = near_closures.plan_warnings(problem, plan, closures)
    lines += text.first_few(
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
    """The warnings on the site list, on the travel times and on the plan's legs."""
    on_the_list = remarks(problem, heading := checked_heading(heading))
    on_the_legs = warnings(problem, plan, heading.closures)
    return [*on_the_list, *text.first_few(travel_warnings(problem, on_the_list)), *on_the_legs]


def travel_warnings(problem: Problem, told: Sequence[str]) -> list[str]:
    """The warnings on the travel times, but for those that were `told` under a heading when their table was read."""
    return [warning for warning in problem.travel.warnings if not any(warning in line for line in told)]
