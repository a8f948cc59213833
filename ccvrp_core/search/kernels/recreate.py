"""Inserting jobs where they cost least.

A job put into a gap waits until its own arrival, and delays everything behind the gap by one and the same amount. With
the weight, slack and loads that `refresh` keeps for each gap, its price therefore takes constant time. The price is
exact unless the detour is quicker than the direct drive or lies beside another part of the same site; it only steers.
"""

import numpy as np

from ...jit import kernel, outlined, widen
from ...jit.random import below, uniform
from .layout import RELOAD, UNSERVED, Instance, Record, State
from .routes import overtime_cost, refresh, shift_end, touch

NEAR = 12
OTHERS = 8
"""The routes of NEAR neighbours are searched gap by gap; OTHERS more, drawn at random, only at their start."""
PLAIN, RELOAD_BEFORE, RELOAD_AFTER = range(3)


@kernel
def shuffle_pending(instance: Instance, state: State) -> None:
    """Sort the pending jobs by a rule drawn at random: none, largest, farthest, nearest or most urgent first."""
    rule = uniform(state.random) * 12
    for k in range(state.tally[0].pending):
        j = state.pending[k]
        job = instance.jobs[j]
        if rule < 4:
            key = uniform(state.random)
        elif rule < 7:
            key = -job.demand
        elif rule < 9:
            key = -job.far_min
        elif rule < 11:
            key = job.far_min
        else:
            key = -job.weight * (1 + 0.1 * uniform(state.random))
        while k > 0 and state.keys[k - 1] > key:
            state.keys[k], state.pending[k] = state.keys[k - 1], state.pending[k - 1]
            k -= 1
        state.keys[k], state.pending[k] = key, j


@kernel
def force_first(instance: Instance, state: State) -> None:
    """Put the first one or two pending jobs anywhere, whatever that breaks; the others may then mend it.

    Where roads are missing, some sites can only be served together, so no single insertion would be allowed.
    """
    r = below(state.random, len(state.routes))
    gap = below(state.random, state.routes[r].size + 1)
    for p in range(min(state.tally[0].pending, 1 + below(state.random, 2))):
        if state.routes[r].size + 3 <= state.visits.shape[1]:
            insert(state, widen(state.pending[p]), r, gap + p, widen(PLAIN))
    refresh(instance, state, r)


@outlined
def recreate(instance: Instance, state: State, blink: float) -> None:
    """Insert the pending jobs in order, overlooking each best place with chance `blink`; at 0, none is overlooked."""
    everywhere = blink == 0
    goal, totals, routes = state.goal[0], state.totals[0], len(state.routes)
    overtime = 0.0
    for r in range(routes):
        overtime += state.routes[r].overtime
        state.marks[r] = -1
    totals.overtime = overtime

    for p in range(state.tally[0].pending):
        j = widen(state.pending[p])
        if state.route_of[j] != UNSERVED:
            continue
        best, best_route, best_gap, best_way = np.inf, widen(-1), widen(0), widen(PLAIN)
        near = min(NEAR + 1, instance.neighbours.shape[1])
        likely, offset = near + state.tally[0].touched, below(state.random, routes)
        # Neighbours' routes come first, then those that have just lost stops: a good price rules out the rest sooner.
        for turn in range(1, likely + routes):
            if turn < near:
                r = widen(state.route_of[instance.neighbours[j, turn]])
            elif turn < likely:
                r = widen(state.touched[turn - near])
            elif turn < likely + OTHERS or everywhere or best_route < 0:
                r = turn - likely + offset
                r -= routes if r >= routes else 0
            else:
                break
            if r == UNSERVED or state.marks[r] == j or state.routes[r].frozen:
                continue
            state.marks[r] = j
            whole = everywhere or turn < likely or best_route < 0
            price, gap, way = cheapest_gap(instance, state, j, r, whole, best, blink)
            if gap >= 0:
                best, best_route, best_gap, best_way = price, r, gap, way
        if best_route < 0:
            continue

        route = state.routes[best_route]
        totals.overtime -= route.overtime
        insert(state, j, best_route, best_gap, best_way)
        refresh(instance, state, best_route)
        if goal.strict and (route.overload > 0 or route.late_min > 0):
            _take_back(state, j, best_route, best_way)
            refresh(instance, state, best_route)
        totals.overtime += route.overtime


@kernel
def cheapest_gap(
    instance: Instance, state: State, j: int, r: int, whole: bool, bound: float, blink: float
) -> tuple[float, int, int]:
    """The price, gap and way of the cheapest insertion of job j into route r; the gap is -1 if none beats `bound`."""
    route = state.routes[r]
    if route.size + 3 > state.visits.shape[1]:
        return bound, -1, PLAIN
    if instance.rules[0].reloads:
        return _cheapest_with_reloads(instance, state, j, r, bound, blink)

    job, vehicle, goal, gaps = instance.jobs[j], instance.vehicles[r], state.goal[0], state.gaps[r]
    overload = max(0.0, job.demand - route.room) - route.overload
    if goal.strict and overload > 0:
        return bound, -1, PLAIN
    fixed = goal.overload_price * overload
    into, out_of = instance.minutes_to[job.place], instance.minutes[job.place]
    weight, wait_price, pace, unload = job.weight, goal.wait_price, vehicle.pace, job.unload_min
    before, best_gap = vehicle.origin, -1
    if fixed + wait_price * weight * into[before] * pace >= bound:
        return bound, -1, PLAIN

    size = route.size
    for k in range(size if whole else min(size, 1)):
        gap = gaps[k]
        drive = into[before] * pace
        before = gap.place
        delay = drive + unload + out_of[before] * pace - gap.leg_min
        arrival = gap.leave_min + drive
        price = fixed + wait_price * (weight * arrival + delay * gap.weight_behind)
        if price < bound:
            late = max(arrival - job.deadline_min, delay - gap.slack_min)
            price += _time_price(state, vehicle, route, route.end_min + delay, late)
            if price < bound and uniform(state.random) >= blink:
                bound, best_gap = price, k
    if whole or size == 0:
        arrival = gaps[size].leave_min + into[before] * pace
        price = fixed + wait_price * weight * arrival
        if price < bound:
            end = shift_end(instance, vehicle, job.place, arrival, arrival + unload)
            price += _time_price(state, vehicle, route, end, arrival - job.deadline_min)
            if price < bound and uniform(state.random) >= blink:
                bound, best_gap = price, size
    return bound, best_gap, PLAIN


@kernel
def _cheapest_with_reloads(
    instance: Instance, state: State, j: int, r: int, bound: float, blink: float
) -> tuple[float, int, int]:
    """Each gap offers three ways: join the trip, or cut it in two with a reload before or after the job."""
    job, vehicle, route, goal = instance.jobs[j], instance.vehicles[r], state.routes[r], state.goal[0]
    minutes, pace, depot, size = instance.minutes, vehicle.pace, vehicle.depot, route.size
    into, out_of, reload_min = instance.minutes_to[job.place], minutes[job.place], instance.rules[0].reload_min
    before, best_gap, best_way = vehicle.origin, -1, PLAIN
    for k in range(size + 1):
        gap = state.gaps[r, k]
        if goal.wait_price * job.weight * gap.leave_min - goal.overload_price * route.overload >= bound:
            break
        limit = vehicle.first_load if k <= route.first_reload else vehicle.capacity
        load = gap.load_before + gap.load_after
        for way in range(3):
            drive, onward = into[before] * pace, out_of[gap.place] * pace
            if way == PLAIN:
                overload = max(0.0, load + job.demand - limit)
            elif way == RELOAD_BEFORE:
                if gap.load_before == 0 and not (k == 0 and vehicle.may_reload_first):
                    continue
                drive = (minutes[before, depot] + into[depot]) * pace + reload_min
                overload = max(0.0, gap.load_before - limit) + max(0.0, gap.load_after + job.demand - vehicle.capacity)
            else:
                if gap.load_after == 0:
                    continue
                onward = (out_of[depot] + minutes[depot, gap.place]) * pace + reload_min
                overload = max(0.0, gap.load_before + job.demand - limit) + max(0.0, gap.load_after - vehicle.capacity)
            if goal.strict and overload > 0:
                continue
            arrival = gap.leave_min + drive
            delay = drive + job.unload_min + onward - gap.leg_min if k < size else 0.0
            price = goal.overload_price * (overload - max(0.0, load - limit))
            price += goal.wait_price * (job.weight * arrival + delay * gap.weight_behind)
            if price < bound:
                end = route.end_min + delay
                if k == size:
                    end = shift_end(instance, vehicle, job.place, arrival, arrival + job.unload_min)
                price += _time_price(state, vehicle, route, end, max(arrival - job.deadline_min, delay - gap.slack_min))
                if price < bound and uniform(state.random) >= blink:
                    bound, best_gap, best_way = price, k, way
        before = gap.place
    return bound, best_gap, best_way


@kernel
def _time_price(state: State, vehicle: Record, route: Record, end_min: float, late_min: float) -> float:
    """What it costs that a route now ends at `end_min` and misses a deadline by `late_min`."""
    goal = state.goal[0]
    late = max(late_min, end_min - vehicle.max_end_min)
    if goal.strict and late > 0:
        return np.inf
    extra = overtime_cost(vehicle, end_min) - route.overtime
    above_cap = state.totals[0].overtime - goal.cap
    return (
        goal.end_price * (end_min - route.end_min)
        + goal.overtime_price * extra
        + goal.cap_price * (max(0.0, above_cap + extra) - max(0.0, above_cap))
        + goal.late_price * max(0.0, late - route.late_min)
    )


@kernel
def insert(state: State, j: int, r: int, gap: int, way: int) -> None:
    touch(state, r)
    visits, added = state.visits[r], 1 if way == PLAIN else 2
    for k in range(state.routes[r].size - 1, gap - 1, -1):
        visits[k + added] = visits[k]
    visits[gap] = RELOAD if way == RELOAD_BEFORE else j
    if way != PLAIN:
        visits[gap + 1] = j if way == RELOAD_BEFORE else RELOAD
    state.routes[r].size += added


@kernel
def _take_back(state: State, j: int, r: int, way: int) -> None:
    """Undo an insertion whose price hid a broken limit."""
    visits, removed = state.visits[r], 1 if way == PLAIN else 2
    first = state.position_of[j] - (1 if way == RELOAD_BEFORE else 0)
    state.routes[r].size -= removed
    for k in range(first, state.routes[r].size):
        visits[k] = visits[k + removed]
    state.route_of[j] = UNSERVED
