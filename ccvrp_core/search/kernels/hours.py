"""Opening hours and access. Without further limits, the compiler reduces each function to its first branch."""

from ...jit import inlined
from ...jit.records import Table
from ...model.sites import DAY_MIN
from .layout import Leg, Limits, Tally


@inlined
def is_barred(limits: Limits | None, r: int, s: int) -> bool:
    if limits is None:
        return False
    return not limits.may_enter[limits.vehicles[r].access, s]


@inlined
def unloading_window(limits: Limits | None, r: int, s: int, arrival_min: float, due_min: float) -> tuple[float, float]:
    """When unloading begins at site s, and the latest that it may, with a deadline at `due_min`."""
    if limits is None:
        return arrival_min, due_min
    hours, day_min = limits.hours[s], limits.vehicles[r].day_min
    opens, closes = day_min + hours.opens_min, day_min + hours.closes_min
    if arrival_min > closes and hours.reopens_min <= hours.closes_min + DAY_MIN:
        opens, closes = day_min + hours.reopens_min, closes + DAY_MIN
    return max(arrival_min, opens), min(due_min, closes)


@inlined
def waiting_behind(tally: Tally | None, r: int, k: int) -> float:
    if tally is None:
        return 0.0
    return tally.legs[r][k].waiting_behind_min


@inlined
def delay_left(tally: Tally | None, delay_min: float, waiting_min: float) -> float:
    """What remains of a delay once the waiting time has absorbed its part. An earlier arrival only waits longer."""
    if tally is None:
        return delay_min
    return max(0.0, delay_min - waiting_min) if waiting_min > 0 else delay_min


@inlined
def wait_of_delay(tally: Tally | None, legs: Table[Leg], r: int, k: int, delay_min: float) -> float:
    """The wait that a delay in leg k adds. With waiting time ahead, it scans the stops until that absorbs it."""
    if tally is None:
        return delay_min * legs[k].weight_behind
    wait, waits = 0.0, tally.legs[r]
    while waits[k].waiting_behind_min > 0:
        delay_min -= waits[k].waiting_min
        if delay_min <= 0:
            return wait
        wait += delay_min * (legs[k].weight_behind - legs[k + 1].weight_behind)
        k += 1
    return wait + delay_min * legs[k].weight_behind
