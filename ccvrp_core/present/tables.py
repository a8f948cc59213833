"""A plan's tables as text, ready to show or print."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..language import figure, joined, msg, sentences
from ..model.cargo import unit_name
from ..model.fleet import RoutingProfile
from ..model.plan import Plan, Route
from ..model.problem import Problem
from ..model.settings import DARK, Share
from . import directions, itinerary, summary, text


class TextTable(NamedTuple):
    """`right` holds the columns of numbers. `numbers` gives each row's vehicle, where rows are vehicles.

    `sections` holds, by row, a line that stands across the table above that row. `notes` has a line, or
    none, to stand below each row.
    """

    headers: list[str]
    rows: list[list[str]]
    right: list[int]
    total: list[str] | None = None
    numbers: list[int] | None = None
    sections: dict[int, str] | None = None
    notes: list[str] | None = None


def listed_routes(plan: Plan) -> list[Route]:
    """Every vehicle on every day that has a delivery."""
    return [route for route in plan.routes if route.day <= plan.days]


def vehicle_table(problem: Problem, plan: Plan) -> TextTable:
    wait: str = msg("Weighted wait") if problem.weighted else msg("Wait", meaning="noun")
    if problem.counts_people:
        wait = summary.wait_name(problem)
    day, trips, load = msg("Day"), msg("Trips"), msg("Load ({unit})", unit=unit_name(problem.site_list.unit))
    columns: dict[str, Callable[[Sequence[Route]], str]] = {
        day: lambda routes: str(routes[0].day) if len(routes) == 1 else "",
        msg("Stops"): lambda routes: figure(sum(len(route.stops) for route in routes)),
        trips: lambda routes: figure(sum(route.trips for route in routes)),
        load: lambda routes: text.amount(sum(route.load for route in routes)),
        text.in_minutes(wait): lambda routes: text.number(summary.wait(problem, routes)),
        text.in_minutes(msg("Operation time")): lambda routes: text.number(
            sum(route.operation_min for route in routes)
        ),
        text.in_minutes(msg("Overtime")): lambda routes: text.number(sum(route.overtime_min for route in routes)),
        msg("Overtime cost"): lambda routes: text.number(sum(route.overtime_cost for route in routes)),
        msg("Back at depot"): lambda routes: "" if routes is plan.routes else text.back(problem, routes[0]),
    }
    if problem.days == 1:
        del columns[day]
    if not any(route.trips > 1 for route in plan.routes):
        del columns[trips]
    listed = listed_routes(plan)
    return TextTable(
        headers=[msg("Vehicle"), *columns],
        rows=[[_vehicle_cell(problem, route), *(cell([route]) for cell in columns.values())] for route in listed],
        right=list(range(1, len(columns) + 1)),
        total=[msg("Total"), *(cell(plan.routes) for cell in columns.values())],
        numbers=[route.number for route in listed],
    )


def vehicles_in_short(problem: Problem, plan: Plan) -> TextTable:
    """The same rows, with only the load, the wait and the overtime."""
    listed, wait = listed_routes(plan), msg("Wait a person") if problem.counts_people else msg("Wait", meaning="noun")
    rows = [
        [
            msg("day {day}", day=route.day) if problem.days > 1 else "",
            text.quantity(problem, route.load),
            text.whole_minutes(wait_min) if math.isfinite(wait_min := summary.wait(problem, [route])) else text.NO_ROAD,
            text.whole_minutes(route.overtime_min) if math.isfinite(route.overtime_min) else text.NO_ROAD,
        ]
        for route in listed
    ]
    headers: list[str] = [msg("Vehicle"), msg("Load", meaning="column: weight carried"), wait, msg("Overtime")]
    return TextTable(headers, rows, [1, 2, 3], numbers=[own.number for own in listed])


def _vehicle_cell(problem: Problem, route: Route) -> str:
    words = [text.vehicle_label(problem, route.number)]
    if problem.shift_of(route).broken:
        words.append(msg("out of service"))
    elif not route.stops:
        words.append(msg("idle", meaning="a vehicle"))
    if problem.shift_index(route) in problem.locked:
        words.append(msg("locked", meaning="a vehicle"))
    return joined(", ", words)


def stop_table(problem: Problem, route: Route) -> TextTable:
    """A route's stops in order, with a row for each reload."""

    def when(minute: float | None) -> str:
        return text.back(problem, route) if minute is None else text.moment(problem, minute, route.day)

    rows, notes = [], []
    for call in itinerary.calls(problem, route):
        site, due, quantity = call.place, "", ""
        if call.stop:
            what = site.label if call.is_ahead else msg("{site} (delivered)", site=site.label)
            quantity = text.amount(call.stop.quantity)
            if not math.isclose(call.stop.quantity, site.demand):
                quantity = msg("{quantity} of {need}", quantity=quantity, need=text.amount(site.demand))
            if problem.settings.pack:
                quantity = msg("{quantity} ({packs})", quantity=quantity, packs=text.load(problem, call.stop.quantity))
            due = when(site.deadline_min) if math.isfinite(site.deadline_min) else ""
        elif call.trip:
            load = text.load(problem, route.trip_load(call.trip))
            if call.trip > 1:
                what = msg("Trip {trip}: reload {quantity}", trip=call.trip, quantity=load)
            else:
                what = msg("Trip {trip}: load {quantity}", trip=call.trip, quantity=load)
        else:
            what = msg("Back to the depot")
        where = text.position(problem, site.id)
        rows.append([str(call.number or ""), what, site.id, where, when(call.arrival_min), due, quantity])
        way, matters = directions.way(call.course), sentences(*itinerary.what_matters(problem, route, call))
        notes.append(text.row_note(way and msg("{way}.", way=way), matters) if way or matters else "")
    headers: list[str] = [msg("Stop"), msg("Site"), msg("Id"), msg("Position"), msg("Arrival"), msg("Deadline")]
    deadline = len(headers) - 1
    headers.append(msg("Quantity ({unit})", unit=unit_name(problem.site_list.unit)))
    if not any(row[deadline] for row in rows):
        for row in (headers, *rows):
            del row[deadline]
    return TextTable(headers, rows, list(range(4, len(headers))), notes=notes if any(notes) else None)


def settings_lines(problem: Problem) -> dict[str, str]:
    fleet, settings = problem.shifts[: len(problem.vehicles)], problem.settings
    demand = text.quantity(problem, sum(site.demand for site in problem.sites))

    def limit(value: float) -> str:
        return msg("{minutes} min", minutes=text.amount(value)) if math.isfinite(value) else text.NO_LIMIT

    reloads = msg("not allowed", meaning="reloads")
    if settings.reload_min is not None:
        reloads = msg("{duration} each", duration=limit(settings.reload_min))
    lines: dict[str, str] = {
        msg("Sites"): msg("{number:,}, needing {quantity}", number=len(problem.sites), quantity=demand),
        msg("Depot"): _kinds(problem.place(vehicle.depot).label for vehicle in fleet),
        msg("Vehicles (V)"): figure(len(fleet)),
        msg("Capacity (U)"): _kinds(text.quantity(problem, vehicle.capacity) for vehicle in fleet),
        msg("Normal shift (TNormal)"): _kinds(limit(vehicle.normal_min) for vehicle in fleet),
        msg("Maximum shift (TOPMax)"): _kinds(limit(vehicle.max_min) for vehicle in fleet),
        msg("Overtime rate"): _kinds(msg("{cost} a minute", cost=text.amount(own.overtime_rate)) for own in fleet),
        msg("A shift ends"): text.SHIFT_ENDS[problem.shift_ends],
        msg("Reloads"): reloads,
        msg("Travel times"): problem.travel.method,
    }
    if problem.items and any(math.isfinite(vehicle.volume_m3) for vehicle in fleet):
        volumes = (
            msg("{volume} m³", volume=text.amount(v.volume_m3)) if math.isfinite(v.volume_m3) else text.NO_LIMIT
            for v in fleet
        )
        lines[msg("Volume")] = _kinds(volumes)
    if problem.travel.roads:
        lines[msg("On the roads")] = _kinds(_build(vehicle.build) for vehicle in fleet)
    if settings.stop_min:
        lines[msg("Stop time")] = msg("{duration} at every stop, besides unloading", duration=limit(settings.stop_min))
    if problem.days > 1:
        lines[msg("Days")] = msg("{number}, with one shift a day for each vehicle", number=problem.days)
    if settings.share == Share.EVEN:
        lines[msg("In a shortage")] = msg("every site gets the same share, times its priority")
    if settings.share == Share.TURNS:
        lines[msg("In a shortage")] = msg("sites take turns: first those that have gone longest without")
    if settings.ration:
        lines[msg("Ration")] = msg("at most {share} of a site's need", share=text.percent(settings.ration))
    if settings.departure is not None:
        lines[msg("Departure")] = text.moment(problem, 0, on_day=1)
    return lines | _real_day_lines(problem)


def _real_day_lines(problem: Problem) -> dict[str, str]:
    settings, depots = problem.settings, dict.fromkeys(vehicle.depot for vehicle in problem.vehicles)
    lines: dict[str, str] = {}
    if problem.has_queues:
        bays = {problem.place(id_).label: str(problem.bays_at(id_) or msg("no queue")) for id_ in depots}
        lines[msg("Loading bays")] = joined(
            ", ", (joined(": ", [name, n]) if len(bays) > 1 else n for name, n in bays.items())
        )
    if settings.load_first:
        lines[msg("First loading")] = msg("on the day; a shift counts from its slot")
    if settings.rest_min and settings.rest_after_min:
        rest, after = text.duration(settings.rest_min), text.duration(settings.rest_after_min)
        lines[msg("Rests")] = msg("{rest} after {duration} of driving", rest=rest, duration=after)
    if settings.reserve_percent:
        lines[msg("Reserve")] = msg("{percent}% on every drive", percent=text.amount(settings.reserve_percent))
    if settings.back_by == DARK:
        sunsets = [problem.sunsets[id_][0] for id_ in depots]
        none = msg("none that day", meaning="no sunset")
        times = (text.moment(problem, minute, 1) if math.isfinite(minute) else none for minute in sunsets)
        lines[msg("Back by sunset")] = _kinds(times)
    elif settings.back_by:
        lines[msg("Back by")] = f"{settings.back_by:%H:%M}"
    if settings.pack:
        lines[msg("Packs")] = msg(
            "{quantity} each; needs are rounded up to them", quantity=text.quantity(problem, settings.pack)
        )
    return lines


def _build(build: RoutingProfile) -> str:
    if build.flies:
        return msg("by air")
    words = [
        msg("{weight:g} t", weight=build.weight_t) if build.weight_t else "",
        msg("{height:g} m high", height=build.height_m) if build.height_m else "",
        msg("{width:g} m wide", width=build.width_m) if build.width_m else "",
        msg("4x4") if build.four_wheel_drive else "",
    ]
    return joined(" ", words) or msg("no size given")


def _kinds(values: Iterable[str]) -> str:
    kinds = Counter(values)
    if len(kinds) == 1:
        return next(iter(kinds))
    shown = [msg("{kind} (×{number})", kind=value, number=count) for value, count in kinds.most_common(5)]
    return joined(", ", [*shown, "…"] if len(kinds) > 5 else shown)
