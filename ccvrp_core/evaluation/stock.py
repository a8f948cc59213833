"""What each depot holds, gives and has left."""

from collections.abc import Sequence
from typing import NamedTuple

from ..model.cargo import Goods
from ..model.plan import Route
from ..model.problem import Problem
from ..model.trips import trips_of


class Account(NamedTuple):
    """One depot's goods. Those `on_vehicles` have left it, but no stop is planned for them, or they are lost."""

    held: Goods
    given: Goods
    on_vehicles: Goods

    @property
    def left(self) -> Goods:
        """What remains. It is negative where a plan that was changed by hand takes more than there is."""
        return tuple(held - given - loaded for held, given, loaded in zip(*self, strict=True))


def spare_on_board(problem: Problem, route: Route) -> Goods:
    """What a vehicle that has left carries beyond its trip's stops. It is negative where it carries too little."""
    past = problem.shift_of(route).underway
    if past is None or past.goods is None:
        return problem.cargo.nothing
    planned = problem.cargo.total(stop.goods for stop in route.stops_ahead if stop.trip == past.trip)
    return tuple(carried - amount for carried, amount in zip(past.goods, planned, strict=True))


def accounts(problem: Problem, routes: Sequence[Route]) -> dict[str, Account]:
    total, found = problem.cargo.total, {}
    trips = [trip for route in routes for trip in trips_of(problem, route)]
    for depot in problem.depots.values():
        given = total(stop.goods for trip in trips if trip.depot == depot.id for stop in trip.stops)
        based = [route for route in routes if problem.shift_of(route).depot == depot.id]
        spare = [[max(0.0, amount) for amount in spare_on_board(problem, route)] for route in based]
        lost = [past.missing for route in based if (past := problem.shift_of(route).underway) and past.missing]
        found[depot.id] = Account(depot.stock, given, total([*spare, *lost]))
    return found
