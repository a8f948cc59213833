"""Everything that a search or the evaluator needs to know."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from .checks import as_tuple, check_numbers, check_type
from .errors import InputError
from .fleet import MAX_VEHICLES, Vehicle
from .plan import Itinerary, Plan, Visit
from .precision import decimals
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
        for name, kind in (("site_list", SiteList), ("travel", Travel), ("settings", Settings), ("locked", Mapping)):
            check_type(name, getattr(self, name), kind)
        object.__setattr__(self, "vehicles", as_tuple("vehicles", self.vehicles, Vehicle))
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
        if strays := [k for k in self.locked if k not in range(len(self.vehicles))]:
            raise InputError(f"locked names route {strays[0]!r}. Give indices from 0 to {len(self.vehicles) - 1}.")

    def checked(self, name: str, itinerary: Itinerary) -> list[tuple[Visit, ...]]:
        """Routes that came as the argument `name`, with an empty one for each vehicle that they leave out."""
        check_type(name, itinerary, Iterable, "a list of visits for each vehicle, such as plan.itinerary")
        routes = [as_tuple(f"{name}[{k}]", visits, Visit) for k, visits in enumerate(itinerary)]
        if len(routes) > len(self.vehicles):
            raise InputError(f"{name} has {len(routes)} routes for {len(self.vehicles)} vehicles. Give one each.")
        for k, visits in enumerate(routes):
            for visit in visits:
                check_numbers(visit, "quantity", whose=f"{name}[{k}]: ")
                needed = visit.site in self.index and self.place(visit.site).demand > 0
                if not needed or not 0 < visit.quantity < math.inf:
                    raise InputError(
                        f"{name}[{k}] brings {visit.quantity:g} to {visit.site}. "
                        "Name a site with a demand, and a quantity above 0."
                    )
        return routes + [()] * (len(self.vehicles) - len(routes))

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

    @cached_property
    def demand(self) -> float:
        return math.fsum(site.demand for site in self.sites)

    @cached_property
    def decimals(self) -> int:
        """The decimal places that a quantity may have."""
        return decimals([site.demand for site in self.sites], [vehicle.capacity for vehicle in self.vehicles])

    @cached_property
    def has_people(self) -> bool:
        return any(site.people for site in self.sites)

    @cached_property
    def counts_people(self) -> bool:
        """Whether each site's wait counts once for every person there."""
        return any(site.own_priority is not None for site in self.sites)

    def place(self, id_: str) -> Site:
        return self.places[self.index[id_]]

    def stay_min(self, site: Site, quantity: float) -> float:
        """How long a stop takes: the stop time, and the quantity's share of the site's unloading time."""
        return self.settings.stop_min + site.unload_min * (quantity / site.demand)

    def drive_min(self, vehicle: Vehicle, origin: str, target: str) -> float:
        return self.travel.minutes.item(self.index[origin], self.index[target]) / vehicle.speed_factor


def problem_of(problem: Problem, plan: Plan) -> Problem:
    """The problem by which a plan is exported, once both arguments have been checked."""
    check_type("problem", problem, Problem, "a Problem, from make_problem")
    check_type("plan", plan, Plan, "a Plan, such as front.plans[0]")
    sites = {stop.site for route in plan.routes for stop in route.stops}
    if len(plan.routes) != len(problem.vehicles) or not sites <= problem.index.keys():
        raise InputError("plan belongs to another problem. Give the problem that it was solved or evaluated for.")
    return problem
