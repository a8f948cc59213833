"""Why some demand is unserved, and what would mend it."""

import math
from collections.abc import Mapping, Sequence

from .plan import Cause, Plan, Route, Unserved
from .problem import Problem, exceeds
from .reach import out_of_reach


def explain(problem: Problem, routes: Sequence[Route], missing: Mapping[str, float]) -> tuple[Unserved, ...]:
    """Give each missing quantity its reason: a proof where there is one, else what ran out in this plan."""
    if not missing:
        return ()
    proofs, room = out_of_reach(problem), _most_room(problem, routes)
    smallest = min(vehicle.capacity for vehicle in problem.vehicles)
    unserved = []
    for id_, quantity in missing.items():
        if id_ in proofs:
            cause, reason = proofs[id_]
        elif exceeds(min(quantity, smallest), room):
            cause, reason = Cause.CAPACITY, "The fleet's capacity is used up: no vehicle has room for it."
        else:
            cause, reason = Cause.TIME, _out_of_time(problem, id_)
        unserved.append(Unserved(id_, quantity, cause, reason))
    return tuple(unserved)


def _out_of_time(problem: Problem, id_: str) -> str:
    if math.isfinite(problem.place(id_).deadline_min):
        return "The fleet's time is used up: no route was found that reaches it by its deadline."
    if any(math.isfinite(vehicle.max_min) for vehicle in problem.vehicles):
        return "The fleet's time is used up: no route was found that fits it within the maximum shift."
    return "No route was found that can take it in, given the other sites' roads and deadlines."


def _most_room(problem: Problem, routes: Sequence[Route]) -> float:
    """The largest quantity that any one vehicle could still take on."""
    return max(
        (
            vehicle.capacity
            if problem.settings.reload_min is not None
            else vehicle.first_load - sum(visit.quantity for visit in route.visits)
            for vehicle, route in zip(problem.vehicles, routes, strict=True)
            if not vehicle.broken and route.number - 1 not in problem.locked
        ),
        default=0.0,
    )


def remedies(problem: Problem, plan: Plan) -> list[str]:
    """One sentence for each cause of shortage in the plan."""
    advice = []
    for cause in Cause:
        cases = [case for case in plan.unserved if case.cause == cause]
        if cases:
            quantity = sum(case.quantity for case in cases)
            sites = f"{len(cases):,} site{'s' if len(cases) > 1 else ''}"
            short = f"{float(f'{quantity:.6g}'):,.12g} {problem.site_list.unit} short at {sites}"
            advice.append(f"{short}: {_remedy(problem, plan, cause, quantity)}")
    return advice


def _remedy(problem: Problem, plan: Plan, cause: Cause, quantity: float) -> str:
    if cause == Cause.NO_ROAD:
        return "no road connects. Check the positions, reopen a road, or supply by other means."
    if cause == Cause.MAX_SHIFT:
        return "out of reach in one shift. Raise the maximum shift (TOPMax), or add a nearer depot."
    if cause == Cause.DEADLINE:
        return "the deadline cannot be met. Move it, or add a nearer depot."
    if cause == Cause.CAPACITY:
        more = math.ceil(quantity / max(vehicle.capacity for vehicle in problem.vehicles) - 1e-9)
        return f"about {_vehicles(more)}, or allow reloads."
    busy = sum(1 for route in plan.routes if route.stops)
    more = math.ceil(quantity * busy / plan.load) if plan.load else 1
    looser = [", or a longer maximum shift (TOPMax)"] * any(math.isfinite(v.max_min) for v in problem.vehicles)
    looser += [", or later deadlines"] * any(math.isfinite(site.deadline_min) for site in problem.sites)
    return f"about {_vehicles(more)} at this plan's pace{''.join(looser)}."


def _vehicles(count: int) -> str:
    return f"{count:,} more vehicle{'s' if count > 1 else ''}"
