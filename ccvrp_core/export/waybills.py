"""A numbered waybill for each trip that lies ahead, to be signed at the loading and at each receipt."""

from collections.abc import Sequence
from typing import Any

from ..changes.orders import Orders, changed_routes
from ..language import Language, figure, joined, msg
from ..model.cargo import Units
from ..model.checks import language_of
from ..model.errors import InputError
from ..model.plan import Plan, Route
from ..model.problem import Problem, problem_of
from ..model.trips import Trip, trips_of
from ..present import text
from ..present.heading import Heading, checked_heading
from .sheets import crew
from .typesetting import margins, route_alerts, typeset


def waybills_pdf(
    problem: Problem,
    plan: Plan,
    heading: Heading | None = None,
    language: str | Language = "en",
    before: Sequence[Orders] | None = None,
) -> bytes:
    """A waybill for each trip ahead. With the orders from `before` a replan, only for drivers whose orders change."""
    problem, heading, language = problem_of(problem, plan), checked_heading(heading), language_of(language)
    routes = plan.routes if before is None else changed_routes(plan, before)
    bills = [
        _waybill(problem, plan, route, trip, heading)
        for route in routes
        for trip in trips_of(problem, route, only_ahead=True)
    ]
    if not bills:
        raise InputError(msg("No trip lies ahead, or none has changed, so there is no waybill to print."))
    words = {
        "waybill": msg("Waybill"),
        "amounts": [msg("Item"), msg("Units"), msg("Weight")] if problem.items else [msg("Item"), msg("Quantity")],
        "loaded_by": msg("Loaded by"),
        "driver": msg("Driver"),
        "sign": msg("Name, time and signature"),
        "handed_over": msg("To be handed over"),
        "stop": msg("Stop"),
        "receiver": msg("Receiver"),
        "short": msg("Short"),
        "damaged": msg("Damaged"),
        "received_by": msg("Received by"),
    }
    report = {"margins": margins(problem, plan, heading, language), "words": words, "waybills": bills}
    return typeset(problem, ["sheets", "waybills"], language.word_all(report))


def waybill_number(heading: Heading, route: Route, trip: int) -> str:
    """The operation's code, then the revision, the day, the vehicle and the trip."""
    revision = f"R{heading.revision}" if heading.revision else "DRAFT"
    return "-".join(filter(None, [heading.code, revision, f"D{route.day}", f"V{route.number}", f"T{trip}"]))


def _waybill(problem: Problem, plan: Plan, route: Route, trip: Trip, heading: Heading) -> dict[str, Any]:
    depot, units = problem.place(trip.depot), problem.cargo.units(trip.goods)
    leaves = trip.loading.departure_min if trip.loading else problem.shift_of(route).start_min
    load = _lines(problem, trip.load, units)
    if len(load) > 1:
        load.append([msg("Total"), figure(sum(units)), text.quantity(problem, trip.load)])
    stops = []
    for number, stop in enumerate(trip.stops, start=trip.first):
        site = problem.place(stop.site)
        when = text.moment(problem, stop.start_min, route.day)
        details = joined(" · ", [msg("id {id}", id=site.id), when, site.contact])
        lines = _lines(problem, stop.quantity, stop.items)
        stops.append({"number": str(number), "name": site.label, "details": details, "lines": lines})
    return {
        "number": msg("No. {number}", number=waybill_number(heading, route, trip.number)),
        "alerts": route_alerts(problem, plan, route, heading),
        "trip": [
            (msg("Sender"), joined(", ", [depot.label, depot.contact])),
            (msg("Trip"), str(trip.number)),
            (msg("Leaves"), text.moment(problem, leaves, route.day)),
        ],
        "crew": [(msg("Vehicle"), text.route_label(problem, route)), *crew(problem, route)],
        "load_title": msg("On board already") if trip.is_on_board else msg("Loaded at the depot"),
        "load": load,
        "names_items": bool(problem.items),
        "stops": stops,
    }


def _lines(problem: Problem, quantity: float, units: Units) -> list[list[str]]:
    if not problem.items:
        return [[msg("Relief goods"), text.load(problem, quantity)]]
    return [
        [item.name, figure(count), text.quantity(problem, count * item.kg)]
        for item, count in zip(problem.items, units, strict=True)
        if count
    ]
