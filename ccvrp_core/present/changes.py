"""Whom to call after a change of plan, and what to tell each."""

import math
from collections import Counter
from collections.abc import Sequence

from ..model.figures import served_weight
from ..model.orders import Orders, changed_numbers, changed_routes, task
from ..model.plan import Plan, Route, Stop
from ..model.problem import Problem
from . import text
from .heading import named
from .tables import TextTable

_MOST_NAMED = 5


def call_table(problem: Problem, plan: Plan, before: Sequence[Orders]) -> TextTable:
    routes, rows = changed_routes(plan, before), []
    for route in routes:
        vehicle, orders = problem.shift_of(route), before[problem.shift_index(route)]
        crew = ", ".join(filter(None, (vehicle.driver, vehicle.plate)))
        rows.append([text.route_label(problem, route), crew, orders.state or "", f"{len(route.visits):,}"])
    notes = ["\n" + " ".join(what_to_tell(problem, route, before[problem.shift_index(route)])) for route in routes]
    headers = ["Call", "Driver", "It is", "Stops ahead"]
    shown = [k for k in range(len(headers)) if any(row[k] for row in rows)]
    cells = [[row[k] for k in shown] for row in rows]
    numbers = [route.number for route in routes]
    return TextTable([headers[k] for k in shown], cells, [len(shown) - 1], numbers=numbers, notes=notes)


def what_to_tell(problem: Problem, route: Route, orders: Orders) -> list[str]:
    def names(stops: Sequence[Stop], with_quantity: bool = True) -> str:
        labels = [
            problem.place(stop.site).label + (f" ({text.quantity(problem, stop.quantity)})" if with_quantity else "")
            for stop in stops
        ]
        return named(labels, _MOST_NAMED)

    vehicle, ahead = problem.shift_of(route), route.stops_ahead
    if vehicle.broken:
        return [f"Make no further stops. {text.count(len(orders.stops), 'stop')} taken off this vehicle."]
    if not ahead:
        way = " The way has changed." if orders.detour else ""
        return [f"Make no further stops, and go back to {problem.place(vehicle.depot).label}.{way}"]
    old, new = Counter(stop.site for stop in orders.stops), Counter(stop.site for stop in ahead)
    loads = {task(stop)[:3] for stop in orders.stops}
    parts = {
        "Leave out": names([stop for stop in orders.stops if stop.site not in new], with_quantity=False),
        "Add": names([stop for stop in ahead if stop.site not in old]),
        "Other quantities": names([stop for stop in ahead if stop.site in old and task(stop)[:3] not in loads]),
    }
    sentences = [f"{what}: {which}." for what, which in parts.items() if which]
    kept_before = [(stop.site, stop.trip) for stop in orders.stops if stop.site in new]
    if kept_before != [(stop.site, stop.trip) for stop in ahead if stop.site in old]:
        sentences.append("The order or the trips change: follow the new sheet.")
    if orders.detour:
        sentences.append("The way has changed: follow the new sheet.")
    first = f"{problem.place(ahead[0].site).label}, at {text.moment(problem, ahead[0].arrival_min, route.day)}"
    return [*sentences, f"Next: {'reload, then ' if route.visits[0].reload_first else ''}{first}."]


def drivers_to_call(plan: Plan, before: Sequence[Orders]) -> str:
    count = len(changed_numbers(plan, before))
    return f"{text.count(count, 'driver')} to call" if count else "nobody to call"


def difference(problem: Problem, first: Plan, other: Plan) -> str:
    """What the other plan gains or loses against the first."""

    def mean_wait(plan: Plan) -> float:
        return plan.total_wait_min / (served_weight(problem, plan.routes) or 1.0)

    if math.isinf(other.total_wait_min + other.overtime_min):
        return "a leg with no road"
    parts, more = [], other.load - first.load
    if abs(more) > 1e-9 * first.load:
        parts.append(f"{text.quantity(problem, abs(more))} {'more' if more > 0 else 'less'} delivered")
    waits = f"wait {'a person' if problem.counts_people else 'a site'}"
    for what, saved in (
        (waits, mean_wait(first) - mean_wait(other)),
        ("overtime", first.overtime_min - other.overtime_min),
    ):
        if 0.008 <= abs(saved) < math.inf:
            parts.append(f"{text.duration(abs(saved))} {'less' if saved > 0 else 'more'} {what}")
    if first.breaches and not other.breaches:
        parts.append("every limit kept")
    return ", ".join(parts) or "no difference"
