"""The few numbers from which a fleet and straight-line travel times are made."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from numbers import Real
from typing import Final, Literal

from .checks import check_numbers, check_type, is_whole
from .errors import InputError
from .fleet import MAX_VEHICLES, Vehicle, check_shift, check_sizes
from .sites import Site

MAX_DAYS = 14
AUTO: Final = "auto"
SIZES = "volume_m3", "weight_t", "height_m", "width_m", "four_wheel_drive"
"""The settings that a vehicle has under the same names."""


class ShiftEnds(StrEnum):
    UNLOADING = "unloading"
    ARRIVAL = "arrival"
    DEPOT = "depot"


class Share(StrEnum):
    """The answer to a shortage: the most priority times quantity, or the same share for every site."""

    MOST = "most"
    EVEN = "even"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """V `vehicles` of `capacity` U, a normal shift TNormal and a maximum shift TOPMax, and the rarer settings.

    V and U may be left out where a fleet table is given.
    `detour` multiplies straight-line distances; None means 1.3 on the globe and 1 on a plane.
    Reloads are allowed where `reload_min` is given. With a `departure`, times are shown as clock times.
    `stop_min` is paid at every stop, whatever is unloaded. `share` and `days` answer a shortage: each vehicle works a
    shift on each of so many days, or with "auto" on the fewest in which all that can be reached is served.
    `volume_m3` is what a vehicle holds of items. Its laden weight and its size close roads to it, and `emergency`
    lifts legal bans for the whole fleet.
    """

    vehicles: int | None = None
    capacity: float | None = None
    normal_min: float = math.inf
    max_min: float = math.inf
    overtime_rate: float = 20.0
    speed_kmh: float = 60.0
    detour: float | None = None
    shift_ends: ShiftEnds = ShiftEnds.UNLOADING
    reload_min: float | None = None
    departure: datetime.time | None = None
    stop_min: float = 0.0
    share: Share = Share.MOST
    days: int | Literal["auto"] = 1
    volume_m3: float = math.inf
    weight_t: float | None = None
    height_m: float | None = None
    width_m: float | None = None
    four_wheel_drive: bool = False
    emergency: bool = False

    def __post_init__(self) -> None:
        check_numbers(self, "normal_min", "max_min", "overtime_rate", "speed_kmh", "stop_min")
        check_numbers(self, "vehicles", "capacity", "detour", "reload_min", optional=True)
        check_type("departure", self.departure, datetime.time | datetime.datetime | None, "a datetime.time")
        if self.vehicles is not None and not is_whole(self.vehicles, 1, MAX_VEHICLES):
            raise InputError(f"Vehicles (V) is {self.vehicles}. Give a whole number from 1 to {MAX_VEHICLES}.")
        check_shift(1.0 if self.capacity is None else self.capacity, self.normal_min, self.max_min, self.overtime_rate)
        check_sizes(self)
        if not 0.1 <= self.speed_kmh <= 2000:
            raise InputError(f"Speed is {self.speed_kmh:g} km/h. Give a number from 0.1 to 2,000.")
        if self.detour is not None and not 1 <= self.detour <= 10:
            raise InputError(f"Detour factor is {self.detour:g}. Give a number from 1 to 10.")
        if self.reload_min is not None and not 0 <= self.reload_min <= 1e6:
            raise InputError(f"Reload time is {self.reload_min:g} min. Give 0 to 1,000,000 minutes.")
        if not 0 <= self.stop_min <= 1e6:
            raise InputError(f"Stop time is {self.stop_min:g} min. Give 0 to 1,000,000 minutes.")
        if self.shift_ends not in tuple(ShiftEnds):
            raise InputError(f"A shift cannot end at {self.shift_ends!r}. Choose from {', '.join(ShiftEnds)}.")
        object.__setattr__(self, "shift_ends", ShiftEnds(self.shift_ends))
        if self.share not in tuple(Share):
            raise InputError(f"share is {self.share!r}. Choose from {', '.join(Share)}.")
        object.__setattr__(self, "share", Share(self.share))
        if self.days != AUTO:
            if not (isinstance(self.days, Real) and is_whole(float(self.days), 1, MAX_DAYS)):
                raise InputError(f'days is {self.days!r}. Give a whole number from 1 to {MAX_DAYS}, or "auto".')
            object.__setattr__(self, "days", int(self.days))

    def fleet(self, depots: Sequence[Site]) -> tuple[Vehicle, ...]:
        """V like vehicles, named by number and dealt to the depots in turn."""
        if self.vehicles is None or self.capacity is None:
            blank = "Vehicles (V)" if self.vehicles is None else "Capacity (U)"
            raise InputError(f"{blank} is not set. Give a number, or use a fleet table.")
        limits = self.normal_min, self.max_min, self.overtime_rate
        sizes = {name: getattr(self, name) for name in SIZES}
        return tuple(
            Vehicle(str(k + 1), self.capacity, depots[k % len(depots)].id, *limits, **sizes)
            for k in range(int(self.vehicles))
        )
