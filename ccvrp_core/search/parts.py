"""Cutting the demand that is still open into deliveries that a vehicle can carry."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..model.fleet import Vehicle
from ..model.plan import Itinerary, Visit
from ..model.problem import ROUNDING, Problem, exceeds
from ..model.reach import out_of_reach

MAX_PARTS = 30_000


def open_demand(problem: Problem, planned: Sequence[Visit]) -> dict[str, float]:
    """By site id, what is not delivered, on a locked route, among `planned` or provably out of reach."""
    given: dict[str, float] = defaultdict(float)
    done = [stop for vehicle in problem.vehicles if vehicle.underway for stop in vehicle.underway.stops]
    locked = [visit for visits in problem.locked.values() for visit in visits]
    for deliveries in (done, locked, planned):
        for delivery in deliveries:
            given[delivery.site] += delivery.quantity
    hopeless = out_of_reach(problem)
    return {
        site.id: site.demand - given[site.id]
        for site in problem.sites
        if site.id not in hopeless and exceeds(site.demand, given[site.id])
    }


def cut(
    problem: Problem, vehicles: Sequence[Vehicle], demand: dict[str, float], planned: Itinerary = ()
) -> list[Visit]:
    """Cut each demand into loads of the largest vehicle, and those into loads of the smallest.

    Parts that end up side by side are joined again. Where a few very small vehicles would make too many parts, the next
    larger one sets their size. `planned` holds what each vehicle is to carry already.
    """
    if problem.settings.reload_min is None:  # No site can get more than all the vehicles hold.
        fleet = sum(vehicle.first_load for vehicle in vehicles) + max(vehicle.capacity for vehicle in vehicles)
        demand = {site: min(quantity, fleet) for site, quantity in demand.items()}
    sizes = sorted({vehicle.capacity for vehicle in vehicles})

    def count(size: float) -> int:
        return sum(math.ceil(quantity / size) for quantity in demand.values())

    largest = sizes[-1]
    if count(largest) > MAX_PARTS:
        raise InputError(
            f"The demand comes to {count(largest):,} deliveries at a capacity of {largest:g} "
            f"{problem.site_list.unit}; one solve takes at most {MAX_PARTS:,}. "
            "Check that demand and capacity are in the same unit, or plan for fewer sites."
        )

    def worth_cutting_for(size: float) -> bool:
        share = sum(v.capacity for v in vehicles if v.capacity <= size) / sum(v.capacity for v in vehicles)
        return count(size) <= (MAX_PARTS if share >= 0.1 else min(MAX_PARTS, 2 * count(largest) + 100))

    smallest = next(filter(worth_cutting_for, sizes))
    parts = [
        Visit(site, part)
        for site, quantity in demand.items()
        for load in _loads(quantity, largest)
        for part in _loads(load, smallest)
    ]
    if problem.settings.reload_min is not None or not any(
        exceeds(problem.place(site).demand, sizes[0]) for site in demand
    ):
        return parts
    taken = [sum(visit.quantity for visit in visits) for visits in planned] or [0.0] * len(vehicles)
    return _fitted(problem, parts, np.array([vehicle.first_load for vehicle in vehicles], float) - taken, sizes[0])


def _fitted(problem: Problem, parts: list[Visit], rooms: NDArray[np.float64], smallest: float) -> list[Visit]:
    """Load the parts on trial. A part of a large site that then fits nowhere is cut to the room that is left."""

    def divisible(part: Visit) -> bool:
        return exceeds(problem.place(part.site).demand, smallest)

    fitted, crumb = [], 1e-6 * smallest
    for part in sorted(parts, key=lambda p: (-problem.place(p.site).priority, divisible(p), -p.quantity)):
        left = part.quantity
        while divisible(part) and crumb < rooms.max() < left - crumb:
            fitted.append(Visit(part.site, float(rooms.max())))
            left, rooms[rooms.argmax()] = left - fitted[-1].quantity, 0.0
        if (fits := rooms >= left - crumb).any():
            rooms[np.where(fits, rooms, np.inf).argmin()] -= left
        fitted.append(Visit(part.site, left))
    return fitted


def _loads(quantity: float, size: float) -> Iterator[float]:
    full = max(0, math.ceil(quantity / size * (1 - ROUNDING / 4)) - 1)
    yield from [size] * full
    yield quantity - full * size
