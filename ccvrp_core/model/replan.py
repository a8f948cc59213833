"""The problem that remains at some minute of a plan."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from .cargo import Goods, added
from .edit import without
from .errors import InputError
from .fleet import Underway, Vehicle
from .plan import Itinerary, Plan, Reload, Route, Stop, Visit
from .problem import Problem
from .reach import out_of_reach
from .settings import ShiftEnds
from .sites import DAY_MIN

StopKey = tuple[int, int]
"""A route's index in the plan, and a stop's index in that route."""


def due_by(plan: Plan, minute: float) -> set[StopKey]:
    """The stops that are delivered by then, if all has gone to plan."""
    return {
        (shift, k)
        for shift, route in enumerate(plan.routes)
        for k, stop in enumerate(route.stops)
        if stop.start_min <= minute or k < route.delivered_count
    }


def remainder(
    old: Problem, plan: Plan, new: Problem, minute: float, delivered: Collection[StopKey], broken: Collection[int] = ()
) -> tuple[Problem, Itinerary]:
    """The problem from `minute` on, and the rest of the plan as a start for the search.

    `new` is `old` with any added sites, changed travel times or changed reload time. A vehicle that is on schedule
    finishes the leg that it is driving, unless that leg has become slower: it then turns back. One that is ahead or
    behind is taken to be at its last delivered stop. `broken` are indices into the fleet; those vehicles are out for
    all later days too.
    """
    due, vehicles = due_by(plan, minute), []
    start: list[list[Visit]] = []
    for k, (vehicle, route) in enumerate(zip(old.shifts, plan.routes, strict=True)):
        stops, is_broken = range(len(route.stops)), route.number - 1 in broken or vehicle.broken
        done = [at for at in stops if (k, at) in delivered or at < route.delivered_count]
        on_schedule = done == [at for at in stops if (k, at) in due]
        if done and route.day > 1 and minute < (route.day - 1) * DAY_MIN:
            raise InputError(f"{old.shift_label(k)} has not begun, so it has delivered nothing. Untick its stops.")
        if old.days > 1 and minute >= vehicle.start_min + vehicle.max_min:
            vehicles.append(replace(vehicle, underway=_day_over(vehicle, route, done, minute)))
            start.append([])
            continue
        if not done and not vehicle.underway and not is_broken and (minute <= vehicle.start_min or not route.stops):
            vehicles.append(_leaving_from(old, vehicle, minute))
            start.append(list(route.visits))
            continue
        state = _at_last_stop(new, vehicle, route, done, minute)
        if is_broken:
            driving = _on_schedule(old, new, vehicle, route, state, minute) if on_schedule else state
            end = max(vehicle.start_min, min(minute, route.end_min))
            state = replace(state, broken=True, on_board=0.0, end_min=end, goods=_lost(vehicle, driving, minute))
        elif on_schedule:
            state = _on_schedule(old, new, vehicle, route, state, minute)
        vehicles.append(replace(vehicle, underway=state))
        start.append([] if state.broken else _visits([route.stops[at] for at in stops if at not in done], state.trip))

    first_day, later = tuple(vehicles[: len(old.vehicles)]), tuple(vehicles[len(old.vehicles) :])
    problem = replace(new, vehicles=first_day, later_shifts=later or None, locked={})
    for k in range(len(start)):
        for at in reversed(range(len(start[k]))):
            if start[k][at].site in out_of_reach(problem):
                start[k] = without(problem, k, start[k], at)
    return problem, start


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
    max_min = vehicle.max_min - late_min
    normal_min = vehicle.normal_min if math.isinf(vehicle.normal_min) else min(vehicle.normal_min, max_min)
    return replace(vehicle, start_min=vehicle.start_min + late_min, normal_min=normal_min, max_min=max_min)


def _day_over(vehicle: Vehicle, route: Route, done: Sequence[int], minute: float) -> Underway:
    """It is home, and what it did not deliver is there for another day."""
    stops = tuple(route.stops[at] for at in done)
    trip = stops[-1].trip if stops else 1
    reloads = tuple(reload for reload in route.reloads if reload.trip <= trip)
    end = route.end_min if stops else vehicle.start_min
    lost = vehicle.underway.goods if vehicle.underway and vehicle.broken else None
    return Underway(vehicle.depot, minute, 0.0, trip, end, stops, reloads, vehicle.broken, goods=lost)


def _at_last_stop(problem: Problem, vehicle: Vehicle, route: Route, done: Sequence[int], minute: float) -> Underway:
    stops = tuple(_by(route.stops[at], minute, problem) for at in done)
    place, ready = vehicle.origin, vehicle.ready_min
    trip = vehicle.underway.trip if vehicle.underway else 1
    if len(done) > route.delivered_count:
        place, ready, trip = stops[-1].site, stops[-1].departure_min, stops[-1].trip
    on_board = _on_board(vehicle, route, done, trip, minute)
    ready = max(ready, minute)
    reloads = tuple(reload for reload in route.reloads if reload.trip <= trip)
    end = (
        route.end_min
        if len(done) == len(route.stops) and route.end_min <= minute
        else _idle_end(problem, vehicle, place, ready)
    )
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
    """Likewise of each good, where that matters and the vehicle is no longer loading."""
    past = vehicle.underway if vehicle.underway and vehicle.underway.trip == trip else None
    ahead = [(at, stop) for at, stop in enumerate(route.stops) if at >= route.delivered_count and stop.trip == trip]
    has_given = any(at in done for at, _ in ahead)
    if not problem.counts_goods or (past and past.goods is None and minute <= past.ready_min and not has_given):
        return None
    if not problem.items:
        return (_on_board(vehicle, route, done, trip, minute),)
    loaded: Sequence[float] = added((stop.items for _, stop in ahead), len(problem.items))
    if past and past.goods is not None:
        loaded_to_plan = past.place == vehicle.depot and minute > past.ready_min
        loaded = list(map(min, loaded, past.goods)) if loaded_to_plan else past.goods
    given = added((stop.items for at, stop in ahead if at in done), len(problem.items))
    return tuple(float(max(0, had - gave)) for had, gave in zip(loaded, given, strict=True))


def _by(stop: Stop, minute: float, problem: Problem) -> Stop:
    """A stop that is confirmed ahead of its time was made now at the latest."""
    if stop.start_min <= minute:
        return stop
    departure = minute + problem.stay_min(problem.place(stop.site), stop.quantity)
    return stop._replace(arrival_min=min(minute, stop.arrival_min), start_min=minute, departure_min=departure)


def _on_schedule(
    old: Problem, new: Problem, vehicle: Vehicle, route: Route, state: Underway, minute: float
) -> Underway:
    done = len(state.stops)
    left = state.stops[-1].departure_min if done > route.delivered_count else vehicle.ready_min

    def arrive(state: Underway, place: str, arrival: float) -> Underway:
        """At the end of the leg being driven, or back at its beginning if it has become slower."""
        slower = new.drive_min(vehicle, state.place, place) > old.drive_min(vehicle, state.place, place) + 1e-6
        if slower and arrival > minute:
            return state
        ready = max(arrival, minute)
        end, leg_began = _idle_end(new, vehicle, place, ready), state.place if arrival > minute else None
        return replace(state, place=place, ready_min=ready, end_min=end, coming_from=leg_began)

    past = vehicle.underway
    if (
        past and past.coming_from and minute < past.ready_min
    ):  # Still on the leg that it was driving at the last replan.
        end = _idle_end(new, vehicle, past.coming_from, minute)
        return arrive(replace(state, place=past.coming_from, ready_min=minute, end_min=end), past.place, past.ready_min)
    if done == len(route.stops):
        if minute > left and route.visits and old.shift_ends == ShiftEnds.DEPOT:
            state = arrive(state, vehicle.depot, route.end_min)
        home_bound = old.shift_ends == ShiftEnds.DEPOT and route.end_min > minute
        return state if home_bound else replace(state, end_min=route.end_min)
    if minute <= left:
        return state
    following = route.stops[done]
    reload: Reload | None = next(
        (reload for reload in route.reloads if reload.trip == following.trip > state.trip), None
    )
    if reload:
        if minute < reload.arrival_min:
            return arrive(state, vehicle.depot, reload.arrival_min)
        loading = minute <= reload.departure_min  # Until it leaves, the load can still be changed.
        ready = max(minute, reload.departure_min)
        on_board = vehicle.capacity if loading else min(vehicle.capacity, route.trip_load(reload.trip))
        goods = None if loading else _goods_on_board(new, vehicle, route, (), reload.trip, minute)
        reloads = (*state.reloads, reload)
        state = Underway(vehicle.depot, ready, on_board, reload.trip, ready, state.stops, reloads, goods=goods)
        if loading:
            return state
    return arrive(state, following.site, following.arrival_min)


def _idle_end(problem: Problem, vehicle: Vehicle, place: str, ready: float) -> float:
    home = problem.drive_min(vehicle, place, vehicle.depot) if problem.shift_ends == ShiftEnds.DEPOT else 0.0
    return ready + (home if math.isfinite(home) else 0.0)


def _visits(stops: Sequence[Stop], trip: int) -> list[Visit]:
    """What was skipped on an earlier trip is no longer on board, so the search must place it anew."""
    visits = []
    for stop in stops:
        if stop.trip >= trip:
            visits.append(Visit(stop.site, stop.quantity, stop.trip > trip, stop.items))
            trip = stop.trip
    return visits
