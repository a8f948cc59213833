"""Translating between the model and the kernels' arrays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.fleet import Vehicle
from ..model.plan import Itinerary, Visit
from ..model.problem import ROUNDING, Problem
from ..model.settings import ShiftEnds
from .kernels import layout
from .kernels.layout import END, HORIZON_MIN, NO_ROAD_MIN, RELOAD, Archive, Instance, Records, State
from .parts import cut, open_demand

NEIGHBOURS = 80
ARCHIVE_SIZE = 200
_GAPS_A_THREAD = 1_000_000
_LEEWAY = 1 + ROUNDING / 2
"""Half the evaluator's allowance for rounding, so that it accepts whatever the kernels do."""
_SHIFT_ENDS = {
    ShiftEnds.UNLOADING: layout.ENDS_ON_UNLOADING,
    ShiftEnds.ARRIVAL: layout.ENDS_ON_ARRIVAL,
    ShiftEnds.DEPOT: layout.ENDS_AT_DEPOT,
}


class Packing:
    """The open part of a problem: the vehicles that are free to plan, and the deliveries still to make.

    The visits of `start` become jobs as they are, so that the search can begin from that very plan.
    """

    def __init__(self, problem: Problem, start: Itinerary = ()) -> None:
        self.problem = problem
        self.free = [k for k, vehicle in enumerate(problem.vehicles) if k not in problem.locked and not vehicle.broken]
        self.vehicles = [problem.vehicles[k] for k in self.free]
        self._start = [start[k] if k < len(start) else () for k in self.free]
        planned = [visit for visits in self._start for visit in visits]
        rest = cut(problem, self.vehicles, open_demand(problem, planned), self._start) if self.free else []
        self.parts = planned + rest

    def instance(self) -> Instance:
        minutes = np.require(self.problem.travel.minutes, np.float64, ["C", "W"])
        if minutes.max() > NO_ROAD_MIN or minutes.diagonal().any():
            minutes = np.minimum(minutes, NO_ROAD_MIN)
            np.fill_diagonal(minutes, 0.0)
        symmetric = self.problem.travel.estimated or np.array_equal(minutes, minutes.T)
        minutes_to = minutes if symmetric else np.ascontiguousarray(minutes.T)
        vehicles = np.array([self._vehicle(vehicle) for vehicle in self.vehicles], layout.VEHICLE)
        jobs = self._jobs(minutes[np.unique(vehicles["origin"])].min(axis=0))
        settings = self.problem.settings
        rules = (_SHIFT_ENDS[settings.shift_ends], settings.reload_min is not None, settings.reload_min or 0.0)
        neighbours = _neighbours(minutes, minutes_to, jobs["place"])
        return Instance(minutes, minutes_to, jobs, vehicles, neighbours, np.array([rules], layout.RULES))

    def start_tour(self) -> NDArray[np.int32]:
        tour, job = [], 0
        for visits in self._start:
            for visit in visits:
                tour += [RELOAD, job] if visit.reload_first else [job]
                job += 1
            tour.append(END)
        return np.array(tour, np.int32)

    def itinerary(self, tour: Sequence[int]) -> Itinerary:
        """The routes of all the problem's vehicles, with neighbouring parts of one site joined."""
        routes = [list(self.problem.locked.get(k, ())) for k in range(len(self.problem.vehicles))]
        entries = iter(tour)
        for k in self.free:
            visits, reload_first = routes[k], False
            for job in entries:
                if job == END:
                    break
                if job != RELOAD:
                    site, quantity, _ = self.parts[job]
                    if visits and visits[-1].site == site and not reload_first:
                        visits[-1] = visits[-1]._replace(quantity=visits[-1].quantity + quantity)
                    else:
                        visits.append(Visit(site, quantity, reload_first))
                reload_first = job == RELOAD
        return routes

    def _jobs(self, far_min: NDArray[np.float64]) -> Records:
        # A site of priority 0 is still worth serving when nothing else is.
        least_priority = 1e-3 * min((site.priority for site in self.problem.sites if site.priority), default=1.0)
        rows = []
        for part in self.parts:
            site, place = self.problem.place(part.site), self.problem.index[part.site]
            share, worth = part.quantity / site.demand, max(site.priority, least_priority) * part.quantity
            unload, weight, deadline = site.unload_min * share, site.priority * share, site.deadline_min * _LEEWAY
            rows.append((place, part.quantity, unload, weight, deadline, worth, far_min[place]))
        return np.array(rows, layout.JOB)

    def _vehicle(self, vehicle: Vehicle) -> tuple[float, ...]:
        return (
            self.problem.index[vehicle.origin],
            self.problem.index[vehicle.depot],
            vehicle.first_load < vehicle.capacity or vehicle.origin != vehicle.depot,
            vehicle.capacity * _LEEWAY,
            vehicle.first_load * _LEEWAY,
            vehicle.ready_min,
            1 / vehicle.speed_factor,
            min(HORIZON_MIN, vehicle.start_min + vehicle.normal_min * _LEEWAY),
            min(HORIZON_MIN, vehicle.start_min + vehicle.max_min * _LEEWAY),
            vehicle.underway.end_min if vehicle.underway else vehicle.start_min,
            vehicle.overtime_rate,
        )


def _neighbours(minutes: Records, minutes_to: Records, places: NDArray[np.int32]) -> NDArray[np.int32]:
    count = min(NEIGHBOURS, len(places))
    nearest = np.empty((len(places), count), np.int32)
    for first in range(0, len(places), 256):
        rows = places[first : first + 256]
        apart = minutes[rows].take(places, axis=1)
        if minutes_to is not minutes:
            np.minimum(apart, minutes_to[rows].take(places, axis=1), out=apart)
        apart[np.arange(len(rows)), first + np.arange(len(rows))] = -1.0
        near = np.argpartition(apart, count - 1, axis=1)[:, :count]
        order = np.lexsort((near, np.take_along_axis(apart, near, axis=1)))
        nearest[first : first + 256] = np.take_along_axis(near, order, axis=1)
    return nearest


def new_state(instance: Instance, seed: int) -> State:
    jobs, routes = len(instance.jobs), len(instance.vehicles)
    width = min(_entries(instance) + 3, _GAPS_A_THREAD // routes)
    return State(
        visits=np.zeros((routes, width), np.int32),
        gaps=np.zeros((routes, width), layout.GAP),
        routes=np.zeros(routes, layout.ROUTE),
        route_of=np.zeros(jobs, np.int32),
        position_of=np.zeros(jobs, np.int32),
        saved_visits=np.zeros((routes, width), np.int32),
        saved_size=np.full(routes, -1, np.int32),
        touched=np.zeros(routes, np.int32),
        marks=np.zeros(routes, np.int32),
        pending=np.zeros(jobs, np.int32),
        seeds=np.zeros(jobs, np.int32),
        keys=np.zeros(jobs),
        totals=np.zeros(1, layout.TOTALS),
        goal=np.zeros(1, layout.GOAL),
        tally=np.zeros(1, layout.TALLY),
        random=np.array([seed], np.uint64),
    )


def new_archive(instance: Instance) -> Archive:
    entries = np.zeros(ARCHIVE_SIZE, layout.ENTRY)
    entries["slot"] = np.arange(ARCHIVE_SIZE)
    tours = np.zeros((ARCHIVE_SIZE, _entries(instance) + len(instance.vehicles)), np.int32)
    return Archive(entries, tours, np.zeros(1, layout.LEVEL))


def _entries(instance: Instance) -> int:
    """The most entries that all routes together can hold: at worst each job has a reload of its own."""
    return len(instance.jobs) * (2 if instance.rules[0]["reloads"] else 1)
