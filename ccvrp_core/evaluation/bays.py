"""Whether it is the loading bays that hold a plan back."""

import math
import statistics

from ..model.plan import Cause, Plan, Route
from ..model.problem import Problem

FULL = 0.85
"""Bays count as full when busy for this share of the useful time. The rest lies in gaps too short for a loading."""


def full_depots(problem: Problem, plan: Plan) -> list[str]:
    """In a plan that runs out of time, the depots at which one more vehicle would only queue."""
    if not problem.has_queues or not any(case.cause == Cause.TIME for case in plan.unserved):
        return []
    days: dict[tuple[str, int], list[Route]] = {}
    for route in plan.routes:
        if route.reloads and (depot := problem.shift_of(route).home).bays:
            days.setdefault((depot.id, route.day), []).append(route)
    return list(dict.fromkeys(depot for (depot, _), routes in days.items() if _is_full(problem, depot, routes)))


def _is_full(problem: Problem, depot: str, routes: list[Route]) -> bool:
    """The useful time runs from the first loading until a trip of the usual length could no longer end in time."""
    loadings = [reload for route in routes for reload in route.reloads]
    last_trips = [route.end_min - route.reloads[-1].departure_min for route in routes]
    shifts = [(problem.shift_of(route), route.start_min) for route in routes]
    limits = [min(called_min + shift.max_min, shift.back_by_min) for shift, called_min in shifts]
    was_called_late = any(called_min > shift.start_min for shift, called_min in shifts)
    has_queued = was_called_late or any(loading.start_min > loading.arrival_min for loading in loadings)
    last_of_use = max(route.end_min for route in routes) if math.isinf(max(limits)) else max(limits)
    first, last = min(loading.start_min for loading in loadings), last_of_use - statistics.median(last_trips)
    busy_min = sum(max(0.0, min(loading.departure_min, last) - loading.start_min) for loading in loadings)
    return has_queued and busy_min >= FULL * (problem.depots[depot].bays or 0) * (last - first) > 0
