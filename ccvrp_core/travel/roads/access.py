"""Who may and who can pass, by OpenStreetMap's tags for access and for size. docs/roads-and-maps.md has the rules."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ...model.fleet import RoutingProfile
from ...model.road_notes import Note, NoteKind
from . import measures

Tags = Mapping[str, str]

LIGHT_T = 3.5
"""A vehicle above this weight is a heavy goods vehicle, and so is one whose weight is not known."""
_HEAVY, _LIGHT = "hgv", "goods"
ALLOWED = {"yes", "permissive", "destination", "delivery", "designated", "official", "customers", "discouraged"}
BARRED = {"no", "private", "agricultural", "forestry", "military", "bus", "psv", "emergency", "permit", "restricted"}
_HEIGHTS = "maxheight", "maxheight:physical"
_LIMITS = (
    (NoteKind.WEIGHT_LIMIT, "weight_t", measures.tonnes, ("maxweight", "maxweightrating", "maxgcweight")),
    (NoteKind.HEIGHT_LIMIT, "height_m", measures.metres, _HEIGHTS),
    (NoteKind.WIDTH_LIMIT, "width_m", measures.metres, ("maxwidth", "maxwidth:physical")),
)
SIZES = {field.partition("_")[0]: (field, read) for _, field, read, _ in _LIMITS}
"""For each size that a conditional tag can name: the routing profile's field, and the reader of its values."""
_RATINGS = "maxweightrating", "maxgcweight"
"""These keys limit what a vehicle is licensed for, and not what the road bears."""
_ONLY_NAMED = {
    "maxaxleload": (NoteKind.AXLE_LOAD_LIMIT, measures.tonnes),
    "maxlength": (NoteKind.LENGTH_LIMIT, measures.metres),
}
LIMIT_KEYS = {
    *_ONLY_NAMED,
    *(key + mode for *_, keys in _LIMITS for key in keys for mode in ("", f":{_HEAVY}", f":{_LIGHT}")),
}
"""The keys that set a limit in both directions."""


class Driver(NamedTuple):
    """A routing profile, and whether the vehicle is exempt from legal bans."""

    profile: RoutingProfile = RoutingProfile()
    emergency: bool = False

    @property
    def is_heavy(self) -> bool:
        return (self.profile.weight_t or math.inf) > LIGHT_T

    @property
    def modes(self) -> tuple[str, ...]:
        """OpenStreetMap's names for such a vehicle, the most specific first."""
        return (*((_HEAVY,) if self.is_heavy else (_LIGHT, "motorcar")), "motor_vehicle", "vehicle")


def permission(tags: Tags, driver: Driver, direction: str = "") -> bool | None:
    """Return what the most specific access tag says, or None if none does. A ban on cars or vans binds lorries too."""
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


def limits(tags: Tags, driver: Driver, direction: str = "") -> tuple[list[Note], Note | None]:
    """Return the limits that the driver must be told of, and the first that the vehicle is known to exceed."""
    notes, obstacles = [], []
    endings = ["", f":{direction}", *(f":{mode}{way}" for mode in driver.modes[:1] for way in ("", f":{direction}"))]
    for kind, field, read, keys in _LIMITS:
        binding = [key for key in keys if not (driver.emergency and key in _RATINGS)]
        values = [(read(tags[key + ending]), key) for key in binding for ending in endings if key + ending in tags]
        most, key = min(values, default=(math.inf, ""))
        size = getattr(driver.profile, field)
        if math.isfinite(most) and (size is None or size > most * (1 + 1e-9)):
            if _spares_deliveries(tags, key):
                notes.append(Note(NoteKind.WEIGHT_LIMIT_BUT_DELIVERIES, most))
            elif size is None:
                notes.append(Note(kind, most))
            else:
                obstacles.append(Note(kind, most))
    if tags.get("maxheight") == "below_default":
        notes.append(Note(NoteKind.LOW_CLEARANCE))
    if driver.profile.width_m and (width := measures.metres(tags.get("width", ""))) < driver.profile.width_m:
        obstacles.append(Note(NoteKind.NARROW_ROAD, width))
    for key, (kind, read) in _ONLY_NAMED.items():
        if driver.is_heavy and math.isfinite(most := read(tags.get(key, ""))):
            notes.append(Note(kind, most))
    return notes, next(iter(obstacles), None)


def _spares_deliveries(tags: Tags, key: str) -> bool:
    """Whether a weight limit is waived for deliveries. On a bridge it never is, since the bridge bears no more."""
    condition = tags.get(f"{key}:conditional", "")
    is_waived = condition.startswith("none") and ("delivery" in condition or "destination" in condition)
    return is_waived and key.startswith("maxweight") and tags.get("bridge", "no") == "no"
