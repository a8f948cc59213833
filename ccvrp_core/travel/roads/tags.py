"""What OpenStreetMap's tags mean for a relief truck. The rules follow the OSM wiki's Key:oneway and Key:access."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.errors import InputError

CLASS_KMH = {
    "motorway": 80.0,
    "trunk": 65.0,
    "primary": 55.0,
    "secondary": 45.0,
    "tertiary": 35.0,
    "unclassified": 25.0,
    "residential": 20.0,
    "service": 12.0,
    "track": 12.0,
}
"""From the most important to the least. These speeds are the project's own planning figures."""
SURFACE_KMH = {"paved": 100.0, "gravel": 35.0, "earth": 20.0}
"""The most that a surface allows, whatever the class."""
OFF_ROAD = "off road"
USUAL_KMH = CLASS_KMH | SURFACE_KMH | {OFF_ROAD: 5.0}

_CLASSES = {name: k for k, name in enumerate(CLASS_KMH)}
_CLASSES |= {f"{name}_link": _CLASSES[name] for name in ("motorway", "trunk", "primary", "secondary", "tertiary")}
_CLASSES |= {"road": _CLASSES["unclassified"], "living_street": _CLASSES["service"]}
_SURFACES = {
    **dict.fromkeys(("unpaved", "compacted", "gravel", "fine_gravel", "pebblestone", "cobblestone", "rock"), 1),
    **dict.fromkeys(("dirt", "earth", "ground", "grass", "mud", "sand", "clay"), 2),
}
_ACCESS_KEYS = ("hgv", "motor_vehicle", "vehicle", "access")
"""The most specific key that a way has decides."""
_BARRED = {"no", "private", "agricultural", "forestry", "military", "bus", "psv"}


class Road(NamedTuple):
    """`kind` and `surface` index CLASS_KMH and SURFACE_KMH. Directions are along the way as it is drawn."""

    kind: int
    surface: int
    forward: bool
    backward: bool
    limit_kmh: float
    roadside: bool
    """Whether a site could lie beside it: not in a tunnel or on a motorway."""


@dataclass(frozen=True)
class RoadSpeeds:
    """`kmh` replaces any of the usual speeds. `slowness` multiplies every time: 1.5 is half as long again."""

    kmh: Mapping[str, float] = field(default_factory=dict)
    slowness: float = 1.0

    def __post_init__(self) -> None:
        for name, speed in self.kmh.items():
            if name not in USUAL_KMH:
                raise InputError(f"There is no kind of road “{name}”. Choose from: {', '.join(USUAL_KMH)}.")
            if not 0.5 <= speed <= 200:
                raise InputError(f"The speed on {name} is {speed:g} km/h. Give 0.5 to 200.")
        if not 0.5 <= self.slowness <= 20:
            raise InputError(f"Slowness is {self.slowness:g}. Give 0.5 to 20; 1 is an ordinary day.")

    def of(self, name: str) -> float:
        return self.kmh.get(name, USUAL_KMH[name])


def read_road(tags: Mapping[str, str]) -> Road | None:
    """None for a way that a truck cannot or may not use."""
    kind = _CLASSES.get(tags.get("highway", ""))
    if kind is None or tags.get("area") == "yes" or tags.get("smoothness") == "impassable":
        return None
    access = next((tags[key] for key in _ACCESS_KEYS if key in tags), "yes")
    if {value.strip() for value in access.split(";")} <= _BARRED:
        return None
    implied = tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular")
    keys = ("oneway:hgv", "oneway:motor_vehicle", "oneway")
    oneway = next((tags[key] for key in keys if key in tags), "yes" if implied else "no")
    if oneway == "reversible":  # Its direction depends on the hour.
        return None
    forward, backward = oneway not in ("-1", "reverse"), oneway not in ("yes", "true", "1")
    surface, roadside = _SURFACES.get(tags.get("surface", ""), 0), kind > 0 and tags.get("tunnel") != "yes"
    return Road(kind, surface, forward, backward, _limit(tags.get("maxspeed", "")), roadside)


def _limit(text: str) -> float:
    found = re.fullmatch(r"([1-9]\d{0,2})(?: ?(mph)| ?km/h)?", text)
    return int(found[1]) * (1.609344 if found[2] else 1) if found else math.inf
