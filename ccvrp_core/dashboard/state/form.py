"""The Plan page's settings, as the user has typed them."""

import contextlib
import datetime
import math
from dataclasses import dataclass, field
from typing import Literal

from ...changes.situation import StopKey
from ...intake.cells.numbers import CellError
from ...intake.cells.typed import typed_minutes
from ...intake.options import ReadOptions
from ...language import Language, msg
from ...model.budget import Algorithm
from ...model.errors import InputError
from ...model.settings import Settings, Share, ShiftEnds
from ...model.sites import Point
from ...model.travel import Closure, Effect, Line
from ...present import text
from ...run_model.request import TravelChoice
from ...travel.roads.speeds import RoadSpeeds

STRAIGHT = "straight lines"  # untranslated
MATRIX = "matrix"
SHIFTS = {
    "normal_min": msg("Normal shift (TNormal)", meaning="keep it short"),
    "max_min": msg("Maximum shift (TOPMax)", meaning="keep it short"),
}
_AS_THEY_ARE = (
    "weight_t",
    "height_m",
    "width_m",
    "four_wheel_drive",
    "emergency",
    "rest_min",
    "rest_after_min",
    "back_by",
    "no_overtime",
)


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
    stop_min: float | None = None
    unload_min: float | None = 10.0
    unload_min_a_tonne: float | None = 5.0
    unload_min_per_unit: float | None = 0.0
    share: Share = Share.RANGE
    ration_percent: float | None = None
    no_overtime: bool = False
    days: int | Literal["auto"] = 1
    volume_m3: float | None = None
    weight_t: float | None = None
    height_m: float | None = None
    width_m: float | None = None
    four_wheel_drive: bool = False
    emergency: bool = False
    bays: int | None = None
    depot_bays: dict[str, int] = field(default_factory=dict)
    """By id, in place of what the list says. They come from taking the answer of one more bay."""
    load_first: bool = False
    rest_min: float | None = None
    rest_after_min: float | None = None
    reserve_percent: float | None = None
    back_by: datetime.time | Literal["dark"] | None = None
    pack: float | None = None
    seconds: float | None = None
    seed: int | None = 1
    algorithm: Algorithm = Algorithm.DEFAULT
    in_hours: bool = False
    """Whether shifts are shown in hours, and a small number that is typed for one means hours."""
    unread: dict[str, str] = field(default_factory=dict)
    """By field, what was typed for a shift and is no length of time."""

    def shift_text(self, name: str, language: Language) -> str:
        """In the language's own units, unless a translation has words for them that could not be read back."""
        minutes = getattr(self, name)
        if name in self.unread or minutes is None:
            return self.unread.get(name, "")
        is_in_hours = self.in_hours and minutes == int(minutes)
        words = language.word(text.duration(minutes) if is_in_hours else msg("{minutes:.10g} min", minutes=minutes))
        with contextlib.suppress(CellError):
            if math.isclose(typed_minutes(words, language, self.in_hours) or 0.0, minutes):
                return words
        return language.number(f"{minutes:.10g}") + " min"

    def type_shift(self, name: str, language: Language, typed: str) -> None:
        """Such as 8 h, 7:30, 7 h 30 min or 450 min."""
        self.unread.pop(name, None)
        try:
            setattr(self, name, typed_minutes(typed, language, self.in_hours))
        except CellError:
            self.unread[name] = typed

    def forget_the_shortage(self) -> None:
        """What answered one list's shortage is no answer to another's."""
        self.share, self.ration_percent, self.no_overtime = Share.RANGE, None, False
        self.days, self.depot_bays = 1, {}

    def set_bays(self, bays: int | None) -> None:
        self.bays, self.depot_bays = bays, {}

    def fill(self, settings: Settings) -> None:
        if settings.vehicles and settings.capacity:
            self.vehicles, self.capacity = settings.vehicles, float(settings.capacity)
        self.normal_min, self.max_min = (
            float(limit) if math.isfinite(limit) else None for limit in (settings.normal_min, settings.max_min)
        )
        self.unread = {}
        self.overtime_rate, self.speed_kmh = float(settings.overtime_rate), float(settings.speed_kmh)
        self.detour, self.shift_ends, self.departure = settings.detour, settings.shift_ends, settings.departure
        self.stop_min = float(settings.stop_min) or None
        self.share, self.days = settings.share, settings.days
        self.ration_percent = settings.ration and round(100 * settings.ration, 8)
        self.volume_m3 = float(settings.volume_m3) if math.isfinite(settings.volume_m3) else None
        for name in (*_AS_THEY_ARE, "bays", "load_first", "pack"):
            setattr(self, name, getattr(settings, name))
        self.reserve_percent, self.depot_bays = float(settings.reserve_percent) or None, {}
        self.reloads = settings.reload_min is not None
        if settings.reload_min is not None:
            self.reload_min = float(settings.reload_min)

    def settings(self, stop_min: float = 0.0) -> Settings:
        """The stop time depends on the site list too; so do the pack and the date, which are left out."""
        for name, typed in self.unread.items():
            raise InputError(
                msg("{field} is “{typed}”. Write it like 8 h, 7:30 or 450 min.", field=SHIFTS[name], typed=typed)
            )
        ration = None if self.ration_percent is None else round(self.ration_percent / 100, 10)
        return Settings(
            vehicles=self.vehicles,
            capacity=self.capacity,
            normal_min=math.inf if self.normal_min is None else self.normal_min,
            max_min=math.inf if self.max_min is None else self.max_min,
            overtime_rate=_given(self.overtime_rate, msg("Overtime rate")),
            speed_kmh=_given(self.speed_kmh, msg("Speed")),
            detour=self.detour,
            shift_ends=self.shift_ends,
            reload_min=_given(self.reload_min, msg("Reload time")) if self.reloads else None,
            departure=self.departure,
            stop_min=stop_min,
            share=Share.MOST if ration and self.share == Share.RANGE else self.share,
            ration=ration,
            days=self.days,
            volume_m3=math.inf if self.volume_m3 is None else self.volume_m3,
            bays=self.bays if self.reloads else None,
            load_first=self.load_first and self.reloads,
            reserve_percent=self.reserve_percent or 0.0,
            **{name: getattr(self, name) for name in _AS_THEY_ARE},
        )


@dataclass
class TravelForm:
    """`source` is STRAIGHT, MATRIX or the name of a road file. What belongs to the others is kept but not used."""

    source: str = STRAIGHT
    kmh: dict[str, float] = field(default_factory=dict)
    slowness: float | None = 1.0
    closures: tuple[Closure, ...] = ()
    matrix: bytes | None = None
    matrix_name: str = msg("the saved run's table")
    spare_ids: frozenset[str] = frozenset()
    matrix_options: ReadOptions = field(default_factory=ReadOptions)
    matrix_order: tuple[str, ...] = ()

    @classmethod
    def of(cls, choice: TravelChoice) -> "TravelForm":
        source = choice.road_file or (STRAIGHT if choice.matrix is None else MATRIX)
        return cls(
            source,
            dict(choice.speeds.kmh),
            choice.speeds.slowness,
            choice.closures,
            choice.matrix,
            spare_ids=choice.other_ids,
            matrix_options=choice.matrix_options,
            matrix_order=choice.matrix_order,
        )

    @property
    def road_file(self) -> str | None:
        return None if self.source in (STRAIGHT, MATRIX) else self.source

    def choice(self, other_ids: frozenset[str]) -> TravelChoice:
        if self.road_file:
            return TravelChoice(
                self.road_file,
                RoadSpeeds(dict(self.kmh), _given(self.slowness, msg("The factor on drive times"))),
                self.closures,
            )
        if self.source == STRAIGHT:
            return TravelChoice()
        if self.matrix is None:
            raise InputError(msg("Upload your table of minutes under Travel times, or choose straight lines there."))
        return TravelChoice(
            matrix=self.matrix,
            other_ids=other_ids | self.spare_ids,
            matrix_options=self.matrix_options,
            matrix_order=self.matrix_order,
        )

    def close(self, *closures: Closure) -> None:
        self.closures = tuple(dict.fromkeys([*self.closures, *closures]))

    def reopen(self, *closures: Closure | None) -> None:
        self.closures = tuple(closure for closure in self.closures if closure not in closures)


@dataclass
class Marking:
    """What the next clicks on the map `where` will mark, and the `points` so far of a line or an area."""

    where: str | None = None
    effect: Effect = Effect.CLOSED
    shape: str = "point"
    most_t: float = 3.5
    most_kmh: float = 10.0
    points: list[Point] = field(default_factory=list)

    def closure(self, name: str, kind: str, line: Line) -> Closure:
        limit = {Effect.LIGHT: self.most_t, Effect.SLOW: self.most_kmh}.get(self.effect, 0.0)
        return Closure(name, kind, (line,), self.effect, limit)

    def undo(self) -> None:
        del self.points[-1:]


@dataclass
class View:
    """What is selected in the plan. `site` may have several stops, of which `stop` is one."""

    vehicle: int | None = None
    day: int = 1
    site: str | None = None
    stop: StopKey | None = None
    colour_by_share: bool = True
    details: str = "vehicles"
    shows_front: bool = False
    """Whether the chart has one point's own plans in place of the range."""


def _given(value: float | None, name: str) -> float:
    if value is None:
        raise InputError(msg("{field} is blank. Give a number.", field=name))
    return value
