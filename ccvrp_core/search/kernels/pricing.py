"""The price of bringing a site what it misses, at each place in a route.

A stop put into a leg waits until its own arrival, and delays everything behind the leg by one and the same amount. With
the weight, slack and loads that `refresh` keeps for each leg, its price therefore takes constant time. The price is
exact unless the detour is quicker than the direct drive or a reload lands beside the same site; it only steers.

Where only a part fits, the price is scaled up to all that is missing, so that parts and wholes compare by the unit.
"""

from typing import NamedTuple

import numpy as np

from ...jit import inlined, kernel, widen
from ...jit.random import uniform
from .layout import ENDS_ON_ARRIVAL, Instance, Route, Site, State, Vehicle
from .load import added_overload, overload, trip_limit, trip_room
from .timing import shift_end, time_price, units_in_time

JOIN_TRIP, RELOAD_BEFORE, RELOAD_AFTER, ADD_TO_STOP = range(4)
"""The ways to insert. A reload before or after the new stop cuts the trip in two."""
NOWHERE = -1


class Need(NamedTuple):
    site: int
    missing: float
    may_leave_rest: bool
    """Whether a new stop may bring less than is missing."""
    blink: float
    """The chance that a best place is overlooked."""


class Insertion(NamedTuple):
    price: float
    route: int
    position: int
    way: int
    quantity: float


class Opening(NamedTuple):
    """A place for a delivery, as things would stand if nothing were unloaded there."""

    arrival_min: float
    delay_min: float
    end_min: float
    unloading_is_work: bool
    """False only at the last stop of a shift that ends on arrival."""
    weight_behind: float
    slack_min: float
    room: float
    other_overload: float
    """The change in overload that cutting the trip makes by itself."""


@inlined
def no_insertion(price: float) -> Insertion:
    """Any insertion that is cheaper than `price` beats it."""
    return Insertion(price, widen(NOWHERE), widen(0), widen(JOIN_TRIP), 0.0)


@inlined
def is_too_long(state: State, r: int) -> bool:
    """Whether route r's row has no room for another stop and a reload."""
    return state.routes[r].length + 3 > state.visits.shape[1]


@inlined
def cheapest_whole_stop(
    instance: Instance, state: State, need: Need, r: int, every_leg: bool, best: Insertion
) -> Insertion:
    """The cheapest new stop in route r, or `best` if none beats it. Without `every_leg`, only the first leg is tried.

    This is the plain path, with no reloads and no splits: quantity and room are the same at every leg.
    """
    site, vehicle, route, goal = instance.sites[need.site], instance.vehicles[r], state.routes[r], state.goal[0]
    excess = added_overload(need.missing, route.room)
    if goal.strict and excess > 0:
        return best
    fixed, wait_price, pace = goal.overload_price * excess, goal.wait_price, vehicle.pace
    into, out_of = instance.minutes_to[vehicle.profile, site.place], instance.minutes[vehicle.profile, site.place]
    weight, before, bound, position = need.missing * site.weight_a_unit, vehicle.origin, best.price, NOWHERE
    if fixed + wait_price * weight * into[before] * pace >= bound:
        return best

    size, legs = route.length, state.legs[r]
    stay = instance.rules[0].stop_min + need.missing * site.unload_min_a_unit
    for k in range(size if every_leg else min(size, 1)):
        leg = legs[k]
        drive = into[before] * pace
        before = leg.place
        delay = drive + stay + out_of[before] * pace - leg.drive_min
        arrival = leg.leave_min + drive
        price = fixed + wait_price * (weight * arrival + delay * leg.weight_behind)
        if price < bound:
            late = max(arrival - site.deadline_min, delay - leg.slack_min)
            price += time_price(state, vehicle, route, route.end_min + delay, late)
            if price < bound and uniform(state.random) >= need.blink:
                bound, position = price, k
    if every_leg or size == 0:
        arrival = legs[size].leave_min + into[before] * pace
        price = fixed + wait_price * weight * arrival
        if price < bound:
            end = shift_end(
                instance.minutes[vehicle.profile], instance.rules[0], vehicle, site.place, arrival, arrival + stay
            )
            price += time_price(state, vehicle, route, end, arrival - site.deadline_min)
            if price < bound and uniform(state.random) >= need.blink:
                bound, position = price, size
    return best if position == NOWHERE else Insertion(bound, r, widen(position), widen(JOIN_TRIP), need.missing)


@kernel
def cheapest_stop(instance: Instance, state: State, need: Need, r: int, every_leg: bool, best: Insertion) -> Insertion:
    """Likewise, in any way and of any quantity. Without `every_leg`, only where a trip begins or the route ends."""
    site, vehicle, route, goal = instance.sites[need.site], instance.vehicles[r], state.routes[r], state.goal[0]
    rules, minutes, pace, depot = instance.rules[0], instance.minutes[vehicle.profile], vehicle.pace, vehicle.depot
    is_full = route.room <= 0 and not rules.reloads
    is_out_of_time = route.length > 0 and route.end_min + rules.stop_min > vehicle.max_end_min
    if goal.strict and (is_full or is_out_of_time):
        return best
    into, out_of = instance.minutes_to[vehicle.profile, site.place], minutes[site.place]
    legs, size, weight, before = state.legs[r], route.length, need.missing * site.weight_a_unit, vehicle.origin
    relief = goal.overload_price * route.overload if rules.reloads else 0.0
    for k in range(size + 1 if every_leg or rules.reloads else 1):
        leg = legs[k]
        soonest = goal.wait_price * weight * leg.leave_min - relief
        if soonest >= best.price:
            break
        if not every_leg and leg.load_before > 0 and k < size:
            before = leg.place
            continue
        limit = trip_limit(vehicle, route, k)
        room_now = trip_room(leg, limit)
        reloading = soonest + (goal.wait_price * leg.weight_behind + goal.end_price) * rules.reload_min
        for way in range(3 if rules.reloads and reloading < best.price else 1):
            drive, onward = into[before] * pace, out_of[leg.place] * pace
            if way == JOIN_TRIP:
                if (k > 0 and before == site.place) or (k < size and leg.place == site.place):
                    continue  # That is ADD_TO_STOP.
                room, other_overload = room_now, 0.0
            elif way == RELOAD_BEFORE:
                if leg.load_before == 0 and not (k == 0 and vehicle.may_reload_first):
                    continue
                drive = (minutes[before, depot] + into[depot]) * pace + rules.reload_min
                room = vehicle.capacity - leg.load_after
                other_overload = overload(limit - leg.load_before) + overload(room) - overload(room_now)
            else:
                if leg.load_after == 0:
                    continue
                onward = (out_of[depot] + minutes[depot, leg.place]) * pace + rules.reload_min
                room = limit - leg.load_before
                other_overload = overload(vehicle.capacity - leg.load_after) + overload(room) - overload(room_now)
            arrival = leg.leave_min + drive
            delay = drive + rules.stop_min + onward - leg.drive_min if k < size else 0.0
            end = route.end_min + delay
            if k == size:
                end = shift_end(minutes, rules, vehicle, site.place, arrival, arrival + rules.stop_min)
            at_least = goal.wait_price * (weight * arrival + delay * leg.weight_behind)
            at_least += goal.end_price * (end - route.end_min) + goal.overload_price * other_overload
            if at_least >= best.price or (goal.strict and (room <= 0 or end > vehicle.max_end_min)):
                continue
            is_work = k < size or rules.shift_ends != ENDS_ON_ARRIVAL
            opening = Opening(arrival, delay, end, is_work, leg.weight_behind, leg.slack_min, room, other_overload)
            price, quantity = _best_quantity(state, site, vehicle, route, need, opening)
            if price < best.price and uniform(state.random) >= need.blink:
                best = Insertion(price, r, k, way, quantity)
        before = leg.place
    return best


@kernel
def cheaper_at_stop(instance: Instance, state: State, need: Need, j: int, best: Insertion) -> Insertion:
    """Unloading more at stop j, which is in the plan; or `best` if that is not beaten."""
    r, k = widen(state.route_of[j]), widen(state.position_of[j])
    site, vehicle, route = instance.sites[need.site], instance.vehicles[r], state.routes[r]
    leg, onward = state.legs[r][k], state.legs[r][k + 1]
    opening = Opening(
        arrival_min=leg.leave_min + leg.drive_min,
        delay_min=0.0,
        end_min=route.end_min,
        unloading_is_work=k + 1 < route.length or instance.rules[0].shift_ends != ENDS_ON_ARRIVAL,
        weight_behind=onward.weight_behind,
        slack_min=onward.slack_min,
        room=trip_room(leg, trip_limit(vehicle, route, k)),
        other_overload=0.0,
    )
    price, quantity = _best_quantity(state, site, vehicle, route, need, opening)
    if price < best.price and uniform(state.random) >= need.blink:
        return Insertion(price, r, k, widen(ADD_TO_STOP), quantity)
    return best


@inlined
def _best_quantity(
    state: State, site: Site, vehicle: Vehicle, route: Route, need: Need, opening: Opening
) -> tuple[float, float]:
    """The price and the quantity: as much as the trip's room and the time allow, or all at the price of a limit."""
    if not need.may_leave_rest:
        return _price(state, site, vehicle, route, need, opening, need.missing), need.missing
    spare_min = opening.slack_min - opening.delay_min
    if opening.unloading_is_work:
        spare_min = min(spare_min, vehicle.max_end_min - opening.end_min)
    fits = min(need.missing, opening.room, units_in_time(site, spare_min))
    price = _price(state, site, vehicle, route, need, opening, fits) if fits >= 1 else np.inf
    full = min(need.missing, vehicle.capacity)
    if not state.goal[0].strict and full > fits:
        price_of_full = _price(state, site, vehicle, route, need, opening, full)
        if price_of_full < price:
            return price_of_full, full
    return price, fits


@inlined
def _price(
    state: State, site: Site, vehicle: Vehicle, route: Route, need: Need, opening: Opening, quantity: float
) -> float:
    goal, excess = state.goal[0], added_overload(quantity, opening.room)
    if goal.strict and excess > 0:
        return np.inf
    unload_min = quantity * site.unload_min_a_unit
    delay = opening.delay_min + unload_min
    end = opening.end_min + unload_min if opening.unloading_is_work else opening.end_min
    price = goal.wait_price * (quantity * site.weight_a_unit * opening.arrival_min + delay * opening.weight_behind)
    price += goal.overload_price * excess
    price += time_price(
        state, vehicle, route, end, max(opening.arrival_min - site.deadline_min, delay - opening.slack_min)
    )
    return price * (need.missing / quantity) + goal.overload_price * opening.other_overload
