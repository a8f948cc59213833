"""What a trip can carry. Every price of an insertion asks here."""

from ...jit import inlined
from .layout import Leg, Route, Vehicle


@inlined
def trip_limit(vehicle: Vehicle, route: Route, position: int) -> float:
    return vehicle.first_load if position <= route.first_reload else vehicle.capacity


@inlined
def trip_room(leg: Leg, limit: float) -> float:
    """Negative on a trip that is overloaded."""
    return limit - leg.load_before - leg.load_after


@inlined
def overload(room: float) -> float:
    return max(0.0, -room)


@inlined
def added_overload(quantity: float, room: float) -> float:
    return overload(room - quantity) - overload(room)
