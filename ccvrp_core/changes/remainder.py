"""The problem that remains at some minute of a plan."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..evaluation.driving import counts_as_rest
from ..evaluation.reachability import unreachable
from ..evaluation.stints import driven_by
from ..model.cargo import Goods
from ..model.fleet import Underway, Vehicle, rescheduled
from ..model.plan import Itinerary, Plan, Reload, Route, Stop, Visit
from ..model.problem import Problem
from ..model.settings import ShiftEnds
from ..model.sites import DAY_MIN
from .edits import without
from .situation import (
    Situation,
    VehicleState,
    as_it_arrived,
    left_at,
    reload_before,
    state_of,
    state_on_the_road,
    stops_done,
)


def remainder(old: Problem, plan: Plan, new: Problem, now: Situation) -> tuple[Problem, Itinerary]:
    """The problem from now on, and the rest of the plan, which may pass limits or go where no road leads any more.

    `new` is `old` with any added sites, changed travel times or changed reload time. A vehicle that is on schedule
    finishes the leg that it is driving, unless that leg has become slower: it then turns back. One that is ahead or
    behind is taken to be at its last delivered stop. One that is out of service is out for all later days too.
    """
    shifts, rest = zip(*(_shift_from_now(old, new, route, now) for route in plan.routes), strict=True)
    first_day, later = shifts[: len(old.vehicles)], shifts[len(old.vehicles) :]
    new = replace(new, locked={}, replanned_min=now.minute, given_up=frozenset(now.given_up))
    return replace(new, vehicles=first_day, later_shifts=later or None), rest


def reachable_part(problem: Problem, itinerary: Itinerary) -> Itinerary:
    """The itinerary without its visits to sites that no plan can serve."""
    routes = [list(visits) for visits in itinerary]
    for k in range(len(routes)):
        for at in reversed(range(len(routes[k]))):
            if routes[k][at].site in unreachable(problem):
                routes[k] = without(problem, k, routes[k], at)
    return routes


def _shift_from_now(old: Problem, new: Problem, route: Route, now: Situation) -> tuple[Vehicle, list[Visit]]:
    shift, state, minute = old.shift_of(route), state_of(old, route, now), now.minute
    if state == VehicleState.NOT_LEFT:
        is_in_line = route.start_min > shift.start_min  # It keeps its place, and its shift counts from its slot.
        return shift if is_in_line else _leaving_from(old, shift, minute), list(route.visits)
    vehicle, done, visits = _as_called(old, shift, route), stops_done(old, route, now), []
    if state == VehicleState.DAY_OVER:
        underway = _day_over(vehicle, route, done, minute)
    elif state == VehicleState.OUT_OF_SERVICE:
        stopped = _at_last_stop(new, vehicle, route, done, minute)
        doing = state_on_the_road(vehicle, route, done, minute)
        lost = _lost(vehicle, _going_on(old, new, route, stopped, doing, minute), minute)
        end = max(vehicle.start_min, min(minute, route.end_min))
        underway = replace(stopped, broken=True, on_board=0.0, end_min=end, goods=lost)
    else:
        underway = _going_on(old, new, route, _at_last_stop(new, vehicle, route, done, minute), state, minute)
        visits = _visits([stop for at, stop in enumerate(route.stops) if at not in done], underway.trip)
    underway = _with_rests(old, route, done, state, _as_reported(old, route, done, underway, now))
    return replace(vehicle, underway=underway), visits


def _as_called(problem: Problem, vehicle: Vehicle, route: Route) -> Vehicle:
    """The vehicle with its shift counted from its loading slot. With several days it still ends before the next."""
    if problem.days == 1 or route.start_min == vehicle.start_min:
        return replace(vehicle, start_min=route.start_min)
    return rescheduled(vehicle, route.start_min, min(vehicle.max_min, vehicle.start_min + DAY_MIN - route.start_min))


def _with_rests(problem: Problem, route: Route, done: Sequence[int], state: VehicleState, now: Underway) -> Underway:
    """Add the rests and the driving that the plan has up to the point that the vehicle has reached."""
    if not problem.has_rests:
        return now
    vehicle, reached_min = problem.shift_of(route), now.ready_min
    is_waiting = state == VehicleState.FINISHED and now.place != vehicle.depot
    if is_waiting or state in (VehicleState.OFF_SCHEDULE, VehicleState.OUT_OF_SERVICE):
        reached_min = left_at(vehicle, route, done[-1] + 1 if done else 0)
    rests = tuple(rest for rest in route.rests if rest.start_min < min(reached_min, now.ready_min))
    now = replace(now, rests=rests, driven_min=driven_by(problem, route, reached_min))
    stop = route.stops[len(done)] if state == VehicleState.WAITING else None
    if stop and counts_as_rest(problem, stop.start_min - stop.arrival_min):  # That rest is finished first.
        longer_min = max(0.0, stop.arrival_min + (problem.settings.rest_min or 0.0) - now.ready_min)
        return replace(now, ready_min=now.ready_min + longer_min, end_min=now.end_min + longer_min, driven_min=0.0)
    return now


def _as_reported(problem: Problem, route: Route, done: Sequence[int], underway: Underway, now: Situation) -> Underway:
    """Enter what really arrived. Any shortfall counts as lost, so that no plan counts on its being on board."""
    shift, past = problem.shift_of(route).index, problem.shift_of(route).underway
    stops, missing = [], [past.missing] if past and past.missing else []
    for at, planned in zip(done, underway.stops, strict=True):
        stop = as_it_arrived(problem, planned, now.short[shift, at]) if (shift, at) in now.short else planned
        if stop.quantity < planned.quantity and problem.counts_goods:
            missing.append(tuple(a - b for a, b in zip(planned.goods, stop.goods, strict=True)))
        if stop.quantity:
            stops.append(stop)
    return replace(underway, stops=tuple(stops), missing=problem.cargo.total(missing) if missing else ())


def _lost(vehicle: Vehicle, state: Underway, minute: float) -> Goods | None:
    """What a vehicle that is out of service had taken from its depot."""
    if vehicle.underway and vehicle.broken:
        return vehicle.underway.goods
    return state.goods if minute > vehicle.start_min else None


def _leaving_from(problem: Problem, vehicle: Vehicle, minute: float) -> Vehicle:
    """A vehicle that has not left has its whole shift ahead; with several days, only what is left of that day's."""
    late_min = max(0.0, minute - vehicle.start_min)
    if problem.days == 1:
        return replace(vehicle, start_min=max(vehicle.start_min, minute))
    return rescheduled(vehicle, vehicle.start_min + late_min, vehicle.max_min - late_min)


def _day_over(vehicle: Vehicle, route: Route, done: Sequence[int], minute: float) -> Underway:
    """The state of a vehicle that is home for the night. What it did not deliver is there for another day."""
    stops = tuple(route.stops[at] for at in done)
    trip = stops[-1].trip if stops else 1
    reloads = tuple(reload for reload in route.reloads if reload.trip <= trip)
    end = route.end_min if stops else vehicle.start_min
    lost = vehicle.underway.goods if vehicle.underway and vehicle.broken else None
    return Underway(vehicle.depot, minute, 0.0, trip, end, stops, reloads, vehicle.broken, goods=lost)


def _at_last_stop(problem: Problem, vehicle: Vehicle, route: Route, done: Sequence[int], minute: float) -> Underway:
    place, ready, stops = vehicle.origin, vehicle.ready_min, tuple(route.stops[at] for at in done)
    trip = vehicle.underway.trip if vehicle.underway else 1
    if has_moved := len(done) > route.delivered_count:
        trip = stops[-1].trip
    reloads = tuple(reload for reload in route.reloads if reload.trip <= trip and (stops or reload.start_min < minute))
    if has_moved:
        stops, reloads = _hastened(problem, vehicle, stops, reloads, minute)
        place, ready = stops[-1].site, stops[-1].departure_min
    on_board, ready = _on_board(vehicle, route, done, trip, minute), max(ready, minute)
    is_finished = len(done) == len(route.stops) and route.end_min <= minute
    end = route.end_min if is_finished else _idle_end(problem, vehicle, place, ready)
    goods = _goods_on_board(problem, vehicle, route, done, trip, minute)
    return Underway(place, ready, on_board, trip, end, stops, reloads, goods=goods)


def _on_board(vehicle: Vehicle, route: Route, done: Sequence[int], trip: int, minute: float) -> float:
    """What is left of a trip's load. A plan that was overloaded by hand does not make a vehicle hold more."""
    past, ahead = vehicle.underway, list(enumerate(route.stops))[route.delivered_count :]
    given = sum(stop.quantity for at, stop in ahead if stop.trip == trip and at in done)
    planned = sum(stop.quantity for _, stop in ahead if stop.trip == trip)
    if past is None or trip != past.trip:
        return max(0.0, min(planned, vehicle.capacity) - given)
    # It keeps what the last replan gave it no stop for, unless it was loading then and has left with just its plan.
    loaded_to_plan = past.place == vehicle.depot and minute > past.ready_min
    return max(0.0, (min(planned, past.on_board) if loaded_to_plan else past.on_board) - given)


def _goods_on_board(
    problem: Problem, vehicle: Vehicle, route: Route, done: Sequence[int], trip: int, minute: float
) -> Goods | None:
    """What is left of each good of a trip's load, or None if goods are not counted or the vehicle is still loading."""
    past = vehicle.underway if vehicle.underway and vehicle.underway.trip == trip else None
    ahead = [(at, stop) for at, stop in enumerate(route.stops) if at >= route.delivered_count and stop.trip == trip]
    has_given = any(at in done for at, _ in ahead)
    if not problem.counts_goods or (past and past.goods is None and minute <= past.ready_min and not has_given):
        return None
    if not problem.items:  # An overload by hand can be cut to the capacity only where it is of one good.
        return (_on_board(vehicle, route, done, trip, minute),)
    loaded: Sequence[float] = problem.cargo.total(stop.goods for _, stop in ahead)
    if past and past.goods is not None:
        loaded_to_plan = past.place == vehicle.depot and minute > past.ready_min
        loaded = list(map(min, loaded, past.goods)) if loaded_to_plan else past.goods
    given = problem.cargo.total(stop.goods for at, stop in ahead if at in done)
    return tuple(float(max(0, had - gave)) for had, gave in zip(loaded, given, strict=True))


def _hastened(
    problem: Problem, vehicle: Vehicle, stops: tuple[Stop, ...], reloads: tuple[Reload, ...], minute: float
) -> tuple[tuple[Stop, ...], tuple[Reload, ...]]:
    """Shrink the times before a stop that was confirmed early, so that its unloading begins at this minute."""
    last = stops[-1]
    if last.start_min <= minute:
        return stops, reloads
    known_min = vehicle.ready_min if vehicle.ready_min < minute else vehicle.start_min
    pace = (minute - known_min) / (last.start_min - known_min)

    def at(planned: float) -> float:
        return planned if planned <= known_min else min(minute, known_min + pace * (planned - known_min))

    earlier = (
        stop._replace(
            arrival_min=at(stop.arrival_min), start_min=at(stop.start_min), departure_min=at(stop.departure_min)
        )
        for stop in stops[:-1]
    )
    leaves = minute + problem.stay_min(problem.place(last.site), last.quantity)
    last = last._replace(arrival_min=at(last.arrival_min), start_min=minute, departure_min=leaves)
    return (*earlier, last), tuple(
        Reload(own.trip, at(own.arrival_min), at(own.departure_min), at(own.start_min), own.bay) for own in reloads
    )


def _going_on(
    old: Problem, new: Problem, route: Route, at_last_stop: Underway, state: VehicleState, minute: float
) -> Underway:
    """Where a vehicle in that state is next free to be sent elsewhere."""
    vehicle, underway, made = old.shift_of(route), at_last_stop, len(at_last_stop.stops)

    def arrive(start: Underway, place: str, arrival: float) -> Underway:
        """The state at the end of the leg being driven, or at its beginning if the leg has become slower."""
        slower = new.drive_min(vehicle, start.place, place) > old.drive_min(vehicle, start.place, place) + 1e-6
        if slower and arrival > minute:
            return start
        ready = max(arrival, minute)
        end, leg_began = _idle_end(new, vehicle, place, ready), start.place if arrival > minute else None
        return replace(start, place=place, ready_min=ready, end_min=end, coming_from=leg_began)

    if state in (VehicleState.STOPPED, VehicleState.OFF_SCHEDULE):
        return underway
    if state == VehicleState.FINISHING_A_LEG and (past := vehicle.underway) and past.coming_from:
        end = _idle_end(new, vehicle, past.coming_from, minute)
        start = replace(underway, place=past.coming_from, ready_min=minute, end_min=end)
        return arrive(start, past.place, past.ready_min)
    if state == VehicleState.FINISHED:
        goes_home = old.shift_ends == ShiftEnds.DEPOT
        if goes_home and route.visits and minute > left_at(vehicle, route, made):
            underway = arrive(underway, vehicle.depot, route.end_min)
        return underway if goes_home and route.end_min > minute else replace(underway, end_min=route.end_min)
    if reload := reload_before(route, made):
        if state == VehicleState.RETURNING_TO_RELOAD:
            return arrive(underway, vehicle.depot, reload.arrival_min)
        if state == VehicleState.QUEUEING:  # What it still carries goes back into the stock.
            return Underway(
                vehicle.depot, reload.arrival_min, 0.0, underway.trip, minute, underway.stops, underway.reloads
            )
        ready, reloads = max(minute, reload.departure_min), tuple(dict.fromkeys([*underway.reloads, reload]))
        underway = Underway(vehicle.depot, ready, vehicle.capacity, reload.trip, ready, underway.stops, reloads)
        if state == VehicleState.RELOADING:  # Until it leaves, the load can still be changed.
            return underway
        goods = _goods_on_board(new, vehicle, route, (), reload.trip, minute)
        underway = replace(underway, on_board=min(vehicle.capacity, route.trip_load(reload.trip)), goods=goods)
    return arrive(underway, route.stops[made].site, route.stops[made].arrival_min)


def _idle_end(problem: Problem, vehicle: Vehicle, place: str, ready: float) -> float:
    home = problem.drive_min(vehicle, place, vehicle.depot) if problem.shift_ends == ShiftEnds.DEPOT else 0.0
    return ready + (home if math.isfinite(home) else 0.0)


def _visits(stops: Sequence[Stop], trip: int) -> list[Visit]:
    """The visits for stops ahead. One that was skipped on an earlier trip is left for the search to place anew."""
    visits = []
    for stop in stops:
        if stop.trip >= trip:
            visits.append(Visit(stop.site, stop.quantity, stop.trip > trip, stop.items))
            trip = stop.trip
    return visits
