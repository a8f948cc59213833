"""Everything that a search or the evaluator needs to know."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from .errors import InputError
from .fleet import MAX_VEHICLES, Vehicle
from .plan import Visit
from .settings import Settings
from .sites import Site, SiteList
from .travel import Travel

ROUNDING = 1e-9
"""The share by which a limit may be passed, so that 0.1 + 0.2 fits 0.3."""


def exceeds(amount: float, limit: float) -> bool:
    return amount > limit + ROUNDING * abs(limit)


@dataclass(frozen=True, eq=False)
class Problem:
    """Places, vehicles and travel times. `settings` says when shifts end and whether vehicles may reload.

    `locked` holds, by index into `vehicles`, routes that a search must keep as they are.
    """

    site_list: SiteList
    vehicles: tuple[Vehicle, ...]
    travel: Travel
    settings: Settings
    locked: Mapping[int, tuple[Visit, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not 1 <= len(self.vehicles) <= MAX_VEHICLES:
            raise InputError(f"The fleet has {len(self.vehicles):,} vehicles. Give 1 to {MAX_VEHICLES}.")
        depots = [depot.id for depot in self.site_list.depots]
        for vehicle in self.vehicles:
            if vehicle.depot not in depots:
                raise InputError(
                    f"Vehicle {vehicle.name} leaves from {vehicle.depot}, which is not a depot. "
                    f"The depots are: {', '.join(depots)}."
                )
        size = len(self.places)
        if self.travel.minutes.shape != (size, size):
            raise InputError(f"The travel times must be a table of {size} by {size}: depots first, then sites.")
        if not self.travel.minutes.min() >= 0:
            raise InputError("A travel time is negative or not a number. Use infinity where there is no road.")

    @cached_property
    def places(self) -> tuple[Site, ...]:
        return self.site_list.places

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        """The sites that need a visit."""
        return tuple(site for site in self.site_list.sites if site.demand > 0)

    @cached_property
    def index(self) -> dict[str, int]:
        """The row of the travel matrix for each id."""
        return {place.id: row for row, place in enumerate(self.places)}

    @cached_property
    def weighted(self) -> bool:
        """Whether priorities make the total wait differ from the plain sum of waits."""
        return any(site.priority != 1 for site in self.sites)

    def place(self, id_: str) -> Site:
        return self.places[self.index[id_]]

    def drive_min(self, vehicle: Vehicle, origin: str, target: str) -> float:
        return self.travel.minutes.item(self.index[origin], self.index[target]) / vehicle.speed_factor
