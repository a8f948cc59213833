"""The places of an operation."""

import math
from collections import Counter
from dataclasses import dataclass

from .checks import as_tuple, check_numbers
from .errors import InputError

MAX_SITES = 10_000
LARGEST_NUMBER = 1e12
"""No quantity, weight or coordinate may pass this, so that sums and products stay finite."""

Point = tuple[float, float]
"""East, then north: longitude and latitude in degrees, or x and y in km."""


@dataclass(frozen=True, slots=True)
class Site:
    """A place that needs supplies, or a depot. On the globe, `x` is the longitude and `y` the latitude.

    `priority` weighs the site's wait. Where people are counted it is `own_priority` times their number.
    """

    id: str
    x: float
    y: float
    demand: float = 0.0
    unload_min: float = 0.0
    name: str = ""
    people: float | None = None
    priority: float = 1.0
    deadline_min: float = math.inf
    own_priority: float | None = None

    def __post_init__(self) -> None:
        check_numbers(self, "x", "y", "demand", "unload_min", "priority", "deadline_min", whose=f"Site {self.id}: ")
        check_numbers(self, "people", "own_priority", whose=f"Site {self.id}: ", optional=True)
        if not (abs(self.x) <= LARGEST_NUMBER and abs(self.y) <= LARGEST_NUMBER):
            raise InputError(f"Site {self.id} is at ({self.x}, {self.y}). Give it a real position.")
        for field in ("demand", "unload_min", "priority", "people", "own_priority"):
            if not 0 <= (getattr(self, field) or 0) <= LARGEST_NUMBER:
                raise InputError(f"Site {self.id} has {field} {getattr(self, field)}. Give a number of 0 or more.")
        if not self.deadline_min >= 0:
            raise InputError(f"Site {self.id} has deadline_min {self.deadline_min}. Give a number of 0 or more.")

    @property
    def share_priority(self) -> float:
        """The site's claim in a shortage, which counting people never changes."""
        return self.priority if self.own_priority is None else self.own_priority

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def point(self) -> Point:
        return self.x, self.y


@dataclass(frozen=True)
class SiteList:
    """Depots and sites with distinct ids. `unit` names what demands and capacities are counted in.

    In a list that is not `placed`, the positions mean nothing: it has no map, and needs its own travel times.
    """

    depots: tuple[Site, ...]
    sites: tuple[Site, ...]
    geographic: bool
    unit: str = "units"
    placed: bool = True

    def __post_init__(self) -> None:
        for field in ("depots", "sites"):
            object.__setattr__(self, field, as_tuple(field, getattr(self, field), Site))
        for place in self.places if self.geographic else ():
            if abs(place.y) > 90 or abs(place.x) > 360:
                raise InputError(
                    f"Site {place.label} has longitude (x) {place.x:g} and latitude (y) {place.y:g}. "
                    "Give a longitude from -180 to 180 and a latitude from -90 to 90; they may be swapped."
                )
        if not self.depots:
            raise InputError("There is no depot. Name the place that the vehicles leave from.")
        repeated = [id_ for id_, count in Counter(place.id for place in self.places).items() if count > 1]
        if repeated:
            raise InputError(f"The id {repeated[0]} is used twice. Give every site and depot its own id.")

    @property
    def places(self) -> tuple[Site, ...]:
        """Depots, then sites: the order of a travel matrix's rows and columns."""
        return self.depots + self.sites
