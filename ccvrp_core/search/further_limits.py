"""Building the kernels' arrays for volume, stock, opening hours and access."""

import math

import numpy as np

from ..jit.records import blank, filled
from ..model.sites import DAY_MIN
from .kernels import layout
from .kernels.layout import CHOSEN, Limits, Tally
from .residual import LEEWAY, ResidualInstance
from .timetables import new_timetable, timetable_parts


def new_limits(residual: ResidualInstance) -> Limits:
    problem, supplies, sites, fleet = residual.problem, residual.supplies, residual.sites, residual.vehicles
    kinds = {vehicle.known_as & problem.named_kinds: vehicle for vehicle in fleet}
    capacity = residual.units_down([vehicle.capacity for vehicle in fleet])
    m3 = np.array([vehicle.volume_m3 if problem.items else math.inf for vehicle in fleet], dtype=float)
    return Limits(
        goods=filled(layout.Good, supplies.count, weight=supplies.weight, m3=supplies.m3),
        wanted=np.ascontiguousarray(residual.wanted_units),
        stock=supplies.stock,
        vehicles=filled(
            layout.VehicleLimits,
            len(fleet),
            capacity=capacity,
            m3=m3 * LEEWAY,
            overload_a_m3=capacity / m3,
            first_source=supplies.first_source,
            source=supplies.source,
            access=[list(kinds).index(vehicle.known_as & problem.named_kinds) for vehicle in fleet],
            day_min=[k // len(problem.vehicles) * DAY_MIN for k in residual.free],
        ),
        hours=filled(
            layout.Hours,
            len(sites),
            opens_min=[site.opens_min for site in sites],
            closes_min=[min(layout.HORIZON_MIN, site.closes_min * LEEWAY) for site in sites],
            reopens_min=[site.reopens_min for site in sites],
        ),
        may_enter=np.array([[vehicle.may_enter(site) for site in sites] for vehicle in kinds.values()], dtype=bool),
        **timetable_parts(residual),
    )


def new_tally(limits: Limits, stops: int, width: int, entries: int) -> Tally:
    routes, goods = len(limits.vehicles), len(limits.goods)
    return Tally(
        units=np.zeros((stops, goods)),
        saved_units=np.zeros((stops, goods)),
        legs=blank(layout.LegTally, routes, width),
        drawn=np.zeros((routes, 2, goods)),
        left=limits.stock.copy(),
        overdrawn=np.zeros(1),
        work=np.zeros((CHOSEN + 1, goods)),
        timetable=new_timetable(limits, width, entries),
    )
