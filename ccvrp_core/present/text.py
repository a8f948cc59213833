"""Numbers with their units, and sentences about plans."""

import math
from collections.abc import Sequence

from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import ShiftEnds

SHIFT_ENDS = {
    ShiftEnds.UNLOADING: "after the last unloading",
    ShiftEnds.ARRIVAL: "on arrival at the last site",
    ShiftEnds.DEPOT: "back at the depot",
}


def number(value: float) -> str:
    """With one decimal."""
    return f"{value:,.1f}" if math.isfinite(value) else "no road"


def minutes(value: float) -> str:
    return f"{value:,.1f} min" if math.isfinite(value) else "no road"


def amount(value: float) -> str:
    """A quantity with all its digits, but without the noise of binary fractions."""
    return f"{float(f'{value:.10g}'):,.15g}"


def quantity(problem: Problem, value: float) -> str:
    return f"{amount(value)} {problem.site_list.unit}"


def count(value: int, noun: str) -> str:
    return f"{value:,} {noun}{'' if value == 1 else 's'}"


def duration(value: float) -> str:
    """For a sentence: 40 s, 4.5 min, 25 min, 3 h 10 min."""
    if math.isinf(value):
        return "no limit"
    if 0 < value < 0.95:
        return f"{max(1, round(60 * value))} s"
    hours, rest = divmod(round(value), 60)
    if not hours:
        return f"{value:.2g} min" if value < 9.95 else f"{rest} min"
    return f"{hours:,} h {rest} min" if rest else f"{hours:,} h"


def moment(problem: Problem, minute: float) -> str:
    """A point in time: 14:35 where a departure time is set, else the minutes since departure."""
    departure = problem.settings.departure
    if not math.isfinite(minute):
        return "no road"
    if departure is None:
        return f"{minute:,.0f} min"
    days, rest = divmod(round(60 * departure.hour + departure.minute + minute), 1440)
    return f"{rest // 60:02}:{rest % 60:02}" + (f" +{days} d" if days else "")


def first_few(lines: Sequence[str], most: int = 5) -> list[str]:
    return [*lines[:most], *[f"… and {len(lines) - most:,} more like these."] * (len(lines) > most)]


def position(problem: Problem, id_: str) -> str:
    place = problem.place(id_)
    return f"{place.y:.5f}, {place.x:.5f}" if problem.site_list.geographic else f"x {place.x:g}, y {place.y:g}"


def vehicle_label(problem: Problem, number_: int) -> str:
    name = problem.vehicles[number_ - 1].name
    return f"Vehicle {number_}" + ("" if name == str(number_) else f" ({name})")


def roles(front: Front, index: int) -> list[str]:
    if len(front.plans) == 1:
        return ["Recommended"]
    holders = {"Recommended": front.recommended, "Fastest": 0, "Least overtime": len(front.plans) - 1}
    return [role for role, holder in holders.items() if holder == index]


def plan_title(front: Front | None, plan: Plan) -> str:
    if front is None:
        return "Plan"
    if plan not in front.plans:
        return "Plan changed by hand"
    index = front.plans.index(plan)
    return ", ".join([f"Plan {index + 1} of {len(front.plans)}", *(role.lower() for role in roles(front, index))])


def plan_option(front: Front, index: int) -> str:
    """An entry in a list of plans. One past the last stands for the plan changed by hand."""
    if index == len(front.plans):
        return "Changed by hand"
    plan = front.plans[index]
    figures = [f"wait {minutes(plan.total_wait_min)}", f"cost {number(plan.overtime_cost)}"]
    return " · ".join([str(index + 1), *roles(front, index), *["partial"] * plan.partial, *figures])


def alerts(problem: Problem, plan: Plan) -> list[str]:
    """What every view and every export of a plan must say first."""
    lines = first_few([f"BREAKS A LIMIT: {breach}" for breach in plan.breaches])
    if plan.partial:
        short = quantity(problem, sum(case.quantity for case in plan.unserved))
        lines.append(f"PARTIAL PLAN: {short} for {count(len(plan.unserved), 'site')} will not be delivered.")
    return lines


def stamp(plan: Plan) -> str:
    """The alerts in a few words, or nothing."""
    return ", ".join(["BREAKS A LIMIT"] * bool(plan.breaches) + ["PARTIAL PLAN"] * plan.partial)


def headline(problem: Problem, plan: Plan) -> dict[str, str]:
    return {
        "Total wait" + (" (weighted)" if problem.weighted else ""): minutes(plan.total_wait_min),
        "Mean wait": minutes(plan.mean_wait_min),
        "Longest wait": minutes(plan.longest_wait_min),
        "Overtime": minutes(plan.overtime_min),
        "Overtime cost": number(plan.overtime_cost),
    }


def trade_offs(problem: Problem, front: Front, plan: Plan) -> list[str]:
    """What the plan gains and gives up against the ends of the front."""
    fastest, cheapest = front.plans[0], front.plans[-1]
    if len(front.plans) == 1:
        why = (
            "The plan with the least wait needs no overtime"
            if fastest.overtime_cost == 0
            else "The plan with the least wait also has the least overtime cost found"
        )
        return [f"There is one best plan. {why}, so there is nothing to trade."]
    if plan not in front.plans:
        return []
    weight = sum(
        problem.place(stop.site).priority * stop.quantity / problem.place(stop.site).demand
        for route in plan.routes
        for stop in route.stops
    )
    each = "per site, weighted by priority," if problem.weighted else "per site"

    def wait(other: Plan) -> str:
        return duration(abs(plan.total_wait_min - other.total_wait_min) / weight)

    def overtime(dearer: Plan, cheaper: Plan) -> tuple[str, str]:
        extra = dearer.overtime_min - cheaper.overtime_min  # With mixed rates, fewer minutes can cost more.
        cost = number(dearer.overtime_cost - cheaper.overtime_cost)
        return (duration(extra), "overtime") if extra > 0 else (cost, "overtime cost")

    lines = []
    if plan != cheapest:
        size, what = overtime(plan, cheapest)
        lines.append(f"Against the least-overtime plan: {wait(cheapest)} less wait {each} costs {size} more {what}.")
    if plan != fastest:
        size, what = overtime(fastest, plan)
        lines.append(f"Against the fastest plan: {wait(fastest)} more wait {each} saves {size} of {what}.")
    return lines
