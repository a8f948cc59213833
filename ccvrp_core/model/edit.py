"""Changing a plan by hand. The evaluator then says what the change costs and which limits it breaks."""

from collections.abc import Sequence

from .errors import InputError
from .evaluate import evaluate
from .plan import Itinerary, Plan, Visit
from .problem import Problem
from .reach import locking


def move_stop(
    problem: Problem, plan: Plan, source: int, position: int, target: int, new_position: int, reload_first: bool = False
) -> Plan:
    """Move a visit of vehicle `source` to vehicle `target`, where it joins the trip of the visit before it.

    Vehicles are indices into the problem's shifts. Positions count the visits still to make; `new_position` as they are
    once the visit has been taken out.
    """
    routes = [list(route.visits) for route in plan.routes]
    visit = routes[source][position]
    routes[source] = without(problem, source, routes[source], position)
    routes[target].insert(new_position, visit._replace(reload_first=reload_first))
    return evaluate(problem, routes)


def without(problem: Problem, vehicle: int, visits: Sequence[Visit], position: int) -> list[Visit]:
    """The other visits, still on their own trips."""
    rest = [*visits[:position], *visits[position + 1 :]]
    if visits[position].reload_first and position < len(rest):
        rest[position] = rest[position]._replace(reload_first=True)
    if rest and not problem.shifts[vehicle].underway:  # It leaves its depot loaded.
        rest[0] = rest[0]._replace(reload_first=False)
    return rest


def carried_over(plan: Plan, problem: Problem) -> Itinerary:
    """A plan's routes in a problem with more or fewer vehicles or days. Routes with no shift there are left out."""
    visits = {(route.day, route.number): route.visits for route in plan.routes}
    days = problem.with_routes(plan.days * len(problem.vehicles)).days
    return [visits.get((day + 1, k + 1), ()) for day in range(days) for k in range(len(problem.vehicles))]


def with_locks(problem: Problem, plan: Plan, vehicles: Sequence[int]) -> Problem:
    """The problem in which those vehicles keep their routes in the plan."""
    for k in vehicles:
        if plan.routes[k].end_min == float("inf"):
            raise InputError(f"{problem.shift_label(k)} has a leg with no road. Move that stop before you lock it.")
    return locking(problem, {k: plan.routes[k].visits for k in vehicles})
