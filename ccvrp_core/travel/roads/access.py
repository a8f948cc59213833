"""Who may and who can pass, by OpenStreetMap's tags for access and for size. docs/roads-and-maps.md has the rules."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...language import msg
from ...model.fleet import RoutingProfile
from ...model.travel import Note
from . import measures

Tags = Mapping[str, str]

LIGHT_T = 3.5
"""Above this a vehicle is a heavy goods vehicle; so is one whose weight is not known."""
_HEAVY, _LIGHT = "hgv", "goods"
ALLOWED = {"yes", "permissive", "destination", "delivery", "designated", "official", "customers", "discouraged"}
BARRED = {"no", "private", "agricultural", "forestry", "military", "bus", "psv", "emergency", "permit", "restricted"}
LOW_CLEARANCE = Note("a low clearance that is not measured")  # untranslated
_HEIGHTS = "maxheight", "maxheight:physical"
_LIMITS = (
    ("weight_t", measures.tonnes, ("maxweight", "maxweightrating", "maxgcweight")),
    ("height_m", measures.metres, _HEIGHTS),
    ("width_m", measures.metres, ("maxwidth", "maxwidth:physical")),
)
_NOTES = {
    "weight_t": "a weight limit of {value} t",
    "height_m": "a height limit of {value} m",
    "width_m": "a width limit of {value} m",
}  # untranslated
"""Runs store a note by its wording, and present/directions.py translates it."""
_FOR_DELIVERIES = "a weight limit of {value} t, except for deliveries"  # untranslated
SIZES = {field.partition("_")[0]: (field, read) for field, read, _ in _LIMITS}
"""By its name in a condition, the field of a build and how to read a value."""
_RATINGS = "maxweightrating", "maxgcweight"
"""These limit what a vehicle is licensed for, and not what the road bears."""
_ONLY_NAMED = {
    "maxaxleload": ("a limit on axle load of {value} t", measures.tonnes),
    "maxlength": ("a limit on length of {value} m", measures.metres),
}  # untranslated
LIMIT_KEYS = {
    *_ONLY_NAMED,
    *(key + mode for *_, keys in _LIMITS for key in keys for mode in ("", f":{_HEAVY}", f":{_LIGHT}")),
}
"""Those that set a limit in both directions."""


class Driver(NamedTuple):
    """A kind of vehicle, and whether it is exempt from legal bans."""

    build: RoutingProfile = RoutingProfile()
    emergency: bool = False

    @property
    def is_heavy(self) -> bool:
        return (self.build.weight_t or math.inf) > LIGHT_T

    @property
    def modes(self) -> tuple[str, ...]:
        """OpenStreetMap's names for it, the most specific first."""
        return (*((_HEAVY,) if self.is_heavy else (_LIGHT, "motorcar")), "motor_vehicle", "vehicle")


class Limit(NamedTuple):
    """An `obstacle` to a vehicle that is known to be too large, or else a `note` that its driver must be told."""

    note: Note | None = None
    obstacle: str = ""


def permission(tags: Tags, driver: Driver, direction: str = "") -> bool | None:
    """By the most specific tag that decides, or None where none does. A ban on cars or vans holds for lorries too."""
    for mode in (*driver.modes[:1], "goods", "motorcar", *driver.modes[1:], "access"):
        for key in (f"{mode}:{direction}", mode):
            values = {value.strip() for value in tags.get(key, "").split(";")}
            if values <= BARRED:
                return False
            if values & ALLOWED and (mode in driver.modes or mode == "access"):
                return True
    return None


def is_exempt(tags: Tags, driver: Driver) -> bool:
    return driver.emergency and tags.get("emergency") != "no"


def is_for_emergencies(tags: Tags) -> bool:
    return tags.get("emergency") in ALLOWED or "emergency" in (
        tags.get(key) for key in ("access", "motor_vehicle", "vehicle")
    )


def has_height_limit(tags: Tags, driver: Driver) -> bool:
    keys = (key + mode for key in _HEIGHTS for mode in ("", f":{driver.modes[0]}"))
    return any(math.isfinite(measures.metres(tags.get(key, ""))) for key in keys)


def limits(tags: Tags, driver: Driver, direction: str = "") -> Iterator[Limit]:
    endings = ["", f":{direction}", *(f":{mode}{way}" for mode in driver.modes[:1] for way in ("", f":{direction}"))]
    for field, read, keys in _LIMITS:
        binding = [key for key in keys if not (driver.emergency and key in _RATINGS)]
        values = [(read(tags[key + ending]), key) for key in binding for ending in endings if key + ending in tags]
        most, key = min(values, default=(math.inf, ""))
        size = getattr(driver.build, field)
        if math.isfinite(most) and (size is None or size > most * (1 + 1e-9)):
            if _spares_deliveries(tags, key):
                yield Limit(Note(_FOR_DELIVERIES, f"{most:.3g}"))
            elif size is None:
                yield Limit(Note(_NOTES[field], f"{most:.3g}"))
            else:
                yield Limit(obstacle=_obstacle(field, most))
    if tags.get("maxheight") == "below_default":
        yield Limit(LOW_CLEARANCE)
    if driver.build.width_m and (width := measures.metres(tags.get("width", ""))) < driver.build.width_m:
        yield Limit(obstacle=msg("a road {value:.3g} m wide", value=width))
    for key, (wording, read) in _ONLY_NAMED.items():
        if driver.is_heavy and math.isfinite(most := read(tags.get(key, ""))):
            yield Limit(Note(wording, f"{most:.3g}"))


def _obstacle(field: str, most: float) -> str:
    return {
        "weight_t": msg("a weight limit of {value:.3g} t", value=most),
        "height_m": msg("a height limit of {value:.3g} m", value=most),
        "width_m": msg("a width limit of {value:.3g} m", value=most),
    }[field]


def _spares_deliveries(tags: Tags, key: str) -> bool:
    """A bridge bears no more for that."""
    condition = tags.get(f"{key}:conditional", "")
    is_waived = condition.startswith("none") and ("delivery" in condition or "destination" in condition)
    return is_waived and key.startswith("maxweight") and tags.get("bridge", "no") == "no"
