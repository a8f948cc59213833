"""A plan's tables as text, ready to show or print."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..model.plan import Plan, Route
from ..model.problem import Problem
from . import summary, text


class TextTable(NamedTuple):
    """`right` holds the columns of numbers. `numbers` gives each row's vehicle, where rows are vehicles."""

    headers: list[str]
    rows: list[list[str]]
    right: list[int]
    total: list[str] | None = None
    numbers: list[int] | None = None


def vehicle_table(problem: Problem, plan: Plan) -> TextTable:
    unit, reloads = problem.site_list.unit, any(route.reloads for route in plan.routes)

    def figures(routes: tuple[Route, ...]) -> list[str]:
        return [
            f"{sum(len(route.stops) for route in routes):,}",
            *[f"{sum(route.trips for route in routes):,}"] * reloads,
            text.amount(sum(route.load for route in routes)),
            text.number(summary.wait(problem, routes)),
            text.number(sum(route.operation_min for route in routes)),
            text.number(sum(route.overtime_min for route in routes)),
            text.number(sum(route.overtime_cost for route in routes)),
        ]

    wait = "Weighted wait (min)" if problem.weighted else "Wait (min)"
    if problem.counts_people:
        wait = f"{summary.wait_name(problem)} (min)"
    headers = ["Vehicle", "Stops", *["Trips"] * reloads, f"Load ({unit})", wait]
    headers += ["Operation time (min)", "Overtime (min)", "Overtime cost"]
    rows = [[_vehicle_cell(problem, route), *figures((route,))] for route in plan.routes]
    numbers = [route.number for route in plan.routes]
    return TextTable(headers, rows, list(range(1, len(headers))), ["Total", *figures(plan.routes)], numbers)


def _vehicle_cell(problem: Problem, route: Route) -> str:
    status = ", out of service" if problem.vehicles[route.number - 1].broken else "" if route.stops else ", idle"
    return text.vehicle_label(problem, route.number) + status + ", locked" * (route.number - 1 in problem.locked)


def stop_table(problem: Problem, route: Route) -> TextTable:
    """A route's stops in order, with a row for each reload."""
    deadlines = any(math.isfinite(problem.place(stop.site).deadline_min) for stop in route.stops)
    depot, reloads = problem.vehicles[route.number - 1].depot, {reload.trip: reload for reload in route.reloads}
    rows = []
    for k, stop in enumerate(route.stops):
        if reload := reloads.pop(stop.trip, None):
            load = text.quantity(problem, route.trip_load(stop.trip))
            what = f"Trip {stop.trip}: reload {load}"
            when = text.moment(problem, reload.arrival_min)
            rows.append(["", what, depot, text.position(problem, depot), when, *[""] * deadlines, ""])
        site = problem.place(stop.site)
        due = text.moment(problem, site.deadline_min) if math.isfinite(site.deadline_min) else ""
        share = f" of {text.amount(site.demand)}" * (not math.isclose(stop.quantity, site.demand))
        name = site.label + " (delivered)" * (k < route.delivered_count)
        where, when = text.position(problem, site.id), text.moment(problem, stop.arrival_min)
        rows.append([str(k + 1), name, site.id, where, when, *[due] * deadlines, text.amount(stop.quantity) + share])
    headers = ["Stop", "Site", "Id", "Position", "Arrival", *["Deadline"] * deadlines]
    headers.append(f"Quantity ({problem.site_list.unit})")
    return TextTable(headers, rows, list(range(4, len(headers))))


def unserved_table(problem: Problem, plan: Plan) -> TextTable:
    rows = [
        [site.label, site.id, f"{text.amount(case.quantity)} of {text.amount(site.demand)}", case.reason]
        for case in plan.unserved
        for site in [problem.place(case.site)]
    ]
    return TextTable(["Site", "Id", f"Unserved ({problem.site_list.unit})", "Reason"], rows, [2])


def settings_lines(problem: Problem) -> dict[str, str]:
    fleet, settings = problem.vehicles, problem.settings
    demand = text.quantity(problem, sum(site.demand for site in problem.sites))

    def limit(value: float) -> str:
        return f"{text.amount(value)} min" if math.isfinite(value) else "no limit"

    lines = {
        "Sites": f"{len(problem.sites):,}, needing {demand}",
        "Depot": _kinds(problem.place(vehicle.depot).label for vehicle in fleet),
        "Vehicles (V)": str(len(fleet)),
        "Capacity (U)": _kinds(text.quantity(problem, vehicle.capacity) for vehicle in fleet),
        "Normal shift (TNormal)": _kinds(limit(vehicle.normal_min) for vehicle in fleet),
        "Maximum shift (TOPMax)": _kinds(limit(vehicle.max_min) for vehicle in fleet),
        "Overtime rate": _kinds(f"{text.amount(vehicle.overtime_rate)} a minute" for vehicle in fleet),
        "A shift ends": text.SHIFT_ENDS[settings.shift_ends],
        "Reloads": "not allowed" if settings.reload_min is None else f"{limit(settings.reload_min)} each",
        "Travel times": problem.travel.method,
    }
    if settings.departure is not None:
        lines["Departure"] = text.moment(problem, 0)
    return lines


def _kinds(values: Iterable[str]) -> str:
    kinds = Counter(values)
    if len(kinds) == 1:
        return next(iter(kinds))
    shown = [f"{value} (×{count})" for value, count in kinds.most_common(5)]
    return ", ".join(shown) + ", …" * (len(kinds) > 5)
