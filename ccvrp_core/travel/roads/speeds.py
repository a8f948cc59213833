"""How fast a relief truck goes, and what junctions cost it. These are the project's own planning figures."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...language import msg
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
"""The speed on each class of road. The order, from the most important class to the least, gives their ranks."""
VERY_ROUGH = "very rough"  # untranslated
SURFACE_KMH = {"paved": 100.0, "gravel": 35.0, "earth": 20.0, "rough": 12.0, VERY_ROUGH: 5.0}
"""The most that a surface allows, whatever the class."""
OFF_ROAD, FERRY = "off road", "ferry"  # untranslated
USUAL_KMH = CLASS_KMH | SURFACE_KMH | {OFF_ROAD: 5.0, FERRY: 10.0}

JUNCTION_S, GIVING_WAY_S = 0.5, 2.0
"""The seconds lost at any junction, and those added where a more important road meets it."""
RIGHT_ANGLE_S, U_TURN_S = 5.0, 40.0
SIGNAL_S, GATE_S, FORD_S = 5.0, 30.0, 60.0
"""A crossing often has several signals on the map, each of which counts."""
FERRY_WAIT_MIN = 30.0
"""The wait for a ferry whose interval the map does not give. Otherwise the wait is half the interval."""


@dataclass(frozen=True)
class RoadSpeeds:
    """`kmh` replaces any of the usual speeds. `slowness` multiplies every time: 1.5 is half as long again.

    `junctions` multiplies the time lost at junctions, turns and signals.
    """

    kmh: Mapping[str, float] = field(default_factory=dict)
    slowness: float = 1.0
    junctions: float = 1.0

    def __post_init__(self) -> None:
        for name, speed in self.kmh.items():
            if name not in USUAL_KMH:
                message = msg(
                    "There is no kind of road “{name}”. Choose from: {kinds}.", name=name, kinds=", ".join(USUAL_KMH)
                )
                raise InputError(message)
            if not 0.5 <= speed <= 200:
                raise InputError(msg("The speed on {kind} is {speed:g} km/h. Give 0.5 to 200.", kind=name, speed=speed))
        if not 0.5 <= self.slowness <= 20:
            message = msg(
                "Drive times are multiplied by {slowness:g} (slowness). Give 0.5 to 20; 1 is an ordinary day.",
                slowness=self.slowness,
            )
            raise InputError(message)
        if not 0 <= self.junctions <= 20:
            message = msg(
                "The factor for junctions is {junctions:g}. Give 0 to 20; 1 is an ordinary day.",
                junctions=self.junctions,
            )
            raise InputError(message)

    def of(self, name: str) -> float:
        return self.kmh.get(name, USUAL_KMH[name])
