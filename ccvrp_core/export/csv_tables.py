"""A plan's stops and vehicles as CSV that spreadsheets open rightly."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence

from ..model.plan import Plan, Route
from ..model.problem import Problem, problem_of
from ..present import summary, text

Cell = str | float
_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)?")


def stops_csv(problem: Problem, plan: Plan) -> bytes:
    """One row for each stop, then one for each quantity that is unserved."""
    problem = problem_of(problem, plan)
    geographic, clock = problem.site_list.geographic, problem.settings.departure is not None
    unit, warning = problem.site_list.unit, " ".join(summary.alerts(problem, plan))

    def place(id_: str) -> list[Cell]:
        site = problem.place(id_)
        return [site.id, site.name, *((site.y, site.x) if geographic else site.point)]

    rows: list[list[Cell]] = []
    for route in plan.routes:
        for k, stop in enumerate(route.stops):
            who: list[Cell] = [route.number, problem.vehicles[route.number - 1].name, stop.trip, k + 1]
            when = [_rounded(stop.arrival_min), *[text.moment(problem, stop.arrival_min)] * clock]
            status = "delivered" if k < route.delivered_count else "planned"
            rows.append([*who, *place(stop.site), *when, _rounded(stop.departure_min), stop.quantity, unit, status])
    for case in plan.unserved:
        blanks = [""] * (2 + clock)
        rows.append(["", "", "", "", *place(case.site), *blanks, case.quantity, unit, f"unserved: {case.reason}"])
    headers = ["vehicle", "vehicle_name", "trip", "stop", "site", "name", *(("lat", "lon") if geographic else "xy")]
    headers += ["arrival_min", *["arrival_time"] * clock, "departure_min", "quantity", "unit", "status"]
    return _with_warning(headers, rows, warning)


def vehicles_csv(problem: Problem, plan: Plan) -> bytes:
    """One row for each vehicle, then the totals."""
    problem = problem_of(problem, plan)

    def figures(routes: Sequence[Route]) -> list[Cell]:
        times = ("wait_min", "operation_min", "overtime_min", "overtime_cost")
        return [
            sum(len(route.stops) for route in routes),
            sum(route.trips for route in routes),
            sum(route.load for route in routes),
            problem.site_list.unit,
            *(_rounded(sum(getattr(route, name) for route in routes)) for name in times),
        ]

    rows: list[list[Cell]] = [
        [route.number, vehicle.name, vehicle.depot, vehicle.capacity, *figures([route])]
        for route, vehicle in zip(plan.routes, problem.vehicles, strict=True)
    ]
    rows.append(["total", "", "", "", *figures(plan.routes)])
    headers = ["vehicle", "vehicle_name", "depot", "capacity", "stops", "trips", "load", "unit"]
    headers += ["wait_min", "operation_min", "overtime_min", "overtime_cost"]
    return _with_warning(headers, rows, " ".join(summary.alerts(problem, plan)))


def write_csv(rows: Iterable[Sequence[Cell]], separator: str = ",") -> bytes:
    """With a byte-order mark, which Excel needs to read UTF-8, and with no text that it would run as a formula."""
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows([_cell(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _with_warning(headers: list[str], rows: list[list[Cell]], warning: str) -> bytes:
    """The warning stands in every row, so that it survives sorting and filtering."""
    short = warning if len(warning) <= 300 else warning[:299] + "…"
    return write_csv([[*headers, "warning"], *([*row, short] for row in rows)] if warning else [headers, *rows])


def _cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell:.12g}"
    formula = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if formula and not _NUMBER.fullmatch(cell) else cell


def _rounded(value: float) -> Cell:
    return round(value, 2) if math.isfinite(value) else "no road"
