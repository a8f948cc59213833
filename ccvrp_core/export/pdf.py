"""The printed plan. Typst sets report.typ from JSON, so users' text is never read as markup."""

import datetime
import json
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import typst

from .. import coast, towns
from ..model.checks import as_tuple, check_type
from ..model.front import Front
from ..model.plan import Plan, Route
from ..model.problem import Problem, problem_of
from ..present import cargo, directions, summary, tables, text, timeline, unserved
from ..present.colours import INK, MUTED, ink_on, vehicle_colour
from ..present.scene import Scene, plan_scene, share_scene
from .fonts import font_folders, font_warning
from .svg_front import front_svg
from .svg_map import scene_maps
from .svg_timeline import timeline_svg

_WIDTH = 510
"""Of the text on an A4 page, in points."""


def plan_pdf(problem: Problem, plan: Plan, front: Front | None = None, notes: Sequence[str] = ()) -> bytes:
    """A summary, then a sheet for each driver. With the `front`, it also shows where the plan lies on that."""
    problem = problem_of(problem, plan)
    check_type("front", front, Front | None, "a Front, from solve")
    notes = as_tuple("notes", notes, str)
    settings = tables.settings_lines(problem) | ({"Found by": front.method} if front and front.method else {})
    roads = problem.travel.roads
    credits = [coast.CREDIT, towns.CREDIT] if problem.site_list.geographic else []
    credits += [roads.credit] if roads else []
    report = {
        "title": summary.plan_title(front, plan),
        "printed": datetime.datetime.now().strftime("%Y-%m-%d %H:%M"),
        "alerts": summary.alerts(problem, plan),
        "stamp": summary.stamp(plan),
        "warnings": [line for line in (font_warning(problem), *directions.all_warnings(problem, plan)) if line],
        "headline": list(summary.headline(problem, plan).items()),
        "shortfall": list(summary.shortfall(plan).items()) if plan.partial else [],
        "trade_offs": [*notes, *(summary.trade_offs(problem, front, plan) if front else [])],
        "settings": list(settings.items()),
        "chart": front_svg(problem, front, plan, 235, 160) if front else None,
        "shares": _share_map(problem, plan) if plan.partial else None,
        "days": [_day(problem, plan, day) for day in range(1, plan.days + 1) if timeline.day_routes(plan, day)],
        "credits": ". ".join(credits),
        "estimated": problem.travel.estimated,
        "colours": [[colour := vehicle_colour(k + 1), ink_on(colour)] for k in range(len(problem.vehicles))],
        "vehicles": tables.vehicle_table(problem, plan)._asdict(),
        "cargo": [[title, table._asdict()] for title, table in cargo.cargo_tables(problem, plan).items()],
        "trips": cargo.trip_table(problem, plan.routes, with_items=False)._asdict() if problem.items else None,
        "unserved": [group._asdict() for group in unserved.groups(problem, plan)],
        "unserved_headers": unserved.headers(problem),
        "closures": bool(roads and roads.closures),
        "sheets": [_driver_sheet(problem, plan, route) for route in plan.routes if route.stops],
    }
    typeset: Any = typst.compile
    return typeset(
        Path(__file__).with_name("report.typ").read_bytes(),
        font_paths=[str(folder) for folder in font_folders()],
        ignore_system_fonts=True,
        sys_inputs={"report": json.dumps(report)},
    )


def _maps(problem: Problem, scene: Scene, width: int, height: int) -> list[str]:
    return scene_maps(scene, width, height) if problem.site_list.placed else []


def _share_map(problem: Problem, plan: Plan) -> dict[str, Any]:
    scene = share_scene(problem, plan)
    return {"maps": _maps(problem, scene, _WIDTH, 250), "legend": list(scene.legend.items())}


def _day(problem: Problem, plan: Plan, day: int) -> dict[str, Any]:
    scene = plan_scene(problem, plan, day=day)
    routes_only = replace(scene, marks=[mark for mark in scene.marks if mark.kind != "unserved"])
    return {
        "name": f", day {day}" if problem.days > 1 else "",
        "maps": _maps(problem, routes_only, _WIDTH, 390 if problem.days == 1 and not plan.partial else 300),
        "timeline": timeline_svg(problem, plan, day, _WIDTH),
    }


def _driver_sheet(problem: Problem, plan: Plan, route: Route) -> dict[str, Any]:
    vehicle, stops = problem.shift_of(route), tables.stop_table(problem, route)
    scene = plan_scene(problem, plan, route.number, route.day)
    in_black = replace(
        scene,
        marks=[mark if mark.colour == MUTED else mark._replace(colour=INK) for mark in scene.marks],
        drives=[drive._replace(colour=INK) for drive in scene.drives],
    )
    facts = {
        "Leaves": text.moment(problem, vehicle.ready_min, route.day),
        "Shift ends": text.moment(problem, route.end_min, route.day),
        "Back at depot": text.back(problem, route),
        "Stops": str(len(route.visits)),
        "Overtime": text.duration(route.overtime_min) if route.overtime_min else "none",
    }
    lines = len(stops.rows) + 0.75 * sum(math.ceil(len(note) / 120) for note in stops.notes or ())
    load_lines = route.trips * (2 + 2 * math.ceil(len(problem.items) / 3) if problem.items else 1)
    row_height, height = _fit(lines, load_lines, has_alert=bool(summary.stamp(plan)))
    return {
        "number": route.number,
        "title": text.route_label(problem, route) + (", out of service" if vehicle.broken else ""),
        "footer": problem.shift_label(problem.shift_index(route)),
        "row_height": row_height,
        "origin": problem.place(vehicle.origin).label,
        "facts": list(facts.items()),
        "loads": _loads(problem, route),
        "maps": _maps(problem, in_black, _WIDTH, height),
        "stops": stops._asdict(),
    }


def _fit(rows: float, load_lines: int, has_alert: bool) -> tuple[int, int]:
    """The height of a row and of the map. Both give way to keep a sheet on one page; on two, neither need."""
    room = 615 - 7 * load_lines - (35 if has_alert else 0)
    for row_height, least_map in ((17, 210), (13, 150)):
        if (left := room - row_height * rows) >= least_map:
            return row_height, min(360, int(left) - 15)
    return (17, 360) if rows < 60 else (13, 260)


def _loads(problem: Problem, route: Route) -> list[dict[str, Any]]:
    """For each trip still ahead, a line and the items to tick off."""
    past, loads = problem.shift_of(route).underway, []
    for trip in cargo.trips(problem, route, only_ahead=True):
        which = f"stop {trip.first}" if trip.first == trip.last else f"stops {trip.first} to {trip.last}"
        is_begun = past is not None and trip.number == past.trip
        loading = past is not None and any(
            (r.trip, r.departure_min) == (past.trip, past.ready_min) for r in past.reloads
        )
        verb = "on board" if is_begun and not loading else "load"
        line = f"Trip {trip.number}: {verb} {text.quantity(problem, trip.load)} for {which}"
        size = f"{trip.volume_m3:,.2f} m³; {cargo.fullness(trip)}" if problem.items else ""
        loads.append({"line": line, "size": size, "items": text.unit_counts(problem, trip.items)})
    return loads
