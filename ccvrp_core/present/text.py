"""Numbers with their units, times and names."""

import math
from collections.abc import Sequence

from ..model.plan import Route
from ..model.problem import Problem
from ..model.settings import Share, ShiftEnds
from ..model.sites import DAY_MIN, Site

SHIFT_ENDS = {
    ShiftEnds.UNLOADING: "after the last unloading",
    ShiftEnds.ARRIVAL: "on arrival at the last site",
    ShiftEnds.DEPOT: "back at the depot",
}
SHARES = {Share.MOST: "Deliver the most", Share.EVEN: "Share evenly"}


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


def unit_counts(problem: Problem, counts: Sequence[int]) -> list[str]:
    return [f"{item.name}: {number_:,}" for item, number_ in zip(problem.items, counts, strict=True) if number_]


def units(problem: Problem, counts: Sequence[int]) -> str:
    return " · ".join(unit_counts(problem, counts))


def hours(problem: Problem, site: Site, day: int) -> str:
    """When a site is open on that day, or nothing if it always is."""

    def at(minute: float) -> str:
        return moment(problem, minute + (day - 1) * DAY_MIN, day)

    if math.isinf(site.closes_min):
        return f"from {at(site.opens_min)}" if site.opens_min else ""
    words = f"{at(site.opens_min)} to {at(site.closes_min)}" if site.opens_min else f"until {at(site.closes_min)}"
    return f"{words} and from {at(site.reopens_min)}" if math.isfinite(site.reopens_min) else words


def percent(share: float) -> str:
    """Rounded down, so that it never promises more than is delivered; but something is never 0%."""
    if 0 < share < 0.001:
        return "under 0.1%"
    return f"{math.floor(1000 * share + 1e-9) / 10 if share < 0.9995 else 100 if share >= 1 else 99.9:g}%"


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


def moment(problem: Problem, minute: float, on_day: int | None = None) -> str:
    """A point in time: 14:35 where a departure time is set, else the minutes since departure.

    With several days it is "day 2, 14:35", or the minutes since that day's departure; the day `on_day` goes unsaid.
    """
    departure = problem.settings.departure
    if not math.isfinite(minute):
        return "no road"
    if departure is None and problem.days == 1:
        return f"{minute:,.0f} min"
    days, rest = divmod(round(minute + (60 * departure.hour + departure.minute if departure else 0)), DAY_MIN)
    time = f"{rest // 60:02}:{rest % 60:02}" if departure else f"{rest:,} min"
    if problem.days == 1:
        return f"{time} +{days} d" if days else time
    return time if days + 1 == on_day else f"day {days + 1}, {time}"


def back(problem: Problem, route: Route) -> str:
    """When a vehicle that is sent out is at its depot again."""
    if not route.stops or problem.shift_of(route).broken:
        return ""
    return "no way back" if route.back_min is None else moment(problem, route.back_min, route.day)


def first_few(lines: Sequence[str], most: int = 5) -> list[str]:
    if len(lines) <= most:
        return list(lines)
    return [*lines[:most], f"… and {len(lines) - most:,} more like these."]


def position(problem: Problem, id_: str) -> str:
    place = problem.place(id_)
    if not problem.site_list.placed:
        return ""
    return f"{place.y:.5f}, {place.x:.5f}" if problem.site_list.geographic else f"x {place.x:g}, y {place.y:g}"


def vehicle_label(problem: Problem, number_: int) -> str:
    name = problem.vehicles[number_ - 1].name
    return f"Vehicle {number_}" + ("" if name == str(number_) else f" ({name})")


def route_label(problem: Problem, route: Route) -> str:
    return vehicle_label(problem, route.number) + (f", day {route.day}" if problem.days > 1 else "")
