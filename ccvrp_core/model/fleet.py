"""Vehicles, and what they have done already when a plan is made in mid-operation."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from ..language import joined, msg
from .cargo import Goods
from .checks import check_numbers, check_type
from .errors import InputError
from .plan import Reload, Rest, Stop
from .sites import DAY_MIN, LARGEST_NUMBER, Site

MAX_VEHICLES = 500
_MOST_T, _MOST_M = 500, 10


ROAD, AIR = "road", "air"


class RoutingProfile(NamedTuple):
    """What decides a vehicle's travel times. Its sizes are those when laden, and None where they are not known."""

    weight_t: float | None = None
    height_m: float | None = None
    width_m: float | None = None
    four_wheel_drive: bool = False
    flies: bool = False


@dataclass(frozen=True)
class Underway:
    """A vehicle that has left: free at `place` from `ready_min`, on its `trip`, with `on_board` still to give.

    `stops` and `reloads` are history. `end_min` is when its shift ends if it is sent nowhere else. While it is
    still driving to `place`, `coming_from` is where that leg began. Where items or stock are in use, `goods` says
    what it carries, or has lost by breaking down; it is None while the vehicle is still loading. `missing` are goods
    that it loaded for earlier stops and that never arrived. By `ready_min` its driver has driven `driven_min` since the
    last rest. A vehicle in the queue is ready from its arrival there, which keeps its place in line.
    """

    place: str
    ready_min: float
    on_board: float
    trip: int
    end_min: float
    stops: tuple[Stop, ...] = ()
    reloads: tuple[Reload, ...] = ()
    broken: bool = False
    coming_from: str | None = None
    goods: Goods | None = None
    missing: Goods = ()
    rests: tuple[Rest, ...] = ()
    driven_min: float = 0.0


@dataclass(frozen=True)
class Vehicle:
    """One vehicle. Its shift runs from `start_min`; `overtime_rate` is the cost of a minute past `normal_min`.

    A site's `only_vehicles` may name it by its `kind`, by its name, or by that without a number such as #2.
    Its laden weight and its size close roads to it; one whose `travel` is "air" flies straight.
    """

    name: str
    capacity: float
    depot: str
    normal_min: float = math.inf
    max_min: float = math.inf
    overtime_rate: float = 20.0
    start_min: float = 0.0
    speed_factor: float = 1.0
    underway: Underway | None = None
    volume_m3: float = math.inf
    kind: str = ""
    weight_t: float | None = None
    height_m: float | None = None
    width_m: float | None = None
    four_wheel_drive: bool = False
    travel: str = ROAD
    driver: str = ""
    plate: str = ""

    def __post_init__(self) -> None:
        numbers = "capacity", "normal_min", "max_min", "overtime_rate", "start_min", "speed_factor"
        check_numbers(self, *numbers, whose=_whose(self.name))
        check_shift(self.capacity, self.normal_min, self.max_min, self.overtime_rate, self.name)
        if not 0 <= self.start_min <= 1e6:
            raise _refusal(
                self.name, msg("start_min is {minutes:g}. Give 0 to 1,000,000 minutes.", minutes=self.start_min)
            )
        if not 0.01 <= self.speed_factor <= 10:
            raise _refusal(self.name, msg("speed_factor is {factor:g}. Give 0.01 to 10.", factor=self.speed_factor))
        for field in ("kind", "driver", "plate"):
            check_type(_whose(self.name) + field, getattr(self, field), str, "text")
        check_sizes(self, self.name)
        if self.travel not in (ROAD, AIR):
            raise InputError(f"Vehicle {self.name}: travel is {self.travel!r}. Choose {ROAD} or {AIR}.")  # untranslated

    @cached_property
    def build(self) -> RoutingProfile:
        if self.travel == AIR:
            return RoutingProfile(flies=True)
        return RoutingProfile(self.weight_t, self.height_m, self.width_m, bool(self.four_wheel_drive))

    @cached_property
    def known_as(self) -> frozenset[str]:
        return frozenset(
            name.casefold() for name in (self.kind, str(self.name), without_number(str(self.name))) if name
        )

    def may_enter(self, site: Site) -> bool:
        return not site.only_vehicles or any(kind.casefold() in self.known_as for kind in site.only_vehicles)

    @property
    def unnamed(self) -> "Vehicle":
        """Equal for like vehicles."""
        return replace(self, name="", kind="", driver="", plate="")

    @property
    def without_overtime(self) -> "Vehicle":
        return replace(self, max_min=max(1e-6, min(self.max_min, self.normal_min)))

    def on_day(self, day: int) -> "Vehicle":
        """Its shift on one of several days: from the same clock time, and over before the next one begins."""
        normal_min = self.normal_min if math.isinf(self.normal_min) else min(self.normal_min, DAY_MIN)
        return replace(
            self,
            start_min=self.start_min + (day - 1) * DAY_MIN,
            normal_min=normal_min,
            max_min=min(self.max_min, DAY_MIN),
            underway=self.underway if day == 1 else None,
        )

    @property
    def origin(self) -> str:
        """Where the part of its route that is still open begins."""
        return self.underway.place if self.underway else self.depot

    @property
    def ready_min(self) -> float:
        return self.underway.ready_min if self.underway else self.start_min

    @property
    def first_load(self) -> float:
        """The most that it can deliver before it reloads."""
        return self.underway.on_board if self.underway else self.capacity

    @property
    def broken(self) -> bool:
        return self.underway is not None and self.underway.broken


def without_number(name: str) -> str:
    return re.sub(r" #\d+$", "", name)


def check_sizes(record: Any, vehicle: str | None = None) -> None:
    check_numbers(record, "volume_m3", whose=_whose(vehicle))
    if not record.volume_m3 > 0:
        raise _refusal(vehicle, msg("Volume is {m3:g} m³. Give a number above 0.", m3=record.volume_m3))
    check_numbers(record, "weight_t", "height_m", "width_m", whose=_whose(vehicle), optional=True)
    if (size := record.weight_t) is not None and not 0 < size <= _MOST_T:
        words = msg("Laden weight is {size:g} t. Give a number above 0 and up to {most}.", size=size, most=_MOST_T)
        raise _refusal(vehicle, words)
    if (size := record.height_m) is not None and not 0 < size <= _MOST_M:
        words = msg("Height is {size:g} m. Give a number above 0 and up to {most}.", size=size, most=_MOST_M)
        raise _refusal(vehicle, words)
    if (size := record.width_m) is not None and not 0 < size <= _MOST_M:
        words = msg("Width is {size:g} m. Give a number above 0 and up to {most}.", size=size, most=_MOST_M)
        raise _refusal(vehicle, words)


def check_shift(
    capacity: float, normal_min: float, max_min: float, overtime_rate: float, vehicle: str | None = None
) -> None:
    """Refuse limits that make no sense, naming the setting."""
    if not 0 < capacity <= LARGEST_NUMBER:
        raise _refusal(vehicle, msg("Capacity (U) is {capacity:g}. Give a number above 0.", capacity=capacity))
    if not max_min > 0:
        words = msg("Maximum shift (TOPMax) is {minutes:g} min. Give a number above 0.", minutes=max_min)
        raise _refusal(vehicle, words)
    if not normal_min >= 0:
        words = msg("Normal shift (TNormal) is {minutes:g} min. Give a number of 0 or more.", minutes=normal_min)
        raise _refusal(vehicle, words)
    if max_min < normal_min < math.inf:
        words = msg(
            "Normal shift (TNormal) is {normal:g} min, above the Maximum shift (TOPMax) of {maximum:g} min. "
            "Lower TNormal or raise TOPMax.",
            normal=normal_min,
            maximum=max_min,
        )
        raise _refusal(vehicle, words)
    if not 0 <= overtime_rate <= LARGEST_NUMBER:
        raise _refusal(vehicle, msg("Overtime rate is {rate:g}. Give a number of 0 or more.", rate=overtime_rate))


def _refusal(vehicle: str | None, words: str) -> InputError:
    """Of a vehicle by that name, or else of the settings."""
    return InputError(words if vehicle is None else joined(": ", [msg("Vehicle {number}", number=vehicle), words]))


def _whose(vehicle: str | None) -> str:
    return "" if vehicle is None else f"Vehicle {vehicle}: "  # untranslated
