"""Pricing routes from scratch, and changing them so that the change can be undone."""

import numpy as np
from numpy.typing import NDArray

from ...jit import kernel, outlined, widen
from .layout import END, ENDS_AT_DEPOT, ENDS_ON_ARRIVAL, RELOAD, UNSERVED, Instance, Record, State


@outlined
def refresh(instance: Instance, state: State, r: int) -> None:
    """Recompute route r's figures and gaps from its visits. Steps are accepted on these figures alone."""
    vehicle, route, rules = instance.vehicles[r], state.routes[r], instance.rules[0]
    visits, gaps = state.visits[r], state.gaps[r]
    if rules.reloads:
        _drop_idle_reloads(state, r, vehicle.may_reload_first)
    size = route.size
    here, clock, arrival = vehicle.origin, vehicle.ready_min, vehicle.ready_min
    wait = worth = load = overload = 0.0
    limit, jobs, first_reload = vehicle.first_load, 0, size
    for k in range(size):
        gap, j = gaps[k], visits[k]
        place = vehicle.depot if j == RELOAD else instance.jobs[j].place
        leg = instance.minutes[here, place] * vehicle.pace
        gap.place, gap.leave_min, gap.leg_min, gap.load_before = place, clock, leg, load
        clock += leg
        if j == RELOAD:
            overload += max(0.0, load - limit)
            load, limit, first_reload = 0.0, vehicle.capacity, min(first_reload, k)
            clock += rules.reload_min
            gap.slack_min = np.inf
        else:
            job = instance.jobs[j]
            if place != here or k == 0:  # Parts of one site that follow each other are one stop with one arrival.
                arrival = clock
            clock += job.unload_min
            wait += job.weight * arrival
            load += job.demand
            worth += job.worth
            jobs += 1
            gap.slack_min = job.deadline_min - arrival
            state.route_of[j], state.position_of[j] = r, k
        here = place

    last = gaps[size]
    last.place, last.leave_min, last.load_before = vehicle.depot, clock, load
    behind, after, slack = 0.0, 0.0, np.inf
    last.weight_behind, last.load_after, last.slack_min = behind, after, slack
    for k in range(size - 1, -1, -1):
        gap, j = gaps[k], visits[k]
        if j == RELOAD:
            after = 0.0
        else:
            behind += instance.jobs[j].weight
            after += instance.jobs[j].demand
        slack = min(slack, gap.slack_min)
        gap.weight_behind, gap.load_after, gap.slack_min = behind, after, slack

    end = shift_end(instance, vehicle, here, arrival, clock) if size else vehicle.idle_end_min
    route.jobs, route.first_reload, route.wait, route.worth, route.end_min = jobs, first_reload, wait, worth, end
    route.overtime = overtime_cost(vehicle, end)
    route.room = limit - load
    route.overload = overload + max(0.0, load - limit)
    route.late_min = max(0.0, -slack, end - vehicle.max_end_min) if size else 0.0


@kernel
def shift_end(instance: Instance, vehicle: Record, place: int, arrival_min: float, leave_min: float) -> float:
    """When a shift ends whose last stop is at `place`."""
    ends = instance.rules[0].shift_ends
    if ends == ENDS_AT_DEPOT:
        return leave_min + instance.minutes[place, vehicle.depot] * vehicle.pace
    return arrival_min if ends == ENDS_ON_ARRIVAL else leave_min


@kernel
def overtime_cost(vehicle: Record, end_min: float) -> float:
    return vehicle.rate * max(0.0, end_min - vehicle.normal_end_min)


@kernel
def _drop_idle_reloads(state: State, r: int, may_reload_first: int) -> None:
    """Remove reloads that follow another, end the route, or begin it for a vehicle that is full at its depot."""
    visits, size = state.visits[r], 0
    for k in range(state.routes[r].size):
        if visits[k] != RELOAD or (visits[size - 1] != RELOAD if size else may_reload_first != 0):
            visits[size] = visits[k]
            size += 1
    state.routes[r].size = size - 1 if size and visits[size - 1] == RELOAD else size


@kernel
def add_up(state: State) -> None:
    wait = end = overtime = overload = late = worth = 0.0
    jobs = 0
    for r in range(len(state.routes)):
        route = state.routes[r]
        wait += route.wait
        end += route.end_min
        overtime += route.overtime
        overload += route.overload
        late += route.late_min
        worth += route.worth
        jobs += route.jobs
    totals = state.totals[0]
    totals.wait, totals.end_min, totals.overtime, totals.overload = wait, end, overtime, overload
    totals.late_min, totals.worth, totals.jobs = late, worth, jobs


@kernel
def touch(state: State, r: int) -> None:
    """Save route r before this step's first change to it."""
    if state.saved_size[r] < 0:
        size, tally = state.routes[r].size, state.tally[0]
        for k in range(size):
            state.saved_visits[r, k] = state.visits[r, k]
        state.saved_size[r] = size
        state.touched[tally.touched] = r
        tally.touched += 1


@kernel
def keep(state: State) -> None:
    tally = state.tally[0]
    for k in range(tally.touched):
        state.saved_size[state.touched[k]] = -1
    tally.touched = tally.pending = 0


@kernel
def undo(instance: Instance, state: State) -> None:
    tally = state.tally[0]
    for k in range(tally.pending):
        state.route_of[state.pending[k]] = UNSERVED
    for t in range(tally.touched):
        r = widen(state.touched[t])
        for k in range(state.saved_size[r]):
            state.visits[r, k] = state.saved_visits[r, k]
        state.routes[r].size = state.saved_size[r]
        refresh(instance, state, r)
    keep(state)


@kernel
def read_tour(instance: Instance, state: State, tour: NDArray[np.int32]) -> None:
    for j in range(len(state.route_of)):
        state.route_of[j] = UNSERVED
    at = 0
    for r in range(len(state.routes)):
        size = 0
        while tour[at + size] != END:
            state.visits[r, size] = tour[at + size]
            size += 1
        at += size + 1
        state.routes[r].size = size
        refresh(instance, state, r)


@kernel
def write_tour(state: State, tour: NDArray[np.int32]) -> None:
    at = 0
    for r in range(len(state.routes)):
        size = state.routes[r].size
        for k in range(size):
            tour[at + k] = state.visits[r, k]
        tour[at + size] = END
        at += size + 1
