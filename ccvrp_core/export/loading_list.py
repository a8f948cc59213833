"""The warehouse's loading list: who comes to which bay when, and what is to be loaded."""

from collections import defaultdict
from typing import Any

from ..language import Language, msg
from ..model.checks import language_of
from ..model.errors import InputError
from ..model.plan import Plan, Reload, Route
from ..model.problem import Problem, problem_of
from ..present import text, trip_loads
from ..present.heading import Heading, checked_heading
from ..present.trip_loads import Trip
from .typesetting import margins, status_alerts, typeset


def loading_list_pdf(
    problem: Problem, plan: Plan, heading: Heading | None = None, language: str | Language = "en"
) -> bytes:
    """A page for each depot and day, with the trips that are still to be loaded, in the order of their slots."""
    problem, heading, language = problem_of(problem, plan), checked_heading(heading), language_of(language)
    lists: dict[tuple[int, str], list[tuple[Route, Trip, Reload | None]]] = defaultdict(list)
    for route, trip in trip_loads.to_be_loaded(problem, plan):
        lists[route.day, problem.shift_of(route).depot].append((route, trip, route.loading_for(trip.number)))
    if not lists:
        raise InputError(msg("No trip is still to be loaded, so there is no loading list to print."))
    pages = [_page(problem, depot, day, loadings) for (day, depot), loadings in sorted(lists.items())]
    report = {"margins": margins(problem, plan, heading, language), "alerts": status_alerts(heading), "lists": pages}
    return typeset(problem, ["loading_list"], language.word_all(report))


def _page(problem: Problem, depot: str, day: int, loadings: list[tuple[Route, Trip, Reload | None]]) -> dict[str, Any]:
    def at(minute: float) -> str:
        return text.moment(problem, minute, day)

    rows = []
    for route, trip, slot in sorted(
        loadings, key=lambda own: (own[2].start_min, own[2].bay or 0) if own[2] else (-1, 0)
    ):
        vehicle = problem.shift_of(route)
        when = msg("before {time}", time=at(vehicle.start_min))
        if slot:
            when = msg("{opens} to {closes}", opens=at(slot.start_min), closes=at(slot.departure_min))
        who = [text.vehicle_label(problem, route.number), *filter(None, [vehicle.plate, vehicle.driver])]
        what = [text.load(problem, trip.load), *text.unit_counts(problem, trip.items)]
        if problem.settings.pack:
            what.append(text.quantity(problem, trip.load))
        bay = str(slot.bay) if slot and slot.bay else ""
        rows.append(
            {"bay": bay, "time": when, "number": route.number, "who": who, "trip": str(trip.number), "what": what}
        )
    return {
        "title": msg("Loading list"),
        "place": [problem.place(depot).label, *([msg("day {day}", day=day)] if problem.days > 1 else [])],
        "has_bays": any(row["bay"] for row in rows),
        "headers": [msg("Bay"), msg("Time"), msg("Vehicle"), msg("Trip"), msg("What to load"), msg("Loaded by")],
        "rows": rows,
    }
