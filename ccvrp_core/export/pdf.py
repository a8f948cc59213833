"""The printed plan. Typst sets report.typ from JSON, so users' text is never read as markup."""

import datetime
import itertools
import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import typst

from .. import coast
from ..model.checks import as_tuple, check_type
from ..model.front import Front
from ..model.plan import Plan, Route
from ..model.problem import Problem, problem_of
from ..model.shortage import remedies
from ..present import summary, tables, text
from ..present.colours import INK, MUTED, ink_on, vehicle_colour
from ..present.scene import plan_scene, travel_warnings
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
    credits = [coast.CREDIT] * problem.site_list.geographic + ([roads.credit] if roads else [])
    report = {
        "title": summary.plan_title(front, plan),
        "printed": datetime.datetime.now().strftime("%Y-%m-%d %H:%M"),
        "alerts": summary.alerts(problem, plan),
        "stamp": summary.stamp(plan),
        "warnings": [line for line in (font_warning(problem), *travel_warnings(problem, plan)) if line],
        "headline": list(summary.headline(problem, plan).items()),
        "shortfall": list(summary.shortfall(plan).items()) if plan.partial else [],
        "trade_offs": [*notes, *(summary.trade_offs(problem, front, plan) if front else [])],
        "settings": list(settings.items()),
        "chart": front_svg(problem, front, plan, 235, 160) if front else None,
        "maps": scene_maps(plan_scene(problem, plan), _WIDTH, 390),
        "credits": ". ".join(credits),
        "estimated": problem.travel.estimated,
        "colours": [[colour := vehicle_colour(route.number), ink_on(colour)] for route in plan.routes],
        "vehicles": tables.vehicle_table(problem, plan)._asdict(),
        "unserved": tables.unserved_table(problem, plan)._asdict(),
        "remedies": remedies(problem, plan),
        "closures": bool(roads and roads.closures),
        "timeline": timeline_svg(problem, plan, _WIDTH),
        "sheets": [_driver_sheet(problem, plan, route) for route in plan.routes if route.stops],
    }
    typeset: Any = typst.compile
    return typeset(
        Path(__file__).with_name("report.typ").read_bytes(),
        font_paths=[str(folder) for folder in font_folders()],
        ignore_system_fonts=True,
        sys_inputs={"report": json.dumps(report)},
    )


def _driver_sheet(problem: Problem, plan: Plan, route: Route) -> dict[str, Any]:
    vehicle, stops = problem.vehicles[route.number - 1], tables.stop_table(problem, route)
    scene = plan_scene(problem, plan, route.number)
    in_black = replace(
        scene,
        marks=[mark if mark.colour == MUTED else mark._replace(colour=INK) for mark in scene.marks],
        drives=[drive._replace(colour=INK) for drive in scene.drives],
    )
    facts = {
        "Leaves": text.moment(problem, vehicle.ready_min),
        "Shift ends": text.moment(problem, route.end_min),
        "Stops": str(len(route.visits)),
        "Overtime": text.duration(route.overtime_min) if route.overtime_min else "none",
    }
    # The map gives way to the list, so that most routes fit one page.
    height = max(170, min(360, 620 - 17 * len(stops.rows) - 7 * route.trips))
    return {
        "number": route.number,
        "title": text.vehicle_label(problem, route.number) + ", out of service" * vehicle.broken,
        "origin": problem.place(vehicle.origin).label,
        "facts": list(facts.items()),
        "loads": _loads(problem, route),
        "maps": scene_maps(in_black, _WIDTH, height),
        "stops": stops._asdict(),
    }


def _loads(problem: Problem, route: Route) -> list[str]:
    past, lines = problem.vehicles[route.number - 1].underway, []
    ahead = list(enumerate(route.stops, start=1))[route.delivered_count :]
    for trip, group in itertools.groupby(ahead, key=lambda numbered: numbered[1].trip):
        numbers, stops = zip(*group, strict=True)
        which = f"stop {numbers[0]}" if len(numbers) == 1 else f"stops {numbers[0]} to {numbers[-1]}"
        loading = past is not None and any((r.trip, r.departure_min) == (trip, past.ready_min) for r in past.reloads)
        verb = "on board" if past and trip == past.trip and not loading else "load"
        lines.append(f"Trip {trip}: {verb} {text.quantity(problem, sum(stop.quantity for stop in stops))} for {which}")
    return lines
