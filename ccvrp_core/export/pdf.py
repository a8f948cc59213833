"""The printed plan. Typst sets report.typ from JSON, so users' text is never read as markup."""

import datetime
import json
from pathlib import Path
from typing import Any

import typst

from ..model.front import Front
from ..model.plan import Plan, Route
from ..model.problem import Problem
from ..model.shortage import remedies
from ..present import land, tables, text
from ..present.colours import ink_on, vehicle_colour
from ..present.scene import plan_scene
from .fonts import font_folders, font_warning
from .svg_front import front_svg
from .svg_map import scene_svg

_WIDTH = 510
"""Of the text on an A4 page, in points."""


def plan_pdf(problem: Problem, plan: Plan, front: Front | None = None) -> bytes:
    """With the `front`, the report also shows where the plan lies on it."""
    settings = tables.settings_lines(problem) | ({"Found by": front.method} if front and front.method else {})
    credits = [land.CREDIT] * problem.site_list.geographic + [problem.travel.credit] * bool(problem.travel.credit)
    report = {
        "title": text.plan_title(front, plan),
        "printed": datetime.datetime.now().strftime("%Y-%m-%d %H:%M"),
        "alerts": text.alerts(problem, plan),
        "stamp": ", ".join(["BREAKS A LIMIT"] * bool(plan.breaches) + ["PARTIAL PLAN"] * plan.partial),
        "warnings": [line for line in (font_warning(problem), *problem.travel.warnings[:5]) if line],
        "headline": list(text.headline(problem, plan).items()),
        "trade_offs": text.trade_offs(problem, front, plan) if front else [],
        "settings": list(settings.items()),
        "chart": front_svg(front, plan, 235, 160) if front else None,
        "map": scene_svg(plan_scene(problem, plan), _WIDTH, 400),
        "credits": ". ".join(credits),
        "estimated": problem.travel.estimated,
        "colours": [[colour := vehicle_colour(route.number), ink_on(colour)] for route in plan.routes],
        "vehicles": tables.vehicle_table(problem, plan)._asdict(),
        "unserved": tables.unserved_table(problem, plan)._asdict(),
        "remedies": remedies(problem, plan),
        "routes": [_route(problem, route) for route in plan.routes if route.stops],
    }
    typeset: Any = typst.compile
    return typeset(
        Path(__file__).with_name("report.typ").read_bytes(),
        font_paths=[str(folder) for folder in font_folders()],
        ignore_system_fonts=True,
        sys_inputs={"report": json.dumps(report)},
    )


def _route(problem: Problem, route: Route) -> dict[str, Any]:
    return {
        "number": route.number,
        "title": text.vehicle_label(problem, route.number),
        "stops": tables.stop_table(problem, route)._asdict(),
    }
