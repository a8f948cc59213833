"""The bound, by column generation.

Give each site a prize of 0 or more. A plan that serves every site then has

    total wait = the sum of all prizes + the sum over its routes of (the route's wait - its sites' prizes)
              >= the sum of all prizes + the sum over shifts of min(0, the least that a route of it can cost).

That holds for any prizes, so the work can stop at any time. The linear program only proposes better ones.
"""

import threading
import time
from collections.abc import Callable

import numpy as np

from ..model.plan import Plan
from ..model.problem import Problem
from ..model.sites import Site
from .cheap_routes import Pricing, Room
from .kernels.layout import Reals
from .master import Master
from .relaxation import Kind, relaxed

FIRST_BOX, NARROWING = 0.03, 0.97
"""How far a prize may move from the best so far, as a share of itself; and the change after a try that fails."""
NARROWEST_BOX, CLOSE_ENOUGH = 0.002, 1e-5
ROUNDING = 1e-9
"""The share of the sum of the prizes that is taken off for the errors of floating point."""


def least_wait(
    problem: Problem, plan: Plan, seconds: float, stop: threading.Event, report: Callable[[float], None]
) -> float:
    """No plan that serves each site at one stop has less total wait. `plan` is one, to start from.

    `report` gets each better bound as it is found.
    """
    ends_at = time.perf_counter() + seconds
    if not any(site.priority for site in problem.sites):
        return 0.0
    sites, kinds = relaxed(problem)
    report(best := _each_at_its_earliest(kinds))
    scale = plan.total_wait_min / len(sites)
    if best >= plan.total_wait_min * (1 - CLOSE_ENOUGH):
        return best
    routes = sum(bool(route.stops) for route in plan.routes)
    pricings, room = [Pricing(kind.shift, plan.total_wait_min / routes) for kind in kinds], Room(len(sites))
    master, box = Master(len(sites), [kind.vehicles for kind in kinds], scale), FIRST_BOX
    prizes = centre = _first_prizes(problem, plan, sites)
    wanted, at_centre, duals = np.zeros(len(kinds)), -np.inf, None
    while True:
        bound, added = float(prizes.sum()) * (1 - ROUNDING), 0
        for k, (kind, pricing) in enumerate(zip(kinds, pricings, strict=True)):
            if stop.is_set() or time.perf_counter() > ends_at:
                return best
            least, columns = pricing.price(prizes, wanted[k] - 1e-6 * scale, room)
            bound += kind.vehicles * min(0.0, least)
            added += master.add(k, columns)
        if bound == -np.inf:
            return best
        if bound > best:
            report(best := bound)
        if bound > at_centre:
            centre, at_centre = prizes, bound
        else:
            box = max(NARROWEST_BOX, box * NARROWING)
        if duals and not added:
            if not duals.is_boxed_in or bound < at_centre - CLOSE_ENOUGH * plan.total_wait_min:
                return best
            box *= 2
        width = box * (centre + centre.mean()) / 2
        duals = master.solve((centre - width).clip(0.0), centre + width)
        if duals is None or (not duals.is_boxed_in and duals.value - best <= CLOSE_ENOUGH * plan.total_wait_min):
            return best
        prizes, wanted = duals.prizes, duals.wanted


def _each_at_its_earliest(kinds: list[Kind]) -> float:
    starts = [np.maximum(kind.shift.sites["first_min"], kind.shift.sites["opens_min"]) for kind in kinds]
    return float(kinds[0].shift.sites["weight"] @ np.min(starts, axis=0)) * (1 - ROUNDING)


def _first_prizes(problem: Problem, plan: Plan, sites: list[Site]) -> Reals:
    """About what the plan would save without each site: its own wait, and part of the delay that it causes."""
    saved = {}
    for shift, route in zip(problem.shifts, plan.routes, strict=True):
        places, behind = [shift.depot, *(stop.site for stop in route.stops)], 0.0
        for k, stop in reversed(list(enumerate(route.stops, start=1))):
            weight, delay = problem.place(stop.site).priority, 0.0
            if behind:
                after = route.stops[k]
                left = route.stops[k - 2].departure_min if k > 1 else shift.start_min
                delay = max(0.0, after.arrival_min - left - problem.drive_min(shift, places[k - 1], after.site))
            saved[stop.site] = weight * stop.start_min + behind * delay
            behind += weight
    return np.array([saved[site.id] for site in sites])
