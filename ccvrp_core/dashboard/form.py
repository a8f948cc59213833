"""The Plan page's settings, as the user has typed them."""

import datetime
import math
from dataclasses import dataclass

from ..model.errors import InputError
from ..model.settings import Settings, ShiftEnds


@dataclass
class Form:
    """A blank field is None."""

    vehicles: int | None = None
    capacity: float | None = None
    normal_min: float | None = None
    max_min: float | None = None
    overtime_rate: float | None = None
    speed_kmh: float | None = None
    detour: float | None = None
    shift_ends: ShiftEnds = ShiftEnds.UNLOADING
    reloads: bool = False
    reload_min: float | None = 30.0
    departure: datetime.time | None = None
    unload_min: float | None = 10.0
    unload_min_per_unit: float | None = 0.0
    seconds: float | None = None
    seed: int | None = 1

    def fill(self, settings: Settings) -> None:
        self.vehicles, self.capacity = settings.vehicles, float(settings.capacity)
        self.normal_min, self.max_min = (
            float(limit) if math.isfinite(limit) else None for limit in (settings.normal_min, settings.max_min)
        )
        self.overtime_rate, self.speed_kmh = float(settings.overtime_rate), float(settings.speed_kmh)
        self.detour, self.shift_ends, self.departure = settings.detour, settings.shift_ends, settings.departure
        self.reloads = settings.reload_min is not None
        if settings.reload_min is not None:
            self.reload_min = float(settings.reload_min)

    def settings(self) -> Settings:
        return Settings(
            vehicles=int(_given(self.vehicles, "Vehicles (V)")),
            capacity=_given(self.capacity, "Capacity (U)"),
            normal_min=math.inf if self.normal_min is None else self.normal_min,
            max_min=math.inf if self.max_min is None else self.max_min,
            overtime_rate=_given(self.overtime_rate, "Overtime rate"),
            speed_kmh=_given(self.speed_kmh, "Speed"),
            detour=self.detour,
            shift_ends=self.shift_ends,
            reload_min=_given(self.reload_min, "Reload time") if self.reloads else None,
            departure=self.departure,
        )


def _given(value: float | None, name: str) -> float:
    if value is None:
        raise InputError(f"{name} is blank. Give a number.")
    return value
