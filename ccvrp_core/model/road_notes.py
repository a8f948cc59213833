"""What a vehicle meets on a road, as kinds with values: the notes for its driver, and the obstacles that stop it."""

from collections.abc import Callable
from enum import StrEnum, auto
from typing import Any

from ..language import Message, msg


class NoteKind(StrEnum):
    """Saved runs hold these names in lower case, so renaming one needs a migration."""

    WEIGHT_LIMIT = auto()
    WEIGHT_LIMIT_BUT_DELIVERIES = auto()
    HEIGHT_LIMIT = auto()
    WIDTH_LIMIT = auto()
    AXLE_LOAD_LIMIT = auto()
    LENGTH_LIMIT = auto()
    LOW_CLEARANCE = auto()
    NARROW_ROAD = auto()
    FERRY = auto()
    RESTRICTED_FERRY = auto()
    RESTRICTED_ROAD = auto()
    VERY_ROUGH = auto()
    FORD = auto()
    FOUR_WHEEL_DRIVE_ADVISED = auto()
    FOUR_WHEEL_DRIVE_ONLY = auto()
    BAN = auto()
    ONE_WAY = auto()
    IMPASSABLE_ROAD = auto()
    IMPASSABLE_SPOT = auto()
    BARRIER = auto()
    LOCKED_BARRIER = auto()
    CLOSED_BARRIER = auto()
    EMERGENCY_KEY = auto()
    TEXT = auto()
    """A saved run's note whose kind is not known. Its value is the stored text."""


def _barrier(barrier_type: str, gate: str, untyped: str, other: str) -> str:
    """Choose a barrier's wording by its type, as OpenStreetMap's `barrier` tag gives it."""
    return {"gate": gate, "yes": untyped}.get(barrier_type, other)


_WORDS: dict[NoteKind, Callable[[Any], str]] = {
    NoteKind.WEIGHT_LIMIT: lambda t: msg("a weight limit of {value:.3g} t", value=t),
    NoteKind.WEIGHT_LIMIT_BUT_DELIVERIES: lambda t: msg(
        "a weight limit of {value:.3g} t, except for deliveries", value=t
    ),
    NoteKind.HEIGHT_LIMIT: lambda m: msg("a height limit of {value:.3g} m", value=m),
    NoteKind.WIDTH_LIMIT: lambda m: msg("a width limit of {value:.3g} m", value=m),
    NoteKind.AXLE_LOAD_LIMIT: lambda t: msg("a limit on axle load of {value:.3g} t", value=t),
    NoteKind.LENGTH_LIMIT: lambda m: msg("a limit on length of {value:.3g} m", value=m),
    NoteKind.LOW_CLEARANCE: lambda _: msg("a low clearance that is not measured"),
    NoteKind.NARROW_ROAD: lambda m: msg("a road {value:.3g} m wide", value=m),
    NoteKind.FERRY: lambda wait_min: msg("a ferry, with {value:g} min counted for the wait", value=wait_min),
    NoteKind.RESTRICTED_FERRY: lambda _: msg("a ferry that is closed to other traffic"),
    NoteKind.RESTRICTED_ROAD: lambda _: msg("a road that is closed to other traffic"),
    NoteKind.VERY_ROUGH: lambda _: msg("a very rough road"),
    NoteKind.FORD: lambda _: msg("a ford"),
    NoteKind.FOUR_WHEEL_DRIVE_ADVISED: lambda _: msg("a road where four-wheel drive is advised"),
    NoteKind.FOUR_WHEEL_DRIVE_ONLY: lambda _: msg("a road for four-wheel drive only"),
    NoteKind.BAN: lambda _: msg("a ban on such vehicles"),
    NoteKind.ONE_WAY: lambda _: msg("a one-way road"),
    NoteKind.IMPASSABLE_ROAD: lambda _: msg("a road that is mapped as impassable"),
    NoteKind.IMPASSABLE_SPOT: lambda _: msg("a spot that is mapped as impassable"),
    NoteKind.BARRIER: lambda name: _barrier(
        name, msg("a gate"), msg("a barrier"), msg("a barrier ({value})", value=name)
    ),
    NoteKind.LOCKED_BARRIER: lambda name: _barrier(
        name, msg("a locked gate"), msg("a locked barrier"), msg("a locked barrier ({value})", value=name)
    ),
    NoteKind.CLOSED_BARRIER: lambda name: _barrier(
        name,
        msg("a gate that is closed to such vehicles"),
        msg("a barrier that is closed to such vehicles"),
        msg("a barrier ({value}) that is closed to such vehicles", value=name),
    ),
    NoteKind.EMERGENCY_KEY: lambda _: msg("a locked barrier, which needs the emergency services’ key"),
    NoteKind.TEXT: lambda text: msg("{text}", text=text),
}
_SIZE_LIMITS = NoteKind.WEIGHT_LIMIT, NoteKind.WEIGHT_LIMIT_BUT_DELIVERIES, NoteKind.HEIGHT_LIMIT, NoteKind.WIDTH_LIMIT


class Note(Message):
    """One thing on a road. Like any message it is its English text, and is translated where it is shown.

    `value` is a limit in tonnes or metres, a ferry's wait in minutes, or a barrier's type. `where` gives the road's
    name and a position, once the note lies on a course.
    """

    kind: NoteKind
    value: float | str
    where: str

    def __new__(cls, kind: NoteKind, value: float | str = "", where: str = "") -> "Note":
        words = _WORDS[kind](value)
        if where:
            words = msg("{note} ({place})", note=words, place=where)
        note = super().__new__(cls, words)
        vars(note).update(vars(words), kind=kind, value=value, where=where)
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return Note, (self.kind, self.value, self.where)

    def at(self, where: str) -> "Note":
        return Note(self.kind, self.value, where)

    @property
    def is_size_limit(self) -> bool:
        """Whether it limits weight, height or width, which are the sizes that a fleet can state."""
        return self.kind in _SIZE_LIMITS
