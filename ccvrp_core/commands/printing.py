"""Fronts and plans as text for a terminal."""

import sys

from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..present import summary, tables, text


def front_text(problem: Problem, front: Front) -> str:
    rows = [
        [str(k + 1), f"{wait:,.2f}", f"{plan.overtime_cost:,.2f}", ", ".join(summary.roles(front, k))]
        for k, plan in enumerate(front.plans)
        for wait in [summary.wait(problem, plan.routes)]
    ]
    return _columns(
        tables.TextTable(["Plan", f"{summary.wait_name(problem)} (min)", "Overtime cost", ""], rows, [0, 1, 2])
    )


def plan_text(problem: Problem, front: Front, plan: Plan) -> str:
    lines = [
        "",
        summary.plan_title(front, plan),
        *summary.alerts(problem, plan),
        *summary.trade_offs(problem, front, plan),
    ]
    figures = (summary.shortfall(plan) if plan.partial else {}) | summary.headline(problem, plan)
    lines += [f"{name}: {value}" for name, value in figures.items()]
    lines += [f"Travel times: {problem.travel.method}.", "", _columns(tables.vehicle_table(problem, plan)), ""]
    for route in (route for route in plan.routes if route.stops):
        stops = [
            "reload > " * visit.reload_first + f"{stop.site} ({text.moment(problem, stop.arrival_min)})"
            for visit, stop in zip(route.visits, route.stops, strict=True)
        ]
        lines.append(f"{text.vehicle_label(problem, route.number)}: {' > '.join(stops)}")
    if plan.partial:
        lines += ["", _columns(tables.unserved_table(problem, plan))]
    return "\n".join(lines)


def _columns(table: tables.TextTable) -> str:
    rows = [table.headers, *table.rows, *([table.total] if table.total else [])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join((cell.rjust if k in table.right else cell.ljust)(widths[k]) for k, cell in enumerate(row)).rstrip()
        for row in rows
    )


def tell(*lines: str) -> None:
    """Progress and warnings go to standard error."""
    for line in lines:
        print(line, file=sys.stderr)
