"""What each depot holds, gives and has left. Part of the evaluator."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..model.cargo import Goods, added
from ..model.fleet import Vehicle
from ..model.plan import Route
from ..model.problem import Problem
from ..model.sites import Site


class Account(NamedTuple):
    """One depot's goods. `on_vehicles` have left it, but no stop is planned for them, or they are lost."""

    held: Goods
    given: Goods
    on_vehicles: Goods

    @property
    def left(self) -> Goods:
        """Negative where a plan that was changed by hand takes more than there is."""
        return tuple(held - given - loaded for held, given, loaded in zip(*self, strict=True))


def kinds_of_goods(problem: Problem) -> int:
    return len(problem.items) or 1


def stock_of(problem: Problem, depot: Site) -> Goods:
    return depot.stock or (math.inf,) * kinds_of_goods(problem)


def spare_on_board(problem: Problem, vehicle: Vehicle, route: Route) -> Goods:
    """What a vehicle that has left carries beyond its trip's stops; negative where it carries too little."""
    past, kinds = vehicle.underway, kinds_of_goods(problem)
    if past is None or past.goods is None:
        return (0.0,) * kinds
    planned = added((stop.goods for stop in route.stops[route.delivered_count :] if stop.trip == past.trip), kinds)
    return tuple(carried - amount for carried, amount in zip(past.goods, planned, strict=True))


def accounts(problem: Problem, routes: Sequence[Route]) -> dict[str, Account]:
    """By the depot's id."""
    kinds, found = kinds_of_goods(problem), {}
    for depot in problem.site_list.depots:
        own = [pair for pair in zip(problem.shifts, routes, strict=True) if pair[0].depot == depot.id]
        given = added((stop.goods for _, route in own for stop in route.stops), kinds)
        loaded = added(([max(0.0, spare) for spare in spare_on_board(problem, *pair)] for pair in own), kinds)
        lost = [vehicle.underway.missing for vehicle, _ in own if vehicle.underway and vehicle.underway.missing]
        loaded = added([loaded, *lost], kinds)
        found[depot.id] = Account(stock_of(problem, depot), tuple(given), tuple(loaded))
    return found
