"""A trip's load and its stops' quantities as they are shown: rounded together, so that they still add up."""

import itertools
import math
from typing import NamedTuple

from ..model.plan import Route, Stop
from ..model.problem import Problem, exceeds
from ..model.rounding import apportioned, places_for, rounded_beside, rounded_quantity
from ..model.trips import Trip, trips_of

_MOST_OFF = 0.02
"""The share by which rounding may change what a site is handed."""


class ShownLoad(NamedTuple):
    total: float
    stops: list[float]
    places: int


def shown_load(problem: Problem, route: Route, trip: Trip) -> ShownLoad:
    """Round a trip to the places that its load deserves, or to more if a small stop needs them.

    The total is above the vehicle's capacity only if the load is. Packs are counted, so they are not rounded.
    """
    exact, capacity = [stop.quantity for stop in trip.stops], problem.shift_of(route).capacity
    if problem.settings.pack:
        return ShownLoad(trip.load, exact, problem.decimals)
    for places in itertools.count(places_for(trip.load, problem.site_list.unit)):
        total = rounded_beside(trip.load, capacity, places)
        stops = apportioned(exact, total, places)
        if all(_is_near(problem, *pair) for pair in zip(stops, exact, strict=True)):
            break
    return ShownLoad(total, stops, places)


def _is_near(problem: Problem, shown: float, exact: float) -> bool:
    """Items are handed over by their counts, so their weight need only not read as nothing."""
    return bool(shown) == bool(exact) if problem.items else abs(shown - exact) <= _MOST_OFF * exact


def stop_quantities(problem: Problem, route: Route) -> dict[int, float]:
    """Each stop's quantity, by its number. After a replan, those ahead add up to what is still on board for them."""
    trips = trips_of(problem, route) + (trips_of(problem, route, only_ahead=True) if route.delivered_count else [])
    return {
        number: quantity
        for trip in trips
        for number, quantity in enumerate(shown_load(problem, route, trip).stops, trip.first)
    }


def route_load(problem: Problem, route: Route) -> float:
    """What a vehicle carries in all. With one trip, or an overload, it is what its sheet says."""
    trips, capacity = trips_of(problem, route), problem.shift_of(route).capacity
    if len(trips) == 1 or any(exceeds(trip.load, capacity) for trip in trips):
        return math.fsum(shown_load(problem, route, trip).total for trip in trips)
    return rounded_quantity(route.load, problem.site_list.unit)


def other_need(problem: Problem, stop: Stop, shown: float) -> float | None:
    """The need to name beside a stop's `shown` quantity, or None if the stop brings all of it, to the last digit."""
    demand = problem.place(stop.site).demand
    if math.isclose(stop.quantity, demand):
        return None
    need = demand if problem.settings.pack else rounded_quantity(demand, problem.site_list.unit)
    return need if (need > shown if demand > stop.quantity else need < shown) else None
