"""The front as JSON, for other programs. Ids are strings and numbers are not rounded."""

import json
from collections.abc import Sequence
from typing import Any

from ..model.checks import check_type
from ..model.front import Front
from ..model.plan import Plan, Route
from ..model.problem import Problem, problem_of

FORMAT = 1


def front_json(problem: Problem, front: Front, warnings: Sequence[str] = ()) -> str:
    """`warnings` are those of reading the input; the travel times' own are added."""
    check_type("front", front, Front, "a Front, from solve")
    plans = [_plan(problem_of(problem, plan), plan) for plan in front.plans]
    told = [*warnings, *(own for own in problem.travel.warnings if not any(own in other for other in warnings))]
    whole = {"format": FORMAT, "recommended": front.recommended, "plans": plans, "warnings": told}
    return json.dumps(whole, allow_nan=False)


def _plan(problem: Problem, plan: Plan) -> dict[str, Any]:
    return {
        "total_wait_min": plan.total_wait_min,
        "overtime_cost": plan.overtime_cost,
        "mean_wait_min": plan.mean_wait_min,
        "longest_wait_min": plan.longest_wait_min,
        "partial": plan.partial,
        "delivered_share": plan.delivered_share,
        "least_share": plan.least_share,
        "sites_with_nothing": plan.sites_with_nothing,
        "last_arrival_min": plan.last_arrival_min,
        "wait_per_person_min": plan.wait_per_person_min,
        "days": plan.days,
        "routes": [_route(problem, route) for route in plan.routes if route.stops],
        "unserved": [
            {"site": case.site, "quantity": case.quantity, "cause": case.cause, "reason": case.reason}
            for case in plan.unserved
        ],
    }


def _route(problem: Problem, route: Route) -> dict[str, Any]:
    vehicle = problem.shift_of(route)
    return {
        "vehicle": vehicle.name,
        "number": route.number,
        "depot": vehicle.depot,
        "capacity": vehicle.capacity,
        "load": route.load,
        "wait_min": route.wait_min,
        "operation_min": route.operation_min,
        "overtime_min": route.overtime_min,
        "day": route.day,
        "back_min": route.back_min,
        "stops": [
            {"site": stop.site, "arrival_min": stop.arrival_min, "quantity": stop.quantity, "trip": stop.trip}
            for stop in route.stops
        ],
    }
