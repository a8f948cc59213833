"""Why some demand is unserved, and what would mend it."""

import math
from collections.abc import Mapping, Sequence

from .plan import Cause, Plan, Route, Unserved
from .problem import Problem, exceeds
from .reach import out_of_reach
from .settings import Share

SMALL_GAIN = 0.005
"""Delivering this share of the whole need more does not outrank wait and overtime."""
IN_SHORT = {
    Cause.NO_ROAD: "no road connects",
    Cause.MAX_SHIFT: "out of reach in one shift",
    Cause.DEADLINE: "the deadline cannot be met",
    Cause.CAPACITY: "the vehicles are full",
    Cause.TIME: "the time runs out",
}


def explain(problem: Problem, routes: Sequence[Route], missing: Mapping[str, float]) -> tuple[Unserved, ...]:
    """Give each missing quantity its reason: a proof where there is one, else what ran out in this plan."""
    if not missing:
        return ()
    proofs, room = out_of_reach(problem), _room_left(problem, routes)
    full = not exceeds(room, SMALL_GAIN * problem.demand)
    has_limit = any(math.isfinite(vehicle.max_min) for vehicle in problem.shifts)
    unserved = []
    for id_, quantity in missing.items():
        if id_ in proofs:
            cause, reason = proofs[id_]
        elif full and exceeds(quantity, room):
            cause, reason = Cause.CAPACITY, "The fleet's capacity is used up: no vehicle has room for it."
        else:
            cause, reason = Cause.TIME, _out_of_time(math.isfinite(problem.place(id_).deadline_min), has_limit)
        unserved.append(Unserved(id_, quantity, cause, reason))
    return tuple(unserved)


def _out_of_time(has_deadline: bool, has_limit: bool) -> str:
    if has_deadline:
        return "The fleet's time is used up: no route was found that reaches it by its deadline."
    if has_limit:
        return "The fleet's time is used up: no route was found that fits it within the maximum shift."
    return "No route was found that can take it in, given the other sites' roads and deadlines."


def _room_left(problem: Problem, routes: Sequence[Route]) -> float:
    """What the vehicles that are free to plan could still take on."""
    free = [
        (vehicle, route)
        for k, (vehicle, route) in enumerate(zip(problem.shifts, routes, strict=True))
        if not vehicle.broken and k not in problem.locked
    ]
    if free and problem.settings.reload_min is not None:
        return math.inf
    return sum(max(0.0, vehicle.first_load - sum(visit.quantity for visit in route.visits)) for vehicle, route in free)


def lacking(problem: Problem, plan: Plan) -> float:
    """The priority times quantity that it does not deliver."""
    return sum(problem.place(case.site).share_priority * case.quantity for case in plan.unserved)


def serves_all_in_reach(problem: Problem, plan: Plan) -> bool:
    return all(case.site in out_of_reach(problem) for case in plan.unserved)


def serves_as_well(problem: Problem, plan: Plan, other: Plan) -> bool:
    """Whether a plan meets the need at least as well as another."""

    def level(some: Plan) -> float:
        """Just above the highest even level that it reaches."""
        sites, unit = [problem.place(case.site) for case in some.unserved], 10.0**-problem.decimals
        return min(
            (site.demand - case.quantity + unit) / (site.demand * site.share_priority or math.ulp(1.0))
            for site, case in zip(sites, some.unserved, strict=True)
        )

    if not plan.partial or not other.partial:
        return not plan.partial
    if problem.settings.share == Share.EVEN and (
        plan.sites_with_nothing > other.sites_with_nothing or exceeds(level(other), level(plan))
    ):
        return False
    return not exceeds(lacking(problem, plan), lacking(problem, other))


def remedies(problem: Problem, plan: Plan) -> list[str]:
    """One sentence for each cause of shortage in the plan."""
    return [
        f"{shortfall(problem, cases)}: {IN_SHORT[cause]}. {remedy(problem, cause)}"
        for cause in Cause
        if (cases := [case for case in plan.unserved if case.cause == cause])
    ]


def shortfall(problem: Problem, cases: Sequence[Unserved]) -> str:
    quantity = float(f"{sum(case.quantity for case in cases):.10g}")
    return f"{quantity:,.15g} {problem.site_list.unit} short at {len(cases):,} site{'s' if len(cases) > 1 else ''}"


def remedy(problem: Problem, cause: Cause) -> str:
    """It names no number of vehicles or days: only a search can show one."""
    if cause == Cause.NO_ROAD:
        return "Check the positions, reopen a road, or supply by other means."
    if cause == Cause.MAX_SHIFT:
        return "Raise the maximum shift (TOPMax), or add a nearer depot."
    if cause == Cause.DEADLINE:
        return "Move the deadline, or add a nearer depot."
    if cause == Cause.CAPACITY:
        return "Allow reloads, take more days or add vehicles."
    ways = ["Add vehicles"]
    if any(math.isfinite(vehicle.max_min) for vehicle in problem.shifts):
        ways += ["take more days", "raise the maximum shift (TOPMax)"]
    if any(math.isfinite(site.deadline_min) for site in problem.sites):
        ways.append("move deadlines")
    return f"{', '.join(ways[:-1])} or {ways[-1]}." if len(ways) > 1 else f"{ways[0]}."
