"""Vehicles, and what they have done already when a plan is made in mid-operation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .checks import check_numbers
from .errors import InputError
from .plan import Reload, Stop
from .sites import LARGEST_NUMBER

MAX_VEHICLES = 500
DAY_MIN = 1440


@dataclass(frozen=True)
class Underway:
    """A vehicle that has left: free at `place` from `ready_min`, on its `trip`, with `on_board` still to give.

    `stops` and `reloads` are history. `end_min` is when its shift ends if it is sent nowhere else. While it is
    still driving to `place`, `coming_from` is where that leg began.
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


@dataclass(frozen=True)
class Vehicle:
    """One vehicle. Its shift runs from `start_min`; `overtime_rate` is the cost of a minute past `normal_min`."""

    name: str
    capacity: float
    depot: str
    normal_min: float = math.inf
    max_min: float = math.inf
    overtime_rate: float = 20.0
    start_min: float = 0.0
    speed_factor: float = 1.0
    underway: Underway | None = None

    def __post_init__(self) -> None:
        numbers = "capacity", "normal_min", "max_min", "overtime_rate", "start_min", "speed_factor"
        check_numbers(self, *numbers, whose=f"Vehicle {self.name}: ")
        check_shift(self.capacity, self.normal_min, self.max_min, self.overtime_rate, f"Vehicle {self.name}: ")
        if not 0 <= self.start_min <= 1e6:
            raise InputError(f"Vehicle {self.name}: start_min is {self.start_min:g}. Give 0 to 1,000,000 minutes.")
        if not 0.01 <= self.speed_factor <= 10:
            raise InputError(f"Vehicle {self.name}: speed_factor is {self.speed_factor:g}. Give 0.01 to 10.")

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


def resized(vehicles: Sequence[Vehicle], count: int) -> tuple[Vehicle, ...]:
    """The last vehicles go first. Added ones are dealt to the fleet's depots in turn, each like the largest there."""
    largest = {vehicle.depot: vehicle for vehicle in sorted(vehicles, key=lambda vehicle: vehicle.capacity)}
    depots = list(dict.fromkeys(vehicle.depot for vehicle in vehicles))
    added = (replace(largest[depots[k % len(depots)]], name=str(k + 1)) for k in range(len(vehicles), count))
    return (*vehicles[:count], *added)


def check_shift(capacity: float, normal_min: float, max_min: float, overtime_rate: float, whose: str = "") -> None:
    """Refuse limits that make no sense, naming the setting."""
    if not 0 < capacity <= LARGEST_NUMBER:
        raise InputError(f"{whose}Capacity (U) is {capacity:g}. Give a number above 0.")
    if not max_min > 0:
        raise InputError(f"{whose}Maximum shift (TOPMax) is {max_min:g} min. Give a number above 0.")
    if not normal_min >= 0:
        raise InputError(f"{whose}Normal shift (TNormal) is {normal_min:g} min. Give a number of 0 or more.")
    if max_min < normal_min < math.inf:
        raise InputError(
            f"{whose}Normal shift (TNormal) is {normal_min:g} min, above the Maximum shift (TOPMax) of "
            f"{max_min:g} min. Lower TNormal or raise TOPMax."
        )
    if not 0 <= overtime_rate <= LARGEST_NUMBER:
        raise InputError(f"{whose}Overtime rate is {overtime_rate:g}. Give a number of 0 or more.")
